//! What can be wrong with the solver's replies.

use std::fmt;

use crate::Configuration;

/// The oracle that objected. Shrinking keeps this the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// The solver panicked.
    Panic,
    /// A reply is an `(error ...)`, which includes a model that fails the solver's own check.
    Error,
    /// A check gave `unknown`.
    Unknown,
    /// A reply is missing, unasked for or of the wrong shape.
    Malformed,
    /// Two configurations gave different answers.
    Disagreement,
    /// An assertion or assumption is not true in the model.
    Model,
    /// An unsat core, or a set of unsat assumptions, is satisfiable.
    Core,
    /// The answer is not that of brute force.
    BruteForce,
    /// The answer is not the peer's.
    Peer,
}

/// A wrong reply, with what it takes to see it again.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The oracle that objected.
    pub kind: FaultKind,
    /// What it saw.
    pub detail: String,
    /// The options of the run.
    pub configuration: Configuration,
    /// The exact text that the solver was given.
    pub input: String,
}

/// Prints an SMT-LIB file: the input, under comments that describe the fault.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "; configuration: {}", self.configuration)?;
        writeln!(f, "; {:?}: {}", self.kind, self.detail.replace('\n', "\n; "))?;
        f.write_str(&self.input)
    }
}
