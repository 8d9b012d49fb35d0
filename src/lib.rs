//! An SMT solver on a SAT core that backtracks chronologically.
//!
//! Build terms in a [`Solver`], assert them and check:
//!
//! ```
//! use chronosmt::{Answer, BitVector, BvOp, Op, Solver, Value};
//!
//! let mut solver = Solver::default();
//! let byte = solver.bitvector_sort(8)?;
//! let x = solver.declare_const("x", byte)?;
//! let three = solver.bitvector(&BitVector::new(8, 3))?;
//! let one = solver.bitvector(&BitVector::new(8, 1))?;
//! let triple = solver.apply(Op::Bv(BvOp::Mul), &[three, x])?;
//! let equation = solver.apply(Op::Eq, &[triple, one])?;
//!
//! solver.assert(equation)?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! assert_eq!(solver.value(x)?, Value::BitVector(BitVector::new(8, 171)));
//! # Ok::<(), chronosmt::Error>(())
//! ```
//!
//! Or run SMT-LIB 2.6 text, whole with [`run_script`] or as a stream with a [`Session`].
//!
//! What these pages show keeps working in later releases. Hidden items may change, and so may the
//! `chronosmt-*` crates, apart from what is re-exported here.

mod api;
mod smtlib;

pub use api::{Composite, Datatype, Field, Func, Op, Solver, Sort, Term, Value, Variant};
/// DIMACS input, and DRAT and LRAT proofs.
pub use chronosmt_dimacs as dimacs;
pub use chronosmt_number::{BitVector, Rational};
/// The SAT core and the interface for theories.
pub use chronosmt_sat as sat;
pub use chronosmt_solver::{
    Answer, Backtrack, Error, Exhausted, Hints, Interrupt, OptionError, OptionInfo, Options,
    Profile, Progress, QuantifierProfile, Restarts, Statistics, SyncStyle, Unknown,
};
pub use chronosmt_terms::BvOp;
pub use smtlib::{Session, StreamError, run_script};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
