//! The values of array classes.
//!
//! Keeping every link of a chain of stores would cost a path of tree nodes for each. Few links are
//! ever asked for, so the rest are written over in place.

use chronosmt_arrays::{Cell, Cells, Origin};
use chronosmt_euf::Node;
use chronosmt_sat::Exhausted;
use chronosmt_terms::{Sort, Term, Value};
use hashbrown::hash_map::Entry;

use super::Reader;
use crate::{HashMap, Spend};

/// How an array differs from its parent.
pub(super) struct Write {
    parent: Node,
    entry: [Value; 2],
    /// The second pass keeps the value, so that no write is made more than twice.
    was_passed: bool,
}

impl Reader<'_> {
    /// A free cell gets a fresh value, so that arrays differ wherever they may.
    pub(super) fn read_arrays(
        &mut self,
        cells: &Cells<'_, Term>,
        spend: Spend<'_>,
    ) -> Result<(), Exhausted> {
        let store = &self.engine.store;
        let mut arrays: Vec<_> = cells.arrays().collect();
        // The arrays inside an array's indices and elements go before it.
        arrays.sort_by_key(|array| store.sort_depth(store.sort(array.1)));
        self.writes.reserve(arrays.len());
        let mut free: HashMap<usize, Value> = HashMap::default();
        for (class, term, origin) in arrays {
            let Some([index_sort, element_sort]) = store.array_parts(store.sort(term)) else {
                continue;
            };
            let mut content = |this: &mut Self, cell: Cell, spend: Spend<'_>| match cell {
                Cell::Known(value) => this.class_value(value, element_sort, spend),
                Cell::Free(id) => Ok(match free.entry(id) {
                    Entry::Occupied(entry) => entry.get().clone(),
                    Entry::Vacant(entry) => entry.insert(this.fresh(element_sort, spend)?).clone(),
                }),
            };
            match origin {
                Origin::Root(default, entries) => {
                    let mut array = Value::constant_array(content(self, default, spend)?);
                    for (index, cell) in entries {
                        spend(8)?;
                        let index = self.class_value(index, index_sort, spend)?;
                        let entry = [index, content(self, cell, spend)?];
                        array = store.stored(&self.model, index_sort, array, entry);
                    }
                    self.values.insert(class, array);
                }
                Origin::Child(parent, (index, cell)) => {
                    spend(8)?;
                    let index = self.class_value(index, index_sort, spend)?;
                    let entry = [index, content(self, cell, spend)?];
                    self.values.remove(&class);
                    self.writes.insert(class, Write { parent, entry, was_passed: false });
                }
            }
        }
        Ok(())
    }

    /// The value that its writes give an array class, if it has any.
    pub(super) fn written(
        &mut self,
        mut class: Node,
        sort: Sort,
        spend: Spend<'_>,
    ) -> Result<Option<Value>, Exhausted> {
        let store = &self.engine.store;
        let Some([index_sort, _]) = store.array_parts(sort) else { return Ok(None) };
        let mut path = Vec::new();
        while !self.values.contains_key(&class)
            && let Some(write) = self.writes.get_mut(&class)
        {
            spend(2)?;
            path.push((class, std::mem::replace(&mut write.was_passed, true)));
            class = write.parent;
        }
        let Some(mut array) = self.values.get(&class).cloned() else { return Ok(None) };
        for (class, is_kept) in path.into_iter().rev() {
            spend(8)?;
            array = store.stored(&self.model, index_sort, array, self.writes[&class].entry.clone());
            self.values.extend(is_kept.then(|| (class, array.clone())));
        }
        Ok(Some(array))
    }
}
