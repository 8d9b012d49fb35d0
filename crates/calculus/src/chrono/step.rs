//! Steps and their text: a rule's name, its literal, its level, then the literals of its clause.

use std::fmt;
use std::str::FromStr;

use crate::logic::{Clause, Lit};
use crate::step::{self, ParseStepError, Words, clause, lit};

/// A rule with its witnesses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// `decide l`
    Decide(Lit),
    /// `propagate l level c`
    Propagate(Lit, usize, Clause),
    /// `theoryPropagate l level c`
    TheoryPropagate(Lit, usize, Clause),
    /// `hint l`
    Hint(Lit),
    /// `explain l c`
    Explain(Lit, Clause),
    /// `conflict c`
    Conflict(Clause),
    /// `theoryConflict c`
    TheoryConflict(Clause),
    /// `learn c`
    Learn(Clause),
    /// `lemma c`
    Lemma(Clause),
    /// `forget c`
    Forget(Clause),
    /// `backtrack level`. Without a conflict it is a restart.
    Backtrack(usize),
    /// `backjump l level`: backtrack, reimply, then propagate `l` from the learnt conflict.
    Backjump(Lit, usize),
    /// `missed l level c`
    Missed(Lit, usize, Clause),
    /// `reimply l level c`
    Reimply(Lit, usize, Clause),
    /// `collapse level`
    Collapse(usize),
}

fn read(words: &[&str]) -> Option<Step> {
    let level = |word: &str| word.parse::<usize>().ok();
    Some(match words {
        ["decide", l] => Step::Decide(lit(l)?),
        ["propagate", l, k, c @ ..] => Step::Propagate(lit(l)?, level(k)?, clause(c)?),
        ["theoryPropagate", l, k, c @ ..] => Step::TheoryPropagate(lit(l)?, level(k)?, clause(c)?),
        ["hint", l] => Step::Hint(lit(l)?),
        ["explain", l, c @ ..] => Step::Explain(lit(l)?, clause(c)?),
        ["conflict", c @ ..] => Step::Conflict(clause(c)?),
        ["theoryConflict", c @ ..] => Step::TheoryConflict(clause(c)?),
        ["learn", c @ ..] => Step::Learn(clause(c)?),
        ["lemma", c @ ..] => Step::Lemma(clause(c)?),
        ["forget", c @ ..] => Step::Forget(clause(c)?),
        ["backtrack", k] => Step::Backtrack(level(k)?),
        ["backjump", l, k] => Step::Backjump(lit(l)?, level(k)?),
        ["missed", l, k, c @ ..] => Step::Missed(lit(l)?, level(k)?, clause(c)?),
        ["reimply", l, k, c @ ..] => Step::Reimply(lit(l)?, level(k)?, clause(c)?),
        ["collapse", k] => Step::Collapse(level(k)?),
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
            Self::Propagate(l, k, c) => write!(f, "propagate {l} {k}{}", Words(c)),
            Self::TheoryPropagate(l, k, c) => write!(f, "theoryPropagate {l} {k}{}", Words(c)),
            Self::Hint(l) => write!(f, "hint {l}"),
            Self::Explain(l, c) => write!(f, "explain {l}{}", Words(c)),
            Self::Conflict(c) => write!(f, "conflict{}", Words(c)),
            Self::TheoryConflict(c) => write!(f, "theoryConflict{}", Words(c)),
            Self::Learn(c) => write!(f, "learn{}", Words(c)),
            Self::Lemma(c) => write!(f, "lemma{}", Words(c)),
            Self::Forget(c) => write!(f, "forget{}", Words(c)),
            Self::Backtrack(k) => write!(f, "backtrack {k}"),
            Self::Backjump(l, k) => write!(f, "backjump {l} {k}"),
            Self::Missed(l, k, c) => write!(f, "missed {l} {k}{}", Words(c)),
            Self::Reimply(l, k, c) => write!(f, "reimply {l} {k}{}", Words(c)),
            Self::Collapse(k) => write!(f, "collapse {k}"),
        }
    }
}
