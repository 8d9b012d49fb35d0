//! The recursive DPLL procedure of Marić and Janičić (2010), and entailment decided by it.
//!
//! Every call removes a variable from its formula, so the procedure ends. Pending calls wait on
//! the heap, so no formula overflows the stack.

use crate::logic::{Clause, Formula, Lit};

/// The formula that remains when `l` is true.
pub fn substitute(formula: &Formula, l: Lit) -> Formula {
    let open = formula.iter().filter(|c| !c.contains(&l));
    open.map(|c| c.iter().copied().filter(|&k| k != !l).collect()).collect()
}

/// The literal of some clause of one literal.
pub fn unit_literal(formula: &Formula) -> Option<Lit> {
    formula.iter().find(|c| c.len() == 1)?.first().copied()
}

/// A literal that occurs while its negation does not.
pub fn pure_literal(formula: &Formula) -> Option<Lit> {
    let all: Clause = formula.iter().flatten().copied().collect();
    all.iter().copied().find(|&l| !all.contains(&!l))
}

/// Whether the formula is satisfiable.
pub fn dpll(formula: &Formula) -> bool {
    let mut calls = vec![formula.clone()];
    while let Some(f) = calls.pop() {
        // The empty clause sorts first.
        let Some(first) = f.first() else { return true };
        let Some(&split) = first.first() else { continue };
        match pure_literal(&f).or_else(|| unit_literal(&f)) {
            Some(l) => calls.push(substitute(&f, l)),
            None => calls.extend([substitute(&f, !split), substitute(&f, split)]),
        }
    }
    false
}

/// `F ⊨ c`.
pub fn entails(formula: &Formula, clause: &Clause) -> bool {
    if formula.contains(clause) {
        return true;
    }
    let mut refutation = formula.clone();
    refutation.extend(clause.iter().map(|&l| Clause::from([!l])));
    !dpll(&refutation)
}
