//! Random terms of a given sort.
//!
//! Arithmetic stays linear by construction: factors and divisors are written numbers.

use super::scope::Sort;
use super::{Generator, apply, join};

impl Generator {
    /// A term with about `depth` operators above the pools.
    pub(super) fn term(&mut self, sort: Sort, depth: usize) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.leaf(sort) };
        if self.unusual() {
            return if self.chance(65) { self.ite(sort, below) } else { self.binding(sort, depth) };
        }
        let applied = self.chance(if matches!(sort, Sort::Declared(_)) { 100 } else { 25 });
        if applied && let Some(application) = self.application(sort, below) {
            return application;
        }
        match sort {
            Sort::Bool if self.chance(35) => self.connective(below),
            Sort::Bool => self.relation(below),
            Sort::Real => self.arithmetic(below),
            Sort::Declared(_) => self.leaf(sort),
        }
    }

    /// A term of at most `depth`.
    fn operand(&mut self, sort: Sort, depth: usize) -> String {
        if sort == Sort::Real && self.chance(10) {
            return self.number();
        }
        if sort == Sort::Bool && self.chance(3) {
            return self.pick(&["true", "false"]).into();
        }
        let depth = self.between(0, depth);
        self.term(sort, depth)
    }

    fn operands(&mut self, count: usize, sort: Sort, depth: usize) -> Vec<String> {
        if depth == 0 && self.chance(80) {
            return self.leaves(sort, count);
        }
        self.several(count, |this| this.operand(sort, depth))
    }

    /// Two, or sometimes more: chained and n-ary forms.
    fn width(&mut self) -> usize {
        if self.unusual() { self.between(3, 4) } else { 2 }
    }

    pub(super) fn condition(&mut self) -> String {
        if self.chance(50) { self.leaf(Sort::Bool) } else { self.relation(0) }
    }

    fn ite(&mut self, sort: Sort, depth: usize) -> String {
        format!("(ite {} {})", self.condition(), self.operands(2, sort, depth).join(" "))
    }

    fn binding(&mut self, sort: Sort, depth: usize) -> String {
        let count = self.between(1, 3);
        let binders = self.binders(count);
        let bind =
            |(sort, name): &(Sort, String)| format!("({name} {})", self.operand(*sort, depth - 1));
        let bindings: String = binders.iter().map(bind).collect();
        // The body keeps the depth; a chain of `let`s ends because each is unlikely.
        format!("(let ({bindings}) {})", self.term_under(&binders, sort, depth))
    }

    pub(super) fn application(&mut self, range: Sort, depth: usize) -> Option<String> {
        let fitting = self.scope.functions.iter().filter(|function| function.range == range);
        let function = self.sample(fitting.cloned().collect(), 1).pop()?;
        let argument = |&sort: &Sort| match sort {
            Sort::Bool if self.chance(50) => self.condition(),
            Sort::Real if self.chance(20) => format!("(+ {} {})", self.leaf(sort), self.number()),
            _ => self.operand(sort, depth),
        };
        Some(apply(&function.name, &function.domain.iter().map(argument).collect::<Vec<_>>()))
    }

    fn connective(&mut self, depth: usize) -> String {
        let operator = self.pick(&["and", "or", "not", "=>", "xor", "=", "distinct"]);
        let count = if operator == "not" { 1 } else { self.width() };
        apply(operator, &self.operands(count, Sort::Bool, depth))
    }

    /// A comparison of terms of at most `depth`.
    pub(super) fn relation(&mut self, depth: usize) -> String {
        let (sort, count) = (self.value_sort(), self.width());
        let operator = match sort {
            Sort::Real => self.comparison(),
            _ if self.unusual() => "distinct",
            _ => "=",
        };
        apply(operator, &self.operands(count, sort, depth))
    }

    pub(super) fn comparison(&mut self) -> &'static str {
        // Equalities are what the theories exchange.
        let equalities = if self.profile.logic.has_functions() { 30 } else { 12 };
        if self.chance(equalities) {
            self.pick(&["=", "=", "=", "distinct"])
        } else {
            self.inequality()
        }
    }

    pub(super) fn inequality(&mut self) -> &'static str {
        self.pick(&["<", "<=", "<=", ">=", ">=", ">"])
    }

    fn arithmetic(&mut self, depth: usize) -> String {
        let count = self.width();
        match self.between(0, 6) {
            0 => apply("+", &self.operands(count, Sort::Real, depth)),
            1 => apply("-", &self.operands(count, Sort::Real, depth)),
            2 => format!("(- {})", self.operand(Sort::Real, depth)),
            3 => format!("(+ {} {})", self.operand(Sort::Real, depth), self.number()),
            4 => {
                let divisors = self.several(count - 1, Self::divisor).join(" ");
                format!("(/ {} {divisors})", self.operand(Sort::Real, depth))
            }
            5 => format!("(* {} {})", self.number(), self.operand(Sort::Real, depth)),
            _ => self.linear_sum(count),
        }
    }

    /// A sum of multiples of `count` leaves.
    pub(super) fn linear_sum(&mut self, count: usize) -> String {
        let leaves = self.leaves(Sort::Real, count);
        let scale = |leaf: String| match self.between(0, 9) {
            0..=2 => leaf,
            3 => format!("(- {leaf})"),
            4 => format!("(* {leaf} {})", self.nonzero()),
            5 => format!("(/ {leaf} {})", self.divisor()),
            _ => format!("(* {} {leaf})", self.nonzero()),
        };
        join("+", &leaves.into_iter().map(scale).collect::<Vec<_>>())
    }

    /// A bound on the difference of two terms, in one of its usual spellings.
    pub(super) fn difference(&mut self, operator: &str, x: &str, y: &str) -> String {
        let offset = self.number();
        match self.between(0, 3) {
            0 => format!("({operator} {x} (+ {y} {offset}))"),
            1 => format!("({operator} {x} {y})"),
            _ => format!("({operator} (- {x} {y}) {offset})"),
        }
    }
}
