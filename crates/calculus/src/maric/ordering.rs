//! The termination orderings. Each part is a key that a step lowers, and a lexicographic product
//! of parts is a tuple of keys.

use super::{Relation, State, Step};
use crate::logic::Formula;

/// What a trail has at one position, in the order of Definition 4.10.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Implied,
    Decision,
    /// Definition 3.3 puts a list above its extensions, as Lemma 4.14 needs.
    End,
}

/// `≻tr`, Definition 4.12.
fn trail(s: &State) -> Vec<Mark> {
    let marks = s.trail.0.iter().map(|e| if e.decision { Mark::Decision } else { Mark::Implied });
    marks.chain([Mark::End]).collect()
}

/// `≻tr` compares marks only after a common prefix, and has no order on the literals themselves.
fn trails_comparable(from: &State, to: &State) -> bool {
    let difference = from.trail.0.iter().zip(&to.trail.0).find(|(a, b)| a != b);
    difference.is_none_or(|(a, b)| a.decision != b.decision)
}

/// `≻bool` on `cflct`, Definition 7.10.
fn no_conflict(s: &State) -> bool {
    s.conflict.is_none()
}

/// `≻Cla`, Definition 7.13. Multisets of positions compare as their descending lists do.
fn conflict_clause(s: &State) -> Vec<usize> {
    let falsified = s.conflict.iter().flatten();
    let mut positions: Vec<usize> = falsified.filter_map(|&l| s.trail.position(!l)).collect();
    positions.sort_by(|a, b| b.cmp(a));
    positions
}

/// `≻Form`, Definition 7.17.
fn conflict_not_learnt(s: &State) -> bool {
    s.conflict.as_ref().is_some_and(|c| !s.formula.contains(c))
}

/// `≻Form⊂`, Definitions 8.4 and 8.5: strict inclusion, without duplicates.
fn formula_grows(from: &State, to: &State) -> bool {
    let [before, after]: [Formula; 2] = [from, to].map(|s| s.formula.iter().cloned().collect());
    before.len() < after.len() && before.is_subset(&after)
}

fn theorem_4_17(from: &State, to: &State) -> bool {
    trails_comparable(from, to) && trail(to) < trail(from)
}

fn theorem_7_20(from: &State, to: &State) -> bool {
    let key = |s| (trail(s), no_conflict(s), conflict_clause(s), conflict_not_learnt(s));
    trails_comparable(from, to) && key(to) < key(from)
}

fn theorem_8_3(from: &State, to: &State) -> bool {
    let key = |s| (trail(s), no_conflict(s), conflict_clause(s), s.lnt);
    trails_comparable(from, to) && key(to) < key(from)
}

fn theorem_8_9(from: &State, to: &State) -> bool {
    if from.formula != to.formula {
        return formula_grows(from, to);
    }
    let key = |s: &State| (s.lnt, trail(s), no_conflict(s), conflict_clause(s));
    trails_comparable(from, to) && key(to) < key(from)
}

pub(super) fn descends(relation: Relation, from: &State, step: &Step, to: &State) -> bool {
    match (relation, step) {
        // Section 6.2: these can go on for ever, and only have to leave the trail alone.
        (Relation::Learning, Step::Learn(_) | Step::Forget(_)) => from.trail == to.trail,
        (Relation::Search | Relation::Backjumping | Relation::Learning, _) => {
            theorem_4_17(from, to)
        }
        (Relation::Analysis, _) => theorem_7_20(from, to),
        // Theorem 8.10: no ordering covers both rules, but each ordering covers all but one.
        (Relation::WithoutRestart, _) | (Relation::Full, Step::Forget(_)) => theorem_8_3(from, to),
        (Relation::WithoutForget, _) | (Relation::Full, Step::Restart) => theorem_8_9(from, to),
        (Relation::Full, _) => theorem_8_3(from, to) && theorem_8_9(from, to),
    }
}
