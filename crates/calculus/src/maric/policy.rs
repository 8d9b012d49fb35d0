//! Two policies under which all of Section 8 terminates, by the argument after Theorem 8.10.
//!
//! Runs without `forget` are bounded in length, and so are runs without `restart`. So it is enough
//! to forbid one of the two for a long enough stretch. Here its `n`th use forbids it for `10 n`
//! steps, which in the end exceeds any bound.

use super::{Maric, Relation, Step};
use crate::{
    logic::Formula,
    system::{Error, Outcome, System, guard},
};
use serde::Serialize;
use std::fmt;

/// How much each pause exceeds the one before: about the steps from one conflict to the next in a
/// small example.
const PAUSE_GROWTH: usize = 10;

/// The rule that has to pause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// `forget`.
    Forget,
    /// `restart`.
    Restart,
}

/// A state of Section 8, with the policy's counters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    /// The state of Definition 8.1.
    #[serde(flatten)]
    pub base: super::State,
    /// How often the rule was used.
    pub uses: usize,
    /// For how many more steps it is forbidden.
    pub pause: usize,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; pause = {}", self.base, self.pause)
    }
}

/// The relation `→`, with ever longer pauses for one rule.
#[derive(Clone, Debug)]
pub struct Pausing {
    base: Maric,
    rule: Rule,
}

impl Pausing {
    /// The system that searches for a model of `input`.
    pub fn new(rule: Rule, input: Formula) -> Self {
        Self { base: Maric::new(Relation::Full, input), rule }
    }

    fn pauses(&self, step: &Step) -> bool {
        matches!(
            (self.rule, step),
            (Rule::Forget, Step::Forget(_)) | (Rule::Restart, Step::Restart)
        )
    }
}

impl System for Pausing {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        State { base: self.base.initial(), uses: 0, pause: 0 }
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        let mut steps = self.base.enabled(&s.base);
        steps.retain(|step| s.pause == 0 || !self.pauses(step));
        steps
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        let base = self.base.apply(&s.base, step)?;
        if !self.pauses(step) {
            return Ok(State { base, uses: s.uses, pause: s.pause.saturating_sub(1) });
        }
        guard(s.pause == 0, "the pause is over")?;
        let uses = s.uses.saturating_add(1);
        Ok(State { base, uses, pause: uses.saturating_mul(PAUSE_GROWTH) })
    }

    fn outcome(&self, s: &State) -> Option<Outcome> {
        self.base.outcome(&s.base)
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        self.base.check_invariants(&s.base)
    }

    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        self.base.descends(&from.base, step, &to.base)
    }
}
