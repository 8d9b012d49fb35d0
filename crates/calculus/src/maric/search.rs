//! The rules of Sections 4 to 6, over `(M, F)`. Each checks its guards, then builds the next state.

use super::{State, levels::is_backjump_level};
use crate::{
    dpll::entails,
    logic::{Clause, Formula, Lit},
    system::{Error, guard},
};
use std::collections::BTreeSet;

type Vars = BTreeSet<Lit>;
type Next = Result<State, Error>;

/// Definition 4.2.
pub(super) fn decide(vars: &Vars, s: &State, l: Lit) -> Next {
    guard(vars.contains(&l.var()), "var l ∈ DecVars")?;
    guard(s.trail.undefined(l), "l ∉ M and ¬l ∉ M")?;
    Ok(s.with_trail(s.trail.clone().with(l, true)))
}

/// Definitions 4.2 and 8.2.
pub(super) fn unit_propagate(s: &State, l: Lit, c: &Clause) -> Next {
    guard(s.formula.contains(c), "c ∈ F")?;
    guard(s.trail.is_unit(c, l), "isUnit c l M")?;
    Ok(s.with_trail(s.trail.clone().with(l, false)))
}

/// Definition 4.2.
pub(super) fn backtrack(s: &State) -> Next {
    guard(s.is_falsified(), "M ⊨ ¬F")?;
    let trail = s.trail.flip_last_decision().ok_or(Error::Guard("decisions M ≠ []"))?;
    Ok(s.with_trail(trail))
}

/// `unitPropagate` of Definitions 5.1 and 7.2, over any consequence of the formula.
pub(super) fn unit_propagate_entailed(vars: &Vars, s: &State, l: Lit, c: &Clause) -> Next {
    guard(vars.contains(&l.var()), "var l ∈ Vars")?;
    guard(s.trail.is_unit(c, l), "isUnit c l M")?;
    guard(entails(s.formula.iter(), c), "F ⊨ c")?;
    Ok(s.with_trail(s.trail.clone().with(l, false)))
}

/// Definition 5.1. It needs no conflict.
pub(super) fn backjump(vars: &Vars, s: &State, level: usize, l: Lit, c: &Clause) -> Next {
    guard(vars.contains(&l.var()), "var l ∈ Vars")?;
    guard(level < s.trail.level(), "level < currentLevel M")?;
    let prefix = s.trail.prefix_to_level(level);
    guard(prefix.is_unit(c, l), "isUnit c l P")?;
    guard(entails(s.formula.iter(), c), "F ⊨ c")?;
    Ok(s.with_trail(prefix.with(l, false)))
}

/// `backjump'` of Section 5.2, which needs `c` to be false.
pub(super) fn backjump_prime(vars: &Vars, s: &State, level: usize, l: Lit, c: &Clause) -> Next {
    guard(vars.contains(&l.var()), "var l ∈ Vars")?;
    guard(is_backjump_level(level, l, c, &s.trail), "isBackjumpLevel level l c M")?;
    guard(entails(s.formula.iter(), c), "F ⊨ c")?;
    Ok(s.with_trail(s.trail.prefix_to_level(level).with(l, false)))
}

/// Definition 6.1. The clause may be in the formula already.
pub(super) fn learn(vars: &Vars, s: &State, c: &Clause) -> Next {
    guard(c.iter().all(|l| vars.contains(&l.var())), "vars c ⊆ Vars")?;
    guard(entails(s.formula.iter(), c), "F ⊨ c")?;
    let mut next = s.clone();
    next.formula.add(c.clone());
    Ok(next)
}

/// Definition 6.1. The clause may be one of the input's.
pub(super) fn forget(s: &State, clauses: &Formula) -> Next {
    guard(clauses.len() == 1, "one clause is forgotten")?;
    let mut next = s.clone();
    for c in clauses {
        guard(next.formula.remove(c), "c ∈ F")?;
        guard(entails(next.formula.iter(), c), "F without c ⊨ c")?;
    }
    Ok(next)
}
