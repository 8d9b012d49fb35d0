//! Checks a recorded search, step by step, against the rules of [`chrono`](crate::chrono).

mod audit;
mod views;

use std::fmt;
use std::io::BufRead;

use chronosmt_trace::{Outcome, ReadError, Reader, Record};

use crate::system::Error;
use audit::Audit;

/// Why a trace is rejected.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// It cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A step breaks a rule.
    #[error("line {line}: illegal `{}`: {cause}", record.kind())]
    Illegal {
        /// The first such step's line, from 1.
        line: u64,
        /// The step.
        record: Box<Record>,
        /// The guard that fails.
        cause: Error,
    },
}

/// What was checked of a trace without an illegal step, and what was taken on trust.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Whether the trace has its last line, and each search its answer.
    pub is_complete: bool,
    /// The steps checked.
    pub steps: u64,
    /// The answers checked, in order.
    pub answers: Vec<Outcome>,
    /// The clauses of the encoding.
    pub inputs: u64,
    /// The theories' lemmas, conflicts and explanations.
    pub theory_clauses: u64,
    /// The theories' hints.
    pub hints: u64,
    /// The frames closed.
    pub pops: u64,
}

/// Replays a trace as far as it goes.
///
/// # Errors
/// The first line that is unreadable or illegal.
pub fn replay(input: impl BufRead) -> Result<Report, ReplayError> {
    let mut reader = Reader::new(input)?;
    let (mut audit, mut report) = (Audit::default(), Report::default());
    while let Some(record) = reader.next().transpose()? {
        if let Err(cause) = audit.step(&record) {
            return Err(ReplayError::Illegal { line: reader.line(), record: record.into(), cause });
        }
        report.count(&record);
    }
    report.is_complete = reader.is_complete() && audit.is_idle().is_ok();
    Ok(report)
}

impl Report {
    fn count(&mut self, record: &Record) {
        self.steps += 1;
        match record {
            Record::Answer { outcome } => self.answers.push(*outcome),
            Record::Input { .. } => self.inputs += 1,
            Record::Lemma { .. } | Record::TheoryConflict { .. } | Record::Explain { .. } => {
                self.theory_clauses += 1;
            }
            Record::Hint { .. } => self.hints += 1,
            Record::Pop { .. } => self.pops += 1,
            _ => {}
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { steps, inputs, theory_clauses, hints, pops, .. } = self;
        if self.is_complete {
            writeln!(f, "valid: {steps} steps")?;
        } else {
            writeln!(f, "incomplete: the trace is cut short after {steps} legal steps")?;
        }
        let [sat, unsat, unknown] = [Outcome::Sat, Outcome::Unsat, Outcome::Unknown]
            .map(|outcome| self.answers.iter().filter(|&&answer| answer == outcome).count());
        writeln!(f, "answers: {sat} sat, {unsat} unsat, {unknown} unknown")?;
        write!(f, "taken on trust:\n  the input clauses ({inputs}) encode the problem")?;
        if theory_clauses + hints > 0 {
            write!(
                f,
                "\n  the theories' clauses ({theory_clauses}) and hints ({hints}) are valid"
            )?;
        }
        if sat > 0 {
            write!(f, "\n  any theory that accepted a model was right to")?;
        }
        if *pops > 0 {
            write!(
                f,
                "\n  closed frames ({pops}) constrained older variables only under their selectors"
            )?;
        }
        Ok(())
    }
}
