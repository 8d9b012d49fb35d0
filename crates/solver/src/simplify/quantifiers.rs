//! Constructors for quantifiers, over simplified bodies, and instances. Only `forall` is left.

use chronosmt_number::Rational;
use chronosmt_terms::{Op, PostOrder, Sort, Term, TermStore};

use super::{Polynomial, and, not, or, rebuild, split_sign, term_of};
use crate::{HashMap, HashSet};

/// Each variable that goes costs a pass over the body.
const MOST_ELIMINATED: usize = 32;

/// A universal formula without the variables that its body lacks.
pub(super) fn forall(
    store: &mut TermStore,
    variables: &[Term],
    body: Term,
    attributes: &[Term],
) -> Term {
    if !store.is_open(body) {
        return body;
    }
    let patterns = attributes.iter().copied().filter(|&a| store.op(a) == Op::Pattern);
    let used = store.free_variables(&patterns.chain([body]).collect::<Vec<_>>());
    let mut args: Vec<Term> =
        variables.iter().copied().filter(|x| used.binary_search(x).is_ok()).collect();
    let count = args.len() as u32;
    let stays = |&a: &Term| {
        store.free_variables(&[a]).iter().all(|x| args.contains(x) || !variables.contains(x))
    };
    // A closed pattern binds nothing, and nothing would encode its terms.
    let is_idle =
        |&a: &Term| matches!(store.op(a), Op::Pattern | Op::NoPattern) && !store.is_open(a);
    let attributes = Vec::from_iter(attributes.iter().copied().filter(|a| stays(a) && !is_idle(a)));
    args.push(body);
    args.extend(attributes);
    if count == 0 { body } else { store.intern(Op::Forall(count), &args, Sort::BOOL) }
}

/// The simplified form of an open term, with terms in place of variables.
pub(crate) fn instance(
    store: &mut TermStore,
    root: Term,
    pairs: impl IntoIterator<Item = (Term, Term)>,
) -> Term {
    let mut images: HashMap<Term, Term> = pairs.into_iter().collect();
    let (mut walk, mut args) = (PostOrder::start(root), Vec::new());
    while let Some(term) =
        walk.next(store, |term| !store.is_open(term) || images.contains_key(&term))
    {
        args.clear();
        args.extend(store.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)));
        let image = if args == store.args(term) { term } else { rebuild(store, term, &mut args) };
        images.insert(term, image);
    }
    images.get(&root).copied().unwrap_or(root)
}

/// The value that makes `sum` equal to `target`, for a variable of the sum that can be solved for.
pub(crate) fn solve_for(
    store: &mut TermStore,
    variable: Term,
    sum: Term,
    target: Term,
) -> Option<Term> {
    let mut rest = Polynomial::of(store, sum);
    let at = rest.monomials.iter().position(|monomial| monomial.0 == variable)?;
    let factor = -rest.monomials.remove(at).1.recip();
    rest.add(store, &Rational::from(-1), target);
    rest.expand(store);
    rest.constant *= &factor;
    rest.monomials.iter_mut().for_each(|monomial| monomial.1 *= &factor);
    Some(term_of(store, rest))
        .filter(|&value| store.sort(variable) == Sort::REAL || store.sort(value) == Sort::INT)
}

/// The disjuncts of a formula, through the nested disjunctions that are open.
fn disjuncts(store: &mut TermStore, formula: Term) -> Vec<Term> {
    let (mut found, mut todo, mut seen) = (Vec::new(), vec![formula], HashSet::default());
    while let Some(formula) = todo.pop() {
        match split_sign(store, formula) {
            _ if !seen.insert(formula) => {}
            (atom, sign)
                if store.is_open(atom) && store.op(atom) == if sign { Op::Or } else { Op::And } =>
            {
                let args = store.args(atom).to_vec();
                todo.extend(args.into_iter().map(|arg| if sign { arg } else { not(store, arg) }));
            }
            _ => found.push(formula),
        }
    }
    found
}

/// Reshapes a quantifier that has no patterns, so that triggers can be found for it. Quantifiers
/// right inside it join it, a variable that an equation defines goes, and a conjunction is split.
pub(super) fn reshape(store: &mut TermStore, formula: Term) -> Term {
    let has_patterns =
        |store: &TermStore, term| store.args(term).iter().any(|&a| store.op(a) == Op::Pattern);
    let Some(binder) = store.binder(formula).filter(|_| !has_patterns(store, formula)) else {
        return formula;
    };
    let (mut variables, body, mut attributes) =
        (binder.variables.to_vec(), binder.body, binder.attributes.to_vec());
    if let Some(inner) = store.binder(body).filter(|_| has_patterns(store, body)) {
        let covers = |&a: &Term| {
            store.op(a) != Op::Pattern
                || variables.iter().all(|x| store.free_variables(&[a]).contains(x))
        };
        if inner.attributes.iter().all(covers) {
            variables.extend(inner.variables);
            attributes.extend(inner.attributes);
            return forall(store, &variables, inner.body, &attributes);
        }
    }
    let mut parts = disjuncts(store, body);
    for part in &mut parts {
        let Some(inner) =
            store.binder(*part).filter(|_| store.is_open(*part) && !has_patterns(store, *part))
        else {
            continue;
        };
        // The inner quantifier may stand elsewhere too, so its variables are not ours to take.
        let (old, body) = (inner.variables.to_vec(), inner.body);
        let new: Vec<Term> = old.iter().map(|&x| renamed(store, x)).collect();
        *part = instance(store, body, old.into_iter().zip(new.iter().copied()));
        variables.extend(new);
    }
    let mut body = or(store, &mut parts);
    for _ in 0..MOST_ELIMINATED {
        let parts = disjuncts(store, body);
        let Some(definition) =
            parts.into_iter().find_map(|part| defined_by(store, part, &variables))
        else {
            break;
        };
        body = instance(store, body, [definition]);
    }
    if store.op(body) != Op::And || store.args(body).len() > MOST_ELIMINATED {
        return forall(store, &variables, body, &attributes);
    }
    let mut parts = store.args(body).to_vec();
    parts.iter_mut().for_each(|part| *part = forall(store, &variables, *part, &attributes));
    and(store, &mut parts)
}

fn renamed(store: &mut TermStore, variable: Term) -> Term {
    match store.op(variable) {
        Op::Variable(name) => store.variable_of(name, store.sort(variable)),
        _ => variable,
    }
}

/// A variable, and the only value of it for which a disjunct is false.
fn defined_by(store: &mut TermStore, disjunct: Term, variables: &[Term]) -> Option<(Term, Term)> {
    let (atom, sign) = split_sign(store, disjunct);
    if variables.contains(&atom) {
        return Some((atom, Term::from(!sign)));
    }
    let (false, Op::Eq, &[left, right]) = (sign, store.op(atom), store.args(atom)) else {
        return None;
    };
    variables.iter().find_map(|&variable| {
        let value = match store.sort(left).is_number() {
            true => solve_for(store, variable, left, right)?,
            false => [(left, right), (right, left)].into_iter().find(|side| side.0 == variable)?.1,
        };
        let free = store.free_variables(&[value]);
        // An open value with a quantifier in it could come to lie within that very quantifier.
        (!free.contains(&variable) && !has_quantifier(store, value)).then_some((variable, value))
    })
}

pub(crate) fn has_quantifier(store: &TermStore, root: Term) -> bool {
    let (mut walk, mut seen) = (PostOrder::start(root), HashSet::default());
    std::iter::from_fn(|| {
        walk.next(store, |term| seen.contains(&term)).inspect(|&term| _ = seen.insert(term))
    })
    .any(|term| store.binder(term).is_some())
}
