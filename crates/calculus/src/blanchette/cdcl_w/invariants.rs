//! What holds in every reachable state of CDCL_W, and what the reasonable strategy adds.

use super::State;
use crate::{
    dpll::entails,
    invariants::{c_entailed, c_false, consistent, distinct, invariant},
    system::Error,
};

/// Section 4.1. With `annotations` and `N ⊨ U`, each propagated literal follows from `N` and the
/// literals before it.
pub(crate) fn check_structure(s: &State) -> Result<(), Error> {
    invariant(consistent(&s.trail), "consistent")?;
    invariant(distinct(&s.trail), "distinct")?;
    invariant(annotations(s), "annotations are reasons in N ⊎ U")?;
    invariant(learnt_entailed(s), "N ⊨ U")?;
    invariant(c_false(&s.trail, s.conflict.as_ref()), "M ⊨ ¬D")?;
    invariant(c_entailed(&s.given, s.conflict.as_ref()), "N ⊨ D")
}

/// Section 4.2.
pub(crate) fn check_strategy(s: &State) -> Result<(), Error> {
    invariant(conflict_at_top(s), "D has a literal of level k")
}

/// Each propagated literal, and no other, is annotated with a reason for it from `N ⊎ U`.
fn annotations(s: &State) -> bool {
    let justified = |l| s.reasons.get(&l).is_some_and(|c| s.has(c) && s.trail.is_reason(c, l));
    s.trail.implied().all(justified) && s.trail.implied().count() == s.reasons.len()
}

fn learnt_entailed(s: &State) -> bool {
    s.learnt.iter().all(|c| entails(s.given.iter(), c))
}

/// A conflict is of the current level, so that `Skip`, `Resolve` or `Backtrack` applies.
fn conflict_at_top(s: &State) -> bool {
    let Some(d) = s.conflict.as_ref().filter(|d| !d.is_empty()) else { return true };
    s.trail.max_level(d.iter().map(|&l| !l)) == s.trail.level()
}

/// Theorem 7: each learnt clause was in neither `N` nor `U` before.
pub(super) fn no_relearning(s: &State) -> bool {
    let mut learnt = s.learnt.iter().enumerate();
    learnt.all(|(at, c)| !s.given.contains(c) && !s.learnt[..at].contains(c))
}
