//! The values of datatypes. They may be deep and share much, so nothing here recurses.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::ids::Func;
use crate::value::Value;

/// A constructor applied to values. Their order is fixed, and otherwise arbitrary.
pub struct Data {
    constructor: Func,
    fields: Vec<Value>,
    digest: u64,
}

impl Data {
    /// The constructor.
    pub fn constructor(&self) -> Func {
        self.constructor
    }

    /// Its arguments.
    pub fn fields(&self) -> &[Value] {
        &self.fields
    }
}

impl Value {
    /// The value that a constructor makes of these fields.
    pub fn construct(constructor: Func, fields: Vec<Value>) -> Value {
        let digest = FxBuildHasher.hash_one((constructor, &fields));
        Value::Data(Arc::new(Data { constructor, fields, digest }))
    }
}

impl Ord for Data {
    fn cmp(&self, other: &Self) -> Ordering {
        let (mut todo, mut seen) = (vec![(self, other)], FxHashSet::default());
        while let Some((a, b)) = todo.pop() {
            let mut order = (a.constructor, a.digest).cmp(&(b.constructor, b.digest));
            if order.is_eq()
                && !std::ptr::eq(a, b)
                && seen.insert((std::ptr::from_ref(a), std::ptr::from_ref(b)))
            {
                for pair in a.fields.iter().zip(&b.fields) {
                    match pair {
                        (Value::Data(a), Value::Data(b)) => todo.push((a, b)),
                        (a, b) => order = order.then_with(|| a.cmp(b)),
                    }
                }
            }
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }
}

impl PartialOrd for Data {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        self.digest == other.digest && self.cmp(other).is_eq()
    }
}

impl Eq for Data {}

impl Hash for Data {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl std::fmt::Debug for Data {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Data")
            .field("constructor", &self.constructor)
            .field("digest", &self.digest)
            .finish_non_exhaustive()
    }
}

impl Drop for Data {
    fn drop(&mut self) {
        while let Some(field) = self.fields.pop() {
            if let Value::Data(data) = field
                && let Some(mut data) = Arc::into_inner(data)
            {
                self.fields.append(&mut data.fields);
            }
        }
    }
}
