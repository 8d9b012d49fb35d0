//! The conversation with the theories: transactions go out; T-conflicts, hints and lemmas come back.

use super::{Solver, Stop};
use crate::clause::{ClauseRef, Kind};
use crate::theory::{Assignment, Context, Theories, Theory, TheoryError, TheoryId};
use crate::trail::{FALSE, Reason, UNASSIGNED};

/// What a round of inference came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    /// Nothing more follows from the trail.
    Quiet,
    /// There is something new to propagate.
    Changed,
    Conflict(ClauseRef),
}

pub(super) fn find(
    theories: &mut impl Theories,
    id: TheoryId,
) -> Result<&mut dyn Theory, TheoryError> {
    theories.get(id).ok_or(TheoryError::Missing(id))
}

impl Solver {
    /// Brings the theories up to date and checks them, up to the first that has news.
    pub(super) fn sync(&mut self, theories: &mut impl Theories) -> Result<Progress, Stop> {
        for index in 0..self.feeds.len() {
            let id = TheoryId(index as u8);
            let theory = find(theories, id)?;
            if let Some(transaction) = self.feeds.sync(id, &self.trail) {
                theory.apply(&transaction);
            } else if !self.unchecked[index] {
                continue;
            }
            theory.check(&mut self.context(id));
            // A backtrack may undo a T-conflict's literals and then restore them unnoticed.
            self.unchecked[index] = self.outbox.has_conflict;
            let progress = self.receive(id, theories)?;
            if progress != Progress::Quiet {
                return Ok(progress);
            }
        }
        Ok(Progress::Quiet)
    }

    /// Lets each theory, then their combination, object to a full assignment.
    pub(super) fn final_check(&mut self, theories: &mut impl Theories) -> Result<Progress, Stop> {
        for index in 0..self.feeds.len() {
            let id = TheoryId(index as u8);
            find(theories, id)?.final_check(&mut self.context(id));
            let progress = self.receive(id, theories)?;
            if progress != Progress::Quiet {
                return Ok(progress);
            }
        }
        if self.feeds.len() == 0 {
            return Ok(Progress::Quiet);
        }
        theories.combine(&mut self.context(TheoryId(0)));
        self.receive(TheoryId(0), theories)
    }

    fn context(&mut self, id: TheoryId) -> Context<'_> {
        Context {
            assignment: Assignment { trail: &self.trail, applied: self.feeds.applied(id) },
            outbox: &mut self.outbox,
            budget: &mut self.budget,
        }
    }

    /// Takes in what theory `id` has just reported.
    fn receive(&mut self, id: TheoryId, theories: &mut impl Theories) -> Result<Progress, Stop> {
        let before = (self.trail.end(), self.num_vars());
        if !self.outbox.new_vars.is_empty() {
            for owner in std::mem::take(&mut self.outbox.new_vars) {
                self.add_var(owner);
            }
            self.unchecked = vec![true; self.feeds.len()];
        }
        let mut hints = std::mem::take(&mut self.outbox.hints);
        let conflict = if std::mem::take(&mut self.outbox.has_conflict) {
            self.conflict_clause(id).map(Some)
        } else {
            self.take_hints(id, &hints, theories)
        };
        hints.clear();
        self.outbox.hints = hints;
        if let Some(conflict) = conflict? {
            return Ok(Progress::Conflict(conflict));
        }
        // Silence from a theory that ran out of budget is no verdict.
        self.budget.spend(0)?;
        let quiet = before == (self.trail.end(), self.num_vars()) && self.outbox.lemmas.is_empty();
        Ok(if quiet { Progress::Quiet } else { Progress::Changed })
    }

    fn conflict_clause(&mut self, theory: TheoryId) -> Result<ClauseRef, TheoryError> {
        for lit in &mut self.outbox.conflict {
            if self.trail.truth(*lit) != Some(true) {
                return Err(TheoryError::ConflictNotFalse { theory, premise: *lit });
            }
            *lit = !*lit;
        }
        self.outbox.conflict.retain(|&lit| self.trail.level(lit) > 0);
        Ok(self.database.arena.alloc(&self.outbox.conflict, Kind::Explanation, 0))
    }

    /// Assigns hints at the current level, which is at or above that of any explanation. Stops at
    /// one that is false and returns its explanation.
    fn take_hints(
        &mut self,
        id: TheoryId,
        hints: &[crate::Lit],
        theories: &mut impl Theories,
    ) -> Result<Option<ClauseRef>, TheoryError> {
        if let Some(stray) = self.find_stray(hints) {
            return Err(TheoryError::UnknownVariable(stray));
        }
        for &hint in hints {
            match self.trail.value(hint) {
                UNASSIGNED => {
                    self.trail.assign(hint, self.trail.decision_level(), Reason::Hint(id))
                }
                FALSE => return self.graph(theories).0.explain(id, hint).map(Some),
                _ => {}
            }
        }
        Ok(None)
    }
}
