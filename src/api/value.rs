//! What terms are in a model.

use std::fmt;

use chronosmt_number::{BitVector, Rational};
use chronosmt_terms::{self as inner, TermStore};

/// The value of a term. Two values of one sort in one model are equal exactly when they compare so.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer or a real. It displays as `-3/4`.
    Number(Rational),
    /// A bit-vector.
    BitVector(BitVector),
    /// A value of any other sort.
    Composite(Composite),
}

/// An array, a value of a datatype, or an element of a declared sort. It displays as in SMT-LIB. For
/// a part of it, ask for the value of a `select`, a selector or a tester.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Composite {
    /// Names may repeat, so the text alone can't tell two values apart.
    value: inner::Value,
    text: String,
}

impl Value {
    pub(super) fn new(store: &TermStore, value: inner::Value, sort: inner::Sort) -> Self {
        match value {
            inner::Value::Bool(truth) => Self::Bool(truth),
            inner::Value::Number(number) => Self::Number(number),
            inner::Value::BitVector(bits) => Self::BitVector(bits),
            value => {
                let text = store.display_value(&value, sort).to_string();
                Self::Composite(Composite { value, text })
            }
        }
    }
}

impl fmt::Debug for Composite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Composite").field(&self.text).finish()
    }
}

impl fmt::Display for Composite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::BitVector(bits) => bits.fmt(f),
            Self::Composite(composite) => composite.fmt(f),
        }
    }
}
