//! Transactions: how a theory follows a trail that backtracks out of order (Coutelier 2023, 5.2).
//!
//! Each theory has a feed that remembers the literals it was told of, in order of assignment, and
//! the earliest place at which the trail has changed since. A transaction is the difference
//! beyond that place, so it costs in proportion to the change and allocates nothing.

use std::cell::Cell;

use crate::config::SyncStyle;
use crate::counters::TheoryCounters;
use crate::lit::{Lit, Var};
use crate::theory::{Stamp, TheoryId};
use crate::trail::{Cut, TRUE, Trail};

/// The change in a theory's literals since its last transaction, in two equivalent views.
///
/// In the *set view*, drop [`removed`](Self::removed), then take [`added`](Self::added).
/// In the *stack view*, keep the first [`prefix`](Self::prefix) literals, then take
/// [`suffix`](Self::suffix).
///
/// Under [`SyncStyle::Stack`] the set view is the stack view in disguise: all that follows the prefix is
/// removed, and the whole suffix is added.
#[derive(Clone, Copy, Debug)]
pub struct Transaction<'a> {
    removed: &'a [Lit],
    added: &'a [Lit],
    stack: &'a [Lit],
    prefix: usize,
    /// How many literals have become true.
    fresh: usize,
    /// Whether the stack view was asked for.
    stacked: &'a Cell<bool>,
}

impl<'a> Transaction<'a> {
    /// The literals that were true and no longer are. Their negations may be in `added`, and under
    /// [`SyncStyle::Stack`] so may they.
    pub fn removed(&self) -> &'a [Lit] {
        self.removed
    }

    /// The literals that have become true, in order of assignment.
    pub fn added(&self) -> &'a [Lit] {
        self.added
    }

    /// How many of the oldest literals were left untouched.
    pub fn prefix(&self) -> usize {
        self.prefix
    }

    /// The true literals after the prefix, in order of assignment. Those that outlived a
    /// backtrack, or were assigned again, are here although they are not in `added`.
    pub fn suffix(&self) -> &'a [Lit] {
        self.stacked.set(true);
        &self.stack[self.prefix..]
    }

    /// All of the theory's true literals: the prefix, then the suffix.
    pub fn literals(&self) -> &'a [Lit] {
        self.stack
    }

    /// How many literals the view that was taken has passed again.
    pub(crate) fn replayed(&self) -> usize {
        let taken =
            if self.stacked.get() { self.stack.len() - self.prefix } else { self.added.len() };
        taken - self.fresh
    }
}

#[derive(Default)]
struct Feed {
    stack: Vec<Lit>,
    stamps: Vec<Stamp>,
    /// The trail is as the theory knows it up to here.
    synced: Cut,
    atoms: usize,
    counters: TheoryCounters,
}

#[derive(Clone, Copy, Default)]
struct Atom {
    owner: Option<TheoryId>,
    /// Whether one of the variable's literals is on its owner's stack.
    held: bool,
}

#[derive(Default)]
pub(crate) struct Feeds {
    feeds: Vec<Feed>,
    atoms: Vec<Atom>,
    removed: Vec<Lit>,
    added: Vec<Lit>,
    old_tail: Vec<Lit>,
    stacked: Cell<bool>,
}

impl Feeds {
    /// Makes sure that there are feeds for `count` theories.
    pub(crate) fn reserve(&mut self, count: usize) {
        if self.feeds.len() < count {
            self.feeds.resize_with(count, Feed::default);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.feeds.len()
    }

    pub(crate) fn add_var(&mut self, owner: Option<TheoryId>) {
        if let Some(theory) = owner {
            self.reserve(theory.index() + 1);
            self.feeds[theory.index()].atoms += 1;
        }
        self.atoms.push(Atom { owner, held: false });
    }

    pub(crate) fn truncate(&mut self, vars: usize) {
        for owner in self.atoms.drain(vars..).filter_map(|atom| atom.owner) {
            self.feeds[owner.index()].atoms -= 1;
        }
    }

    pub(crate) fn has_atoms(&self, theory: TheoryId) -> bool {
        self.feeds[theory.index()].atoms > 0
    }

    pub(crate) fn counters(&self, theory: TheoryId) -> Option<&TheoryCounters> {
        self.feeds.get(theory.index()).map(|feed| &feed.counters)
    }

    pub(crate) fn counters_mut(&mut self, theory: TheoryId) -> &mut TheoryCounters {
        &mut self.feeds[theory.index()].counters
    }

    pub(crate) fn owner(&self, var: Var) -> Option<TheoryId> {
        self.atoms[var.index()].owner
    }

    /// The literals that the theory holds.
    pub(crate) fn applied(&self, theory: TheoryId) -> &[Lit] {
        &self.feeds[theory.index()].stack
    }

    /// Notes that the trail has changed from `cut` on.
    pub(crate) fn rewind(&mut self, cut: Cut) {
        for feed in &mut self.feeds {
            feed.synced = feed.synced.min(cut);
        }
    }

    /// The transaction that brings a theory up to date, unless it is.
    pub(crate) fn sync(
        &mut self,
        theory: TheoryId,
        trail: &Trail,
        style: SyncStyle,
    ) -> Option<Transaction<'_>> {
        let Self { feeds, atoms, removed, added, old_tail, stacked } = self;
        let Feed { stack, stamps, synced, counters, .. } = &mut feeds[theory.index()];
        removed.clear();
        added.clear();

        let old_len = stack.len();
        let (mut kept, mut prefix) = (old_len, old_len);
        while kept > 0 && stamps[kept - 1] >= synced.stamp {
            kept -= 1;
            let lit = stack[kept];
            if trail.value(lit) != TRUE {
                atoms[lit.var().index()].held = false;
                removed.push(lit);
                prefix = kept;
            } else if trail.stamp(lit) != stamps[kept] {
                // Removed and added again: no news for the set view, but it has moved.
                prefix = kept;
            }
        }
        if style == SyncStyle::Stack {
            old_tail.clear();
            old_tail.extend(stack[prefix..].iter().rev());
        }
        stack.truncate(kept);
        stamps.truncate(kept);

        for part in trail.assigned_from(synced.position) {
            for &lit in part {
                let atom = &mut atoms[lit.var().index()];
                if atom.owner == Some(theory) {
                    stack.push(lit);
                    stamps.push(trail.stamp(lit));
                    if !std::mem::replace(&mut atom.held, true) {
                        added.push(lit);
                    }
                }
            }
        }
        *synced = trail.end();
        if prefix == old_len && stack.len() == old_len {
            return None;
        }
        let fresh = added.len();
        counters.added += fresh as u64;
        counters.removed += removed.len() as u64;
        stacked.set(false);
        let (removed, added) = match style {
            SyncStyle::Transaction => (&removed[..], &added[..]),
            SyncStyle::Stack => (&old_tail[..], &stack[prefix..]),
        };
        Some(Transaction { removed, added, stack, prefix, fresh, stacked })
    }
}
