//! A hash table whose entries leave in the reverse order of their arrival.
//!
//! Keys are made of roots. An entry whose root has been absorbed is never looked up, and is right
//! again once the merge is undone, so merges only insert. And with linear probing the newest
//! entry is in nobody's way, so removing it is clearing its slot.

use crate::nodes::Node;

const EMPTY: u32 = u32::MAX;
const INITIAL_BITS: u32 = 6;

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

pub(crate) struct Table<V> {
    slots: Vec<Slot<V>>,
    /// The slots in use, oldest first.
    used: Vec<u32>,
    shift: u32,
}

impl<V: Copy> Table<V> {
    /// `filler` only pads the empty slots. No key may have the tag `u32::MAX`.
    pub(crate) fn new(filler: V) -> Self {
        Self::with_bits(INITIAL_BITS, filler)
    }

    fn with_bits(bits: u32, value: V) -> Self {
        let empty = Slot { key: Key { tag: EMPTY, roots: [Node::TRUE; 2] }, value };
        Self { slots: vec![empty; 1 << bits], used: Vec::new(), shift: 64 - bits }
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

    /// Returns the key's value if it has one, and otherwise gives it this one.
    #[inline]
    pub(crate) fn get_or_insert(&mut self, key: Key, value: V) -> Option<V> {
        match self.probe(key) {
            Ok(old) => Some(old),
            Err(index) => {
                self.slots[index] = Slot { key, value };
                self.used.push(index as u32);
                if 3 * self.used.len() > self.slots.len() {
                    self.grow(value);
                }
                None
            }
        }
    }

    #[cold]
    fn grow(&mut self, filler: V) {
        let old = std::mem::replace(self, Self::with_bits(64 - self.shift + 1, filler));
        for index in old.used {
            let Slot { key, value } = old.slots[index as usize];
            self.get_or_insert(key, value);
        }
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
            assert_eq!(table.get_or_insert(key(n), n), None);
        }
        table.truncate(300);
        for n in 0..1000 {
            assert_eq!(table.get(key(n)), (n < 300).then_some(n));
        }
    }
}
