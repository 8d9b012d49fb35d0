//! Definition 17 as a transition system: each step is one recursive call.
//!
//! The branches keep the paper's order. The choice of literal within a branch is free, as the
//! specification in Section 4.4 leaves it.

use super::{entails, literals, num_literals, pure_literals, substitute, unit_literals};
use crate::{
    invariants::invariant,
    logic::{Clause, Formula, Lit, list},
    step::{self, ParseStepError, lit},
    system::{Error, Outcome, System, guard},
    trail::Trail,
};
use serde::Serialize;
use std::{fmt, iter, str::FromStr, sync::OnceLock};

/// A call, and the way to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    /// The literals substituted so far. A decision is a split whose second call is still to come.
    pub trail: Trail,
    /// The argument of the call.
    pub formula: Formula,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "M = {}; F = {}", self.trail, list(self.formula.iter().map(list)))
    }
}

/// A recursive call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// `pureLiteral l`, Lemma 3.
    PureLiteral(Lit),
    /// `unitClause l`, Lemma 2.
    UnitClause(Lit),
    /// `split l`, Lemma 1: the first call, on `F[l → ⊤]`.
    Split(Lit),
    /// `else`: the second call of the latest split, on `F[l → ⊥]`.
    Else,
}

impl FromStr for Step {
    type Err = ParseStepError;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        step::parse(text, |words| match words {
            ["pureLiteral", l] => Some(Self::PureLiteral(lit(l)?)),
            ["unitClause", l] => Some(Self::UnitClause(lit(l)?)),
            ["split", l] => Some(Self::Split(lit(l)?)),
            ["else"] => Some(Self::Else),
            _ => None,
        })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PureLiteral(l) => write!(f, "pureLiteral {l}"),
            Self::UnitClause(l) => write!(f, "unitClause {l}"),
            Self::Split(l) => write!(f, "split {l}"),
            Self::Else => write!(f, "else"),
        }
    }
}

fn has_empty_clause(s: &State) -> bool {
    s.formula.contains(&Clause::new())
}

fn call(s: &State, l: Lit, split: bool) -> State {
    State { trail: s.trail.clone().with(l, split), formula: substitute(&s.formula, l) }
}

fn pure_literal(s: &State, l: Lit) -> Result<State, Error> {
    guard(!has_empty_clause(s), "[] ∉ F")?;
    guard(pure_literals(&s.formula).contains(&l), "l ∈ F and ¬l ∉ F")?;
    Ok(call(s, l, false))
}

fn unit_clause(s: &State, l: Lit) -> Result<State, Error> {
    guard(!has_empty_clause(s), "[] ∉ F")?;
    guard(pure_literals(&s.formula).is_empty(), "¬hasPureLiteral(F)")?;
    guard(s.formula.contains(&Clause::from([l])), "[l] ∈ F")?;
    Ok(call(s, l, false))
}

fn split(s: &State, l: Lit) -> Result<State, Error> {
    guard(!has_empty_clause(s), "[] ∉ F")?;
    guard(pure_literals(&s.formula).is_empty(), "¬hasPureLiteral(F)")?;
    guard(unit_literals(&s.formula).next().is_none(), "¬hasUnitLiteral(F)")?;
    guard(literals(&s.formula).contains(&l), "l ∈ F")?;
    Ok(call(s, l, true))
}

/// The procedure on one input.
#[derive(Clone, Debug)]
pub struct Dpll {
    input: Formula,
    satisfiable: OnceLock<bool>,
}

impl Dpll {
    /// The system whose first call has `input` as its argument.
    pub fn new(input: Formula) -> Self {
        Self { input, satisfiable: OnceLock::new() }
    }

    /// The argument of the call that these substitutions lead to.
    fn argument(&self, trail: &Trail) -> Formula {
        let shorten = |c: &Clause| c.iter().copied().filter(|&l| trail.undefined(l)).collect();
        self.input.iter().filter(|c| !trail.satisfies(c)).map(shorten).collect()
    }

    fn second_call(&self, s: &State) -> Result<State, Error> {
        guard(has_empty_clause(s), "[] ∈ F")?;
        let trail = s.trail.flip_last_decision().ok_or(Error::Guard("a split is pending"))?;
        Ok(State { formula: self.argument(&trail), trail })
    }

    /// Lemmas 1 to 3: the input is satisfiable just if this call's argument or a pending one is.
    fn equisatisfiable(&self, s: &State) -> bool {
        let sat = |f: &Formula| !entails(f, &Clause::new());
        let mut pending = iter::successors(s.trail.flip_last_decision(), Trail::flip_last_decision);
        let some_call = sat(&s.formula) || pending.any(|trail| sat(&self.argument(&trail)));
        some_call == *self.satisfiable.get_or_init(|| sat(&self.input))
    }
}

impl System for Dpll {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        State { trail: Trail::default(), formula: self.input.clone() }
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        if has_empty_clause(s) {
            return Vec::from_iter((s.trail.level() > 0).then_some(Step::Else));
        }
        let mut steps =
            Vec::from_iter(pure_literals(&s.formula).into_iter().map(Step::PureLiteral));
        if steps.is_empty() {
            steps.extend(unit_literals(&s.formula).map(Step::UnitClause));
        }
        if steps.is_empty() {
            steps.extend(literals(&s.formula).into_iter().map(Step::Split));
        }
        steps
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        match *step {
            Step::PureLiteral(l) => pure_literal(s, l),
            Step::UnitClause(l) => unit_clause(s, l),
            Step::Split(l) => split(s, l),
            Step::Else => self.second_call(s),
        }
    }

    fn outcome(&self, s: &State) -> Option<Outcome> {
        if s.formula.is_empty() {
            return Some(Outcome::Sat);
        }
        (has_empty_clause(s) && s.trail.level() == 0).then_some(Outcome::Unsat)
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        invariant(s.formula == self.argument(&s.trail), "F is the input under M")?;
        invariant(self.equisatisfiable(s), "equisatisfiable")
    }

    /// Proposition 3: a call has fewer literals than its caller.
    fn descends(&self, _: &State, _: &Step, to: &State) -> bool {
        let caller = self.argument(&to.trail.prefix(to.trail.0.len().saturating_sub(1)));
        num_literals(&to.formula) < num_literals(&caller)
    }
}
