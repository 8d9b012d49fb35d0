//! The steps of every section, and their text.

use crate::{
    logic::{Clause, Formula, Lit},
    step::{self, ParseStepError, Words, clause, lit},
};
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
    /// `backjump' level l c`
    BackjumpPrime(usize, Lit, Clause),
    /// `learn c`
    Learn(Clause),
    /// `forget c`. Section 8 takes several clauses, with 0 between them.
    Forget(Formula),
    /// `conflict c`
    Conflict(Clause),
    /// `explain l c`, where `l` is in the conflict clause and `c` is a reason for its negation.
    Explain(Lit, Clause),
    /// `backjumpLearn level l`
    BackjumpLearn(usize, Lit),
    /// `restart`
    Restart,
}

fn read(words: &[&str]) -> Option<Step> {
    Some(match words {
        ["decide", l] => Step::Decide(lit(l)?),
        ["unitPropagate", l, c @ ..] => Step::UnitPropagate(lit(l)?, clause(c)?),
        ["backtrack"] => Step::Backtrack,
        ["backjump", n, l, c @ ..] => Step::Backjump(n.parse().ok()?, lit(l)?, clause(c)?),
        ["backjump'", n, l, c @ ..] => Step::BackjumpPrime(n.parse().ok()?, lit(l)?, clause(c)?),
        ["learn", c @ ..] => Step::Learn(clause(c)?),
        ["forget", clauses @ ..] => {
            let clauses = clauses.split(|&word| word == "0");
            Step::Forget(clauses.map(clause).collect::<Option<_>>()?)
        }
        ["conflict", c @ ..] => Step::Conflict(clause(c)?),
        ["explain", l, c @ ..] => Step::Explain(lit(l)?, clause(c)?),
        ["backjumpLearn", n, l] => Step::BackjumpLearn(n.parse().ok()?, lit(l)?),
        ["restart"] => Step::Restart,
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
            Self::Decide(l) => write!(f, "decide {l}"),
            Self::UnitPropagate(l, c) => write!(f, "unitPropagate {l}{}", Words(c)),
            Self::Backtrack => write!(f, "backtrack"),
            Self::Backjump(n, l, c) => write!(f, "backjump {n} {l}{}", Words(c)),
            Self::BackjumpPrime(n, l, c) => write!(f, "backjump' {n} {l}{}", Words(c)),
            Self::Learn(c) => write!(f, "learn{}", Words(c)),
            Self::Forget(clauses) => {
                let clauses: Vec<String> = clauses.iter().map(|c| Words(c).to_string()).collect();
                write!(f, "forget{}", clauses.join(" 0"))
            }
            Self::Conflict(c) => write!(f, "conflict{}", Words(c)),
            Self::Explain(l, c) => write!(f, "explain {l}{}", Words(c)),
            Self::BackjumpLearn(n, l) => write!(f, "backjumpLearn {n} {l}"),
            Self::Restart => write!(f, "restart"),
        }
    }
}
