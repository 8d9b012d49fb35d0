//! DIMACS input, and DRAT and LRAT proofs, for the SAT core.
//!
//! ```
//! use chronosmt_dimacs::{Cnf, Instance};
//! use chronosmt_sat::{Config, Outcome};
//!
//! let cnf = Cnf::parse(b"p cnf 2 2\n1 2 0\n-1 0\n")?;
//! let mut instance = Instance::new(&cnf, Config::default(), None);
//! assert_eq!(instance.solver().solve(&[], &mut ())?, Outcome::Sat);
//! assert_eq!(instance.model(), [-1, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a proof, give the instance a [`Drat`] or an [`Lrat`] as its observer.

mod certify;
mod cnf;
mod drat;
mod instance;
mod lrat;
mod numbering;
mod output;
mod reader;

#[doc(hidden)]
pub use certify::CheckError;
pub use cnf::Cnf;
pub use drat::Drat;
pub use instance::Instance;
pub use lrat::Lrat;
pub use output::ProofError;
pub use reader::{ParseError, Problem, Warning};
