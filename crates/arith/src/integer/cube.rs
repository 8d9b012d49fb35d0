//! The unit cube test (Bromberger and Weidenbach 2016), over a lattice's parameters: if a point
//! keeps from every bound the distance that rounding could move it, its rounding is a solution.

use chronosmt_number::Rational;
use chronosmt_sat::Context;

use super::form::round;
use super::lattice::Lattice;
use crate::Delta;
use crate::simplex::Simplex;

/// Returns whether it adopted a solution.
pub(super) fn test(
    lattice: &mut Lattice,
    simplex: &mut Simplex,
    context: &mut Context<'_>,
) -> bool {
    let mut cube = Vec::new();
    for constraint in &lattice.constraints {
        let form = &constraint.form;
        let slopes = form.terms.iter().filter(|term| lattice.equations.is_integer(term.0));
        let reach =
            slopes.fold(Rational::ZERO, |sum, term| sum + term.1.abs()) * Rational::new(1, 2);
        // A discrete form stays within a bound as long as it is less than a step beyond it.
        let spare = if lattice.is_discrete(form) {
            form.gcd() * Rational::new(3, 4)
        } else {
            Rational::ZERO
        };
        let margin = (reach - spare).max(Rational::ZERO);
        let [low, high] = lattice.tight_bounds(constraint, simplex);
        let inner = [
            low.map(|low| low.minus(&(-&margin).into())),
            high.map(|high| high.minus(&margin.into())),
        ];
        if matches!(&inner, [Some(low), Some(high)] if low > high) {
            return false;
        }
        cube.push((constraint.variable, inner));
    }
    let rounded = |simplex: &Simplex| -> Vec<(u32, Delta)> {
        let value = |x: u32| match lattice.value(x, simplex) {
            value if lattice.equations.is_integer(x) => round(&value.real).into(),
            value => value,
        };
        lattice.equations.parameters().into_iter().map(|x| (x, value(x))).collect()
    };
    simplex
        .probe(cube, context, rounded)
        .is_some_and(|values| simplex.adopt(lattice.image(&values)))
}
