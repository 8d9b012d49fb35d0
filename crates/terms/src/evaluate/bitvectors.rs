//! The operators of bit-vectors, by what they do to the integers that these stand for.

use chronosmt_number::{BitVector, IBig};

use crate::bitvectors::BvOp;
use crate::op::Op;
use crate::value::Value;

fn vector(value: &Value) -> &BitVector {
    value.as_bitvector().expect("terms and models are well sorted")
}

/// The value of an operator with an index. The result has `width` bits.
pub(super) fn indexed(op: Op, arg: &Value, width: u32) -> Value {
    let rotated = |right: u32| vector(arg).concat(vector(arg)).extract(right, width);
    Value::BitVector(match op {
        Op::IntToBv(_) => BitVector::from_big(width, super::number(arg).to_big().0),
        Op::Extract(low) => vector(arg).extract(low, width),
        Op::SignExtend(_) => BitVector::from_big(width, vector(arg).signed()),
        Op::RotateLeft(by) => rotated(width - by % width),
        Op::RotateRight(by) => rotated(by % width),
        Op::Repeat(_) => {
            BitVector::from_bits((0..width).map(|at| vector(arg).bit(at % vector(arg).width())))
        }
        _ => BitVector::from_big(width, vector(arg).unsigned()),
    })
}

pub(super) fn plain(op: BvOp, args: &[Value]) -> Value {
    let (a, b) = (vector(&args[0]), vector(&args[args.len() - 1]));
    let fold = |step: fn(&BitVector, &BitVector) -> BitVector| {
        args[1..].iter().fold(a.clone(), |left, right| step(&left, vector(right)))
    };
    let wrap = |value: IBig| BitVector::from_big(a.width(), value);
    let outside_unsigned = |exact: IBig| Value::Bool(wrap(exact.clone()).unsigned() != exact);
    let outside_signed = |exact: IBig| Value::Bool(wrap(exact.clone()).signed() != exact);
    let bit = |value: bool| BitVector::from_bits([value]);
    Value::BitVector(match op {
        BvOp::Concat => fold(BitVector::concat),
        BvOp::Not => a.not(),
        BvOp::And => fold(BitVector::and),
        BvOp::Or => fold(BitVector::or),
        BvOp::Xor => fold(BitVector::xor),
        BvOp::Nand => a.and(b).not(),
        BvOp::Nor => a.or(b).not(),
        BvOp::Xnor => a.xor(b).not(),
        BvOp::Comp => bit(a == b),
        BvOp::RedOr => bit(!a.is_zero()),
        BvOp::RedAnd => bit(a.is_ones()),
        BvOp::Neg => a.neg(),
        BvOp::Add => fold(BitVector::add),
        BvOp::Sub => fold(|left, right| left.add(&right.neg())),
        BvOp::Mul => fold(BitVector::mul),
        BvOp::Udiv => a.udiv(b),
        BvOp::Urem => a.urem(b),
        BvOp::Sdiv if b.is_zero() => wrap(if a.is_negative() { IBig::ONE } else { IBig::NEG_ONE }),
        BvOp::Srem | BvOp::Smod if b.is_zero() => a.clone(),
        BvOp::Sdiv => wrap(a.signed() / b.signed()),
        BvOp::Srem => wrap(a.signed() % b.signed()),
        BvOp::Smod => wrap((a.signed() % b.signed() + b.signed()) % b.signed()),
        BvOp::Shl => wrap(a.unsigned() << b.distance() as usize),
        BvOp::Lshr => wrap(a.unsigned() >> b.distance() as usize),
        BvOp::Ashr => wrap(a.signed() >> b.distance() as usize),
        BvOp::Ult => return Value::Bool(a < b),
        BvOp::Ule => return Value::Bool(a <= b),
        BvOp::Ugt => return Value::Bool(a > b),
        BvOp::Uge => return Value::Bool(a >= b),
        BvOp::Slt => return Value::Bool(a.signed() < b.signed()),
        BvOp::Sle => return Value::Bool(a.signed() <= b.signed()),
        BvOp::Sgt => return Value::Bool(a.signed() > b.signed()),
        BvOp::Sge => return Value::Bool(a.signed() >= b.signed()),
        BvOp::Nego => return outside_signed(-a.signed()),
        BvOp::Uaddo => return outside_unsigned(a.unsigned() + b.unsigned()),
        BvOp::Saddo => return outside_signed(a.signed() + b.signed()),
        BvOp::Usubo => return outside_unsigned(a.unsigned() - b.unsigned()),
        BvOp::Ssubo => return outside_signed(a.signed() - b.signed()),
        BvOp::Umulo => return outside_unsigned(a.unsigned() * b.unsigned()),
        BvOp::Smulo => return outside_signed(a.signed() * b.signed()),
        BvOp::Sdivo if b.is_zero() => return Value::Bool(false),
        BvOp::Sdivo => return outside_signed(a.signed() / b.signed()),
        BvOp::UbvToInt => return Value::Number(a.unsigned().into()),
        BvOp::SbvToInt => return Value::Number(a.signed().into()),
    })
}
