//! The solver on terms: assertions and checks.

mod frames;
mod labels;
mod plugins;
mod proofs;
mod values;

use std::time::Duration;

use chronosmt_sat::{Exhausted, Interrupt, Observer, Progress};
use chronosmt_terms::{Evaluator, Model, Sort, Term, TermStore};

use self::frames::Frame;
use crate::bulk::Bulk;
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

/// Why a check gave up. It displays as one word.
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

/// What the last check found, for as long as the assertions stay the same.
enum Evidence {
    None,
    /// The model is built when it is first asked for.
    Sat(Option<Bulk<(Model, Evaluator)>>),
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
    pub fn interrupt_handle(&self) -> Interrupt {
        self.pipeline.sat.interrupt_handle()
    }

    /// Has `listener` called each second of a check.
    pub fn on_progress(&mut self, listener: impl Fn(Progress) + Send + Sync + 'static) {
        self.pipeline.sat.budget().on_progress(listener);
    }

    /// Takes the interrupt and the listener of the solver that this one replaces.
    pub fn succeed(&mut self, old: &mut Self) {
        self.pipeline.sat.budget().succeed(old.pipeline.sat.budget());
    }

    /// Does some work under the limits on time and memory, and perhaps on steps.
    fn within_limits<T>(&mut self, counts_steps: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        self.options.renew(self.pipeline.sat.budget(), Duration::ZERO, counts_steps);
        let result = work(self);
        self.pipeline.sat.budget().rest();
        result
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
    /// The term isn't Boolean, or has a free variable.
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
        Ok(self.simplify_term(formula))
    }

    fn simplify_term(&mut self, term: Term) -> Term {
        let Engine { store, encoding, .. } = &mut self.pipeline.engine;
        let style = if self.options.simplify_ite { Style::ByLeaves } else { Style::Plain };
        match &mut encoding.recorder {
            Some(recorder) => recorder.simplify(store, term),
            None => self.simplifier.simplify(store, term, style),
        }
    }

    fn sort(&self, term: Term) -> Result<Sort, Error> {
        (term.index() < self.terms().len()).then_some(()).ok_or(Error::Foreign)?;
        (!self.terms().is_open(term)).then(|| self.terms().sort(term)).ok_or(Error::FreeVariable)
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
        let answer = self.within_limits(true, |solver| solver.decide(assumptions))?;
        // The next check gets the memory back, unless a user's theory would be lost with it.
        if answer == Answer::Unknown(Unknown::Exhausted(Exhausted::Memory))
            && self.pipeline.engine.plugins.is_empty()
        {
            self.clear_pipeline();
        }
        Ok(answer)
    }

    fn decide(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        let simplified: Vec<Term> =
            assumptions.iter().map(|&a| self.simplify(a)).collect::<Result<_, _>>()?;
        self.reopen();
        if let Err(why) = self.catch_up() {
            return Ok(Answer::Unknown(Unknown::Exhausted(why)));
        }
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
                if (self.options.check || self.options.check_models)
                    && let Err(error) = self.check_model(assumptions)
                {
                    self.evidence = Evidence::None;
                    let Error::Exhausted(why) = error else { return Err(error) };
                    return Ok(Answer::Unknown(Unknown::Exhausted(why)));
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
