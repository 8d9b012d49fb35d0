//! Numeric constants, in each way that SMT-LIB can write them.

use super::Generator;

/// Where machine arithmetic changes its ways: 32- and 64-bit words, their products, and floats.
const BOUNDARY_BITS: [u32; 9] = [31, 31, 32, 53, 62, 63, 63, 64, 127];

impl Generator {
    /// Any number. Most are small, so that bounds meet exactly and strictness matters.
    pub(super) fn number(&mut self) -> String {
        if self.chance(20) { self.pick(&["0", "0.0"]).into() } else { self.nonzero() }
    }

    pub(super) fn nonzero(&mut self) -> String {
        let size = if self.unusual() {
            match self.between(0, 2) {
                0 => format!("(/ {} {})", self.positive_integer(), self.positive_integer()),
                1 => {
                    format!("{}.{}", self.between(0, 3), self.pick(&["5", "25", "1", "001", "750"]))
                }
                _ => format!("{}.0", self.positive_integer()),
            }
        } else {
            self.positive_integer()
        };
        if self.chance(45) { format!("(- {size})") } else { size }
    }

    pub(super) fn divisor(&mut self) -> String {
        if self.profile.divides_by_zero && self.chance(50) { "0".into() } else { self.nonzero() }
    }

    fn positive_integer(&mut self) -> String {
        if !self.chance(self.profile.huge) {
            return self.pick(&[1, 1, 1, 2, 2, 3, 4, 5, 7]).to_string();
        }
        let near = (1_u128 << self.pick(&BOUNDARY_BITS)) - 2 + self.between(0, 4) as u128;
        if self.chance(10) { format!("{near}{}", self.rng.u64(..)) } else { near.to_string() }
    }
}
