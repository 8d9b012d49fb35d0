//! CDCL_W under its reasonable strategy, with restarts and the incremental rules.
//!
//! `Decide` waits for `Propagate` and `Conflict`. So a conflict always has a literal of the
//! current level, and no clause is learnt twice.

use crate::{
    logic::{Clause, Formula, Lit, list, resolve, vars},
    maric,
    step::Step,
    system::{Error, Outcome, System, guard},
    trail::Trail,
};
use std::{collections::BTreeMap, fmt};

/// `(M, N, U, k, D)`, where `k` is the level of the trail.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// `M`.
    pub trail: Trail,
    /// The clause that last propagated each literal. Only those of implied literals in `M` count.
    pub reasons: BTreeMap<Lit, Clause>,
    /// `N`.
    pub given: Formula,
    /// `U`.
    pub learnt: Formula,
    /// `D`, or `None` for `⊤`.
    pub conflict: Option<Clause>,
    /// Restarts so far.
    pub restarts: usize,
    /// The size of `U` at the last restart.
    pub learnt_at_restart: usize,
}

impl State {
    fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.given.union(&self.learnt)
    }

    fn level_without(&self, c: &Clause, l: Lit) -> usize {
        let positions = c.iter().filter(|&&k| k != l).filter_map(|&k| self.trail.position(!k));
        positions.max().map_or(0, |at| self.trail.prefix(at + 1).level())
    }

    fn forced(&self) -> Vec<Step> {
        let conflicts =
            self.clauses().filter(|c| self.trail.falsifies(c)).cloned().map(Step::Conflict);
        let units = self.clauses().flat_map(|c| {
            c.iter()
                .filter(|&&l| self.trail.is_unit(c, l))
                .map(|&l| Step::UnitPropagate(l, c.clone()))
        });
        conflicts.chain(units).collect()
    }

    /// The incremental rules. If the clause is false, it becomes the conflict, and the trail is cut
    /// back to its last literal.
    pub fn add(&self, c: Clause) -> Result<Self, Error> {
        guard(self.conflict.is_none(), "D = ⊤")?;
        guard(self.forced().is_empty(), "neither Propagate nor Conflict applies")?;
        let mut next = self.clone();
        if self.trail.falsifies(&c) {
            let last = c.iter().filter_map(|&l| self.trail.position(!l)).max();
            next.trail = self.trail.prefix(last.map_or(0, |at| at + 1));
            next.conflict = Some(c.clone());
        }
        next.given.insert(c);
        Ok(next)
    }

    fn merged(&self) -> maric::State {
        maric::State {
            trail: self.trail.clone(),
            formula: self.clauses().cloned().collect(),
            conflict: self.conflict.clone(),
            learnt: false,
        }
    }

    fn search(mut self, step: &Step) -> Result<Self, Error> {
        guard(self.conflict.is_none(), "D = ⊤")?;
        match step {
            Step::UnitPropagate(l, c) => {
                guard(self.clauses().any(|d| d == c), "C ∨ L ∈ N ⊎ U")?;
                guard(self.trail.is_unit(c, *l), "M ⊨ ¬C and L is undefined")?;
                self.trail = self.trail.with(*l, false);
                self.reasons.insert(*l, c.clone());
            }
            Step::Decide(l) => {
                guard(self.trail.undefined(*l), "L is undefined")?;
                guard(vars(&self.given).contains(&l.var()), "L occurs in N")?;
                guard(self.forced().is_empty(), "neither Propagate nor Conflict applies")?;
                self.trail = self.trail.with(*l, true);
            }
            Step::Conflict(c) => {
                guard(self.clauses().any(|d| d == c), "D ∈ N ⊎ U")?;
                guard(self.trail.falsifies(c), "M ⊨ ¬D")?;
                self.conflict = Some(c.clone());
            }
            Step::Restart => {
                let fresh = self.learnt.len().saturating_sub(self.learnt_at_restart);
                guard(fresh > self.restarts, "enough clauses were learnt")?;
                self.trail = Trail::default();
                self.restarts += 1;
                self.learnt_at_restart = self.learnt.len();
            }
            _ => return Err(Error::NoSuchRule),
        }
        Ok(self)
    }

    fn open_conflict(&self) -> Result<Clause, Error> {
        self.conflict.clone().filter(|d| !d.is_empty()).ok_or(Error::Guard("D ∉ {⊥, ⊤}"))
    }

    fn pop_propagated(&mut self) -> Result<Lit, Error> {
        self.trail
            .0
            .pop()
            .filter(|e| !e.decision)
            .map(|e| e.lit)
            .ok_or(Error::Guard("the last literal is propagated"))
    }

    fn skip(mut self) -> Result<Self, Error> {
        let (d, l) = (self.open_conflict()?, self.pop_propagated()?);
        guard(!d.contains(&!l), "-L ∉ D")?;
        Ok(self)
    }

    fn resolve(mut self) -> Result<Self, Error> {
        let (d, l) = (self.open_conflict()?, self.pop_propagated()?);
        guard(d.contains(&!l), "-L ∈ D")?;
        guard(self.level_without(&d, !l) == self.trail.level(), "D is of level k")?;
        let reason = self.reasons.get(&l).ok_or(Error::Invariant("reasons"))?;
        self.conflict = Some(resolve(&d, reason, !l));
        Ok(self)
    }

    fn backtrack(mut self) -> Result<Self, Error> {
        let d = self.open_conflict()?;
        let last = d.iter().copied().max_by_key(|&l| self.trail.position(!l));
        let l = last.ok_or(Error::Guard("D ∉ {⊥, ⊤}"))?;
        let level = self.level_without(&d, l);
        let below = self.trail.prefix_to_level(self.trail.level().saturating_sub(1));
        guard(level < self.trail.level() && below.undefined(l), "only L is of level k")?;
        self.trail = self.trail.prefix_to_level(level).with(l, false);
        self.reasons.insert(l, d.clone());
        self.learnt.insert(d);
        self.conflict = None;
        Ok(self)
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let d = self.conflict.as_ref().map_or("⊤".into(), list);
        let [n, u] = [&self.given, &self.learnt].map(|f| list(f.iter().map(list)));
        write!(f, "M = {}; N = {n}; U = {u}; D = {d}", self.trail)
    }
}

/// CDCL_W+stgy, from a given state.
#[derive(Clone, Debug)]
pub struct CdclW {
    start: State,
    restarts: bool,
}

impl CdclW {
    /// Starts from the input, and never restarts.
    pub fn new(given: Formula) -> Self {
        Self::resume(State { given, ..State::default() })
    }

    /// Goes on from a state, such as one that [`State::add`] returned.
    pub fn resume(start: State) -> Self {
        Self { start, restarts: false }
    }

    /// Allows the `n`th restart once `n` clauses were learnt since the one before.
    pub fn with_restarts(self) -> Self {
        Self { restarts: true, ..self }
    }
}

impl System for CdclW {
    type State = State;
    type Step = Step;

    fn initial(&self) -> State {
        self.start.clone()
    }

    fn enabled(&self, s: &State) -> Vec<Step> {
        let mut steps = s.forced();
        steps.extend([Step::Backtrack, Step::Resolve, Step::Skip, Step::Restart]);
        steps.extend(vars(&s.given).into_iter().flat_map(|v| [Step::Decide(v), Step::Decide(!v)]));
        steps.retain(|step| self.apply(s, step).is_ok());
        steps
    }

    fn apply(&self, s: &State, step: &Step) -> Result<State, Error> {
        match step {
            Step::Skip => s.clone().skip(),
            Step::Resolve => s.clone().resolve(),
            Step::Backtrack => s.clone().backtrack(),
            Step::Restart if !self.restarts => Err(Error::NoSuchRule),
            _ => s.clone().search(step),
        }
    }

    fn outcome(&self, s: &State) -> Option<Outcome> {
        if let Some(d) = &s.conflict {
            return d.is_empty().then_some(Outcome::Unsat);
        }
        let total = vars(&s.given).into_iter().all(|v| !s.trail.undefined(v));
        (total && !s.clauses().any(|c| s.trail.falsifies(c))).then_some(Outcome::Sat)
    }

    fn check_invariants(&self, s: &State) -> Result<(), Error> {
        let explained = |l| s.reasons.get(&l).is_some_and(|c| s.trail.is_reason(c, l));
        if !s.trail.0.iter().all(|e| e.decision || explained(e.lit)) {
            return Err(Error::Invariant("reasons"));
        }
        maric::invariants::check(&s.given, &s.merged())
    }

    /// `U` grows; between its steps the trail grows up to a conflict, and shrinks after it.
    fn descends(&self, from: &State, step: &Step, to: &State) -> bool {
        match step {
            Step::Backtrack => to.learnt.len() > from.learnt.len(),
            Step::Restart => to.learnt_at_restart > from.learnt_at_restart,
            Step::Conflict(_) => from.conflict.is_none() && to.conflict.is_some(),
            Step::Skip | Step::Resolve => to.trail.0.len() < from.trail.0.len(),
            _ => to.trail.0.len() > from.trail.0.len(),
        }
    }
}
