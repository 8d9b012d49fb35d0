//! The operators that are written in terms of others.

use chronosmt_number::{BitVector, IBig, Rational};
use chronosmt_terms::{BvOp, Op, Sort, Term, TermStore};

use super::bitwise::{bit_of, choice, is_set};
use super::order::sign_bit;
use super::{apply, constant, equal, slices};
use crate::simplify::{self, arithmetic, divide};

fn is_negative(store: &mut TermStore, term: Term) -> Term {
    let sign = slices::extract(store, term, store.width(term) - 1, 1);
    is_set(store, sign)
}

fn negated_if(store: &mut TermStore, condition: Term, term: Term) -> Term {
    let opposite = apply(store, BvOp::Neg, &[term]);
    choice(store, [condition, opposite, term])
}

fn differ(store: &mut TermStore, a: Term, b: Term) -> Term {
    let same = simplify::equal(store, a, b);
    simplify::not(store, same)
}

/// An operator over `a` and `b`, which are one term if it is unary.
pub(super) fn expand(store: &mut TermStore, op: BvOp, a: Term, b: Term) -> Term {
    use BvOp::*;
    let width = store.width(a);
    let mut opposite = |op, args: [Term; 2]| {
        let term = apply(store, op, &args);
        if store.width(term) > 0 { super::not(store, term) } else { simplify::not(store, term) }
    };
    match op {
        Nand => opposite(And, [a, b]),
        Nor => opposite(Or, [a, b]),
        Xnor => opposite(Xor, [a, b]),
        Ule => opposite(Ult, [b, a]),
        Uge => opposite(Ult, [a, b]),
        Sle => opposite(Slt, [b, a]),
        Sge => opposite(Slt, [a, b]),
        Ugt => apply(store, Ult, &[b, a]),
        Sgt => apply(store, Slt, &[b, a]),
        Comp | RedAnd | RedOr => {
            let other =
                if op == Comp { b } else { constant(store, width, -i64::from(op == RedAnd)) };
            let holds = if op == RedOr { differ(store, a, other) } else { equal(store, a, other) };
            bit_of(store, holds)
        }
        Sdiv | Srem | Smod => signed_division(store, op, a, b),
        UbvToInt => to_integer(store, a),
        SbvToInt => {
            let [is_negative, unsigned] = [is_negative(store, a), to_integer(store, a)];
            let excess = weight(store, is_negative, width);
            arithmetic::sum(store, Op::Sub, &[unsigned, excess])
        }
        _ => overflows(store, op, a, b),
    }
}

/// By the unsigned operator on the sizes, as the standard defines it.
fn signed_division(store: &mut TermStore, op: BvOp, a: Term, b: Term) -> Term {
    let signs = [a, b].map(|term| is_negative(store, term));
    let sizes = [negated_if(store, signs[0], a), negated_if(store, signs[1], b)];
    let are_mixed = differ(store, signs[0], signs[1]);
    if op == BvOp::Sdiv {
        let size = apply(store, BvOp::Udiv, &sizes);
        return negated_if(store, are_mixed, size);
    }
    let size = apply(store, BvOp::Urem, &sizes);
    let rest = negated_if(store, signs[0], size);
    if op == BvOp::Srem {
        return rest;
    }
    let zero = constant(store, store.width(a), 0);
    let mut conditions = vec![are_mixed, differ(store, size, zero)];
    let (wraps, wrapped) =
        (simplify::and(store, &mut conditions), apply(store, BvOp::Add, &[rest, b]));
    choice(store, [wraps, wrapped, rest])
}

fn overflows(store: &mut TermStore, op: BvOp, a: Term, b: Term) -> Term {
    use BvOp::*;
    let width = store.width(a);
    match op {
        Usubo => apply(store, Ult, &[a, b]),
        Uaddo => {
            let room = super::not(store, a);
            apply(store, Ult, &[room, b])
        }
        Nego | Sdivo => {
            let (least, minus_one) =
                (store.intern_bits(&sign_bit(width)), constant(store, width, -1));
            let mut conditions = vec![equal(store, a, least)];
            conditions.extend((op == Sdivo).then(|| equal(store, b, minus_one)));
            simplify::and(store, &mut conditions)
        }
        Saddo | Ssubo => {
            let result = apply(store, if op == Saddo { Add } else { Sub }, &[a, b]);
            let [a, b, result] = [a, b, result].map(|term| is_negative(store, term));
            let grows =
                if op == Saddo { simplify::equal(store, a, b) } else { differ(store, a, b) };
            let mut conditions = vec![grows, differ(store, a, result)];
            simplify::and(store, &mut conditions)
        }
        _ => {
            let widen = if op == Umulo { slices::resize } else { slices::sign_extend };
            let factors = [a, b].map(|term| widen(store, term, 2 * width));
            let exact = apply(store, Mul, &factors);
            let low = slices::extract(store, exact, 0, width);
            let kept = widen(store, low, 2 * width);
            differ(store, exact, kept)
        }
    }
}

pub(crate) fn power_of_two(store: &mut TermStore, exponent: u32) -> Term {
    store.numeral(Rational::from(IBig::ONE << exponent as usize))
}

/// `2^exponent` if the formula holds, and else 0.
fn weight(store: &mut TermStore, formula: Term, exponent: u32) -> Term {
    let branches = [power_of_two(store, exponent), store.numeral(Rational::ZERO)];
    arithmetic::choice(store, [formula, branches[0], branches[1]], Sort::INT)
}

/// What the bit at a place adds to a bit-vector's value.
pub(crate) fn weighted_bit(store: &mut TermStore, term: Term, at: u32) -> Term {
    let bit = slices::extract(store, term, at, 1);
    let is_set = is_set(store, bit);
    weight(store, is_set, at)
}

fn to_integer(store: &mut TermStore, term: Term) -> Term {
    match (store.op(term), store.args(term)) {
        (Op::IntToBv(width), &[number]) => {
            let modulus = power_of_two(store, width);
            divide(store, Op::Mod, number, modulus)
        }
        _ => store.intern(Op::Bv(BvOp::UbvToInt), &[term], Sort::INT),
    }
}

pub(super) fn from_integer(store: &mut TermStore, number: Term, width: u32) -> Term {
    match (store.as_number(number), store.op(number)) {
        (Some(value), _) => store.intern_bits(&BitVector::from_big(width, value.to_big().0)),
        (_, Op::Bv(BvOp::UbvToInt)) => slices::resize(store, store.args(number)[0], width),
        _ => {
            let (number, sort) = (simplify::flatten(store, number), store.sort_of_width(width));
            store.intern(Op::IntToBv(width), &[number], sort)
        }
    }
}
