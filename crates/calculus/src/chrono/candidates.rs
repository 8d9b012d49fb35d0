//! The steps that a strategy chooses from. Every run of these alone ends.

use super::trail::Reason;
use super::{Chrono, State, Step};
use crate::logic::{Clause, Lit, resolve};

pub(super) fn enabled(system: &Chrono, state: &State) -> Vec<Step> {
    if let Some(&level) = state.orphaned.iter().max() {
        return vec![Step::Collapse(level)];
    }
    if !state.due.is_empty() {
        let due = state.due.iter().cloned();
        return due.map(|(lit, reason, level)| Step::Reimply(lit, level, reason)).collect();
    }
    match &state.conflict {
        Some(conflict) => analysis(system, state, conflict.clone()),
        None => search(system, state),
    }
}

fn search(system: &Chrono, state: &State) -> Vec<Step> {
    let trail = &state.trail;
    let is_false = |clause: &&Clause| trail.false_at(*clause).is_some();
    let clauses = || state.given.iter().chain(state.learnt.iter());
    let mut steps: Vec<Step> = clauses().filter(is_false).cloned().map(Step::Conflict).collect();
    steps.extend(system.axioms.iter().filter(is_false).cloned().map(Step::TheoryConflict));
    for (lit, level, reason) in implications(state, clauses()) {
        match trail.get(lit) {
            None => steps.push(Step::Propagate(lit, level, reason)),
            Some(entry) if level < entry.lowest_level() => {
                steps.push(Step::Missed(lit, level, reason));
            }
            Some(_) => {}
        }
    }
    for (lit, level, reason) in implications(state, system.axioms.iter()) {
        if trail.is_undefined(lit) {
            steps.extend([Step::Hint(lit), Step::TheoryPropagate(lit, level, reason)]);
        }
    }
    for entry in trail.entries() {
        let spare = entry.spare.iter().cloned();
        steps.extend(spare.map(|(reason, level)| Step::Reimply(entry.lit, level, reason)));
    }
    let undefined = system.vars.iter().filter(|&&var| trail.is_undefined(var));
    steps.extend(undefined.flat_map(|&var| [var, !var]).map(Step::Decide));
    steps
}

/// Each literal that isn't false and that one of the clauses implies, with the level and the clause.
fn implications<'a>(
    state: &State,
    clauses: impl Iterator<Item = &'a Clause>,
) -> Vec<(Lit, usize, Clause)> {
    let implied = |clause: &Clause| {
        let lit = *clause.iter().find(|&&lit| !state.trail.is_true(!lit))?;
        Some((lit, state.trail.implies_at(clause, lit)?, clause.clone()))
    };
    clauses.filter_map(implied).collect()
}

/// Resolves until one literal is left at the top level, and has no spare reason.
fn analysis(system: &Chrono, state: &State, mut clause: Clause) -> Vec<Step> {
    let trail = &state.trail;
    loop {
        let Some(top @ 1..) = trail.false_at(&clause) else {
            return vec![Step::Learn(Clause::new())];
        };
        let at_top: Vec<_> = (trail.entries().iter())
            .filter(|entry| entry.level == top && clause.contains(&!entry.lit))
            .collect();
        let pivot = at_top.iter().rev().find(|entry| {
            entry.spare.is_some() || (at_top.len() > 1 && entry.reason != Reason::Decision)
        });
        let Some(pivot) = pivot else { return assertion(state, clause, !at_top[0].lit, top) };
        let Some(reason) = pivot.reasons().next() else {
            return vec![Step::Explain(pivot.lit, explanation(system, state, pivot.lit))];
        };
        clause = resolve(&clause, reason, !pivot.lit);
    }
}

/// Learns an asserting clause, then goes to any level from its second to the one below its top.
fn assertion(state: &State, clause: Clause, lit: Lit, top: usize) -> Vec<Step> {
    if state.conflict.as_ref() != Some(&clause) || !state.has(&clause) {
        return vec![Step::Learn(clause)];
    }
    let jump = state.trail.implies_at(&clause, lit).unwrap_or(0);
    (jump..top).rev().map(|level| Step::Backjump(lit, level)).collect()
}

/// An axiom that implied the hint when it was given, or else all that was assigned then.
fn explanation(system: &Chrono, state: &State, hint: Lit) -> Clause {
    let trail = &state.trail;
    let older = trail.entries().iter().take_while(|entry| entry.lit != hint);
    let older = older.filter(|entry| Some(entry.level) <= trail.level(hint));
    let all: Clause = older.map(|entry| !entry.lit).chain([hint]).collect();
    let axiom = system.axioms.iter().find(|axiom| axiom.contains(&hint) && axiom.is_subset(&all));
    axiom.cloned().unwrap_or(all)
}
