//! DPLL+BJ and CDCL_NOT: the relations `→b` and `→l` of Marić and Janičić, under two more guards.

use crate::{
    logic::Formula,
    maric::{Maric, Relation, State},
    step::Step,
    system::{Error, Outcome, System, guard},
};

/// DPLL+BJ, or its extension with `Learn` and `Forget`.
#[derive(Clone, Debug)]
pub struct CdclNot(Maric);

impl CdclNot {
    /// CDCL_NOT.
    pub fn new(input: Formula) -> Self {
        Self(Maric::new(Relation::Learning, input))
    }

    /// DPLL+BJ.
    pub fn dpll_bj(input: Formula) -> Self {
        Self(Maric::new(Relation::Backjumping, input))
    }
}

fn extra_guards(s: &State, step: &Step) -> Result<(), Error> {
    match step {
        Step::UnitPropagate(_, c) => guard(s.formula.contains(c), "C ∨ L ∈ N"),
        Step::Backjump(..) => {
            guard(s.formula.iter().any(|c| s.trail.falsifies(c)), "N has a conflicting clause")
        }
        _ => Ok(()),
    }
}

/// The number of literals at each level. It grows lexicographically.
fn measure(s: &State) -> Vec<usize> {
    s.trail.0.split(|e| e.decision).map(<[_]>::len).collect()
}

impl System for CdclNot {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        self.0.initial()
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        self.0.enabled(s).into_iter().filter(|step| extra_guards(s, step).is_ok()).collect()
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        extra_guards(s, step)?;
        self.0.apply(s, step)
    }

    fn outcome(&self, s: &State) -> Option<Outcome> {
        self.0.outcome(s)
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        self.0.check_invariants(s)
    }

    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        matches!(step, Step::Learn(_) | Step::Forget(_)) || measure(to) > measure(from)
    }
}
