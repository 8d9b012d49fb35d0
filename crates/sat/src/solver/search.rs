//! The DPLL(T) loop (Coutelier 2023, algorithms 7 and 22).

use super::sync::Progress;
use super::{Outcome, Solver, Stop};
use crate::clause::{ClauseRef, Kind};
use crate::config::Backtrack;
use crate::lit::{Lit, Var};
use crate::propagate::Propagator;
use crate::theory::{Theories, TheoryError};
use crate::trail::{FALSE, Reason, UNASSIGNED};

/// What is left of a variable's activity after a conflict.
const DECAY: f32 = 0.95;

impl Solver {
    pub(super) fn search(&mut self, theories: &mut impl Theories) -> Result<Outcome, Stop> {
        while !self.refuted {
            let mut progress = self.propagate(theories)?;
            if progress == Progress::Quiet {
                self.reducer.tend(&mut self.database, &mut self.trail, &mut self.counters);
                if self.restarter.fires(self.config.restarts) {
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
                    progress = self.final_check(theories)?;
                    if progress == Progress::Quiet {
                        return Ok(Outcome::Sat);
                    }
                }
            }
            if let Progress::Conflict(conflict) = progress {
                self.learn(conflict, theories)?;
            }
        }
        Ok(Outcome::Unsat)
    }

    /// One round of inference, the cheapest first: waiting lemmas, clauses, then theories.
    fn propagate(&mut self, theories: &mut impl Theories) -> Result<Progress, Stop> {
        // The budget is polled first: a conflict, once found, must not be dropped.
        self.budget.spend(1)?;
        if let Some(conflict) = self.insert_lemmas()? {
            return Ok(Progress::Conflict(conflict));
        }
        if self.refuted {
            return Ok(Progress::Changed);
        }
        let Self { trail, database, counters, .. } = self;
        let mut propagator = Propagator { trail, database, counters, steps: 0 };
        let conflict = propagator.run(self.config.backtrack);
        let within_budget = self.budget.spend(propagator.steps);
        if let Some(conflict) = conflict {
            return Ok(Progress::Conflict(conflict));
        }
        within_budget?;
        self.sync(theories)
    }

    fn is_stable(&self) -> bool {
        self.restarter.is_stable(self.config.restarts)
    }

    fn best_var(&mut self) -> Option<Var> {
        // With a full trail, don't empty the heap only to fill it again.
        if self.trail.lits().len() == self.trail.num_vars() {
            return None;
        }
        self.order.best(|var| self.trail.value(var.positive()) == UNASSIGNED)
    }

    fn pick(&mut self, theories: &mut impl Theories) -> Option<Lit> {
        let var = self.best_var()?;
        let suggested = self.feeds.owner(var).and_then(|owner| theories.get(owner)?.phase(var));
        Some(var.lit(suggested.unwrap_or_else(|| self.phases.pick(var, self.is_stable()))))
    }

    fn decide(&mut self, lit: Lit) {
        self.counters.decisions += 1;
        self.trail.decide(lit);
    }

    /// Keeps the decisions that would be taken again (van der Tak, Ramos and Heule 2011).
    fn restart(&mut self) {
        self.counters.restarts += 1;
        self.phases.reset_target();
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
    fn learn(
        &mut self,
        conflict: ClauseRef,
        theories: &mut impl Theories,
    ) -> Result<(), TheoryError> {
        self.counters.conflicts += 1;
        if self.is_stable() {
            self.phases.offer_target(self.trail.before_last_decision());
        }
        let mode = self.config.backtrack;
        let (mut graph, analyzer, _) = self.graph(theories);
        let Some(learnt) = analyzer.analyze(conflict, mode, &mut graph)? else {
            self.refuted = true;
            return Ok(());
        };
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
        let is_explanation = self.database.arena.kind(conflict) == Kind::Explanation;
        let reason = if clause.len() == 1 {
            Reason::None
        } else if learnt.resolved || is_explanation {
            self.counters.learnt_literals += clause.len() as u64;
            Reason::Clause(self.database.add(clause, Kind::Learnt, learnt.glue))
        } else {
            // The conflict was asserting as it stood. Its false watches are either the highest or
            // still in the propagation queue, so they need no repair.
            Reason::Clause(conflict)
        };
        self.trail.assign(clause[0], learnt.jump, reason);
        if learnt.resolved && is_explanation {
            self.outbox.keep_if_short(self.database.arena.lits(conflict), &self.config);
        }
        Ok(())
    }

    /// Finds the user's assumptions behind a false one.
    fn blame(&mut self, failed: Lit, theories: &mut impl Theories) -> Result<(), TheoryError> {
        let (mut graph, _, assumptions) = self.graph(theories);
        self.failed = assumptions.core(failed, &mut graph)?;
        let frames = &self.frames;
        self.failed.retain(|lit| frames.binary_search_by_key(&lit.var(), |f| f.selector).is_err());
        Ok(())
    }
}
