//! Sorts, hash-consed terms and their values for chronosmt.
//!
//! Everything lives in the flat arenas of a [`TermStore`] and is named by a dense `u32` id. The
//! arguments of a term have smaller ids than the term, so the newest part of a store can be freed
//! as a whole, and nothing here recurses on the depth of a term. Values recurse on the nesting of
//! array sorts, which is limited.
//!
//! ```
//! use chronosmt_number::Rational;
//! use chronosmt_terms::{Evaluator, Model, Op, Sort, TermStore, Value};
//!
//! let mut terms = TermStore::new();
//! let x = terms.declare_const("x", Sort::REAL);
//! let one = terms.number(Rational::ONE);
//! let small = terms.apply(Op::Lt, &[x, one])?;
//! assert_eq!(terms.display(small).to_string(), "(< x 1.0)");
//!
//! let value = Evaluator::default().evaluate(&terms, &Model::default(), small);
//! assert_eq!(value, Value::Bool(true));
//! # Ok::<(), chronosmt_terms::SortError>(())
//! ```

mod array;
mod binders;
mod bitvectors;
mod check;
mod data;
mod datatypes;
mod evaluate;
mod ids;
mod index;
mod model;
mod names;
mod op;
mod print;
mod sorts;
mod store;
mod value;
mod walk;

pub use array::Array;
pub use binders::{Attribute, Binder};
pub use bitvectors::BvOp;
pub use check::SortError;
pub use data::Data;
pub use datatypes::{Declaration, Role, Variant};
pub use evaluate::Evaluator;
pub use ids::{Func, NumberId, Sort, SortConstructor, Symbol, Term};
pub use model::Model;
pub use op::Op;
pub use sorts::{Size, SortKind};
pub use store::{Mark, TermStore};
pub use value::Value;
pub use walk::PostOrder;
