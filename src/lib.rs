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
pub use chronosmt_number::{BitVector, Rational};
pub use chronosmt_solver::{
    Answer, Backtrack, Error, Exhausted, Hints, Interrupt, OptionError, OptionInfo, Options,
    Profile, Progress, QuantifierProfile, Restarts, Statistics, SyncStyle, Unknown,
};
pub use chronosmt_terms::BvOp;
pub use smtlib::{Session, StreamError, run_script};

/// The SAT core and the interface for theories.
///
/// Under chronological backtracking a literal may sit on the trail above literals of higher
/// levels, and outlive them. A [`Theory`](sat::Theory) therefore never hears of decision levels: it
/// follows the trail through [`Transaction`](sat::Transaction)s (Coutelier 2023, section 5.2).
///
/// ```
/// use chronosmt::sat::{Outcome, Solver};
///
/// let mut solver = Solver::default();
/// let (p, q) = (solver.new_var().positive(), solver.new_var().positive());
/// solver.add_clause(&[!p, q]);
/// assert_eq!(solver.solve(&[p, !q], &mut ()), Ok(Outcome::Unsat));
/// assert_eq!(solver.solve(&[p], &mut ()), Ok(Outcome::Sat));
/// assert_eq!(solver.value(q), Some(true));
/// ```
pub mod sat {
    pub use chronosmt_sat::{
        Assignment, Backtrack, Budget, Config, Context, Counters, Error, Event, Exhausted, Hints,
        Interrupt, Invariant, Lit, Observer, Outcome, Progress, Restarts, Solver, Stamp, SyncStyle,
        Theories, Theory, TheoryCounters, TheoryId, Transaction, Var, Violation,
    };
}

/// DIMACS input, and DRAT and LRAT proofs, which are observers.
///
/// ```
/// use std::any::Any;
///
/// use chronosmt::dimacs::{Cnf, Drat, Instance};
/// use chronosmt::sat::{Config, Observer, Outcome};
///
/// let cnf = Cnf::parse(b"p cnf 1 2\n1 0\n-1 0\n")?;
/// let drat = Box::new(Drat::new(Vec::<u8>::new(), &cnf));
/// let mut instance = Instance::new(&cnf, Config::default(), Some(drat));
/// assert_eq!(instance.solver().solve(&[], &mut ())?, Outcome::Unsat);
///
/// let observer: Box<dyn Any> = instance.solver().set_observer(None).unwrap();
/// let mut drat = observer.downcast::<Drat<Vec<u8>>>().unwrap();
/// drat.finish()?;
/// assert_eq!(drat.into_inner(), b"0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub mod dimacs {
    pub use chronosmt_dimacs::{
        Cnf, Drat, Instance, Lrat, ParseError, Problem, ProofError, Warning,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
