//! Bounds on differences, and the assertions that make a solver give up its graph.

use super::Generator;
use super::scope::Sort;

impl Generator {
    /// A bound on the difference of two terms, in one of its usual spellings.
    pub(super) fn difference(&mut self, sort: Sort, operator: &str, x: &str, y: &str) -> String {
        let offset = self.number(sort);
        match self.between(0, 3) {
            0 => format!("({operator} {x} (+ {y} {offset}))"),
            1 => format!("({operator} {x} {y})"),
            _ => format!("({operator} (- {x} {y}) {offset})"),
        }
    }

    pub(super) fn bound_on_difference(&mut self, sort: Sort) -> String {
        let (operator, ends) = (self.comparison(), self.leaves(sort, 2));
        self.difference(sort, operator, &ends[0], &ends[1])
    }

    /// A cycle of differences. If its weight is zero it makes its terms equal without saying so.
    pub(super) fn difference_cycle(&mut self, sort: Sort) {
        let (count, is_flat) = (1 + self.length(3), self.chance(50));
        let nodes = self.leaves(sort, count);
        let edges = nodes.iter().zip(nodes.iter().cycle().skip(1)).map(|(x, y)| {
            let operator = self.pick(&["<=", "<=", "<=", "<"]);
            if is_flat { format!("(<= {x} {y})") } else { self.difference(sort, operator, x, y) }
        });
        let mut edges: Vec<_> = edges.collect();
        let last = edges.remove(0);
        self.assert_all(edges);
        self.assert_or_guard(last, if is_flat { 60 } else { 15 });
    }

    /// A path of huge weights whose ends are then compared. Each weight may fit a word that their
    /// sum does not.
    pub(super) fn heavy_path(&mut self, sort: Sort) {
        let ends = self.leaves(sort, 2);
        let steps = self.length(3);
        let weights = self.several(steps, Self::boundary);
        let (mut from, mut edges) = (ends[0].clone(), Vec::new());
        for weight in &weights {
            let to = self.declare(&[], sort);
            edges.push(format!("({} (- {to} {from}) {weight})", self.pick(&["<=", "<", "="])));
            from = to;
        }
        self.assert_all(edges);
        let total = weights.iter().sum::<dashu_int::UBig>() + self.between(0, 4) - 2_u8;
        let end = self.pick(&ends);
        self.conjecture(format!("(< (- {from} {end}) {total})"));
    }

    /// Brings in a bound that is on no difference, or whose weight outgrows a word.
    pub(super) fn leave_differences(&mut self, sort: Sort) {
        let atom = match self.between(0, 3) {
            0 => return self.heavy_path(sort),
            1 if sort == Sort::Int => self.integer_predicate(0),
            _ => self.bound_on_sum(sort),
        };
        self.scope.atoms.push(atom.clone());
        self.assert_or_guard(atom, 30);
    }
}
