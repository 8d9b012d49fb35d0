//! The two strategies with restarts: `+restartT` of Section 3.5 and `+restartL` of Section 4.4.
//!
//! Restart number `n`, from 0, waits for `f n` transitions or learnt clauses. A run without
//! restarts has boundedly many of either and `f` is unbounded, so the restarts come to an end. The
//! paper takes a whole run and its restart as one transition; here they are separate steps, and
//! reaching a conclusive state stands for `Finish`.

use super::{
    Step,
    cdcl_not::{self, Calculus, CdclNot},
    cdcl_w::{self, CdclW},
};
use crate::{
    logic::Formula,
    system::{Error, Outcome, System, guard},
};
use serde::Serialize;
use std::fmt;

/// `f n`: the sequence 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman.
pub fn luby(n: usize) -> usize {
    // The first 2^k - 1 terms are two copies of the first 2^(k-1) - 1, and then 2^(k-1).
    let mut place = n as u128 + 1;
    while !(place + 1).is_power_of_two() {
        place -= (1 << place.ilog2()) - 1;
    }
    1 << place.ilog2()
}

/// `(S, n)`, and how far the present run has come.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State<S> {
    /// `S`.
    #[serde(flatten)]
    pub base: S,
    /// `n`, the number of restarts so far.
    pub restarts: usize,
    /// The transitions since the last restart. The `Forget` steps of `+restartL` are not counted.
    pub transitions: usize,
    /// The clauses learnt since the last restart.
    pub lemmas: usize,
}

impl<S> State<S> {
    fn first(base: S) -> Self {
        Self { base, restarts: 0, transitions: 0, lemmas: 0 }
    }

    fn restarted(&self, base: S) -> Self {
        Self { restarts: self.restarts.saturating_add(1), ..Self::first(base) }
    }

    fn advanced(&self, step: &Step, base: S) -> Self {
        let learns = matches!(step, Step::LearnBackjump(..) | Step::Backtrack);
        Self {
            base,
            restarts: self.restarts,
            transitions: self.transitions.saturating_add(1),
            lemmas: self.lemmas.saturating_add(usize::from(learns)),
        }
    }
}

impl<S: fmt::Display> fmt::Display for State<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; n = {}", self.base, self.restarts)
    }
}

/// By default a due restart comes in place of the next decision.
fn offer_restart(steps: &mut Vec<Step>) {
    let place = steps.iter().position(|step| matches!(step, Step::Decide(_)));
    steps.insert(place.unwrap_or(steps.len()), Step::Restart);
}

/// CDCL_NOT_merge+restartT, which counts transitions.
#[derive(Clone, Debug)]
pub struct RestartT(CdclNot);

impl RestartT {
    /// The system that searches for a model of `input`.
    pub fn new(input: Formula) -> Self {
        Self(CdclNot::new(Calculus::Merge, input))
    }

    fn restart(s: &State<cdcl_not::State>) -> Result<State<cdcl_not::State>, Error> {
        guard(s.transitions >= luby(s.restarts), "m ≥ f n")?;
        Ok(s.restarted(cdcl_not::rules::restart(&s.base)))
    }
}

impl System for RestartT {
    type State = State<cdcl_not::State>;
    type Step = Step;

    fn initial(&self) -> Self::State {
        State::first(self.0.initial())
    }

    fn enabled(&self, s: &Self::State) -> Vec<Step> {
        let mut steps = self.0.enabled(&s.base);
        if Self::restart(s).is_ok() {
            offer_restart(&mut steps);
        }
        steps
    }

    fn apply(&self, s: &Self::State, step: &Step) -> Result<Self::State, Error> {
        match step {
            Step::Restart => Self::restart(s),
            _ => Ok(s.advanced(step, self.0.apply(&s.base, step)?)),
        }
    }

    fn outcome(&self, s: &Self::State) -> Option<Outcome> {
        self.0.outcome(&s.base)
    }

    fn check_invariants(&self, s: &Self::State) -> Result<(), Error> {
        self.0.check_invariants(&s.base)
    }

    fn descends(&self, from: &Self::State, step: &Step, to: &Self::State) -> bool {
        to.restarts > from.restarts || self.0.descends(&from.base, step, &to.base)
    }
}

/// CDCL_W+stgy+restartL, which counts learnt clauses, and forgets only upon a restart.
#[derive(Clone, Debug)]
pub struct RestartL(CdclW);

impl RestartL {
    /// The system that searches for a model of `input`.
    pub fn new(input: Formula) -> Self {
        Self(CdclW::new(input))
    }

    fn restart(s: &State<cdcl_w::State>) -> Result<State<cdcl_w::State>, Error> {
        guard(s.lemmas >= luby(s.restarts), "|learned S'| - |learned S| ≥ f n")?;
        Ok(s.restarted(cdcl_w::rules::restart(&s.base)?))
    }

    fn may_forget(s: &State<cdcl_w::State>) -> bool {
        s.restarts > 0 && s.transitions == 0
    }
}

impl System for RestartL {
    type State = State<cdcl_w::State>;
    type Step = Step;

    fn initial(&self) -> Self::State {
        State::first(self.0.initial())
    }

    fn enabled(&self, s: &Self::State) -> Vec<Step> {
        let mut steps = self.0.enabled(&s.base);
        if Self::restart(s).is_ok() {
            offer_restart(&mut steps);
        }
        if Self::may_forget(s) {
            steps.extend(cdcl_w::forgettable(&s.base));
        }
        steps
    }

    fn apply(&self, s: &Self::State, step: &Step) -> Result<Self::State, Error> {
        match step {
            Step::Restart => Self::restart(s),
            Step::Forget(c) => {
                guard(Self::may_forget(s), "only Forget has followed a Restart")?;
                Ok(State { base: cdcl_w::rules::forget(&s.base, c)?, ..*s })
            }
            _ => Ok(s.advanced(step, self.0.apply(&s.base, step)?)),
        }
    }

    fn outcome(&self, s: &Self::State) -> Option<Outcome> {
        self.0.outcome(&s.base)
    }

    fn check_invariants(&self, s: &Self::State) -> Result<(), Error> {
        self.0.check_invariants(&s.base)
    }

    fn descends(&self, from: &Self::State, step: &Step, to: &Self::State) -> bool {
        to.restarts > from.restarts || self.0.descends(&from.base, step, &to.base)
    }
}
