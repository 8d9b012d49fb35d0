//! Delta-rationals, which turn strict bounds into weak ones.

use chronosmt_number::Rational;

/// `real + delta·δ` for a positive infinitesimal δ, ordered accordingly.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Delta {
    pub(crate) real: Rational,
    pub(crate) delta: Rational,
}

impl From<Rational> for Delta {
    fn from(real: Rational) -> Self {
        Self { real, delta: Rational::ZERO }
    }
}

impl Delta {
    /// Adds `factor` times `other`.
    #[inline]
    pub fn add_mul(&mut self, factor: &Rational, other: &Self) {
        if !other.real.is_zero() {
            self.real.add_mul(factor, &other.real);
        }
        if !other.delta.is_zero() {
            self.delta.add_mul(factor, &other.delta);
        }
    }

    /// The number, if δ has no part in it.
    pub fn as_rational(&self) -> Option<&Rational> {
        self.delta.is_zero().then_some(&self.real)
    }

    /// The number that this is for a given δ.
    pub fn at(&self, delta: &Rational) -> Rational {
        &self.real + &(&self.delta * delta)
    }

    #[inline]
    pub(crate) fn is_integer(&self) -> bool {
        self.delta.is_zero() && self.real.is_integer()
    }

    #[inline]
    pub(crate) fn floor(&self) -> Rational {
        let is_below = self.delta.is_negative() && self.real.is_integer();
        if is_below { &self.real - &Rational::ONE } else { self.real.floor() }
    }

    #[inline]
    pub(crate) fn ceil(&self) -> Rational {
        let is_above = self.delta.is_positive() && self.real.is_integer();
        if is_above { &self.real + &Rational::ONE } else { self.real.ceil() }
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }

    #[inline]
    pub(crate) fn times(&self, factor: &Rational) -> Self {
        Self { real: &self.real * factor, delta: &self.delta * factor }
    }
}

/// The number to within a relative error of 2^-50, or NaN if it is so large or small that
/// products could leave the range in which that holds.
#[inline]
pub(crate) fn approximate(number: &Rational) -> f64 {
    if let Some((numerator, denominator)) = number.as_words() {
        return numerator as f64 / denominator as f64;
    }
    let float = number.to_f64();
    if (1e-100..1e100).contains(&float.abs()) { float } else { f64::NAN }
}
