//! The experimenter's tools behind the subcommands of `chronosmt`.

#[cfg(unix)]
pub mod compare;
pub mod record;
pub mod view;
