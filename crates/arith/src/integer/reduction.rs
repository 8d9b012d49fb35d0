//! Rounding near the centre of a lattice's polyhedron, and reducing its parameters until that works.
//!
//! One reduction in floating point undoes only so much skew. Its result is therefore applied to the
//! parameters exactly, and the next starts from there.

use chronosmt_number::Rational;

use super::Sum;
use super::ellipsoid::{Ellipsoid, RADIUS};
use super::form::{Form, round};
use super::lattice::Lattice;
use crate::Delta;
use crate::simplex::Simplex;

/// The cost of one Newton step, as rows times coordinates squared, beyond which there is no reduction.
const LARGEST_SHAPE: usize = 12_000_000;
/// The steps that one reduction may take, and after which no further one starts.
const REDUCTION_STEPS: usize = 30_000_000;
const EXPLORATION_STEPS: usize = 3_000_000;
const MOST_REDUCTIONS: usize = 40;
const ROUNDINGS: usize = 60;
/// Real coordinates are rounded to multiples of one over this.
const GRID: i64 = 1 << 24;

/// An integer combination of problem variables.
pub(super) struct Direction {
    pub(super) sum: Sum,
    /// Whether the polyhedron seems to have no bound in it.
    pub(super) is_wide: bool,
}

/// Adopts a point, or else gives the integer parameters as directions, the thinnest first. When it
/// is late it gives none, and may leave the lattice unfit for use.
pub(super) fn explore(
    lattice: &mut Lattice,
    simplex: &mut Simplex,
    spent: &mut usize,
    is_late: &dyn Fn() -> bool,
) -> Option<Vec<Direction>> {
    let mut order = lattice.equations.parameters();
    order.sort_by_key(|&x| lattice.equations.is_integer(x));
    let (n, reals) = (order.len(), order.partition_point(|&x| !lattice.equations.is_integer(x)));
    let (mut widths, limit) = (vec![0.0; n], *spent + EXPLORATION_STEPS);
    let is_affordable = (lattice.constraints.len() + n).saturating_mul(n * n) <= LARGEST_SHAPE;
    for _ in (0..MOST_REDUCTIONS).filter(|_| is_affordable && reals < n) {
        let mut ellipsoid = shape(lattice, simplex, &order, reals);
        for (tries, is_last) in [(1, false), (ROUNDINGS, false), (ROUNDINGS, true)] {
            if is_last {
                ellipsoid.loosen();
            }
            ellipsoid.find_centre(is_late);
            if is_late() {
                return Some(Vec::new());
            }
            if tries > 1 {
                ellipsoid.reduce(REDUCTION_STEPS);
            }
            if round_centre(&mut ellipsoid, tries, &order, lattice, simplex) {
                *spent += ellipsoid.steps;
                return None;
            }
        }
        *spent += ellipsoid.steps;
        if is_late() {
            return Some(Vec::new());
        }
        widths = (0..n).map(|j| ellipsoid.width(j)).collect();
        let is_settled = (0..n).all(|j| ellipsoid.vector(j).iter().all(|entry| entry.abs() < 4.0));
        order = rebase(lattice, &ellipsoid, &order, reals);
        for constraint in &mut lattice.constraints {
            if is_late() {
                return Some(Vec::new());
            }
            constraint.form = lattice.equations.rewrite(&constraint.form).0;
        }
        *spent += 4 * std::mem::take(&mut lattice.equations.steps);
        if is_settled || *spent > limit {
            break;
        }
    }
    let mut thinnest: Vec<usize> = (reals..n).collect();
    thinnest.sort_by(|&a, &b| widths[a].total_cmp(&widths[b]));
    let direction =
        |j: usize| Direction { sum: lattice.sum(order[j]), is_wide: widths[j] > RADIUS / 50.0 };
    Some(thinnest.into_iter().map(direction).collect())
}

fn exactly(number: f64, is_integer: bool) -> Rational {
    let whole = number as i64;
    let rest = if is_integer { 0 } else { ((number - whole as f64) * GRID as f64) as i64 };
    Rational::from(whole) + Rational::new(rest, GRID)
}

fn round_centre(
    ellipsoid: &mut Ellipsoid,
    tries: usize,
    order: &[u32],
    lattice: &mut Lattice,
    simplex: &mut Simplex,
) -> bool {
    let start: Vec<Rational> = order.iter().map(|&x| lattice.value(x, simplex).real).collect();
    let offset: Vec<f64> = start.iter().map(|value| (value - &round(value)).to_f64()).collect();
    let rng = &mut fastrand::Rng::with_seed(simplex.counters.pivots);
    let Some(point) = ellipsoid.find_point(&offset, tries, rng) else { return false };
    let value =
        |j: usize| round(&start[j]) + exactly(point[j], lattice.equations.is_integer(order[j]));
    let mut values: Vec<(u32, Delta)> =
        (0..order.len()).map(|j| (order[j], value(j).into())).collect();
    values.sort_unstable_by_key(|entry| entry.0);
    simplex.adopt(lattice.image(&values))
}

/// The polyhedron around the current values, a little wider so that they are strictly inside.
fn shape(lattice: &Lattice, simplex: &Simplex, order: &[u32], reals: usize) -> Ellipsoid {
    let mut columns = vec![vec![0.0; lattice.constraints.len()]; order.len()];
    let place = |x: u32| {
        order[..reals]
            .binary_search(&x)
            .unwrap_or_else(|_| reals + order[reals..].partition_point(|&y| y < x))
    };
    let mut room = Vec::new();
    for (row, constraint) in lattice.constraints.iter().enumerate() {
        // A discrete row counts in its own steps, of which half a one is to spare.
        let is_discrete = lattice.is_discrete(&constraint.form);
        let (unit, leeway) =
            if is_discrete { (constraint.form.gcd(), 0.5) } else { (Rational::ONE, 1e-4) };
        let float = |number: &Rational| (number / &unit).to_f64();
        constraint.form.terms.iter().for_each(|(x, a)| columns[place(*x)][row] = float(a));
        let value = simplex.value(constraint.variable).real;
        let distance = |bound: Delta| float(&(&bound.real - &value)).abs() + leeway;
        room.push(
            lattice
                .tight_bounds(constraint, simplex)
                .map(|bound| bound.map_or(f64::INFINITY, distance)),
        );
    }
    Ellipsoid::new(columns, room, reals)
}

/// Makes the ellipsoid's coordinates the parameters, and returns them in its order.
fn rebase(lattice: &mut Lattice, ellipsoid: &Ellipsoid, order: &[u32], reals: usize) -> Vec<u32> {
    let (n, equations) = (order.len(), &mut lattice.equations);
    let form = |terms: &mut dyn Iterator<Item = (u32, Rational)>| Form {
        terms: terms.filter(|term| !term.1.is_zero()).collect(),
        ..Form::default()
    };
    let entry = |i: usize, j: usize| exactly(ellipsoid.vector(j)[i], i >= reals);
    let mut new = vec![0; n];
    for (j, parameter) in new.iter_mut().enumerate().skip(reals) {
        let dual = form(&mut (reals..n).map(|i| (order[i], exactly(ellipsoid.dual(j)[i], true))));
        *parameter = equations.define(&dual, true);
    }
    for i in 0..reals {
        let mut rest = form(&mut (reals..n).map(|j| (new[j], -entry(i, j))));
        rest.terms.insert(0, (order[i], Rational::ONE));
        new[i] = equations.define(&rest, false);
    }
    for i in 0..n {
        let own = (i < reals).then_some((new[i], Rational::ONE));
        equations
            .replace(order[i], form(&mut (reals..n).map(|j| (new[j], entry(i, j))).chain(own)));
    }
    new
}
