//! Reads a trace line by line.

use std::io::{self, BufRead};

use crate::{FORMAT, Header, Record, VERSION};

/// Why a trace cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The input failed.
    #[error("cannot read the trace: {0}")]
    Io(#[from] io::Error),
    /// The first line is not a trace's header.
    #[error("this is not a trace; `--trace FILE` records one")]
    NotATrace,
    /// A later release wrote the trace.
    #[error("the trace has format version {0}, and this release reads up to version {VERSION}")]
    Version(u32),
    /// A line is not a record.
    #[error("line {line}: not an event: {cause}")]
    Malformed {
        /// The line, from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
}

/// The records of a trace. A last line that is cut short is left out.
pub struct Reader<R> {
    input: R,
    buffer: Vec<u8>,
    line: u64,
    is_complete: bool,
}

impl<R: BufRead> Reader<R> {
    /// Reads the header.
    ///
    /// # Errors
    /// The input is not a trace of a known version.
    pub fn new(input: R) -> Result<Self, ReadError> {
        let mut reader = Self { input, buffer: Vec::new(), line: 0, is_complete: false };
        reader.advance()?;
        let text = reader.buffer.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&reader.buffer);
        match serde_json::from_slice(text) {
            Ok(Header { format, version: 1..=VERSION }) if format == FORMAT => Ok(reader),
            Ok(Header { format, version }) if format == FORMAT => Err(ReadError::Version(version)),
            _ => Err(ReadError::NotATrace),
        }
    }

    /// The line of the last record, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Whether [`Record::End`] has been read.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Moves to the next line that isn't blank, if there is one.
    fn advance(&mut self) -> io::Result<bool> {
        loop {
            self.buffer.clear();
            if self.input.read_until(b'\n', &mut self.buffer)? == 0 {
                return Ok(false);
            }
            self.line += 1;
            if !self.buffer.trim_ascii().is_empty() {
                return Ok(true);
            }
        }
    }

    fn record(&mut self) -> Result<Option<Record>, ReadError> {
        if !self.advance()? {
            return Ok(None);
        }
        let malformed = |cause: String| ReadError::Malformed { line: self.line, cause };
        match serde_json::from_slice(&self.buffer) {
            _ if self.is_complete => Err(malformed("it follows the end of the trace".to_owned())),
            Ok(record) => {
                self.is_complete = record == Record::End;
                Ok(Some(record))
            }
            Err(error) if error.is_eof() && !self.buffer.ends_with(b"\n") => Ok(None),
            Err(error) => {
                // The parser counts lines of its own, in which this is the first.
                let message = error.to_string();
                Err(malformed(message.split(" at line ").next().unwrap_or_default().to_owned()))
            }
        }
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Record, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.record().transpose()
    }
}
