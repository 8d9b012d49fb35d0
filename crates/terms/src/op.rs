//! The operators at the head of terms.

use crate::bitvectors::BvOp;
use crate::ids::{Func, NumberId, Symbol};

/// The head of a term. Meanings are those of SMT-LIB's theories. An integer may stand
/// where a real is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// The constant `true`.
    True,
    /// The constant `false`.
    False,
    /// Negation of one Boolean.
    Not,
    /// Conjunction of any number of Booleans.
    And,
    /// Disjunction of any number of Booleans.
    Or,
    /// Parity of two or more Booleans.
    Xor,
    /// Implication over two or more Booleans, associated to the right.
    Implies,
    /// If, then, else, at any sort.
    Ite,
    /// Two or more terms of one sort are all equal.
    Eq,
    /// Two or more terms of one sort differ pairwise.
    Distinct,
    /// A declared function, or one of a datatype, applied to its arguments, or a constant.
    Apply(Func),
    /// An integer or real constant.
    Number(NumberId),
    /// Sum of one or more numbers.
    Add,
    /// Difference of two or more numbers, associated to the left.
    Sub,
    /// The opposite of one number.
    Neg,
    /// Product of one or more numbers.
    Mul,
    /// Quotient of two or more reals, associated to the left. See [`Func::DIV_BY_ZERO`].
    Div,
    /// Euclidean quotient of two or more integers, associated to the left.
    IntDiv,
    /// Euclidean remainder of two integers, which is never negative.
    Mod,
    /// The absolute value of one number.
    Abs,
    /// One integer as a real.
    ToReal,
    /// The greatest integer that is at most one real.
    ToInt,
    /// Whether one real is an integer.
    IsInt,
    /// The element of an array at an index.
    Select,
    /// An array with the element at an index replaced.
    Store,
    /// An array of one element, made by [`TermStore::const_array`](crate::TermStore::const_array).
    ConstArray,
    /// A chain of `<=` over two or more numbers.
    Le,
    /// A chain of `<` over two or more numbers.
    Lt,
    /// A chain of `>=` over two or more numbers.
    Ge,
    /// A chain of `>` over two or more numbers.
    Gt,
    /// A constant bit-vector, made by [`TermStore::bitvector`](crate::TermStore::bitvector).
    Bits(NumberId),
    /// An operator on bit-vectors.
    Bv(BvOp),
    /// As many bits as the sort has, from this one up. Made by
    /// [`TermStore::extract`](crate::TermStore::extract).
    Extract(u32),
    /// This many copies of one bit-vector.
    Repeat(u32),
    /// One bit-vector below this many zeros.
    ZeroExtend(u32),
    /// One bit-vector below this many copies of its highest bit.
    SignExtend(u32),
    /// One bit-vector, rotated this far towards its highest bit.
    RotateLeft(u32),
    /// The same, towards its lowest.
    RotateRight(u32),
    /// The bit-vector of this width that one integer is congruent to.
    IntToBv(u32),
    /// The simplifier's normal form: arguments `[k, c1, x1, c2, x2, ...]` stand for
    /// `k + c1*x1 + c2*x2 + ...`, where `k` and each `ci` are numbers.
    Linear,
    /// The parameter at this position in the body of a definition. It has no value until
    /// [`TermStore::substitute`](crate::TermStore::substitute) replaces it.
    Parameter(u32),
    /// A variable for a quantifier to bind. Each is a term of its own, whatever its name.
    Variable(Symbol),
    /// A universal quantifier over this many variables. See [`Binder`](crate::Binder).
    Forall(u32),
    /// An existential one.
    Exists(u32),
    /// One formula, under a name to report when it has this value and the value matters.
    Label(Symbol, bool),
    /// [`Attribute::Pattern`](crate::Attribute::Pattern).
    Pattern,
    /// [`Attribute::NoPattern`](crate::Attribute::NoPattern).
    NoPattern,
    /// [`Attribute::Name`](crate::Attribute::Name).
    Name(Symbol),
    /// [`Attribute::Weight`](crate::Attribute::Weight).
    Weight(u32),
    /// [`Attribute::Definition`](crate::Attribute::Definition).
    Definition,
}

impl Op {
    /// The index of an operator on bit-vectors that has exactly one.
    #[inline]
    pub(crate) fn index(self) -> Option<u32> {
        match self {
            Op::Repeat(index)
            | Op::ZeroExtend(index)
            | Op::SignExtend(index)
            | Op::RotateLeft(index)
            | Op::RotateRight(index)
            | Op::IntToBv(index) => Some(index),
            _ => None,
        }
    }

    /// The SMT-LIB name of a built-in operator.
    pub fn name(self) -> Option<&'static str> {
        Some(match self {
            Op::True => "true",
            Op::False => "false",
            Op::Not => "not",
            Op::And => "and",
            Op::Or => "or",
            Op::Xor => "xor",
            Op::Implies => "=>",
            Op::Ite => "ite",
            Op::Eq => "=",
            Op::Distinct => "distinct",
            Op::Add | Op::Linear => "+",
            Op::Sub | Op::Neg => "-",
            Op::Mul => "*",
            Op::Div => "/",
            Op::IntDiv => "div",
            Op::Mod => "mod",
            Op::Abs => "abs",
            Op::ToReal => "to_real",
            Op::ToInt => "to_int",
            Op::IsInt => "is_int",
            Op::Select => "select",
            Op::Store => "store",
            Op::ConstArray => "const",
            Op::Le => "<=",
            Op::Lt => "<",
            Op::Ge => ">=",
            Op::Gt => ">",
            Op::Bv(op) => op.name(),
            Op::Extract(_) => "extract",
            Op::Repeat(_) => "repeat",
            Op::ZeroExtend(_) => "zero_extend",
            Op::SignExtend(_) => "sign_extend",
            Op::RotateLeft(_) => "rotate_left",
            Op::RotateRight(_) => "rotate_right",
            Op::IntToBv(_) => "int_to_bv",
            Op::Forall(_) => "forall",
            Op::Exists(_) => "exists",
            _ => return None,
        })
    }
}
