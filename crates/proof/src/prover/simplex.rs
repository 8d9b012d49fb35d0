//! Farkas coefficients for a small set of constraints.
//!
//! Each constraint is an equation with a slack of its own. Gaussian elimination takes the unknowns
//! out, which leaves a single row if the set is a minimal conflict. Dual simplex with Bland's rule
//! does the rest.

use chronosmt_number::Rational;
use chronosmt_terms::Term;

use super::integers::Point;
use crate::kernel::{Constraint, Relation};
use crate::{Fault, Lit};

/// A sparse sum that is zero. Its columns are the unknowns, the slacks, one, and an infinitesimal.
pub(super) type Row = Vec<(usize, Rational)>;

pub(super) enum Outcome {
    Farkas(Vec<(Lit, Rational)>),
    Feasible(Solution),
}

pub(super) struct Solution {
    constraints: Vec<(Lit, Constraint)>,
    unknowns: Vec<Term>,
    /// Each row with the column that it is solved for. It has no column of an earlier row.
    solved: Vec<(usize, Row)>,
}

pub(super) fn coefficient(row: &Row, column: usize) -> Option<&Rational> {
    row.binary_search_by_key(&column, |entry| entry.0).ok().map(|at| &row[at].1)
}

/// Adds a multiple of `other` to a row.
pub(super) fn add_multiple(row: &mut Row, factor: &Rational, other: &[(usize, Rational)]) {
    let mut old =
        std::mem::replace(row, Vec::with_capacity(row.len() + other.len())).into_iter().peekable();
    for (column, b) in other {
        row.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < *column)));
        let mut a = old.next_if(|entry| entry.0 == *column).map_or(Rational::ZERO, |entry| entry.1);
        a.add_mul(factor, b);
        row.extend((!a.is_zero()).then_some((*column, a)));
    }
    row.extend(old);
}

/// Takes a column out of a row, by way of another row that has it.
pub(super) fn eliminate(row: &mut Row, column: usize, pivot: &Row) {
    if let Some((a, b)) = coefficient(row, column).zip(coefficient(pivot, column)) {
        let factor = -(a / b);
        add_multiple(row, &factor, pivot);
    }
}

/// Solves for the unknowns, the rarest first, and leaves each row that is used up empty.
fn eliminate_unknowns(
    rows: &mut [Row],
    unknowns: usize,
    spend: &mut dyn FnMut(usize) -> bool,
) -> Result<Vec<(usize, Row)>, Fault> {
    let mut users = vec![Vec::new(); unknowns];
    let of = |row: &Row| row.partition_point(|entry| entry.0 < unknowns);
    for (at, row) in rows.iter().enumerate() {
        row[..of(row)].iter().for_each(|entry| users[entry.0].push(at));
    }
    let (mut order, mut solved) = (Vec::from_iter(0..unknowns), Vec::new());
    order.sort_by_key(|&column| users[column].len());
    for column in order {
        let mut own = std::mem::take(&mut users[column]);
        own.retain(|&at| coefficient(&rows[at], column).is_some());
        own.sort_unstable_by_key(|&at| (of(&rows[at]), at));
        own.dedup();
        let Some((&shortest, others)) = own.split_first() else { continue };
        let pivot = std::mem::take(&mut rows[shortest]);
        for &at in others {
            eliminate(&mut rows[at], column, &pivot);
            pivot[..of(&pivot)]
                .iter()
                .for_each(|entry| users[entry.0].extend((entry.0 != column).then_some(at)));
        }
        spend(others.len() * pivot.len()).then_some(()).ok_or(Fault::Interrupted)?;
        solved.push((column, pivot));
    }
    Ok(solved)
}

pub(super) fn solve(
    constraints: Vec<(Lit, Constraint)>,
    spend: &mut dyn FnMut(usize) -> bool,
) -> Result<Outcome, Fault> {
    let mut unknowns =
        Vec::from_iter(constraints.iter().flat_map(|c| &c.1.form.monomials).map(|m| m.0));
    unknowns.sort_unstable();
    unknowns.dedup();
    let (first, one) = (unknowns.len(), unknowns.len() + constraints.len());
    let row = |(slack, (_, Constraint { form, relation })): (usize, &(Lit, Constraint))| {
        let mut row = Vec::with_capacity(form.monomials.len() + 3);
        row.extend(
            form.monomials.iter().map(|(x, a)| (unknowns.partition_point(|y| y < x), a.clone())),
        );
        row.push((slack, Rational::from(-1)));
        row.extend((!form.constant.is_zero()).then(|| (one, form.constant.clone())));
        row.extend((*relation == Relation::Above).then(|| (one + 1, Rational::from(-1))));
        row
    };
    let mut rows = Vec::from_iter((first..).zip(&constraints).map(row));
    let mut solved = eliminate_unknowns(&mut rows, first, spend)?;
    // The slacks that are not basic are zero.
    let mut basis = Vec::from_iter((first..).zip(rows).filter(|entry| !entry.1.is_empty()));
    let sign = |row: &Row| {
        row.get(row.partition_point(|entry| entry.0 < one)).map_or(0, |entry| entry.1.signum())
    };
    let can_help = |row: &Row, (column, a): &(usize, Rational)| {
        *column < one
            && constraints[column - first].1.relation != Relation::Equal
            && a.signum() == -sign(row)
    };
    let is_violated = |(basic, row): &(usize, Row)| {
        sign(row) != 0 && !row.iter().any(|e| e.0 == *basic && can_help(row, e))
    };
    while let Some(at) =
        (0..basis.len()).filter(|&at| is_violated(&basis[at])).min_by_key(|&at| basis[at].0)
    {
        let row = basis.swap_remove(at).1;
        let Some(entering) = row.iter().find(|entry| can_help(&row, entry)).map(|entry| entry.0)
        else {
            let factor = |a: &Rational| if sign(&row) < 0 { -a } else { a.clone() };
            let slacks = row.iter().take_while(|entry| entry.0 < one);
            return Ok(Outcome::Farkas(
                slacks.map(|(slack, a)| (constraints[slack - first].0, factor(a))).collect(),
            ));
        };
        basis.iter_mut().for_each(|other| eliminate(&mut other.1, entering, &row));
        spend(basis.len() * row.len()).then_some(()).ok_or(Fault::Interrupted)?;
        basis.push((entering, row));
    }
    solved.extend(basis);
    Ok(Outcome::Feasible(Solution { constraints, unknowns, solved }))
}

impl Solution {
    pub(super) fn values(self) -> Point {
        let Self { constraints, unknowns, solved } = self;
        let one = unknowns.len() + constraints.len();
        let mut values = vec![Rational::ZERO; one + 2];
        // The infinitesimal is too small to change the sign of any basic slack.
        let limits = solved.iter().filter_map(|(_, row)| {
            Some((coefficient(row, one)? / coefficient(row, one + 1)?).abs())
        });
        (values[one], values[one + 1]) =
            (Rational::ONE, limits.fold(Rational::ONE, Rational::min) * Rational::new(1, 2));
        for (column, row) in solved.iter().rev() {
            let mut rest = Rational::ZERO;
            row.iter().for_each(|(other, a)| rest.add_mul(a, &values[*other]));
            values[*column] = coefficient(row, *column).map_or(Rational::ZERO, |a| -(&rest / a));
        }
        let slacks = values.split_off(unknowns.len());
        let delta = &slacks[constraints.len() + 1];
        let tight = constraints.into_iter().zip(&slacks).filter(|entry| entry.1.is_zero());
        let exact = |((_, mut constraint), _): ((Lit, Constraint), _)| {
            if constraint.relation == Relation::Above {
                constraint.form.constant -= delta;
            }
            constraint
        };
        Point { unknowns, values, tight: tight.map(exact).collect() }
    }
}
