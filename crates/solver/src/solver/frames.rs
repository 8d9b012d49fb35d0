//! The assertion stack.
//!
//! A push encodes the assertions below it. If the budget runs out first, the pipeline stays behind
//! with fewer frames, and the next check makes up for it.

use chronosmt_sat::Exhausted;
use chronosmt_terms::Mark;

use super::{Evidence, Solver};
use crate::error::Error;
use crate::simplify::Simplifier;

pub(super) struct Frame {
    pub(super) assertions: usize,
    /// No lower frame has a use for the terms after this.
    terms: Mark,
}

impl Solver {
    /// Opens a frame.
    pub fn push(&mut self) {
        self.follow_certification();
        self.reopen();
        self.is_fresh = false;
        self.simplifier.push();
        self.frames.push(Frame { assertions: self.assertions.len(), terms: self.terms().mark() });
        if self.pipeline.depth() + 1 == self.frames.len() {
            self.within_limits(false, |solver| {
                if solver.catch_up() == Err(Exhausted::Interrupted) {
                    // It was meant for a check.
                    solver.interrupt_handle().raise();
                }
            });
        }
    }

    /// Drops the last frame's assertions. Terms stay valid.
    ///
    /// # Errors
    /// There is no frame.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.close_frame().map(|_| ())
    }

    /// Like [`pop`](Self::pop), and frees all the terms, functions and sorts made since the push.
    /// While certificates are made they stay, since a later one may need them.
    ///
    /// # Errors
    /// There is no frame.
    pub fn pop_and_free_terms(&mut self) -> Result<(), Error> {
        let terms = self.close_frame()?;
        if self.pipeline.recorder().is_none() {
            self.pipeline.engine.store.truncate(terms);
        }
        Ok(())
    }

    fn close_frame(&mut self) -> Result<Mark, Error> {
        let frame = self.frames.pop().ok_or(Error::NoFrame)?;
        self.evidence = Evidence::None;
        self.assertions.truncate(frame.assertions);
        if self.pipeline.depth() > self.frames.len() {
            self.pipeline.pop();
        }
        self.simplifier.pop();
        Ok(frame.terms)
    }

    /// Drops all frames, assertions and added theories. Terms stay valid.
    pub fn reset_assertions(&mut self) {
        self.clear_pipeline();
        self.simplifier = Simplifier::default();
        self.assertions.clear();
        self.frames.clear();
        self.is_fresh = true;
        self.evidence = Evidence::None;
    }

    /// Opens the frames that the pipeline lacks.
    pub(super) fn catch_up(&mut self) -> Result<(), Exhausted> {
        for at in self.pipeline.depth()..self.frames.len() {
            let pushed =
                self.pipeline.push(&self.assertions[..self.frames[at].assertions], &self.options);
            let (mark, end) =
                (self.terms().mark(), if pushed.is_ok() { at + 1 } else { self.frames.len() });
            self.frames[at..end].iter_mut().for_each(|frame| frame.terms = mark);
            pushed?;
        }
        Ok(())
    }
}
