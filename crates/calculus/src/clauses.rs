//! The clauses of a state, as the input and what the rules have changed in it.
//!
//! They are a multiset, as in the papers: a clause that is learnt twice is there twice.

use crate::logic::{Clause, Formula, list};
use serde::Serialize;
use std::{fmt, sync::Arc};

/// The input, less the clauses removed from it, with the clauses added.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Clauses {
    #[serde(skip)]
    input: Arc<Formula>,
    removed: Formula,
    added: Vec<Clause>,
}

impl Clauses {
    pub(crate) fn new(input: Formula) -> Self {
        Self { input: Arc::new(input), removed: Formula::new(), added: Vec::new() }
    }

    /// The clauses at the start.
    pub fn input(&self) -> &Formula {
        &self.input
    }

    /// The clauses of the input that are gone.
    pub fn removed(&self) -> &Formula {
        &self.removed
    }

    /// The clauses added and not removed since, oldest first.
    pub fn added(&self) -> &[Clause] {
        &self.added
    }

    /// Every clause.
    pub fn iter(&self) -> impl Iterator<Item = &Clause> + Clone {
        let kept = self.input.iter().filter(|c| !self.removed.contains(*c));
        kept.chain(&self.added)
    }

    /// Whether `c` is among the clauses.
    pub fn contains(&self, c: &Clause) -> bool {
        self.added.contains(c) || (self.input.contains(c) && !self.removed.contains(c))
    }

    pub(crate) fn add(&mut self, c: Clause) {
        self.added.push(c);
    }

    /// Removes one copy of `c`, an added one if possible, and says whether there was any.
    pub(crate) fn remove(&mut self, c: &Clause) -> bool {
        if let Some(at) = self.added.iter().rposition(|d| d == c) {
            self.added.remove(at);
            return true;
        }
        self.input.contains(c) && self.removed.insert(c.clone())
    }
}

impl fmt::Display for Clauses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.input.is_empty() {
            return f.write_str(&list(self.added.iter().map(list)));
        }
        f.write_str("input")?;
        if !self.removed.is_empty() {
            write!(f, " - {}", list(self.removed.iter().map(list)))?;
        }
        if !self.added.is_empty() {
            write!(f, " + {}", list(self.added.iter().map(list)))?;
        }
        Ok(())
    }
}
