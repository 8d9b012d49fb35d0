//! The operators. Each inlines only the case of small integers, and calls out for the rest.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::rational::Repr;
use crate::{Rational, big, words};

impl Rational {
    /// `self += a * b`, the step of a row operation.
    #[inline]
    #[doc(hidden)]
    pub fn add_mul(&mut self, a: &Self, b: &Self) {
        if let (Repr::Words(numer, denom), Some(a), Some(b)) = (&mut self.0, a.to_i64(), b.to_i64())
            && let Some(product) = a.checked_mul(b)
            && let Some(scaled) = product.checked_mul(denom.get())
            && let Some(sum) = numer.checked_add(scaled)
        {
            // Adding an integer keeps a fraction in lowest terms.
            *numer = sum;
        } else if !a.is_zero() && !b.is_zero() {
            self.add_mul_general(a, b);
        }
    }

    #[inline(never)]
    fn add_mul_general(&mut self, a: &Self, b: &Self) {
        let product = a * b;
        *self = if self.is_zero() { product } else { &*self + &product };
    }

    /// `self / divisor`, or `None` if `divisor` is zero.
    #[inline]
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self / divisor)
    }

    /// The largest rational of which both are integer multiples; 0 if both are 0.
    #[inline]
    #[doc(hidden)]
    pub fn gcd(&self, other: &Self) -> Self {
        match (self.as_words(), other.as_words()) {
            (Some(x), Some(y)) => words::gcd(x, y),
            _ => big::gcd(self, other),
        }
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: Self) -> Rational {
        match (self.as_words(), other.as_words()) {
            (Some((a, 1)), Some((c, 1))) => {
                Rational::from_reduced_wide(i128::from(a) + i128::from(c), 1)
            }
            (_, Some((0, _))) => self.clone(),
            (Some(x), Some(y)) => words::sum::<false>(x, y),
            _ => big::sum::<false>(self, other),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    #[inline]
    fn sub(self, other: Self) -> Rational {
        match (self.as_words(), other.as_words()) {
            (Some((a, 1)), Some((c, 1))) => {
                Rational::from_reduced_wide(i128::from(a) - i128::from(c), 1)
            }
            (_, Some((0, _))) => self.clone(),
            (Some(x), Some(y)) => words::sum::<true>(x, y),
            _ => big::sum::<true>(self, other),
        }
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: Self) -> Rational {
        match (self.as_words(), other.as_words()) {
            (Some((a, 1)), Some((c, 1))) => {
                Rational::from_reduced_wide(i128::from(a) * i128::from(c), 1)
            }
            (Some((0, _)), _) | (_, Some((0, _))) => Rational::ZERO,
            (Some(x), Some(y)) => words::product(x, y),
            _ => big::product(self, other),
        }
    }
}

/// Panics if the divisor is zero; see [`Rational::checked_div`].
impl Div for &Rational {
    type Output = Rational;

    #[inline]
    fn div(self, other: Self) -> Rational {
        match (self.as_words(), other.as_words()) {
            (_, Some((0, _))) => panic!("division by zero"),
            (_, Some((1, 1))) => self.clone(),
            (_, Some((-1, 1))) => -self,
            (Some(x), Some(y)) => words::quotient(x, y),
            _ => big::quotient(self, other),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match self.0 {
            Repr::Words(numer, denom) if numer != i64::MIN => Rational(Repr::Words(-numer, denom)),
            _ => big::negation(self),
        }
    }
}

impl Neg for Rational {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        -&self
    }
}

/// Derives an operator's other forms from the one on two references.
macro_rules! by_reference {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident) => {
        impl $Op for Rational {
            type Output = Rational;

            #[inline]
            fn $op(self, other: Rational) -> Rational {
                (&self).$op(&other)
            }
        }

        impl $Op<&Rational> for Rational {
            type Output = Rational;

            #[inline]
            fn $op(self, other: &Rational) -> Rational {
                (&self).$op(other)
            }
        }

        impl $Op<Rational> for &Rational {
            type Output = Rational;

            #[inline]
            fn $op(self, other: Rational) -> Rational {
                self.$op(&other)
            }
        }

        impl $Assign<&Rational> for Rational {
            #[inline]
            fn $assign(&mut self, other: &Rational) {
                *self = (&*self).$op(other);
            }
        }

        impl $Assign for Rational {
            #[inline]
            fn $assign(&mut self, other: Rational) {
                *self = (&*self).$op(&other);
            }
        }
    };
}

by_reference!(Add::add, AddAssign::add_assign);
by_reference!(Sub::sub, SubAssign::sub_assign);
by_reference!(Mul::mul, MulAssign::mul_assign);
by_reference!(Div::div, DivAssign::div_assign);
