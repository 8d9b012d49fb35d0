//! The rules that Definition 8.2 adds or changes, over `(M, Fl, C, cflct, lnt)`.
//!
//! Eager propagation and minimal backjumps make every learnt clause new (Lemma 8.7), and `lnt`
//! makes each `restart` or `forget` wait for one.

use super::{State, levels::is_minimal_backjump_level, search};
use crate::{
    logic::{Clause, Formula, Lit},
    system::{Error, guard},
};
use std::collections::BTreeSet;

pub(super) fn has_unit_clause(s: &State) -> bool {
    s.formula.iter().any(|c| s.trail.unit_literal(c).is_some())
}

pub(super) fn decide(vars: &BTreeSet<Lit>, s: &State, l: Lit) -> Result<State, Error> {
    guard(!has_unit_clause(s), "no clause of F0 @ Fl is unit")?;
    search::decide(vars, s, l)
}

pub(super) fn conflict(s: &State, c: &Clause) -> Result<State, Error> {
    guard(s.conflict.is_none(), "cflct = ⊥")?;
    guard(s.formula.contains(c), "c ∈ F")?;
    guard(s.trail.falsifies(c), "M ⊨ ¬c")?;
    Ok(State { conflict: Some(c.clone()), ..s.clone() })
}

pub(super) fn backjump_learn(s: &State, level: usize, l: Lit) -> Result<State, Error> {
    let c = s.conflict_clause()?;
    guard(is_minimal_backjump_level(level, l, c, &s.trail), "isMinimalBackjumpLevel level l C M")?;
    let trail = s.trail.prefix_to_level(level).with(l, false);
    let mut formula = s.formula.clone();
    formula.add(c.clone());
    Ok(State { trail, formula, conflict: None, lnt: true })
}

/// The clauses may be reasons: the cycle of Theorem 8.10 forgets one.
pub(super) fn forget(s: &State, clauses: &Formula) -> Result<State, Error> {
    guard(s.conflict.is_none(), "cflct = ⊥")?;
    guard(s.lnt, "lnt = ⊤")?;
    guard(clauses.iter().all(|c| s.formula.added().contains(c)), "the clauses are in Fl")?;
    let mut next = State { lnt: false, ..s.clone() };
    for c in clauses {
        next.formula.remove(c);
    }
    Ok(next)
}

pub(super) fn restart(s: &State) -> Result<State, Error> {
    guard(s.conflict.is_none(), "cflct = ⊥")?;
    guard(s.lnt, "lnt = ⊤")?;
    Ok(State { trail: s.trail.prefix_to_level(0), lnt: false, ..s.clone() })
}
