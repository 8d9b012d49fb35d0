//! Instances, Skolem constants and generalisation. `∃x. φ` is read as `¬∀x. ¬φ`.

use chronosmt_terms::{Op, PostOrder, Role, Sort, Term, TermStore};

use super::Axiom;
use crate::{HashMap, HashSet, Lit};

/// The literal of a quantified formula that is universal.
pub(crate) fn universal(store: &TermStore, formula: Term) -> Lit {
    Lit::of(store, formula).signed(matches!(store.op(formula), Op::Forall(_)))
}

/// What that literal says of all values.
pub(crate) fn matrix(store: &TermStore, formula: Term) -> Option<Lit> {
    Some(
        Lit::of(store, store.binder(formula)?.body).signed(universal(store, formula).is_positive()),
    )
}

pub(super) fn fits(store: &TermStore, value: Term, sort: Sort) -> bool {
    store.sort(value) == sort || (store.sort(value), sort) == (Sort::INT, Sort::REAL)
}

/// A term with values for variables, unless one has the wrong sort or would be captured.
fn substitute(
    store: &mut TermStore,
    root: Term,
    variables: &[Term],
    values: &[Term],
) -> Option<Term> {
    let is_typed = |(&variable, &value): (&Term, &Term)| {
        matches!(store.op(variable), Op::Variable(_)) && fits(store, value, store.sort(variable))
    };
    if variables.len() != values.len() || !variables.iter().zip(values).all(is_typed) {
        return None;
    }
    let mut images = HashMap::from_iter(variables.iter().copied().zip(values.iter().copied()));
    images.retain(|variable, value| variable != value);
    let (replaced, values): (Vec<Term>, Vec<Term>) = images.iter().unzip();
    let brought = store.free_variables(&values);
    let mut walk = PostOrder::start(root);
    loop {
        let is_done = |term: Term| {
            let is_spared = || !store.free_variables(&[term]).iter().any(|x| replaced.contains(x));
            !store.is_open(term)
                || images.contains_key(&term)
                || (store.binder(term).is_some() && is_spared())
        };
        let Some(term) = walk.next(store, is_done) else { break };
        let bound = store.binder(term).map_or(&[][..], |binder| binder.variables);
        if bound.iter().any(|x| replaced.contains(x) || brought.contains(x)) {
            return None;
        }
        let args =
            Vec::from_iter(store.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)));
        let is_same = args == store.args(term);
        images.insert(
            term,
            if is_same { term } else { store.intern(store.op(term), &args, store.sort(term)) },
        );
    }
    Some(*images.get(&root).unwrap_or(&root))
}

/// The body of a quantified formula with these values for its variables, if they fit.
pub fn instance(store: &mut TermStore, formula: Term, values: &[Term]) -> Option<Term> {
    let (variables, body) =
        store.binder(formula).map(|binder| (binder.variables.to_vec(), binder.body))?;
    substitute(store, body, &variables, values)
}

/// A universal formula implies its instances.
pub(super) fn instantiate(store: &mut TermStore, formula: Term, values: &[Term]) -> Option<Axiom> {
    let sign = matches!(store.op(formula), Op::Forall(_));
    Some(vec![(formula, !sign), (instance(store, formula, values)?, sign)])
}

/// From `C ∨ φ` follows `C ∨ ∀x. φ`, if `C` lacks `x`.
pub(super) fn generalise(
    store: &TermStore,
    premise: &[Lit],
    formula: Term,
    out: &mut Vec<Lit>,
) -> Option<()> {
    let body = matrix(store, formula)?;
    out.extend(premise.iter().filter(|&&lit| lit != body));
    let free = store.free_variables(&Vec::from_iter(out.iter().map(|lit| lit.atom())));
    out.push(universal(store, formula));
    store.binder(formula)?.variables.iter().all(|x| !free.contains(x)).then_some(())
}

/// The constants that stand for counterexamples. Each has one definition, from older functions
/// only, so a model of formulas without them can be extended to them in order of age.
#[derive(Default)]
pub(super) struct Skolems {
    definitions: HashMap<Term, (Term, Vec<Term>)>,
    /// The number of the youngest function in each term seen.
    youngest: HashMap<Term, usize>,
}

impl Skolems {
    /// If a closed universal formula is false, its body is for these constants.
    pub(super) fn define(
        &mut self,
        store: &mut TermStore,
        formula: Term,
        constants: &[Term],
    ) -> Option<Axiom> {
        let mut walk = PostOrder::start(formula);
        while let Some(term) = walk.next(store, |term| self.youngest.contains_key(&term)) {
            let own = if let Op::Apply(func) = store.op(term) { func.index() } else { 0 };
            let youngest =
                store.args(term).iter().map(|arg| self.youngest[arg]).fold(own, usize::max);
            self.youngest.insert(term, youngest);
        }
        let (definition, mut older) = ((formula, constants.to_vec()), self.youngest[&formula]);
        for (&constant, &variable) in constants.iter().zip(store.binder(formula)?.variables) {
            let (Op::Apply(func), []) = (store.op(constant), store.args(constant)) else {
                return None;
            };
            let is_free = store.role(func) == Role::Plain
                && store.sort(constant) == store.sort(variable)
                && func.index() > std::mem::replace(&mut older, func.index())
                && self.definitions.get(&constant).is_none_or(|known| *known == definition);
            (is_free && !store.is_open(formula)).then_some(())?;
        }
        let axiom = instantiate(store, formula, constants)?;
        self.definitions.extend(constants.iter().map(|&constant| (constant, definition.clone())));
        Some(axiom.into_iter().map(|(part, sign)| (part, !sign)).collect())
    }

    pub(super) fn occur_in(&self, store: &TermStore, formulas: &[Term]) -> bool {
        let (mut todo, mut seen) = (formulas.to_vec(), HashSet::default());
        while let Some(term) = todo.pop().filter(|_| !self.definitions.is_empty()) {
            if self.definitions.contains_key(&term) {
                return true;
            }
            todo.extend(store.args(term).iter().filter(|&&arg| seen.insert(arg)));
        }
        false
    }
}
