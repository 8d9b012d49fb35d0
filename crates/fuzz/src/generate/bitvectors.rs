//! Bit-vectors: every operator, at widths on both sides of a machine word.
//!
//! A wide multiplier or divider would take any solver too long, so there those work on slices or
//! have a constant with few bits.

use super::scope::Sort;
use super::{Generator, apply};

/// The widths of a script's main sort, the common ones more than once.
pub(super) const WIDTHS: &[u32] = &[1, 2, 3, 3, 4, 4, 4, 5, 5, 6, 8, 8, 16, 32, 63, 64, 65, 200];
/// The most bits at which all operators take unknowns.
pub(super) const NARROW: u32 = 8;

const LINEAR: &[&str] = &["bvadd", "bvadd", "bvsub", "bvand", "bvor", "bvxor"];
const BITWISE: &[&str] = &["bvnand", "bvnor", "bvxnor"];
const SHIFTS: &[&str] = &["bvshl", "bvlshr", "bvashr"];
const COSTLY: &[&str] = &["bvmul", "bvmul", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"];
const ORDERS: &[&str] = &["bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"];
const OVERFLOWS: &[&str] = &["bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvsdivo"];

impl Generator {
    /// A constant, often at an end of the signed or the unsigned range.
    pub(super) fn bit_constant(&mut self, width: u32) -> String {
        let (kind, last) = (self.between(0, 7), width - 1);
        if kind == 0 {
            return format!("(_ bv{} {width})", self.between(0, 9.min((1 << width.min(4)) - 1)));
        }
        let mut bit = |at: u32| match kind {
            1 => false,
            2 => true,
            3 => at == last,
            4 => at != last,
            _ => self.chance(50),
        };
        let digits = String::from_iter((0..width).rev().map(|at| if bit(at) { '1' } else { '0' }));
        format!("#b{digits}")
    }

    /// A term of any width, cut or extended from one of a sort that has constants.
    fn bits(&mut self, width: u32, depth: usize) -> String {
        let widths = self.scope.sorts.iter().filter_map(|sort| sort.width());
        let own = self.pick(&widths.collect::<Vec<_>>());
        let term = self.operand(Sort::Bits(own), depth);
        self.resized(term, own, width)
    }

    fn resized(&mut self, term: String, from: u32, to: u32) -> String {
        if to <= from {
            let low = self.between(0, (from - to) as usize) as u32;
            format!("((_ extract {} {low}) {term})", low + to - 1)
        } else if to.is_multiple_of(from) && self.chance(30) {
            format!("((_ repeat {}) {term})", to / from)
        } else {
            format!("((_ {} {}) {term})", self.pick(&["zero_extend", "sign_extend"]), to - from)
        }
    }

    pub(super) fn bit_operation(&mut self, width: u32, depth: usize) -> String {
        let sort = Sort::Bits(width);
        match self.between(0, 13) {
            0 => apply(self.pick(&["bvnot", "bvneg"]), &self.operands(1, sort, depth)),
            1 => apply(self.pick(BITWISE), &self.operands(2, sort, depth)),
            2 => {
                let distance = match self.between(0, 2) {
                    0 => self.operand(sort, depth),
                    _ => format!("(_ bv{} {width})", self.between(0, width as usize)),
                };
                apply(self.pick(SHIFTS), &[self.operand(sort, depth), distance])
            }
            3 | 4 if width <= NARROW => apply(self.pick(COSTLY), &self.operands(2, sort, depth)),
            3 => {
                let slices = self.several(2, |this| this.bits(NARROW / 2, depth));
                let term = apply(self.pick(COSTLY), &slices);
                self.resized(term, NARROW / 2, width)
            }
            4 => {
                let (operator, value) = self.pick(&[
                    ("bvmul", 3),
                    ("bvmul", 6),
                    ("bvudiv", 4),
                    ("bvurem", 8),
                    ("bvsdiv", 0),
                ]);
                format!("({operator} {} (_ bv{value} {width}))", self.operand(sort, depth))
            }
            5 => {
                let (way, by) =
                    (self.pick(&["left", "right"]), self.between(0, width as usize + 1));
                format!("((_ rotate_{way} {by}) {})", self.operand(sort, depth))
            }
            6 if width > 1 => {
                let high = self.between(1, width as usize - 1) as u32;
                apply("concat", &[self.bits(high, depth), self.bits(width - high, depth)])
            }
            7 => self.bits(width, depth),
            8 if self.chance(50) => {
                let same = apply("bvcomp", &self.operands(2, sort, depth));
                self.resized(same, 1, width)
            }
            9 if self.profile.goes_beyond && width <= NARROW / 2 => {
                let (value, term) =
                    (self.pick(&["ubv_to_int", "sbv_to_int"]), self.operand(sort, depth));
                format!("((_ int_to_bv {width}) (- ({value} {term}) {}))", self.between(0, 20))
            }
            _ => {
                let (operator, count) = (self.pick(LINEAR), self.width());
                apply(
                    operator,
                    &self.operands(if operator == "bvsub" { 2 } else { count }, sort, depth),
                )
            }
        }
    }

    /// An order or an overflow.
    pub(super) fn bit_predicate(&mut self, width: u32, depth: usize) -> String {
        let (operator, count) = match self.between(0, 11) {
            0 => (self.pick(OVERFLOWS), 2),
            1 if width <= NARROW => self.pick(&[("bvumulo", 2), ("bvsmulo", 2), ("bvnego", 1)]),
            _ => (self.pick(ORDERS), 2),
        };
        apply(operator, &self.operands(count, Sort::Bits(width), depth))
    }
}
