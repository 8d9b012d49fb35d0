//! The operators of integers, and problems whose answer is not that of the reals.
//!
//! The hard patterns are over a few variables of their own, and meet the backbone in one atom or
//! guard. Spread over all of its variables, they would take any solver too long.

use dashu_int::IBig;

use super::arrays::MAIN_ARRAY;
use super::backbone::Family;
use super::numbers::numeral;
use super::scope::Sort::{self, Int, Real};
use super::{Generator, Size, apply, join};

impl Generator {
    pub(super) fn integer_operation(&mut self, depth: usize) -> String {
        if self.profile.logic.mixes_numbers() && self.chance(40) {
            return format!("(to_int {})", self.operand(Real, depth));
        }
        let operand = self.operand(Int, depth);
        match self.pick(&["div", "mod", "mod", "abs"]) {
            "abs" => format!("(abs {operand})"),
            operator => format!("({operator} {operand} {})", self.divisor(Int)),
        }
    }

    pub(super) fn integer_predicate(&mut self, depth: usize) -> String {
        if self.profile.logic.mixes_numbers() && self.chance(60) {
            return format!("(is_int {})", self.operand(Real, depth));
        }
        format!("((_ divisible {}) {})", self.magnitude(Int), self.operand(Int, depth))
    }

    /// Sometimes, if `sort` is `Real` and the logic allows, an integer with or without `to_real`.
    pub(super) fn integer_for_real(&mut self, sort: Sort, depth: usize) -> Option<String> {
        (sort == Real && self.profile.logic.mixes_numbers() && self.chance(35)).then(|| {
            let integer = self.operand(Int, depth);
            if self.chance(50) { integer } else { format!("(to_real {integer})") }
        })
    }

    /// In a bounded backbone, puts those of `terms` that are integers in boxes around zero.
    pub(super) fn confine(&mut self, terms: &[(Sort, String)]) {
        if self.profile.family != Family::Bounded {
            return;
        }
        // Arguments must be forced to coincide, without any one pair being forced to.
        let reach = if self.profile.logic.has_applications() { 3 } else { 6 };
        let boxes = terms.iter().filter(|term| term.0 == Int).map(|(_, term)| {
            let low = numeral(-IBig::from(self.between(reach / 3, reach)));
            format!("(<= {low} {term} {})", self.between(reach / 3, reach))
        });
        let boxes = boxes.collect();
        self.assert_all(boxes);
    }

    pub(super) fn integer_pattern(&mut self) {
        let logic = self.profile.logic;
        if logic.has_applications() && self.chance(50) {
            return self.crowded_range();
        }
        match self.between(0, 6) {
            _ if logic.has_only_differences() => self.crowded_range(),
            0 | 1 => self.equations(),
            2 | 3 => self.thin_polytope(),
            4 => self.residues(),
            5 if self.profile.huge > 0 => self.heavy_path(Int),
            _ => self.crowded_range(),
        }
    }

    fn signed(&mut self, reach: usize) -> IBig {
        IBig::from(self.between(0, 2 * reach)) - reach
    }

    /// A number up to `reach` in size, or a huge one as often as the profile has it.
    fn entry(&mut self, reach: usize) -> IBig {
        if self.chance(self.profile.huge) { self.boundary().into() } else { self.signed(reach) }
    }

    /// New variables, some of which are in a box.
    fn unknowns(&mut self, count: usize) -> Vec<String> {
        let boxed = if self.profile.size == Size::Tiny { 100 } else { self.pick(&[0, 0, 50, 100]) };
        self.several(count, |this| {
            let name = this.declare(&[], Int);
            if this.chance(boxed) {
                let reach = if this.profile.size == Size::Tiny { 3 } else { this.pick(&[4, 30]) };
                this.assert(format!("(<= (- {reach}) {name} {reach})"));
            }
            name
        })
    }

    /// Asserts a system under at most one guard, and lets the backbone speak of one of its variables.
    fn attach(&mut self, system: &[String], unknowns: &[String]) {
        // The few clauses of a tiny script would seldom falsify a guard.
        let percent_at_top = if self.profile.size == Size::Tiny { 50 } else { 15 };
        self.assert_or_guard(join("and", system), percent_at_top);
        let atom = format!("({} {} {})", self.inequality(), self.pick(unknowns), self.leaf(Int));
        self.scope.atoms.push(atom);
    }

    /// Equations that a point satisfies, but for a shift of the first. Its coefficients have a
    /// common divisor, and adding the other rows to it hides that from a test on single rows.
    fn equations(&mut self) {
        let count = 1 + self.length(4);
        let (unknowns, point) = (self.unknowns(count), self.several(count, |this| this.signed(3)));
        let height = self.between(1, count - 1);
        let mut rows = self.several(height, |this| this.several(count, |this| this.signed(5)));
        let divisor = self.entry(2) + 4;
        rows[0].iter_mut().for_each(|coefficient| *coefficient *= &divisor);
        for row in &mut rows {
            row.push(row.iter().zip(&point).map(|(a, x)| a * x).sum());
        }
        rows[0][count] += self.pick(&[0, 0, 1, 2]);
        for other in 1..height {
            let factor = self.signed(2);
            rows[0] = rows[0].iter().zip(&rows[other]).map(|(a, b)| a + &factor * b).collect();
        }
        let equation = |row: &Vec<IBig>| {
            let (sum, total) = (weighted(row, &unknowns), numeral(row[count].clone()));
            // As two bounds, an equation escapes substitution.
            if self.chance(30) {
                format!("(<= {total} {sum} {total})")
            } else {
                format!("(= {sum} {total})")
            }
        };
        let system: Vec<_> = rows.iter().map(equation).collect();
        self.attach(&system, &unknowns);
    }

    /// Narrow strips in nearly the same direction: a long sliver with few whole points or none.
    fn thin_polytope(&mut self) {
        let count = 1 + self.length(2);
        let (unknowns, direction) =
            (self.unknowns(count), self.several(count, |this| this.signed(9)));
        let strips = self.between(1, count);
        let system = self.several(strips, |this| {
            let scale = this.between(1, 4);
            let tilt = this.between(0, 1);
            let row: Vec<_> = direction.iter().map(|a| a * scale + this.signed(tilt)).collect();
            let low = this.entry(6);
            let high = numeral(&low + this.between(0, 4));
            format!("(<= {} {} {high})", numeral(low), weighted(&row, &unknowns))
        });
        self.attach(&system, &unknowns);
    }

    /// Remainders of one term by moduli that may have a common divisor.
    fn residues(&mut self) {
        let (unknowns, count) = (self.unknowns(1), 1 + self.length(2));
        let system = self.several(count, |this| {
            let (x, modulus) = (&unknowns[0], this.pick(&[2, 3, 4, 6, 9, 10]));
            let rest = this.between(0, modulus - 1);
            match this.between(0, 3) {
                0 => format!("((_ divisible {modulus}) (- {x} {rest}))"),
                1 => format!("(= (mod {x} (- {modulus})) {rest})"),
                2 => format!("(= {x} (+ (* {modulus} (div {x} {modulus})) {rest}))"),
                _ => format!("(= (mod {x} {modulus}) {rest})"),
            }
        });
        self.attach(&system, &unknowns);
    }

    /// As many terms as a range has values, or one more, with different images under a function or
    /// an array. Arithmetic implies no single equality here, only a disjunction of them.
    fn crowded_range(&mut self) {
        let (width, low) = (self.length(3), self.entry(3));
        let (count, high) = (width + self.between(1, 2), numeral(&low + width));
        let (low, logic) = (numeral(low), self.profile.logic);
        let unknowns = self.several(count, |this| this.declare(&[], Int));
        self.assert_all(unknowns.iter().map(|x| format!("(<= {low} {x} {high})")).collect());
        let head = if logic.has_arrays() && self.chance(60) || !logic.has_functions() {
            logic.has_arrays().then(|| format!("select {}", self.leaf(MAIN_ARRAY)))
        } else {
            let range = self.value_sort();
            Some(self.declare(&[Int], range))
        };
        let image = |x: &String| head.as_ref().map_or(x.clone(), |head| format!("({head} {x})"));
        let images: Vec<_> = unknowns.iter().map(image).collect();
        self.attach(&[apply("distinct", &images)], &unknowns);
    }
}

fn weighted(coefficients: &[IBig], unknowns: &[String]) -> String {
    let product = |(a, x): (&IBig, &String)| format!("(* {} {x})", numeral(a.clone()));
    join("+", &coefficients.iter().zip(unknowns).map(product).collect::<Vec<_>>())
}
