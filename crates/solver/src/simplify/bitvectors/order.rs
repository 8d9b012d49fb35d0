//! Equalities and comparisons.

use chronosmt_number::BitVector;
use chronosmt_terms::{BvOp, Op, Sort, Term, TermStore};

use super::bitwise::{is_set, strip};
use super::sums::Sum;
use super::{constant_choice, fold, is_constant, slices};
use crate::simplify::{self, boolean};

/// How many times one equality may be rewritten into others, one inside the next.
const DEPTH: u32 = 4;

pub(crate) fn equal(store: &mut TermStore, left: Term, right: Term) -> Term {
    equal_within(store, left, right, DEPTH)
}

fn equal_within(store: &mut TermStore, left: Term, right: Term, depth: u32) -> Term {
    // A constant goes to the right.
    let rank = |term: Term| (is_constant(store, term), term);
    let (left, right) = if rank(left) < rank(right) { (left, right) } else { (right, left) };
    if left == right || is_constant(store, left) {
        return Term::from(left == right);
    }
    let is_formula = |term| is_constant(store, term) || store.op(term) == Op::Ite;
    let is_unknown = |term| simplify::is_constant(store, term);
    // An equality that may define a constant stays one.
    let defines =
        !is_formula(right) && !is_formula(left) && (is_unknown(left) || is_unknown(right));
    if store.width(left) == 1 && !defines {
        let [left, right] = [left, right].map(|bit| is_set(store, bit));
        return simplify::equal(store, left, right);
    }
    (depth.checked_sub(1).and_then(|depth| rewrite(store, left, right, depth)))
        .unwrap_or_else(|| store.intern(Op::Eq, &[left, right], Sort::BOOL))
}

fn rewrite(store: &mut TermStore, left: Term, right: Term, depth: u32) -> Option<Term> {
    let (value, args) = (store.as_bitvector(right), store.args(left).to_vec());
    match (store.op(left), &args[..]) {
        (Op::Ite, &[condition, then, otherwise])
            if (value.is_some() && (is_constant(store, then) || is_constant(store, otherwise)))
                || [then, otherwise].contains(&right) =>
        {
            let [then, otherwise] = [then, otherwise].map(|x| equal_within(store, x, right, depth));
            Some(boolean::ite(store, [condition, then, otherwise], Sort::BOOL))
        }
        (Op::Bv(BvOp::Concat), parts) if value.is_some() || are_aligned(store, left, right) => {
            let (mut low, mut equalities) = (0, Vec::new());
            for &part in parts.iter().rev() {
                let other = slices::extract(store, right, low, store.width(part));
                equalities.push(equal_within(store, part, other, depth));
                low += store.width(part);
            }
            Some(simplify::and(store, &mut equalities))
        }
        (Op::Bv(BvOp::Not), &[inner]) if value.is_some() || strip(store, right).1 => {
            let other = super::not(store, right);
            Some(equal_within(store, inner, other, depth))
        }
        (Op::Bv(BvOp::Xor), &[a, b]) if value.is_some_and(|value| value.is_zero()) => {
            Some(equal_within(store, a, b, depth))
        }
        _ => cancel(store, left, right, depth),
    }
}

/// Whether `right` is a concatenation whose parts are as wide as those of `left`.
fn are_aligned(store: &TermStore, left: Term, right: Term) -> bool {
    let widths = |term| store.args(term).iter().map(|&part| store.width(part));
    store.op(right) == Op::Bv(BvOp::Concat) && widths(left).eq(widths(right))
}

/// The equality of two sums without what they share, if that makes it any simpler.
fn cancel(store: &mut TermStore, left: Term, right: Term, depth: u32) -> Option<Term> {
    let is_sum = |term| matches!(store.op(term), Op::Bv(BvOp::Add | BvOp::Mul | BvOp::Not));
    (is_sum(left) || is_sum(right)).then_some(())?;
    let (mut sum, met) = Sum::difference(store, left, right);
    if let Some(value) = sum.expanded_value(store) {
        return Some(Term::from(value.is_zero()));
    }
    let width = store.width(left);
    let inverse = if let [(_, only)] = &sum.monomials[..] { only.inverse() } else { None };
    let is_shifted = |term| {
        store.op(term) == Op::Bv(BvOp::Add)
            && store.args(term).iter().any(|&p| is_constant(store, p))
    };
    let is_plain_difference = matches!(&sum.monomials[..], [a, b] if (a.1.is_one() || b.1.is_one()) && a.1 == b.1.neg())
        && is_constant(store, right);
    (met || inverse.is_some() || is_plain_difference || (is_shifted(left) && is_shifted(right)))
        .then_some(())?;
    inverse.iter().for_each(|inverse| sum.scale(inverse));
    let (negative, positive) = sum
        .monomials
        .into_iter()
        .partition(|monomial| monomial.1.is_negative() && inverse.is_none());
    let mut subtracted = Sum { constant: sum.constant, monomials: negative };
    subtracted.scale(&BitVector::new(width, -1));
    let added = Sum { constant: BitVector::new(width, 0), monomials: positive };
    let [left, right] = [added, subtracted].map(|side| side.into_term(store));
    Some(equal_within(store, left, right, depth))
}

/// `bvult` or `bvslt`.
pub(super) fn less(store: &mut TermStore, op: BvOp, a: Term, b: Term) -> Term {
    if let Some(truth) = fold(store, op, &[a, b]).or((a == b).then_some(Term::FALSE)) {
        return truth;
    }
    for (at, (side, other)) in [(a, b), (b, a)].into_iter().enumerate() {
        let Some(value) = store.as_bitvector(side) else { continue };
        if let Some([condition, then, otherwise]) = constant_choice(store, other) {
            let pair = |branch| if at == 0 { [side, branch] } else { [branch, side] };
            let [then, otherwise] =
                [then, otherwise].map(|x| less(store, op, pair(x)[0], pair(x)[1]));
            return boolean::ite(store, [condition, then, otherwise], Sort::BOOL);
        }
        let rank = if op == BvOp::Slt { value.xor(&sign_bit(value.width())) } else { value };
        // How many values lie on the wrong side of this one, beside itself.
        let beyond = if at == 0 { rank } else { rank.not() };
        if beyond.is_ones() {
            return Term::FALSE;
        }
        if beyond.is_zero() {
            let same = equal(store, a, b);
            return simplify::not(store, same);
        }
    }
    store.intern(Op::Bv(op), &[a, b], Sort::BOOL)
}

/// The least signed value.
pub(super) fn sign_bit(width: u32) -> BitVector {
    BitVector::from_big(width, chronosmt_number::IBig::ONE << (width as usize - 1))
}
