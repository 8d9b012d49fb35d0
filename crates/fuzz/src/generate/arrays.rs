//! Array sorts, reads and writes, and the identities that need lemmas.
//!
//! Nested and constant arrays, and finite index and element sorts, occur only in scripts that go
//! beyond their logic.

use super::scope::Sort;
use super::{Generator, Size, apply};

/// The array sort that is indexed by the main sort.
pub(super) const MAIN_ARRAY: Sort = Sort::Array(0);

impl Generator {
    /// Adds the array sorts of a script.
    pub(super) fn add_array_sorts(&mut self) {
        let (main, plain) = (self.scope.sorts[0], self.scope.sorts.clone());
        let element = if self.chance(70) { main } else { self.pick(&plain) };
        let first = self.array_sort(main, element);
        if !self.profile.goes_beyond {
            return;
        }
        for _ in 0..self.length(2) {
            let mut part = || match self.between(0, 7) {
                0 | 1 => Sort::Bool,
                2 => self.array_sort(Sort::Bool, Sort::Bool),
                3 => first,
                _ => self.pick(&plain),
            };
            let (index, element) = (part(), part());
            self.array_sort(index, element);
        }
    }

    fn array_sort(&mut self, index: Sort, element: Sort) -> Sort {
        let known = self.scope.arrays.iter().position(|parts| *parts == [index, element]);
        let sort = Sort::Array(known.unwrap_or(self.scope.arrays.len()));
        if known.is_none() {
            self.scope.arrays.push([index, element]);
            self.scope.sorts.push(sort);
        }
        sort
    }

    fn any_array(&mut self) -> usize {
        self.between(0, self.scope.arrays.len() - 1)
    }

    /// A `select` of sort `element`, if an array has such elements.
    pub(super) fn read(&mut self, element: Sort, depth: usize) -> Option<String> {
        let fitting =
            (0..self.scope.arrays.len()).filter(|&id| self.scope.arrays[id][1] == element);
        let id = self.sample(fitting.collect(), 1).pop()?;
        let array = self.operand(Sort::Array(id), depth);
        Some(format!("(select {array} {})", self.argument(self.scope.arrays[id][0], depth)))
    }

    /// A constant array, or a chain of stores.
    pub(super) fn array(&mut self, id: usize, depth: usize) -> String {
        if self.chance(20)
            && let Some(constant) = self.constant_array(id)
        {
            return constant;
        }
        let (base, count) =
            (self.operand(Sort::Array(id), depth), self.pick(&[1, 1, 1, 1, 1, 2, 3]));
        stores(&base, &self.writes(id, count))
    }

    fn constant_array(&mut self, id: usize) -> Option<String> {
        let [index, element] = self.scope.arrays[id];
        let is_allowed = match index {
            Sort::Declared(_) => self.profile.counts_elements,
            // The solver gives up if the size of such an index sort matters.
            _ => !self.is_over_declared(index),
        };
        (self.profile.goes_beyond && is_allowed).then(|| {
            let value = match element {
                Sort::Bool if self.chance(50) => self.pick(&["true", "false"]).into(),
                Sort::Int if self.chance(50) => self.number(element),
                _ => self.operand(element, 0),
            };
            format!("((as const {}) {value})", self.spelling(Sort::Array(id)))
        })
    }

    fn is_over_declared(&self, sort: Sort) -> bool {
        match sort {
            Sort::Array(id) => self.scope.arrays[id].iter().any(|&it| self.is_over_declared(it)),
            _ => matches!(sort, Sort::Declared(_)),
        }
    }

    fn writes(&mut self, id: usize, count: usize) -> Vec<[String; 2]> {
        let [index, element] = self.scope.arrays[id];
        self.several(count, |this| [this.argument(index, 0), this.operand(element, 0)])
    }

    /// Shared terms of each array sort, and reads of them.
    pub(super) fn share_arrays(&mut self, atoms: usize) {
        for round in 0..atoms / 8 {
            let id = if round % 2 == 0 { 0 } else { self.any_array() };
            let (array, element) = (self.array(id, 0), self.scope.arrays[id][1]);
            let array = self.abbreviated(Sort::Array(id), array);
            self.scope.shared.push((Sort::Array(id), array));
            let read = self.read(element, 0).map(|read| (element, read));
            self.scope.shared.extend(read);
        }
    }

    /// An equality between arrays, or between a read and an element.
    pub(super) fn array_atom(&mut self) -> String {
        let id = if self.chance(50) { 0 } else { self.any_array() };
        let (sort, [index, element]) = (Sort::Array(id), self.scope.arrays[id]);
        match self.between(0, 5) {
            0 => apply("=", &self.leaves(sort, 2)),
            1 => format!("(= {} {})", self.leaf(sort), self.array(id, 0)),
            _ => {
                let (array, index) = (self.operand(sort, 1), self.argument(index, 0));
                format!("(= (select {array} {index}) {})", self.operand(element, 0))
            }
        }
    }

    pub(super) fn array_pattern(&mut self) {
        let id = self.any_array();
        match self.between(0, 5) {
            0 => self.permuted_stores(id),
            1 => self.swaps(id),
            2 => self.extensionality(id),
            3 => self.distinct_arrays(id),
            _ => self.covered_constant(id),
        }
    }

    /// The same writes in two orders, which agree if the indices differ.
    fn permuted_stores(&mut self, id: usize) {
        let (base, count) = (self.leaf(Sort::Array(id)), 1 + self.length(4));
        let writes = self.writes(id, count);
        if self.chance(60) {
            let indices: Vec<_> = writes.iter().map(|write| write[0].clone()).collect();
            self.assert_or_guard(apply("distinct", &indices), 10);
        }
        let kept = if self.chance(20) { count - 1 } else { count };
        let permuted = self.sample(writes.clone(), kept);
        self.conjecture(format!("(= {} {})", stores(&base, &writes), stores(&base, &permuted)));
    }

    /// Two series of the same swaps, each written either way round. At times an index is astray.
    fn swaps(&mut self, id: usize) {
        let (sort, index) = (Sort::Array(id), self.scope.arrays[id][0]);
        let mut arrays = vec![self.leaf(sort); 2];
        for _ in 0..self.length(3) {
            let pair = self.leaves(index, 2);
            for array in &mut arrays {
                let order = self.sample(pair.clone(), 2);
                let (i, j) = (&order[0], &order[1]);
                let source = if self.chance(10) { self.leaf(index) } else { i.clone() };
                let half = format!("(store {array} {i} (select {array} {j}))");
                *array =
                    self.define(sort, &format!("(store {half} {j} (select {array} {source}))"));
            }
        }
        self.conjecture(apply("=", &arrays));
    }

    /// Two arrays that are equal after the same writes, and agree at most of the written indices.
    fn extensionality(&mut self, id: usize) {
        let (a, b) = (self.leaf(Sort::Array(id)), self.declare(&[], Sort::Array(id)));
        let count = self.length(3);
        let writes = self.writes(id, count);
        let mut facts = vec![format!("(= {} {})", stores(&a, &writes), stores(&b, &writes))];
        let agreeing = writes.iter().filter(|_| self.chance(80));
        facts.extend(agreeing.map(|[i, _]| format!("(= (select {a} {i}) (select {b} {i}))")));
        self.assert_all(facts);
        self.conjecture(format!("(= {a} {b})"));
    }

    /// Arrays that can differ only in a few cells, of which a finite element sort allows too few.
    fn distinct_arrays(&mut self, id: usize) {
        let (sort, [index, element]) = (Sort::Array(id), self.scope.arrays[id]);
        let (base, cells) = (self.leaf(sort), self.leaves(index, 2));
        let count = if self.profile.size == Size::Tiny { 2 } else { self.between(3, 5) };
        let arrays = self.several(count, |this| {
            if this.chance(30) {
                return this.declare(&[], sort);
            }
            let write = |cell: &String| [cell.clone(), this.declare(&[], element)];
            stores(&base, &cells.iter().map(write).collect::<Vec<_>>())
        });
        self.assert_or_guard(apply("distinct", &arrays), 30);
    }

    /// Stores that turn one constant array into another, if they can cover the index sort.
    fn covered_constant(&mut self, id: usize) {
        let (Some(from), Some(to)) = (self.constant_array(id), self.constant_array(id)) else {
            return self.permuted_stores(id);
        };
        let count = self.length(4);
        let atom = format!("(= {} {to})", stores(&from, &self.writes(id, count)));
        self.scope.atoms.push(atom.clone());
        self.assert_or_guard(atom, 30);
    }
}

fn stores(base: &str, writes: &[[String; 2]]) -> String {
    writes
        .iter()
        .fold(base.into(), |array, [index, value]| format!("(store {array} {index} {value})"))
}
