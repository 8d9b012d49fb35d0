//! The assertion stack and the public interface.

mod plugins;
mod proofs;
mod values;

use chronosmt_sat::{Exhausted, Interrupt, Observer};
use chronosmt_terms::{Evaluator, Mark, Model, Sort, Term, TermStore};

use crate::engine::Engine;
use crate::error::Error;
use crate::instantiate::Profile;
use crate::options::{OptionError, Options};
use crate::pipeline::{Assertion, Pipeline, Refutation, Verdict};
use crate::preprocess::Scope;
use crate::simplify::{Simplifier, Style};
use crate::statistics::Statistics;

/// The result of a check.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Answer {
    /// The assertions have a model.
    Sat,
    /// They have none.
    Unsat,
    /// The check gave up. The solver stays usable.
    Unknown(Unknown),
}

/// Why a check gave up. It displays as SMT-LIB's `:reason-unknown`.
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Unknown {
    /// The budget ran out.
    #[error(transparent)]
    Exhausted(Exhausted),
    /// The search ended with an assignment that it cannot show to be a model.
    #[error("incomplete")]
    Incomplete,
}

struct Frame {
    assertions: usize,
    terms: Mark,
}

/// What the last check found, for as long as the assertions stay the same.
enum Evidence {
    None,
    /// The model is built when it is first asked for.
    Sat(Option<(Model, Evaluator)>),
    Unsat(Refutation),
}

/// An incremental SMT solver.
pub struct Solver {
    options: Options,
    simplifier: Simplifier,
    assertions: Vec<Assertion>,
    frames: Vec<Frame>,
    pipeline: Pipeline,
    /// No check or push has happened, so the first check may well be the only one.
    is_fresh: bool,
    evidence: Evidence,
    /// The counters of the pipelines that have been cleared.
    earlier: Statistics,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl Solver {
    /// A solver with no assertions.
    pub fn new(options: Options) -> Self {
        Self::with_observer(options, None)
    }

    /// A solver whose SAT core reports each step to `observer`, with atoms named in SMT-LIB.
    pub fn with_observer(options: Options, observer: Option<Box<dyn Observer>>) -> Self {
        Self {
            pipeline: Pipeline::new(&options, observer),
            options,
            simplifier: Simplifier::default(),
            assertions: Vec::new(),
            frames: Vec::new(),
            is_fresh: true,
            evidence: Evidence::None,
            earlier: Statistics::default(),
        }
    }

    /// Ends the observation, and gives back the observer.
    pub fn take_observer(&mut self) -> Option<Box<dyn Observer>> {
        self.pipeline.sat.set_observer(None)
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to change for the next check.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Sets an option of [`Options::TABLE`] for the next check.
    ///
    /// # Errors
    /// There is no such option, or it doesn't take the value.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        self.options.set(name, value)
    }

    /// The terms.
    pub fn terms(&self) -> &TermStore {
        &self.pipeline.engine.store
    }

    /// The terms, to build more.
    pub fn terms_mut(&mut self) -> &mut TermStore {
        &mut self.pipeline.engine.store
    }

    /// A handle with which another thread can stop a check.
    pub fn interrupt_handle(&mut self) -> Interrupt {
        self.pipeline.sat.budget().interrupt()
    }

    /// The counters, summed over all checks.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.earlier.clone();
        self.pipeline.count(&mut statistics);
        statistics
    }

    /// The instances of each quantifier, over all checks.
    pub fn profile(&self) -> Profile {
        self.pipeline.engine.instantiator.tally.profile()
    }

    /// The steps that all checks have taken, in the units of the option `rlimit`.
    pub fn steps(&mut self) -> u64 {
        self.pipeline.sat.budget().steps()
    }

    /// Asserts a formula until the current frame is popped.
    ///
    /// # Errors
    /// The term isn't Boolean, or needs a theory that the solver lacks.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        self.add(formula, false)
    }

    /// Asserts a formula that may appear in [`unsat_core`](Self::unsat_core).
    ///
    /// # Errors
    /// As for [`assert`](Self::assert).
    pub fn assert_tracked(&mut self, formula: Term) -> Result<(), Error> {
        self.add(formula, true)
    }

    fn add(&mut self, original: Term, is_tracked: bool) -> Result<(), Error> {
        self.follow_certification();
        let simplified = self.simplify(original)?;
        self.reopen();
        self.assertions.push(Assertion { original, simplified, is_tracked });
        Ok(())
    }

    /// Prepares for a change of the question: what held for the old one only is dropped.
    fn reopen(&mut self) {
        self.evidence = Evidence::None;
        if self.pipeline.is_narrowed() {
            self.clear_pipeline();
        }
    }

    fn clear_pipeline(&mut self) {
        self.earlier = self.statistics();
        self.pipeline.clear(&self.options);
    }

    fn simplify(&mut self, formula: Term) -> Result<Term, Error> {
        if self.sort(formula)? != Sort::BOOL {
            return Err(Error::NotBoolean);
        }
        let Engine { store, encoding, .. } = &mut self.pipeline.engine;
        let style = if self.options.simplify_ite { Style::ByLeaves } else { Style::Plain };
        Ok(match &mut encoding.recorder {
            Some(recorder) => recorder.simplify(store, formula),
            None => self.simplifier.simplify(store, formula, style),
        })
    }

    fn sort(&self, term: Term) -> Result<Sort, Error> {
        (term.index() < self.terms().len() && !self.terms().is_open(term))
            .then(|| self.terms().sort(term))
            .ok_or(Error::UnknownTerm)
    }

    /// Opens a frame.
    pub fn push(&mut self) {
        self.follow_certification();
        self.reopen();
        self.is_fresh = false;
        self.pipeline.push(&self.assertions, &self.options);
        self.simplifier.push();
        self.frames.push(Frame { assertions: self.assertions.len(), terms: self.terms().mark() });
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
        self.pipeline.pop();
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

    /// Decides whether the assertions have a model.
    ///
    /// # Errors
    /// The option `check` found the answer wrong.
    pub fn check(&mut self) -> Result<Answer, Error> {
        self.check_assuming(&[])
    }

    /// Decides whether the assertions and these formulas have a model.
    ///
    /// # Errors
    /// As for [`assert`](Self::assert) and [`check`](Self::check).
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        self.follow_certification();
        if self.options.certifies() && self.pipeline.recorder().is_none() {
            return Err(Error::Unsupported("turning certificates on after a theory is added"));
        }
        self.pipeline
            .sat
            .budget()
            .renew(self.options.timeout, Some(self.options.rlimit).filter(|&steps| steps > 0));
        let simplified: Vec<Term> =
            assumptions.iter().map(|&a| self.simplify(a)).collect::<Result<_, _>>()?;
        self.reopen();
        let is_closed = std::mem::take(&mut self.is_fresh)
            && assumptions.is_empty()
            && !self.assertions.iter().any(|assertion| assertion.is_tracked);
        let scope = if is_closed { Scope::Closed } else { Scope::Open };
        match self.pipeline.check(
            &self.assertions,
            [assumptions, &simplified],
            scope,
            &self.options,
        )? {
            Verdict::Unknown(why) => {
                if why == Unknown::Incomplete {
                    self.evidence = Evidence::Sat(None);
                }
                Ok(Answer::Unknown(why))
            }
            Verdict::Sat => {
                self.evidence = Evidence::Sat(None);
                if self.options.check || self.options.check_models {
                    self.check_model(assumptions)
                        .inspect_err(|_| self.evidence = Evidence::None)?;
                }
                Ok(Answer::Sat)
            }
            Verdict::Unsat(refutation) => {
                self.evidence = Evidence::Unsat(refutation);
                Ok(Answer::Unsat)
            }
        }
    }

    /// Tracked assertions that are unsatisfiable together with the untracked ones and the
    /// [`unsat_assumptions`](Self::unsat_assumptions). With the option `minimal-cores`, none of
    /// either can be left out, as far as the budget and the theories can tell.
    ///
    /// # Errors
    /// The current assertions have not been found unsatisfiable.
    pub fn unsat_core(&self) -> Result<Vec<Term>, Error> {
        let Evidence::Unsat(Refutation { core, .. }) = &self.evidence else {
            return Err(Error::NoCore);
        };
        Ok(core.clone())
    }

    /// The last check's assumptions that are to blame.
    ///
    /// # Errors
    /// As for [`unsat_core`](Self::unsat_core).
    pub fn unsat_assumptions(&self) -> Result<Vec<Term>, Error> {
        let Evidence::Unsat(Refutation { assumptions, .. }) = &self.evidence else {
            return Err(Error::NoCore);
        };
        Ok(assumptions.clone())
    }
}
