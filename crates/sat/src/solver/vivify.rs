//! Vivification (Luo, Li, Xiao, Manyà and Lü 2017): decide the negations of a learnt clause's
//! literals one by one; if propagation refutes a part of them, that part is a shorter clause.
//!
//! These levels are never synced. A theory's next transaction is the difference between the trail
//! that it knows and the trail then, so it hears nothing of them.

use std::cmp::Reverse;

use super::Solver;
use crate::clause::{ClauseRef, Kind};
use crate::error::Error;
use crate::lit::Lit;
use crate::observer::Event;
use crate::reduce::MIDDLE_GLUE;
use crate::theory::Theories;
use crate::trail::{FALSE, TRUE};

/// A round may take this fraction of the steps that the search took since the last one.
const SHARE: u64 = 10;

/// When the next round is due.
#[derive(Default)]
pub(super) struct Schedule {
    rounds: u64,
    last_conflicts: u64,
    last_steps: u64,
}

impl Solver {
    pub(super) fn is_time_to_vivify(&self) -> bool {
        let Schedule { rounds, last_conflicts, .. } = self.vivification;
        let interval = u64::from(self.config.vivify_interval);
        interval > 0 && self.counters.conflicts - last_conflicts >= interval * (rounds + 1).isqrt()
    }

    /// Tries the good learnt clauses that have not been tried yet, and ends at level 0.
    pub(super) fn vivify(&mut self, theories: &mut impl Theories) -> Result<(), Error> {
        let limit =
            self.budget.steps() + (self.budget.steps() - self.vivification.last_steps) / SHARE;
        self.backtrack(0);
        let arena = &self.database.arena;
        let mut candidates: Vec<ClauseRef> = (arena.iter_from(ClauseRef::FIRST))
            .filter(|&c| {
                arena.kind(c) == Kind::Learnt && !arena.is_garbage(c) && !arena.is_vivified(c)
            })
            .filter(|&c| arena.glue(c) <= MIDDLE_GLUE && arena.lits(c).len() > 2)
            .collect();
        candidates.sort_by_key(|&clause| (arena.glue(clause), Reverse(clause)));
        let phases = self.phases.clone();
        for clause in candidates {
            self.propagate_units(theories)?;
            self.database.arena.set_vivified(clause);
            if !self.refuted {
                self.try_to_shorten(clause, theories)?;
            }
            if self.refuted || self.budget.steps() > limit || self.budget.spend(0).is_err() {
                break;
            }
        }
        self.phases = phases;
        self.collect()?;
        let rounds = self.vivification.rounds + 1;
        self.vivification = Schedule {
            rounds,
            last_conflicts: self.counters.conflicts,
            last_steps: self.budget.steps(),
        };
        Ok(())
    }

    fn try_to_shorten(
        &mut self,
        clause: ClauseRef,
        theories: &mut impl Theories,
    ) -> Result<(), Error> {
        let mut lits = self.database.arena.lits(clause).to_vec();
        if lits.iter().any(|&lit| self.trail.is_fixed(lit)) {
            return Ok(());
        }
        lits.sort_by(|a, b| self.order.activity(b.var()).total_cmp(&self.order.activity(a.var())));
        // True literals that can't hold together with `implied` false.
        let (mut refuted, mut implied): (Vec<Lit>, _) =
            (lits.iter().map(|&lit| !lit).collect(), None);
        for &lit in &lits {
            match self.trail.value(lit) {
                FALSE => continue,
                TRUE => (refuted, implied) = (vec![lit], Some(lit)),
                _ => {
                    self.trail.decide(!lit);
                    let conflict = self.propagate_clauses();
                    self.check_invariants()?;
                    let Some(conflict) = conflict else { continue };
                    let Self { reporter, trail, database, .. } = self;
                    reporter.report(
                        trail,
                        &database.arena,
                        Event::Conflict(database.arena.lits(conflict)),
                    );
                    refuted = database.arena.lits(conflict).iter().map(|&lit| !lit).collect();
                }
            }
            break;
        }
        let (mut graph, analyzer) = self.graph(theories);
        let mut shorter: Vec<Lit> =
            analyzer.decisions_behind(&refuted, &mut graph)?.into_iter().map(|lit| !lit).collect();
        shorter.extend(implied);
        let is_shorter = shorter.len() < lits.len();
        if is_shorter {
            self.report(Event::Learn(&shorter));
        }
        self.backtrack(0);
        if is_shorter {
            self.counters.vivified += 1;
            self.database.arena.discard(clause);
            let (start, glue) = (self.database.arena.end(), self.database.arena.glue(clause));
            self.insert(&mut shorter, Kind::Learnt, glue);
            if start < self.database.arena.end() {
                self.database.arena.set_vivified(start);
            }
        }
        Ok(())
    }
}
