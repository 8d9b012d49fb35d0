//! Random terms of a given sort: the forms that all sorts have, and the way to each theory's own.

use super::scope::Sort;
use super::{Generator, apply};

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
            Sort::Int | Sort::Real => self.arithmetic(sort, below),
            Sort::Bits(width) => self.bit_operation(width, below),
            Sort::Array(id) => self.array(id, below),
            Sort::Declared(_) => self.leaf(sort),
        }
    }

    /// A term of at most `depth`.
    pub(super) fn operand(&mut self, sort: Sort, depth: usize) -> String {
        if sort.is_number() && !self.profile.logic.has_only_differences() && self.chance(10) {
            return self.number(sort);
        }
        if let Some(width) = sort.width()
            && self.chance(15)
        {
            return self.bit_constant(width);
        }
        if let Some(integer) = self.integer_for_real(sort, depth) {
            return integer;
        }
        if sort == Sort::Bool && self.chance(3) {
            return self.pick(&["true", "false"]).into();
        }
        let depth = self.between(0, depth);
        self.term(sort, depth)
    }

    pub(super) fn operands(&mut self, count: usize, sort: Sort, depth: usize) -> Vec<String> {
        if depth == 0 && self.chance(80) {
            return self.leaves(sort, count);
        }
        self.several(count, |this| this.operand(sort, depth))
    }

    /// Two, or sometimes more: chained and n-ary forms.
    pub(super) fn width(&mut self) -> usize {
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

    /// A function applied, or an array read.
    pub(super) fn application(&mut self, range: Sort, depth: usize) -> Option<String> {
        let logic = self.profile.logic;
        if logic.has_arrays()
            && self.chance(if logic.has_functions() { 50 } else { 85 })
            && let Some(read) = self.read(range, depth)
        {
            return Some(read);
        }
        let fitting = self.scope.functions.iter().filter(|function| function.range == range);
        let function = self.sample(fitting.cloned().collect(), 1).pop()?;
        // The body of a definition may subtract its parameters, so an offset would make a sum.
        let is_plain = function.is_defined && logic.has_only_differences();
        let argument = |&sort: &Sort| {
            if is_plain { self.operand(sort, depth) } else { self.argument(sort, depth) }
        };
        Some(apply(&function.name, &function.domain.iter().map(argument).collect::<Vec<_>>()))
    }

    /// An argument of a function, or an index.
    pub(super) fn argument(&mut self, sort: Sort, depth: usize) -> String {
        if sort == Sort::Bool && self.chance(50) {
            self.condition()
        } else if sort.is_number() && self.chance(20) {
            format!("(+ {} {})", self.leaf(sort), self.number(sort))
        } else {
            self.operand(sort, depth)
        }
    }

    fn connective(&mut self, depth: usize) -> String {
        let operator = self.pick(&["and", "or", "not", "=>", "xor", "=", "distinct"]);
        let count = if operator == "not" { 1 } else { self.width() };
        apply(operator, &self.operands(count, Sort::Bool, depth))
    }

    /// A comparison of terms of at most `depth`.
    pub(super) fn relation(&mut self, depth: usize) -> String {
        let logic = self.profile.logic;
        if logic.has_integers()
            && !logic.has_only_differences()
            && self.unusual()
            && self.chance(50)
        {
            return self.integer_predicate(depth);
        }
        let (sort, count) = (self.value_sort(), self.width());
        if let Some(width) = sort.width()
            && self.chance(55)
        {
            return self.bit_predicate(width, depth);
        }
        let operator = match sort {
            Sort::Int | Sort::Real => self.comparison(),
            _ if self.unusual() => "distinct",
            _ => "=",
        };
        apply(operator, &self.operands(count, sort, depth))
    }
}
