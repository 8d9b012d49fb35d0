//! From a feasible state to a model.

use chronosmt_number::Rational;

use crate::bounds::Side;
use crate::delta::Delta;
use crate::{Simplex, Variable};

/// How many variables of a row are tried as the means of nudging its basic variable.
const LEVERS: usize = 4;

impl Simplex {
    /// The variable's value, which is within all bounds after a check without conflict.
    pub fn value(&self, variable: Variable) -> Delta {
        self.valuation.exact(variable, &self.sums)
    }

    /// A positive δ at which the values are within all bounds, and at which those in `apart`
    /// that differ still do.
    pub fn safe_delta(&self, mut apart: Vec<Delta>) -> Rational {
        let mut delta = Rational::ONE;
        let mut keep_order = |low: &Delta, high: &Delta| {
            if low.delta > high.delta && low.real < high.real {
                let meet = &(&high.real - &low.real) / &(&low.delta - &high.delta);
                if meet <= delta {
                    // A unit fraction below the point where they meet keeps the model's numbers short.
                    delta = (&meet.recip().floor() + &Rational::ONE).recip();
                }
            }
        };
        for variable in (0..self.sums.len()).map(|index| Variable(index as u32)) {
            if self.bounds.is_bounded(variable) {
                let value = self.value(variable);
                if let Some(atom) = self.bounds.get(variable, Side::Lower) {
                    keep_order(&atom.bound(Side::Lower), &value);
                }
                if let Some(atom) = self.bounds.get(variable, Side::Upper) {
                    keep_order(&value, &atom.bound(Side::Upper));
                }
            }
        }
        apart.sort_unstable();
        apart.windows(2).for_each(|pair| keep_order(&pair[0], &pair[1]));
        delta
    }

    /// In a feasible state, tries to move a problem variable by about `amount` times δ, so that
    /// it no longer equals others by accident. Returns whether it moved.
    pub fn nudge(&mut self, variable: Variable, amount: i64) -> bool {
        let levers: Vec<Variable> = if self.tableau.is_basic(variable) {
            let row = self.tableau.row(variable, &self.sums);
            let pinned = |x| {
                [Side::Lower, Side::Upper].iter().all(|&s| self.valuation.is_at(x, s, &self.bounds))
            };
            row.signs()
                .map(|entry| entry.0)
                .filter(|&x| x != variable && !pinned(x))
                .take(LEVERS)
                .collect()
        } else {
            vec![variable]
        };
        let step = |amount: i64| Delta { real: Rational::ZERO, delta: Rational::from(amount) };
        for lever in levers {
            for (side, amount) in [(Side::Upper, amount), (Side::Lower, -amount)] {
                if self.valuation.is_at(lever, side, &self.bounds) {
                    continue;
                }
                self.update(lever, &step(amount));
                if self.is_feasible()
                    && self.valuation.violation(lever, &self.sums, &self.bounds).is_none()
                {
                    return true;
                }
                self.update(lever, &step(-amount));
            }
        }
        false
    }
}
