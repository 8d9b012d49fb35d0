//! Maps each event to a rule of the calculus. Frames, searches and the theories' views are outside
//! the calculus, and have their guards here.

use chronosmt_trace::{Outcome, Record};

use super::views::{Transaction, Views};
use crate::chrono::State;
use crate::logic::{Clause, Lit};
use crate::system::{Error, guard};

const MODES: [&str; 5] = ["ncb", "weak", "restoring", "strong", "lazy"];

#[derive(Default)]
pub(super) struct Audit {
    state: State,
    views: Views,
    /// The mode is `ncb`.
    is_sorted: bool,
    selectors: Vec<Lit>,
    /// The highest variable that is known to exist.
    highest: i32,
    /// The assumptions of the search under way.
    assumptions: Option<Vec<Lit>>,
    /// The clause added last, which the solver may shorten by the literals of level 0.
    newest: Option<Clause>,
    /// The explanation of a hint that is not on the trail yet.
    early: Option<(Lit, Clause)>,
}

fn literal(number: i32) -> Result<Lit, Error> {
    Lit::new(number).ok_or(Error::Guard("each number is a literal"))
}

fn variable(number: i32) -> Result<Lit, Error> {
    guard(number > 0, "the number is a variable").and_then(|()| literal(number))
}

fn literals<C: FromIterator<Lit>>(numbers: &[i32]) -> Result<C, Error> {
    numbers.iter().map(|&number| literal(number)).collect()
}

impl Audit {
    pub(super) fn step(&mut self, record: &Record) -> Result<(), Error> {
        let length = self.state.trail.entries().len();
        self.apply(record)?;
        if let Some(entry) = self.state.trail.entries().get(length) {
            let is_in_order = !self.is_sorted || entry.level == self.state.depth();
            guard(is_in_order, "`ncb` assigns at the current level")?;
            self.highest = self.highest.max(entry.lit.var().number());
            self.views.assign(entry.lit);
        }
        Ok(())
    }

    fn apply(&mut self, record: &Record) -> Result<(), Error> {
        match *record {
            Record::Reset => self.is_idle().map(|()| *self = Self::default()),
            Record::Configure { ref backtrack, .. } => self.configure(backtrack),
            Record::Atom { var, theory } => {
                self.fresh(var).map(|var| self.views.add_atom(var, theory))
            }
            Record::Name { var, .. } => variable(var).map(drop),
            Record::Input { ref clause } => self.input(literals(clause)?),
            Record::Lemma { ref clause } => {
                self.is_solving()?;
                let clause = self.note(literals(clause)?);
                self.state.lemma(clause)
            }
            Record::Learn { ref clause } => self.learn(literals(clause)?),
            Record::Resolve { ref clause, premises: [ref first, ref second] } => {
                let clause = self.note(literals(clause)?);
                self.state.resolve(clause, [literals(first)?, literals(second)?])
            }
            Record::Forget { ref clause } => self.state.forget(&literals(clause)?),
            Record::Fix { lit } => {
                guard(self.state.trail.is_fixed(literal(lit)?), "the literal is true at level 0")
            }
            Record::Decide { lit } => self.is_solving().and(self.state.decide(literal(lit)?)),
            Record::Propagate { lit, level, ref reason } => {
                self.state.propagate(literal(lit)?, level as usize, literals(reason)?)
            }
            Record::Hint { lit, level, .. } => self.hint(literal(lit)?, level as usize),
            Record::Explain { lit, ref reason, .. } => {
                self.explain(literal(lit)?, literals(reason)?)
            }
            Record::Conflict { ref clause } => self.state.conflict(literals(clause)?),
            Record::TheoryConflict { ref clause, .. } => {
                self.state.theory_conflict(literals(clause)?)
            }
            Record::Missed { lit, level, ref reason } => {
                self.may_reimply()?;
                self.state.missed(literal(lit)?, level as usize, literals(reason)?)
            }
            Record::Reimply { lit, level, ref reason } => {
                self.may_reimply()?;
                self.state.reimply(literal(lit)?, level as usize, literals(reason)?)
            }
            Record::Collapse { level } => self.state.collapse(level as usize),
            Record::Backtrack { level, ref survivors } => {
                self.backtrack(level as usize, literals(survivors)?)
            }
            Record::Restart => self.is_solving().and(self.state.is_searching()),
            Record::Transaction { theory, ref removed, ref added, prefix, ref suffix } => {
                let (removed, added) = (literals(removed)?, literals(added)?);
                self.views
                    .sync(theory, Transaction { removed, added, prefix, suffix: literals(suffix)? })
            }
            Record::Push { var } => {
                self.is_idle()?;
                self.fresh(var).map(|selector| self.selectors.push(selector))
            }
            Record::Pop { var } => self.pop(variable(var)?),
            Record::Solve { ref assumptions } => self.solve(literals(assumptions)?),
            Record::Answer { outcome } => self.answer(outcome),
            // A search that failed has no answer, and its trace ends there.
            Record::End => Ok(()),
            _ => Err(Error::NoSuchRule),
        }
    }

    pub(super) fn is_idle(&self) -> Result<(), Error> {
        guard(self.assumptions.is_none(), "no search is under way")
    }

    fn is_solving(&self) -> Result<(), Error> {
        guard(self.assumptions.is_some(), "a search is under way")
    }

    fn is_at_rest(&self) -> Result<(), Error> {
        self.is_idle().and(guard(self.state.depth() == 0, "the trail is at level 0"))
    }

    fn may_reimply(&self) -> Result<(), Error> {
        guard(!self.is_sorted, "the mode is chronological")
    }

    fn configure(&mut self, mode: &str) -> Result<(), Error> {
        self.is_at_rest()?;
        self.is_sorted = mode == "ncb";
        guard(MODES.contains(&mode), "the backtracking mode exists")
    }

    fn fresh(&mut self, number: i32) -> Result<Lit, Error> {
        guard(number > self.highest, "the variable is new")?;
        self.highest = number;
        variable(number)
    }

    fn note(&mut self, clause: Clause) -> Clause {
        self.newest.insert(clause).clone()
    }

    fn input(&mut self, clause: Clause) -> Result<(), Error> {
        self.is_at_rest()?;
        self.highest = clause.iter().map(|lit| lit.var().number()).fold(self.highest, i32::max);
        let clause = self.note(clause);
        self.state.given.insert(clause);
        Ok(())
    }

    fn learn(&mut self, clause: Clause) -> Result<(), Error> {
        self.state.learn(clause.clone(), self.newest.as_ref())?;
        self.newest = Some(clause);
        Ok(())
    }

    fn explain(&mut self, lit: Lit, reason: Clause) -> Result<(), Error> {
        if self.state.trail.is_true(lit) {
            return self.state.explain(lit, reason);
        }
        let implies = self.state.trail.implies_at(&reason, lit).is_some();
        self.early = Some((lit, reason));
        guard(implies, "the reason has the literal, and its rest is false")
    }

    fn hint(&mut self, lit: Lit, level: usize) -> Result<(), Error> {
        self.is_solving()?;
        match self.early.take().filter(|early| early.0 == lit) {
            Some((_, reason)) if level < self.state.depth() => self.state.imply(lit, level, reason),
            Some((_, reason)) => {
                self.state.hint(lit, level).and_then(|()| self.state.explain(lit, reason))
            }
            None => self.state.hint(lit, level),
        }
    }

    fn backtrack(&mut self, level: usize, survivors: Vec<Lit>) -> Result<(), Error> {
        let start = self.state.backtrack(level)?;
        self.early = None;
        let trail = &self.state.trail;
        self.views.unassign(
            |lit| trail.position(lit).is_some_and(|at| at < start),
            |lit| trail.is_true(lit),
        );
        let kept = trail.entries()[start..].iter().map(|entry| entry.lit);
        guard(kept.eq(survivors), "the survivors are the later literals at or below the level")
    }

    fn pop(&mut self, first: Lit) -> Result<(), Error> {
        self.is_at_rest()?;
        guard(self.selectors.pop() == Some(first), "the variable is the last frame's selector")?;
        let stays = |clause: &Clause| clause.iter().all(|lit| lit.var() < first);
        self.state.given.retain(stays);
        self.state.learnt.retain(stays);
        self.state.trail.remove(0, |entry| entry.lit.var() >= first);
        self.views.drop_atoms(first);
        self.views.unassign(|_| false, |lit| lit.var() < first);
        (self.highest, self.newest) = (first.number() - 1, None);
        Ok(())
    }

    fn solve(&mut self, assumptions: Vec<Lit>) -> Result<(), Error> {
        self.is_at_rest()?;
        guard(assumptions.starts_with(&self.selectors), "each frame's selector is assumed")?;
        self.assumptions = Some(assumptions);
        Ok(())
    }

    fn answer(&mut self, outcome: Outcome) -> Result<(), Error> {
        self.is_solving()?;
        let (state, assumptions) = (&self.state, self.assumptions.take().unwrap_or_default());
        match outcome {
            Outcome::Sat => {
                guard(!state.is_refuted() && state.satisfies_given(), "the trail is a model")?;
                guard(assumptions.iter().all(|&a| state.trail.is_true(a)), "the assumptions hold")?;
                state.is_searching()?;
                guard(self.views.are_synced(), "each theory has seen its literals")
            }
            Outcome::Unsat => {
                let assumed: Clause = assumptions.into_iter().collect();
                let fails = assumed.iter().any(|&assumption| state.trail.is_true(!assumption))
                    && state.decisions.iter().all(|decision| assumed.contains(decision));
                guard(
                    state.is_refuted() || fails,
                    "the empty clause is learnt, or the assumptions refute one",
                )
            }
            Outcome::Unknown => Ok(()),
        }
    }
}
