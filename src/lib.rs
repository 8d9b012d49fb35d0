//! An SMT solver on a SAT core that backtracks chronologically.
//!
//! Build terms in a [`Solver`]'s [`TermStore`], assert them and check:
//!
//! ```
//! use chronosmt::{Answer, Op, Options, Rational, Solver, Sort, Value};
//!
//! let mut solver = Solver::new(Options::default());
//! let terms = solver.terms_mut();
//! let x = terms.declare_const("x", Sort::REAL);
//! let double = terms.apply(Op::Add, &[x, x])?;
//! let six = terms.number(Rational::from(6));
//! let equation = terms.apply(Op::Eq, &[double, six])?;
//!
//! solver.assert(equation)?;
//! assert_eq!(solver.check()?, Answer::Sat);
//! assert_eq!(solver.value(x)?, Value::Number(Rational::from(3)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Or run SMT-LIB 2.6 text, whole with [`run_script`] or as a stream with a [`Session`].

mod smtlib;

/// DIMACS input, and DRAT and LRAT proofs.
pub use chronosmt_dimacs as dimacs;
pub use chronosmt_number::{BitVector, Rational};
/// The SAT core and the interface for theories.
pub use chronosmt_sat as sat;
pub use chronosmt_solver::{
    Answer, Backtrack, Error, Exhausted, Hints, Interrupt, OptionError, OptionInfo, Options,
    Profile, QuantifierProfile, Restarts, Solver, Statistics, SyncStyle, Unknown,
};
pub use chronosmt_terms::{
    Array, Attribute, Binder, BvOp, Data, Declaration, Func, Model, Op, Role, Sort,
    SortConstructor, SortError, SortKind, Symbol, Term, TermStore, Value, Variant,
};
pub use smtlib::{Session, StreamError, run_script};
