//! The text of a proof, for both formats.
//!
//! An observer can't fail at an event, so the first failure is kept for the end and nothing is
//! written after it.

use std::io::{self, Write};

use chronosmt_sat::{Event, Lit};

use crate::numbering::Numbering;

/// Bytes gathered for each write.
const CHUNK: usize = 1 << 16;

/// Why a run has no proof, other than a failed write. It comes inside an [`io::Error`].
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The solver had a theory or a frame, or more variables or clauses than the file.
    #[error("the solver holds more than the clauses of the file")]
    BeyondTheFile,
    /// The solver learnt a clause that it had no right to.
    #[error("a learnt clause does not follow by unit propagation")]
    NotImplied,
}

pub(crate) struct Output<W> {
    writer: W,
    numbering: Numbering,
    /// The clauses of the file that the solver has yet to be given.
    awaited: usize,
    buffer: Vec<u8>,
    /// The proof is complete, or has failed.
    is_closed: bool,
    failure: Option<io::Error>,
}

impl<W: Write> Output<W> {
    pub(crate) fn new(writer: W, cnf: &crate::Cnf) -> Self {
        Self {
            writer,
            numbering: cnf.numbering.clone(),
            awaited: cnf.num_clauses,
            buffer: Vec::new(),
            is_closed: false,
            failure: None,
        }
    }

    pub(crate) fn into_inner(self) -> W {
        self.writer
    }

    /// Whether the proof goes on with this event. It fails at one that the file can't justify.
    pub(crate) fn admits(&mut self, event: &Event<'_>) -> bool {
        match event {
            _ if self.is_closed => {}
            Event::Input(_) if self.awaited > 0 => self.awaited -= 1,
            Event::Input(_)
            | Event::Lemma(_)
            | Event::Explain { .. }
            | Event::TheoryConflict { .. }
            | Event::Push(_) => self.fail(ProofError::BeyondTheFile),
            _ => {}
        }
        !self.is_closed
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    /// Writes a number and a space. Most of a proof's cost would otherwise be in `fmt`.
    pub(crate) fn number(&mut self, mut number: u64) {
        let mut digits = [b' '; 21];
        let mut start = digits.len() - 1;
        loop {
            start -= 1;
            digits[start] = b'0' + (number % 10) as u8;
            number /= 10;
            if number == 0 {
                break;
            }
        }
        self.buffer.extend_from_slice(&digits[start..]);
    }

    pub(crate) fn literals(&mut self, lits: &[Lit]) {
        for &lit in lits {
            let Some(number) = self.numbering.number(lit) else {
                return self.fail(ProofError::BeyondTheFile);
            };
            if number < 0 {
                self.text("-");
            }
            self.number(number.unsigned_abs().into());
        }
    }

    pub(crate) fn end_line(&mut self) {
        self.text("0\n");
        if self.buffer.len() >= CHUNK {
            self.drain();
        }
    }

    /// Ends the proof, after its empty clause.
    pub(crate) fn close(&mut self) {
        self.is_closed = true;
    }

    pub(crate) fn fail(&mut self, error: ProofError) {
        self.failure.get_or_insert_with(|| io::Error::other(error));
        self.close();
    }

    pub(crate) fn finish(&mut self) -> io::Result<()> {
        self.drain();
        self.failure.take().map_or_else(|| self.writer.flush(), Err)
    }

    fn drain(&mut self) {
        if self.failure.is_none() {
            self.failure = self.writer.write_all(&self.buffer).err();
            self.is_closed |= self.failure.is_some();
        }
        self.buffer.clear();
    }
}
