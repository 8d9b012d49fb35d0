//! Conversions from and to integers, floats and text.

use std::fmt;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::rational::Repr;
use crate::{Rational, big};

/// Any number of this many decimal digits fits an `i64`.
const WORD_DIGITS: usize = 18;

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        Self::integer(value)
    }
}

impl From<i32> for Rational {
    #[inline]
    fn from(value: i32) -> Self {
        Self::integer(value.into())
    }
}

#[doc(hidden)]
impl From<IBig> for Rational {
    fn from(value: IBig) -> Self {
        Self::from_reduced_big(value, IBig::ONE)
    }
}

impl Rational {
    /// Reads an SMT-LIB numeral (`42`) or decimal (`4.20`). Leading zeros are accepted; a sign, an
    /// exponent or a point without digits on both sides is not.
    pub fn from_decimal(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, "0"));
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        if !is_digits(whole) || !is_digits(fraction) {
            return None;
        }
        let fraction = fraction.trim_end_matches('0');
        let places = fraction.len();
        if whole.len() + places <= WORD_DIGITS {
            let digits = whole.bytes().chain(fraction.bytes());
            let numer = digits.fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
            return Some(match places {
                0 => Self::integer(numer),
                _ => Self::new(numer, 10_i64.pow(places as u32)),
            });
        }
        // dashu parses by divide and conquer. A general gcd would be quadratic, but only twos and
        // fives can cancel against a power of ten.
        let mut numer: UBig = [whole, fraction].concat().parse().ok()?;
        let twos = numer.trailing_zeros().unwrap_or(0).min(places);
        numer >>= twos;
        let fives = remove_fives(&mut numer, places);
        let denom = UBig::from(5_u8).pow(places - fives) << (places - twos);
        Some(Self::from_reduced_big(numer.into(), denom.into()))
    }

    /// The length in bits of the numerator and the denominator together.
    #[doc(hidden)]
    pub fn bits(&self) -> usize {
        let (numer, denom) = self.to_big();
        numer.bit_len() + denom.bit_len()
    }

    /// The numerator and the positive denominator, in lowest terms.
    #[doc(hidden)]
    pub fn to_big(&self) -> (IBig, IBig) {
        let (numer, denom) = big::parts(self);
        (numer.into_owned(), denom.into_owned())
    }

    /// An approximation, with a relative error of at most 2^-50 if it is a normal float. Beyond
    /// that range it is infinite, subnormal or zero, but never NaN.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Words(numer, denom) => *numer as f64 / denom.get() as f64,
            Repr::Big(ratio) => approximate(ratio.numer(), ratio.denom()),
        }
    }
}

/// Divides by the largest power of five, up to `5^limit`, that goes evenly; returns its exponent.
/// The step doubles while it succeeds and then halves, so the divisions are logarithmically many.
fn remove_fives(value: &mut UBig, limit: usize) -> usize {
    let (mut removed, mut step, mut growing) = (0, 1, true);
    while step > 0 {
        let power = UBig::from(5_u8).pow(step);
        if removed + step <= limit && (&*value % &power).is_zero() {
            *value /= power;
            removed += step;
        } else {
            growing = false;
        }
        step = if growing { step * 2 } else { step / 2 };
    }
    removed
}

/// Either part may be beyond the range of floats while the quotient is not, so this divides their
/// leading 64 bits and scales afterwards: three roundings of 2^-53 and two truncations of 2^-63.
#[cold]
fn approximate(numer: &IBig, denom: &IBig) -> f64 {
    /// Past this exponent the result is zero or infinite; half of it is still a normal exponent.
    const SATURATED: i64 = 2000;
    let leading = |value: &IBig| {
        let dropped = value.bit_len().saturating_sub(64);
        ((value >> dropped).unsigned_abs().to_f64().value(), dropped as i64)
    };
    let power_of_two = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    let ((top, up), (bottom, down)) = (leading(numer), leading(denom));
    let exponent = (up - down).clamp(-SATURATED, SATURATED);
    let size = top / bottom * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2);
    if *numer < IBig::ZERO { -size } else { size }
}

/// Prints `5` or `-3/4`.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numer, denom) = big::parts(self);
        if denom.is_one() { write!(f, "{numer}") } else { write!(f, "{numer}/{denom}") }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
