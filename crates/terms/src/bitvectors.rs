//! The sorts, constants and operators of bit-vectors, with their sort rules.

use chronosmt_number::BitVector;

use crate::check::{SortError, at_least, exactly};
use crate::ids::{Sort, Term};
use crate::op::Op;
use crate::sorts::{Size, SortKind};
use crate::store::TermStore;

/// The most bits of a sort that a user may write.
pub(crate) const WIDEST: u32 = 1 << 20;

macro_rules! operators {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// An operator on bit-vectors that has no index.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum BvOp {
            $($(#[$doc])* $variant,)*
        }

        impl BvOp {
            /// Every operator.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name in SMT-LIB.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

operators! {
    /// Two or more, the first highest.
    Concat = "concat",
    /// Each bit flipped.
    Not = "bvnot",
    /// Bitwise, over two or more.
    And = "bvand",
    /// Bitwise, over two or more.
    Or = "bvor",
    /// Bitwise, over two or more.
    Xor = "bvxor",
    /// Bitwise.
    Nand = "bvnand",
    /// Bitwise.
    Nor = "bvnor",
    /// Bitwise.
    Xnor = "bvxnor",
    /// One bit that says whether two are equal.
    Comp = "bvcomp",
    /// The opposite.
    Neg = "bvneg",
    /// The sum of two or more.
    Add = "bvadd",
    /// The first less the others.
    Sub = "bvsub",
    /// The product of two or more.
    Mul = "bvmul",
    /// The unsigned quotient; by zero, all ones.
    Udiv = "bvudiv",
    /// The unsigned remainder; by zero, the dividend.
    Urem = "bvurem",
    /// The signed quotient, rounded towards zero.
    Sdiv = "bvsdiv",
    /// The remainder with the sign of the dividend.
    Srem = "bvsrem",
    /// The remainder with the sign of the divisor.
    Smod = "bvsmod",
    /// A shift to the left.
    Shl = "bvshl",
    /// A shift to the right that brings in zeros.
    Lshr = "bvlshr",
    /// A shift to the right that repeats the sign.
    Ashr = "bvashr",
    /// Unsigned `<`.
    Ult = "bvult",
    /// Unsigned `<=`.
    Ule = "bvule",
    /// Unsigned `>`.
    Ugt = "bvugt",
    /// Unsigned `>=`.
    Uge = "bvuge",
    /// Signed `<`.
    Slt = "bvslt",
    /// Signed `<=`.
    Sle = "bvsle",
    /// Signed `>`.
    Sgt = "bvsgt",
    /// Signed `>=`.
    Sge = "bvsge",
    /// Whether negation overflows.
    Nego = "bvnego",
    /// Whether the unsigned sum overflows.
    Uaddo = "bvuaddo",
    /// Whether the signed sum overflows.
    Saddo = "bvsaddo",
    /// Whether the unsigned difference overflows.
    Usubo = "bvusubo",
    /// Whether the signed difference overflows.
    Ssubo = "bvssubo",
    /// Whether the unsigned product overflows.
    Umulo = "bvumulo",
    /// Whether the signed product overflows.
    Smulo = "bvsmulo",
    /// Whether the signed quotient overflows.
    Sdivo = "bvsdivo",
    /// One bit that says whether any is set.
    RedOr = "bvredor",
    /// One bit that says whether all are set.
    RedAnd = "bvredand",
    /// The unsigned value, as an integer.
    UbvToInt = "ubv_to_int",
    /// The signed value, as an integer.
    SbvToInt = "sbv_to_int",
}

fn checked_width(width: u64) -> Result<u32, SortError> {
    (1..=u64::from(WIDEST)).contains(&width).then_some(width as u32).ok_or(SortError::Width)
}

impl TermStore {
    /// The sort of the bit-vectors of a width, from 1 to 2^20.
    pub fn bitvector_sort(&mut self, width: u32) -> Result<Sort, SortError> {
        checked_width(width.into()).map(|width| self.sort_of_width(width))
    }

    /// The same for a width that is known to be positive. A rewrite may pass the limit.
    #[doc(hidden)]
    pub fn sort_of_width(&mut self, width: u32) -> Sort {
        let kind = SortKind::BitVector(width);
        // An entry may be left over from before a truncation.
        let is_alive =
            |sort: &&Sort| self.sorts.facts.get(sort.index()).is_some_and(|f| f.kind == kind);
        if let Some(&sort) = self.sorts.by_width.get(&width).filter(is_alive) {
            return sort;
        }
        let sort = self.declare_sort("BitVec");
        let facts = &mut self.sorts.facts[sort.index()];
        (facts.kind, facts.size) =
            (kind, Size { least: 2_u64.saturating_pow(width), varies: false });
        self.sorts.by_width.insert(width, sort);
        sort
    }

    /// The width of a sort of bit-vectors.
    #[inline]
    pub fn sort_width(&self, sort: Sort) -> Option<u32> {
        if let SortKind::BitVector(width) = self.sort_kind(sort) { Some(width) } else { None }
    }

    /// The width of a term, or 0 if it is no bit-vector.
    #[inline]
    pub fn width(&self, term: Term) -> u32 {
        self.sort_width(self.sort(term)).unwrap_or(0)
    }

    /// Whether the term is a bit-vector, or has one as an argument.
    #[doc(hidden)]
    #[inline]
    pub fn involves_bits(&self, term: Term) -> bool {
        self.width(term) > 0 || self.args(term).iter().any(|&arg| self.width(arg) > 0)
    }

    /// The term for a constant.
    pub fn bitvector(&mut self, value: &BitVector) -> Result<Term, SortError> {
        checked_width(value.width().into()).map(|_| self.intern_bits(value))
    }

    /// The same for a width that is known to be positive.
    #[doc(hidden)]
    pub fn intern_bits(&mut self, value: &BitVector) -> Term {
        let sort = self.sort_of_width(value.width());
        self.intern_number(value.unsigned().into(), sort)
    }

    /// The value of a term, if it is a constant bit-vector.
    #[inline]
    pub fn as_bitvector(&self, term: Term) -> Option<BitVector> {
        let Op::Bits(id) = self.op(term) else { return None };
        let value = self.rational(id);
        let value = value.to_i64().map_or_else(|| value.to_big().0, Into::into);
        Some(BitVector::from_big(self.width(term), value))
    }

    /// The bits of a term from `high` down to `low`, where the lowest is bit 0.
    pub fn extract(&mut self, term: Term, high: u32, low: u32) -> Result<Term, SortError> {
        self.owns(&[term])?;
        if high < low || high >= self.vector_width(term, 0)? {
            return Err(SortError::Slice);
        }
        let sort = self.sort_of_width(high - low + 1);
        Ok(self.intern(Op::Extract(low), &[term], sort))
    }

    fn vector_width(&self, term: Term, position: usize) -> Result<u32, SortError> {
        self.sort_width(self.sort(term)).ok_or(SortError::NotABitVector { position })
    }

    /// Checks the arguments of an operator on bit-vectors, and gives the sort of the result.
    pub(crate) fn vector_signature(&mut self, op: Op, args: &[Term]) -> Result<Sort, SortError> {
        use BvOp::*;
        match op {
            Op::Bv(Concat | And | Or | Xor | Add | Mul) => at_least(1, args),
            Op::Bv(Sub) => at_least(2, args),
            Op::Bv(Not | Neg | Nego | RedOr | RedAnd | UbvToInt | SbvToInt) => exactly(1, args),
            Op::Bv(_) => exactly(2, args),
            _ => exactly(1, args),
        }?;
        let (mut total, first) = (0, self.sort(args[0]));
        for (position, &arg) in args.iter().enumerate() {
            let expected = match op {
                Op::IntToBv(_) => Sort::INT,
                _ => {
                    total += u64::from(self.vector_width(arg, position)?);
                    if op == Op::Bv(Concat) { self.sort(arg) } else { first }
                }
            };
            if self.sort(arg) != expected {
                return Err(SortError::Argument { position, expected, found: self.sort(arg) });
            }
        }
        let width = match op {
            Op::Bv(Ult | Ule | Ugt | Uge | Slt | Sle | Sgt | Sge) => return Ok(Sort::BOOL),
            Op::Bv(Nego | Uaddo | Saddo | Usubo | Ssubo | Umulo | Smulo | Sdivo) => {
                return Ok(Sort::BOOL);
            }
            Op::Bv(UbvToInt | SbvToInt) => return Ok(Sort::INT),
            Op::Bv(Concat) => total,
            Op::Bv(Comp | RedOr | RedAnd) => 1,
            Op::Repeat(times) => total * u64::from(times),
            Op::ZeroExtend(more) | Op::SignExtend(more) => total + u64::from(more),
            Op::IntToBv(width) => width.into(),
            _ => return Ok(first),
        };
        checked_width(width).map(|width| self.sort_of_width(width))
    }
}
