//! The trail: the assigned literals with their levels, reasons and stamps.
//!
//! Invariants. The trail is in topological order: a reason's literals come before the literal it
//! implies, at its level or below. A level's literals all come after its decision, but levels
//! interleave, unless the mode is `ncb`.

mod reorder;

use std::collections::VecDeque;

use crate::clause::ClauseRef;
use crate::config::Backtrack;
use crate::counters::Counters;
use crate::lit::{Lit, Var};
use crate::theory::{Stamp, TheoryId};

pub(crate) const TRUE: i8 = 1;
pub(crate) const FALSE: i8 = -1;
pub(crate) const UNASSIGNED: i8 = 0;

/// Why a literal is on the trail.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Reason {
    /// A decision, or a literal of level 0, whose reason nobody needs.
    None,
    Clause(ClauseRef),
    /// A hint that its theory has not been asked to explain.
    Hint(TheoryId),
}

impl Reason {
    const HINT: u32 = 1 << 31;

    #[inline]
    fn pack(self) -> u32 {
        match self {
            Self::None => u32::MAX,
            Self::Clause(clause) => clause.0,
            Self::Hint(theory) => Self::HINT | u32::from(theory.0),
        }
    }

    #[inline]
    fn unpack(word: u32) -> Self {
        match word {
            ..Self::HINT => Self::Clause(ClauseRef(word)),
            u32::MAX => Self::None,
            _ => Self::Hint(TheoryId(word as u8)),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Entry {
    level: u32,
    reason: u32,
    stamp: Stamp,
}

/// A clause that implies a true literal at `level`, below the literal's own.
#[derive(Clone, Copy)]
pub(crate) struct Spare {
    pub(crate) clause: ClauseRef,
    pub(crate) level: u32,
}

impl Spare {
    const NONE: Self = Self { clause: ClauseRef::FIRST, level: u32::MAX };
}

/// A place in the order of assignment: the literals before `position` have stamps below `stamp`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut {
    pub(crate) stamp: Stamp,
    pub(crate) position: usize,
}

#[derive(Default)]
pub(crate) struct Trail {
    /// Indexed by literal.
    values: Vec<i8>,
    entries: Vec<Entry>,
    spares: Vec<Spare>,
    lits: Vec<Lit>,
    /// The position of each level's decision, from level 1.
    decisions: Vec<u32>,
    /// The literals before this position are propagated, except those in `again`.
    head: usize,
    /// Literals that await another propagation where they stand.
    again: VecDeque<Lit>,
    /// Literals that have just got a spare reason: the thesis's reimplication queue.
    missed: Vec<Lit>,
    /// Empty until the trail is reordered; then its first literals, in order of assignment.
    history: Vec<Lit>,
    /// The trail is known to be sorted by level up to here.
    sorted: usize,
    /// How many literals at the start of the trail have level 0 and no reason left.
    settled: usize,
    clock: Stamp,
    reimplied: Vec<(Lit, Spare)>,
}

impl Trail {
    pub(crate) fn resize(&mut self, vars: usize) {
        self.values.resize(2 * vars, UNASSIGNED);
        self.entries.resize(vars, Entry::default());
        self.spares.resize(vars, Spare::NONE);
    }

    pub(crate) fn num_vars(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(crate) fn value(&self, lit: Lit) -> i8 {
        self.values[lit.index()]
    }

    /// [`Self::value`] without the bounds check.
    ///
    /// # Safety
    /// The literal's variable exists.
    #[inline(always)]
    #[allow(unsafe_code, reason = "the innermost load of propagation")]
    pub(crate) unsafe fn value_unchecked(&self, lit: Lit) -> i8 {
        debug_assert!(lit.index() < self.values.len());
        // SAFETY: `values` has two entries for each variable.
        unsafe { *self.values.get_unchecked(lit.index()) }
    }

    /// Like [`Self::value`], for a literal from outside whose variable may not exist.
    #[inline]
    pub(crate) fn truth(&self, lit: Lit) -> Option<bool> {
        self.values.get(lit.index()).filter(|&&value| value != UNASSIGNED).map(|&v| v == TRUE)
    }

    #[inline]
    pub(crate) fn level(&self, lit: Lit) -> u32 {
        self.entries[lit.var().index()].level
    }

    #[inline]
    pub(crate) fn reason(&self, lit: Lit) -> Reason {
        Reason::unpack(self.entries[lit.var().index()].reason)
    }

    #[inline]
    pub(crate) fn stamp(&self, lit: Lit) -> Stamp {
        self.entries[lit.var().index()].stamp
    }

    #[inline]
    pub(crate) fn spare(&self, lit: Lit) -> Option<Spare> {
        let spare = self.spares[lit.var().index()];
        (spare.level != Spare::NONE.level).then_some(spare)
    }

    /// The lower of a true literal's level and its spare level.
    #[inline]
    pub(crate) fn lowest_level(&self, lit: Lit) -> u32 {
        self.level(lit).min(self.spares[lit.var().index()].level)
    }

    /// The highest level among the literals of `reason` other than `implied`.
    pub(crate) fn implication_level(&self, implied: Lit, reason: &[Lit]) -> u32 {
        let others = reason.iter().filter(|&&lit| lit != implied);
        others.map(|&lit| self.level(lit)).max().unwrap_or(0)
    }

    /// Whether the literal is true at level 0.
    #[inline]
    pub(crate) fn is_fixed(&self, lit: Lit) -> bool {
        self.value(lit) == TRUE && self.level(lit) == 0
    }

    #[inline]
    pub(crate) fn decision_level(&self) -> u32 {
        self.decisions.len() as u32
    }

    /// The decision of a level from 1 on.
    pub(crate) fn decision(&self, level: u32) -> Lit {
        self.lits[self.level_start(level)]
    }

    #[inline]
    pub(crate) fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// The literals assigned before the last decision, which met no conflict.
    pub(crate) fn before_last_decision(&self) -> &[Lit] {
        &self.lits[..self.decisions.last().map_or(0, |&position| position as usize)]
    }

    /// The cut after all that is assigned now.
    pub(crate) fn end(&self) -> Cut {
        Cut { stamp: self.clock, position: self.lits.len() }
    }

    #[inline]
    pub(crate) fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        debug_assert!(self.value(lit) == UNASSIGNED && level <= self.decision_level());
        self.values[lit.index()] = TRUE;
        self.values[(!lit).index()] = FALSE;
        self.entries[lit.var().index()] = Entry { level, reason: reason.pack(), stamp: self.clock };
        self.clock.0 += 1;
        self.lits.push(lit);
    }

    pub(crate) fn decide(&mut self, lit: Lit) {
        self.decisions.push(self.lits.len() as u32);
        self.assign(lit, self.decision_level(), Reason::None);
    }

    pub(crate) fn set_reason(&mut self, lit: Lit, clause: ClauseRef) {
        self.entries[lit.var().index()].reason = Reason::Clause(clause).pack();
    }

    pub(crate) fn set_spare(&mut self, lit: Lit, spare: Spare) {
        self.spares[lit.var().index()] = spare;
    }

    /// Notes a missed lower implication.
    pub(crate) fn miss(&mut self, lit: Lit, spare: Spare) {
        self.set_spare(lit, spare);
        self.missed.push(lit);
    }

    /// The literals noted by [`Self::miss`] and not yet dealt with, perhaps with repeats.
    #[inline]
    pub(crate) fn missed(&self) -> &[Lit] {
        &self.missed
    }

    /// Leaves the missed literals with their spare reasons, until a backtrack needs them.
    pub(crate) fn defer_missed(&mut self) {
        self.missed.clear();
    }

    /// The literals that await propagation.
    pub(crate) fn queue(&self) -> impl Iterator<Item = Lit> {
        self.again.iter().chain(&self.lits[self.head..]).copied()
    }

    /// The position of the decision of a level from 1 on.
    pub(crate) fn level_start(&self, level: u32) -> usize {
        self.decisions[level as usize - 1] as usize
    }

    /// Moves a literal down to the level of its reason. The blockers in the clauses that watch
    /// its negation may no longer count, so it is propagated again.
    pub(crate) fn lower(&mut self, lit: Lit, level: u32) {
        self.entries[lit.var().index()].level = level;
        self.requeue(lit);
    }

    /// Has a true literal propagated again.
    pub(crate) fn requeue(&mut self, lit: Lit) {
        self.again.push_back(lit);
    }

    pub(crate) fn requeue_all(&mut self) {
        self.again.clear();
        self.head = 0;
    }

    /// The next literal to propagate. It stays in the queue until [`Self::pop_queue`], so one
    /// that meets a conflict and survives is propagated again from its start.
    #[inline]
    pub(crate) fn peek_queue(&self) -> Option<Lit> {
        self.again.front().or_else(|| self.lits.get(self.head)).copied()
    }

    #[inline]
    pub(crate) fn pop_queue(&mut self) {
        if self.again.pop_front().is_none() {
            self.head += 1;
        }
    }

    #[inline]
    fn unassign(&mut self, lit: Lit) {
        self.values[lit.index()] = UNASSIGNED;
        self.values[(!lit).index()] = UNASSIGNED;
    }

    /// Unassigns the literals above `level`, a level below the current one, and keeps the others
    /// in their order (Coutelier 2023, algorithm 10). Returns the place of the first change.
    pub(crate) fn backtrack(
        &mut self,
        level: u32,
        mode: Backtrack,
        counters: &mut Counters,
        mut on_unassign: impl FnMut(Lit),
    ) -> Cut {
        let start = self.decisions[level as usize] as usize;
        let mut cut = Cut { stamp: self.stamp(self.lits[start]), position: start };
        if !self.history.is_empty() {
            self.record_history();
            cut.position = self.history.partition_point(|&lit| self.stamp(lit) < cut.stamp);
            let entries = &self.entries;
            let undone = |lit: &mut Lit| entries[lit.var().index()].level > level;
            self.history.extract_if(cut.position.., undone).for_each(drop);
        }
        self.sorted = self.sorted.min(start);
        self.decisions.truncate(level as usize);
        let (mut kept, mut propagated) = (start, 0);
        for position in start..self.lits.len() {
            let lit = self.lits[position];
            if self.level(lit) <= level {
                self.lits[kept] = lit;
                kept += 1;
                propagated += usize::from(position < self.head);
                continue;
            }
            self.unassign(lit);
            on_unassign(lit);
            if mode == Backtrack::Lazy
                && let Some(spare) = self.spare(lit)
            {
                self.set_spare(lit, Spare::NONE);
                if spare.level <= level {
                    self.reimplied.push((lit, spare));
                }
            }
        }
        self.lits.truncate(kept);
        counters.literals_kept += (kept - start) as u64;

        self.head = self.head.min(start);
        self.again.retain(|lit| self.values[lit.index()] == TRUE);
        if mode == Backtrack::Restoring {
            counters.repropagated += propagated as u64;
            self.again.retain(|lit| self.entries[lit.var().index()].stamp < cut.stamp);
        } else {
            self.head += propagated;
        }

        // A spare reason's literals are at or below its level, so all of them have stayed.
        counters.reimplications += self.reimplied.len() as u64;
        while let Some((lit, spare)) = self.reimplied.pop() {
            self.assign(lit, spare.level, Reason::Clause(spare.clause));
        }
        cut
    }

    /// At level 0, unassigns the variables from `first` on, which were made after `since`.
    /// Returns the place of the first change.
    pub(crate) fn drop_vars(&mut self, first: Var, since: Stamp) -> Cut {
        if !self.history.is_empty() {
            self.restore_order();
        }
        let start = self.lits.partition_point(|&lit| self.stamp(lit) < since);
        let (mut kept, mut head) = (start, self.head.min(start));
        for position in start..self.lits.len() {
            let lit = self.lits[position];
            if lit.var() < first {
                self.lits[kept] = lit;
                kept += 1;
                head += usize::from(position < self.head);
            } else {
                self.unassign(lit);
            }
        }
        self.lits.truncate(kept);
        self.head = head;
        self.settled = self.settled.min(start);
        self.sorted = self.sorted.min(start);
        self.again.retain(|lit| lit.var() < first);
        Cut { stamp: since, position: start }
    }

    /// Passes every reason and spare reason that is a clause through `update`. Literals of level 0
    /// lose theirs.
    pub(crate) fn update_reasons(&mut self, mut update: impl FnMut(ClauseRef) -> ClauseRef) {
        for position in self.settled..self.lits.len() {
            let lit = self.lits[position];
            if self.level(lit) == 0 {
                self.entries[lit.var().index()].reason = Reason::None.pack();
                self.settled += usize::from(self.settled == position);
            } else if let Reason::Clause(clause) = self.reason(lit) {
                self.set_reason(lit, update(clause));
            }
            if let Some(spare) = self.spare(lit) {
                self.set_spare(lit, Spare { clause: update(spare.clause), ..spare });
            }
        }
    }
}
