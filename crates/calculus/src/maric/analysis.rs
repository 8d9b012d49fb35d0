//! The rules that Definition 7.2 adds or changes, over `(M, F, C, cflct)`.

use super::{State, levels::is_backjump_level};
use crate::{
    dpll::entails,
    logic::{Clause, Lit, resolve},
    system::{Error, guard},
};

pub(super) fn conflict(s: &State, c: &Clause) -> Result<State, Error> {
    guard(s.conflict.is_none(), "cflct = ⊥")?;
    guard(s.trail.falsifies(c), "M ⊨ ¬c")?;
    guard(entails(s.formula.iter(), c), "F ⊨ c")?;
    Ok(State { conflict: Some(c.clone()), ..s.clone() })
}

/// Section 8 uses it too: its `forget` can drop a reason, which then is only entailed.
pub(super) fn explain(s: &State, l: Lit, c: &Clause) -> Result<State, Error> {
    let conflict = s.conflict_clause()?;
    guard(conflict.contains(&l), "l ∈ C")?;
    guard(s.trail.is_reason(c, !l), "isReason c ¬l M")?;
    guard(entails(s.formula.iter(), c), "F ⊨ c")?;
    Ok(State { conflict: Some(resolve(conflict, c, l)), ..s.clone() })
}

pub(super) fn learn(s: &State, c: &Clause) -> Result<State, Error> {
    guard(s.conflict_clause()? == c, "c = C")?;
    guard(!s.formula.contains(c), "C ∉ F")?;
    let mut next = s.clone();
    next.formula.add(c.clone());
    Ok(next)
}

/// `F ⊨ C` needs no guard: it is an invariant.
pub(super) fn backjump(s: &State, level: usize, l: Lit, c: &Clause) -> Result<State, Error> {
    guard(s.conflict_clause()? == c, "c = C")?;
    guard(is_backjump_level(level, l, c, &s.trail), "isBackjumpLevel level l C M")?;
    let trail = s.trail.prefix_to_level(level).with(l, false);
    Ok(State { trail, conflict: None, ..s.clone() })
}
