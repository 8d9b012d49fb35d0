//! The DPLL(T) loop (Coutelier 2023, algorithms 7 and 22).

use super::sync::Progress;
use super::{Outcome, Solver, Stop};
use crate::budget::{Budget, Exhausted};
use crate::clause::{ClauseRef, Kind};
use crate::config::Backtrack;
use crate::error::Error;
use crate::lit::{Lit, Var};
use crate::observer::Event;
use crate::propagate::Propagator;
use crate::theory::Theories;
use crate::trail::{FALSE, Reason, UNASSIGNED};

/// What is left of a variable's activity after a conflict.
const DECAY: f32 = 0.95;

impl Solver {
    pub(super) fn search(&mut self, theories: &mut impl Theories) -> Result<Outcome, Stop> {
        while !self.refuted {
            let mut progress = self.propagate(theories)?;
            if progress == Progress::Quiet {
                self.tend_clauses()?;
                if self.is_time_to_simplify() {
                    self.simplify(theories)?;
                } else if self.is_time_to_vivify() {
                    self.vivify(theories)?;
                } else if self.restarter.fires(self.config.restarts) {
                    self.restart();
                } else if let Some(assumption) = self.assumptions.pending(&self.trail) {
                    if self.trail.value(assumption) == FALSE {
                        self.blame(assumption, theories)?;
                        return Ok(Outcome::Unsat);
                    }
                    self.decide(assumption);
                } else if let Some(lit) = self.pick(theories) {
                    self.decide(lit);
                } else {
                    self.extension.extend(&mut self.trail);
                    progress = self.final_check(theories)?;
                    if progress == Progress::Quiet {
                        return Ok(Outcome::Sat);
                    }
                }
            }
            if let Progress::Conflict(conflict) = progress {
                self.learn(conflict, theories)?;
                self.check_invariants()?;
            }
        }
        Ok(Outcome::Unsat)
    }

    /// One round of inference, the cheapest first: waiting lemmas, clauses, then theories.
    fn propagate(&mut self, theories: &mut impl Theories) -> Result<Progress, Stop> {
        // The budget is polled first: a conflict, once found, must not be dropped.
        self.budget.spend(1)?;
        if self.is_overfull || self.database.arena.is_full() {
            return Err(Exhausted::Memory.into());
        }
        if let Some(conflict) = self.insert_lemmas()? {
            return Ok(Progress::Conflict(conflict));
        }
        if self.refuted {
            return Ok(Progress::Changed);
        }
        let conflict = self.propagate_while(|budget| budget.spend(0).is_ok());
        self.check_invariants()?;
        if let Some(conflict) = conflict {
            return Ok(Progress::Conflict(conflict));
        }
        self.budget.spend(0)?;
        self.sync(theories)
    }

    /// Propagates with reimplication (algorithm 17), and returns the lowest conflict if it meets any.
    pub(super) fn propagate_clauses(&mut self) -> Option<ClauseRef> {
        self.propagate_while(|_| true)
    }

    /// The same, asking whether to go on after each repair and each slice of work.
    #[inline]
    fn propagate_while(&mut self, goes_on: impl Fn(&mut Budget) -> bool) -> Option<ClauseRef> {
        self.conflicts.clear();
        while self.conflicts.is_empty()
            && self.trail.peek_queue().is_some()
            && goes_on(&mut self.budget)
        {
            let Self { trail, database, counters, conflicts, .. } = self;
            let mut propagator = Propagator { trail, database, counters, conflicts, steps: 0 };
            propagator.run(self.config.backtrack);
            // An exhausted budget stays so, and the caller polls it when the trail is in order.
            let _ = self.budget.spend(propagator.steps);
            if !self.trail.missed().is_empty() {
                self.repair_missed();
            }
        }
        let level = |&clause: &ClauseRef| {
            self.database.arena.lits(clause).iter().map(|&lit| self.trail.level(lit)).max()
        };
        match self.conflicts[..] {
            [only] => Some(only),
            _ => self.conflicts.iter().copied().min_by_key(level),
        }
    }

    /// Deals with the missed lower implications that have just been found (algorithm 18).
    pub(super) fn repair_missed(&mut self) {
        let at_once = self.config.backtrack == Backtrack::Strong;
        if self.reporter.is_on() {
            self.reporter.missed(&self.trail, &self.database.arena, at_once);
        }
        if !at_once {
            return self.trail.defer_missed();
        }
        for level in self.trail.reimply(&mut self.counters, &mut self.budget).into_iter().rev() {
            self.reporter.send(Event::Collapse(level));
        }
    }

    fn tend_clauses(&mut self) -> Result<(), Error> {
        self.reporter.catch_up(&self.trail, &self.database.arena);
        if self.reducer.tend(&mut self.database, &mut self.trail, &mut self.counters) {
            self.collect()?;
        }
        Ok(())
    }

    fn is_stable(&self) -> bool {
        self.restarter.is_stable(self.config.restarts)
    }

    fn best_var(&mut self) -> Option<Var> {
        // With a full trail, don't empty the heap only to fill it again.
        if self.trail.lits().len() == self.trail.num_vars() {
            return None;
        }
        self.order.best(|var| {
            self.trail.value(var.positive()) == UNASSIGNED && !self.extension.is_eliminated(var)
        })
    }

    fn pick(&mut self, theories: &mut impl Theories) -> Option<Lit> {
        while let Some(hint) = self.suggestions.pop_front() {
            if self.trail.value(hint) == UNASSIGNED {
                return Some(hint);
            }
        }
        let var = self.best_var()?;
        let owner = self.feeds.owner(var).filter(|_| self.config.theory_phases);
        let suggested = owner.and_then(|owner| theories.get(owner)?.phase(var));
        Some(var.lit(suggested.unwrap_or_else(|| self.phases.pick(var, self.is_stable()))))
    }

    fn decide(&mut self, lit: Lit) {
        self.counters.decisions += 1;
        self.trail.decide(lit);
    }

    /// Keeps the decisions that would be taken again (van der Tak, Ramos and Heule 2011).
    fn restart(&mut self) {
        self.counters.restarts += 1;
        self.report(Event::Restart);
        self.phases.reset_target();
        if self.phases.is_time_to_rephase(self.counters.conflicts) {
            // The backtrack saves phases, so it goes first.
            self.backtrack(self.assumptions.level());
            return self.phases.rephase(self.counters.conflicts);
        }
        let Some(next) = self.best_var() else { return };
        let mut level = self.assumptions.level();
        while level < self.trail.decision_level()
            && self.order.activity(self.trail.decision(level + 1).var()) > self.order.activity(next)
        {
            level += 1;
        }
        self.backtrack(level);
    }

    /// Analyses a false clause, backtracks, and asserts what was learnt.
    pub(super) fn learn(
        &mut self,
        conflict: ClauseRef,
        theories: &mut impl Theories,
    ) -> Result<(), Error> {
        self.counters.conflicts += 1;
        self.budget.conflicts += 1;
        self.phases.offer(self.trail.before_last_decision(), self.is_stable());
        let mode = self.config.backtrack;
        let arena = &self.database.arena;
        let is_explanation = arena.kind(conflict) == Kind::Explanation;
        if !is_explanation {
            self.reporter.report(&self.trail, arena, Event::Conflict(arena.lits(conflict)));
        }
        let (mut graph, analyzer) = self.graph(theories);
        let Some(learnt) = analyzer.analyze(conflict, mode, &mut graph)? else {
            self.refute();
            return Ok(());
        };
        let is_new = learnt.resolved || is_explanation || self.analyzer.clause().len() == 1;
        if is_new {
            self.reporter.send(Event::Learn(self.analyzer.clause()));
        }
        for &var in self.analyzer.involved() {
            self.order.bump(var);
        }
        self.order.decay(DECAY);
        self.restarter.note_conflict(learnt.glue);

        let jumps =
            mode == Backtrack::Ncb || learnt.level - learnt.jump <= self.config.chrono_threshold;
        let level = if jumps { learnt.jump } else { learnt.level - 1 };
        self.counters.chrono_backtracks += u64::from(level > learnt.jump);
        self.backtrack(level);

        let clause = self.analyzer.clause();
        // A theory may have blamed an eliminated variable.
        self.extension.restore(clause, |var| self.order.insert(var));
        let reason = if clause.len() == 1 {
            Reason::None
        } else if is_new {
            self.counters.learnt_literals += clause.len() as u64;
            Reason::Clause(self.database.add(clause, Kind::Learnt, learnt.glue))
        } else {
            // The conflict was asserting as it stood. Its false watches are either the highest or
            // still in the propagation queue, so they need no repair.
            Reason::Clause(conflict)
        };
        self.trail.assign(clause[0], learnt.jump, reason);
        if learnt.resolved && is_explanation {
            let clause = self.database.arena.lits(conflict);
            if self.outbox.keep_if_short(clause, &self.config) {
                // Without its literals of level 0 it is no longer valid by itself.
                self.reporter.log.iter_mut().for_each(|log| log.note(&Event::Learn(clause)));
            }
        }
        Ok(())
    }

    /// Finds the user's assumptions behind a false one.
    fn blame(&mut self, failed: Lit, theories: &mut impl Theories) -> Result<(), Error> {
        let (mut graph, analyzer) = self.graph(theories);
        self.failed = analyzer.decisions_behind(&[!failed], &mut graph)?;
        self.failed.push(failed);
        let frames = &self.frames;
        self.failed.retain(|lit| frames.binary_search_by_key(&lit.var(), |f| f.selector).is_err());
        Ok(())
    }
}
