//! The user's own theories, beside the built-in ones.

use std::any::Any;

use chronosmt_sat::{Theory, TheoryId, Var};
use chronosmt_terms::Term;

use super::Solver;
use crate::engine::BUILT_IN;
use crate::error::Error;

impl Solver {
    /// Adds a theory, which stays until the assertions are reset. It constrains the formulas that
    /// [`add_atom`](Self::add_atom) gives it.
    ///
    /// # Errors
    /// There are 254 already.
    pub fn add_theory(
        &mut self,
        mut theory: impl Theory + Send + 'static,
    ) -> Result<TheoryId, Error> {
        let place = BUILT_IN + self.pipeline.engine.plugins.len();
        let id = TheoryId(u8::try_from(place).map_err(|_| Error::TooManyTheories)?);
        self.follow_certification();
        self.reopen();
        self.pipeline
            .engine
            .encoding
            .recorder
            .iter_mut()
            .for_each(|recorder| _ = recorder.foreign());
        // No pass may take the assertions for all that there is to satisfy.
        self.is_fresh = false;
        (0..self.pipeline.depth()).for_each(|_| theory.push());
        self.pipeline.engine.plugins.push(Box::new(theory));
        Ok(id)
    }

    /// Makes an atom of an added theory: a variable that always has the value of `formula`, and
    /// whose literals the theory gets in its transactions. It lasts as long as the current frame.
    ///
    /// # Errors
    /// There is no such theory, the formula could not be asserted, or the time or memory for a
    /// check ran out.
    pub fn add_atom(&mut self, theory: TheoryId, formula: Term) -> Result<Var, Error> {
        self.plugin(theory).ok_or(Error::UnknownTheory)?;
        let simplified = self.simplify(formula)?;
        self.reopen();
        let atom = self.within_limits(false, |solver| {
            solver.catch_up()?;
            solver.pipeline.add_atom(theory, simplified, &solver.assertions, &solver.options)
        });
        atom.map_err(Error::Exhausted)
    }

    /// An added theory, if it has this type.
    pub fn theory_mut<T: Any>(&mut self, theory: TheoryId) -> Option<&mut T> {
        self.plugin(theory)?.downcast_mut()
    }

    fn plugin(&mut self, theory: TheoryId) -> Option<&mut dyn Any> {
        Some(self.pipeline.engine.plugins.get_mut(theory.index().checked_sub(BUILT_IN)?)?.as_mut())
    }
}
