//! A CDCL SAT core that can backtrack chronologically, with theories attached.
//!
//! Users reach it as `chronosmt::sat`, which lists the items that are stable.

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
mod reporter;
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
