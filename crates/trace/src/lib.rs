//! Traces: a search as JSON lines, one [`Record`] each, after a header with the format's version.
//!
//! The crate is plain data. It depends on nothing of the solver, so that a checker can use it.

mod reader;
mod record;
mod writer;

pub use reader::{ReadError, Reader};
pub use record::{Outcome, Record};
pub use writer::Writer;

/// The version of the format that is written. Every earlier one is read too.
pub const VERSION: u32 = 1;

const FORMAT: &str = "chronosmt-trace";

#[derive(serde::Serialize, serde::Deserialize)]
struct Header {
    format: String,
    version: u32,
}
