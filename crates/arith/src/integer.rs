//! From a solution over the reals to one over the integers.
//!
//! The cheap steps come first: the gcd test and patching, row by row. Then, as often as its cost
//! allows, the equations are solved over the integers, which gives conflicts, cuts, and a lattice
//! to round in. What is left is a branch, across a thin direction of the last lattice if there is one.

mod cube;
mod diophantine;
mod ellipsoid;
mod form;
mod lattice;
mod reduction;
mod rows;

use chronosmt_number::Rational;
use chronosmt_sat::{Context, Lit};

use crate::simplex::Simplex;
use crate::{Delta, Variable};
use lattice::Lattice;
use reduction::Direction;

/// Rows looked at in one check.
const ROWS: usize = 30;
/// The steps that solving one system of equations may take.
const EQUATION_STEPS: usize = 2_000_000;
/// What a round of branching is worth in steps, beside its pivots.
const ROUND_STEPS: usize = 5_000;

type Sum = Vec<(Variable, Rational)>;

/// `sum <= limit`, or `sum >= limit`, over problem variables.
pub struct Bound {
    /// The variables and their coefficients.
    pub sum: Vec<(Variable, Rational)>,
    /// The limit.
    pub limit: Rational,
    /// Whether it is the greatest value.
    pub is_upper: bool,
}

/// What the integers need of the search.
pub enum Demand {
    /// These true literals have no solution.
    Conflict(Vec<Lit>),
    /// True literals imply a bound that is tighter than the asserted one.
    Cut {
        /// The literals.
        premises: Vec<Lit>,
        /// The bound.
        bound: Bound,
    },
    /// An atom to decide. The last branch of a list has none yet.
    Branch(Bound),
}

#[derive(Default)]
pub(crate) struct Integers {
    directions: Vec<Direction>,
    rounds: usize,
    /// The steps spent on lattices, which get as many as the rest.
    spent: usize,
}

fn fractional(simplex: &Simplex) -> Vec<Variable> {
    let integers = simplex.sums.integers().iter().copied();
    integers.filter(|&x| !simplex.valuation.stored(x).is_integer()).collect()
}

fn value_of(sum: &Sum, simplex: &Simplex) -> Delta {
    let mut value = Delta::default();
    sum.iter().for_each(|(x, a)| value.add_mul(a, simplex.valuation.stored(*x)));
    value
}

fn branch(sum: Sum, limit: Rational) -> Demand {
    Demand::Branch(Bound { sum, limit, is_upper: true })
}

impl Integers {
    /// Nothing is demanded if all integer variables are whole, or the budget has run out.
    pub(crate) fn check(
        &mut self,
        simplex: &mut Simplex,
        context: &mut Context<'_>,
    ) -> Vec<Demand> {
        for x in fractional(simplex).into_iter().take(ROWS) {
            if simplex.tableau.is_basic(x) && !simplex.valuation.stored(x).is_integer() {
                let row = simplex.tableau.row(x, &simplex.sums);
                if let Some(premises) = rows::gcd_conflict(simplex, &row, x) {
                    simplex.counters.gcd_conflicts += 1;
                    return vec![Demand::Conflict(premises)];
                }
                simplex.counters.patches += u64::from(rows::patch(simplex, &row, x));
            }
        }
        self.rounds += 1;
        loop {
            let open = fractional(simplex);
            let Some(&start) = open.get(self.rounds % open.len().max(1)) else { return Vec::new() };
            let is_wide = self.fractional_direction(simplex).is_some_and(|found| found.0.is_wide);
            if !is_wide && self.spent > simplex.steps + self.rounds * ROUND_STEPS {
                return self.branch(simplex, &open);
            }
            let before = (self.spent, simplex.steps);
            let outcome = self.use_lattice(simplex, start, context);
            self.spent += 2 * (simplex.steps - before.1);
            match outcome {
                _ if context.spend(self.spent - before.0).is_err() => return Vec::new(),
                None => {}
                Some(demands) if demands.is_empty() => return self.branch(simplex, &open),
                Some(demands) => return demands,
            }
        }
    }

    /// `None` if the variables around `start` have become whole.
    fn use_lattice(
        &mut self,
        simplex: &mut Simplex,
        start: Variable,
        context: &mut Context<'_>,
    ) -> Option<Vec<Demand>> {
        simplex.counters.lattices += 1;
        self.directions.clear();
        let is_late = &|| context.is_late();
        let mut lattice =
            match Lattice::around(simplex, start, EQUATION_STEPS, &mut self.spent, is_late) {
                Ok(lattice) => lattice,
                Err(premises) if premises.is_empty() => return Some(Vec::new()),
                Err(premises) => {
                    simplex.counters.diophantine_conflicts += 1;
                    return Some(vec![Demand::Conflict(premises)]);
                }
            };
        let cuts = lattice.cuts(simplex);
        if !cuts.is_empty() {
            simplex.counters.cuts += cuts.len() as u64;
            return Some(cuts);
        }
        let Some(directions) = reduction::explore(&mut lattice, simplex, &mut self.spent, is_late)
        else {
            simplex.counters.roundings += 1;
            return None;
        };
        if !context.is_late() && cube::test(&mut lattice, simplex, context) {
            simplex.counters.cubes += 1;
            return None;
        }
        self.directions = directions;
        Some(Vec::new())
    }

    fn fractional_direction(&self, simplex: &Simplex) -> Option<(&Direction, Delta)> {
        let mut values = self.directions.iter().map(|d| (d, value_of(&d.sum, simplex)));
        values.find(|(_, value)| !value.is_integer())
    }

    fn branch(&mut self, simplex: &mut Simplex, open: &[Variable]) -> Vec<Demand> {
        simplex.counters.branches += 1;
        let mut demands = Vec::new();
        let Some((direction, value)) = self.fractional_direction(simplex) else {
            let range = |&x: &Variable| {
                (
                    simplex.bounds.range(x).to_bits(),
                    x.0.wrapping_mul(self.rounds as u32 | 1).wrapping_mul(0x9e37_79b9),
                )
            };
            let narrowest = open.iter().copied().min_by_key(range);
            return Vec::from_iter(
                narrowest
                    .map(|x| branch(vec![(x, Rational::ONE)], simplex.valuation.stored(x).floor())),
            );
        };
        // Branching where there is no bound may never end. Pinning a thin direction instead takes
        // a dimension away, and once all that is left is wide, rounding succeeds.
        if direction.is_wide && !self.directions[0].is_wide {
            let Direction { sum, .. } = &self.directions[0];
            let value = value_of(sum, simplex).real;
            demands
                .extend([&value - &Rational::ONE, value].map(|limit| branch(sum.clone(), limit)));
        }
        demands.push(branch(direction.sum.clone(), value.floor()));
        demands
    }
}
