//! Greatest common divisors.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

/// Beyond this difference in length, one division is cheaper than the subtractions it saves.
const UNBALANCED_BITS: u32 = 6;

/// The greatest common divisor, by Stein's binary algorithm; `gcd_u64(0, 0)` is 0.
#[inline]
pub fn gcd_u64(a: u64, b: u64) -> u64 {
    let (mut low, mut high) = (a.min(b), a.max(b));
    if low <= 1 {
        return if low == 0 { high } else { 1 };
    }
    if high >> UNBALANCED_BITS > low {
        high %= low;
        if high == 0 {
            return low;
        }
    }
    let twos = (low | high).trailing_zeros();
    low >>= low.trailing_zeros();
    high >>= high.trailing_zeros();
    while low != high {
        // Negation keeps trailing zeros, so counting them need not wait for the absolute value.
        let zeros = high.wrapping_sub(low).trailing_zeros();
        (low, high) = (low.min(high), low.abs_diff(high) >> zeros);
    }
    low << twos
}

/// The non-negative greatest common divisor, by Lehmer's algorithm; that of 0 and 0 is 0.
pub fn gcd_big(a: &IBig, b: &IBig) -> IBig {
    if a.is_one() || b.is_one() {
        IBig::ONE
    } else if a.is_zero() && b.is_zero() {
        IBig::ZERO
    } else {
        a.gcd(b).into()
    }
}
