//! The termination orderings, as lexicographic products of keys that a step must lower.

use super::{Relation, State};
use crate::step::Step;

/// Definition 4.12: an implied literal is below a decision, and both are below the trail's end.
fn trail(s: &State) -> Vec<u8> {
    s.trail.0.iter().map(|e| u8::from(e.decision)).chain([2]).collect()
}

/// Definitions 7.10 and 7.13. Multisets of positions compare as their descending lists do.
fn analysis(s: &State) -> (bool, Vec<usize>) {
    let in_conflict = |l| s.conflict.as_ref().is_some_and(|c| c.contains(&l));
    let positions = s.trail.0.iter().enumerate().rev().filter(|(_, e)| in_conflict(!e.lit));
    (s.conflict.is_none(), positions.map(|(at, _)| at).collect())
}

pub(super) fn descends(relation: Relation, from: &State, step: &Step, to: &State) -> bool {
    match relation {
        // These can go on for ever, and only have to leave the trail alone.
        Relation::Learning if matches!(step, Step::Learn(_) | Step::Forget(_)) => {
            from.trail == to.trail
        }
        Relation::Search | Relation::Backjumping | Relation::Learning => trail(to) < trail(from),
        // Theorem 7.20.
        Relation::Analysis => {
            let unlearnt = |s: &State| s.conflict.as_ref().is_some_and(|c| !s.formula.contains(c));
            let key = |s| (trail(s), analysis(s), unlearnt(s));
            key(to) < key(from)
        }
        // Theorem 8.9.
        Relation::WithoutForget if from.formula != to.formula => {
            from.formula.is_subset(&to.formula)
        }
        Relation::WithoutForget => {
            (to.learnt, trail(to), analysis(to)) < (from.learnt, trail(from), analysis(from))
        }
        // Theorem 8.10: no ordering covers both `restart` and `forget`.
        Relation::Full if *step == Step::Restart => true,
        // Theorem 8.3.
        Relation::WithoutRestart | Relation::Full => {
            (trail(to), analysis(to), to.learnt) < (trail(from), analysis(from), from.learnt)
        }
    }
}
