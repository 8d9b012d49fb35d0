//! Runs solvers on benchmark files and compares them.
//!
//! [`run`] carries out a [`Plan`] and appends each run to a results file. A [`Report`] is made
//! from that file alone, so it reads the same during a comparison, after it and on another machine.

mod entrant;
mod error;
mod meter;
mod outcome;
mod plan;
mod process;
mod progress;
mod report;
mod runner;
mod store;
mod sys;

pub use entrant::Entrant;
pub use error::Error;
pub use plan::{Limits, Plan};
pub use report::Report;
pub use runner::{Settings, run};
pub use sys::catch_interrupts;
