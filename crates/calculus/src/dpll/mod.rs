//! The recursive DPLL procedure of Marić and Janičić (2010), as a function and call by call.
//!
//! Every call has fewer literals than its caller, so the procedure ends. Pending calls wait on the
//! heap, so no formula overflows the stack.

mod calls;
mod entailment;

pub use calls::{Dpll, State, Step};
pub use entailment::entails;

use crate::logic::{Clause, Formula, Lit};

/// `F[l → ⊤]`, Definition 14: the formula that remains when `l` is true.
pub fn substitute(formula: &Formula, l: Lit) -> Formula {
    let shorten = |c: &Clause| c.iter().copied().filter(|&k| k != !l).collect();
    formula.iter().filter(|c| !c.contains(&l)).map(shorten).collect()
}

/// Definition 15: the literals that are a clause on their own.
pub fn unit_literals(formula: &Formula) -> impl Iterator<Item = Lit> {
    formula.iter().filter(|c| c.len() == 1).flatten().copied()
}

/// Definition 16: the literals that occur while their negation does not.
pub fn pure_literals(formula: &Formula) -> Vec<Lit> {
    let all = literals(formula);
    all.iter().copied().filter(|&l| !all.contains(&!l)).collect()
}

fn literals(formula: &Formula) -> Clause {
    formula.iter().flatten().copied().collect()
}

/// Definition 18: the measure of termination.
fn num_literals(formula: &Formula) -> usize {
    formula.iter().map(Clause::len).sum()
}

/// Definition 17: whether the formula is satisfiable.
pub fn dpll(formula: &Formula) -> bool {
    let mut calls = vec![formula.clone()];
    while let Some(f) = calls.pop() {
        let Some(head) = f.first() else { return true };
        // The empty clause sorts first. Otherwise this is `selectLiteral` of Definition 26.
        let Some(&selected) = head.first() else { continue };
        if let Some(&l) = pure_literals(&f).first() {
            calls.push(substitute(&f, l));
        } else if let Some(l) = unit_literals(&f).next() {
            calls.push(substitute(&f, l));
        } else {
            calls.push(substitute(&f, !selected));
            calls.push(substitute(&f, selected));
        }
    }
    false
}
