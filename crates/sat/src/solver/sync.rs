//! The conversation with the theories: transactions go out; T-conflicts, hints and lemmas come back.

use std::time::Instant;

use super::{Solver, Stop};
use crate::clause::ClauseRef;
use crate::config::{Backtrack, Hints};
use crate::error::Error;
use crate::invariants;
use crate::lit::Lit;
use crate::observer::Event;
use crate::theory::{Assignment, Context, Theories, Theory, TheoryId};
use crate::trail::{FALSE, Reason, TRUE};

/// What a round of inference came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    /// Nothing more follows from the trail.
    Quiet,
    /// There is something new to propagate.
    Changed,
    Conflict(ClauseRef),
}

pub(super) fn find(theories: &mut impl Theories, id: TheoryId) -> Result<&mut dyn Theory, Error> {
    theories.get(id).ok_or(Error::MissingTheory(id))
}

impl Solver {
    /// Brings the theories up to date and checks them, up to the first that has news.
    pub(super) fn sync(&mut self, theories: &mut impl Theories) -> Result<Progress, Stop> {
        for index in 0..self.feeds.len() {
            let id = TheoryId(index as u8);
            if !self.unchecked[index] && !self.feeds.has_atoms(id) {
                continue;
            }
            let started = self.config.time_theories.then(Instant::now);
            let theory = find(theories, id)?;
            let changed = self.update(id, theory);
            if self.config.check_invariants {
                invariants::view(&self.trail, &self.feeds, id, theory.literals())
                    .map_err(Error::from)?;
            }
            if !changed && !self.unchecked[index] {
                continue;
            }
            theory.check(&mut self.context(id));
            self.account(id, started);
            // A backtrack may undo a T-conflict's literals and then restore them unnoticed.
            self.unchecked[index] = self.outbox.has_conflict;
            let progress = self.receive(id, theories)?;
            if progress != Progress::Quiet {
                return Ok(progress);
            }
        }
        Ok(Progress::Quiet)
    }

    /// Sends a theory its transaction, and returns whether there was one.
    #[inline]
    pub(super) fn update(&mut self, id: TheoryId, theory: &mut dyn Theory) -> bool {
        let Some(transaction) = self.feeds.sync(id, &self.trail, self.config.sync) else {
            return false;
        };
        theory.apply(&transaction);
        let replayed = transaction.replayed();
        self.reporter.report(
            &self.trail,
            &self.database.arena,
            Event::Transaction { theory: id, transaction },
        );
        self.feeds.counters_mut(id).replayed += replayed as u64;
        true
    }

    /// Lets each theory, then their combination, object to a full assignment.
    pub(super) fn final_check(&mut self, theories: &mut impl Theories) -> Result<Progress, Stop> {
        for index in 0..self.feeds.len() {
            let id = TheoryId(index as u8);
            let started = self.config.time_theories.then(Instant::now);
            find(theories, id)?.final_check(&mut self.context(id));
            self.account(id, started);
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

    fn account(&mut self, id: TheoryId, started: Option<Instant>) {
        let counters = self.feeds.counters_mut(id);
        counters.add_time(started);
        counters.lemmas += self.outbox.lemmas.len() as u64;
    }

    fn context(&mut self, theory: TheoryId) -> Context<'_> {
        Context {
            theory,
            wants_hints: self.config.hints != Hints::Off,
            assignment: Assignment { trail: &self.trail, applied: self.feeds.applied(theory) },
            outbox: &mut self.outbox,
            budget: &mut self.budget,
            reporter: &mut self.reporter,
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
        while let Some(lit) = self.outbox.preferred.pop() {
            self.prefer(lit);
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
            let counters = self.feeds.counters_mut(id);
            counters.conflicts += 1;
            counters.conflict_literals += self.database.arena.lits(conflict).len() as u64;
            self.unchecked[id.index()] = true;
            return Ok(Progress::Conflict(conflict));
        }
        // Silence from a theory that ran out of budget is no verdict.
        self.budget.spend(0)?;
        let quiet = before == (self.trail.end(), self.num_vars())
            && self.outbox.lemmas.is_empty()
            && !self.extension.has_returning();
        Ok(if quiet { Progress::Quiet } else { Progress::Changed })
    }

    fn conflict_clause(&mut self, theory: TheoryId) -> Result<ClauseRef, Error> {
        let clause = &mut self.outbox.conflict;
        for lit in clause.iter_mut() {
            if self.trail.truth(*lit) != Some(true) {
                return Err(Error::ConflictNotFalse { theory, premise: *lit });
            }
            *lit = !*lit;
        }
        self.reporter.report(
            &self.trail,
            &self.database.arena,
            Event::TheoryConflict { theory, clause },
        );
        clause.retain(|&lit| self.trail.level(lit) > 0);
        Ok(self.database.arena.alloc_explanation(clause, theory))
    }

    /// Takes hints in the configured style. Stops at one that is false and returns its explanation.
    fn take_hints(
        &mut self,
        id: TheoryId,
        hints: &[Lit],
        theories: &mut impl Theories,
    ) -> Result<Option<ClauseRef>, Error> {
        if let Some(stray) = self.find_stray(hints) {
            return Err(Error::UnknownVariable(stray));
        }
        self.mention(hints);
        let current = self.trail.decision_level();
        // No analysis asks about a hint at level 0, to which strong mode may lower any level.
        let may_be_fixed = current == 0 || self.config.backtrack == Backtrack::Strong;
        let style = match self.config.hints {
            Hints::Lazy if may_be_fixed && self.reporter.log.is_some() => Hints::Eager,
            style => style,
        };
        for &hint in hints {
            match (self.trail.value(hint), style) {
                (FALSE, _) => {
                    let conflict = self.graph(theories).0.explain(id, hint)?;
                    let clause = self.database.arena.lits(conflict);
                    // The log has the explanation already, with its literals of level 0.
                    if let Some(observer) = &mut self.reporter.observer {
                        observer.event(Event::TheoryConflict { theory: id, clause });
                    }
                    return Ok(Some(conflict));
                }
                (TRUE, _) | (_, Hints::Off) => continue,
                (_, Hints::Decision) => self.suggestions.push_back(hint),
                // The current level is at or above that of any explanation.
                (_, Hints::Lazy) => self.trail.assign(hint, current, Reason::Hint(id)),
                (_, Hints::Eager) => {
                    let reason = self.graph(theories).0.explain(id, hint)?;
                    let level = match self.config.backtrack {
                        Backtrack::Ncb => current,
                        _ => self.trail.implication_level(hint, self.database.arena.lits(reason)),
                    };
                    self.trail.assign(hint, level, Reason::Clause(reason));
                }
            }
            self.feeds.counters_mut(id).hints += 1;
        }
        Ok(None)
    }
}
