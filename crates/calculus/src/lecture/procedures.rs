//! The procedures of Sections 3 to 5. Pending calls wait on the heap.

use super::{
    normal_form::nnf,
    proposition::{Error, Symbol, simplify, subst},
};
use crate::{
    dpll::{substitute, unit_literals},
    logic::{Clause, Formula, Lit},
};
use std::collections::BTreeSet;

fn literals(proposition: &[Symbol]) -> impl Iterator<Item = Lit> {
    proposition.iter().filter_map(|symbol| match symbol {
        Symbol::Lit(l) => Some(*l),
        _ => None,
    })
}

/// `sat`, Section 3: splits on atoms until the proposition is a constant.
pub fn sat(proposition: &[Symbol]) -> Result<bool, Error> {
    let mut calls = vec![simplify(proposition)?];
    while let Some(f) = calls.pop() {
        if f == [Symbol::Constant(true)] {
            return Ok(true);
        }
        if let Some(p) = literals(&f).next().map(Lit::var) {
            calls.push(subst(&f, !p)?);
            calls.push(subst(&f, p)?);
        }
    }
    Ok(false)
}

/// Pure literal elimination, Section 4: makes true each literal that is pure in the NNF. The
/// result is equisatisfiable, and may have new pure literals.
pub fn eliminate_pure_literals(proposition: &[Symbol]) -> Result<Vec<Symbol>, Error> {
    let mut f = nnf(proposition)?;
    let all: BTreeSet<Lit> = literals(&f).collect();
    for symbol in &mut f {
        if matches!(*symbol, Symbol::Lit(l) if !all.contains(&!l)) {
            *symbol = Symbol::Constant(true);
        }
    }
    simplify(&f)
}

/// `BCP`, Section 4: makes unit literals true until none is left.
pub fn bcp(formula: &Formula) -> Formula {
    let mut f = formula.clone();
    loop {
        let Some(l) = unit_literals(&f).next() else { return f };
        f = substitute(&f, l);
    }
}

/// `dpll`, Section 5: `sat` with `BCP` before each split.
pub fn dpll(formula: &Formula) -> bool {
    let mut calls = vec![formula.clone()];
    while let Some(f) = calls.pop() {
        let f = bcp(&f);
        if f.contains(&Clause::new()) {
            continue;
        }
        let Some(p) = f.iter().flatten().next().map(|l| l.var()) else { return true };
        calls.push(substitute(&f, !p));
        calls.push(substitute(&f, p));
    }
    false
}
