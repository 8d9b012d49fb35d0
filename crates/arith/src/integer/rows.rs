//! What the row of one fractional variable shows: a gcd conflict, or a move that makes it whole.

use chronosmt_number::Rational;
use chronosmt_sat::Lit;

use crate::row::Row;
use crate::simplex::Simplex;
use crate::{Delta, Variable};

/// A patch tries moves of up to this many steps, and this many variables.
const LONGEST_MOVE: i64 = 8;
const LEVERS: usize = 6;

/// The other variables of a row, each with how far `basic` moves when it moves by one.
fn slopes(row: &Row, basic: Variable) -> impl Iterator<Item = (Variable, Rational)> {
    let others = row.signs().filter(move |entry| entry.0 != basic);
    others.filter_map(move |(x, _)| Some((x, row.slope(basic, x)?)))
}

/// The gcd test: the bounds that pin part of the row, if no whole steps of the rest can make
/// `basic` whole.
pub(super) fn gcd_conflict(simplex: &Simplex, row: &Row, basic: Variable) -> Option<Vec<Lit>> {
    let value = simplex.valuation.stored(basic);
    let (mut step, mut premises) = (Rational::ONE, Vec::new());
    for (x, slope) in slopes(row, basic) {
        if let Some(lits) = simplex.bounds.pinning(x) {
            premises.extend(
                lits.into_iter().filter(|_| !slope.is_integer() || !simplex.sums.is_integer(x)),
            );
        } else if simplex.sums.is_integer(x) && simplex.valuation.stored(x).is_integer() {
            step = step.gcd(&slope);
        } else {
            return None;
        }
    }
    (!(&value.real / &step).is_integer()).then_some(premises)
}

/// Tries to make `basic` whole by moving one nonbasic variable, with no other harm done.
pub(super) fn patch(simplex: &mut Simplex, row: &Row, basic: Variable) -> bool {
    let value = simplex.valuation.stored(basic).clone();
    let mut moves: Vec<(Variable, Delta)> = Vec::new();
    for (x, slope) in slopes(row, basic).filter(|(x, _)| simplex.bounds.pinning(*x).is_none()) {
        if !simplex.sums.is_integer(x) {
            let targets = [value.floor(), value.ceil()].map(Delta::from);
            moves.extend(targets.map(|target| (x, target.minus(&value).times(&slope.recip()))));
        } else if !slope.is_integer() && value.delta.is_zero() {
            let mends = |steps: &Rational| (&value.real + &(steps * &slope)).is_integer();
            for sign in [1, -1] {
                let steps = (1..=LONGEST_MOVE).map(|size| Rational::from(sign * size)).find(mends);
                moves.extend(steps.map(|steps| (x, steps.into())));
            }
        }
        if moves.len() >= 2 * LEVERS {
            break;
        }
    }
    moves.into_iter().any(|(x, step)| simplex.try_move(x, &step))
}
