//! The operators that a user may apply.

use chronosmt_terms::{self as inner, BvOp, SortError, TermStore};

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident $(($index:ident: $type:ty))?,)*) => {
        /// An operator of SMT-LIB, with the number and the sorts of arguments that it has there.
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        #[non_exhaustive]
        pub enum Op {
            $($(#[$doc])* $name $(($type))?,)*
            /// `(_ extract high low)`.
            Extract(u32, u32),
        }

        impl Op {
            pub(super) fn apply(self, store: &mut TermStore, args: &[inner::Term]) -> Result<inner::Term, SortError> {
                match (self, args) {
                    (Self::Sub, [_]) => store.apply(inner::Op::Neg, args),
                    (Self::Extract(high, low), &[term]) => store.extract(term, high, low),
                    (Self::Extract(..), _) => Err(SortError::Arity { expected: 1, found: args.len() }),
                    $((Self::$name $(($index))?, _) => store.apply(inner::Op::$name $(($index))?, args),)*
                }
            }
        }
    };
}

operators! {
    /// `not`.
    Not,
    /// `and`.
    And,
    /// `or`.
    Or,
    /// `xor`.
    Xor,
    /// `=>`.
    Implies,
    /// `ite`.
    Ite,
    /// `=`.
    Eq,
    /// `distinct`.
    Distinct,
    /// `+`.
    Add,
    /// `-` of two or more, or `(- x)`.
    Sub,
    /// `*`.
    Mul,
    /// `/`.
    Div,
    /// `div`.
    IntDiv,
    /// `mod`.
    Mod,
    /// `abs`.
    Abs,
    /// `to_real`.
    ToReal,
    /// `to_int`.
    ToInt,
    /// `is_int`.
    IsInt,
    /// `<=`.
    Le,
    /// `<`.
    Lt,
    /// `>=`.
    Ge,
    /// `>`.
    Gt,
    /// `select`.
    Select,
    /// `store`.
    Store,
    /// An operator on bit-vectors that has no index.
    Bv(op: BvOp),
    /// `(_ repeat n)`.
    Repeat(index: u32),
    /// `(_ zero_extend n)`.
    ZeroExtend(index: u32),
    /// `(_ sign_extend n)`.
    SignExtend(index: u32),
    /// `(_ rotate_left n)`.
    RotateLeft(index: u32),
    /// `(_ rotate_right n)`.
    RotateRight(index: u32),
    /// `(_ int_to_bv n)`.
    IntToBv(index: u32),
}
