//! Rounds of simplification in mid-search: failed literal probing, then the techniques of
//! [`Formula`]. Like vivification, they take a share of the search's steps and end at level 0.

use super::Solver;
use crate::clause::{ClauseRef, Kind};
use crate::error::Error;
use crate::lit::{Lit, Var};
use crate::observer::Event;
use crate::simplify::{Formula, Parts};
use crate::theory::Theories;
use crate::trail::UNASSIGNED;

/// Probing may take this fraction of the steps since the last round.
const PROBING_SHARE: u64 = 50;
/// The steps per word of the arena that a technique gets in any case.
const LEAST_EFFORT: u64 = 20;
/// A round waits until the search has taken this many steps per word of the arena, so that it
/// pays for the copy. A shorter interval takes its place.
const PATIENCE: u64 = 10;
/// The most clauses that one elimination may add.
const MOST_SLACK: usize = 16;

#[derive(Default)]
pub(super) struct Schedule {
    rounds: u64,
    last_conflicts: u64,
    last_steps: u64,
    /// The clauses that an elimination may add. It grows after each complete round.
    slack: usize,
    next_probe: usize,
}

impl Solver {
    pub(super) fn is_time_to_simplify(&self) -> bool {
        let Schedule { rounds, last_conflicts, last_steps, .. } = self.inprocessing;
        let interval = u64::from(self.config.simplify_interval);
        let waited = self.counters.conflicts - last_conflicts;
        if interval == 0 || waited < interval.saturating_mul((rounds + 1).pow(2)) {
            return false;
        }
        let size = u64::from(self.database.arena.end().0);
        self.budget.steps() - last_steps >= size * interval.min(PATIENCE)
    }

    pub(super) fn simplify(&mut self, theories: &mut impl Theories) -> Result<(), Error> {
        let searched = self.budget.steps() - self.inprocessing.last_steps;
        self.backtrack(0);
        self.probe(self.budget.steps() + searched / PROBING_SHARE, theories)?;
        if !self.refuted {
            let least = LEAST_EFFORT * u64::from(self.database.arena.end().0);
            self.simplify_formula(least.max(searched / 10))?;
        }
        let schedule = &mut self.inprocessing;
        schedule.rounds += 1;
        (schedule.last_conflicts, schedule.last_steps) =
            (self.counters.conflicts, self.budget.steps());
        Ok(())
    }

    /// Tries the roots of the binary implication graph, going on from where the last round stopped.
    fn probe(&mut self, limit: u64, theories: &mut impl Theories) -> Result<(), Error> {
        let (phases, lits) = (self.phases.clone(), 2 * self.num_vars());
        for _ in 0..lits {
            self.propagate_units(theories)?;
            if self.refuted || self.budget.spend(1).is_err() || self.budget.steps() > limit {
                break;
            }
            self.inprocessing.next_probe = (self.inprocessing.next_probe + 1) % lits;
            let lit = Lit(self.inprocessing.next_probe as u32);
            let implies = |lit: Lit| self.database.watches.of(!lit).iter().any(|w| w.is_binary());
            if self.trail.value(lit) == UNASSIGNED && implies(lit) && !implies(!lit) {
                self.trail.decide(lit);
                if let Some(conflict) = self.propagate_clauses() {
                    self.counters.failed_literals += 1;
                    self.learn(conflict, theories)?;
                }
                self.backtrack(0);
            }
        }
        self.phases = phases;
        self.propagate_units(theories)
    }

    pub(super) fn propagate_units(&mut self, theories: &mut impl Theories) -> Result<(), Error> {
        if !self.refuted
            && let Some(conflict) = self.propagate_clauses()
        {
            self.learn(conflict, theories)?;
        }
        Ok(())
    }

    fn simplify_formula(&mut self, effort: u64) -> Result<(), Error> {
        let must_stay = |var| self.feeds.owner(var).is_some() || !self.extension.is_untouched(var);
        let mut frozen = Vec::from_iter((0..self.num_vars()).map(Var::new).map(must_stay));
        self.assumptions.lits().iter().for_each(|lit| frozen[lit.var().index()] = true);
        let Self { trail, database, extension, reporter, budget, counters, .. } = self;
        let arena = &mut database.arena;
        let mut formula =
            Formula::new(Parts { trail, arena, extension, reporter, budget, counters }, frozen);
        let slack = &mut self.inprocessing.slack;
        if formula.simplify(effort, *slack) {
            *slack = (2 * *slack).clamp(2, MOST_SLACK);
        }
        let Some(new) = formula.finish() else {
            self.refute();
            return Ok(());
        };
        new.for_each(|clause| _ = self.database.add(&clause, Kind::Irredundant, 0));
        let (arena, mut clause) = (&mut self.database.arena, ClauseRef::FIRST);
        while clause < arena.end() {
            if arena.lits(clause).iter().any(|lit| self.extension.is_eliminated(lit.var())) {
                arena.discard(clause);
            }
            clause = arena.next(clause);
        }
        self.collect()
    }

    /// Has the clauses of these literals' variables come back, if they are eliminated.
    #[inline]
    pub(super) fn mention(&mut self, lits: &[Lit]) {
        self.extension.restore(lits, |var| {
            self.counters.restored += 1;
            self.order.insert(var);
        });
    }

    /// The same, undoing the values that the extension gave them. Otherwise each would be a decision
    /// that its clauses imply lower down, which `strong` mode repairs with a sort of the trail.
    #[inline]
    pub(super) fn mention_unassigned(&mut self, lits: &[Lit]) {
        let mut level = u32::MAX;
        self.extension.restore(lits, |var| {
            self.counters.restored += 1;
            self.order.insert(var);
            if self.trail.value(var.positive()) != UNASSIGNED {
                level = level.min(self.trail.level(var.positive()).saturating_sub(1));
            }
        });
        self.backtrack(level);
    }

    /// Inserts restored clauses, up to the first that is false.
    #[inline]
    pub(super) fn insert_returning(&mut self) -> Option<ClauseRef> {
        while let Some(old) = self.extension.next_returning() {
            if self.refuted || old.iter().any(|&lit| self.trail.is_fixed(lit)) {
                continue;
            }
            let mut clause = old.clone();
            clause.retain(|&lit| !self.trail.is_fixed(!lit));
            if clause.len() < old.len() {
                self.report(Event::Resolve { clause: &clause, premises: [&old, &old] });
            }
            if let Some(conflict) = self.insert(&mut clause, Kind::Irredundant, 0) {
                return Some(conflict);
            }
        }
        None
    }
}
