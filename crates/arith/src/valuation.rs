//! The current values, and the test of a value against a bound.
//!
//! Exact values are kept for the problem's variables and for nonbasic slack variables. A basic
//! slack variable is evaluated from its definition, first in floating point with a bound on the
//! error, and exactly whenever that leaves any doubt.

use chronosmt_number::Rational;

use crate::Variable;
use crate::bounds::{Atom, Bounds, Side};
use crate::delta::{Delta, approximate};
use crate::set::VariableSet;
use crate::sums::Sums;

/// Bounds the relative error of one product of two approximations and of adding it, with room to
/// spare: each approximation is within 2^-50 and each operation within 2^-53.
const ROUNDING: f64 = 1.0 / (1u64 << 47) as f64;

/// A value's real part, to within `error`. NaN stands for no knowledge.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    value: f64,
    error: f64,
}

#[derive(Default)]
pub(crate) struct Valuation {
    values: Vec<Delta>,
    approximations: Vec<f64>,
    /// The problem variables that changed since their users were last looked at.
    pub(crate) moved: VariableSet,
}

impl Valuation {
    pub(crate) fn resize(&mut self, variables: usize) {
        self.values.resize_with(variables, Delta::default);
        self.approximations.resize(variables, 0.0);
        self.moved.resize(variables);
    }

    /// The value of a problem variable or of a nonbasic one.
    #[inline]
    pub(crate) fn stored(&self, variable: Variable) -> &Delta {
        &self.values[variable.index()]
    }

    pub(crate) fn set(&mut self, variable: Variable, value: Delta) {
        self.approximations[variable.index()] = approximate(&value.real);
        self.values[variable.index()] = value;
    }

    #[inline]
    pub(crate) fn shift(&mut self, variable: Variable, factor: &Rational, step: &Delta) {
        let value = &mut self.values[variable.index()];
        value.add_mul(factor, step);
        self.approximations[variable.index()] = approximate(&value.real);
        self.moved.insert(variable);
    }

    /// The value of any variable.
    #[inline]
    pub(crate) fn exact(&self, variable: Variable, sums: &Sums) -> Delta {
        if !sums.is_slack(variable) {
            return self.stored(variable).clone();
        }
        let mut sum = Delta::default();
        for (term, coefficient) in sums.exact(variable) {
            sum.add_mul(coefficient, self.stored(term));
        }
        sum
    }

    #[inline]
    pub(crate) fn estimate(&self, variable: Variable, sums: &Sums) -> Estimate {
        let terms = sums.approximate(variable);
        if terms.is_empty() {
            let value = self.approximations[variable.index()];
            return Estimate { value, error: value.abs() * ROUNDING };
        }
        let (mut value, mut magnitude) = (0.0, 0.0);
        for &(term, coefficient) in terms {
            let product = coefficient * self.approximations[term.index()];
            value += product;
            magnitude += product.abs();
        }
        Estimate { value, error: magnitude * terms.len() as f64 * ROUNDING }
    }

    /// Whether the atom's variable breaks the atom's bound on `side`.
    #[inline]
    pub(crate) fn breaks(&self, estimate: Estimate, atom: &Atom, side: Side, sums: &Sums) -> bool {
        let limit = atom.approximation(side);
        let above = estimate.value - limit;
        if above.abs() > estimate.error + limit.abs() * ROUNDING {
            return (above > 0.0) == (side == Side::Upper);
        }
        let order = self.exact(atom.variable, sums).cmp(&atom.bound(side));
        if side == Side::Upper { order.is_gt() } else { order.is_lt() }
    }

    /// Roughly how far the atom's variable is from the atom's limit.
    pub(crate) fn distance(&self, atom: &Atom, side: Side, sums: &Sums) -> f64 {
        (self.estimate(atom.variable, sums).value - atom.approximation(side)).abs()
    }

    /// The bound that the variable breaks, if any.
    #[inline]
    pub(crate) fn violation(
        &self,
        variable: Variable,
        sums: &Sums,
        bounds: &Bounds,
    ) -> Option<Side> {
        let estimate = self.estimate(variable, sums);
        let is_broken = |&side: &Side| {
            bounds.get(variable, side).is_some_and(|atom| self.breaks(estimate, atom, side, sums))
        };
        [Side::Lower, Side::Upper].into_iter().find(is_broken)
    }

    /// Whether a nonbasic variable, which is within its bounds, has reached the one on `side`.
    #[inline]
    pub(crate) fn is_at(&self, variable: Variable, side: Side, bounds: &Bounds) -> bool {
        bounds.get(variable, side).is_some_and(|atom| *self.stored(variable) == atom.bound(side))
    }
}
