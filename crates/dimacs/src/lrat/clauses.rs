//! The live clauses of a proof, found by slot or by their literals in any order.

use std::ops::{Index, IndexMut};

use chronosmt_sat::Lit;
use hashbrown::HashTable;

use super::Id;

/// A clause's place, which another gets after its removal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot(u32);

#[derive(Default)]
pub(super) struct Clause {
    pub(super) id: Id,
    /// Without repeats, and empty in a free slot.
    pub(super) lits: Box<[Lit]>,
}

#[derive(Default)]
pub(super) struct Clauses {
    slots: Vec<Clause>,
    free: Vec<Slot>,
    table: HashTable<Slot>,
}

impl Clauses {
    pub(super) fn insert(&mut self, lits: &[Lit], id: Id) -> Slot {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(Clause::default());
            Slot(self.slots.len() as u32 - 1)
        });
        self[slot] = Clause { id, lits: lits.into() };
        self.table.insert_unique(hash(lits), slot, |slot| hash(&self.slots[slot.0 as usize].lits));
        slot
    }

    /// Takes out one clause with these literals, which are sorted.
    pub(super) fn remove(&mut self, sorted: &[Lit]) -> Option<Clause> {
        let is_same = |slot: &Slot| {
            let lits = &self.slots[slot.0 as usize].lits;
            lits.len() == sorted.len() && lits.iter().all(|lit| sorted.binary_search(lit).is_ok())
        };
        let (slot, _) = self.table.find_entry(hash(sorted), is_same).ok()?.remove();
        self.free.push(slot);
        Some(std::mem::take(&mut self[slot]))
    }
}

/// A sum, because watching reorders the literals. Each term is mixed so that sums rarely agree.
fn hash(lits: &[Lit]) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |lit: &Lit| {
        let spread = (lit.index() as u64 + 1).wrapping_mul(GOLDEN_RATIO);
        (spread ^ spread >> 32).wrapping_mul(GOLDEN_RATIO)
    };
    lits.iter().map(mix).fold(0, u64::wrapping_add)
}

impl Index<Slot> for Clauses {
    type Output = Clause;

    #[inline]
    fn index(&self, slot: Slot) -> &Clause {
        &self.slots[slot.0 as usize]
    }
}

impl IndexMut<Slot> for Clauses {
    #[inline]
    fn index_mut(&mut self, slot: Slot) -> &mut Clause {
        &mut self.slots[slot.0 as usize]
    }
}
