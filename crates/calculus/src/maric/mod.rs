//! The abstract transition systems of Marić and Janičić (2011).
//!
//! Each system refines the one before, so they share a state and differ in their rules. Both
//! `DecVars` and `Vars` are the variables of the input.

mod candidates;
pub mod invariants;
mod ordering;
mod rules;

use crate::{
    logic::{Clause, Formula, Lit, list, vars},
    step::Step,
    system::{Error, Outcome, System},
    trail::Trail,
};
use std::{collections::BTreeSet, fmt};

/// Which transition relation to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// `→d`, Section 4.
    Search,
    /// `→b`, Section 5.
    Backjumping,
    /// `→l`, Section 6.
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

/// The state of Definition 8.1. Earlier systems leave the later fields alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    /// `M`.
    pub trail: Trail,
    /// `F`, which in Section 8 is `F0 @ Fl`.
    pub formula: Formula,
    /// `C`, when `cflct` is true.
    pub conflict: Option<Clause>,
    /// `lnt`: a clause was learnt since the last `restart` or `forget`.
    pub learnt: bool,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "M = {}; F = {}", self.trail, list(self.formula.iter().map(list)))?;
        if let Some(c) = &self.conflict {
            write!(f, "; C = {}", list(c))?;
        }
        f.write_str(if self.learnt { "; lnt" } else { "" })
    }
}

/// One of the relations, over the input `F0`.
#[derive(Clone, Debug)]
pub struct Maric {
    relation: Relation,
    input: Formula,
    vars: BTreeSet<Lit>,
}

impl Maric {
    /// The system that searches for a model of `input`.
    pub fn new(relation: Relation, input: Formula) -> Self {
        Self { relation, vars: vars(&input), input }
    }
}

impl System for Maric {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        State {
            trail: Trail::default(),
            formula: self.input.clone(),
            conflict: None,
            learnt: false,
        }
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        let mut steps = candidates::of(self, s);
        steps.retain(|step| self.apply(s, step).is_ok());
        steps
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        rules::apply(self, s, step)
    }

    fn outcome(&self, s: &State) -> Option<Outcome> {
        let falsified = s.formula.iter().any(|c| s.trail.falsifies(c));
        let rejecting = if self.relation.analyses() {
            s.conflict.as_ref().is_some_and(Clause::is_empty)
        } else {
            falsified && s.trail.level() == 0
        };
        if rejecting {
            return Some(Outcome::Unsat);
        }
        let total = self.vars.iter().all(|&v| !s.trail.undefined(v));
        (total && !falsified && s.conflict.is_none()).then_some(Outcome::Sat)
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        invariants::check(&self.input, s)
    }

    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        ordering::descends(self.relation, from, step, to)
    }
}
