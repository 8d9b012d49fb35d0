//! The Rust API. It wraps the ids of the inner crates with their solver's number, so that no
//! argument can make a solver panic, and so that those crates are free to change.

mod build;
mod datatypes;
mod handles;
mod op;
mod solver;
mod value;

pub use datatypes::{Datatype, Field, Variant};
pub use handles::{Func, Sort, Term};
pub use op::Op;
pub use solver::Solver;
pub use value::{Composite, Value};
