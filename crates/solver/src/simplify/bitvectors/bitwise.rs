//! Bitwise operators, and `ite`. A negation is moved out of an `xor`, and an `or` is a negated `and`.

use chronosmt_terms::{BvOp, Op, Sort, Term, TermStore};

use super::{constant, constant_choice, fold, is_constant, node};
use crate::simplify::{self, boolean};

/// The formula that says that a single bit is set.
pub(super) fn is_set(store: &mut TermStore, bit: Term) -> Term {
    let one = constant(store, 1, 1);
    match constant_choice(store, bit) {
        Some([condition, then, _]) if then == one => condition,
        Some([condition, ..]) => simplify::not(store, condition),
        None if is_constant(store, bit) => Term::from(bit == one),
        None => store.intern(Op::Eq, &[bit, one], Sort::BOOL),
    }
}

/// The bit that says whether a formula holds.
pub(super) fn bit_of(store: &mut TermStore, formula: Term) -> Term {
    let (one, zero) = (constant(store, 1, 1), constant(store, 1, 0));
    match (store.op(formula), store.args(formula)) {
        (Op::Eq, &[bit, other]) if other == one => bit,
        _ => boolean::ite(store, [formula, one, zero], store.sort(one)),
    }
}

pub(crate) fn choice(store: &mut TermStore, [condition, then, otherwise]: [Term; 3]) -> Term {
    if store.width(then) > 1 {
        return boolean::ite(store, [condition, then, otherwise], store.sort(then));
    }
    let [then, otherwise] = [then, otherwise].map(|bit| is_set(store, bit));
    let formula = boolean::ite(store, [condition, then, otherwise], Sort::BOOL);
    bit_of(store, formula)
}

/// The term without its negation, and whether it had one.
pub(super) fn strip(store: &TermStore, term: Term) -> (Term, bool) {
    if store.op(term) == Op::Bv(BvOp::Not) { (store.args(term)[0], true) } else { (term, false) }
}

pub(crate) fn not(store: &mut TermStore, term: Term) -> Term {
    if store.width(term) == 1 {
        let is_set = is_set(store, term);
        let is_clear = simplify::not(store, is_set);
        return bit_of(store, is_clear);
    }
    match strip(store, term) {
        (inner, true) => inner,
        _ => fold(store, BvOp::Not, &[term]).unwrap_or_else(|| node(store, BvOp::Not, &[term])),
    }
}

/// The operands of an `and`.
fn conjuncts(store: &TermStore, term: Term) -> Option<[Term; 2]> {
    store.args(term).try_into().ok().filter(|_| store.op(term) == Op::Bv(BvOp::And))
}

fn are_opposite(store: &TermStore, a: Term, b: Term) -> bool {
    strip(store, a) == (b, true) || strip(store, b) == (a, true)
}

pub(super) fn and(store: &mut TermStore, a: Term, b: Term) -> Term {
    if store.width(a) == 1 {
        let mut formulas = vec![is_set(store, a), is_set(store, b)];
        let both = simplify::and(store, &mut formulas);
        return bit_of(store, both);
    }
    for (this, other) in [(a, b), (b, a)] {
        let (value, parts) = (store.as_bitvector(this), conjuncts(store, this));
        if value.as_ref().is_some_and(|value| value.is_ones()) || this == other {
            return other;
        }
        if value.is_some_and(|value| value.is_zero())
            || parts.is_some_and(|parts| parts.contains(&other))
        {
            return this;
        }
        if parts.into_iter().flatten().chain([this]).any(|part| are_opposite(store, part, other)) {
            return constant(store, store.width(a), 0);
        }
    }
    // Neither both nor none: `xor`, as tools that have only `and` and `not` write it.
    if let [(first, true), (second, true)] = [a, b].map(|term| strip(store, term))
        && let [Some([p, q]), Some([r, s])] = [first, second].map(|term| conjuncts(store, term))
        && [[r, s], [s, r]]
            .iter()
            .any(|&[r, s]| are_opposite(store, p, r) && are_opposite(store, q, s))
    {
        return xor(store, p, q);
    }
    fold(store, BvOp::And, &[a, b]).unwrap_or_else(|| node(store, BvOp::And, &[a.min(b), a.max(b)]))
}

pub(super) fn or(store: &mut TermStore, a: Term, b: Term) -> Term {
    let [a, b] = [a, b].map(|term| not(store, term));
    let neither = and(store, a, b);
    not(store, neither)
}

pub(super) fn xor(store: &mut TermStore, a: Term, b: Term) -> Term {
    if store.width(a) == 1 {
        let same = super::equal(store, a, b);
        let differ = simplify::not(store, same);
        return bit_of(store, differ);
    }
    let [(a, a_is_negated), (b, b_is_negated)] = [a, b].map(|term| strip(store, term));
    let mut simpler = fold(store, BvOp::Xor, &[a, b]);
    for (this, other) in [(a, b), (b, a)] {
        simpler = simpler.or(match (store.as_bitvector(this), store.op(this), store.args(this)) {
            _ if this == other => Some(constant(store, store.width(a), 0)),
            (Some(value), ..) if value.is_zero() => Some(other),
            (Some(value), ..) if value.is_ones() => Some(not(store, other)),
            (_, Op::Bv(BvOp::Xor), &[x, rest] | &[rest, x]) if x == other => Some(rest),
            _ => None,
        });
    }
    let plain = simpler.unwrap_or_else(|| node(store, BvOp::Xor, &[a.min(b), a.max(b)]));
    if a_is_negated == b_is_negated { plain } else { not(store, plain) }
}
