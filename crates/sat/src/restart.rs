//! When to restart. Focused search restarts as soon as learnt clauses get worse (Biere and
//! Fröhlich 2015); stable search follows the Luby sequence. Each suits other problems, so by
//! default they take turns (Oh 2015).

use crate::config::Restarts;

/// Windows of the glue averages, in conflicts.
const FAST_WINDOW: f64 = 32.0;
const SLOW_WINDOW: f64 = 8192.0;
/// How much worse than usual recent clauses must be.
const MARGIN: f64 = 1.1;
/// Conflicts between focused restarts, at least. Theories redo their work after each.
const MIN_INTERVAL: u64 = 50;
/// Conflicts per unit of the Luby sequence.
const LUBY_UNIT: u64 = 512;
/// Conflicts in the first turn. The n-th pair of turns is n times as long.
const FIRST_TURN: u64 = 2000;

#[derive(Default)]
pub(crate) struct Restarter {
    conflicts: u64,
    last_restart: u64,
    fast: f64,
    slow: f64,
    luby_index: u64,
    turn: u64,
    turn_start: u64,
}

impl Restarter {
    pub(crate) fn is_stable(&self, policy: Restarts) -> bool {
        match policy {
            Restarts::Focused => false,
            Restarts::Stable => true,
            Restarts::Alternate => self.turn % 2 == 1,
        }
    }

    pub(crate) fn note_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        // A plain mean until the window is full, so that neither average starts biased.
        let seen = self.conflicts as f64;
        self.fast += (f64::from(glue) - self.fast) / seen.min(FAST_WINDOW);
        self.slow += (f64::from(glue) - self.slow) / seen.min(SLOW_WINDOW);
    }

    /// Whether to restart now. If so, the next interval begins.
    #[inline]
    pub(crate) fn fires(&mut self, policy: Restarts) -> bool {
        let since = self.conflicts - self.last_restart;
        if since < MIN_INTERVAL {
            return false;
        }
        if self.conflicts - self.turn_start >= FIRST_TURN * (self.turn / 2 + 1)
            && policy == Restarts::Alternate
        {
            self.turn += 1;
            self.turn_start = self.conflicts;
        } else if self.is_stable(policy) {
            if since < LUBY_UNIT * luby(self.luby_index + 1) {
                return false;
            }
            self.luby_index += 1;
        } else if self.fast <= MARGIN * self.slow {
            return false;
        }
        self.last_restart = self.conflicts;
        true
    }
}

/// The `index`-th term, from 1, of 1, 1, 2, 1, 1, 2, 4, ...
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

#[cfg(test)]
mod tests {
    #[test]
    fn luby_sequence() {
        let terms: Vec<u64> = (1..=15).map(super::luby).collect();
        assert_eq!(terms, [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
    }
}
