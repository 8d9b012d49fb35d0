//! Shapes that preprocessing passes recognise, and near misses of them.
//!
//! Each is tied to the backbone's terms, so that a pass that gets it wrong changes an answer or
//! breaks a model.

use super::scope::Sort;
use super::{Generator, Size, apply};

/// A pattern is about as constraining as this share of the critical load.
const PATTERN_LOAD: f64 = 0.03;

impl Generator {
    pub(super) fn add_patterns(&mut self) {
        // A first, symmetric check is what later assertions can go wrong after.
        let has_checked = self.text.contains("(check-sat");
        if self.chance(if has_checked { 60 } else { 15 })
            && let Some(breaker) = self.symmetry_breaker()
        {
            self.assert(breaker);
        }
        let logic = self.profile.logic;
        // Mostly after a check, so that there is a graph to give up.
        if logic.has_only_differences()
            && self.profile.goes_beyond
            && self.chance(if has_checked { 70 } else { 25 })
        {
            self.leave_differences(self.scope.sorts[0]);
        }
        while self.chance(40) {
            match (self.between(0, 6), self.number_sort()) {
                (0 | 1, _) => self.definitions(),
                (2, _) => self.diamonds(),
                (3, _) => self.ite_trees(),
                (4, _) => self.wide_distinct(),
                (5, Some(sort)) => self.bounds(sort),
                (6, Some(sort)) => self.difference_cycle(sort),
                _ => self.unit(),
            }
            self.scope.load += PATTERN_LOAD * self.critical;
        }
        self.add_theory_patterns(logic.has_integers(), Self::integer_pattern);
        self.add_theory_patterns(logic.has_arrays(), Self::array_pattern);
    }

    fn add_theory_patterns(&mut self, has_theory: bool, pattern: fn(&mut Self)) {
        // A pattern is most of a tiny script, and several put it beyond brute force.
        while has_theory && self.chance(if self.profile.size == Size::Tiny { 12 } else { 33 }) {
            pattern(self);
            self.scope.load += PATTERN_LOAD * self.critical;
        }
    }

    pub(super) fn length(&mut self, usual: usize) -> usize {
        self.between(1, if self.profile.size == Size::Tiny { 2 } else { usual })
    }

    /// Asserts `formula` at the top level, or in a clause with backbone literals.
    pub(super) fn assert_or_guard(&mut self, formula: String, percent_at_top: u32) {
        if self.chance(percent_at_top) {
            self.assert(formula);
        } else {
            let literal = self.literal();
            self.assert(format!("(or {literal} {formula})"));
        }
    }

    /// Denies a formula that is valid or nearly so, and lets the backbone speak of it.
    pub(super) fn conjecture(&mut self, formula: String) {
        self.assert_or_guard(format!("(not {formula})"), 15);
        self.scope.atoms.push(formula);
    }

    fn unit(&mut self) {
        let formula = if self.chance(50) { self.literal() } else { self.term(Sort::Bool, 3) };
        self.assert(formula);
    }

    /// Top-level equalities with a variable on one side. The variable may be old, or occur in its
    /// own definition, directly or through the others.
    fn definitions(&mut self) {
        let (sort, count) = (self.any_sort(), self.length(3));
        let variables = self.several(count, |this| {
            if this.chance(25) { this.constant(sort) } else { this.add_constant(sort) }
        });
        let sorted: Vec<_> = variables.iter().map(|name| (sort, name.clone())).collect();
        let cyclic = if self.chance(35) { sorted.as_slice() } else { &[] };
        let mut equalities = Vec::new();
        for variable in variables {
            let depth = self.between(0, 2);
            let value = self.term_under(cyclic, sort, depth);
            equalities.push(match self.between(0, 3) {
                0 => format!("(= {value} {variable})"),
                1 if sort.is_number() && self.profile.logic.has_only_differences() => {
                    self.difference(sort, "=", &variable, &value)
                }
                1 if sort.is_number() => {
                    let (factor, total) = (self.factor(sort), self.number(sort));
                    format!("(= (+ (* {factor} {variable}) {value}) {total})")
                }
                _ => format!("(= {variable} {value})"),
            });
            let atom = format!("(= {variable} {})", self.leaf(sort));
            self.scope.atoms.push(atom);
        }
        self.assert_all(equalities);
    }

    /// A chain of two-way paths, each of which makes its ends equal unless an edge is astray.
    fn diamonds(&mut self) {
        let sort = self.value_sort();
        let ends = self.leaves(sort, 2);
        let (mut from, mut links) = (ends[0].clone(), Vec::new());
        for _ in 0..self.length(6) {
            let to = self.declare(&[], sort);
            let paths = self.several(2, |this| {
                let via = this.declare(&[], sort);
                let end = if this.chance(8) { this.leaf(sort) } else { to.clone() };
                format!("(and (= {from} {via}) (= {via} {end}))")
            });
            links.push(apply("or", &paths));
            from = to;
        }
        self.assert_all(links);
        let closing = format!("(not (= {from} {}))", self.pick(&ends));
        self.assert_or_guard(closing, 15);
    }

    /// Compares trees of `ite` whose leaves are constants, as in the control flow of a program.
    fn ite_trees(&mut self) {
        let sort = self.number_sort().unwrap_or_else(|| self.value_sort());
        let leaves = match sort {
            Sort::Int | Sort::Real => self.several(4, |this| this.number(sort)),
            _ => self.leaves(sort, 3),
        };
        let (left, right) = (self.length(4), self.length(3) - 1);
        let (left, right) = (self.ite_tree(&leaves, left), self.ite_tree(&leaves, right));
        let operator = if sort.is_number() && self.chance(40) { self.inequality() } else { "=" };
        let atom = format!("({operator} {left} {right})");
        self.scope.atoms.push(atom.clone());
        let literal = self.negated_sometimes(atom, 30);
        self.assert_or_guard(literal, 30);
    }

    fn ite_tree(&mut self, leaves: &[String], depth: usize) -> String {
        if depth == 0 {
            return self.pick(leaves);
        }
        let condition = if self.chance(50) { self.literal() } else { self.condition() };
        let other = self.between(0, depth - 1);
        let branches = vec![self.ite_tree(leaves, depth - 1), self.ite_tree(leaves, other)];
        format!("(ite {condition} {})", self.sample(branches, 2).join(" "))
    }

    /// Wide enough, sometimes, for an encoding other than the pairwise one.
    fn wide_distinct(&mut self) {
        let (sort, old) = (self.value_sort(), self.length(3));
        let widest = match sort {
            Sort::Int | Sort::Real => 10,
            Sort::Array(_) | Sort::Bits(_) => 3,
            Sort::Bool | Sort::Declared(_) => self.pick(&[8, 8, 40]),
        };
        let fresh = 1 + self.length(widest);
        let mut terms = self.several(fresh, |this| this.declare(&[], sort));
        let (first, second) = (self.pick(&terms), self.leaf(sort));
        self.scope.atoms.push(format!("(= {first} {second})"));
        terms.extend(self.leaves(sort, old));
        let formula = self.negated_sometimes(apply("distinct", &terms), 25);
        self.assert_or_guard(formula, 50);
    }
}
