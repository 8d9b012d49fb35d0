//! Where to branch when a lemma holds over the integers only (Dillig, Dillig and Aiken 2009).
//!
//! If the constraints that are tight at a solution have no whole solution, some whole combination
//! of the unknowns is a fraction all over their face. One branch on it proves a gcd test, a
//! Diophantine conflict or a cut.

use chronosmt_number::Rational;
use chronosmt_terms::{Op, Sort, Term, TermStore};

use super::simplex::{Row, add_multiple, coefficient, eliminate};
use crate::kernel::{Constraint, Relation};
use crate::{HashSet, Lit};

/// A solution over the reals.
pub(super) struct Point {
    pub(super) unknowns: Vec<Term>,
    pub(super) values: Vec<Rational>,
    /// The constraints that it only just meets, with constants that make their forms zero.
    pub(super) tight: Vec<Constraint>,
}

/// Equations under unimodular changes of their unknowns. The last column is the constant's.
struct Lattice {
    is_whole: Vec<bool>,
    /// Each column in terms of the first unknowns.
    definitions: Vec<Row>,
    rows: Vec<Row>,
}

impl Lattice {
    fn unknowns<'a>(&self, row: &'a Row) -> &'a [(usize, Rational)] {
        &row[..row.partition_point(|entry| entry.0 < self.is_whole.len())]
    }

    /// The whole combination that an equation makes a fraction, if it does.
    fn witness(&self, row: &Row) -> Option<Row> {
        let unknowns =
            Some(self.unknowns(row)).filter(|xs| xs.iter().all(|x| self.is_whole[x.0]))?;
        let divisor = unknowns.iter().fold(Rational::ZERO, |gcd, entry| gcd.gcd(&entry.1));
        if coefficient(row, self.is_whole.len())?.checked_div(&divisor)?.is_integer() {
            return None;
        }
        let mut sum = Row::new();
        unknowns
            .iter()
            .for_each(|(x, a)| add_multiple(&mut sum, &(a / &divisor), &self.definitions[*x]));
        Some(sum)
    }

    /// Solves the last equation and puts the solution into the others, or finds a witness.
    fn solve_last(&mut self) -> Option<Row> {
        let mut row = self.rows.pop()?;
        if let Some(witness) = self.witness(&row) {
            return Some(witness);
        }
        loop {
            let (x, a) = self
                .unknowns(&row)
                .iter()
                .min_by_key(|(x, a)| (self.is_whole[*x], a.abs()))?
                .clone();
            if !self.is_whole[x]
                || self.unknowns(&row).iter().all(|entry| (&entry.1 / &a).is_integer())
            {
                self.rows.iter_mut().for_each(|other| eliminate(other, x, &row));
                return None;
            }
            // A step of Euclid's algorithm: `x + Σ q·y` takes the place of `x`.
            let others = self.unknowns(&row).iter().filter(|entry| entry.0 != x);
            let shift: Row = others.map(|(y, b)| (*y, (b / &a).floor())).collect();
            for (y, q) in &shift {
                let definition = self.definitions[*y].clone();
                add_multiple(&mut self.definitions[x], q, &definition);
            }
            for other in self.rows.iter_mut().chain([&mut row]) {
                if let Some(factor) = coefficient(other, x).map(|a| -a) {
                    add_multiple(other, &factor, &shift);
                }
            }
        }
    }
}

/// A bound that the point breaks, as it does the bound's negation. None if the point is whole.
pub(super) fn branch(store: &mut TermStore, point: &Point) -> Option<Lit> {
    let Point { unknowns, values, tight } = point;
    let is_whole = Vec::from_iter(unknowns.iter().map(|&x| store.sort(x) == Sort::INT));
    let fractional = (0..unknowns.len()).find(|&x| is_whole[x] && !values[x].is_integer())?;
    let row = |constraint: &Constraint, sign: i64| -> Row {
        let column = |(x, a): &(Term, Rational)| (unknowns.partition_point(|y| y < x), a.clone());
        let entries = constraint
            .form
            .monomials
            .iter()
            .map(column)
            .chain([(unknowns.len(), constraint.form.constant.clone())]);
        entries
            .filter(|entry| !entry.1.is_zero())
            .map(|(x, a)| (x, a * Rational::from(sign)))
            .collect()
    };
    let opposites = HashSet::from_iter(tight.iter().map(|constraint| row(constraint, -1)));
    let (equations, bounds): (Vec<_>, Vec<_>) =
        tight.iter().partition(|c| c.relation == Relation::Equal || opposites.contains(&row(c, 1)));
    let mut lattice = Lattice {
        is_whole,
        definitions: (0..unknowns.len()).map(|x| vec![(x, Rational::ONE)]).collect(),
        rows: bounds.iter().chain(&equations).map(|constraint| row(constraint, 1)).collect(),
    };
    // The fewer bounds a witness needs, the more its branch cuts off.
    let sum = (0..equations.len())
        .find_map(|_| lattice.solve_last())
        .or_else(|| lattice.rows.iter().find_map(|row| lattice.witness(row)))
        .or_else(|| (0..bounds.len()).find_map(|_| lattice.solve_last()))
        .unwrap_or_else(|| vec![(fractional, Rational::ONE)]);
    let (mut value, mut args) = (Rational::ZERO, vec![store.numeral(Rational::ZERO)]);
    for (x, a) in sum {
        value.add_mul(&a, &values[x]);
        args.extend([store.numeral(a), unknowns[x]]);
    }
    let sides = [store.intern(Op::Linear, &args, Sort::INT), store.numeral(value.floor())];
    let bound = store.intern(Op::Le, &sides, Sort::BOOL);
    Some(Lit::of(store, bound))
}
