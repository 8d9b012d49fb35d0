//! Witnesses for the rules that take any entailed clause, of which there are too many to list.
//!
//! A clause of negated decisions always fits, so no state short of an outcome is stuck.

use crate::{
    clauses::Clauses,
    dpll::entails,
    logic::{Clause, Lit, resolve},
    trail::Trail,
};
use std::collections::BTreeSet;

/// Both literals of each variable that has no value.
pub(crate) fn undefined(vars: &BTreeSet<Lit>, m: &Trail) -> impl Iterator<Item = Lit> {
    vars.iter().filter(|&&v| m.undefined(v)).flat_map(|&v| [v, !v])
}

/// The formula's reasons for the implied literal `l`, or else the one made of decisions.
pub(crate) fn reasons(f: &Clauses, m: &Trail, l: Lit) -> Vec<Clause> {
    let mut reasons: Vec<Clause> = f.iter().filter(|c| m.is_reason(c, l)).cloned().collect();
    if reasons.is_empty() {
        reasons.push(m.decision_reason(l));
    }
    reasons
}

/// If the trail has a decision and falsifies the formula: the clause against the decisions that
/// the conflict depends on, then the clause against all of them.
pub(crate) fn backjump_clauses(f: &Clauses, m: &Trail) -> Vec<Clause> {
    let Some(conflict) = f.iter().find(|c| m.falsifies(c)) else { return Vec::new() };
    let mut relevant = conflict.clone();
    for l in m.implied().rev() {
        if relevant.contains(&!l)
            && let Some(reason) = reasons(f, m, l).first()
        {
            relevant = resolve(&relevant, reason, !l);
        }
    }
    let mut clauses = vec![relevant, m.decisions().map(|d| !d).collect()];
    clauses.retain(|c| !c.is_empty());
    clauses.dedup();
    clauses
}

/// Clauses that follow from the others: the added ones that do, and one of the input's that
/// another subsumes.
pub(crate) fn redundant(f: &Clauses) -> Vec<&Clause> {
    let follows = |c: &Clause| entails(others(f, c), c);
    let subsumed = |c: &Clause| others(f, c).any(|d| d.len() < c.len() && d.is_subset(c));
    let mut clauses: Vec<&Clause> = f.added().iter().filter(|c| follows(c)).collect();
    clauses.extend(f.input().difference(f.removed()).find(|c| subsumed(c)));
    clauses
}

/// The clauses other than this very copy of `c`.
fn others<'a>(f: &'a Clauses, c: &Clause) -> impl Iterator<Item = &'a Clause> {
    f.iter().filter(move |&d| !std::ptr::eq(d, c))
}
