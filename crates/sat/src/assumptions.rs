//! Assumptions, which are decided before anything else, and the core of a failed one.
//!
//! An assumption that is already true opens no level, so levels and assumptions are not tied one
//! to one, and reimplication may move them freely.

use crate::analyze::Graph;
use crate::lit::Lit;
use crate::theory::TheoryError;
use crate::trail::{TRUE, Trail};

#[derive(Default)]
pub(crate) struct Assumptions {
    lits: Vec<Lit>,
    /// For each of the first assumptions, a level at which it and those before it are true.
    levels: Vec<u32>,
    seen: Vec<bool>,
}

impl Assumptions {
    pub(crate) fn set(&mut self, lits: impl Iterator<Item = Lit>) {
        self.lits.clear();
        self.lits.extend(lits);
        self.levels.clear();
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

    /// The false assumption `failed`, and the assumptions that made it false.
    pub(crate) fn core(
        &mut self,
        failed: Lit,
        graph: &mut impl Graph,
    ) -> Result<Vec<Lit>, TheoryError> {
        let mut core = vec![failed];
        if graph.trail().level(failed) == 0 {
            return Ok(core);
        }
        self.seen.resize(graph.trail().num_vars(), false);
        self.seen[failed.var().index()] = true;
        let mut reached = vec![!failed];
        let result = self.trace(&mut reached, &mut core, graph);
        for lit in reached {
            self.seen[lit.var().index()] = false;
        }
        result.map(|()| core)
    }

    fn trace(
        &mut self,
        reached: &mut Vec<Lit>,
        decisions: &mut Vec<Lit>,
        graph: &mut impl Graph,
    ) -> Result<(), TheoryError> {
        let mut next = 0;
        while let Some(&lit) = reached.get(next) {
            next += 1;
            let Some(reason) = graph.reason(lit)? else {
                decisions.push(lit);
                continue;
            };
            let (trail, arena) = graph.parts();
            for &other in arena.lits(reason) {
                let seen = &mut self.seen[other.var().index()];
                if trail.level(other) > 0 && !std::mem::replace(seen, true) {
                    reached.push(!other);
                }
            }
        }
        Ok(())
    }
}
