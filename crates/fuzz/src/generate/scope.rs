//! What is declared, and the pools that formulas draw on.
//!
//! A `pop` restores the whole scope, the counter of names included. Later frames therefore reuse
//! the names of popped ones at other sorts, which catches stale caches.

use super::symmetry::Domain;
use super::{Generator, apply, join};

/// A sort with parts is an index into a table of the [`Scope`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Bool,
    Int,
    Real,
    Bits(u32),
    Declared(usize),
    Array(usize),
}

impl Sort {
    pub fn width(self) -> Option<u32> {
        if let Self::Bits(width) = self { Some(width) } else { None }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Int | Self::Real)
    }
}

/// A declared or defined function with at least one argument.
#[derive(Clone)]
pub(super) struct Function {
    pub name: String,
    pub domain: Vec<Sort>,
    pub range: Sort,
    pub is_defined: bool,
}

/// Invariant, once the backbone is laid: `Bool` and each of `sorts` has a constant.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// The sorts other than `Bool`. Most terms have the first.
    pub sorts: Vec<Sort>,
    /// The index and element sort of each array sort.
    pub arrays: Vec<[Sort; 2]>,
    /// Declared constants, then the variables bound around the term under construction.
    pub constants: Vec<(Sort, String)>,
    pub functions: Vec<Function>,
    /// Compound terms that are used again and again, so that they interact.
    pub shared: Vec<(Sort, String)>,
    /// The atoms of the backbone.
    pub atoms: Vec<String>,
    pub domain: Option<Domain>,
    /// How constraining the live assertions are, in backbone clauses.
    pub load: f64,
    names: usize,
}

fn of_sort(pool: &[(Sort, String)], sort: Sort) -> impl Iterator<Item = &String> {
    pool.iter().filter(move |entry| entry.0 == sort).map(|entry| &entry.1)
}

impl Generator {
    pub(super) fn fresh_name(&mut self, prefix: &str) -> String {
        self.scope.names += 1;
        format!("{prefix}{}", self.scope.names)
    }

    pub(super) fn spelling(&self, sort: Sort) -> String {
        match sort {
            Sort::Bool => "Bool".into(),
            Sort::Int => "Int".into(),
            Sort::Real => "Real".into(),
            Sort::Bits(width) => format!("(_ BitVec {width})"),
            Sort::Declared(index) => format!("U{index}"),
            Sort::Array(id) => apply("Array", &self.scope.arrays[id].map(|it| self.spelling(it))),
        }
    }

    pub(super) fn declare_sort(&mut self) -> Sort {
        let sort = Sort::Declared(self.scope.sorts.len());
        self.emit(format!("(declare-sort {} 0)", self.spelling(sort)));
        self.scope.sorts.push(sort);
        sort
    }

    /// Declares a symbol that no pool holds, so that it occurs only where the caller puts it.
    pub(super) fn declare(&mut self, domain: &[Sort], range: Sort) -> String {
        let name = self.fresh_name(if domain.is_empty() { "x" } else { "f" });
        let range = self.spelling(range);
        if domain.is_empty() && self.chance(50) {
            self.emit(format!("(declare-const {name} {range})"));
        } else {
            let domain: Vec<_> = domain.iter().map(|&sort| self.spelling(sort)).collect();
            self.emit(format!("(declare-fun {name} ({}) {range})", domain.join(" ")));
        }
        name
    }

    pub(super) fn add_constant(&mut self, sort: Sort) -> String {
        let name = self.declare(&[], sort);
        self.scope.constants.push((sort, name.clone()));
        name
    }

    pub(super) fn add_function(&mut self, range: Sort) {
        let arity = self.pick(&[1, 1, 1, 1, 2, 2, 2, 3, 4]);
        let domain = self.several(arity, Self::any_sort);
        let name = self.declare(&domain, range);
        self.scope.functions.push(Function { name, domain, range, is_defined: false });
    }

    /// Adds a `define-fun`, whose parameters may shadow constants.
    pub(super) fn add_macro(&mut self) {
        let (arity, range) = (self.between(1, 3), self.any_sort());
        let parameters = self.binders(arity);
        let body = self.term_under(&parameters, range, 1);
        let name = self.fresh_name("m");
        let list: String = parameters
            .iter()
            .map(|(sort, name)| format!("({name} {})", self.spelling(*sort)))
            .collect();
        self.emit(format!("(define-fun {name} ({list}) {} {body})", self.spelling(range)));
        let domain = parameters.iter().map(|parameter| parameter.0).collect();
        self.scope.functions.push(Function { name, domain, range, is_defined: true });
    }

    /// Sometimes replaces `term` by a name defined as it.
    pub(super) fn abbreviated(&mut self, sort: Sort, term: String) -> String {
        if self.unusual() { self.define(sort, &term) } else { term }
    }

    pub(super) fn define(&mut self, sort: Sort, term: &str) -> String {
        let name = self.fresh_name("d");
        self.emit(format!("(define-fun {name} () {} {term})", self.spelling(sort)));
        name
    }

    /// Different variables to bind. One that shadows keeps the sort, so the pools stay well-sorted.
    pub(super) fn binders(&mut self, count: usize) -> Vec<(Sort, String)> {
        let mut binders = self.several(count, |this| {
            let sort = this.any_sort();
            (sort, if this.chance(40) { this.constant(sort) } else { this.fresh_name("v") })
        });
        binders.sort_by(|a, b| a.1.cmp(&b.1));
        binders.dedup();
        binders
    }

    pub(super) fn term_under(
        &mut self,
        bound: &[(Sort, String)],
        sort: Sort,
        depth: usize,
    ) -> String {
        let outer = self.scope.constants.len();
        // Listed several times, so that they are likely to be used.
        for _ in 0..=outer / 3 {
            self.scope.constants.extend_from_slice(bound);
        }
        let term = self.term(sort, depth);
        self.scope.constants.truncate(outer);
        term
    }

    /// A sort other than `Bool`.
    pub(super) fn value_sort(&mut self) -> Sort {
        if self.chance(60) { self.scope.sorts[0] } else { self.pick(&self.scope.sorts.clone()) }
    }

    pub(super) fn any_sort(&mut self) -> Sort {
        if self.chance(15) { Sort::Bool } else { self.value_sort() }
    }

    pub(super) fn constant(&mut self, sort: Sort) -> String {
        let options: Vec<_> = of_sort(&self.scope.constants, sort).collect();
        options[self.rng.u32(..options.len() as u32) as usize].clone()
    }

    /// `count` constants or shared terms, which differ as far as the pools allow.
    pub(super) fn leaves(&mut self, sort: Sort, count: usize) -> Vec<String> {
        let pool = of_sort(&self.scope.constants, sort).chain(of_sort(&self.scope.shared, sort));
        let mut leaves = self.sample(pool.cloned().collect(), count);
        leaves.resize_with(count, || self.constant(sort));
        leaves
    }

    pub(super) fn leaf(&mut self, sort: Sort) -> String {
        self.leaves(sort, 1).remove(0)
    }

    /// Asserts the formulas one by one, or as one conjunction.
    pub(super) fn assert_all(&mut self, formulas: Vec<String>) {
        if !formulas.is_empty() && self.chance(30) {
            self.assert(join("and", &formulas));
        } else {
            formulas.into_iter().for_each(|formula| self.assert(formula));
        }
    }
}
