//! Adding a clause at any point of the search (Coutelier 2023, algorithm 20).
//!
//! The clause may be false, unit, or true only above the level at which it is unit: a missed
//! lower implication. Each case leaves the mode's watch invariant intact.

use std::cmp::Reverse;

use super::{Solver, Stop};
use crate::clause::{ClauseRef, Kind};
use crate::config::Backtrack;
use crate::error::Error;
use crate::lit::Lit;
use crate::observer::Event;
use crate::trail::{FALSE, Reason, Spare, TRUE, Trail, UNASSIGNED};

impl Solver {
    /// Inserts waiting lemmas and restored clauses, up to the first that is false.
    pub(super) fn insert_lemmas(&mut self) -> Result<Option<ClauseRef>, Stop> {
        while let Some((mut lemma, kind)) = self.outbox.lemmas.pop_front() {
            if let Some(stray) = self.find_stray(&lemma) {
                return Err(Error::UnknownVariable(stray).into());
            }
            self.mention_unassigned(&lemma);
            self.report(Event::Lemma(&lemma));
            if let Some(conflict) = self.insert(&mut lemma, kind, u32::MAX) {
                return Ok(Some(conflict));
            }
            // A circuit may come as millions of lemmas. The rest wait for the next search.
            self.budget.spend(lemma.len())?;
        }
        Ok(self.insert_returning())
    }

    /// Adds a clause, and returns it if it is false and needs an analysis.
    pub(super) fn insert(
        &mut self,
        lits: &mut Vec<Lit>,
        kind: Kind,
        glue: u32,
    ) -> Option<ClauseRef> {
        let given = lits.len();
        if !simplify(lits, &self.trail) {
            return None;
        }
        if lits.len() < given && !lits.is_empty() {
            self.report(Event::Learn(lits));
        }
        match lits[..] {
            [] => self.refute(),
            [unit] => self.insert_unit(unit),
            _ => {
                choose_watches(lits, &self.trail);
                let clause = self.database.add(lits, kind, glue.min(lits.len() as u32));
                if self.trail.value(lits[0]) == FALSE {
                    // The analysis may undo the first watch alone and leave the clause unit.
                    self.trail.requeue(!lits[1]);
                    return Some(clause);
                }
                if self.trail.value(lits[1]) == FALSE {
                    self.imply(lits[0], clause, self.trail.level(lits[1]));
                }
            }
        }
        None
    }

    fn insert_unit(&mut self, unit: Lit) {
        if self.config.backtrack == Backtrack::Ncb {
            self.backtrack(0);
        }
        // A backtrack may imply the variable again, lower down.
        while self.trail.value(unit) != UNASSIGNED && self.trail.level(unit) > 0 {
            self.backtrack(self.trail.level(unit) - 1);
        }
        match self.trail.value(unit) {
            UNASSIGNED => self.trail.assign(unit, 0, Reason::None),
            TRUE => {}
            _ => self.refute(),
        }
    }

    /// Sees to it that `lit`, which isn't false, is true whenever the trail reaches `level`.
    fn imply(&mut self, lit: Lit, clause: ClauseRef, level: u32) {
        let mode = self.config.backtrack;
        if self.trail.value(lit) == TRUE {
            if self.trail.lowest_level(lit) <= level {
                return;
            }
            self.counters.missed_implications += 1;
            match mode {
                Backtrack::Ncb => {}
                Backtrack::Weak => return,
                Backtrack::Restoring => self.backtrack(self.trail.level(lit) - 1),
                Backtrack::Strong | Backtrack::Lazy => {
                    self.trail.miss(lit, Spare { clause, level });
                    return self.repair_missed();
                }
            }
        }
        if mode == Backtrack::Ncb {
            self.backtrack(level);
        }
        self.trail.assign(lit, level, Reason::Clause(clause));
    }
}

/// Drops repeated literals and those false at level 0. Returns whether the clause says anything.
fn simplify(lits: &mut Vec<Lit>, trail: &Trail) -> bool {
    lits.sort_unstable();
    lits.dedup();
    lits.retain(|&lit| !trail.is_fixed(!lit));
    !lits.iter().any(|&lit| trail.is_fixed(lit)) && !lits.windows(2).any(|pair| pair[0] == !pair[1])
}

/// Moves to the front the two literals that stay non-false the longest under backtracking.
fn choose_watches(lits: &mut [Lit], trail: &Trail) {
    let rank = |lit: Lit| match trail.value(lit) {
        TRUE => (0, Reverse(0)),
        UNASSIGNED => (1, Reverse(0)),
        _ => (2, Reverse(trail.level(lit))),
    };
    for watch in 0..2 {
        let best = (watch..lits.len()).min_by_key(|&index| rank(lits[index]));
        lits.swap(watch, best.unwrap_or(watch));
    }
}
