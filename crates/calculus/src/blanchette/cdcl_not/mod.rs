//! The abstract calculi of Section 3, over states `(M, N)`.

pub(super) mod rules;

use super::{Step, measure};
use crate::{
    clauses::Clauses,
    invariants,
    logic::{Formula, vars},
    maric::levels::backjumps,
    system::{Error, Outcome, System},
    trail::Trail,
    witnesses,
};
use serde::Serialize;
use std::fmt;

/// Which rules there are besides `Propagate` and `Decide`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Calculus {
    /// DPLL, Section 3.3: `Backtrack`.
    Dpll,
    /// DPLL+BJ, Section 3.2: `Backjump`.
    DpllBj,
    /// CDCL_NOT, Section 3.4: `Backjump`, `Learn` and `Forget`. It has cycles.
    CdclNot,
    /// CDCL_NOT_merge, Section 3.4: `Learn+Backjump` and `Forget`.
    Merge,
}

/// `(M, N)`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    /// `M`.
    pub trail: Trail,
    /// `N`.
    pub formula: Clauses,
}

impl State {
    fn has_conflict(&self) -> bool {
        self.formula.iter().any(|c| self.trail.falsifies(c))
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "M = {}; N = {}", self.trail, self.formula)
    }
}

/// One of the abstract calculi, over an input.
#[derive(Clone, Debug)]
pub struct CdclNot {
    calculus: Calculus,
    input: Clauses,
}

impl CdclNot {
    /// The system that searches for a model of `input`.
    pub fn new(calculus: Calculus, input: Formula) -> Self {
        Self { calculus, input: Clauses::new(input) }
    }

    /// The steps that answer a conflict.
    fn repairs(&self, s: &State) -> Vec<Step> {
        let jump = match self.calculus {
            Calculus::Dpll if s.trail.level() > 0 && s.has_conflict() => {
                return vec![Step::Backtrack];
            }
            Calculus::Dpll => return Vec::new(),
            Calculus::DpllBj | Calculus::CdclNot => Step::Backjump,
            Calculus::Merge => Step::LearnBackjump,
        };
        let mut steps = Vec::new();
        for c in witnesses::backjump_clauses(&s.formula, &s.trail) {
            if self.calculus == Calculus::CdclNot && !s.formula.contains(&c) {
                steps.push(Step::Learn(c.clone()));
            }
            for (level, l) in backjumps(&c, &s.trail) {
                steps.push(jump(level, l, c.clone()));
            }
        }
        steps
    }
}

impl System for CdclNot {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        State { trail: Trail::default(), formula: self.input.clone() }
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        let mut steps = self.repairs(s);
        for c in s.formula.iter() {
            steps.extend(s.trail.unit_literal(c).map(|l| Step::Propagate(l, c.clone())));
        }
        steps.extend(witnesses::undefined(&vars(s.formula.iter()), &s.trail).map(Step::Decide));
        if matches!(self.calculus, Calculus::CdclNot | Calculus::Merge) {
            steps.extend(witnesses::redundant(&s.formula).into_iter().cloned().map(Step::Forget));
        }
        steps
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        use Calculus::{CdclNot, Dpll, DpllBj, Merge};
        match (self.calculus, step) {
            (_, Step::Propagate(l, c)) => rules::propagate(s, *l, c),
            (_, Step::Decide(l)) => rules::decide(s, *l),
            (Dpll, Step::Backtrack) => rules::backtrack(s),
            (DpllBj | CdclNot, Step::Backjump(level, l, c)) => rules::backjump(s, *level, *l, c),
            (CdclNot, Step::Learn(c)) => rules::learn(s, c),
            (CdclNot | Merge, Step::Forget(c)) => rules::forget(s, c),
            (Merge, Step::LearnBackjump(level, l, c)) => rules::learn_backjump(s, *level, *l, c),
            _ => Err(Error::NoSuchRule),
        }
    }

    /// The conclusive states of Section 3.3. A model may leave variables undefined.
    fn outcome(&self, s: &State) -> Option<Outcome> {
        if s.formula.iter().all(|c| s.trail.satisfies(c)) {
            return Some(Outcome::Sat);
        }
        (s.trail.level() == 0 && s.has_conflict()).then_some(Outcome::Unsat)
    }

    /// These include the two invariants of Theorem 2.
    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        invariants::check_search(&s.trail, &s.formula)
    }

    /// Theorems 1 and 5. A chain of `Forget` alone ends, so CDCL_NOT_merge terminates.
    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        let size = |s: &State| s.formula.iter().count();
        match step {
            Step::Learn(_) => to.trail == from.trail,
            Step::Forget(_) => to.trail == from.trail && size(to) < size(from),
            _ => measure(&to.trail) > measure(&from.trail),
        }
    }
}
