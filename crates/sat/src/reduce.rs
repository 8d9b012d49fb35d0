//! Forgetting learnt clauses, in three tiers by glue (Oh 2015): the best stay for good, the middle
//! ones while they are used now and then, the rest while they are used all the time.

use std::cmp::Reverse;

use crate::clause::{Arena, ClauseRef, Kind};
use crate::counters::Counters;
use crate::database::Database;
use crate::lit::Lit;
use crate::trail::Trail;

const CORE_GLUE: u32 = 2;
pub(crate) const MIDDLE_GLUE: u32 = 6;
/// The n-th reduction comes this many conflicts times the root of n after the one before.
const INTERVAL: f64 = 1000.0;
/// Garbage words that are never worth a collection.
const TOLERATED_GARBAGE: usize = 1 << 16;

/// Records that a learnt clause took part in a conflict.
#[inline]
pub(crate) fn note_use(arena: &mut Arena, clause: ClauseRef, glue: impl FnOnce(&[Lit]) -> u32) {
    let old = arena.glue(clause);
    if old > CORE_GLUE {
        let glue = glue(arena.lits(clause)).min(old);
        arena.set_glue(clause, glue);
        arena.set_used(clause, 1 + u32::from(glue <= MIDDLE_GLUE));
    }
}

pub(crate) struct Reducer {
    reductions: u32,
    due: u64,
}

impl Default for Reducer {
    fn default() -> Self {
        Self { reductions: 1, due: INTERVAL as u64 }
    }
}

impl Reducer {
    /// Discards clauses if it is time. Returns whether a collection is called for, after that or
    /// because explanations have piled up.
    #[inline]
    pub(crate) fn tend(
        &mut self,
        database: &mut Database,
        trail: &mut Trail,
        counters: &mut Counters,
    ) -> bool {
        if counters.conflicts < self.due {
            return database.arena.is_mostly_garbage(TOLERATED_GARBAGE + trail.lits().len());
        }
        self.reductions += 1;
        self.due = counters.conflicts + (INTERVAL * f64::from(self.reductions).sqrt()) as u64;
        reduce(database, trail, counters);
        true
    }
}

/// Discards the clauses satisfied at level 0, and the worse half of the idle learnt ones.
fn reduce(database: &mut Database, trail: &mut Trail, counters: &mut Counters) {
    database.lock_reasons(ClauseRef::FIRST, trail);
    let arena = &mut database.arena;
    let mut idle = Vec::new();
    let mut next = ClauseRef::FIRST;
    while next < arena.end() {
        let clause = next;
        next = arena.next(clause);
        if arena.is_garbage(clause) || arena.is_locked(clause) {
            continue;
        }
        if arena.lits(clause).iter().any(|&lit| trail.is_fixed(lit)) {
            arena.discard(clause);
        } else if arena.kind(clause) == Kind::Learnt && arena.glue(clause) > CORE_GLUE {
            match arena.used(clause) {
                0 => idle.push(clause),
                used => arena.set_used(clause, used - 1),
            }
        }
    }
    idle.sort_by_key(|&clause| Reverse((arena.glue(clause), arena.lits(clause).len())));
    idle.truncate(idle.len() / 2);
    counters.forgotten += idle.len() as u64;
    for clause in idle {
        arena.discard(clause);
    }
}
