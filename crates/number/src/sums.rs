//! Sparse sums, as lists of keys with their coefficients.

use crate::Rational;

/// Sorts the terms by key, adds up like ones, and drops those that cancel.
#[inline]
pub fn combine_like<K: Copy + Ord>(terms: &mut Vec<(K, Rational)>) {
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|later, first| {
        let alike = later.0 == first.0;
        if alike {
            first.1 += &later.1;
        }
        alike
    });
    terms.retain(|term| !term.1.is_zero());
}
