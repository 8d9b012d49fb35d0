//! Whole solutions of a conjunction, by trying every point of a box.

use super::linear::{Constraint, Fuel, Relation, Sum, is_feasible, number};

/// The box reaches this far from zero in each variable.
const RADIUS: i64 = 8;

/// What the box tells about a conjunction. The order is that of strength in a disjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Unsolvable,
    /// No solution is in the box, but the real solutions reach beyond it.
    Open,
    Solvable,
}

/// Looks for a solution of `constraints` that is whole in the variables `integers`.
pub(super) fn solve(
    constraints: &[Constraint],
    integers: &[usize],
    fuel: &mut Fuel,
) -> Option<Verdict> {
    if !is_feasible(constraints, fuel)? {
        return Some(Verdict::Unsolvable);
    }
    let occurs = |&variable: &usize| constraints.iter().any(|it| it.0.has(variable));
    let Some(variable) = integers.iter().copied().find(occurs) else {
        return Some(Verdict::Solvable);
    };
    // `sign * variable + constant`
    let offset = |sign, constant| {
        Sum::constant(number(constant)).plus(&number(sign), &Sum::variable(variable))
    };
    let mut verdict = Verdict::Unsolvable;
    for value in (0..=2 * RADIUS).map(|n| if n % 2 == 0 { -n / 2 } else { n / 2 + 1 }) {
        let pivot = offset(1, -value);
        let fix =
            |it: &Constraint| Some(Constraint(it.0.clone().without(variable, &pivot, fuel)?, it.1));
        let fixed: Vec<_> = constraints.iter().map(fix).collect::<Option<_>>()?;
        verdict = verdict.max(solve(&fixed, integers, fuel)?);
        if verdict == Verdict::Solvable {
            return Some(verdict);
        }
    }
    for sign in [1, -1] {
        let beyond = Constraint(offset(sign, RADIUS + 1), Relation::AtMost);
        if is_feasible(&[constraints, &[beyond]].concat(), fuel)? {
            return Some(Verdict::Open);
        }
    }
    Some(verdict)
}
