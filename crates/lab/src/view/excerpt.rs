//! The part of a trace that a page holds.

use std::io::{self, BufRead};

use chronosmt_trace::{ReadError, Reader};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::range::Range;
use super::state::State;

/// A browser parses all the events before it shows one. These limits keep that to a few seconds.
const MAX_EVENTS: usize = 250_000;
const MAX_BYTES: usize = 64 << 20;

/// A range of a trace's events, with the state in which it starts.
#[derive(Serialize)]
pub struct Excerpt {
    label: String,
    start: State,
    /// How many events come before the range.
    skipped: u64,
    events: Vec<Box<RawValue>>,
    total: u64,
    complete: bool,
    cut: bool,
}

impl Excerpt {
    /// Reads a whole trace and keeps the range, or as much of it as a page holds.
    ///
    /// # Errors
    /// The input fails, or is not a trace.
    pub fn read(label: String, input: impl BufRead, range: Range) -> Result<Self, ReadError> {
        let mut reader = Reader::new(input)?;
        let (mut start, mut events) = (State::default(), Vec::new());
        let (mut total, mut bytes, mut cut) = (0, 0, false);
        for record in &mut reader {
            let record = record?;
            total += 1;
            if total < range.from {
                start.apply(record);
            } else if total <= range.to {
                cut = events.len() >= MAX_EVENTS || bytes >= MAX_BYTES;
                if !cut {
                    let event = to_raw_value(&record).map_err(io::Error::from)?;
                    bytes += event.get().len();
                    events.push(event);
                }
            }
        }
        let skipped = total.min(range.from - 1);
        Ok(Self { label, start, skipped, events, total, complete: reader.is_complete(), cut })
    }

    /// How many events the whole trace has.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// Whether the trace has its last line.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether the trace has events, but ends before the range starts.
    pub fn misses_range(&self) -> bool {
        self.events.is_empty() && self.total > 0
    }

    /// The last event that was kept, if the range has more than a page holds.
    pub fn cut_after(&self) -> Option<u64> {
        self.cut.then(|| self.skipped + self.events.len() as u64)
    }
}
