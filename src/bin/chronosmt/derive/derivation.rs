//! Follows a strategy or checks written steps, and reports each state as it is reached.

use std::fmt::Display;
use std::sync::mpsc::SyncSender;

use chronosmt_calculus::strategy::{self, Strategy};
use chronosmt_calculus::system::{Error, Outcome, System};
use serde::Serialize;

use super::output::Format;

/// How much of a wrong line a message repeats.
const QUOTED_CHARS: usize = 80;

/// Where the steps come from.
pub enum Plan {
    Follow(Strategy),
    /// The text of a file of steps.
    Check(String),
}

/// What the derivation tells the printer. States are rendered already.
pub enum Event {
    Initial(String),
    Step { step: String, state: String },
    End(End),
}

pub enum End {
    Sat,
    Unsat,
    /// The written steps are legal, and stop short of an outcome.
    Open,
    Stopped(Stop),
}

#[derive(Debug, thiserror::Error)]
pub enum Stop {
    #[error("line {line}: `{text}` is not a step of this system")]
    NotAStep { line: usize, text: String },
    #[error("line {line}: `{text}`: {error}")]
    Illegal { line: usize, text: String, error: Error },
    #[error("the strategy took an illegal step: {0}")]
    Fault(Error),
    #[error("the calculus is blocked: no rule applies, and the state gives no answer")]
    Blocked,
    #[error("the step limit is reached; --limit raises it")]
    StepLimit,
    #[error("the time is up; --timeout gives more")]
    Timeout,
}

pub struct Job {
    pub plan: Plan,
    pub limit: usize,
    pub format: Format,
    pub events: SyncSender<Event>,
}

impl Job {
    pub fn run<S: System<State: Serialize>>(&self, system: &S) {
        self.send(Event::Initial(self.format.render(&system.initial())));
        let outcome = match &self.plan {
            Plan::Follow(strategy) => self.follow(system, *strategy).map(Some),
            Plan::Check(steps) => self.check(system, steps),
        };
        self.send(Event::End(match outcome {
            Ok(Some(Outcome::Sat)) => End::Sat,
            Ok(Some(Outcome::Unsat)) => End::Unsat,
            Ok(None) => End::Open,
            Err(stop) => End::Stopped(stop),
        }));
    }

    fn follow<S>(&self, system: &S, strategy: Strategy) -> Result<Outcome, Stop>
    where
        S: System<State: Serialize>,
    {
        match strategy::run(system, strategy, self.limit, |step, state| self.report(step, state)) {
            Ok((outcome, _)) => Ok(outcome),
            Err(Error::StepLimit) => Err(Stop::StepLimit),
            Err(Error::Stuck) => Err(Stop::Blocked),
            Err(error) => Err(Stop::Fault(error)),
        }
    }

    fn check<S>(&self, system: &S, steps: &str) -> Result<Option<Outcome>, Stop>
    where
        S: System<State: Serialize>,
    {
        let mut state = system.initial();
        for (taken, (line, text)) in numbered_steps(steps).enumerate() {
            if taken == self.limit {
                return Err(Stop::StepLimit);
            }
            let step = text.parse().map_err(|_| Stop::NotAStep { line, text: quote(text) })?;
            let illegal = |error| Stop::Illegal { line, text: quote(text), error };
            state = system.apply_checked(&state, &step).map_err(illegal)?;
            self.report(&step, &state);
        }
        Ok(system.outcome(&state))
    }

    fn report(&self, step: &impl Display, state: &(impl Display + Serialize)) {
        self.send(Event::Step { step: step.to_string(), state: self.format.render(state) });
    }

    fn send(&self, event: Event) {
        // If the printer has gone, the process is about to end.
        let _ = self.events.send(event);
    }
}

/// The lines that hold a step, without their comments, each with its number from 1.
fn numbered_steps(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.trim_start_matches('\u{feff}').lines();
    let steps = lines.map(|line| line.split_once('#').map_or(line, |(step, _)| step).trim());
    (1..).zip(steps).filter(|(_, step)| !step.is_empty())
}

/// The start of a line, without control characters.
fn quote(text: &str) -> String {
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let mut quoted: String = text.chars().take(QUOTED_CHARS).map(printable).collect();
    if text.chars().nth(QUOTED_CHARS).is_some() {
        quoted.push('…');
    }
    quoted
}
