//! CDCL_W+stgy+incr, Section 4.5: clauses arrive one at a time, each when the trail is a model.
//!
//! The paper takes an addition and the run after it as one transition; here they are separate
//! steps. Theorem 7 does not carry over: `Backtrack` may learn the very clause that was added.

use super::{
    Step,
    cdcl_w::{self, CdclW, invariants},
};
use crate::{
    logic::{Clause, Formula},
    system::{Error, Outcome, System, guard},
};
use serde::Serialize;
use std::fmt;

/// A state of CDCL_W, with the clauses that are still to come.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    /// `(M, N, U, k, D)`.
    #[serde(flatten)]
    pub base: cdcl_w::State,
    /// The clauses of the input that are not in `N` yet.
    pub pending: Formula,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {} to add", self.base, self.pending.len())
    }
}

fn accepts_clauses(s: &State) -> bool {
    s.base.conflict.is_none() && s.base.is_model()
}

/// What the two rules have in common.
fn add(s: &State, c: &Clause) -> Result<State, Error> {
    guard(accepts_clauses(s), "D = ⊤ and M ⊨ N")?;
    let mut next = s.clone();
    guard(next.pending.remove(c), "C is still to add")?;
    next.base.given.add(c.clone());
    Ok(next)
}

fn add_nonconflict(s: &State, c: &Clause) -> Result<State, Error> {
    guard(!s.base.trail.falsifies(c), "M ⊭ ¬C")?;
    add(s, c)
}

/// The trail is cut just after the literal that made `c` false, so `c` is of the current level.
fn add_conflict(s: &State, c: &Clause) -> Result<State, Error> {
    let trail = &s.base.trail;
    guard(trail.falsifies(c), "M ⊨ ¬C")?;
    let last = c.iter().filter_map(|&l| trail.position(!l)).max();
    let last = last.ok_or(Error::Guard("C is not empty"))?;
    let mut next = add(s, c)?;
    next.base = next.base.cut(last + 1);
    next.base.conflict = Some(c.clone());
    Ok(next)
}

/// The calculus that takes in the clauses of one input, in any order.
#[derive(Clone, Debug)]
pub struct Incremental {
    base: CdclW,
    pending: Formula,
}

impl Incremental {
    /// Starts with `N` empty. The empty clause cannot be added, so it is in `N` from the start.
    pub fn new(input: Formula) -> Self {
        let (given, pending) = input.into_iter().partition(Clause::is_empty);
        Self { base: CdclW::new(given), pending }
    }
}

impl System for Incremental {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        State { base: self.base.initial(), pending: self.pending.clone() }
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        let mut steps = Vec::new();
        if accepts_clauses(s) {
            for c in &s.pending {
                let conflicts = s.base.trail.falsifies(c);
                let rule = if conflicts { Step::AddConflict } else { Step::AddNonconflict };
                steps.push(rule(c.clone()));
            }
        }
        steps.extend(self.base.enabled(&s.base));
        steps
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        match step {
            Step::AddNonconflict(c) => add_nonconflict(s, c),
            Step::AddConflict(c) => add_conflict(s, c),
            _ => Ok(State { base: self.base.apply(&s.base, step)?, pending: s.pending.clone() }),
        }
    }

    fn outcome(&self, s: &State) -> Option<Outcome> {
        let outcome = self.base.outcome(&s.base)?;
        (outcome == Outcome::Unsat || s.pending.is_empty()).then_some(outcome)
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        invariants::check_structure(&s.base)?;
        invariants::check_strategy(&s.base)
    }

    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        to.pending.len() < from.pending.len() || self.base.descends(&from.base, step, &to.base)
    }
}
