//! The axioms of extensional arrays.

use chronosmt_terms::{Op, Sort, Term, TermStore};

use super::quantifiers::fits;
use super::{Axiom, equation};

fn select(store: &mut TermStore, array: Term, index: Term) -> Option<Term> {
    let [indices, elements] = store.array_parts(store.sort(array))?;
    fits(store, index, indices).then(|| store.intern(Op::Select, &[array, index], elements))
}

/// What a constant array or a store holds at an index.
pub(super) fn read(store: &mut TermStore, array: Term, index: Term) -> Option<Axiom> {
    let read = select(store, array, index)?;
    match (store.op(array), store.args(array)) {
        (Op::Store, &[below, written, _]) if written != index => {
            let older = select(store, below, index)?;
            Some(vec![
                (equation(store, written, index), true),
                (equation(store, read, older), true),
            ])
        }
        (Op::Store | Op::ConstArray, &[.., element]) => {
            Some(vec![(equation(store, read, element), true)])
        }
        _ => None,
    }
}

/// `∀ variable. body`, if the variable is one that the `others` lack.
fn forall(store: &mut TermStore, variable: Term, body: Term, others: &[Term]) -> Option<Term> {
    let is_new = !store.free_variables(others).contains(&variable);
    (matches!(store.op(variable), Op::Variable(_)) && is_new)
        .then(|| store.intern(Op::Forall(1), &[variable, body], Sort::BOOL))
}

/// Arrays that agree at every index are equal.
pub(super) fn extensionality(
    store: &mut TermStore,
    arrays: [Term; 2],
    index: Term,
) -> Option<Axiom> {
    let [a, b] = arrays;
    if store.sort(a) != store.sort(b) || store.array_parts(store.sort(a))?[0] != store.sort(index) {
        return None;
    }
    let reads = [select(store, a, index)?, select(store, b, index)?];
    let same = equation(store, reads[0], reads[1]);
    Some(vec![(forall(store, index, same, &arrays)?, false), (equation(store, a, b), true)])
}

/// A sort with more values than there are `others` has one that is none of them.
pub(super) fn room(store: &mut TermStore, variable: Term, others: &[Term]) -> Option<Axiom> {
    let cases = Vec::from_iter(others.iter().map(|&other| equation(store, variable, other)));
    let is_other = store.intern(Op::Or, &cases, Sort::BOOL);
    let is_covered = forall(store, variable, is_other, others)?;
    (store.size(store.sort(variable)).least > others.len() as u64)
        .then(|| vec![(is_covered, false)])
}
