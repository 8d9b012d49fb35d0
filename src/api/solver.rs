//! Asserting, checking, and reading the results.

use std::any::Any;
use std::fmt::Display;

use chronosmt_sat::{Interrupt, Observer, Progress, Theory, TheoryId, Var};
use chronosmt_solver::{Answer, Error, Options, Profile, Statistics};

use super::handles::Owner;
use super::{Term, Value};

/// An incremental SMT solver, which owns its sorts and terms.
///
/// A term that is asserted, assumed or evaluated must be this solver's, with no free variable.
pub struct Solver {
    pub(super) inner: chronosmt_solver::Solver,
    pub(super) owner: Owner,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

/// # Settings
impl Solver {
    /// A solver with no assertions.
    pub fn new(options: Options) -> Self {
        Self::with_observer(options, None)
    }

    /// A solver whose SAT core reports each step to `observer`, with atoms named in SMT-LIB.
    pub fn with_observer(options: Options, observer: Option<Box<dyn Observer>>) -> Self {
        Self {
            inner: chronosmt_solver::Solver::with_observer(options, observer),
            owner: Owner::new(),
        }
    }

    /// Ends the observation, and gives back the observer.
    pub fn take_observer(&mut self) -> Option<Box<dyn Observer>> {
        self.inner.take_observer()
    }

    /// The options.
    pub fn options(&self) -> &Options {
        self.inner.options()
    }

    /// The options, to change for the next check.
    pub fn options_mut(&mut self) -> &mut Options {
        self.inner.options_mut()
    }

    /// A handle with which another thread can stop a check.
    pub fn interrupt_handle(&self) -> Interrupt {
        self.inner.interrupt_handle()
    }

    /// Has `listener` called each second of a check.
    pub fn on_progress(&mut self, listener: impl Fn(Progress) + Send + Sync + 'static) {
        self.inner.on_progress(listener);
    }
}

/// # Assertions and checks
impl Solver {
    /// Asserts a formula until the current frame is popped.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        self.inner.assert(self.owner.open_term(formula)?)
    }

    /// Asserts a formula that may appear in [`unsat_core`](Self::unsat_core).
    pub fn assert_tracked(&mut self, formula: Term) -> Result<(), Error> {
        self.inner.assert_tracked(self.owner.open_term(formula)?)
    }

    /// Opens a frame.
    pub fn push(&mut self) {
        self.inner.push();
    }

    /// Drops the last frame's assertions, or fails if there is no frame. Terms stay valid, and so
    /// keep their memory.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.inner.pop()
    }

    /// Drops all frames, assertions and added theories. Terms stay valid.
    pub fn reset_assertions(&mut self) {
        self.inner.reset_assertions();
    }

    /// Decides whether the assertions have a model. It fails if the option `check` finds the answer
    /// wrong, or an added theory breaks its contract. After the latter every check fails, until the
    /// assertions are reset.
    pub fn check(&mut self) -> Result<Answer, Error> {
        self.inner.check()
    }

    /// The same for the assertions together with these formulas.
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        self.inner.check_assuming(&self.owner.open_terms(assumptions)?)
    }
}

/// # Results
///
/// A model, a core or a proof is that of the last check. Asking for it fails if that had another
/// answer, or the assertions have changed since.
impl Solver {
    /// The value of a term. After [`Unknown::Incomplete`](crate::Unknown::Incomplete) the model is a
    /// candidate, which may break a quantifier or a product. It fails for a term that depends on a
    /// quantifier that the search did not need.
    pub fn value(&mut self, term: Term) -> Result<Value, Error> {
        let term = self.owner.open_term(term)?;
        let (value, store) = (self.inner.value(term)?, self.inner.terms());
        Ok(Value::new(store, value, store.sort(term)))
    }

    /// Tracked assertions that are unsatisfiable together with the untracked ones and the
    /// [`unsat_assumptions`](Self::unsat_assumptions).
    pub fn unsat_core(&self) -> Result<Vec<Term>, Error> {
        Ok(self.inner.unsat_core()?.into_iter().map(|term| self.owner.term(term)).collect())
    }

    /// The assumptions that are to blame.
    pub fn unsat_assumptions(&self) -> Result<Vec<Term>, Error> {
        Ok(self.inner.unsat_assumptions()?.into_iter().map(|term| self.owner.term(term)).collect())
    }

    /// A proof in Alethe. It needs the option `produce-proofs`, and no theory beyond functions and
    /// linear arithmetic.
    pub fn proof(&self) -> Result<impl Display + '_, Error> {
        self.inner.proof()
    }

    /// What each step is that the certificate takes on trust. It needs `check` or `produce-proofs`.
    pub fn trusted_steps(&self) -> Result<Vec<&'static str>, Error> {
        self.inner.trusted_steps()
    }

    /// The counters, summed over all checks.
    pub fn statistics(&self) -> Statistics {
        self.inner.statistics()
    }

    /// The instances of each quantifier, over all checks.
    pub fn profile(&self) -> Profile {
        self.inner.profile()
    }
}

/// # Theories of your own
impl Solver {
    /// Adds a theory, which stays until the assertions are reset. There is room for 254. Its id is
    /// only its place in this solver.
    pub fn add_theory(&mut self, theory: impl Theory + Send + 'static) -> Result<TheoryId, Error> {
        self.inner.add_theory(theory)
    }

    /// Makes an atom of an added theory: a variable that always has the value of `formula`, and
    /// whose literals the theory gets in its transactions. It lasts as long as the current frame.
    /// This encodes the assertions, so the limits of a check and its interrupt can make it fail.
    pub fn add_atom(&mut self, theory: TheoryId, formula: Term) -> Result<Var, Error> {
        self.inner.add_atom(theory, self.owner.open_term(formula)?)
    }

    /// An added theory, if it has this type.
    pub fn theory_mut<T: Any>(&mut self, theory: TheoryId) -> Option<&mut T> {
        self.inner.theory_mut(theory)
    }
}
