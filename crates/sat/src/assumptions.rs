//! Assumptions, which are decided before anything else.
//!
//! An assumption that is already true opens no level, so levels and assumptions are not tied one
//! to one, and reimplication may move them freely.

use crate::lit::Lit;
use crate::trail::{TRUE, Trail};

#[derive(Default)]
pub(crate) struct Assumptions {
    lits: Vec<Lit>,
    /// For each of the first assumptions, a level at which it and those before it are true.
    levels: Vec<u32>,
}

impl Assumptions {
    pub(crate) fn set(&mut self, lits: impl Iterator<Item = Lit>) {
        self.lits.clear();
        self.lits.extend(lits);
        self.levels.clear();
    }

    pub(crate) fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// The first assumption that isn't true. While there is one, every decision is an assumption.
    #[inline]
    pub(crate) fn pending(&mut self, trail: &Trail) -> Option<Lit> {
        while let Some(&lit) = self.lits.get(self.levels.len()) {
            if trail.value(lit) != TRUE {
                return Some(lit);
            }
            self.levels.push(self.level().max(trail.level(lit)));
        }
        None
    }

    /// A restart need not go below this level.
    pub(crate) fn level(&self) -> u32 {
        self.levels.last().copied().unwrap_or(0)
    }

    pub(crate) fn backtrack(&mut self, level: u32) {
        while self.level() > level {
            self.levels.pop();
        }
    }
}
