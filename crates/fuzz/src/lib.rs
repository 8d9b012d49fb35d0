//! Random testing of the solver through SMT-LIB text.
//!
//! [`generate`] turns a seed into a [`Script`], an [`Oracle`] runs it and judges the replies,
//! [`shrink`] cuts a failing script down, and a [`Campaign`] does all three over a range of seeds.
//!
//! Walks over terms recurse freely here: they only meet generated terms, which are shallow.

mod brute;
mod campaign;
mod error;
mod fault;
mod generate;
mod oracle;
mod peer;
mod script;
mod sexp;
mod shrink;
mod sorts;
mod subject;

pub use brute::brute_force;
pub use campaign::{Campaign, Failure, Summary};
pub use error::Error;
pub use fault::{Fault, FaultKind};
pub use generate::{Logic, Size, generate};
pub use oracle::{Oracle, Tally};
pub use peer::Peer;
pub use script::{Answer, Query, Script};
pub use sexp::Sexp;
pub use shrink::shrink;
pub use sorts::is_well_sorted;
pub use subject::{Chronosmt, Configuration, Subject};
