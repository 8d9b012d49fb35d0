//! The steps of every calculus, and their text.

use crate::{
    logic::{Clause, Lit},
    step::{self, ParseStepError, Words, clause, lit},
};
use std::{fmt, str::FromStr};

/// A rule with the witnesses that its guard asks for. A clause is written whole, with its `L`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// `Propagate L C`
    Propagate(Lit, Clause),
    /// `Decide L`
    Decide(Lit),
    /// `Backjump level L C`, which keeps the trail up to that level.
    Backjump(usize, Lit, Clause),
    /// `Backtrack`
    Backtrack,
    /// `Learn C`
    Learn(Clause),
    /// `Forget C`
    Forget(Clause),
    /// `Learn+Backjump level L C`
    LearnBackjump(usize, Lit, Clause),
    /// `Restart`
    Restart,
    /// `Conflict D`
    Conflict(Clause),
    /// `Skip`
    Skip,
    /// `Resolve`
    Resolve,
    /// `Add_Nonconflict C`
    AddNonconflict(Clause),
    /// `Add_Conflict C`
    AddConflict(Clause),
}

fn read(words: &[&str]) -> Option<Step> {
    Some(match words {
        ["Propagate", l, c @ ..] => Step::Propagate(lit(l)?, clause(c)?),
        ["Decide", l] => Step::Decide(lit(l)?),
        ["Backjump", n, l, c @ ..] => Step::Backjump(n.parse().ok()?, lit(l)?, clause(c)?),
        ["Backtrack"] => Step::Backtrack,
        ["Learn", c @ ..] => Step::Learn(clause(c)?),
        ["Forget", c @ ..] => Step::Forget(clause(c)?),
        ["Learn+Backjump", n, l, c @ ..] => {
            Step::LearnBackjump(n.parse().ok()?, lit(l)?, clause(c)?)
        }
        ["Restart"] => Step::Restart,
        ["Conflict", c @ ..] => Step::Conflict(clause(c)?),
        ["Skip"] => Step::Skip,
        ["Resolve"] => Step::Resolve,
        ["Add_Nonconflict", c @ ..] => Step::AddNonconflict(clause(c)?),
        ["Add_Conflict", c @ ..] => Step::AddConflict(clause(c)?),
        _ => return None,
    })
}

impl FromStr for Step {
    type Err = ParseStepError;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        step::parse(text, read)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Propagate(l, c) => write!(f, "Propagate {l}{}", Words(c)),
            Self::Decide(l) => write!(f, "Decide {l}"),
            Self::Backjump(n, l, c) => write!(f, "Backjump {n} {l}{}", Words(c)),
            Self::Backtrack => write!(f, "Backtrack"),
            Self::Learn(c) => write!(f, "Learn{}", Words(c)),
            Self::Forget(c) => write!(f, "Forget{}", Words(c)),
            Self::LearnBackjump(n, l, c) => write!(f, "Learn+Backjump {n} {l}{}", Words(c)),
            Self::Restart => write!(f, "Restart"),
            Self::Conflict(c) => write!(f, "Conflict{}", Words(c)),
            Self::Skip => write!(f, "Skip"),
            Self::Resolve => write!(f, "Resolve"),
            Self::AddNonconflict(c) => write!(f, "Add_Nonconflict{}", Words(c)),
            Self::AddConflict(c) => write!(f, "Add_Conflict{}", Words(c)),
        }
    }
}
