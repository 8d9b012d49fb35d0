//! `F ⊨ c`, decided by DPLL with valuation passing: Figure 3 of Marić and Janičić (2011).
//!
//! Guards and invariants ask this at every step, so it copies no formula.

use crate::{
    logic::{Clause, Lit},
    trail::{Entry, Status, Trail},
};

/// Where unit propagation stops.
enum Fixpoint {
    Conflict,
    Model,
    /// This literal of an unresolved clause is undefined.
    Open(Lit),
}

/// `F ⊨ c`: no model of the formula makes the clause false.
pub fn entails<'a>(formula: impl IntoIterator<Item = &'a Clause>, clause: &Clause) -> bool {
    if clause.iter().any(|&l| clause.contains(&!l)) {
        return true;
    }
    let formula: Vec<&Clause> = formula.into_iter().collect();
    let mut m = Trail(clause.iter().map(|&l| Entry { lit: !l, decision: false }).collect());
    loop {
        m = match propagate(&formula, &mut m) {
            Fixpoint::Model => return false,
            Fixpoint::Open(l) => m.with(l, true),
            Fixpoint::Conflict => match m.flip_last_decision() {
                Some(other_branch) => other_branch,
                None => return true,
            },
        };
    }
}

fn propagate(formula: &[&Clause], m: &mut Trail) -> Fixpoint {
    loop {
        let before = m.0.len();
        let mut unresolved = None;
        for &c in formula {
            match m.status(c) {
                Status::Satisfied => {}
                Status::Conflicting => return Fixpoint::Conflict,
                Status::Unit(lit) => m.0.push(Entry { lit, decision: false }),
                Status::Unresolved => unresolved = unresolved.or(Some(c)),
            }
        }
        if m.0.len() == before {
            let open = unresolved.into_iter().flatten().find(|&&l| m.undefined(l));
            return open.map_or(Fixpoint::Model, |&l| Fixpoint::Open(l));
        }
    }
}
