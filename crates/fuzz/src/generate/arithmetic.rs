//! The terms and patterns that integers and reals have in common.
//!
//! Arithmetic stays linear by construction: factors and divisors are written numbers. Where a logic
//! has both sorts, an integer may stand wherever a real is asked for.

use super::scope::Sort;
use super::{Generator, apply, join};

impl Generator {
    /// One of the logic's sorts of numbers, if it has any.
    pub(super) fn number_sort(&mut self) -> Option<Sort> {
        match self.profile.logic.numbers() {
            [] => None,
            [only] => Some(*only),
            both => Some(self.pick(both)),
        }
    }

    pub(super) fn comparison(&mut self) -> &'static str {
        // Equalities are what the theories exchange.
        let equalities = if self.profile.logic.has_applications() { 30 } else { 12 };
        if self.chance(equalities) {
            self.pick(&["=", "=", "=", "distinct"])
        } else {
            self.inequality()
        }
    }

    pub(super) fn inequality(&mut self) -> &'static str {
        self.pick(&["<", "<=", "<=", ">=", ">=", ">"])
    }

    /// An operator over numbers of at most `depth`.
    pub(super) fn arithmetic(&mut self, sort: Sort, depth: usize) -> String {
        if self.profile.logic.has_only_differences() {
            return self.leaf(sort);
        }
        if sort == Sort::Int && self.chance(45) {
            return self.integer_operation(depth);
        }
        let count = self.width();
        match self.between(0, 6) {
            0 => apply("+", &self.operands(count, sort, depth)),
            1 => apply("-", &self.operands(count, sort, depth)),
            2 => format!("(- {})", self.operand(sort, depth)),
            3 => format!("(+ {} {})", self.operand(sort, depth), self.number(sort)),
            4 => {
                let divisors = self.several(count - 1, |this| this.divisor(sort)).join(" ");
                let operator = if sort == Sort::Int { "div" } else { "/" };
                format!("({operator} {} {divisors})", self.operand(sort, depth))
            }
            5 => {
                let factor = if self.chance(20) { self.zero(sort) } else { self.factor(sort) };
                format!("(* {factor} {})", self.operand(sort, depth))
            }
            _ => self.linear_sum(sort, count),
        }
    }

    /// A sum of multiples of `count` leaves.
    pub(super) fn linear_sum(&mut self, sort: Sort, count: usize) -> String {
        let leaves = self.leaves(sort, count);
        let scale = |leaf: String| {
            let leaf = self.integer_for_real(sort, 0).unwrap_or(leaf);
            match self.between(0, 9) {
                0..=2 => leaf,
                3 => format!("(- {leaf})"),
                4 => format!("(* {leaf} {})", self.factor(sort)),
                5 if sort == Sort::Real => format!("(/ {leaf} {})", self.divisor(sort)),
                _ => format!("(* {} {leaf})", self.factor(sort)),
            }
        };
        join("+", &leaves.into_iter().map(scale).collect::<Vec<_>>())
    }

    pub(super) fn bound_on_sum(&mut self, sort: Sort) -> String {
        let count = self.pick(&[1, 1, 2, 2, 2, 2, 3, 3]);
        format!("({} {} {})", self.comparison(), self.linear_sum(sort, count), self.number(sort))
    }

    /// Boxes, some of which are a single point.
    pub(super) fn bounds(&mut self, sort: Sort) {
        let count = self.length(4);
        let leaves = self.leaves(sort, count);
        let boxes = leaves.iter().map(|leaf| {
            let (low, width) = (self.between(0, 4), self.pick(&[0, 1, 4, 6, 9]));
            let is_point = width == 0 || (width == 1 && sort == Sort::Int);
            let operator = if is_point { "<=" } else { self.pick(&["<", "<="]) };
            format!("({operator} (- {low}) {leaf} (- {width} {low}))")
        });
        let boxes = boxes.collect();
        self.assert_all(boxes);
    }
}
