//! What holds in every state, and the ordering under which a run ends.

use std::cmp::Reverse;

use super::trail::{Entry, Reason};
use super::{Chrono, State};
use crate::logic::Clause;
use crate::system::Error;

type Invariant = fn(&Chrono, &State) -> bool;

const INVARIANTS: [(&str, Invariant); 6] = [
    ("no variable is assigned twice", is_consistent),
    ("each level has one decision, assigned before the rest of it", has_decisions),
    ("a reason implies its literal at or below its level", has_reasons),
    ("a literal follows from the decisions up to its level", follows_from_decisions),
    ("the conflict is false", has_false_conflict),
    ("the learnt clauses and the conflict follow from the problem", is_sound),
];

pub(super) fn check(system: &Chrono, state: &State) -> Result<(), Error> {
    let broken = INVARIANTS.iter().find(|(_, holds)| !holds(system, state));
    broken.map_or(Ok(()), |(name, _)| Err(Error::Invariant(name)))
}

fn is_consistent(_: &Chrono, State { trail, .. }: &State) -> bool {
    let is_unique = |(position, entry): (usize, &Entry)| {
        trail.position(entry.lit) == Some(position) && !trail.is_true(!entry.lit)
    };
    trail.entries().iter().enumerate().all(is_unique)
}

fn has_decisions(_: &Chrono, state: &State) -> bool {
    state.trail.entries().iter().enumerate().all(|(position, entry)| {
        let Some(below) = entry.level.checked_sub(1) else {
            return entry.reason != Reason::Decision;
        };
        let opened = state.decisions.get(below).and_then(|&lit| state.trail.position(lit));
        opened.is_some_and(|opened| match entry.reason {
            Reason::Decision => opened == position,
            _ => opened < position,
        })
    })
}

fn has_reasons(_: &Chrono, State { trail, .. }: &State) -> bool {
    trail.entries().iter().all(|entry| {
        let implies =
            |reason| trail.implies_at(reason, entry.lit).is_some_and(|k| k <= entry.level);
        entry.reasons().all(implies)
    })
}

/// This is what makes it safe to keep a literal when the levels above it go.
fn follows_from_decisions(system: &Chrono, state: &State) -> bool {
    state.trail.entries().iter().filter(|entry| entry.reason != Reason::Decision).all(|entry| {
        let decisions = state.decisions.iter().take(entry.lowest_level());
        system.entails(&decisions.map(|&lit| !lit).chain([entry.lit]).collect::<Clause>())
    })
}

fn has_false_conflict(_: &Chrono, state: &State) -> bool {
    state.conflict.iter().all(|conflict| state.trail.false_at(conflict).is_some())
}

fn is_sound(system: &Chrono, state: &State) -> bool {
    state.learnt.iter().chain(&state.conflict).all(|clause| system.entails(clause))
}

/// Grows with each step but `lemma`, `forget` and `backtrack`, and takes finitely many values.
///
/// The first part counts the literals of each level. It is compared from level 0 up, as in Möhle
/// and Biere (2019): a step that takes literals away adds one at a lower level. The other parts
/// order the steps that leave the counts alone.
pub(super) fn progress(system: &Chrono, state: &State) -> impl Ord + use<> {
    let entries = state.trail.entries();
    let at = |level| entries.iter().filter(|entry| entry.level == level).count();
    let counts: Vec<usize> = (0..=system.vars.len()).map(at).collect();
    let lowest_levels: usize = entries.iter().map(Entry::lowest_level).sum();
    let unexplained = entries.iter().filter(|entry| entry.reason == Reason::Hint).count();
    let debts = Reverse((state.orphaned.len(), lowest_levels, unexplained));
    (counts, debts, state.is_refuted(), state.conflict.is_some(), state.learnt.copies())
}
