//! Constructors for the connectives, equality and `ite`, over simplified arguments.
//!
//! Nested conjunctions stay nested, since flattening a long chain link by link is quadratic.
//! The encoder flattens them, once it knows which links are shared.

use chronosmt_terms::{Op, Sort, Term, TermStore};

use super::compare;

/// The formula without its negation, and whether it had none.
#[inline]
pub(crate) fn split_sign(store: &TermStore, formula: Term) -> (Term, bool) {
    if store.op(formula) == Op::Not { (store.args(formula)[0], false) } else { (formula, true) }
}

pub(crate) fn not(store: &mut TermStore, formula: Term) -> Term {
    match store.op(formula) {
        Op::True => Term::FALSE,
        Op::False => Term::TRUE,
        Op::Not => store.args(formula)[0],
        _ => store.intern(Op::Not, &[formula], Sort::BOOL),
    }
}

pub(crate) fn and(store: &mut TermStore, args: &mut Vec<Term>) -> Term {
    junction(store, Op::And, args)
}

pub(crate) fn or(store: &mut TermStore, args: &mut Vec<Term>) -> Term {
    junction(store, Op::Or, args)
}

/// A conjunction or a disjunction.
pub(super) fn junction(store: &mut TermStore, op: Op, args: &mut Vec<Term>) -> Term {
    let (neutral, absorbing) =
        if op == Op::And { (Term::TRUE, Term::FALSE) } else { (Term::FALSE, Term::TRUE) };
    args.retain(|&arg| arg != neutral);
    args.sort_unstable();
    args.dedup();
    match args[..] {
        [] => return neutral,
        [only] => return only,
        _ => {}
    }
    let is_opposed = |&arg: &Term| matches!(split_sign(store, arg), (atom, false) if args.binary_search(&atom).is_ok());
    if args[0] == absorbing || args.iter().any(is_opposed) {
        return absorbing;
    }
    store.intern(op, args, Sort::BOOL)
}

/// An equality at any sort.
pub(crate) fn equal(store: &mut TermStore, left: Term, right: Term) -> Term {
    if left == right {
        Term::TRUE
    } else if store.sort(left).is_number() {
        compare(store, Op::Eq, left, right)
    } else if store.sort(left) == Sort::BOOL {
        iff(store, left, right)
    } else if store.width(left) > 0 {
        super::bitvectors::equal(store, left, right)
    } else if super::datatypes::clash(store, left, right) {
        Term::FALSE
    } else {
        store.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::BOOL)
    }
}

fn iff(store: &mut TermStore, left: Term, right: Term) -> Term {
    let ((left, left_sign), (right, right_sign)) =
        (split_sign(store, left), split_sign(store, right));
    let (same, positive) = match (left.min(right), left.max(right)) {
        (a, b) if a == b => (Term::TRUE, true),
        (Term::TRUE, other) => (other, true),
        (Term::FALSE, other) => (other, false),
        (a, b) => (store.intern(Op::Eq, &[a, b], Sort::BOOL), true),
    };
    if positive == (left_sign == right_sign) { same } else { not(store, same) }
}

pub(crate) fn distinct(store: &mut TermStore, args: &mut [Term]) -> Term {
    if let [left, right] = *args {
        let same = equal(store, left, right);
        return not(store, same);
    }
    args.sort_unstable();
    if store.sort(args[0]) == Sort::BOOL || args.windows(2).any(|pair| pair[0] == pair[1]) {
        return Term::FALSE;
    }
    store.intern(Op::Distinct, args, Sort::BOOL)
}

/// A `distinct` as the conjunction of its disequalities.
pub(super) fn pairwise(store: &mut TermStore, distinct: Term) -> Term {
    let (args, mut pairs) = (store.args(distinct).to_vec(), Vec::new());
    for (at, &right) in args.iter().enumerate() {
        for &left in &args[..at] {
            let same = equal(store, left, right);
            pairs.push(not(store, same));
        }
    }
    and(store, &mut pairs)
}

pub(super) fn ite(
    store: &mut TermStore,
    [condition, then, otherwise]: [Term; 3],
    sort: Sort,
) -> Term {
    let (condition, positive) = split_sign(store, condition);
    let mut branches = if positive { [then, otherwise] } else { [otherwise, then] };
    for (index, branch) in branches.iter_mut().enumerate() {
        if store.op(*branch) == Op::Ite && store.args(*branch)[0] == condition {
            *branch = store.args(*branch)[1 + index];
        } else if let (atom, sign) = split_sign(store, *branch)
            && atom == condition
        {
            *branch = Term::from(sign == (index == 0));
        }
    }
    let [then, otherwise] = branches;
    let (op, negated, other) = match (condition, then, otherwise) {
        (Term::TRUE, ..) => return then,
        (Term::FALSE, ..) => return otherwise,
        _ if then == otherwise => return then,
        (_, Term::TRUE, other) => (Op::Or, false, other),
        (_, Term::FALSE, other) => (Op::And, true, other),
        (_, other, Term::TRUE) => (Op::Or, true, other),
        (_, other, Term::FALSE) => (Op::And, false, other),
        _ => return store.intern(Op::Ite, &[condition, then, otherwise], sort),
    };
    let condition = if negated { not(store, condition) } else { condition };
    junction(store, op, &mut vec![condition, other])
}
