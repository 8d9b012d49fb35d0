//! What holds in every reachable state.

use super::State;
use crate::{
    dpll::entails,
    logic::{Formula, vars},
    system::Error,
};

/// No literal is on the trail with its negation.
pub fn consistent(s: &State) -> bool {
    s.trail.0.iter().all(|e| !s.trail.holds(!e.lit))
}

/// No literal is on the trail twice.
pub fn unique(s: &State) -> bool {
    s.trail.0.iter().enumerate().all(|(at, e)| s.trail.position(e.lit) == Some(at))
}

/// Each literal follows from the formula and the decisions up to it.
pub fn implied_literals(s: &State) -> bool {
    s.trail.0.iter().all(|e| e.decision || entails(&s.formula, &s.trail.decision_reason(e.lit)))
}

/// The formula is equivalent to the input.
pub fn equivalent(input: &Formula, s: &State) -> bool {
    s.formula.iter().all(|c| entails(input, c)) && input.iter().all(|c| entails(&s.formula, c))
}

/// The trail and the formula use only the input's variables.
pub fn known_vars(input: &Formula, s: &State) -> bool {
    let known = vars(input);
    vars(&s.formula).is_subset(&known) && s.trail.0.iter().all(|e| known.contains(&e.lit.var()))
}

/// The conflict clause is false, and follows from the formula.
pub fn conflict_clause(s: &State) -> bool {
    s.conflict.as_ref().is_none_or(|c| s.trail.falsifies(c) && entails(&s.formula, c))
}

pub(crate) fn check(input: &Formula, s: &State) -> Result<(), Error> {
    let all = [
        ("consistent", consistent(s)),
        ("unique", unique(s)),
        ("implied_literals", implied_literals(s)),
        ("equivalent", equivalent(input, s)),
        ("known_vars", known_vars(input, s)),
        ("conflict_clause", conflict_clause(s)),
    ];
    all.into_iter()
        .find(|(_, holds)| !holds)
        .map_or(Ok(()), |(name, _)| Err(Error::Invariant(name)))
}
