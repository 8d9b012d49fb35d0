//! Why a comparison cannot go on.

use std::io;
use std::path::{Path, PathBuf};

use super::Limits;

/// Why a comparison cannot go on. A solver's failure is a result, not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read or written.
    #[error("{path}: {1}", path = .0.display())]
    File(PathBuf, #[source] io::Error),
    /// A folder could not be searched.
    #[error(transparent)]
    Search(io::Error),
    /// A path names no benchmark.
    #[error("there is no .smt2 or .cnf file at {path}", path = .0.display())]
    NoBenchmarks(PathBuf),
    /// The results file could not hold this path.
    #[error("the path {path} is not UTF-8", path = .0.display())]
    NotUnicode(PathBuf),
    /// A solver's command is empty or badly quoted.
    #[error("the command {0:?} is empty or has an open quote")]
    BadCommand(String),
    /// A solver's program is missing or not executable.
    #[error("cannot find the program {0}")]
    NoProgram(String),
    /// Labels tell entrants apart.
    #[error("two entrants are labelled {0}")]
    DuplicateLabel(String),
    /// No entrant has this label.
    #[error("no entrant is labelled {0}")]
    UnknownLabel(String),
    /// An entrant's process could not be started or followed.
    #[error("cannot run {0}: {1}")]
    Process(String, #[source] io::Error),
    /// The system refused a thread.
    #[error("cannot start a job: {0}")]
    Thread(#[source] io::Error),
    /// The file doesn't open with our header.
    #[error("{path} is not a results file of chronosmt compare", path = .0.display())]
    NotResults(PathBuf),
    /// The results file has this version, which we don't know.
    #[error("{path} has format version {1}; it needs a newer chronosmt", path = .0.display())]
    NewerVersion(PathBuf, u64),
    /// A whole line of the results file, with this number, is unreadable.
    #[error("{path} is damaged at line {1}", path = .0.display())]
    Damaged(PathBuf, usize),
    /// Another process holds the results file.
    #[error("another comparison is writing {path}", path = .0.display())]
    Busy(PathBuf),
    /// The stored runs had these limits, so new ones would not be comparable.
    #[error("{path} was run with other limits ({1}); use those or another results file", path = .0.display())]
    OtherLimits(PathBuf, Limits),
    /// The stored runs with this label had another command.
    #[error("the results file has another command labelled {0}; use another label or file")]
    OtherCommand(String),
    /// The stored runs with this label came from another build.
    #[error(
        "the program of {0} has changed since its stored runs; \
         use another label or results file, or --allow-rebuilt"
    )]
    Rebuilt(String),
}

impl Error {
    pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> Error {
        move |source| Error::File(path.to_owned(), source)
    }
}
