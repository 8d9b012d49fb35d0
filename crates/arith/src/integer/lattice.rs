//! The bounds around one fractional variable, as a polyhedron over the solutions of their equations.

use chronosmt_number::Rational;
use chronosmt_sat::Lit;

use super::diophantine::{Equations, Sources, Unsolvable};
use super::form::Form;
use super::{Bound, Demand};
use crate::bounds::Side;
use crate::simplex::Simplex;
use crate::{Delta, Variable};

/// A bounded variable that isn't pinned, over the parameters.
pub(super) struct Constraint {
    pub(super) variable: Variable,
    pub(super) form: Form,
    sources: Sources,
}

pub(super) struct Lattice {
    /// The problem variables, by their numbers as unknowns.
    pub(super) members: Vec<Variable>,
    pub(super) equations: Equations,
    pub(super) constraints: Vec<Constraint>,
}

/// The problem variables that bounded sums tie to `start`, and the bounded variables over them.
/// A pinned variable ties nothing.
fn component(simplex: &Simplex, start: Variable) -> (Vec<Variable>, Vec<Variable>) {
    let Simplex { sums, bounds, .. } = simplex;
    let mut seen = vec![false; sums.len()];
    let mut is_new = |x: Variable| !std::mem::replace(&mut seen[x.index()], true);
    is_new(start);
    let (mut members, mut bounded, mut next) = (vec![start], Vec::new(), 0);
    while let Some(&member) = members.get(next) {
        next += 1;
        bounded.extend(bounds.is_bounded(member).then_some(member));
        if bounds.pinning(member).is_some() {
            continue;
        }
        for &slack in sums.users(member) {
            if bounds.is_bounded(slack) && is_new(slack) {
                bounded.push(slack);
                members.extend(sums.exact(slack).map(|term| term.0).filter(|&x| is_new(x)));
            }
        }
    }
    members.sort_unstable();
    // Short equations first: they keep the solutions sparse.
    bounded.sort_unstable_by_key(|&x| (sums.approximate(x).len(), x));
    (members, bounded)
}

impl Lattice {
    /// Solves the equations, or gives the literals of some that have no solution. It gives up, with
    /// no literals, after about this many steps, or when it is late.
    pub(super) fn around(
        simplex: &Simplex,
        start: Variable,
        effort: usize,
        spent: &mut usize,
        is_late: &dyn Fn() -> bool,
    ) -> Result<Self, Vec<Lit>> {
        let Simplex { sums, bounds, .. } = simplex;
        let (members, bounded) = component(simplex, start);
        let form_of = |variable: Variable| {
            let number = |x: Variable| members.partition_point(|&member| member < x) as u32;
            if !sums.is_slack(variable) {
                return Form::unknown(number(variable));
            }
            let terms = sums.exact(variable).map(|(x, a)| (number(x), a.clone())).collect();
            Form { terms, constant: Rational::ZERO }
        };
        let mut equations = Equations::new(
            members
                .iter()
                .map(|&x| (sums.is_integer(x), bounds.pinning(x).map(|_| simplex.value(x).real))),
        );
        let (pinned, open): (Vec<_>, Vec<_>) =
            bounded.into_iter().partition(|&x| bounds.pinning(x).is_some());
        let mut constraints = Vec::with_capacity(open.len());
        let mut solve = || {
            for &variable in pinned.iter().filter(|&&x| sums.is_slack(x)) {
                let equation =
                    Form { constant: -simplex.value(variable).real, ..form_of(variable) };
                if let Err(Unsolvable { sources }) = equations.add(&equation, variable.0) {
                    return Err(premises(&equations, &sources, &members, simplex));
                }
                (equations.steps < effort && !is_late()).then_some(()).ok_or(Vec::new())?;
            }
            for &variable in &open {
                let (form, sources) = equations.rewrite(&form_of(variable));
                constraints.extend((!form.terms.is_empty()).then_some(Constraint {
                    variable,
                    form,
                    sources,
                }));
                (equations.steps < effort && !is_late()).then_some(()).ok_or(Vec::new())?;
            }
            Ok(())
        };
        let solved = solve();
        *spent += sums.len() / 8 + 10 * (members.len() + std::mem::take(&mut equations.steps));
        solved.map(|()| Self { members, equations, constraints })
    }

    /// The bounds on a constraint, each moved in to the nearest value that the lattice has.
    pub(super) fn tight_bounds(
        &self,
        constraint: &Constraint,
        simplex: &Simplex,
    ) -> [Option<Delta>; 2] {
        let Constraint { variable, form, .. } = constraint;
        let step = self.is_discrete(form).then(|| form.gcd());
        [Side::Lower, Side::Upper].map(|side| {
            let bound = simplex.bounds.get(*variable, side)?.bound(side);
            let Some(step) = &step else { return Some(bound) };
            let steps = bound.minus(&form.constant.clone().into()).times(&step.recip());
            let steps = if side == Side::Lower { steps.ceil() } else { steps.floor() };
            Some((&form.constant + &(&steps * step)).into())
        })
    }

    /// Whether a form has only integer parameters.
    pub(super) fn is_discrete(&self, form: &Form) -> bool {
        form.terms.iter().all(|term| self.equations.is_integer(term.0))
    }

    /// A conflict if the lattice misses some constraint's range, else the bounds that it tightens.
    /// These are Chvátal-Gomory cuts.
    pub(super) fn cuts(&self, simplex: &Simplex) -> Vec<Demand> {
        let mut cuts = Vec::new();
        for constraint @ &Constraint { variable, ref sources, .. } in &self.constraints {
            let with = |sides: &[Side]| {
                let own = sides
                    .iter()
                    .filter_map(|&side| Some(simplex.bounds.get(variable, side)?.lit(side)));
                own.chain(premises(&self.equations, sources, &self.members, simplex)).collect()
            };
            let tight = self.tight_bounds(constraint, simplex);
            if matches!(&tight, [Some(low), Some(high)] if low > high) {
                return vec![Demand::Conflict(with(&[Side::Lower, Side::Upper]))];
            }
            for (side, tight) in [Side::Lower, Side::Upper].into_iter().zip(tight) {
                let asserted = simplex.bounds.get(variable, side).map(|atom| atom.bound(side));
                if let Some(limit) = tight.filter(|tight| Some(tight) != asserted.as_ref()) {
                    let sum = simplex.sums.monomials(variable);
                    let bound = Bound { sum, limit: limit.real, is_upper: side == Side::Upper };
                    cuts.push(Demand::Cut { premises: with(&[side]), bound });
                }
            }
        }
        cuts
    }

    /// A parameter as a sum of problem variables.
    pub(super) fn sum(&self, parameter: u32) -> Vec<(Variable, Rational)> {
        let terms = self.equations.definition(parameter).terms.iter();
        terms.map(|(x, a)| (self.members[*x as usize], a.clone())).collect()
    }

    /// A parameter's value under the current values.
    pub(super) fn value(&self, parameter: u32, simplex: &Simplex) -> Delta {
        let mut value = Delta::default();
        for (x, a) in &self.equations.definition(parameter).terms {
            value.add_mul(a, simplex.valuation.stored(self.members[*x as usize]));
        }
        value
    }

    /// The members' values at these values of the parameters, which are sorted.
    pub(super) fn image(&mut self, parameters: &[(u32, Delta)]) -> Vec<(Variable, Delta)> {
        let value = |x: u32| &parameters[parameters.partition_point(|entry| entry.0 < x)].1;
        let image = |(x, &member)| {
            let form = self.equations.rewrite(&Form::unknown(x)).0;
            let delta = &form.at(|x| &value(x).delta) - &form.constant;
            (member, Delta { real: form.at(|x| &value(x).real), delta })
        };
        (0..).zip(&self.members).map(image).collect()
    }
}

fn premises(
    equations: &Equations,
    sources: &Sources,
    members: &[Variable],
    simplex: &Simplex,
) -> Vec<Lit> {
    let pinned = equations.explain(sources).into_iter().map(Variable);
    let pinned = pinned.chain(sources.fixed.iter().map(|&x| members[x as usize]));
    pinned.filter_map(|variable| simplex.bounds.pinning(variable)).flatten().collect()
}
