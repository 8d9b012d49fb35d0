//! Arithmetic on fractions of machine words (Knuth, TAOCP volume 2, section 4.5.1).
//!
//! Operands are reduced and have positive denominators. Their parts are at most 2^63 in size, so
//! a product of two, and a sum of two such products, fits an `i128`. Common factors are found in
//! the operands, never in the wide result.

use crate::{Rational, gcd_u64};

/// A numerator and its positive denominator.
type Fraction = (i64, i64);

#[inline]
fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// The greatest common divisor, which fits because it divides `positive`.
#[inline]
fn common(any: i64, positive: i64) -> i64 {
    gcd_u64(any.unsigned_abs(), positive.unsigned_abs()).cast_signed()
}

/// Divides both numbers by their greatest common divisor.
#[inline]
fn cancel(any: i64, positive: i64) -> (i64, i64) {
    match common(any, positive) {
        1 => (any, positive),
        factor => (any / factor, positive / factor),
    }
}

/// `a/b + c/d`, or `a/b - c/d` if `SUBTRACT`: the numerator `i64::MIN` cannot be negated first.
pub(crate) fn sum<const SUBTRACT: bool>((a, b): Fraction, (c, d): Fraction) -> Rational {
    let combine = |left: i128, right: i128| if SUBTRACT { left - right } else { left + right };
    let (shared, b_rest, d_rest) = if b == d {
        (b, 1, 1)
    } else {
        match common(b, d) {
            1 => (1, b, d),
            shared => (shared, b / shared, d / shared),
        }
    };
    let numer = combine(wide(a, d_rest), wide(c, b_rest));
    // Only a divisor of `shared` can cancel.
    let (numer, shared) = if shared == 1 {
        (numer, 1)
    } else if let Ok(numer) = i64::try_from(numer) {
        let (numer, shared) = cancel(numer, shared);
        (numer.into(), shared)
    } else {
        match common((numer % i128::from(shared)) as i64, shared) {
            1 => (numer, shared),
            factor => (numer / i128::from(factor), shared / factor),
        }
    };
    // `d_rest * shared` divides `d`, so it fits.
    Rational::from_reduced_wide(numer, wide(b_rest, d_rest * shared))
}

/// `a/b * c/d`.
pub(crate) fn product((a, b): Fraction, (c, d): Fraction) -> Rational {
    let (a, d) = cancel(a, d);
    let (c, b) = cancel(c, b);
    Rational::from_reduced_wide(wide(a, c), wide(b, d))
}

/// `a/b` divided by `c/d`, which is not zero.
pub(crate) fn quotient((a, b): Fraction, (c, d): Fraction) -> Rational {
    let negative = (a < 0) != (c < 0);
    let (a, c) = (a.unsigned_abs(), c.unsigned_abs());
    let (a, c) = match gcd_u64(a, c) {
        1 => (a, c),
        factor => (a / factor, c / factor),
    };
    let (b, d) = cancel(b, d);
    let size = i128::from(a) * i128::from(d);
    let numer = if negative { -size } else { size };
    Rational::from_reduced_wide(numer, i128::from(b) * i128::from(c))
}

/// The gcd of the numerators over the lcm of the denominators.
pub(crate) fn gcd((a, b): Fraction, (c, d): Fraction) -> Rational {
    let numer = gcd_u64(a.unsigned_abs(), c.unsigned_abs());
    Rational::from_reduced_wide(numer.into(), wide(cancel(b, d).0, d))
}
