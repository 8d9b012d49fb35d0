//! The text of a step: a rule's name, then its level, its literal and its clause, if it has them.

use crate::logic::{Clause, Lit};
use std::fmt;

/// Text that is not a step.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a step")]
pub struct ParseStepError(pub String);

/// Reads a step with a function from its words.
pub(crate) fn parse<S>(text: &str, read: fn(&[&str]) -> Option<S>) -> Result<S, ParseStepError> {
    let words: Vec<&str> = text.split_whitespace().collect();
    read(&words).ok_or_else(|| ParseStepError(text.to_owned()))
}

pub(crate) fn lit(word: &str) -> Option<Lit> {
    Lit::new(word.parse().ok()?)
}

pub(crate) fn clause(words: &[&str]) -> Option<Clause> {
    words.iter().map(|word| lit(word)).collect()
}

/// Displays each literal of a clause after a space.
pub(crate) struct Words<'a>(pub &'a Clause);

impl fmt::Display for Words<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|l| write!(f, " {l}"))
    }
}
