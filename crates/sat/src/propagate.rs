//! Boolean constraint propagation with two watched literals.
//!
//! Let `w` be a false watch that has been propagated, `o` the other watch and `b` the blocker.
//! Each mode keeps its own invariant on every clause:
//!
//! - `ncb`, `restoring`: `o` or `b` is true.
//! - `weak`: `o` is not both false and propagated, or a blocker counts.
//! - `strong`: `o` is true at a level at most that of `w`, or `b` counts.
//! - `lazy`: the same, reading the level of `o` as the lower of its own and its spare level.
//!
//! A blocker counts if it is true at a level at most that of its watch.
//!
//! When `w` is at the current level no true literal is above it, the invariants coincide, and the
//! loop looks at no level. Only a literal that arrived out of order takes the careful loop.

use crate::clause::ClauseRef;
use crate::config::Backtrack;
use crate::counters::Counters;
use crate::database::Database;
use crate::lit::Lit;
use crate::trail::{FALSE, Reason, Spare, TRUE, Trail};
use crate::watch::Watch;

/// The watches after which propagation pauses, so that the budget is polled.
const SLICE: usize = 1 << 15;

/// What a mode demands of a clause whose false watch is below the current level.
trait Rules {
    /// Whether the false watch may be below the current level.
    const OUT_OF_ORDER: bool = true;

    /// Whether missed lower implications are repaired as soon as a literal is propagated. Levels
    /// may then change, so the lowest conflict isn't known until all of them have been seen.
    const REIMPLIES: bool = false;

    /// Whether the true literal `blocker` lets the clause keep a false watch of this level.
    #[inline]
    fn blocks(trail: &Trail, blocker: Lit, level: u32) -> bool {
        trail.level(blocker) <= level
    }

    /// The same for the other watch. If not, and the clause is unit, it becomes a spare reason.
    fn satisfies(trail: &Trail, other: Lit, level: u32) -> bool;
}

/// Any true literal will do. That is enough for a watch of the current level, and for every
/// watch if survivors are propagated again.
struct AnyTrue<const OUT_OF_ORDER: bool>;
type InOrder = AnyTrue<false>;
type Restoring = AnyTrue<true>;

impl<const OUT_OF_ORDER: bool> Rules for AnyTrue<OUT_OF_ORDER> {
    const OUT_OF_ORDER: bool = OUT_OF_ORDER;

    #[inline]
    fn blocks(_: &Trail, _: Lit, _: u32) -> bool {
        true
    }

    #[inline]
    fn satisfies(_: &Trail, _: Lit, _: u32) -> bool {
        true
    }
}

struct Weak;

impl Rules for Weak {
    #[inline]
    fn satisfies(_: &Trail, _: Lit, _: u32) -> bool {
        true
    }
}

/// Notes missed lower implications, to repair them at once or at the next backtrack.
struct Repairing<const AT_ONCE: bool>;
type Strong = Repairing<true>;
type Lazy = Repairing<false>;

impl<const AT_ONCE: bool> Rules for Repairing<AT_ONCE> {
    const REIMPLIES: bool = AT_ONCE;

    #[inline]
    fn satisfies(trail: &Trail, other: Lit, level: u32) -> bool {
        trail.lowest_level(other) <= level
    }
}

pub(crate) struct Propagator<'a> {
    pub(crate) trail: &'a mut Trail,
    pub(crate) database: &'a mut Database,
    pub(crate) counters: &'a mut Counters,
    /// The false clauses that were met.
    pub(crate) conflicts: &'a mut Vec<ClauseRef>,
    /// Watches visited, for the budget.
    pub(crate) steps: usize,
}

impl Propagator<'_> {
    /// Empties the propagation queue. Stops early at a literal that meets a conflict, which stays
    /// in the queue, in `strong` mode after one that finds a missed lower implication, and after
    /// a slice of work.
    pub(crate) fn run(&mut self, mode: Backtrack) {
        match mode {
            Backtrack::Ncb => self.drain::<InOrder>(),
            Backtrack::Weak => self.drain::<Weak>(),
            Backtrack::Restoring => self.drain::<Restoring>(),
            Backtrack::Strong => self.drain::<Strong>(),
            Backtrack::Lazy => self.drain::<Lazy>(),
        }
    }

    #[inline(never)]
    fn drain<R: Rules>(&mut self) {
        while let Some(lit) = self.trail.peek_queue() {
            self.counters.propagations += 1;
            let current = self.trail.decision_level();
            if R::OUT_OF_ORDER && self.trail.level(lit) < current {
                self.visit::<R>(!lit, self.trail.level(lit));
            } else {
                self.visit::<InOrder>(!lit, current);
            }
            if !self.conflicts.is_empty() {
                return;
            }
            self.trail.pop_queue();
            if (R::REIMPLIES && !self.trail.missed().is_empty()) || self.steps > SLICE {
                return;
            }
        }
    }

    /// Restores the invariant in the clauses that watch `watched`, which is false at `level`.
    #[inline(always)]
    #[allow(unsafe_code, reason = "this loop is where most searches spend most of their time")]
    fn visit<R: Rules>(&mut self, watched: Lit, level: u32) {
        let trail = &mut *self.trail;
        let Database { arena, watches, .. } = &mut *self.database;
        let mut list = std::mem::take(watches.of_mut(watched));
        self.steps += 1 + list.len();
        let (mut read, mut write) = (0, 0);
        while let Some(&watch) = list.get(read) {
            // SAFETY: `write` never passes `read`, which is in the list.
            let slot = unsafe { list.get_unchecked_mut(write) };
            *slot = watch;
            read += 1;
            write += 1;
            let mut other = watch.blocker;
            let mut value = value_of(trail, other);
            if value == TRUE && R::blocks(trail, other, level) {
                continue;
            }
            let clause = watch.clause();
            let mut implied_level = level;
            if !watch.is_binary() {
                // SAFETY: every collection forwards or removes the watches.
                let (position, lits) = unsafe { arena.open(clause) };
                other = Lit(lits[0].0 ^ lits[1].0 ^ watched.0);
                value = value_of(trail, other);
                if value == TRUE && R::satisfies(trail, other, level) {
                    slot.blocker = other;
                    continue;
                }
                let found = find_not_false(trail, lits, *position as usize);
                let mut replacement = found;
                if let Some(index) = found {
                    *position = index as u32;
                    if value_of(trail, lits[index]) == TRUE && R::blocks(trail, lits[index], level)
                    {
                        slot.blocker = lits[index];
                        continue;
                    }
                } else if R::OUT_OF_ORDER && value != FALSE {
                    // Watch the highest false literal: it is the first to be unassigned.
                    for (index, &lit) in lits.iter().enumerate().skip(2) {
                        if trail.level(lit) > implied_level {
                            (replacement, implied_level) = (Some(index), trail.level(lit));
                        }
                    }
                }
                if let Some(index) = replacement {
                    (lits[0], lits[1], lits[index]) = (other, lits[index], watched);
                    watches.of_mut(lits[1]).push(Watch::new(clause, other, false));
                    write -= 1;
                    if found.is_some() {
                        continue;
                    }
                }
            }
            if value == FALSE {
                self.conflicts.push(clause);
                if !R::REIMPLIES {
                    break;
                }
            } else if value != TRUE {
                trail.assign(other, implied_level, Reason::Clause(clause));
            } else if !R::satisfies(trail, other, implied_level) {
                self.counters.missed_implications += 1;
                trail.miss(other, Spare { clause, level: implied_level });
            }
        }
        if write < read {
            list.drain(write..read);
        }
        *watches.of_mut(watched) = list;
    }
}

/// An unwatched literal that isn't false, searching round from `start` (Gent 2013).
#[inline(always)]
fn find_not_false(trail: &Trail, lits: &[Lit], start: usize) -> Option<usize> {
    let open = |lit: &Lit| value_of(trail, *lit) != FALSE;
    match lits[start..].iter().position(open) {
        Some(offset) => Some(start + offset),
        None => lits[2..start].iter().position(open).map(|offset| 2 + offset),
    }
}

/// The value of a literal from a watched clause.
#[inline(always)]
#[allow(unsafe_code, reason = "the innermost load of propagation")]
fn value_of(trail: &Trail, lit: Lit) -> i8 {
    // SAFETY: a clause with an unknown variable is refused, and `pop` unwatches a clause before it
    // drops its variables.
    unsafe { trail.value_unchecked(lit) }
}
