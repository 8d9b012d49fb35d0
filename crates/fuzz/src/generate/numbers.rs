//! Numeric constants, in each way that SMT-LIB can write them.

use dashu_int::{IBig, UBig};

use super::backbone::Family;
use super::scope::Sort;
use super::{Generator, Size};

/// Where machine arithmetic changes its ways: 32- and 64-bit words, their products, and floats.
const BOUNDARY_BITS: [u32; 9] = [31, 31, 32, 53, 62, 63, 63, 64, 127];

impl Generator {
    /// Any number. Most are small, so that bounds meet exactly and strictness matters.
    pub(super) fn number(&mut self, sort: Sort) -> String {
        if self.chance(20) {
            return self.zero(sort);
        }
        let size = self.positive(sort, self.profile.huge);
        self.with_sign(size)
    }

    pub(super) fn zero(&mut self, sort: Sort) -> String {
        if sort == Sort::Int { "0" } else { self.pick(&["0", "0.0"]) }.into()
    }

    /// A coefficient other than zero.
    pub(super) fn factor(&mut self, sort: Sort) -> String {
        let size = self.magnitude(sort);
        self.with_sign(size)
    }

    pub(super) fn divisor(&mut self, sort: Sort) -> String {
        if self.profile.divides_by_zero && self.chance(50) { "0".into() } else { self.factor(sort) }
    }

    /// A positive coefficient. Huge ones over many unbounded integers are beyond every solver.
    pub(super) fn magnitude(&mut self, sort: Sort) -> String {
        let profile = &self.profile;
        let is_tame = !profile.logic.has_integers()
            || profile.family == Family::Bounded
            || profile.size == Size::Tiny;
        self.positive(sort, if is_tame { profile.huge } else { 0 })
    }

    fn with_sign(&mut self, size: String) -> String {
        if self.chance(45) { format!("(- {size})") } else { size }
    }

    /// `huge` is the percentage of huge numbers.
    fn positive(&mut self, sort: Sort, huge: u32) -> String {
        if sort == Sort::Int || !self.unusual() {
            return self.whole(huge);
        }
        match self.between(0, 2) {
            0 => format!("(/ {} {})", self.whole(huge), self.whole(huge)),
            1 => format!("{}.{}", self.between(0, 3), self.pick(&["5", "25", "1", "001", "750"])),
            _ => format!("{}.0", self.whole(huge)),
        }
    }

    fn whole(&mut self, huge: u32) -> String {
        if !self.chance(huge) {
            return self.pick(&[1, 1, 1, 2, 2, 3, 4, 5, 7]).to_string();
        }
        let near = self.boundary();
        if self.chance(10) { format!("{near}{}", self.rng.u64(..)) } else { near.to_string() }
    }

    /// A number within two of a boundary.
    pub(super) fn boundary(&mut self) -> UBig {
        ((1_u128 << self.pick(&BOUNDARY_BITS)) - 2 + self.between(0, 4) as u128).into()
    }
}

pub(super) fn numeral(value: IBig) -> String {
    if value < IBig::ZERO { format!("(- {})", -value) } else { value.to_string() }
}
