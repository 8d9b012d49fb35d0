//! Opens the input and tells its language.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::path::Path;

use chronosmt::StreamError;

use crate::decode::{Source, decode};
use crate::failure::Failure;

pub enum Language {
    SmtLib,
    Dimacs,
}

pub struct Input {
    pub language: Language,
    /// The input from its first byte.
    pub bytes: Source,
}

impl Input {
    /// Opens a file, or standard input.
    pub fn open(file: Option<&Path>) -> Result<Input, Failure> {
        let bytes = open(file)?;
        if file.is_some_and(|path| has_extension(path, "cnf") || has_extension(path, "dimacs")) {
            return Ok(Input { language: Language::Dimacs, bytes });
        }
        Ok(sniff(BufReader::new(bytes)).map_err(StreamError::Read)?)
    }
}

/// The decoded text of a file, or of standard input.
pub fn open(file: Option<&Path>) -> Result<Source, Failure> {
    let decoded = match file {
        None => decode(io::stdin().lock()),
        Some(path) => decode(
            File::open(path).map_err(|source| Failure::Open { path: path.to_owned(), source })?,
        ),
    };
    Ok(decoded.map_err(StreamError::Read)?)
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Waits for the first byte that isn't blank and no longer: a client may be waiting for a reply.
fn sniff(mut source: impl BufRead + 'static) -> io::Result<Input> {
    // The blanks are put back, so that errors name the right line and column.
    let mut blanks = Vec::new();
    let language = loop {
        let chunk = match source.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            // A terminal reports the end only once, so it must not be read again.
            Ok([]) => {
                return Ok(Input { language: Language::SmtLib, bytes: Box::new(io::empty()) });
            }
            chunk => chunk?,
        };
        match chunk.trim_ascii_start().first() {
            Some(b'c' | b'p' | b'-' | b'0'..=b'9') => break Language::Dimacs,
            Some(_) => break Language::SmtLib,
            None => blanks.extend_from_slice(chunk),
        }
        let length = chunk.len();
        source.consume(length);
    };
    Ok(Input { language, bytes: Box::new(Cursor::new(blanks).chain(source)) })
}
