//! CDCL(T) with chronological backtracking.
//!
//! The trail and its levels are those of Möhle and Biere (2019); the theory's rules are those of
//! abstract DPLL(T) (Nieuwenhuis, Oliveras and Tinelli 2006), with explanations that may come
//! late; reimplication is that of Coutelier (2023). Each backtracking mode of the solver is a
//! strategy over these rules, and [`replay`](crate::replay) holds its traces to them.

mod candidates;
mod invariants;
mod rules;
mod state;
mod step;
mod trail;

use std::collections::BTreeSet;

pub use state::State;
pub use step::Step;

use crate::dpll::entails;
use crate::logic::{Clause, Formula, Lit, vars};
use crate::system::{Error, Outcome, System, guard};

/// The calculus over one formula and one theory.
pub struct Chrono {
    formula: Formula,
    /// The theory. Its clauses reach the state only through hints, conflicts and lemmas.
    axioms: Formula,
    vars: BTreeSet<Lit>,
    problem: Formula,
}

impl Chrono {
    /// The calculus without a theory.
    pub fn new(formula: Formula) -> Self {
        Self::with_theory(formula, Formula::new())
    }

    /// The calculus modulo the theory whose models are those of `axioms`.
    pub fn with_theory(formula: Formula, axioms: Formula) -> Self {
        let problem: Formula = formula.union(&axioms).cloned().collect();
        Self { formula, axioms, vars: vars(&problem), problem }
    }

    fn entails(&self, clause: &Clause) -> bool {
        entails(&self.problem, clause)
    }

    fn is_known(&self, lit: Lit) -> Result<(), Error> {
        guard(self.vars.contains(&lit.var()), "the variable occurs in the problem")
    }

    /// The side condition of the theory's rules.
    fn is_valid(&self, clause: &Clause) -> Result<(), Error> {
        clause.iter().try_for_each(|&lit| self.is_known(lit))?;
        guard(entails(&self.axioms, clause), "the clause is valid in the theory")
    }

    fn take(&self, state: &mut State, step: Step) -> Result<(), Error> {
        match step {
            Step::Decide(lit) => self.is_known(lit).and_then(|()| state.decide(lit)),
            Step::Propagate(lit, level, reason) => state.propagate(lit, level, reason),
            Step::TheoryPropagate(lit, level, reason) => {
                self.is_valid(&reason).and_then(|()| state.imply(lit, level, reason))
            }
            Step::Hint(lit) => {
                let premises = state.trail.entries().iter().map(|entry| !entry.lit);
                self.is_valid(&premises.chain([lit]).collect())?;
                state.hint(lit, state.depth())
            }
            Step::Explain(lit, reason) => {
                self.is_valid(&reason).and_then(|()| state.explain(lit, reason))
            }
            Step::Conflict(clause) => state.conflict(clause),
            Step::TheoryConflict(clause) => {
                self.is_valid(&clause).and_then(|()| state.theory_conflict(clause))
            }
            Step::Learn(clause) => state.learn(clause, None),
            Step::Lemma(clause) => self.is_valid(&clause).and_then(|()| state.lemma(clause)),
            Step::Forget(clause) => state.forget(&clause),
            Step::Backtrack(level) => state.backtrack(level).map(drop),
            Step::Backjump(lit, level) => backjump(state, lit, level),
            Step::Missed(lit, level, reason) => state.missed(lit, level, reason),
            Step::Reimply(lit, level, reason) => state.reimply(lit, level, reason),
            Step::Collapse(level) => state.collapse(level),
        }
    }
}

/// Jump and Backtrack of Möhle and Biere in one: the level is anywhere between the conflict's two
/// highest, and the literal is implied at the second.
fn backjump(state: &mut State, lit: Lit, level: usize) -> Result<(), Error> {
    let conflict = state.conflict.clone().ok_or(Error::Guard("there is a conflict"))?;
    state.backtrack(level)?;
    while let Some((lit, reason, level)) = state.due.last().cloned() {
        state.reimply(lit, level, reason)?;
    }
    let jump = state.trail.implies_at(&conflict, lit).unwrap_or(0);
    state.propagate(lit, jump, conflict)
}

impl System for Chrono {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        let mut state = State::default();
        self.formula.iter().for_each(|clause| state.given.insert(clause.clone()));
        state
    }

    fn enabled(&self, state: &State) -> Vec<Step> {
        candidates::enabled(self, state)
    }

    fn apply(&self, state: &State, step: &Step) -> Result<State, Error> {
        let mut next = state.clone();
        self.take(&mut next, step.clone()).map(|()| next)
    }

    fn outcome(&self, state: &State) -> Option<Outcome> {
        if state.is_refuted() {
            return Some(Outcome::Unsat);
        }
        let holds = |clause: &Clause| clause.iter().any(|&lit| state.trail.is_true(lit));
        self.problem.iter().all(holds).then_some(Outcome::Sat)
    }

    fn check_invariants(&self, state: &State) -> Result<(), Error> {
        invariants::check(self, state)
    }

    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        matches!(step, Step::Lemma(_) | Step::Forget(_) | Step::Backtrack(_))
            || invariants::progress(self, to) > invariants::progress(self, from)
    }
}
