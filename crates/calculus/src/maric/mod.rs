//! The abstract transition systems of Marić and Janičić (2011).
//!
//! Each system refines the one before, so they share a state and differ in their rules. Both
//! `DecVars` and `Vars` are the variables of the input.

mod analysis;
mod candidates;
pub mod levels;
mod ordering;
pub mod policy;
mod restarting;
mod search;
mod step;

pub use step::Step;

use crate::{
    clauses::Clauses,
    invariants::{self, invariant},
    logic::{Clause, Formula, Lit, list, vars},
    system::{Error, Outcome, System},
    trail::Trail,
};
use serde::Serialize;
use std::{collections::BTreeSet, fmt};

/// Which transition relation to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// `→d`, Section 4.
    Search,
    /// `→b`, Section 5.
    Backjumping,
    /// `→l`, Section 6. It has cycles.
    Learning,
    /// `→c`, Section 7.
    Analysis,
    /// `→r`, Section 8 without `restart`.
    WithoutRestart,
    /// `→f`, Section 8 without `forget`.
    WithoutForget,
    /// `→`, all of Section 8. It has cycles.
    Full,
}

impl Relation {
    fn analyses(self) -> bool {
        self == Self::Analysis || self.in_section_8()
    }

    fn in_section_8(self) -> bool {
        matches!(self, Self::WithoutRestart | Self::WithoutForget | Self::Full)
    }
}

/// The states of Definitions 4.1, 7.1 and 8.1. Earlier systems leave the later fields alone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    /// `M`.
    pub trail: Trail,
    /// `F`. In Section 8 it is `F0 @ Fl`, and `Fl` is the clauses added.
    pub formula: Clauses,
    /// `C`, when `cflct` is true.
    pub conflict: Option<Clause>,
    /// A clause was learnt since the last `restart` or `forget`.
    pub lnt: bool,
}

impl State {
    /// `M ⊨ ¬F`.
    fn is_falsified(&self) -> bool {
        self.formula.iter().any(|c| self.trail.falsifies(c))
    }

    /// `C`, under the guard `cflct = ⊤`.
    fn conflict_clause(&self) -> Result<&Clause, Error> {
        self.conflict.as_ref().ok_or(Error::Guard("cflct = ⊤"))
    }

    fn with_trail(&self, trail: Trail) -> Self {
        Self { trail, ..self.clone() }
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "M = {}; F = {}", self.trail, self.formula)?;
        if let Some(c) = &self.conflict {
            write!(f, "; C = {}", list(c))?;
        }
        f.write_str(if self.lnt { "; lnt" } else { "" })
    }
}

/// One of the relations, over the input `F0`.
#[derive(Clone, Debug)]
pub struct Maric {
    relation: Relation,
    input: Clauses,
    vars: BTreeSet<Lit>,
}

impl Maric {
    /// The system that searches for a model of `input`.
    pub fn new(relation: Relation, input: Formula) -> Self {
        Self { relation, vars: vars(&input), input: Clauses::new(input) }
    }
}

impl System for Maric {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        State { trail: Trail::default(), formula: self.input.clone(), conflict: None, lnt: false }
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        candidates::enabled(self, s)
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        use Relation::*;
        let vars = &self.vars;
        match (self.relation, step) {
            (Search | Backjumping | Learning | Analysis, Step::Decide(l)) => {
                search::decide(vars, s, *l)
            }
            (Backjumping | Learning | Analysis, Step::UnitPropagate(l, c)) => {
                search::unit_propagate_entailed(vars, s, *l, c)
            }
            (_, Step::UnitPropagate(l, c)) => search::unit_propagate(s, *l, c),
            (Search, Step::Backtrack) => search::backtrack(s),
            (Backjumping | Learning, Step::Backjump(level, l, c)) => {
                search::backjump(vars, s, *level, *l, c)
            }
            (Backjumping | Learning, Step::BackjumpPrime(level, l, c)) => {
                search::backjump_prime(vars, s, *level, *l, c)
            }
            (Learning, Step::Learn(c)) => search::learn(vars, s, c),
            (Learning, Step::Forget(clauses)) => search::forget(s, clauses),

            (Analysis, Step::Conflict(c)) => analysis::conflict(s, c),
            (Analysis, Step::Learn(c)) => analysis::learn(s, c),
            (Analysis, Step::Backjump(level, l, c)) => analysis::backjump(s, *level, *l, c),
            (Search | Backjumping | Learning, _) => Err(Error::NoSuchRule),
            (_, Step::Explain(l, c)) => analysis::explain(s, *l, c),
            (Analysis, _) => Err(Error::NoSuchRule),

            (_, Step::Decide(l)) => restarting::decide(vars, s, *l),
            (_, Step::Conflict(c)) => restarting::conflict(s, c),
            (_, Step::BackjumpLearn(level, l)) => restarting::backjump_learn(s, *level, *l),
            (WithoutRestart | Full, Step::Forget(clauses)) => restarting::forget(s, clauses),
            (WithoutForget | Full, Step::Restart) => restarting::restart(s),
            _ => Err(Error::NoSuchRule),
        }
    }

    /// Definitions 4.4 and 7.3.
    fn outcome(&self, s: &State) -> Option<Outcome> {
        let rejecting = if self.relation.analyses() {
            s.conflict.as_ref().is_some_and(Clause::is_empty)
        } else {
            s.trail.level() == 0 && s.is_falsified()
        };
        if rejecting {
            return Some(Outcome::Unsat);
        }
        let total = self.vars.iter().all(|&v| !s.trail.undefined(v));
        (total && s.conflict.is_none() && !s.is_falsified()).then_some(Outcome::Sat)
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        invariants::check_search(&s.trail, &s.formula)?;
        if self.relation.analyses() {
            invariant(invariants::c_false(&s.trail, s.conflict.as_ref()), "Cfalse")?;
            invariant(invariants::c_entailed(&s.formula, s.conflict.as_ref()), "Centailed")?;
            invariant(invariants::reason_clauses(&s.trail, &s.formula), "reasonClauses")?;
        }
        Ok(())
    }

    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        ordering::descends(self.relation, from, step, to)
    }
}
