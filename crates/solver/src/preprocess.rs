//! Passes over the assertions that are new since the last check or push.

mod substitute;

use chronosmt_terms::{Op, Term, TermStore};

pub(crate) use substitute::Substitution;

use crate::HashMap;
use crate::simplify::{not, split_sign};

/// The distinct conjuncts of simplified formulas, in their order.
pub(crate) fn conjuncts(store: &mut TermStore, formulas: impl Iterator<Item = Term>) -> Vec<Term> {
    let (mut found, mut todo) = (Vec::new(), Vec::new());
    let mut seen = HashMap::default();
    for formula in formulas {
        todo.push((formula, true));
        while let Some((formula, outer)) = todo.pop() {
            let (atom, inner) = split_sign(store, formula);
            let positive = inner == outer;
            if store.op(atom) != if positive { Op::And } else { Op::Or } {
                let conjunct = if outer { formula } else { not(store, formula) };
                if conjunct != Term::TRUE && seen.insert(conjunct, ()).is_none() {
                    found.push(conjunct);
                }
            } else if seen.insert(if positive { atom } else { not(store, atom) }, ()).is_none() {
                todo.extend(store.args(atom).iter().rev().map(|&arg| (arg, positive)));
            }
        }
    }
    found
}
