//! Reimplication in `strong` mode (Coutelier 2023, sections 4.2.3 and 4.2.4).
//!
//! A literal's new reason may come after it on the trail. So the trail is sorted by level
//! (algorithm 12), and each reimplied literal sinks to the end of its new level, behind its
//! reason. If it was a decision, its level collapses into the one below (algorithm 11). The thesis
//! sinks one literal at a time; here all that one propagation found sink in one stable sort.
//!
//! Theories must not notice. Once the trail has been reordered, `history` keeps the order of
//! assignment beside it, until a `pop` puts the trail back in that order.

use super::{Reason, Spare, Trail};
use crate::budget::Budget;
use crate::counters::Counters;
use crate::lit::Lit;

impl Trail {
    /// The literals from the `position`-th on, in order of assignment.
    #[inline]
    pub(crate) fn assigned_from(&self, position: usize) -> [&[Lit]; 2] {
        let recorded = self.history.len();
        [&self.history[position.min(recorded)..], &self.lits[position.max(recorded)..]]
    }

    pub(super) fn record_history(&mut self) {
        self.history.extend_from_slice(&self.lits[self.history.len()..]);
    }

    /// Makes the propagation queue independent of positions, which are about to change.
    fn detach_queue(&mut self) {
        self.again.extend(&self.lits[self.head..]);
        self.head = self.lits.len();
    }

    /// At level 0 no reason is needed any more, so the trail may return to the order of assignment.
    pub(super) fn restore_order(&mut self) {
        self.record_history();
        self.detach_queue();
        std::mem::swap(&mut self.lits, &mut self.history);
        self.history.clear();
        self.settled = 0;
    }

    /// Moves each literal in the reimplication queue to the level of its spare reason, and has it
    /// propagated again. Returns the levels that collapsed, in rising order.
    pub(crate) fn reimply(&mut self, counters: &mut Counters, budget: &mut Budget) -> Vec<u32> {
        self.record_history();
        self.detach_queue();
        let mut sinking = std::mem::take(&mut self.missed);
        sinking.sort_unstable();
        sinking.dedup();
        let mut collapsed: Vec<u32> = sinking
            .iter()
            .filter(|&&lit| self.reason(lit) == Reason::None)
            .map(|&lit| self.level(lit))
            .collect();
        collapsed.sort_unstable();
        counters.reimplications += sinking.len() as u64;
        counters.level_collapses += collapsed.len() as u64;

        // Sorted levels up to the lowest that gains a literal stay as they are.
        let unsorted = &self.lits[self.sorted..];
        let lowest =
            sinking.iter().chain(unsorted).map(|&lit| self.lowest_level(lit)).min().unwrap_or(0);
        let start = self.lits[..self.sorted].partition_point(|&lit| self.level(lit) <= lowest);
        // An exhausted budget stays so, and the search polls it when the trail is in order.
        let _ = budget.spend(self.lits.len() - start);
        let mut lits = std::mem::take(&mut self.lits);
        lits[start..]
            .sort_by_cached_key(|&lit| (self.lowest_level(lit), self.spare(lit).is_some()));

        self.decisions
            .truncate(self.decisions.partition_point(|&position| (position as usize) < start));
        for (position, &lit) in lits.iter().enumerate().skip(start) {
            let mut level = self.level(lit);
            if let Some(spare) = self.spare(lit) {
                level = spare.level;
                self.set_reason(lit, spare.clause);
                self.set_spare(lit, Spare::NONE);
                self.again.push_front(lit);
                counters.repropagated += 1;
            } else if level > 0 && self.reason(lit) == Reason::None {
                self.decisions.push(position as u32);
            }
            self.entries[lit.var().index()].level =
                level - collapsed.partition_point(|&gone| gone <= level) as u32;
        }
        self.sorted = lits.len();
        self.lits = lits;
        collapsed
    }
}
