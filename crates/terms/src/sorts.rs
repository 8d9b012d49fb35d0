//! Sort constructors and their hash-consed instances.
//!
//! As with terms, the arguments of a sort have smaller ids than the sort.

use rustc_hash::FxHashMap;

use crate::check::SortError;
use crate::ids::{Sort, SortConstructor, Symbol, narrow};
use crate::index::{Digest, Index};
use crate::store::{Slice, TermStore};

#[derive(Clone, Debug, Default)]
pub(crate) struct Sorts {
    /// The name and arity of each constructor.
    constructors: Vec<(Symbol, usize)>,
    instances: Vec<(SortConstructor, Slice)>,
    args: Vec<Sort>,
    index: Index,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SortsMark {
    constructors: u32,
    instances: u32,
    args: u32,
}

impl Sorts {
    pub(crate) fn len(&self) -> usize {
        self.instances.len()
    }

    fn key(&self, id: usize) -> (SortConstructor, &[Sort]) {
        let (constructor, args) = self.instances[id];
        (constructor, args.of(&self.args))
    }

    fn intern(&mut self, constructor: SortConstructor, args: &[Sort]) -> Sort {
        let digest = Digest::of((constructor, args));
        if let Some(id) = self.index.find(digest, |id| self.key(id) == (constructor, args)) {
            return Sort(id);
        }
        let sort = Sort::from_index(self.instances.len());
        self.instances.push((constructor, Slice::append(&mut self.args, args)));
        self.index.insert(digest, sort.0);
        sort
    }

    pub(crate) fn mark(&self) -> SortsMark {
        SortsMark {
            constructors: narrow(self.constructors.len()),
            instances: narrow(self.instances.len()),
            args: narrow(self.args.len()),
        }
    }

    pub(crate) fn truncate(&mut self, mark: SortsMark) {
        for id in mark.instances as usize..self.instances.len() {
            self.index.remove(Digest::of(self.key(id)), id);
        }
        self.constructors.truncate(mark.constructors as usize);
        self.instances.truncate(mark.instances as usize);
        self.args.truncate(mark.args as usize);
    }
}

impl TermStore {
    /// Makes a new uninterpreted sort, different from every other, whatever its name.
    pub fn declare_sort(&mut self, name: &str) -> Sort {
        let constructor = self.declare_sort_constructor(name, 0);
        self.sorts.intern(constructor, &[])
    }

    /// Makes a new family of uninterpreted sorts with `arity` sort arguments.
    pub fn declare_sort_constructor(&mut self, name: &str, arity: usize) -> SortConstructor {
        let name = self.symbol(name);
        self.sorts.constructors.push((name, arity));
        SortConstructor::from_index(self.sorts.constructors.len() - 1)
    }

    /// The member of a family for these arguments.
    pub fn sort_instance(
        &mut self,
        constructor: SortConstructor,
        args: &[Sort],
    ) -> Result<Sort, SortError> {
        let &(_, arity) =
            self.sorts.constructors.get(constructor.index()).ok_or(SortError::Foreign)?;
        if args.iter().any(|sort| sort.index() >= self.sorts.len()) {
            return Err(SortError::Foreign);
        }
        if args.len() != arity {
            return Err(SortError::Arity { expected: arity, found: args.len() });
        }
        Ok(self.sorts.intern(constructor, args))
    }

    /// The number of sort arguments that a constructor takes.
    pub fn sort_arity(&self, constructor: SortConstructor) -> usize {
        self.sorts.constructors[constructor.index()].1
    }

    /// The name of a sort's constructor.
    pub fn sort_name(&self, sort: Sort) -> &str {
        let (constructor, _) = self.sorts.key(sort.index());
        self.name(self.sorts.constructors[constructor.index()].0)
    }

    /// The arguments of a sort's constructor.
    pub fn sort_args(&self, sort: Sort) -> &[Sort] {
        self.sorts.key(sort.index()).1
    }

    /// Replaces the first sort of each pair by the second throughout `root`, all at once.
    pub fn substitute_sorts(
        &mut self,
        root: Sort,
        pairs: impl IntoIterator<Item = (Sort, Sort)>,
    ) -> Sort {
        let mut images: FxHashMap<Sort, Sort> = pairs.into_iter().collect();
        let mut stack = vec![root];
        let mut new_args = Vec::new();
        while let Some(&sort) = stack.last() {
            if images.contains_key(&sort) {
                stack.pop();
                continue;
            }
            let (constructor, args) = self.sorts.key(sort.index());
            new_args.clear();
            for arg in args {
                match images.get(arg) {
                    Some(&image) => new_args.push(image),
                    None => stack.push(*arg),
                }
            }
            if new_args.len() == args.len() {
                images.insert(sort, self.sorts.intern(constructor, &new_args));
            }
        }
        images[&root]
    }
}
