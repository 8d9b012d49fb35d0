//! CDCL_W, Section 4.1, and its reasonable strategy, Section 4.2.
//!
//! Under the strategy `Decide` waits for `Propagate` and `Conflict`. So a conflict always has a
//! literal of the current level, and no clause is learnt twice. Without it a run can be blocked.

pub(super) mod invariants;
pub(super) mod rules;
mod state;

pub use state::State;

use super::{Step, measure};
use crate::{
    invariants::invariant,
    logic::{Formula, vars},
    system::{Error, Outcome, System, guard},
    witnesses,
};

/// CDCL_W over an input.
#[derive(Clone, Debug)]
pub struct CdclW {
    start: State,
    reasonable: bool,
}

impl CdclW {
    /// CDCL_W+stgy: `Decide` comes last, and there is no `Restart` or `Forget`.
    pub fn new(input: Formula) -> Self {
        Self { start: State::new(input), reasonable: true }
    }

    /// CDCL_W with all eight rules, in any order.
    pub fn without_strategy(input: Formula) -> Self {
        Self { start: State::new(input), reasonable: false }
    }
}

/// The steps of `Conflict` and `Propagate`, when `D = ⊤`.
fn forced(s: &State) -> Vec<Step> {
    let falsified = s.clauses().filter(|c| s.trail.falsifies(c));
    let mut steps: Vec<Step> = falsified.cloned().map(Step::Conflict).collect();
    for c in s.clauses() {
        steps.extend(s.trail.unit_literal(c).map(|l| Step::Propagate(l, c.clone())));
    }
    steps
}

/// The steps of `Forget`.
pub(super) fn forgettable(s: &State) -> impl Iterator<Item = Step> {
    let allowed = s.learnt.iter().filter(|c| rules::forget(s, c).is_ok());
    allowed.cloned().map(Step::Forget)
}

impl System for CdclW {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        self.start.clone()
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        if s.conflict.is_some() {
            let mut steps = vec![Step::Backtrack, Step::Resolve, Step::Skip];
            steps.retain(|step| self.apply(s, step).is_ok());
            return steps;
        }
        let mut steps = forced(s);
        if steps.is_empty() || !self.reasonable {
            steps.extend(witnesses::undefined(&vars(s.given.iter()), &s.trail).map(Step::Decide));
        }
        if !self.reasonable && !s.is_model() {
            steps.push(Step::Restart);
            steps.extend(forgettable(s));
        }
        steps
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        match step {
            Step::Propagate(l, c) => rules::propagate(s, *l, c),
            Step::Conflict(c) => rules::conflict(s, c),
            Step::Decide(l) => {
                let next = rules::decide(s, *l)?;
                let its_turn = !self.reasonable || forced(s).is_empty();
                guard(its_turn, "neither Propagate nor Conflict applies")?;
                Ok(next)
            }
            Step::Restart if !self.reasonable => rules::restart(s),
            Step::Forget(c) if !self.reasonable => rules::forget(s, c),
            Step::Skip => rules::skip(s),
            Step::Resolve => rules::resolve(s),
            Step::Backtrack => rules::backtrack(s),
            _ => Err(Error::NoSuchRule),
        }
    }

    /// The conclusive states of Section 4.1. A model may leave variables undefined.
    fn outcome(&self, s: &State) -> Option<Outcome> {
        match &s.conflict {
            Some(d) => d.is_empty().then_some(Outcome::Unsat),
            None => s.is_model().then_some(Outcome::Sat),
        }
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        invariants::check_structure(s)?;
        if self.reasonable {
            invariants::check_strategy(s)?;
            invariant(invariants::no_relearning(s), "no clause is learnt twice")?;
        }
        Ok(())
    }

    /// Section 4.3 lifts the measure of Theorem 1, taking `Conflict (Skip | Resolve)* Backtrack`
    /// as one step. The steps in the middle shorten only the highest level, which `Backtrack`
    /// drops. So it raises the measure of its own state just if it raises that of the `Conflict`.
    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        let (before, after) = (&from.trail, &to.trail);
        match step {
            Step::Conflict(_) => after == before && from.conflict.is_none(),
            Step::Skip | Step::Resolve => {
                after.level() == before.level() && after.0.len() < before.0.len()
            }
            Step::Forget(_) => after == before && to.learnt.len() < from.learnt.len(),
            // Termination is claimed only for runs without it.
            Step::Restart => true,
            _ => measure(after) > measure(before),
        }
    }
}
