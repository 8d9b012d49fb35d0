//! Algebraic datatypes. Each instance of a parametric one gets functions of its own.

mod facts;

use rustc_hash::FxHashSet;

use crate::check::SortError;
use crate::ids::{Func, Sort, SortConstructor, Symbol, Term, narrow};
use crate::op::Op;
use crate::sorts::SortKind;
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
    Tag,
    /// The label of this variant.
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
    pub fn tag(&self, sort: Sort) -> Option<Func> {
        self.datatype(sort).map(|datatype| datatype.tag)
    }

    /// The number of sorts that are datatypes.
    pub fn datatype_count(&self) -> usize {
        self.sorts.facts.iter().filter(|facts| facts.datatype.is_some()).count()
    }

    /// The role of a term's function, or [`Role::Plain`] if it is no application.
    #[inline]
    pub fn role_of(&self, term: Term) -> Role {
        if let Op::Apply(func) = self.op(term) { self.role(func) } else { Role::Plain }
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
}
