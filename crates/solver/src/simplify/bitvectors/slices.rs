//! The operators that only move bits. Adjacent constants and adjacent slices of one term are joined.

use chronosmt_number::BitVector;
use chronosmt_terms::{BvOp, Op, Term, TermStore};

use super::{bitwise, constant, constant_choice, fold, node};

/// A longer concatenation stays whole inside another, since opening each link is quadratic.
const MOST_OPENED: usize = 64;

/// The term that this is a slice of, and the lowest bit of the slice.
fn origin(store: &TermStore, term: Term) -> (Term, u32) {
    if let Op::Extract(low) = store.op(term) { (store.args(term)[0], low) } else { (term, 0) }
}

/// A slice of a term that is no concatenation, slice or negation.
fn slice(store: &mut TermStore, term: Term, low: u32, width: u32) -> Term {
    if width == store.width(term) {
        return term;
    }
    if let Some(value) = store.as_bitvector(term) {
        return store.intern_bits(&value.extract(low, width));
    }
    if let Some([condition, then, otherwise]) = constant_choice(store, term) {
        let [then, otherwise] = [then, otherwise].map(|branch| slice(store, branch, low, width));
        return bitwise::choice(store, [condition, then, otherwise]);
    }
    let sort = store.sort_of_width(width);
    store.intern(Op::Extract(low), &[term], sort)
}

/// The parts side by side, the first highest.
pub(super) fn concat(store: &mut TermStore, args: &[Term]) -> Term {
    let mut parts: Vec<Term> = Vec::with_capacity(args.len());
    for &arg in args {
        let is_opened =
            store.op(arg) == Op::Bv(BvOp::Concat) && store.args(arg).len() <= MOST_OPENED;
        for at in 0..if is_opened { store.args(arg).len() } else { 1 } {
            let part = if is_opened { store.args(arg)[at] } else { arg };
            match parts.last().and_then(|&high| join(store, high, part)) {
                Some(joined) => parts.last_mut().into_iter().for_each(|last| *last = joined),
                None => parts.push(part),
            }
        }
    }
    if let [only] = parts[..] {
        return only;
    }
    let sort = store.sort_of_width(parts.iter().map(|&part| store.width(part)).sum());
    store.intern(Op::Bv(BvOp::Concat), &parts, sort)
}

fn join(store: &mut TermStore, high: Term, low: Term) -> Option<Term> {
    let ((whole, above), (other, below)) = (origin(store, high), origin(store, low));
    if whole == other && above == below + store.width(low) {
        return Some(slice(store, whole, below, store.width(high) + store.width(low)));
    }
    fold(store, BvOp::Concat, &[high, low])
}

/// `width` bits of a term, from bit `low` up.
pub(super) fn extract(store: &mut TermStore, term: Term, low: u32, width: u32) -> Term {
    // The ranges still to cut, the highest on top, each with whether it is negated.
    let (mut todo, mut parts) = (vec![(term, low, low + width, false)], Vec::new());
    while let Some((term, start, end, is_negated)) = todo.pop() {
        match (store.op(term), store.args(term)) {
            (Op::Extract(low), &[whole]) => todo.push((whole, low + start, low + end, is_negated)),
            (Op::Bv(BvOp::Not), &[inner]) => todo.push((inner, start, end, !is_negated)),
            (Op::SignExtend(_), &[inner]) if end <= store.width(inner) => {
                todo.push((inner, start, end, is_negated));
            }
            (Op::Bv(BvOp::Concat), args) if end - start < store.width(term) => {
                let mut base = 0;
                for &part in args.iter().rev() {
                    let top = base + store.width(part);
                    if base < end && start < top {
                        todo.push((part, start.max(base) - base, end.min(top) - base, is_negated));
                    }
                    base = top;
                }
            }
            _ => {
                let part = slice(store, term, start, end - start);
                parts.push(if is_negated { bitwise::not(store, part) } else { part });
            }
        }
    }
    concat(store, &parts)
}

/// The term cut to a width, or padded to it with zeros.
pub(super) fn resize(store: &mut TermStore, term: Term, width: u32) -> Term {
    if width <= store.width(term) {
        return extract(store, term, 0, width);
    }
    let zeros = constant(store, width - store.width(term), 0);
    concat(store, &[zeros, term])
}

pub(super) fn sign_extend(store: &mut TermStore, mut term: Term, width: u32) -> Term {
    if width == store.width(term) {
        return term;
    }
    if let Some(value) = store.as_bitvector(term) {
        return store.intern_bits(&BitVector::from_big(width, value.signed()));
    }
    match (store.op(term), store.args(term)) {
        (Op::SignExtend(_), &[inner]) => term = inner,
        (Op::Bv(BvOp::Concat), &[high, ..])
            if store.as_bitvector(high).is_some_and(|v| !v.is_negative()) =>
        {
            return resize(store, term, width);
        }
        _ => {}
    }
    let sort = store.sort_of_width(width);
    store.intern(Op::SignExtend(width - store.width(term)), &[term], sort)
}

pub(super) fn rotate_right(store: &mut TermStore, term: Term, by: u32) -> Term {
    let (width, by) = (store.width(term), by % store.width(term));
    if by == 0 {
        return term;
    }
    let parts = [extract(store, term, 0, by), extract(store, term, by, width - by)];
    concat(store, &parts)
}

pub(super) fn shift(store: &mut TermStore, op: BvOp, term: Term, distance: Term) -> Term {
    let width = store.width(term);
    let Some(by) = store.as_bitvector(distance).map(|value| value.distance()) else {
        let is_zero = store.as_bitvector(term).is_some_and(|value| value.is_zero());
        return match op {
            _ if is_zero => term,
            BvOp::Lshr if term == distance => constant(store, width, 0),
            _ => node(store, op, &[term, distance]),
        };
    };
    match op {
        BvOp::Ashr => {
            let by = by.min(width - 1);
            let high = extract(store, term, by, width - by);
            sign_extend(store, high, width)
        }
        _ if by == 0 => term,
        _ if by == width => constant(store, width, 0),
        BvOp::Shl => {
            let parts = [extract(store, term, 0, width - by), constant(store, by, 0)];
            concat(store, &parts)
        }
        _ => {
            let high = extract(store, term, by, width - by);
            resize(store, high, width)
        }
    }
}

/// An unsigned quotient or remainder. By a power of two it is a slice.
pub(super) fn divide(store: &mut TermStore, op: BvOp, a: Term, b: Term) -> Term {
    let (width, divisor) = (store.width(a), store.as_bitvector(b));
    let kept = match (op, divisor.as_ref().and_then(BitVector::log2)) {
        (BvOp::Udiv, _) if divisor.as_ref().is_some_and(BitVector::is_zero) => {
            return constant(store, width, -1);
        }
        (_, _) if divisor.is_some_and(|divisor| divisor.is_zero()) => return a,
        (BvOp::Udiv, Some(exponent)) => extract(store, a, exponent, width - exponent),
        (_, Some(0)) => return constant(store, width, 0),
        (_, Some(exponent)) => extract(store, a, 0, exponent),
        (BvOp::Urem, _) if a == b => return constant(store, width, 0),
        _ => return node(store, op, &[a, b]),
    };
    resize(store, kept, width)
}
