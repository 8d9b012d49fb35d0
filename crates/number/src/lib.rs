//! Exact rationals that cost a few machine instructions while they are small.
//!
//! ```
//! use chronosmt_number::Rational;
//!
//! let mut sum = Rational::new(1, 4);
//! sum.add_mul(&Rational::from(-2), &Rational::from_decimal("0.5").unwrap());
//! assert_eq!(sum.to_string(), "-3/4");
//! ```

mod big;
mod bits;
mod convert;
mod gcd;
mod ops;
mod rational;
mod sums;
mod words;

pub use bits::BitVector;
pub use dashu_int::IBig;
pub use gcd::{gcd_big, gcd_u64};
pub use rational::Rational;
pub use sums::combine_like;
