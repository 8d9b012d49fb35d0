//! Constructors for bit-vectors, over simplified arguments.
//!
//! A simplified bit-vector has constants, `concat`, `extract`, `sign_extend`, `bvnot`, binary
//! `bvand` and `bvxor`, sums, binary `bvmul`, `bvudiv`, `bvurem`, the shifts, `ite` and `int_to_bv`.
//! Its atoms are `=`, `bvult` and `bvslt`. Logic on single bits becomes logic on formulas, under an
//! `ite` that gives `#b1` or `#b0`.

mod bitwise;
mod derived;
mod order;
mod slices;
mod sums;
#[cfg(test)]
mod tests;

use chronosmt_number::BitVector;
use chronosmt_terms::{BvOp, Evaluator, Op, Term, TermStore, Value};

pub(crate) use bitwise::{choice, not};
pub(crate) use derived::{power_of_two, weighted_bit};
pub(crate) use order::equal;
pub(crate) use sums::{are_apart, monomial, solve};

/// The simplified form of an operator on bit-vectors, with these arguments in place of its own.
pub(super) fn rebuild(store: &mut TermStore, term: Term, args: &[Term]) -> Term {
    let (arg, width) = (args[0], store.width(term));
    match store.op(term) {
        Op::Bv(op) => apply(store, op, args),
        Op::Extract(low) => slices::extract(store, arg, low, width),
        Op::Repeat(times) => slices::concat(store, &vec![arg; times as usize]),
        Op::ZeroExtend(_) => slices::resize(store, arg, width),
        Op::SignExtend(_) => slices::sign_extend(store, arg, width),
        Op::RotateLeft(by) => slices::rotate_right(store, arg, width - by % width),
        Op::RotateRight(by) => slices::rotate_right(store, arg, by),
        _ => derived::from_integer(store, arg, width),
    }
}

fn apply(store: &mut TermStore, op: BvOp, args: &[Term]) -> Term {
    if let Some(constant) = fold(store, op, args) {
        return constant;
    }
    let (a, b) = (args[0], args[args.len() - 1]);
    let mut chain = |step: fn(&mut TermStore, Term, Term) -> Term| {
        args[1..].iter().fold(a, |left, &right| step(store, left, right))
    };
    match op {
        BvOp::And => chain(bitwise::and),
        BvOp::Or => chain(bitwise::or),
        BvOp::Xor => chain(bitwise::xor),
        BvOp::Mul => chain(sums::multiply),
        BvOp::Concat => slices::concat(store, args),
        BvOp::Not => not(store, a),
        BvOp::Add | BvOp::Sub | BvOp::Neg => sums::sum(store, op, args),
        BvOp::Udiv | BvOp::Urem => slices::divide(store, op, a, b),
        BvOp::Shl | BvOp::Lshr | BvOp::Ashr => slices::shift(store, op, a, b),
        BvOp::Ult | BvOp::Slt => order::less(store, op, a, b),
        _ => derived::expand(store, op, a, b),
    }
}

/// The value of an operator whose arguments are all constants.
fn fold(store: &mut TermStore, op: BvOp, args: &[Term]) -> Option<Term> {
    args.iter().all(|&arg| is_constant(store, arg)).then_some(())?;
    let values = Vec::from_iter(
        args.iter().filter_map(|&arg| store.as_bitvector(arg)).map(Value::BitVector),
    );
    match Evaluator::operate(op, &values) {
        Value::Bool(truth) => Some(Term::from(truth)),
        Value::Number(number) => Some(store.numeral(number)),
        value => value.as_bitvector().map(|value| store.intern_bits(value)),
    }
}

pub(super) fn is_constant(store: &TermStore, term: Term) -> bool {
    matches!(store.op(term), Op::Bits(_))
}

fn constant(store: &mut TermStore, width: u32, value: i64) -> Term {
    store.intern_bits(&BitVector::new(width, value.into()))
}

/// The operator as it stands, with the sort of its first argument.
fn node(store: &mut TermStore, op: BvOp, args: &[Term]) -> Term {
    store.intern(Op::Bv(op), args, store.sort(args[0]))
}

/// The condition and the branches of an `ite` between two constants.
fn constant_choice(store: &TermStore, term: Term) -> Option<[Term; 3]> {
    let args: [Term; 3] = store.args(term).try_into().ok().filter(|_| store.op(term) == Op::Ite)?;
    (is_constant(store, args[1]) && is_constant(store, args[2])).then_some(args)
}
