//! Why the program ends with status 1.

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use chronosmt::dimacs::ParseError;
use chronosmt::{StreamError, sat};
use chronosmt_dimacs::CheckError;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("cannot open {}: {source}", path.display())]
    Open { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Stream(#[from] StreamError),
    #[error(transparent)]
    Dimacs(#[from] ParseError),
    #[error(transparent)]
    Search(#[from] sat::Error),
    #[error(transparent)]
    WrongProof(#[from] CheckError),
    #[error("check failed: the model falsifies clause {0}")]
    WrongModel(usize),
    #[error(transparent)]
    Unfinished(io::Error),
    #[error("the {what} would overwrite the {other}")]
    Overwrite { what: &'static str, other: &'static str },
}

impl Failure {
    /// Whether the client has gone, so that nobody is left to tell.
    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Stream(StreamError::Write(error)) if error.kind() == ErrorKind::BrokenPipe)
    }
}
