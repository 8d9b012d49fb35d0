//! What every transition system offers.

use std::{fmt::Display, str::FromStr};

/// The answer that a state gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// An accepting state: the trail is a model.
    Sat,
    /// A rejecting state.
    Unsat,
}

/// Why a step or a state is illegal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The rule belongs to another system.
    #[error("the system has no such rule")]
    NoSuchRule,
    /// This condition of the rule is false.
    #[error("the guard `{0}` fails")]
    Guard(&'static str),
    /// This invariant is false.
    #[error("the invariant `{0}` fails")]
    Invariant(&'static str),
    /// The step does not descend in the termination ordering.
    #[error("the termination ordering does not decrease")]
    Ordering,
    /// No step is enabled, yet the state gives no answer.
    #[error("no step is enabled in a state that is no outcome")]
    Stuck,
    /// The run used all the steps it was allowed.
    #[error("the step limit is reached")]
    StepLimit,
}

pub(crate) fn guard(holds: bool, name: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Guard(name)) }
}

/// A transition system over one input formula.
pub trait System {
    /// What the rules rewrite.
    type State: Clone + Display;
    /// A rule with its witnesses.
    type Step: Display + FromStr;

    /// The state that derivations start from.
    fn initial(&self) -> Self::State;
    /// Steps whose guards hold, the default choice first. Where a rule admits any entailed
    /// clause, only some are listed; [`apply`](Self::apply) takes them all.
    fn enabled(&self, state: &Self::State) -> Vec<Self::Step>;
    /// The state after the step, or the first guard that fails.
    fn apply(&self, state: &Self::State, step: &Self::Step) -> Result<Self::State, Error>;
    /// The answer, if the state gives one.
    fn outcome(&self, state: &Self::State) -> Option<Outcome>;
    /// Names the first invariant that the state breaks.
    fn check_invariants(&self, state: &Self::State) -> Result<(), Error>;
    /// Whether the step descends, where the system's termination proof says it must.
    fn descends(&self, from: &Self::State, step: &Self::Step, to: &Self::State) -> bool;

    /// Applies a step, then checks the invariants and the ordering.
    fn apply_checked(&self, state: &Self::State, step: &Self::Step) -> Result<Self::State, Error> {
        let next = self.apply(state, step)?;
        self.check_invariants(&next)?;
        if self.descends(state, step, &next) { Ok(next) } else { Err(Error::Ordering) }
    }
}
