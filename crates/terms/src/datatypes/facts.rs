//! What follows from a datatype's declaration: its depth, size, default value and growth. Datatypes
//! refer to each other, so each fact is a fixed point over all the new sorts.

use rustc_hash::FxHashSet;

use super::Variant;
use crate::check::SortError;
use crate::ids::Sort;
use crate::sorts::{DEEPEST_ARRAY, Size, SortKind};
use crate::store::TermStore;
use crate::value::Value;

impl TermStore {
    /// A variant and a field by which a datatype's values can be made to differ without end.
    pub fn growth(&self, sort: Sort) -> Option<(usize, usize)> {
        self.datatype(sort)?.growth
    }

    /// Whether a model can always give a term of the sort a value that no other has.
    pub fn is_roomy(&self, mut sort: Sort) -> bool {
        while let Some([_, element]) = self.array_parts(sort) {
            sort = element;
        }
        sort.is_number()
            || self.sort_kind(sort) == SortKind::Uninterpreted
            || self.growth(sort).is_some()
    }

    /// Whether the values of a sort have elements of a declared sort inside them.
    pub fn has_declared_part(&self, sort: Sort) -> bool {
        let (mut todo, mut seen): (Vec<Sort>, _) =
            (self.parts(sort).collect(), FxHashSet::default());
        while let Some(part) = todo.pop() {
            if self.sort_kind(part) == SortKind::Uninterpreted {
                return true;
            }
            todo.extend(self.parts(part).filter(|&part| seen.insert(part)));
        }
        false
    }

    /// The sorts that a value of this one has right inside it.
    fn parts(&self, sort: Sort) -> impl Iterator<Item = Sort> {
        let fields =
            self.variants(sort).iter().flat_map(|variant| self.domain(variant.constructor));
        fields.copied().chain(self.array_parts(sort).into_iter().flatten())
    }

    /// Works out the depth, size, default value and growth of the sorts from `first` on.
    pub(super) fn study(&mut self, first: usize) -> Result<(), SortError> {
        let is_compound = |sort: &Sort| {
            matches!(self.sort_kind(*sort), SortKind::Array { .. } | SortKind::Datatype)
        };
        let sorts: Vec<Sort> =
            (first..self.sorts.len()).map(Sort::from_index).filter(is_compound).collect();
        self.find_depths(&sorts)?;
        let recursive = self.find_sizes(&sorts);
        self.find_defaults(&sorts)?;
        self.find_growth(&sorts, recursive);
        Ok(())
    }

    /// Repeats `step` on the sorts until it reports no change.
    fn settle(&mut self, sorts: &[Sort], mut step: impl FnMut(&mut Self, Sort) -> bool) {
        while sorts.iter().rev().filter(|&&sort| step(self, sort)).count() > 0 {}
    }

    fn find_depths(&mut self, sorts: &[Sort]) -> Result<(), SortError> {
        self.settle(sorts, |store, sort| {
            let deepest = store.parts(sort).map(|part| store.sort_depth(part)).max().unwrap_or(0);
            let depth =
                (deepest + u32::from(store.array_parts(sort).is_some())).min(DEEPEST_ARRAY + 1);
            std::mem::replace(&mut store.sorts.facts[sort.index()].depth, depth) != depth
        });
        if sorts.iter().any(|&sort| self.sort_depth(sort) > DEEPEST_ARRAY) {
            return Err(SortError::TooDeep);
        }
        Ok(())
    }

    /// Returns the sorts that are never sized: they lie on a cycle or lead to one.
    fn find_sizes(&mut self, sorts: &[Sort]) -> FxHashSet<Sort> {
        let mut unsized_sorts: FxHashSet<Sort> = sorts.iter().copied().collect();
        sorts.iter().for_each(|sort| self.sorts.facts[sort.index()].size = Size::INFINITE);
        self.settle(sorts, |store, sort| {
            let is_ready = store.parts(sort).all(|part| !unsized_sorts.contains(&part));
            if is_ready {
                store.sorts.facts[sort.index()].size = store.count(sort);
            }
            is_ready && unsized_sorts.remove(&sort)
        });
        unsized_sorts
    }

    fn find_defaults(&mut self, sorts: &[Sort]) -> Result<(), SortError> {
        let mut lacking: FxHashSet<Sort> = sorts.iter().copied().collect();
        self.settle(sorts, |store, sort| {
            let has_values = |parts: &[Sort]| parts.iter().all(|part| !lacking.contains(part));
            let ready = store
                .variants(sort)
                .iter()
                .filter(|variant| has_values(store.domain(variant.constructor)));
            let simplest = ready
                .min_by_key(|variant| variant.selectors.len())
                .filter(|_| lacking.contains(&sort));
            let value = simplest.map(|variant| {
                let fields = store
                    .domain(variant.constructor)
                    .iter()
                    .map(|&field| store.default_value(field));
                Value::construct(variant.constructor, fields.collect())
            });
            let is_ready =
                value.is_some() || store.array_parts(sort).is_some_and(|parts| has_values(&parts));
            if let (Some(datatype), Some(value)) =
                (&mut store.sorts.facts[sort.index()].datatype, value)
            {
                datatype.default = Some(value);
            }
            is_ready && lacking.remove(&sort)
        });
        if !lacking.is_empty() {
            return Err(SortError::NoValue);
        }
        Ok(())
    }

    fn find_growth(&mut self, sorts: &[Sort], recursive: FxHashSet<Sort>) {
        let grow = |store: &mut Self, sort: Sort, is_way: &dyn Fn(&Self, Sort) -> bool| {
            let fields =
                store.variants(sort).iter().map(|variant| store.domain(variant.constructor));
            let growth = fields
                .enumerate()
                .find_map(|(at, sorts)| Some((at, sorts.iter().position(|&s| is_way(store, s))?)));
            let datatype =
                store.sorts.facts[sort.index()].datatype.as_mut().filter(|d| d.growth.is_none());
            datatype.is_some_and(|datatype| growth.inspect(|_| datatype.growth = growth).is_some())
        };
        for sort in sorts {
            self.sorts.facts[sort.index()].datatype.iter_mut().for_each(|d| d.growth = None);
        }
        self.settle(sorts, |store, sort| grow(store, sort, &Self::is_roomy));
        let mut cyclic: FxHashSet<Sort> =
            recursive.into_iter().filter(|&sort| self.datatype(sort).is_some()).collect();
        self.settle(sorts, |store, sort| {
            !store.parts(sort).any(|part| cyclic.contains(&part)) && cyclic.remove(&sort)
        });
        self.settle(sorts, |store, sort| {
            grow(store, sort, &|store, part| cyclic.contains(&part) || store.is_roomy(part))
        });
    }

    fn count(&self, sort: Sort) -> Size {
        if let Some([index, element]) = self.array_parts(sort) {
            return Size::of_arrays(self.size(index), self.size(element));
        }
        let least = self
            .variants(sort)
            .iter()
            .map(|variant| self.variant_size(variant))
            .fold(0, u64::saturating_add);
        Size {
            least,
            varies: least < u64::MAX && self.parts(sort).any(|part| self.size(part).varies),
        }
    }

    pub(crate) fn variant_size(&self, variant: &Variant) -> u64 {
        self.domain(variant.constructor)
            .iter()
            .map(|&field| self.size(field).least)
            .fold(1, u64::saturating_mul)
    }
}
