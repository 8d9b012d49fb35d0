//! Turns traces into one self-contained page on which a search can be stepped through.
//!
//! The page gets the events as they are and replays them itself. This side only picks the range,
//! and works out the state at its start, so that a trace of any length is read as a stream.

mod excerpt;
mod page;
mod range;
mod state;

pub use chronosmt_trace::ReadError;
pub use excerpt::Excerpt;
pub use page::write_page;
pub use range::{Range, RangeError};
