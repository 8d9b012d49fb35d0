//! The signature, the pool of atoms, and random clauses of three of them.

use fastrand::Rng;

use super::bitvectors::{NARROW, WIDTHS};
use super::scope::Sort;
use super::{Generator, Logic, Size, apply, join};

/// The kind of atom that most of a backbone has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    /// Equalities and predicates over shared applications.
    Congruence,
    /// Bounds on sums.
    Linear,
    /// Bounds on differences.
    Difference,
    /// Equalities over terms that range over a few constants.
    FiniteDomain,
    /// Bounds and equalities over integers that are all in small ranges.
    Bounded,
    /// Equalities over reads and writes.
    Arrays,
    /// Comparisons of operations on bit-vectors.
    Circuits,
}

use Family::{Arrays, Bounded, Circuits, Congruence, Difference, FiniteDomain, Linear};

/// For each logic, its families, and the clauses per atom at which half of their checks are
/// satisfiable. These are measured. They lie below the 4.27 of plain 3-SAT because the theory rules
/// out assignments too.
const FAMILIES: &[(Logic, Family, f64)] = &[
    (Logic::Uf, Congruence, 3.05),
    (Logic::Uf, FiniteDomain, 2.6),
    (Logic::Lra, Linear, 2.42),
    (Logic::Lra, Difference, 2.72),
    (Logic::UfLra, Congruence, 3.25),
    (Logic::UfLra, Linear, 3.35),
    (Logic::UfLra, Difference, 3.42),
    (Logic::UfLra, FiniteDomain, 2.8),
    (Logic::Lia, Linear, 2.15),
    (Logic::Lia, Bounded, 2.25),
    (Logic::Idl, Difference, 2.5),
    (Logic::Rdl, Difference, 2.5),
    (Logic::UfIdl, Congruence, 3.5),
    (Logic::UfIdl, Difference, 3.25),
    (Logic::UfIdl, Bounded, 2.8),
    (Logic::UfLia, Congruence, 3.3),
    (Logic::UfLia, Linear, 3.0),
    (Logic::UfLia, Bounded, 2.6),
    (Logic::Lira, Linear, 2.75),
    (Logic::Lira, Bounded, 2.3),
    (Logic::Ax, Arrays, 3.2),
    (Logic::ALia, Arrays, 3.45),
    (Logic::ALia, Linear, 3.25),
    (Logic::ALia, Bounded, 2.75),
    (Logic::AUfLia, Arrays, 3.75),
    (Logic::AUfLia, Congruence, 3.4),
    (Logic::AUfLia, Bounded, 2.8),
    (Logic::Bv, Circuits, 2.9),
    (Logic::ABv, Circuits, 3.3),
    (Logic::ABv, Arrays, 3.5),
    (Logic::UfBv, Circuits, 3.4),
    (Logic::UfBv, Congruence, 3.6),
    (Logic::AUfBv, Circuits, 3.3),
    (Logic::AUfBv, Arrays, 3.5),
];

impl Family {
    pub fn draw(logic: Logic, rng: &mut Rng) -> Self {
        let rows: Vec<_> = FAMILIES.iter().filter(|row| row.0 == logic).collect();
        rows[rng.u32(..rows.len() as u32) as usize].1
    }

    fn critical_ratio(self, logic: Logic) -> f64 {
        let row = FAMILIES.iter().find(|row| (row.0, row.1) == (logic, self));
        row.expect("families are drawn from the table").2
    }
}

impl Generator {
    pub(super) fn lay_backbone(&mut self) {
        let (logic, family) = (self.profile.logic, self.profile.family);
        let width = if logic.has_bits() { self.add_widths() } else { 0 };
        let atoms = match self.profile.size {
            Size::Tiny => self.between(3, 7),
            // Every bit of every atom is a gate or more.
            _ if width > NARROW => self.between(6, 12),
            Size::Normal | Size::Mixed if width > 0 => self.between(15, 40),
            // A conflict over sums costs many pivots, and one over equalities next to nothing.
            Size::Normal | Size::Mixed => match (logic, family) {
                (_, Linear | Bounded) if self.profile.huge > 0 => self.between(25, 45),
                (_, Linear | Bounded) if logic.has_integers() => self.between(65, 90),
                (_, Arrays) => self.between(35, 55),
                (_, Linear) => self.between(50, 75),
                (Logic::Uf, _) => self.between(80, 130),
                _ => self.between(65, 100),
            },
            Size::Large if family == Arrays => self.between(80, 110),
            Size::Large => self.between(150, 220),
        };
        self.declare_signature(atoms);
        self.confine(&[self.scope.constants.as_slice(), &self.scope.shared].concat());
        if family == FiniteDomain {
            self.lay_finite_domain(atoms);
        }
        (0..atoms).for_each(|_| self.add_atom());
        // The clauses of a tiny script are shorter.
        let scale = if self.profile.size == Size::Tiny { 0.28 } else { 1.0 };
        self.critical = atoms as f64 * family.critical_ratio(logic) * scale;
    }

    /// Adds the sorts of bit-vectors, and gives the width of the main one.
    fn add_widths(&mut self) -> u32 {
        let widths = [self.pick(WIDTHS), self.between(1, NARROW as usize) as u32];
        self.scope.sorts.extend(widths.map(Sort::Bits));
        self.scope.sorts.dedup();
        widths[0]
    }

    fn declare_signature(&mut self, atoms: usize) {
        let logic = self.profile.logic;
        if self.profile.family == FiniteDomain {
            self.declare_sort();
        }
        self.scope.sorts.extend(logic.numbers());
        if logic.has_declared_sorts() {
            for _ in self.scope.sorts.len()..self.pick(&[1, 1, 2, 2, 3]) {
                self.declare_sort();
            }
        }
        if logic.has_arrays() {
            self.add_array_sorts();
        }
        // Equalities over few terms decide each other, which leaves nothing to search.
        let atoms_per_constant = match self.profile.family {
            Congruence | Bounded | Circuits => 4,
            FiniteDomain | Difference | Arrays => 6,
            Linear => 8,
        };
        self.several(1 + atoms / 12, |this| this.add_constant(Sort::Bool));
        for (index, sort) in self.scope.sorts.clone().into_iter().enumerate() {
            let count = 2 + atoms / if index == 0 { atoms_per_constant } else { 20 };
            self.several(count, |this| this.add_constant(sort));
        }
        if logic.has_functions() {
            self.add_function(self.scope.sorts[0]);
            for _ in 0..self.between(0, 1 + atoms / 25) {
                let range = if self.chance(35) { Sort::Bool } else { self.value_sort() };
                self.add_function(range);
            }
        }
        while self.unusual() {
            self.add_macro();
        }
        (0..1 + atoms / if logic.has_functions() { 7 } else { 30 }).for_each(|_| self.add_shared());
        if logic.has_arrays() {
            self.share_arrays(atoms);
        }
    }

    /// Grows the signature and the pools, as a frame of a real client does.
    pub(super) fn extend_backbone(&mut self) {
        let has_functions = self.profile.logic.has_functions();
        let sort = if self.profile.logic.has_declared_sorts() && has_functions && self.chance(15) {
            self.declare_sort()
        } else {
            self.any_sort()
        };
        let constants = self.several(2, |this| (sort, this.add_constant(sort)));
        self.confine(&constants);
        if has_functions && self.chance(50) {
            self.add_function(sort);
        }
        if self.unusual() {
            self.add_macro();
        }
        self.add_shared();
        (0..self.between(1, 1 + self.scope.atoms.len() / 15)).for_each(|_| self.add_atom());
    }

    fn add_shared(&mut self) {
        let sort = self.value_sort();
        let application = if self.unusual() { None } else { self.application(sort, 0) };
        let term = application.unwrap_or_else(|| self.term(sort, 1));
        let term = self.abbreviated(sort, term);
        self.scope.shared.push((sort, term));
    }

    fn add_atom(&mut self) {
        let atom = self.atom();
        let atom = self.abbreviated(Sort::Bool, atom);
        self.scope.atoms.push(atom);
    }

    fn atom(&mut self) -> String {
        if self.unusual() {
            let depth = self.between(1, 2);
            return self.term(Sort::Bool, depth);
        }
        if self.chance(15) {
            return self
                .application(Sort::Bool, 0)
                .unwrap_or_else(|| self.add_constant(Sort::Bool));
        }
        let logic = self.profile.logic;
        match (self.profile.family, self.number_sort()) {
            (Linear, Some(sort)) if self.chance(85) => self.bound_on_sum(sort),
            (Difference, Some(sort)) if self.chance(90) => self.bound_on_difference(sort),
            (Bounded, Some(sort))
                if self.chance(if logic.has_applications() { 20 } else { 85 }) =>
            {
                if logic.has_only_differences() {
                    self.bound_on_difference(sort)
                } else {
                    self.bound_on_sum(sort)
                }
            }
            (Circuits, _) if self.chance(70) => self.relation(1),
            (Arrays, _) if self.chance(50) => self.array_atom(),
            _ => self.relation(0),
        }
    }

    pub(super) fn literal(&mut self) -> String {
        self.literals(1).remove(0)
    }

    /// Up to `count` literals over different atoms.
    pub(super) fn literals(&mut self, count: usize) -> Vec<String> {
        let indices = self.sample((0..self.scope.atoms.len()).collect(), count);
        let literal = |index: usize| self.negated_sometimes(self.scope.atoms[index].clone(), 50);
        indices.into_iter().map(literal).collect()
    }

    /// Asserts clauses until the load is reached.
    pub(super) fn fill(&mut self, load: f64) {
        while self.scope.load < load {
            let count = self.between(1, 4);
            let batch = self.several(count, |this| {
                let (formula, weight) = this.constraint();
                this.scope.load += weight;
                formula
            });
            self.assert_all(batch);
        }
    }

    /// A formula and its weight: the number of clauses of three literals that rule out as large a
    /// share of the assignments.
    fn constraint(&mut self) -> (String, f64) {
        if self.profile.size == Size::Tiny {
            let count = self.between(1, 3);
            if count < 3 {
                return (join(self.pick(&["or", "or", "xor", "=>"]), &self.literals(count)), 1.0);
            }
        }
        let literals = self.literals(3);
        let [a, b, c] = literals.as_slice() else { unreachable!("a pool has three atoms or more") };
        if !self.unusual() {
            return (apply("or", &literals), 1.0);
        }
        let (formula, weight) = match self.between(0, 11) {
            0 | 1 => (apply("=>", &literals), 1.0),
            2 | 3 => (format!("(not (and {a} {b} {c}))"), 1.0),
            4 => (format!("(=> (and {a} {b}) {c})"), 1.0),
            5 => (format!("(or {a} (or {b} {c}))"), 1.0),
            6 => (format!("(or {a} ({} {b} {c}))", self.pick(&["xor", "=", "distinct"])), 2.0),
            7 => (format!("(or {a} (ite {b} {c} {}))", self.literal()), 2.0),
            8 => (format!("(or {a} {b} (and {c} {}))", self.literal()), 1.6),
            9 => (format!("(or {a} {b})"), 2.2),
            10 => (format!("(or {} (xor {a} {b} {c}))", self.literal()), 2.0),
            _ => (apply("or", &self.literals(5)), 0.25),
        };
        (formula, if self.profile.size == Size::Tiny { 1.0 } else { weight })
    }
}
