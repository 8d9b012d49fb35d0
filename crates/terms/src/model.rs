//! Values, and models as finite tables with a default.

use chronosmt_number::Rational;
use rustc_hash::FxHashMap;

use crate::ids::{Func, Sort, narrow};
use crate::index::{Digest, Index};
use crate::store::TermStore;

/// What a term denotes in a model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// A real number.
    Real(Rational),
    /// An element of an uninterpreted sort.
    Abstract {
        /// The sort that it belongs to.
        sort: Sort,
        /// Elements of one sort are equal exactly when their indices are.
        index: u32,
    },
}

impl Value {
    /// The value that a model gives wherever it has no entry.
    pub fn default_of(sort: Sort) -> Value {
        match sort {
            Sort::BOOL => Value::Bool(false),
            Sort::REAL => Value::Real(Rational::ZERO),
            _ => Value::Abstract { sort, index: 0 },
        }
    }

    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Value::Bool(value) => Some(*value),
            _ => None,
        }
    }

    /// The number, if this is one.
    pub fn as_real(&self) -> Option<&Rational> {
        match self {
            Value::Real(value) => Some(value),
            _ => None,
        }
    }
}

/// The points of one function, in the order in which they were first set.
#[derive(Clone, Debug, Default)]
struct Table {
    entries: Vec<(Vec<Value>, Value)>,
    index: Index,
}

impl Table {
    fn find(&self, digest: Digest, args: &[Value]) -> Option<usize> {
        self.index.find(digest, |id| self.entries[id].0 == args).map(|id| id as usize)
    }
}

/// A total interpretation of all functions: [`Value::default_of`] wherever nothing was set.
#[derive(Clone, Debug, Default)]
pub struct Model {
    constants: FxHashMap<Func, Value>,
    tables: FxHashMap<Func, Table>,
}

impl Model {
    /// Makes `func(args)` equal to `result`, in place of any earlier entry.
    pub fn set(&mut self, func: Func, args: Vec<Value>, result: Value) {
        if args.is_empty() {
            self.constants.insert(func, result);
            return;
        }
        let table = self.tables.entry(func).or_default();
        let digest = Digest::of(args.as_slice());
        match table.find(digest, &args) {
            Some(id) => table.entries[id].1 = result,
            None => {
                table.index.insert(digest, narrow(table.entries.len()));
                table.entries.push((args, result));
            }
        }
    }

    /// The entry for `func(args)`, if one was set.
    pub fn get(&self, func: Func, args: &[Value]) -> Option<&Value> {
        if args.is_empty() {
            return self.constants.get(&func);
        }
        let table = self.tables.get(&func)?;
        table.find(Digest::of(args), args).map(|id| &table.entries[id].1)
    }

    /// The value of `func(args)`.
    pub fn apply(&self, store: &TermStore, func: Func, args: &[Value]) -> Value {
        self.get(func, args).cloned().unwrap_or_else(|| Value::default_of(store.range(func)))
    }

    /// The entries of a function as arguments and result, in the order in which they were set.
    pub fn entries(&self, func: Func) -> impl Iterator<Item = (&[Value], &Value)> {
        let constant = self.constants.get(&func).map(|value| (&[][..], value));
        let points = self.tables.get(&func).into_iter().flat_map(|table| &table.entries);
        constant.into_iter().chain(points.map(|(args, result)| (args.as_slice(), result)))
    }
}
