//! Transitivity and congruence. An equation may be read in either direction.

use chronosmt_terms::{Term, TermStore};

use super::{Axiom, sides};

fn implication(premises: &[Term], conclusion: Term) -> Axiom {
    premises.iter().map(|&premise| (premise, false)).chain([(conclusion, true)]).collect()
}

/// A chain of equations implies that its ends are equal.
pub(super) fn transitive(store: &TermStore, chain: &[Term], goal: Term) -> Option<Axiom> {
    let [start, end] = sides(store, goal)?;
    let reached = chain.iter().try_fold(start, |here, &link| match sides(store, link)? {
        [near, far] | [far, near] if near == here => Some(far),
        _ => None,
    })?;
    (reached == end && chain.len() > 1).then(|| implication(chain, goal))
}

/// One equation for each argument implies that two applications of one operator are equal.
pub(super) fn congruent(store: &TermStore, arguments: &[Term], goal: Term) -> Option<Axiom> {
    let [left, right] = sides(store, goal)?;
    let is_alike = |term: Term| {
        let sorts = [term, left].map(|term| store.sort(term));
        store.op(term) == store.op(left)
            && store.args(term).len() == arguments.len()
            && (sorts[0] == sorts[1] || sorts.iter().all(|sort| sort.is_number()))
    };
    let joins = |at: usize| {
        let [a, b] = [left, right].map(|term| store.args(term)[at]);
        sides(store, arguments[at]).is_some_and(|pair| pair == [a, b] || pair == [b, a])
    };
    let is_application = !arguments.is_empty() && store.binder(left).is_none();
    (is_application && is_alike(left) && is_alike(right) && (0..arguments.len()).all(joins))
        .then(|| implication(arguments, goal))
}
