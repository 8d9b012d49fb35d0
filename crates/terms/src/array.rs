//! The values of arrays. A store takes logarithmic time, and a hash constant time.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rpds::RedBlackTreeMapSync;
use rustc_hash::FxBuildHasher;

use crate::ids::Sort;
use crate::model::Model;
use crate::store::TermStore;
use crate::value::Value;

/// An array as its most common element, the least of them in a tie, and the exceptions.
///
/// The map is persistent, so the values of a chain of stores share their memory.
#[derive(Clone, Debug, Eq, PartialOrd, Ord)]
pub struct Array {
    default: Value,
    entries: RedBlackTreeMapSync<Value, Value>,
    /// The sum of the entries' digests, which does not depend on the order of the stores.
    digest: u64,
}

/// The hasher is nearly linear. Without the mixing, a swap of two elements would keep the sum.
fn digest(index: &Value, element: &Value) -> u64 {
    let hash = FxBuildHasher.hash_one((index, element));
    (hash ^ (hash >> 32)).wrapping_mul(hash | 1)
}

impl Array {
    fn constant(default: Value) -> Self {
        Self { default, entries: RedBlackTreeMapSync::new_sync(), digest: 0 }
    }

    /// The element at an index.
    pub fn get(&self, index: &Value) -> &Value {
        self.entries.get(index).unwrap_or(&self.default)
    }

    /// The element at every index without an entry.
    pub fn default_element(&self) -> &Value {
        &self.default
    }

    /// The other indices, in rising order, with their elements.
    pub fn entries(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.entries.iter()
    }

    fn set(&mut self, index: Value, element: Value) {
        if let Some(old) = self.entries.get(&index) {
            self.digest = self.digest.wrapping_sub(digest(&index, old));
        }
        if element == self.default {
            self.entries.remove_mut(&index);
        } else {
            self.digest = self.digest.wrapping_add(digest(&index, &element));
            self.entries.insert_mut(index, element);
        }
    }

    /// The same array with its most common element as the default, given all its indices.
    fn normalized(&self, indices: Vec<Value>) -> Self {
        let mut counts: BTreeMap<&Value, u64> = BTreeMap::new();
        indices.iter().for_each(|index| *counts.entry(self.get(index)).or_default() += 1);
        let commonest = counts.into_iter().rev().max_by_key(|count| count.1);
        let mut array = Self::constant(commonest.map_or(&self.default, |count| count.0).clone());
        for index in indices {
            let element = self.get(&index).clone();
            array.set(index, element);
        }
        array
    }
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest
            && self.default == other.default
            && self.entries.size() == other.entries.size()
            && self.entries().eq(other.entries())
    }
}

impl Hash for Array {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.default, self.digest).hash(state);
    }
}

impl Value {
    /// The array that has `element` everywhere.
    pub fn constant_array(element: Value) -> Value {
        Value::Array(Arc::new(Array::constant(element)))
    }
}

impl TermStore {
    /// The array with one element replaced, in place as far as no other value shares its memory.
    pub fn stored(
        &self,
        model: &Model,
        index_sort: Sort,
        array: Value,
        [index, element]: [Value; 2],
    ) -> Value {
        let Value::Array(array) = array else { return array };
        let mut array = Arc::unwrap_or_clone(array);
        array.set(index, element);
        let size = self.size_in(model, index_sort).exact();
        if let Some(size) = size.filter(|&size| size <= 2 * array.entries.size() as u64) {
            array = array
                .normalized((0..size).map(|n| self.nth_value_in(model, index_sort, n)).collect());
        }
        Value::Array(Arc::new(array))
    }
}
