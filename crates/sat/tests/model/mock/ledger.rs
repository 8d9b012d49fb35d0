//! A mock's record of its transactions. It holds the solver to their contract, and recognises the
//! situations that only a theory can see.

use chronosmt_sat::{Assignment, Lit, Stamp, SyncStyle, Transaction};

use crate::sequence::View;
use crate::sight::Sight;
use crate::slots::{MAX_SLOTS, Set, Signed};
use crate::world::World;

#[derive(Clone, Copy, Default)]
struct Hint {
    clause: Set,
    /// All that the mock held when it gave the hint.
    held: Set,
}

pub struct Ledger {
    pub atoms: Set,
    pub held: Set,
    /// The hidden clauses that checks found false since the last transaction.
    pub false_clauses: Vec<Set>,
    /// The literals added, removed and replayed so far.
    pub counts: [u64; 3],
    view: View,
    stack: Vec<Lit>,
    /// How many literals at the end of the stack came with the last transaction.
    arrived: usize,
    /// Per literal, its stamp at the last audit, unless it has been announced since.
    stamps: [Option<Stamp>; 2 * MAX_SLOTS],
    /// What the last transaction brought after the premises of a T-conflict.
    after_conflict: Set,
    hints: [Hint; 2 * MAX_SLOTS],
    /// Hints that were just given, that are held, and that were undone without their premises.
    offered: Set,
    taken: Set,
    lost: Set,
}

impl Ledger {
    pub fn new(atoms: Set, view: View) -> Self {
        let none = Set::default();
        Self {
            atoms,
            held: none,
            false_clauses: Vec::new(),
            counts: [0; 3],
            view,
            stack: Vec::new(),
            arrived: 0,
            stamps: [None; 2 * MAX_SLOTS],
            after_conflict: none,
            hints: [Hint::default(); 2 * MAX_SLOTS],
            offered: none,
            taken: none,
            lost: none,
        }
    }

    pub fn apply(&mut self, transaction: &Transaction<'_>, world: &mut World) {
        let (all, prefix, before) = (transaction.literals(), transaction.prefix(), self.held);
        let (removed, added) = (world.set(transaction.removed()), world.set(transaction.added()));
        let size = |set: Set| set.iter().count();
        assert!(removed.within(before), "a literal was removed that was not held");
        assert!(!added.meets(before - removed), "a literal was added that was held");
        assert!(added.within(self.atoms), "a foreign literal was added");
        assert_eq!(size(removed), transaction.removed().len(), "a literal was removed twice");
        assert_eq!(size(added), transaction.added().len(), "a literal was added twice");
        assert_eq!(all[..prefix], self.stack[..prefix], "the prefix did not stand");
        assert!(prefix < all.len().max(self.stack.len()), "the transaction is empty");
        let mut order = all[prefix..].iter();
        assert!(transaction.added().iter().all(|lit| order.any(|l| l == lit)), "added is unsorted");
        match world.sync {
            SyncStyle::Stack => {
                assert!(transaction.removed().iter().eq(self.stack[prefix..].iter().rev()));
                assert_eq!(transaction.added(), &all[prefix..]);
            }
            _ => assert!(!removed.meets(added), "a literal was both removed and added"),
        }

        // Only a mock of the stack view may ask for the suffix, which the solver counts.
        let taken = match self.view {
            View::Set => transaction.added(),
            View::Stack => transaction.suffix(),
        };
        self.held = match self.view {
            View::Set => (before - removed) | added,
            View::Stack => world.set(&self.stack[..prefix]) | world.set(taken),
        };
        assert_eq!(self.held, world.set(all), "the view differs from `literals`");
        assert_eq!(self.held, (before - removed) | added, "the two views differ");
        self.counts[0] += size(self.held - before) as u64;
        self.counts[1] += size(before - self.held) as u64;
        self.counts[2] += size(world.set(taken) & before) as u64;
        all.clone_into(&mut self.stack);
        self.arrived = all.len() - prefix;
        added.iter().for_each(|lit| self.stamps[lit.index()] = None);

        let stayed = world.set(&all[prefix..]) - added;
        self.follow_conflicts(removed, stayed, world);
        self.follow_hints();
    }

    /// `stayed` came after the first change to the stack, and was not announced again.
    fn follow_conflicts(&mut self, removed: Set, stayed: Set, world: &mut World) {
        let rest = std::mem::take(&mut self.after_conflict);
        world.sights.note_if(rest.meets(stayed), Sight::RestOfTransactionStayed);
        for clause in self.false_clauses.drain(..) {
            let premises = clause.negated();
            if !removed.is_empty() && premises.meets(stayed) {
                let stands = premises.within(self.held);
                world.sights.note(if stands { Sight::ConflictStands } else { Sight::ConflictGone });
            }
        }
    }

    fn follow_hints(&mut self) {
        let is_implied =
            |lit: &Signed| (self.hints[lit.index()].clause - lit.set()).negated().within(self.held);
        self.lost = ((self.lost | self.taken) - self.held).iter().filter(is_implied).collect();
        self.taken = (self.taken | std::mem::take(&mut self.offered)) & self.held;
    }

    /// At a check, the mock must hold its true literals in order of assignment.
    pub fn audit(&mut self, assignment: Assignment<'_>, world: &mut World) {
        let truth = world.truth(|lit| assignment.value(lit));
        assert_eq!(self.held, truth & self.atoms, "the theory is out of date");
        let mut last = None;
        for &lit in &self.stack {
            let stamp = assignment.stamp(lit);
            assert!(last < stamp, "the stack is not in order of assignment");
            last = stamp;
            let index = world.signed(lit).expect("a selector is no atom").index();
            let old = std::mem::replace(&mut self.stamps[index], stamp);
            world.sights.note_if(old.is_some() && old != stamp, Sight::MovedUnannounced);
        }
    }

    pub fn note_conflict(&mut self, clause: Set, world: &World) {
        let arrived = &self.stack[self.stack.len() - self.arrived..];
        let is_premise = |&lit: &Lit| world.set(&[!lit]).meets(clause);
        if let Some(last) = arrived.iter().rposition(is_premise) {
            self.after_conflict = world.set(&arrived[last + 1..]);
        }
    }

    pub fn note_hint(&mut self, lit: Signed, clause: Set, world: &mut World) {
        if !self.held.has(lit) {
            world.sights.note_if(self.lost.has(lit), Sight::LostHintFoundAgain);
            self.hints[lit.index()] = Hint { clause, held: self.held };
            self.offered |= lit.set();
        }
    }

    pub fn note_final_objection(&self, clause: Set, world: &mut World) {
        let is_lost = self.lost.iter().any(|lit| self.hints[lit.index()].clause == clause);
        world.sights.note_if(is_lost, Sight::LostHintCaughtLast);
    }

    pub fn held_at_hint(&self, lit: Signed) -> Set {
        self.hints[lit.index()].held
    }
}
