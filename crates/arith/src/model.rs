//! From one feasible state to another, and to a model.

use chronosmt_number::Rational;
use chronosmt_sat::Context;

use crate::Variable;
use crate::bounds::Side;
use crate::delta::Delta;
use crate::simplex::Simplex;

/// How many variables of a row are tried as the means of nudging its basic variable.
const LEVERS: usize = 4;

impl Simplex {
    /// The variable's value, which is within all bounds after a check without conflict.
    pub(crate) fn value(&self, variable: Variable) -> Delta {
        self.valuation.exact(variable, &self.sums)
    }

    /// A positive δ at which the values are within all bounds, and at which those in `apart`
    /// that differ still do.
    pub(crate) fn safe_delta(&self, mut apart: Vec<Delta>) -> Rational {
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

    /// In a feasible state, tries to move a problem variable by about `amount`, times δ if it is real.
    pub(crate) fn nudge(&mut self, variable: Variable, amount: i64) -> bool {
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
        levers.into_iter().any(|lever| {
            [amount, -amount].map(Rational::from).into_iter().any(|amount| {
                let is_whole = self.sums.is_integer(lever) || self.sums.is_integer(variable);
                let step = if is_whole {
                    amount.into()
                } else {
                    Delta { real: Rational::ZERO, delta: amount }
                };
                self.try_move(lever, &step)
            })
        })
    }

    /// Moves a nonbasic variable, unless that breaks a bound or makes a whole integer fractional.
    pub(crate) fn try_move(&mut self, nonbasic: Variable, step: &Delta) -> bool {
        let mut target = self.valuation.stored(nonbasic).clone();
        target.add_mul(&Rational::ONE, step);
        let bound = |side| self.bounds.get(nonbasic, side).map(|atom| atom.bound(side));
        let mut is_harmless = bound(Side::Lower).is_none_or(|low| low <= target)
            && bound(Side::Upper).is_none_or(|high| target <= high);
        if is_harmless && !self.sums.integers().is_empty() {
            self.tableau.followers(nonbasic, |basic, slope| {
                is_harmless &= !self.sums.is_integer(basic)
                    || !self.valuation.stored(basic).is_integer()
                    || step.times(&slope).is_integer();
            });
        }
        if is_harmless {
            self.update(nonbasic, step);
            if self.is_feasible() {
                return true;
            }
            self.update(nonbasic, &step.times(&Rational::from(-1)));
        }
        false
    }

    /// Gives problem variables these values, if they are within all bounds.
    pub(crate) fn adopt(&mut self, values: Vec<(Variable, Delta)>) -> bool {
        let old = self.assign(values);
        let fits = old.iter().flat_map(|(x, _)| self.sums.users(*x).iter().chain([x])).all(|&x| {
            !self.bounds.is_bounded(x)
                || self.valuation.violation(x, &self.sums, &self.bounds).is_none()
        });
        if !fits {
            self.assign(old);
        }
        fits
    }

    /// Sets problem variables, and returns the old values of those that changed. The rows hold for
    /// any values that leave the retired variables alone.
    fn assign(&mut self, mut values: Vec<(Variable, Delta)>) -> Vec<(Variable, Delta)> {
        values.retain(|(x, value)| self.valuation.stored(*x) != value);
        for (variable, value) in &mut values {
            let old = self.valuation.stored(*variable).clone();
            self.valuation.set(*variable, std::mem::replace(value, old));
            self.valuation.moved.insert(*variable);
        }
        let users = values.iter().flat_map(|(x, _)| self.sums.users(*x));
        let mut nonbasic: Vec<Variable> =
            users.copied().filter(|&x| !self.tableau.is_basic(x)).collect();
        nonbasic.sort_unstable();
        nonbasic.dedup();
        nonbasic.into_iter().for_each(|slack| self.valuation.set(slack, self.value(slack)));
        values
    }

    /// Solves with some bounds moved inwards, and lets `read` see the solution. Then the bounds
    /// and the values are as before.
    pub(crate) fn probe<T>(
        &mut self,
        inner: Vec<(Variable, [Option<Delta>; 2])>,
        context: &mut Context<'_>,
        read: impl FnOnce(&Self) -> T,
    ) -> Option<T> {
        let variables =
            (0..self.sums.len() as u32).map(Variable).filter(|&x| !self.sums.is_slack(x));
        let before = variables.map(|x| (x, self.value(x))).collect();
        let mut displaced = Vec::new();
        for (variable, bounds) in inner {
            for (side, bound) in [Side::Lower, Side::Upper].into_iter().zip(bounds) {
                displaced.extend(bound.map(|bound| self.bounds.displace(variable, side, bound)));
            }
        }
        let seen = self.is_solvable(context).then(|| read(self));
        displaced.into_iter().for_each(|old| self.bounds.put_back(old));
        self.assign(before);
        seen
    }
}
