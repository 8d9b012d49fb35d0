//! The implication graph with lazily explained hints.
//!
//! An explanation is checked as it arrives: a premise that is false, or younger than its hint,
//! would make conflict analysis learn a clause that doesn't follow.

use super::Solver;
use super::sync::find;
use crate::analyze::{Analyzer, Graph};
use crate::clause::{Arena, ClauseRef, Kind};
use crate::config::Config;
use crate::counters::Counters;
use crate::error::Error;
use crate::lit::Lit;
use crate::observer::Event;
use crate::reporter::Reporter;
use crate::theory::{Assignment, Outbox, Theories, TheoryId};
use crate::trail::{Reason, Trail};
use crate::transaction::Feeds;

pub(super) struct LazyGraph<'a, T> {
    trail: &'a mut Trail,
    arena: &'a mut Arena,
    feeds: &'a mut Feeds,
    reporter: &'a mut Reporter,
    theories: &'a mut T,
    counters: &'a mut Counters,
    buffer: &'a mut Vec<Lit>,
    is_timed: bool,
}

impl Solver {
    /// The graph, and the part that walks it.
    pub(super) fn graph<'a, T>(
        &'a mut self,
        theories: &'a mut T,
    ) -> (LazyGraph<'a, T>, &'a mut Analyzer) {
        let Self { trail, database, feeds, reporter, counters, buffer, analyzer, .. } = self;
        let (arena, is_timed) = (&mut database.arena, self.config.time_theories);
        (
            LazyGraph { trail, arena, feeds, reporter, theories, counters, buffer, is_timed },
            analyzer,
        )
    }
}

impl<T: Theories> LazyGraph<'_, T> {
    /// Asks `theory` why it gave `hint`, and stores the answer as a clause.
    #[inline(never)]
    pub(super) fn explain(&mut self, theory: TheoryId, hint: Lit) -> Result<ClauseRef, Error> {
        let assignment = Assignment { trail: self.trail, applied: self.feeds.applied(theory) };
        self.buffer.clear();
        let started = self.is_timed.then(std::time::Instant::now);
        find(self.theories, theory)?.explain(hint, assignment, self.buffer);
        for lit in self.buffer.iter_mut() {
            let premise = *lit;
            if assignment.value(premise) != Some(true) {
                return Err(Error::ReasonNotTrue { theory, hint, premise });
            }
            if !assignment.precedes(premise, hint) {
                return Err(Error::ReasonTooLate { theory, hint, premise });
            }
            *lit = !premise;
        }
        self.feeds.counters_mut(theory).add_time(started);
        self.buffer.retain(|&lit| lit != hint);
        self.buffer.push(hint);
        self.reporter.report(
            self.trail,
            self.arena,
            Event::Explain { theory, lit: hint, reason: self.buffer },
        );
        self.feeds.counters_mut(theory).hints_explained += 1;
        self.buffer.retain(|&lit| lit == hint || self.trail.level(lit) > 0);
        Ok(self.arena.alloc_explanation(self.buffer, theory))
    }
}

impl<T: Theories> Graph for LazyGraph<'_, T> {
    #[inline]
    fn trail(&self) -> &Trail {
        self.trail
    }

    #[inline]
    fn parts(&mut self) -> (&mut Trail, &mut Arena) {
        (self.trail, self.arena)
    }

    #[inline]
    fn reason(&mut self, lit: Lit) -> Result<Option<ClauseRef>, Error> {
        Ok(match self.trail.reason(lit) {
            Reason::None => None,
            Reason::Clause(clause) => Some(clause),
            Reason::Hint(theory) => {
                let clause = self.explain(theory, lit)?;
                self.trail.set_reason(lit, clause);
                Some(clause)
            }
        })
    }

    fn lower(&mut self, hint: Lit, level: u32, explanation: ClauseRef) {
        self.counters.hints_lowered += 1;
        self.counters.repropagated += 1;
        self.note_hint(explanation);
        self.trail.lower(hint, level);
        self.reporter.send(Event::Reimply {
            lit: hint,
            level,
            reason: self.arena.lits(explanation),
        });
    }

    fn note_hint(&mut self, explanation: ClauseRef) {
        self.feeds.counters_mut(self.arena.theory(explanation)).hints_used += 1;
    }
}

impl Outbox {
    /// Queues a short T-conflict as a learnt clause: propagating it is cheaper than finding it again.
    pub(super) fn keep_if_short(&mut self, clause: &[Lit], config: &Config) -> bool {
        let is_short = clause.len() <= config.keep_lemmas as usize;
        self.lemmas.extend(is_short.then(|| (clause.to_vec(), Kind::Learnt)));
        is_short
    }
}
