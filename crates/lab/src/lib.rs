//! The experimenter's tools behind the subcommands of `chronosmt`.
//!
//! The lab runs solvers as processes, so it depends on none of the solver's crates.

#[cfg(unix)]
pub mod compare;
