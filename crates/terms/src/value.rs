//! Values. Each has one representation, so equal values compare equal.

use std::collections::BTreeMap;
use std::sync::Arc;

use chronosmt_number::{BitVector, Rational};

use crate::array::Array;
use crate::data::Data;
use crate::ids::{Sort, Term};
use crate::model::Model;
use crate::op::Op;
use crate::sorts::{Size, SortKind};
use crate::store::TermStore;

/// What a term denotes in a model.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer or a real.
    Number(Rational),
    /// A bit-vector.
    BitVector(BitVector),
    /// An element of an uninterpreted sort.
    Abstract {
        /// The sort that it belongs to.
        sort: Sort,
        /// Elements of one sort are equal exactly when their indices are.
        index: u32,
    },
    /// An array.
    Array(Arc<Array>),
    /// A value of a datatype.
    Data(Arc<Data>),
}

impl Value {
    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(value) = self { Some(*value) } else { None }
    }

    /// The number, if this is one.
    pub fn as_number(&self) -> Option<&Rational> {
        if let Value::Number(value) = self { Some(value) } else { None }
    }

    /// The bit-vector, if this is one.
    pub fn as_bitvector(&self) -> Option<&BitVector> {
        if let Value::BitVector(value) = self { Some(value) } else { None }
    }

    /// The array, if this is one.
    pub fn as_array(&self) -> Option<&Array> {
        if let Value::Array(array) = self { Some(array) } else { None }
    }

    /// The constructor and its fields, if this is a value of a datatype.
    pub fn as_data(&self) -> Option<&Data> {
        if let Value::Data(data) = self { Some(data) } else { None }
    }
}

impl TermStore {
    /// The value that a model gives wherever it has no entry.
    pub fn default_value(&self, sort: Sort) -> Value {
        self.datatype(sort)
            .and_then(|datatype| datatype.default.clone())
            .unwrap_or_else(|| self.nth_value(sort, 0))
    }

    /// The values of a sort in some order, as far as it has any.
    pub fn nth_value(&self, sort: Sort, n: u64) -> Value {
        self.nth_value_in(&Model::default(), sort, n)
    }

    /// How many values a sort has, given the declared sorts that a model makes finite.
    pub fn size_in(&self, model: &Model, sort: Sort) -> Size {
        match (self.size(sort), self.array_parts(sort), model.universe(sort)) {
            (_, _, Some(count)) => Size { least: count.into(), varies: false },
            (Size { varies: true, .. }, Some([index, element]), _) => {
                Size::of_arrays(self.size_in(model, index), self.size_in(model, element))
            }
            (size, ..) => size,
        }
    }

    /// [`Self::nth_value`] in such a model.
    pub fn nth_value_in(&self, model: &Model, sort: Sort, mut n: u64) -> Value {
        match self.sort_kind(sort) {
            SortKind::Bool => Value::Bool(n % 2 == 1),
            SortKind::Real | SortKind::Int => Value::Number((n as i64).into()),
            SortKind::BitVector(width) => Value::BitVector(BitVector::new(width, n.into())),
            SortKind::Uninterpreted => Value::Abstract { sort, index: n as u32 },
            SortKind::Datatype => {
                let is_among = |variant: &&_| {
                    n.checked_sub(self.variant_size(variant)).map(|rest| n = rest).is_none()
                };
                // The default's variant goes first, because its fields don't lead back here.
                let mut variants = Vec::from_iter(self.variants(sort));
                let default = self.datatype(sort).and_then(|datatype| datatype.default.as_ref());
                let simplest = default.and_then(Value::as_data).map(Data::constructor);
                variants.sort_by_key(|variant| Some(variant.constructor) != simplest);
                let variant = variants.iter().copied().find(is_among).unwrap_or(variants[0]);
                let digit = |&field: &Sort| {
                    let base = self.size(field).least;
                    let digit = n % base;
                    n /= base;
                    if digit == 0 && self.size(field).exact().is_none() {
                        self.default_value(field)
                    } else {
                        self.nth_value(field, digit)
                    }
                };
                Value::construct(
                    variant.constructor,
                    self.domain(variant.constructor).iter().map(digit).collect(),
                )
            }
            SortKind::Array { index, element } => {
                // The digits of `n` are the elements at the first indices.
                let size = self.size_in(model, element).exact();
                let first = match size {
                    Some(_) => self.nth_value_in(model, element, 0),
                    None => self.default_value(element),
                };
                let base = size.unwrap_or(u64::MAX).max(2);
                let (mut array, mut place) = (Value::constant_array(first), 0);
                while n > 0 {
                    let entry = [(index, place), (element, n % base)]
                        .map(|(sort, n)| self.nth_value_in(model, sort, n));
                    array = self.stored(model, index, array, entry);
                    (n, place) = (n / base, place + 1);
                }
                array
            }
        }
    }

    /// A term that has this value, if `elements` has terms for the uninterpreted ones in it.
    pub fn term_of_value(
        &mut self,
        value: &Value,
        sort: Sort,
        elements: &BTreeMap<Sort, Vec<Term>>,
    ) -> Option<Term> {
        Some(match (value, self.sort_kind(sort)) {
            (Value::Bool(value), _) => Term::from(*value),
            (Value::Number(value), _) => self.numeral(value.clone()),
            (Value::BitVector(value), _) => self.intern_bits(value),
            (Value::Array(array), SortKind::Array { index, element }) => {
                let default = self.term_of_value(array.default_element(), element, elements)?;
                let mut term = self.intern(Op::ConstArray, &[default], sort);
                for (key, value) in array.entries() {
                    let args = [
                        term,
                        self.term_of_value(key, index, elements)?,
                        self.term_of_value(value, element, elements)?,
                    ];
                    term = self.intern(Op::Store, &args, sort);
                }
                term
            }
            (Value::Data(data), _) => {
                let sorts = self.domain(data.constructor()).to_vec();
                let fields = data
                    .fields()
                    .iter()
                    .zip(sorts)
                    .map(|(field, sort)| self.term_of_value(field, sort, elements));
                let fields = fields.collect::<Option<Vec<Term>>>()?;
                self.intern(Op::Apply(data.constructor()), &fields, sort)
            }
            (Value::Abstract { sort, index }, _) => *elements.get(sort)?.get(*index as usize)?,
            _ => return None,
        })
    }
}
