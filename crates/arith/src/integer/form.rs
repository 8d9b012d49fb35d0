//! Sparse affine forms over numbered unknowns.

use chronosmt_number::{Rational, combine_like};

/// `constant + Σ a·x`, sorted by unknown and without zero coefficients.
#[derive(Clone, Default, Debug, PartialEq)]
pub(super) struct Form {
    pub(super) terms: Vec<(u32, Rational)>,
    pub(super) constant: Rational,
}

impl Form {
    pub(super) fn unknown(x: u32) -> Self {
        Self { terms: vec![(x, Rational::ONE)], constant: Rational::ZERO }
    }

    /// The sum of multiples of forms.
    pub(super) fn sum<'a>(parts: impl IntoIterator<Item = (&'a Rational, &'a Self)>) -> Self {
        let mut sum = Self::default();
        for (factor, part) in parts {
            sum.terms.extend(part.terms.iter().map(|(x, a)| (*x, a * factor)));
            sum.constant.add_mul(factor, &part.constant);
        }
        combine_like(&mut sum.terms);
        sum
    }

    pub(super) fn scale(&mut self, factor: &Rational) {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        self.constant *= factor;
    }

    /// The greatest common divisor of the coefficients, or 0 if there are none.
    pub(super) fn gcd(&self) -> Rational {
        self.terms.iter().fold(Rational::ZERO, |gcd, term| gcd.gcd(&term.1))
    }

    pub(super) fn at<'a>(&self, value: impl Fn(u32) -> &'a Rational) -> Rational {
        let mut sum = self.constant.clone();
        self.terms.iter().for_each(|(x, a)| sum.add_mul(a, value(*x)));
        sum
    }
}

/// The nearest integer.
pub(super) fn round(number: &Rational) -> Rational {
    if number.is_integer() { number.clone() } else { (number + &Rational::new(1, 2)).floor() }
}
