//! The arenas of terms, functions and numbers.
//!
//! Each entry refers only to older entries, so cutting every arena back to the length it had at
//! some moment leaves a consistent store.

use std::collections::BTreeSet;

use chronosmt_number::Rational;

use crate::binders::Binders;
use crate::datatypes::Role;
use crate::ids::{Func, NumberId, Sort, Symbol, Term, narrow};
use crate::index::{Digest, Index};
use crate::names::Names;
use crate::op::Op;
use crate::sorts::{Sorts, SortsMark};

/// A run of entries in a shared vector.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slice {
    start: u32,
    end: u32,
}

impl Slice {
    #[inline]
    pub(crate) fn append<T: Copy>(arena: &mut Vec<T>, items: &[T]) -> Slice {
        let start = narrow(arena.len());
        arena.extend_from_slice(items);
        Slice { start, end: narrow(arena.len()) }
    }

    #[inline]
    pub(crate) fn of<T>(self, arena: &[T]) -> &[T] {
        &arena[self.start as usize..self.end as usize]
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    op: Op,
    sort: Sort,
    args: Slice,
}

#[derive(Clone, Copy, Debug)]
struct Function {
    name: Option<Symbol>,
    domain: Slice,
    range: Sort,
    role: Role,
    /// The one term of a function without arguments, made along with it.
    constant: Option<Term>,
}

/// The size of a [`TermStore`] at some moment, to return to with [`TermStore::truncate`].
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    nodes: u32,
    args: u32,
    functions: u32,
    domains: u32,
    numbers: u32,
    names: u32,
    sorts: SortsMark,
}

impl Mark {
    /// The number of terms at that moment.
    pub fn terms(&self) -> usize {
        self.nodes as usize
    }

    /// The number of functions at that moment.
    pub fn funcs(&self) -> usize {
        self.functions as usize
    }
}

/// Owns terms, functions, sorts and names. Terms are kept as written, without simplification.
///
/// An id means something only in the store that made it. The accessors panic on an id that is out
/// of range, as indexing does.
#[derive(Clone, Debug)]
pub struct TermStore {
    nodes: Vec<Node>,
    args: Vec<Term>,
    /// Every term but the constants, which their function or number finds directly.
    index: Index,
    functions: Vec<Function>,
    domains: Vec<Sort>,
    numbers: Vec<(Rational, Term)>,
    number_index: Index,
    names: Names,
    pub(crate) sorts: Sorts,
    pub(crate) binders: Binders,
    /// The variables that a quantifier has taken.
    pub(crate) bound: BTreeSet<Term>,
}

impl Default for TermStore {
    fn default() -> TermStore {
        TermStore::new()
    }
}

impl TermStore {
    /// A store with only the built-in sorts, terms and functions.
    pub fn new() -> TermStore {
        let mut store = TermStore {
            nodes: Vec::new(),
            args: Vec::new(),
            index: Index::default(),
            functions: Vec::new(),
            domains: Vec::new(),
            numbers: Vec::new(),
            number_index: Index::default(),
            names: Names::new(),
            sorts: Sorts::default(),
            binders: Binders::default(),
            bound: BTreeSet::new(),
        };
        // In the order of the constants `Sort::BOOL`, `Term::TRUE` and their like.
        store.declare_sort("Bool");
        store.declare_sort("Real");
        store.declare_sort("Int");
        store.declare_sort_constructor("Array", 2);
        store.declare_sort("@Attribute");
        store.declare_sort("@Tag");
        store.push_node(Op::True, &[], Sort::BOOL);
        store.push_node(Op::False, &[], Sort::BOOL);
        for sort in [Sort::REAL, Sort::INT, Sort::INT] {
            store.fresh_fun(&[sort], sort);
        }
        store
    }

    /// The number of terms, which is one more than the largest [`Term::index`].
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "`true` and `false` always exist")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The number of functions, which is one more than the largest [`Func::index`].
    #[inline]
    pub fn func_count(&self) -> usize {
        self.functions.len()
    }

    /// The head of a term.
    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    /// The arguments of a term, each older than the term.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        self.nodes[term.index()].args.of(&self.args)
    }

    /// The sort of a term.
    #[inline]
    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    /// The rational that a term is, if it is a number.
    #[inline]
    pub fn as_number(&self, term: Term) -> Option<&Rational> {
        match self.op(term) {
            Op::Number(id) => Some(self.rational(id)),
            _ => None,
        }
    }

    /// The rational behind an [`Op::Number`].
    #[inline]
    pub fn rational(&self, id: NumberId) -> &Rational {
        &self.numbers[id.index()].0
    }

    pub(crate) fn number_sort(&self, id: NumberId) -> Option<Sort> {
        self.numbers
            .get(id.index())
            .map(|number| self.sort(number.1))
            .filter(|sort| sort.is_number())
    }

    /// The term for a real constant.
    pub fn number(&mut self, value: Rational) -> Term {
        self.intern_number(value, Sort::REAL)
    }

    /// The term for an integer constant, or for a real one if the value is a fraction.
    #[inline]
    pub fn numeral(&mut self, value: Rational) -> Term {
        let sort = if value.is_integer() { Sort::INT } else { Sort::REAL };
        self.intern_number(value, sort)
    }

    pub(crate) fn intern_number(&mut self, value: Rational, sort: Sort) -> Term {
        let digest = Digest::of((&value, sort));
        let is_same =
            |id: usize| self.numbers[id].0 == value && self.sort(self.numbers[id].1) == sort;
        if let Some(id) = self.number_index.find(digest, is_same) {
            return self.numbers[id as usize].1;
        }
        let id = NumberId::from_index(self.numbers.len());
        let term =
            self.push_node(if sort.is_number() { Op::Number(id) } else { Op::Bits(id) }, &[], sort);
        self.numbers.push((value, term));
        self.number_index.insert(digest, id.0);
        term
    }

    /// The term `op(args)`, which the caller knows to be well sorted and of sort `sort`.
    #[inline]
    pub fn intern(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        if args.is_empty()
            && let Some(term) = self.constant(op)
        {
            return term;
        }
        let digest = Digest::of((op, sort, args));
        let found = self.index.find(digest, |id| {
            let node = &self.nodes[id];
            // Lists are short, and a loop beats a call to `memcmp`.
            node.op == op && node.sort == sort && node.args.of(&self.args).iter().eq(args)
        });
        found.map(Term).unwrap_or_else(|| {
            let term = self.push_node(op, args, sort);
            self.index.insert(digest, term.0);
            term
        })
    }

    /// The term of an operator that is a constant by itself. Such terms are not in the index.
    #[inline]
    fn constant(&self, op: Op) -> Option<Term> {
        match op {
            Op::True => Some(Term::TRUE),
            Op::False => Some(Term::FALSE),
            Op::Apply(func) => self.functions[func.index()].constant,
            Op::Number(id) | Op::Bits(id) => Some(self.numbers[id.index()].1),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn push_node(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        let term = Term::from_index(self.nodes.len());
        debug_assert!(args.iter().all(|&arg| arg < term));
        self.nodes.push(Node { op, sort, args: Slice::append(&mut self.args, args) });
        if self.binders.are_used() || matches!(op, Op::Parameter(_) | Op::Variable(_)) {
            self.note_openness(term);
        }
        term
    }

    /// Makes a new function, different from every other, whatever its name.
    pub fn declare_fun(&mut self, name: &str, domain: &[Sort], range: Sort) -> Func {
        let name = self.symbol(name);
        self.declare_symbol(name, domain, range)
    }

    /// [`Self::declare_fun`] for a name that is already interned.
    pub fn declare_symbol(&mut self, name: Symbol, domain: &[Sort], range: Sort) -> Func {
        self.push_function(Some(name), domain, range, Role::Plain)
    }

    /// Makes a new constant, different from every other, whatever its name.
    pub fn declare_const(&mut self, name: &str, sort: Sort) -> Term {
        let func = self.declare_fun(name, &[], sort);
        self.intern(Op::Apply(func), &[], sort)
    }

    /// Makes a function without a name, for the solver's own use.
    pub fn fresh_fun(&mut self, domain: &[Sort], range: Sort) -> Func {
        self.push_function(None, domain, range, Role::Plain)
    }

    /// Makes a constant without a name, for the solver's own use.
    pub fn fresh_const(&mut self, sort: Sort) -> Term {
        let func = self.fresh_fun(&[], sort);
        self.intern(Op::Apply(func), &[], sort)
    }

    pub(crate) fn push_function(
        &mut self,
        name: Option<Symbol>,
        domain: &[Sort],
        range: Sort,
        role: Role,
    ) -> Func {
        let func = Func::from_index(self.functions.len());
        let constant = domain.is_empty().then(|| self.push_node(Op::Apply(func), &[], range));
        let domain = Slice::append(&mut self.domains, domain);
        self.functions.push(Function { name, domain, range, role, constant });
        func
    }

    /// The sorts of a function's arguments.
    #[inline]
    pub fn domain(&self, func: Func) -> &[Sort] {
        self.functions[func.index()].domain.of(&self.domains)
    }

    /// The sort of a function's result.
    #[inline]
    pub fn range(&self, func: Func) -> Sort {
        self.functions[func.index()].range
    }

    /// What a function is to its datatype.
    #[inline]
    pub fn role(&self, func: Func) -> Role {
        self.functions[func.index()].role
    }

    /// The name of a function, unless it is internal.
    pub fn func_name(&self, func: Func) -> Option<&str> {
        self.functions[func.index()].name.map(|name| self.name(name))
    }

    /// Interns a name.
    pub fn symbol(&mut self, name: &str) -> Symbol {
        self.names.intern(name)
    }

    /// The symbol with this UTF-8 spelling, if it was interned.
    #[inline]
    pub fn find_symbol(&self, name: &[u8]) -> Option<Symbol> {
        self.names.find(name)
    }

    /// The spelling of a symbol.
    pub fn name(&self, symbol: Symbol) -> &str {
        self.names.get(symbol)
    }

    /// The present size of the store.
    pub fn mark(&self) -> Mark {
        Mark {
            nodes: narrow(self.nodes.len()),
            args: narrow(self.args.len()),
            functions: narrow(self.functions.len()),
            domains: narrow(self.domains.len()),
            numbers: narrow(self.numbers.len()),
            names: narrow(self.names.len()),
            sorts: self.sorts.mark(),
        }
    }

    /// Frees every term, number, function, sort and name made since `mark`, in time proportional
    /// to their size. Their ids will be given out again, and later marks become meaningless.
    pub fn truncate(&mut self, mark: Mark) {
        for id in mark.terms()..self.nodes.len() {
            let Node { op, sort, args } = self.nodes[id];
            if self.constant(op).is_none() && !matches!(op, Op::Variable(_)) {
                self.index.remove(Digest::of((op, sort, args.of(&self.args))), id);
            }
        }
        for (id, (value, term)) in self.numbers.iter().enumerate().skip(mark.numbers as usize) {
            self.number_index.remove(Digest::of((value, self.nodes[term.index()].sort)), id);
        }
        self.nodes.truncate(mark.terms());
        self.args.truncate(mark.args as usize);
        self.functions.truncate(mark.funcs());
        self.domains.truncate(mark.domains as usize);
        self.numbers.truncate(mark.numbers as usize);
        self.names.truncate(mark.names as usize);
        self.sorts.truncate(mark.sorts);
        self.binders.truncate(mark.terms());
        self.bound.split_off(&Term(mark.nodes));
    }
}
