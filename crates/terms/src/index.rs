//! A hash index over an arena: it holds ids, and the arena holds the keys.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The hash of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digest(u32);

impl Digest {
    #[inline]
    pub(crate) fn of(key: impl Hash) -> Digest {
        let hash = FxBuildHasher.hash_one(key);
        Digest((hash ^ (hash >> 32)) as u32)
    }

    /// The table takes its bucket from the low bits and its tag from the high ones.
    #[inline]
    fn widen(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

/// Each id is stored with its digest, so that growing the table never visits the arena.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    table: HashTable<(u32, Digest)>,
}

impl Index {
    #[inline]
    pub(crate) fn find(
        &self,
        digest: Digest,
        mut is_key: impl FnMut(usize) -> bool,
    ) -> Option<u32> {
        self.table
            .find(digest.widen(), |&(id, stored)| stored == digest && is_key(id as usize))
            .map(|&(id, _)| id)
    }

    /// Adds an id whose key is not in the index.
    #[inline]
    pub(crate) fn insert(&mut self, digest: Digest, id: u32) {
        self.table.insert_unique(digest.widen(), (id, digest), |&(_, stored)| stored.widen());
    }

    pub(crate) fn remove(&mut self, digest: Digest, id: usize) {
        let entry = self.table.find_entry(digest.widen(), |&(stored, _)| stored as usize == id);
        debug_assert!(entry.is_ok(), "only indexed ids are removed");
        if let Ok(entry) = entry {
            entry.remove();
        }
    }
}
