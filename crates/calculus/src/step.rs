//! Steps and their text: a rule's name, its numbers, and then the literals of its clause.

use crate::logic::{Clause, Lit};
use std::{fmt, str::FromStr};

/// A rule with the witnesses that its guard asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// `decide l`
    Decide(Lit),
    /// `unitPropagate l c`
    UnitPropagate(Lit, Clause),
    /// `backtrack`
    Backtrack,
    /// `backjump level l c`
    Backjump(usize, Lit, Clause),
    /// `learn c`
    Learn(Clause),
    /// `forget c`
    Forget(Clause),
    /// `forgetAll`: `forget` applied to every learnt clause at once.
    ForgetAll,
    /// `conflict c`
    Conflict(Clause),
    /// `explain l c`, where `l` is in the conflict clause and `c` is a reason for its negation.
    Explain(Lit, Clause),
    /// `backjumpLearn level l`
    BackjumpLearn(usize, Lit),
    /// `restart`
    Restart,
    /// `skip`
    Skip,
    /// `resolve`
    Resolve,
}

/// Text that is not a step.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a step")]
pub struct ParseStepError(pub String);

fn parse(text: &str) -> Option<Step> {
    let lit = |word: &str| Lit::new(word.parse().ok()?);
    let clause = |words: &[&str]| words.iter().map(|w| lit(w)).collect::<Option<Clause>>();
    Some(match text.split_whitespace().collect::<Vec<_>>().as_slice() {
        ["decide", l] => Step::Decide(lit(l)?),
        ["unitPropagate", l, c @ ..] => Step::UnitPropagate(lit(l)?, clause(c)?),
        ["backtrack"] => Step::Backtrack,
        ["backjump", n, l, c @ ..] => Step::Backjump(n.parse().ok()?, lit(l)?, clause(c)?),
        ["learn", c @ ..] => Step::Learn(clause(c)?),
        ["forget", c @ ..] => Step::Forget(clause(c)?),
        ["forgetAll"] => Step::ForgetAll,
        ["conflict", c @ ..] => Step::Conflict(clause(c)?),
        ["explain", l, c @ ..] => Step::Explain(lit(l)?, clause(c)?),
        ["backjumpLearn", n, l] => Step::BackjumpLearn(n.parse().ok()?, lit(l)?),
        ["restart"] => Step::Restart,
        ["skip"] => Step::Skip,
        ["resolve"] => Step::Resolve,
        _ => return None,
    })
}

impl FromStr for Step {
    type Err = ParseStepError;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        parse(text).ok_or_else(|| ParseStepError(text.to_owned()))
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words =
            |c: &Clause| c.iter().flat_map(|l| [" ".into(), l.to_string()]).collect::<String>();
        match self {
            Self::Decide(l) => write!(f, "decide {l}"),
            Self::UnitPropagate(l, c) => write!(f, "unitPropagate {l}{}", words(c)),
            Self::Backtrack => write!(f, "backtrack"),
            Self::Backjump(n, l, c) => write!(f, "backjump {n} {l}{}", words(c)),
            Self::Learn(c) => write!(f, "learn{}", words(c)),
            Self::Forget(c) => write!(f, "forget{}", words(c)),
            Self::ForgetAll => write!(f, "forgetAll"),
            Self::Conflict(c) => write!(f, "conflict{}", words(c)),
            Self::Explain(l, c) => write!(f, "explain {l}{}", words(c)),
            Self::BackjumpLearn(n, l) => write!(f, "backjumpLearn {n} {l}"),
            Self::Restart => write!(f, "restart"),
            Self::Skip => write!(f, "skip"),
            Self::Resolve => write!(f, "resolve"),
        }
    }
}
