//! Algebraic datatypes. Each instance of a parametric one gets functions of its own.

use rustc_hash::FxHashSet;

use crate::check::SortError;
use crate::ids::{Func, Sort, SortConstructor, Symbol, Term, narrow};
use crate::op::Op;
use crate::sorts::{DEEPEST_ARRAY, Size, SortKind};
use crate::store::TermStore;
use crate::value::Value;

/// The instances that one declaration or one sort may bring with it.
const MOST_INSTANCES: usize = 10_000;

/// The declaration of a datatype.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// The family, from [`TermStore::declare_sort_constructor`].
    pub family: SortConstructor,
    /// A declared sort that stands for each of its arguments.
    pub parameters: Vec<Sort>,
    /// Each constructor's name, and the names and sorts of its fields.
    pub variants: Vec<(Symbol, Vec<(Symbol, Sort)>)>,
}

impl Declaration {
    /// A declaration without constructors.
    pub fn new(family: SortConstructor, parameters: Vec<Sort>) -> Self {
        Self { family, parameters, variants: Vec::new() }
    }
}

/// The functions of one constructor.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variant {
    /// Builds a value.
    pub constructor: Func,
    /// Tells whether it built a value.
    pub tester: Func,
    /// Each gives a field, and is uninterpreted on the values of other constructors.
    pub selectors: Vec<Func>,
    /// The value of the datatype's tag on this variant.
    #[doc(hidden)]
    pub label: Term,
}

/// What a function is to its datatype.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Nothing: it is uninterpreted.
    Plain,
    /// The constructor of this variant.
    Constructor(u32),
    /// The tester of this variant.
    Tester(u32),
    /// The selector of this variant and field.
    Selector(u32, u32),
    /// Maps each value to its variant's label.
    #[doc(hidden)]
    Tag,
    /// The label of this variant.
    #[doc(hidden)]
    Label(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Datatype {
    variants: Vec<Variant>,
    tag: Func,
    pub(crate) default: Option<Value>,
    /// A variant and a field on the way to a sort with values to spare, or around a cycle.
    growth: Option<(usize, usize)>,
}

impl TermStore {
    /// Makes families of sorts into datatypes that may refer to each other. None may have been used
    /// before, other than in these declarations.
    pub fn declare_datatypes(&mut self, group: Vec<Declaration>) -> Result<(), SortError> {
        let mut first = self.sorts.len();
        for declaration in &group {
            let Declaration { family, parameters, variants } = declaration;
            self.sort_instance(*family, parameters)?;
            let fields = variants.iter().flat_map(|variant| &variant.1).map(|field| field.1);
            if fields.clone().any(|sort| sort.index() >= self.sorts.len()) {
                return Err(SortError::Foreign);
            }
            let family = &self.sorts.families[family.index()];
            if family.declaration.is_some()
                || family.first_instance <= Sort::TAG.index()
                || !self.is_uniform(fields, parameters, &group)
            {
                return Err(SortError::Irregular);
            }
            first = first.min(family.first_instance);
        }
        let families: Vec<SortConstructor> =
            group.iter().map(|declaration| declaration.family).collect();
        for declaration in group {
            let family = declaration.family;
            self.sorts.families[family.index()].declaration = Some(declaration);
        }
        self.complete_sorts(first).inspect_err(|_| {
            families
                .iter()
                .for_each(|family| self.sorts.families[family.index()].declaration = None);
        })
    }

    /// Whether the group's families are only applied to parameters and to sorts without any. Else
    /// one instance could need endlessly many.
    fn is_uniform(
        &self,
        fields: impl Iterator<Item = Sort>,
        parameters: &[Sort],
        group: &[Declaration],
    ) -> bool {
        let mut todo: Vec<(Sort, bool)> = fields.map(|sort| (sort, false)).collect();
        let mut seen = FxHashSet::default();
        while let Some((sort, must_be_closed)) = todo.pop() {
            if must_be_closed && parameters.contains(&sort) {
                return false;
            }
            if seen.insert((sort, must_be_closed)) {
                let is_member = group.iter().any(|member| member.family == self.sort_family(sort));
                let closed =
                    |arg: &Sort| must_be_closed || (is_member && !parameters.contains(arg));
                todo.extend(self.sort_args(sort).iter().map(|arg| (*arg, closed(arg))));
            }
        }
        true
    }

    /// The declaration of a family, if it is a datatype's.
    #[doc(hidden)]
    pub fn declaration(&self, family: SortConstructor) -> Option<&Declaration> {
        self.sorts.families[family.index()].declaration.as_ref()
    }

    pub(crate) fn datatype(&self, sort: Sort) -> Option<&Datatype> {
        self.sorts.facts[sort.index()].datatype.as_deref()
    }

    /// The variants of a datatype. Any other sort has none.
    #[inline]
    pub fn variants(&self, sort: Sort) -> &[Variant] {
        self.datatype(sort).map_or(&[], |datatype| &datatype.variants)
    }

    /// The function that maps a datatype's values to the labels of their variants.
    #[doc(hidden)]
    pub fn tag(&self, sort: Sort) -> Option<Func> {
        self.datatype(sort).map(|datatype| datatype.tag)
    }

    /// The number of sorts that are datatypes.
    #[doc(hidden)]
    pub fn datatype_count(&self) -> usize {
        self.sorts.facts.iter().filter(|facts| facts.datatype.is_some()).count()
    }

    /// The role of a term's function, or [`Role::Plain`] if it is no application.
    #[inline]
    pub fn role_of(&self, term: Term) -> Role {
        if let Op::Apply(func) = self.op(term) { self.role(func) } else { Role::Plain }
    }

    /// A variant and a field by which a datatype's values can be made to differ without end.
    #[doc(hidden)]
    pub fn growth(&self, sort: Sort) -> Option<(usize, usize)> {
        self.datatype(sort)?.growth
    }

    /// Whether a model can always give a term of the sort a value that no other has.
    #[doc(hidden)]
    pub fn is_roomy(&self, mut sort: Sort) -> bool {
        while let Some([_, element]) = self.array_parts(sort) {
            sort = element;
        }
        sort.is_number()
            || self.sort_kind(sort) == SortKind::Uninterpreted
            || self.growth(sort).is_some()
    }

    /// Instantiates the datatypes among the sorts from `first` on, and all that they need.
    pub(crate) fn complete_sorts(&mut self, first: usize) -> Result<(), SortError> {
        let (mut next, mut instances) = (first, 0);
        let mut complete = || {
            while next < self.sorts.len() {
                let sort = Sort::from_index(next);
                next += 1;
                if let Some(declaration) = self.declaration(self.sort_family(sort)) {
                    let declaration = self.datatype(sort).is_none().then(|| declaration.clone());
                    declaration.into_iter().try_for_each(|d| self.instantiate(sort, d))?;
                    instances += 1;
                }
                (instances <= MOST_INSTANCES).then_some(()).ok_or(SortError::Irregular)?;
            }
            if instances > 0 { self.study(first) } else { Ok(()) }
        };
        complete().inspect_err(|_| self.sorts.abandon(first))
    }

    fn instantiate(&mut self, sort: Sort, declaration: Declaration) -> Result<(), SortError> {
        let pairs: Vec<(Sort, Sort)> =
            declaration.parameters.into_iter().zip(self.sort_args(sort).to_vec()).collect();
        let mut variants = Vec::new();
        for (variant, (name, fields)) in (0..).zip(declaration.variants) {
            let sorts =
                fields.iter().map(|field| self.sorts.substitute(field.1, pairs.iter().copied()));
            let sorts = sorts.collect::<Result<Vec<Sort>, _>>()?;
            let selector = |at: usize| {
                self.push_function(
                    Some(fields[at].0),
                    &[sort],
                    sorts[at],
                    Role::Selector(variant, narrow(at)),
                )
            };
            let selectors = (0..fields.len()).map(selector).collect();
            let label = self.push_function(Some(name), &[], Sort::TAG, Role::Label(variant));
            variants.push(Variant {
                constructor: self.push_function(
                    Some(name),
                    &sorts,
                    sort,
                    Role::Constructor(variant),
                ),
                tester: self.push_function(Some(name), &[sort], Sort::BOOL, Role::Tester(variant)),
                selectors,
                label: self.intern(Op::Apply(label), &[], Sort::TAG),
            });
        }
        let name = self.symbol("@tag");
        let tag = self.push_function(Some(name), &[sort], Sort::TAG, Role::Tag);
        let facts = &mut self.sorts.facts[sort.index()];
        facts.kind = SortKind::Datatype;
        facts.datatype = Some(Box::new(Datatype { variants, tag, default: None, growth: None }));
        Ok(())
    }

    /// Whether the values of a sort have elements of a declared sort inside them.
    #[doc(hidden)]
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
    fn study(&mut self, first: usize) -> Result<(), SortError> {
        let is_compound = |sort: &Sort| {
            matches!(self.sort_kind(*sort), SortKind::Array { .. } | SortKind::Datatype)
        };
        let sorts: Vec<Sort> =
            (first..self.sorts.len()).map(Sort::from_index).filter(is_compound).collect();
        let settle = |store: &mut Self, step: &mut dyn FnMut(&mut Self, Sort) -> bool| {
            while sorts.iter().rev().filter(|&&sort| step(store, sort)).count() > 0 {}
        };
        settle(self, &mut |store, sort| {
            let deepest = store.parts(sort).map(|part| store.sort_depth(part)).max().unwrap_or(0);
            let depth =
                (deepest + u32::from(store.array_parts(sort).is_some())).min(DEEPEST_ARRAY + 1);
            std::mem::replace(&mut store.sorts.facts[sort.index()].depth, depth) != depth
        });
        if sorts.iter().any(|&sort| self.sort_depth(sort) > DEEPEST_ARRAY) {
            return Err(SortError::TooDeep);
        }

        // What is never sized lies on a cycle or leads to one.
        let mut unsized_sorts: FxHashSet<Sort> = sorts.iter().copied().collect();
        sorts.iter().for_each(|sort| self.sorts.facts[sort.index()].size = Size::INFINITE);
        settle(self, &mut |store, sort| {
            let is_ready = store.parts(sort).all(|part| !unsized_sorts.contains(&part));
            if is_ready {
                store.sorts.facts[sort.index()].size = store.count(sort);
            }
            is_ready && unsized_sorts.remove(&sort)
        });

        let mut lacking: FxHashSet<Sort> = sorts.iter().copied().collect();
        settle(self, &mut |store, sort| {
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
        self.sorts.facts[first..]
            .iter_mut()
            .flat_map(|facts| &mut facts.datatype)
            .for_each(|d| d.growth = None);
        settle(self, &mut |store, sort| grow(store, sort, &Self::is_roomy));
        let mut cyclic: FxHashSet<Sort> =
            unsized_sorts.into_iter().filter(|&sort| self.datatype(sort).is_some()).collect();
        settle(self, &mut |store, sort| {
            !store.parts(sort).any(|part| cyclic.contains(&part)) && cyclic.remove(&sort)
        });
        settle(self, &mut |store, sort| {
            grow(store, sort, &|store, part| cyclic.contains(&part) || store.is_roomy(part))
        });
        Ok(())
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
