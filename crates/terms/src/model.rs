//! Models as finite tables with a default.

use rustc_hash::FxHashMap;

use crate::datatypes::Role;
use crate::ids::{Func, Sort, Term, narrow};
use crate::index::{Digest, Index};
use crate::store::TermStore;
use crate::value::Value;

/// The points of one function, in the order in which they were first set. There is at least one.
#[derive(Clone, Debug, Default)]
struct Table {
    /// The arguments of all points in a row, so that a large model is freed quickly.
    args: Vec<Value>,
    results: Vec<Value>,
    index: Index,
}

impl Table {
    fn find(&self, digest: Digest, args: &[Value]) -> Option<usize> {
        self.index.find(digest, |id| self.point(id, args.len()) == args).map(|id| id as usize)
    }

    fn point(&self, id: usize, arity: usize) -> &[Value] {
        &self.args[id * arity..][..arity]
    }

    fn entries(&self) -> impl Iterator<Item = (&[Value], &Value)> {
        self.args.chunks(self.args.len() / self.results.len()).zip(&self.results)
    }
}

/// A macro.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) variables: Vec<Term>,
    pub(crate) body: Term,
    rank: usize,
}

/// A total interpretation of all functions: [`TermStore::default_value`] wherever nothing was set.
#[derive(Clone, Debug, Default)]
pub struct Model {
    constants: FxHashMap<Func, Value>,
    tables: FxHashMap<Func, Table>,
    universes: FxHashMap<Sort, u32>,
    definitions: FxHashMap<Func, Definition>,
}

impl Model {
    /// Gives an uninterpreted sort exactly this many elements.
    pub fn set_universe(&mut self, sort: Sort, size: u32) {
        self.universes.insert(sort, size);
    }

    /// Makes a function of these variables equal to a body without quantifiers. The macros that
    /// it uses must have been defined before.
    pub fn define(&mut self, func: Func, variables: Vec<Term>, body: Term) {
        self.definitions.insert(func, Definition { variables, body, rank: self.definitions.len() });
    }

    pub(crate) fn definition(&self, func: Func) -> Option<&Definition> {
        self.definitions.get(&func)
    }

    /// A key that sorts each function after those that its definition uses.
    pub fn rank(&self, func: Func) -> Option<usize> {
        self.definition(func).map(|definition| definition.rank)
    }

    /// The number of elements of an uninterpreted sort, if the model needs it to be finite.
    pub fn universe(&self, sort: Sort) -> Option<u32> {
        self.universes.get(&sort).copied()
    }

    /// Makes `func(args)` equal to `result`, in place of any earlier entry.
    pub fn set(&mut self, func: Func, args: Vec<Value>, result: Value) {
        if args.is_empty() {
            self.constants.insert(func, result);
            return;
        }
        let table = self.tables.entry(func).or_default();
        let digest = Digest::of(args.as_slice());
        match table.find(digest, &args) {
            Some(id) => table.results[id] = result,
            None => {
                table.index.insert(digest, narrow(table.results.len()));
                table.args.extend(args);
                table.results.push(result);
            }
        }
    }

    /// The entry for `func(args)`, if one was set.
    pub fn get(&self, func: Func, args: &[Value]) -> Option<&Value> {
        if args.is_empty() {
            return self.constants.get(&func);
        }
        let table = self.tables.get(&func)?;
        table.find(Digest::of(args), args).map(|id| &table.results[id])
    }

    /// The value of `func(args)`, for a function that is no macro.
    pub fn apply(&self, store: &TermStore, func: Func, args: &[Value]) -> Value {
        let data = args.first().and_then(Value::as_data);
        let built_by = data.map(|data| store.role(data.constructor()));
        match (store.role(func), built_by, data) {
            (Role::Constructor(_), ..) => return Value::construct(func, args.to_vec()),
            (Role::Tester(own), ..) => {
                return Value::Bool(built_by == Some(Role::Constructor(own)));
            }
            (Role::Selector(own, field), Some(Role::Constructor(variant)), Some(data))
                if own == variant =>
            {
                return data.fields()[field as usize].clone();
            }
            (Role::Label(index), ..) | (Role::Tag, Some(Role::Constructor(index)), _) => {
                return Value::Abstract { sort: Sort::TAG, index };
            }
            _ => {}
        }
        self.get(func, args).cloned().unwrap_or_else(|| store.default_value(store.range(func)))
    }

    /// The entries of a function as arguments and result, in the order in which they were set.
    pub fn entries(&self, func: Func) -> impl Iterator<Item = (&[Value], &Value)> {
        let constant = self.constants.get(&func).map(|value| (&[][..], value));
        constant.into_iter().chain(self.tables.get(&func).into_iter().flat_map(Table::entries))
    }
}
