//! Quantifiers that define a function: `∀x. f(x) = t`, where `t` doesn't lead back to `f`.
//!
//! Once each application of `f` has its instance, a model may take `t` for `f` everywhere else.

use chronosmt_quantifiers::Binding;
use chronosmt_terms::{Func, Op, PostOrder, Role, Term, TermStore};

use super::{Proposal, exact_instances, origin};
use crate::engine::Engine;
use crate::simplify::{not, solve_for, split_sign, standard_form};
use crate::{HashMap, HashSet};

/// Evaluation recurses once per macro that uses another.
const LONGEST_CHAIN: usize = 100;

struct Macro {
    quantifier: Term,
    func: Func,
    head: Term,
    value: Term,
    uses: Vec<Func>,
}

/// The ways to read a quantifier as a definition.
fn readings(store: &mut TermStore, quantifier: Term) -> Vec<Macro> {
    let Some((variables, body)) = store.binder(quantifier).map(|b| (b.variables.to_vec(), b.body))
    else {
        return Vec::new();
    };
    let (atom, sign) = split_sign(store, body);
    let pairs = match (store.op(atom), store.args(atom).to_vec().as_slice()) {
        (Op::Eq, &[sum, limit]) if store.sort(sum).is_number() => {
            let heads =
                if store.op(sum) == Op::Linear { store.args(sum).to_vec() } else { vec![sum] };
            heads
                .into_iter()
                .filter(|_| sign)
                .filter_map(|head| Some((head, solve_for(store, head, sum, limit)?)))
                .collect()
        }
        (Op::Eq, &[a, b]) if sign => vec![(a, b), (b, a)],
        (Op::Eq, &[a, b]) if store.sort(a) == store.sort(atom) => {
            vec![(a, not(store, b)), (b, not(store, a))]
        }
        _ => vec![(atom, Term::from(sign))],
    };
    let reading = |(head, value): (Term, Term)| {
        let (Op::Apply(func), Role::Plain, args) =
            (store.op(head), store.role_of(head), store.args(head))
        else {
            return None;
        };
        let takes_all = args.len() == variables.len() && variables.iter().all(|x| args.contains(x));
        let has_own_sorts =
            args.iter().zip(store.domain(func)).all(|(&x, &sort)| store.sort(x) == sort);
        let (mut walk, mut seen, mut uses) =
            (PostOrder::start(value), HashSet::default(), Vec::new());
        while let Some(term) = walk.next(store, |term| seen.contains(&term)) {
            seen.insert(term);
            match store.op(term) {
                Op::Apply(used) => uses.push(used),
                Op::Forall(_) => return None,
                _ => {}
            }
        }
        (takes_all && has_own_sorts && store.func_name(func).is_some() && !uses.contains(&func))
            .then_some(Macro { quantifier, func, head, value, uses })
    };
    pairs.into_iter().filter_map(reading).collect()
}

/// If the active quantifiers are all macros, of different functions and without a cycle, notes them
/// for the model and gives the instances that their applications lack.
pub(super) fn complete(engine: &mut Engine, active: &[Term]) -> Option<Vec<Proposal>> {
    let mut waiting: Vec<Vec<Macro>> =
        active.iter().map(|&quantifier| readings(&mut engine.store, quantifier)).collect();
    // A macro is taken once no other quantifier still waiting mentions its function.
    let mut taken: Vec<Macro> = Vec::new();
    if waiting.iter().any(Vec::is_empty) {
        return None;
    }
    for _ in 0..LONGEST_CHAIN {
        let mut mentions: HashMap<Func, usize> = HashMap::default();
        for first in waiting.iter().filter_map(|readings| readings.first()) {
            let funcs: HashSet<Func> = first.uses.iter().copied().chain([first.func]).collect();
            funcs.into_iter().for_each(|func| *mentions.entry(func).or_default() += 1);
        }
        waiting.retain_mut(|readings| {
            let own = readings.iter().position(|reading| mentions.get(&reading.func) == Some(&1));
            own.map(|at| taken.push(readings.swap_remove(at))).is_none()
        });
    }
    if !waiting.is_empty() {
        return None;
    }
    let store = &engine.store;
    let mut done = exact_instances(engine);
    let by_function: HashMap<Op, usize> =
        taken.iter().map(|own| Op::Apply(own.func)).zip(0..).collect();
    let missing = |&term: &Term| {
        let own = &taken[*by_function.get(&store.op(term))?];
        let binding = |x: &Term| {
            let term = store.args(term)[store.args(own.head).iter().position(|arg| arg == x)?];
            Some(Binding { term, class: engine.class(term), within: None })
        };
        let bindings: Vec<Binding> =
            store.binder(own.quantifier)?.variables.iter().filter_map(binding).collect();
        let (age, parent) = origin(engine, term);
        let is_new =
            done.insert((own.quantifier, bindings.iter().map(|binding| binding.class).collect()));
        is_new.then_some(Proposal {
            quantifier: own.quantifier,
            bindings,
            cost: age.saturating_add(1),
            parent,
            is_false: false,
        })
    };
    let proposals = engine.encoding.lists.applications.iter().filter_map(missing).collect();
    let store = &mut engine.store;
    let definition = |own: &Macro| {
        (
            own.func,
            store.args(own.head).to_vec(),
            standard_form(store, own.value, store.range(own.func)),
        )
    };
    engine.instantiator.macros = taken.iter().rev().map(definition).collect();
    Some(proposals)
}
