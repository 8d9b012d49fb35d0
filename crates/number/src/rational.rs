//! The representation, and the questions that can be asked of one number.
//!
//! Invariant: a fraction is in lowest terms with a positive denominator, and it is boxed only if
//! one of its parts is outside `i64`. Equal numbers thus have equal representations, and zero and
//! one are never boxed.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::num::NonZeroI64;

use dashu_int::ops::{Abs, DivEuclid};
use dashu_int::{IBig, Sign};
use num_rational::Ratio;

use crate::{big, gcd_big, gcd_u64};

/// An exact rational in 16 bytes: two machine words, or a pointer when they would overflow.
pub struct Rational(pub(crate) Repr);

/// The zero that a denominator cannot be serves as the tag.
pub(crate) enum Repr {
    Words(i64, NonZeroI64),
    Big(Box<Ratio<IBig>>),
}

use Repr::{Big, Words};

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();
const _: () = assert!(size_of::<Rational>() == 16);

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self::integer(0);
    /// The number 1.
    pub const ONE: Self = Self::integer(1);

    #[inline]
    pub(crate) const fn integer(value: i64) -> Self {
        Self(Words(value, UNIT))
    }

    /// `numer / denom`, reduced.
    ///
    /// # Panics
    /// If `denom` is zero: ruling that out is the caller's duty.
    #[inline]
    pub fn new(numer: i64, denom: i64) -> Self {
        assert!(denom != 0, "a rational with denominator zero");
        let common = gcd_u64(numer.unsigned_abs(), denom.unsigned_abs());
        let size = i128::from(numer.unsigned_abs() / common);
        let numer = if (numer < 0) == (denom < 0) { size } else { -size };
        Self::from_reduced_wide(numer, i128::from(denom.unsigned_abs() / common))
    }

    /// `numer / denom`, reduced.
    ///
    /// # Panics
    /// If `denom` is zero: ruling that out is the caller's duty.
    #[doc(hidden)]
    pub fn from_big(numer: IBig, denom: IBig) -> Self {
        assert!(!denom.is_zero(), "a rational with denominator zero");
        let common = gcd_big(&numer, &denom) * denom.sign();
        if common.is_one() {
            Self::from_reduced_big(numer, denom)
        } else {
            Self::from_reduced_big(numer / &common, denom / &common)
        }
    }

    /// Takes a fraction that is in lowest terms and has a positive denominator.
    #[inline]
    pub(crate) fn from_reduced_wide(numer: i128, denom: i128) -> Self {
        #[cold]
        #[inline(never)]
        fn boxed(numer: i128, denom: i128) -> Rational {
            Rational(Big(Box::new(Ratio::new_raw(numer.into(), denom.into()))))
        }
        debug_assert!(denom > 0);
        match (i64::try_from(numer), i64::try_from(denom).map(NonZeroI64::new)) {
            (Ok(numer), Ok(Some(denom))) => Self(Words(numer, denom)),
            _ => boxed(numer, denom),
        }
    }

    /// Takes a fraction that is in lowest terms and has a positive denominator.
    pub(crate) fn from_reduced_big(numer: IBig, denom: IBig) -> Self {
        debug_assert!(denom > IBig::ZERO);
        match (i64::try_from(&numer), i64::try_from(&denom).map(NonZeroI64::new)) {
            (Ok(numer), Ok(Some(denom))) => Self(Words(numer, denom)),
            _ => Self(Big(Box::new(Ratio::new_raw(numer, denom)))),
        }
    }

    /// The numerator and the positive denominator, if both fit a word. The numerator may be
    /// `i64::MIN`.
    #[inline]
    #[doc(hidden)]
    pub fn as_words(&self) -> Option<(i64, i64)> {
        match self.0 {
            Words(numer, denom) => Some((numer, denom.get())),
            Big(_) => None,
        }
    }

    /// The value, if it is an integer that fits a word.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Words(value, UNIT) => Some(value),
            _ => None,
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Words(0, _))
    }

    /// Whether this is 1.
    #[inline]
    #[doc(hidden)]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Words(1, UNIT))
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Words(numer, _) => *numer < 0,
            Big(ratio) => ratio.numer().sign() == Sign::Negative,
        }
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        match &self.0 {
            Words(numer, _) => *numer > 0,
            Big(ratio) => ratio.numer().sign() == Sign::Positive,
        }
    }

    /// Whether the denominator is 1.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Words(_, denom) => *denom == UNIT,
            Big(ratio) => ratio.denom().is_one(),
        }
    }

    /// -1, 0 or 1.
    #[inline]
    pub fn signum(&self) -> i32 {
        i32::from(self.is_positive()) - i32::from(self.is_negative())
    }

    /// The absolute value.
    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// `1 / self`.
    ///
    /// # Panics
    /// If `self` is zero.
    #[inline]
    #[doc(hidden)]
    pub fn recip(&self) -> Self {
        match &self.0 {
            Words(numer, denom) => {
                assert!(*numer != 0, "division by zero");
                let flipped = denom.get() * numer.signum();
                Self::from_reduced_wide(flipped.into(), numer.unsigned_abs().into())
            }
            Big(ratio) => {
                let numer = ratio.numer();
                Self::from_reduced_big(ratio.denom().clone() * numer.sign(), numer.abs())
            }
        }
    }

    /// The largest integer that is at most `self`.
    #[inline]
    pub fn floor(&self) -> Self {
        match &self.0 {
            Words(value, UNIT) => Self::integer(*value),
            Words(numer, denom) => Self::integer(i64::div_euclid(*numer, denom.get())),
            Big(ratio) => ratio.numer().div_euclid(ratio.denom()).into(),
        }
    }

    /// The smallest integer that is at least `self`.
    #[inline]
    pub fn ceil(&self) -> Self {
        if self.is_integer() { self.clone() } else { self.floor() + Self::ONE }
    }

    /// The numerator in lowest terms, which carries the sign.
    #[inline]
    pub fn numer(&self) -> Self {
        match &self.0 {
            Words(numer, _) => Self::integer(*numer),
            Big(ratio) => ratio.numer().clone().into(),
        }
    }

    /// The denominator in lowest terms, which is positive.
    #[inline]
    pub fn denom(&self) -> Self {
        match &self.0 {
            Words(_, denom) => Self::integer(denom.get()),
            Big(ratio) => ratio.denom().clone().into(),
        }
    }
}

impl Default for Rational {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

// Written out so that what is inlined is a test and a copy, not an allocation.
impl Clone for Rational {
    #[inline]
    fn clone(&self) -> Self {
        #[cold]
        #[inline(never)]
        fn boxed(ratio: &Ratio<IBig>) -> Rational {
            Rational(Big(Box::new(ratio.clone())))
        }
        match &self.0 {
            Words(numer, denom) => Self(Words(*numer, *denom)),
            Big(ratio) => boxed(ratio),
        }
    }
}

// `Ratio` compares and hashes by continued fractions, since it allows unreduced values. Ours are
// canonical, so the parts suffice.
impl PartialEq for Rational {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Words(a, b), Words(c, d)) => a == c && b == d,
            (Big(x), Big(y)) => x.numer() == y.numer() && x.denom() == y.denom(),
            _ => false,
        }
    }
}

impl Eq for Rational {}

impl Hash for Rational {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Words(numer, denom) => (numer, denom).hash(state),
            Big(ratio) => (ratio.numer(), ratio.denom()).hash(state),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_words(), other.as_words()) {
            (Some((a, b)), Some((c, d))) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => big::compare(self, other),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
