//! A CDCL SAT core that can backtrack chronologically, with theories attached.
//!
//! Under chronological backtracking a literal may sit on the trail above literals of higher
//! levels, and outlive them. A [`Theory`] therefore never hears of decision levels: it follows
//! the trail through [`Transaction`]s (Coutelier 2023, section 5.2).
//!
//! ```
//! use chronosmt_sat::{Outcome, Solver};
//!
//! let mut solver = Solver::default();
//! let (p, q) = (solver.new_var().positive(), solver.new_var().positive());
//! solver.add_clause(&[!p, q]);
//! assert_eq!(solver.solve(&[p, !q], &mut ()), Ok(Outcome::Unsat));
//! assert_eq!(solver.solve(&[p], &mut ()), Ok(Outcome::Sat));
//! assert_eq!(solver.value(q), Some(true));
//! ```

mod analyze;
mod assumptions;
mod budget;
mod clause;
mod config;
mod counters;
mod database;
mod error;
mod extension;
mod invariants;
mod lit;
mod log;
mod minimize;
mod observer;
mod order;
mod phase;
mod propagate;
mod reduce;
mod restart;
mod simplify;
mod solver;
mod theory;
mod trail;
mod transaction;
mod watch;

pub use budget::{Budget, Exhausted, Interrupt, Progress};
pub use config::{Backtrack, Config, Hints, Restarts, SyncStyle};
pub use counters::{Counters, TheoryCounters};
pub use error::Error;
pub use invariants::{Invariant, Violation};
pub use lit::{Lit, Var};
pub use log::Logged;
pub use observer::{Event, Observer};
pub use solver::{Outcome, Solver};
pub use theory::{Assignment, Context, Stamp, Theories, Theory, TheoryId};
pub use transaction::Transaction;
