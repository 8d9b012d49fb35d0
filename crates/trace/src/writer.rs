//! Writes a trace as it happens.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use crate::{FORMAT, Header, Record, VERSION};

/// A trace being written. After a failure it writes nothing more, so the trace has no gap, and
/// lacks the line that would make it whole.
pub struct Writer<W: Write> {
    output: BufWriter<W>,
    failure: Option<io::Error>,
}

impl<W: Write> Writer<W> {
    /// Writes the header.
    pub fn new(output: W) -> Self {
        let mut writer = Self { output: BufWriter::with_capacity(1 << 16, output), failure: None };
        writer.line(&Header { format: FORMAT.to_owned(), version: VERSION });
        writer
    }

    /// Writes a record. After an answer all is flushed, since the solver may now wait for input.
    pub fn write(&mut self, record: &Record) {
        self.line(record);
        if matches!(record, Record::Answer { .. } | Record::End) && self.failure.is_none() {
            self.failure = self.output.flush().err();
        }
    }

    /// Writes the last line.
    ///
    /// # Errors
    /// The first failure to write, now or before.
    pub fn finish(&mut self) -> io::Result<()> {
        self.write(&Record::End);
        self.failure.replace(io::Error::other("the trace has ended")).map_or(Ok(()), Err)
    }

    fn line(&mut self, value: &impl Serialize) {
        if self.failure.is_none() {
            let written = serde_json::to_writer(&mut self.output, value).map_err(io::Error::from);
            self.failure = written.and_then(|()| self.output.write_all(b"\n")).err();
        }
    }
}
