//! The script's assertion stack: what `pop` must undo besides the solver's own frame.
//!
//! `(push n)` makes one frame that counts as `n` levels. All but the innermost are empty, so
//! popping some of them empties the frame and lowers its count.

use chronosmt_solver::Solver;
use chronosmt_terms::{Symbol, Term};

use super::error::{Cause, Failure};
use super::scope::{Scope, ScopeMark};

/// The state at a `push`.
struct Frame {
    levels: u64,
    scope: ScopeMark,
    assertions: usize,
    tracked: usize,
    incomplete: bool,
    before_recursion: Option<ScopeMark>,
}

#[derive(Default)]
pub(crate) struct Stack {
    frames: Vec<Frame>,
    /// The sum of the frames' levels.
    depth: u64,
    assertions: Vec<Term>,
    /// The assertions that may appear in a core, with their names.
    tracked: Vec<(Term, Symbol)>,
    incomplete: bool,
    /// The scope before the first recursive definition whose axioms are on the stack.
    before_recursion: Option<ScopeMark>,
}

impl Stack {
    pub(crate) fn depth(&self) -> u64 {
        self.depth
    }

    pub(crate) fn assertions(&self) -> &[Term] {
        &self.assertions
    }

    pub(crate) fn tracked(&self) -> &[(Term, Symbol)] {
        &self.tracked
    }

    /// Whether the solver lacks part of what the script meant, so that `sat` proves nothing.
    pub(crate) fn is_incomplete(&self) -> bool {
        self.incomplete
    }

    /// Notes, until the current frame is popped, that a command needed a missing theory.
    pub(crate) fn mark_incomplete(&mut self) {
        self.incomplete = true;
    }

    /// Notes that the names since `before` may depend on axioms of the current frame.
    pub(crate) fn mark_recursion(&mut self, before: ScopeMark) {
        self.before_recursion.get_or_insert(before);
    }

    /// Drops all levels and assertions. Names stay usable, but for those that lose their axioms.
    pub(crate) fn reset(&mut self, solver: &mut Solver, scope: &mut Scope) {
        solver.reset_assertions();
        std::mem::take(self).before_recursion.into_iter().for_each(|mark| scope.truncate(mark));
        scope.release_declarations();
    }

    /// Asserts `term`; with a name it may appear in a core.
    pub(crate) fn assert(
        &mut self,
        solver: &mut Solver,
        term: Term,
        name: Option<Symbol>,
    ) -> Result<(), Failure> {
        match name {
            Some(name) => {
                solver.assert_tracked(term)?;
                self.tracked.push((term, name));
            }
            None => solver.assert(term)?,
        }
        self.assertions.push(term);
        Ok(())
    }

    pub(crate) fn push(
        &mut self,
        solver: &mut Solver,
        scope: &Scope,
        levels: u64,
    ) -> Result<(), Failure> {
        self.depth = self.depth.checked_add(levels).ok_or(Cause::TooLarge)?;
        if levels > 0 {
            solver.push();
            self.frames.push(Frame {
                levels,
                scope: scope.mark(),
                assertions: self.assertions.len(),
                tracked: self.tracked.len(),
                incomplete: self.incomplete,
                before_recursion: self.before_recursion,
            });
        }
        Ok(())
    }

    /// Pops `levels`. With `keep_names`, their declarations stay.
    pub(crate) fn pop(
        &mut self,
        solver: &mut Solver,
        scope: &mut Scope,
        levels: u64,
        keep_names: bool,
    ) -> Result<(), Failure> {
        let depth = self.depth;
        let target = depth.checked_sub(levels).ok_or(Cause::Pop { asked: levels, depth })?;
        while self.depth > target
            && let Some(frame) = self.frames.pop()
        {
            if keep_names && scope.mark() != frame.scope {
                solver.pop()?;
            } else {
                scope.truncate(frame.scope);
                solver.pop_and_free_terms()?;
            }
            self.depth -= frame.levels;
            self.assertions.truncate(frame.assertions);
            self.tracked.truncate(frame.tracked);
            self.incomplete = frame.incomplete;
            self.before_recursion = frame.before_recursion;
        }
        self.push(solver, scope, target - self.depth)
    }
}
