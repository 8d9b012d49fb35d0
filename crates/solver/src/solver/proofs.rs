//! Turning certificates on and off, and reading the last check's.

use std::fmt::Display;

use chronosmt_proof::Certificate;

use super::{Evidence, Solver};
use crate::error::Error;
use crate::pipeline::{Assertion, Refutation};

impl Solver {
    /// A certificate needs a record from the first clause on, so a change of the options starts
    /// the assertions anew. That would lose the user's theories.
    pub(super) fn follow_certification(&mut self) {
        if self.options.certifies() == self.pipeline.recorder().is_some()
            || !self.pipeline.engine.plugins.is_empty()
        {
            return;
        }
        let (assertions, frames) =
            (std::mem::take(&mut self.assertions), std::mem::take(&mut self.frames));
        self.reset_assertions();
        let mut starts = frames.iter().map(|frame| frame.assertions).peekable();
        for (position, assertion) in assertions.into_iter().enumerate() {
            while starts.next_if_eq(&position).is_some() {
                self.push();
            }
            let simplified = self.simplify(assertion.original).unwrap_or(assertion.simplified);
            self.assertions.push(Assertion { simplified, ..assertion });
        }
        starts.for_each(|_| self.push());
    }

    fn certificate(&self) -> Result<&Certificate, Error> {
        match &self.evidence {
            Evidence::Unsat(Refutation { certificate: Some(certificate), .. }) => Ok(certificate),
            _ => Err(Error::NoProof),
        }
    }

    /// What each step is that the last check's certificate takes on trust.
    ///
    /// # Errors
    /// The current assertions have not been found unsatisfiable with `check` or `produce-proofs` on.
    pub fn trusted_steps(&self) -> Result<Vec<&'static str>, Error> {
        self.certificate().map(|certificate| certificate.trusted().to_vec())
    }

    /// The last check's certificate as a proof in Alethe.
    ///
    /// # Errors
    /// As for [`trusted_steps`](Self::trusted_steps), or the proof needs more than functions and
    /// linear arithmetic.
    pub fn proof(&self) -> Result<impl Display + '_, Error> {
        let certificate = self.certificate()?;
        let text = self.pipeline.recorder().and_then(|recorder| {
            recorder.alethe(self.terms(), certificate, self.options.rare_rewrites)
        });
        text.ok_or(Error::Unsupported("a proof in Alethe beyond functions and linear arithmetic"))
    }
}
