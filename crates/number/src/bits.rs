//! Bit-vector constants, with the arithmetic of SMT-LIB.

use std::fmt;

use dashu_int::ops::{BitTest, PowerOfTwo};
use dashu_int::{IBig, Sign, UBig};

/// A bit-vector of any width. One of width 0 can be made, but a solver refuses it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct BitVector {
    width: u32,
    /// Below `2^width`.
    value: UBig,
}

impl BitVector {
    /// The integer modulo `2^width`.
    pub fn new(width: u32, value: i128) -> Self {
        Self::from_big(width, value.into())
    }

    /// The same for an integer of any size.
    #[doc(hidden)]
    pub fn from_big(width: u32, value: IBig) -> Self {
        let (sign, size) = value.into_parts();
        let size = Self::wrap(width, size);
        if sign == Sign::Negative { size.neg() } else { size }
    }

    fn wrap(width: u32, mut value: UBig) -> Self {
        value.clear_high_bits(width as usize);
        Self { width, value }
    }

    /// The bit-vector of these bits, the lowest first.
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Self {
        let mut vector = Self { width: 0, value: UBig::ZERO };
        for bit in bits {
            if bit {
                vector.value.set_bit(vector.width as usize);
            }
            vector.width += 1;
        }
        vector
    }

    /// The number of bits.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The bit of weight `2^index`.
    pub fn bit(&self, index: u32) -> bool {
        self.value.bit(index as usize)
    }

    /// The value without a sign, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.value).ok()
    }
}

/// The arithmetic that the evaluator and the simplifier need. Users have the solver for it.
/// An operation on two bit-vectors has the width of the first.
#[doc(hidden)]
impl BitVector {
    /// The bit-vector of binary or hexadecimal digits, as after `#b` or `#x`.
    pub fn from_digits(digits: &str, is_hexadecimal: bool) -> Option<Self> {
        let size = if is_hexadecimal { 4 } else { 1 };
        let width = u32::try_from(digits.len()).ok()?.checked_mul(size)?;
        Some(Self { width, value: UBig::from_str_radix(digits, 1 << size).ok()? })
    }

    /// The value without a sign.
    pub fn unsigned(&self) -> IBig {
        self.value.clone().into()
    }

    /// The value in two's complement.
    pub fn signed(&self) -> IBig {
        if self.is_negative() { -self.neg().unsigned() } else { self.unsigned() }
    }

    /// Whether the highest bit is set.
    pub fn is_negative(&self) -> bool {
        self.bit(self.width.saturating_sub(1))
    }

    /// Whether no bit is set.
    pub fn is_zero(&self) -> bool {
        self.value.is_zero()
    }

    /// Whether the value is 1.
    pub fn is_one(&self) -> bool {
        self.value.is_one()
    }

    /// Whether every bit is set.
    pub fn is_ones(&self) -> bool {
        self.value.trailing_ones() == Some(self.width as usize)
    }

    /// The exponent, if the value is a power of two.
    pub fn log2(&self) -> Option<u32> {
        self.value.is_power_of_two().then(|| self.value.bit_len() as u32 - 1)
    }

    /// The value as the distance of a shift: at most the width.
    pub fn distance(&self) -> u32 {
        u32::try_from(&self.value).map_or(self.width, |value| value.min(self.width))
    }

    /// `bvnot`.
    pub fn not(&self) -> Self {
        Self { width: self.width, value: UBig::ones(self.width as usize) - &self.value }
    }

    /// `bvneg`.
    pub fn neg(&self) -> Self {
        Self::wrap(self.width, self.not().value + UBig::ONE)
    }

    /// `bvand`.
    pub fn and(&self, other: &Self) -> Self {
        Self::wrap(self.width, &self.value & &other.value)
    }

    /// `bvor`.
    pub fn or(&self, other: &Self) -> Self {
        Self::wrap(self.width, &self.value | &other.value)
    }

    /// `bvxor`.
    pub fn xor(&self, other: &Self) -> Self {
        Self::wrap(self.width, &self.value ^ &other.value)
    }

    /// `bvadd`.
    pub fn add(&self, other: &Self) -> Self {
        Self::wrap(self.width, &self.value + &other.value)
    }

    /// `bvmul`.
    pub fn mul(&self, other: &Self) -> Self {
        Self::wrap(self.width, &self.value * &other.value)
    }

    /// `bvudiv`. A quotient by zero has every bit set.
    pub fn udiv(&self, other: &Self) -> Self {
        if other.is_zero() {
            return Self::new(self.width, -1);
        }
        Self::wrap(self.width, &self.value / &other.value)
    }

    /// `bvurem`. A remainder by zero is the dividend.
    pub fn urem(&self, other: &Self) -> Self {
        if other.is_zero() {
            self.clone()
        } else {
            Self::wrap(self.width, &self.value % &other.value)
        }
    }

    /// The factor that makes the value 1, if it is odd. Newton's step doubles the right bits.
    pub fn inverse(&self) -> Option<Self> {
        let (mut inverse, two) = (self.bit(0).then(|| self.clone())?, Self::new(self.width, 2));
        while !self.mul(&inverse).is_one() {
            inverse = inverse.mul(&two.add(&self.mul(&inverse).neg()));
        }
        Some(inverse)
    }

    /// These bits above those of `low`.
    pub fn concat(&self, low: &Self) -> Self {
        let value = (&self.value << low.width as usize) | &low.value;
        Self { width: self.width.saturating_add(low.width), value }
    }

    /// `width` bits, from bit `low` up.
    pub fn extract(&self, low: u32, width: u32) -> Self {
        Self::wrap(width, &self.value >> low as usize)
    }
}

/// Prints `#x1f` if the width allows, and else `#b11111`.
impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mark, size, digits) = match self.width % 4 {
            0 => ('x', 4, format!("{:x}", self.value)),
            _ => ('b', 1, format!("{:b}", self.value)),
        };
        let zeros = "0".repeat((self.width as usize / size).saturating_sub(digits.len()));
        write!(f, "#{mark}{zeros}{digits}")
    }
}
