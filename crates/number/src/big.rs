//! Arithmetic when an operand is boxed.
//!
//! `Ratio`'s own operators reduce the full result. These follow Knuth (TAOCP volume 2, section
//! 4.5.1) and take gcds of the operands, which are half as long and often a single word.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::IBig;

use crate::rational::Repr;
use crate::{Rational, gcd_big};

type Part<'a> = Cow<'a, IBig>;

/// The numerator and denominator, without allocating: an `IBig` holds a word inline.
#[inline]
pub(crate) fn parts(x: &Rational) -> (Part<'_>, Part<'_>) {
    match &x.0 {
        Repr::Words(numer, denom) => (Cow::Owned((*numer).into()), Cow::Owned(denom.get().into())),
        Repr::Big(ratio) => (Cow::Borrowed(ratio.numer()), Cow::Borrowed(ratio.denom())),
    }
}

fn divided<'a>(value: &'a IBig, factor: &IBig) -> Part<'a> {
    if factor.is_one() { Cow::Borrowed(value) } else { Cow::Owned(value / factor) }
}

/// `x + y`, or `x - y` if `SUBTRACT`.
#[cold]
#[inline(never)]
pub(crate) fn sum<const SUBTRACT: bool>(x: &Rational, y: &Rational) -> Rational {
    let ((a, b), (c, d)) = (parts(x), parts(y));
    let (shared, b_rest, numer);
    if b == d {
        (shared, b_rest) = (Cow::Borrowed(&*b), Cow::Owned(IBig::ONE));
        numer = if SUBTRACT { &*a - &*c } else { &*a + &*c };
    } else {
        shared = Cow::Owned(gcd_big(&b, &d));
        b_rest = divided(&b, &shared);
        let (left, right) = (&*a * &*divided(&d, &shared), &*c * &*b_rest);
        numer = if SUBTRACT { left - right } else { left + right };
    }
    // Only a divisor of `shared` can cancel.
    let factor = gcd_big(&numer, &shared);
    let denom = &*b_rest * &*divided(&d, &factor);
    Rational::from_reduced_big(if factor.is_one() { numer } else { numer / factor }, denom)
}

/// `a/b * c/d` for reduced fractions; `d` may be negative.
fn cross_cancelled(a: &IBig, b: &IBig, c: &IBig, d: &IBig) -> Rational {
    if a.is_zero() || c.is_zero() {
        return Rational::ZERO;
    }
    let (outer, inner) = (gcd_big(a, d), gcd_big(b, c));
    let numer = &*divided(a, &outer) * &*divided(c, &inner);
    let denom = &*divided(b, &inner) * &*divided(d, &outer);
    Rational::from_reduced_big(numer * d.sign(), denom * d.sign())
}

#[cold]
#[inline(never)]
pub(crate) fn product(x: &Rational, y: &Rational) -> Rational {
    let ((a, b), (c, d)) = (parts(x), parts(y));
    cross_cancelled(&a, &b, &c, &d)
}

/// `x / y`, where `y` is not zero.
#[cold]
#[inline(never)]
pub(crate) fn quotient(x: &Rational, y: &Rational) -> Rational {
    let ((a, b), (c, d)) = (parts(x), parts(y));
    cross_cancelled(&a, &b, &d, &c)
}

#[cold]
#[inline(never)]
pub(crate) fn negation(x: &Rational) -> Rational {
    let (numer, denom) = x.to_big();
    Rational::from_reduced_big(-numer, denom)
}

/// The gcd of the numerators over the lcm of the denominators.
#[cold]
#[inline(never)]
pub(crate) fn gcd(x: &Rational, y: &Rational) -> Rational {
    let ((a, b), (c, d)) = (parts(x), parts(y));
    Rational::from_reduced_big(gcd_big(&a, &c), &*divided(&b, &gcd_big(&b, &d)) * &*d)
}

#[cold]
#[inline(never)]
pub(crate) fn compare(x: &Rational, y: &Rational) -> Ordering {
    x.signum().cmp(&y.signum()).then_with(|| {
        let ((a, b), (c, d)) = (parts(x), parts(y));
        if b == d { a.cmp(&c) } else { (&*a * &*d).cmp(&(&*c * &*b)) }
    })
}
