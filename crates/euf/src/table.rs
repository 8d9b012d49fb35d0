//! A hash table whose entries leave in the reverse order of their arrival.
//!
//! Keys are made of roots. An entry whose root has been absorbed is never looked up, and is right
//! again once the merge is undone, so merges only insert. And with linear probing the newest
//! entry is in nobody's way, so removing it is clearing its slot.

use chronosmt_sat::Exhausted;

use crate::nodes::Node;

const EMPTY: u32 = u32::MAX;
const INITIAL_BITS: u32 = 6;
/// The slots that are cleared or moved between two polls.
const BATCH: usize = 1 << 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) tag: u32,
    pub(crate) roots: [Node; 2],
}

#[derive(Clone, Copy)]
struct Slot<V> {
    key: Key,
    value: V,
}

impl<V> Slot<V> {
    fn empty(value: V) -> Self {
        Self { key: Key { tag: EMPTY, roots: [Node::TRUE; 2] }, value }
    }
}

pub(crate) struct Table<V> {
    slots: Vec<Slot<V>>,
    /// The slots in use, oldest first.
    used: Vec<u32>,
    shift: u32,
}

impl<V: Copy> Table<V> {
    /// `filler` only pads the empty slots. No key may have the tag `u32::MAX`.
    pub(crate) fn new(filler: V) -> Self {
        let slots = vec![Slot::empty(filler); 1 << INITIAL_BITS];
        Self { slots, used: Vec::new(), shift: 64 - INITIAL_BITS }
    }

    pub(crate) fn len(&self) -> usize {
        self.used.len()
    }

    /// The value, or the slot where it would go.
    #[inline]
    fn probe(&self, key: Key) -> Result<V, usize> {
        let packed = u64::from(key.roots[0].0) << 32 | u64::from(key.roots[1].0);
        let mixed =
            packed.wrapping_add(u64::from(key.tag) << 17).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut index =
            ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> self.shift) as usize;
        loop {
            let slot = &self.slots[index];
            if slot.key.tag == EMPTY {
                return Err(index);
            }
            if slot.key == key {
                return Ok(slot.value);
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    pub(crate) fn get(&self, key: Key) -> Option<V> {
        self.probe(key).ok()
    }

    /// Returns the key's value if it has one, and otherwise gives it this one. If the budget runs
    /// out while the table grows, the entry is there and the table keeps its size.
    #[inline]
    pub(crate) fn get_or_insert(
        &mut self,
        key: Key,
        value: V,
        spend: impl FnMut(usize) -> Result<(), Exhausted>,
    ) -> Result<Option<V>, Exhausted> {
        let old = self.place(key, value);
        if old.is_none() && 3 * self.used.len() > self.slots.len() {
            *self = self.doubled(value, spend)?;
        }
        Ok(old)
    }

    #[inline]
    fn place(&mut self, key: Key, value: V) -> Option<V> {
        self.probe(key)
            .map_err(|index| {
                self.slots[index] = Slot { key, value };
                self.used.push(index as u32);
            })
            .ok()
    }

    #[cold]
    fn doubled(
        &self,
        filler: V,
        mut spend: impl FnMut(usize) -> Result<(), Exhausted>,
    ) -> Result<Self, Exhausted> {
        let size = 2 * self.slots.len();
        let mut slots = Vec::with_capacity(size);
        while slots.len() < size {
            spend(size.min(BATCH) / 8)?;
            slots.resize(size.min(slots.len() + BATCH), Slot::empty(filler));
        }
        let mut new = Self { slots, used: Vec::new(), shift: self.shift - 1 };
        for batch in self.used.chunks(BATCH) {
            spend(batch.len())?;
            for &index in batch {
                let Slot { key, value } = self.slots[index as usize];
                new.place(key, value);
            }
        }
        Ok(new)
    }

    /// Keeps the `len` oldest entries.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        for index in self.used.drain(len..) {
            self.slots[index as usize].key.tag = EMPTY;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn truncation_leaves_the_oldest_entries_after_growth() {
        let key = |n: u32| Key { tag: n % 3, roots: [Node(n / 7), Node(n)] };
        let mut table = Table::new(0);
        for n in 0..1000 {
            assert_eq!(table.get_or_insert(key(n), n, |_| Ok(())), Ok(None));
        }
        table.truncate(300);
        for n in 0..1000 {
            assert_eq!(table.get(key(n)), (n < 300).then_some(n));
        }
    }
}
