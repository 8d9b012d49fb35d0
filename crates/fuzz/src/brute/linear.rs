//! Conjunctions of linear constraints, decided by Gaussian and Fourier-Motzkin elimination.

use std::collections::BTreeMap;

use dashu_int::IBig;
use num_rational::Ratio;

pub(super) type Number = Ratio<IBig>;

pub(super) fn number(value: i64) -> Number {
    IBig::from(value).into()
}

/// The work that is left. Functions return `None` when it runs out.
pub(super) struct Fuel(pub usize);

impl Fuel {
    pub fn burn(&mut self, amount: usize) -> Option<()> {
        self.0 = self.0.checked_sub(amount)?;
        Some(())
    }
}

/// A sum of multiples of variables and a constant. No coefficient is zero.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Sum {
    coefficients: BTreeMap<usize, Number>,
    constant: Number,
}

impl Sum {
    pub fn constant(constant: Number) -> Self {
        Self { coefficients: BTreeMap::new(), constant }
    }

    pub fn variable(variable: usize) -> Self {
        Self { coefficients: [(variable, number(1))].into(), constant: number(0) }
    }

    pub fn has(&self, variable: usize) -> bool {
        self.coefficients.contains_key(&variable)
    }

    pub fn as_constant(&self) -> Option<&Number> {
        self.coefficients.is_empty().then_some(&self.constant)
    }

    /// `self + factor * other`.
    pub fn plus(mut self, factor: &Number, other: &Self) -> Self {
        self.constant += factor * &other.constant;
        for (&variable, coefficient) in &other.coefficients {
            *self.coefficients.entry(variable).or_insert(number(0)) += factor * coefficient;
        }
        self.coefficients.retain(|_, coefficient| !coefficient.numer().is_zero());
        self
    }

    pub fn times(&self, factor: &Number) -> Self {
        Self::constant(number(0)).plus(factor, self)
    }

    /// Adds the multiple of `pivot`, which has `variable`, that cancels it.
    pub fn without(self, variable: usize, pivot: &Self, fuel: &mut Fuel) -> Option<Self> {
        let Some(coefficient) = self.coefficients.get(&variable) else { return Some(self) };
        fuel.burn(ARITHMETIC_COST * (pivot.coefficients.len() + 1))?;
        let factor = -coefficient / &pivot.coefficients[&variable];
        Some(self.plus(&factor, pivot))
    }
}

/// Computing one coefficient takes about as long as evaluating this many gates.
const ARITHMETIC_COST: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    Less,
    AtMost,
    Equal,
    Different,
}

use Relation::{AtMost, Different, Equal, Less};

/// A sum in relation to zero.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Constraint(pub Sum, pub Relation);

impl Constraint {
    pub fn negated(&self) -> Self {
        match self.1 {
            Less => Self(self.0.times(&number(-1)), AtMost),
            AtMost => Self(self.0.times(&number(-1)), Less),
            Equal => Self(self.0.clone(), Different),
            Different => Self(self.0.clone(), Equal),
        }
    }

    /// The truth value, if there are no variables.
    pub fn truth(&self) -> Option<bool> {
        let sign = self.0.as_constant()?.numer().cmp(&IBig::ZERO);
        Some(match self.1 {
            Less => sign.is_lt(),
            AtMost => sign.is_le(),
            Equal => sign.is_eq(),
            Different => sign.is_ne(),
        })
    }
}

/// Whether the constraints have a common solution in the reals.
pub(super) fn is_feasible(constraints: &[Constraint], fuel: &mut Fuel) -> Option<bool> {
    let mut rest = constraints.to_vec();
    while let Some(index) = rest.iter().position(|it| it.1 == Equal && it.truth().is_none()) {
        let Constraint(pivot, _) = rest.swap_remove(index);
        let variable = *pivot.coefficients.keys().next()?;
        let substitute = |Constraint(sum, relation): Constraint| {
            Some(Constraint(sum.without(variable, &pivot, fuel)?, relation))
        };
        rest = rest.into_iter().map(substitute).collect::<Option<_>>()?;
    }
    let (holes, bounds): (Vec<_>, Vec<_>) = rest.into_iter().partition(|it| it.1 == Different);
    // Finitely many hyperplanes cover a convex set only if one of them does.
    for Constraint(sum, _) in holes {
        let with = |side: Sum| [bounds.as_slice(), &[Constraint(side, Less)]].concat();
        let opposite = sum.times(&number(-1));
        if !fourier_motzkin(with(sum), fuel)? && !fourier_motzkin(with(opposite), fuel)? {
            return Some(false);
        }
    }
    fourier_motzkin(bounds, fuel)
}

/// Decides inequalities by combining each lower bound of a variable with each upper bound.
fn fourier_motzkin(mut bounds: Vec<Constraint>, fuel: &mut Fuel) -> Option<bool> {
    loop {
        fuel.burn(bounds.len())?;
        if bounds.iter().any(|bound| bound.truth() == Some(false)) {
            return Some(false);
        }
        let Some(&variable) = bounds.iter().filter_map(|it| it.0.coefficients.keys().last()).max()
        else {
            return Some(true);
        };
        let (involved, mut rest): (Vec<_>, Vec<_>) =
            bounds.into_iter().partition(|it| it.0.coefficients.contains_key(&variable));
        let (lowers, uppers): (Vec<_>, Vec<_>) =
            involved.iter().partition(|it| *it.0.coefficients[&variable].numer() < IBig::ZERO);
        for lower in lowers {
            for upper in &uppers {
                let relation = if lower.1 == Less || upper.1 == Less { Less } else { AtMost };
                rest.push(Constraint(lower.0.clone().without(variable, &upper.0, fuel)?, relation));
            }
        }
        bounds = rest;
    }
}
