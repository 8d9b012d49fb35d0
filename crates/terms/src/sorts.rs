//! Sort constructors and their hash-consed instances.
//!
//! As with terms, the arguments of a sort have smaller ids than the sort.

use rustc_hash::FxHashMap;

use crate::check::SortError;
use crate::datatypes::{Datatype, Declaration};
use crate::ids::{Sort, SortConstructor, Symbol, narrow};
use crate::index::{Digest, Index};
use crate::store::{Slice, TermStore};

/// How deep arrays may nest. Values recurse that deep.
pub(crate) const DEEPEST_ARRAY: u32 = 200;

/// What a sort is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortKind {
    /// The Booleans.
    Bool,
    /// The reals.
    Real,
    /// The integers.
    Int,
    /// The bit-vectors of this width.
    BitVector(u32),
    /// Arrays.
    Array {
        /// The sort of the indices.
        index: Sort,
        /// The sort of the elements.
        element: Sort,
    },
    /// A datatype.
    Datatype,
    /// A declared sort.
    Uninterpreted,
}

/// How many values a sort has.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// It has this many in every model. `u64::MAX` stands for more too.
    pub least: u64,
    /// Whether the number depends on the size of an uninterpreted sort.
    pub varies: bool,
}

impl Size {
    pub(crate) const INFINITE: Self = Self { least: u64::MAX, varies: false };

    pub(crate) fn of_arrays(index: Self, element: Self) -> Self {
        let least = element.least.saturating_pow(index.least.min(64) as u32);
        Self { least, varies: least < u64::MAX && (index.varies || element.varies) }
    }

    /// The number, if it is fixed and can be counted.
    pub fn exact(self) -> Option<u64> {
        (!self.varies && self.least < u64::MAX).then_some(self.least)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Facts {
    pub(crate) kind: SortKind,
    pub(crate) size: Size,
    /// The nesting of arrays.
    pub(crate) depth: u32,
    pub(crate) datatype: Option<Box<Datatype>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Family {
    name: Symbol,
    arity: usize,
    /// No older sort is of this family.
    pub(crate) first_instance: usize,
    pub(crate) declaration: Option<Declaration>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sorts {
    pub(crate) families: Vec<Family>,
    instances: Vec<(SortConstructor, Slice)>,
    pub(crate) facts: Vec<Facts>,
    args: Vec<Sort>,
    index: Index,
    pub(crate) by_width: FxHashMap<u32, Sort>,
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
        self.facts.push(self.facts_of(sort, constructor, args));
        self.index.insert(digest, sort.0);
        sort
    }

    fn facts_of(&self, sort: Sort, constructor: SortConstructor, args: &[Sort]) -> Facts {
        let plain = |kind, least, varies| Facts {
            kind,
            size: Size { least, varies },
            depth: 0,
            datatype: None,
        };
        match (sort, constructor, args) {
            (Sort::BOOL, ..) => plain(SortKind::Bool, 2, false),
            (Sort::REAL, ..) => plain(SortKind::Real, u64::MAX, false),
            (Sort::INT, ..) => plain(SortKind::Int, u64::MAX, false),
            (_, SortConstructor::ARRAY, &[index, element]) => {
                let [from, to] = [index, element].map(|sort| &self.facts[sort.index()]);
                let (size, depth) =
                    (Size::of_arrays(from.size, to.size), from.depth.max(to.depth) + 1);
                Facts { kind: SortKind::Array { index, element }, size, depth, datatype: None }
            }
            _ => plain(SortKind::Uninterpreted, 1, true),
        }
    }

    fn checked(&mut self, constructor: SortConstructor, args: &[Sort]) -> Result<Sort, SortError> {
        let is_too_deep = |arg: &Sort| self.facts[arg.index()].depth >= DEEPEST_ARRAY;
        if constructor == SortConstructor::ARRAY && args.iter().any(is_too_deep) {
            return Err(SortError::TooDeep);
        }
        Ok(self.intern(constructor, args))
    }

    /// Makes the sorts from `first` on uninterpreted, if they are datatypes, after they proved ill-formed.
    pub(crate) fn abandon(&mut self, first: usize) {
        for id in first..self.len() {
            if self.families[self.instances[id].0.index()].declaration.is_some() {
                (self.facts[id].kind, self.facts[id].datatype) = (SortKind::Uninterpreted, None);
            }
        }
    }

    pub(crate) fn mark(&self) -> SortsMark {
        SortsMark {
            constructors: narrow(self.families.len()),
            instances: narrow(self.instances.len()),
            args: narrow(self.args.len()),
        }
    }

    pub(crate) fn truncate(&mut self, mark: SortsMark) {
        for id in mark.instances as usize..self.instances.len() {
            self.index.remove(Digest::of(self.key(id)), id);
        }
        self.families.truncate(mark.constructors as usize);
        self.instances.truncate(mark.instances as usize);
        self.facts.truncate(mark.instances as usize);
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
        self.sorts.families.push(Family {
            name,
            arity,
            first_instance: self.sorts.len(),
            declaration: None,
        });
        SortConstructor::from_index(self.sorts.families.len() - 1)
    }

    /// The member of a family for these arguments.
    pub fn sort_instance(
        &mut self,
        constructor: SortConstructor,
        args: &[Sort],
    ) -> Result<Sort, SortError> {
        let &Family { arity, .. } =
            self.sorts.families.get(constructor.index()).ok_or(SortError::Foreign)?;
        if args.iter().any(|sort| sort.index() >= self.sorts.len()) {
            return Err(SortError::Foreign);
        }
        if args.len() != arity {
            return Err(SortError::Arity { expected: arity, found: args.len() });
        }
        let first = self.sorts.len();
        let sort = self.sorts.checked(constructor, args)?;
        self.complete_sorts(first).map(|()| sort)
    }

    /// The sort of the arrays from `index` to `element`.
    pub fn array_sort(&mut self, index: Sort, element: Sort) -> Result<Sort, SortError> {
        self.sort_instance(SortConstructor::ARRAY, &[index, element])
    }

    /// What a sort is.
    #[inline]
    pub fn sort_kind(&self, sort: Sort) -> SortKind {
        self.sorts.facts[sort.index()].kind
    }

    /// The index sort and the element sort, if this is an array sort.
    #[inline]
    pub fn array_parts(&self, sort: Sort) -> Option<[Sort; 2]> {
        match self.sort_kind(sort) {
            SortKind::Array { index, element } => Some([index, element]),
            _ => None,
        }
    }

    /// How many values a sort has.
    pub fn size(&self, sort: Sort) -> Size {
        self.sorts.facts[sort.index()].size
    }

    /// The number of sort arguments that a constructor takes.
    pub fn sort_arity(&self, constructor: SortConstructor) -> usize {
        self.sorts.families[constructor.index()].arity
    }

    /// The name of a sort's constructor.
    pub fn sort_name(&self, sort: Sort) -> &str {
        let (constructor, _) = self.sorts.key(sort.index());
        self.name(self.sorts.families[constructor.index()].name)
    }

    /// The family of a sort.
    pub fn sort_family(&self, sort: Sort) -> SortConstructor {
        self.sorts.key(sort.index()).0
    }

    /// How deep arrays nest in a sort.
    pub fn sort_depth(&self, sort: Sort) -> u32 {
        self.sorts.facts[sort.index()].depth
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
    ) -> Result<Sort, SortError> {
        let first = self.sorts.len();
        let sort = self.sorts.substitute(root, pairs)?;
        self.complete_sorts(first).map(|()| sort)
    }
}

impl Sorts {
    pub(crate) fn substitute(
        &mut self,
        root: Sort,
        pairs: impl IntoIterator<Item = (Sort, Sort)>,
    ) -> Result<Sort, SortError> {
        let mut images: FxHashMap<Sort, Sort> = pairs.into_iter().collect();
        let mut stack = vec![root];
        let mut new_args = Vec::new();
        while let Some(&sort) = stack.last() {
            if images.contains_key(&sort) {
                stack.pop();
                continue;
            }
            let (constructor, args) = self.key(sort.index());
            new_args.clear();
            for arg in args {
                match images.get(arg) {
                    Some(&image) => new_args.push(image),
                    None => stack.push(*arg),
                }
            }
            if new_args.len() == args.len() {
                images.insert(sort, self.checked(constructor, &new_args)?);
            }
        }
        Ok(images[&root])
    }
}
