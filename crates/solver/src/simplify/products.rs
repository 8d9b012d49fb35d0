//! Products and quotients. A polynomial is a linear sum over monomials, and a monomial is a product
//! of two: its oldest factor, and the monomial of the others.

use chronosmt_number::Rational;
use chronosmt_terms::{Func, Op, Sort, Term, TermStore};

use super::arithmetic::{flatten, scale};
use super::{Polynomial, term_of};

/// Sums are multiplied out up to this many monomials, and powers up to this degree.
const MOST_MONOMIALS: usize = 64;
const HIGHEST_DEGREE: usize = 16;

pub(crate) fn product(store: &mut TermStore, args: &[Term]) -> Term {
    args[1..].iter().fold(args[0], |left, &right| multiply(store, left, right))
}

fn multiply(store: &mut TermStore, left: Term, right: Term) -> Term {
    for (factor, other) in [(left, right), (right, left)] {
        if let Some(factor) = store.as_number(factor).cloned() {
            return scale(store, &factor, other);
        }
    }
    let [a, b] = [left, right].map(|side| Polynomial::of(store, side));
    if a.monomials.len() * b.monomials.len() > MOST_MONOMIALS {
        let [left, right] = [a, b].map(|side| term_of(store, side));
        return node(store, left.min(right), left.max(right));
    }
    let mut total = Polynomial { constant: &a.constant * &b.constant, monomials: Vec::new() };
    for (own, other) in [(&a, &b), (&b, &a)] {
        total.monomials.extend(own.monomials.iter().map(|(x, c)| (*x, c * &other.constant)));
    }
    for (x, c) in &a.monomials {
        total.monomials.extend(b.monomials.iter().map(|(y, d)| (monomial(store, *x, *y), c * d)));
    }
    total.normalize();
    term_of(store, total)
}

fn monomial(store: &mut TermStore, left: Term, right: Term) -> Term {
    let mut factors = Vec::new();
    for mut rest in [left, right] {
        while let (Op::Mul, &[first, others]) = (store.op(rest), store.args(rest))
            && factors.len() <= HIGHEST_DEGREE
        {
            factors.push(first);
            rest = others;
        }
        factors.push(rest);
    }
    if factors.len() > HIGHEST_DEGREE {
        return node(store, left.min(right), left.max(right));
    }
    factors.sort_unstable();
    factors.into_iter().rev().reduce(|others, first| node(store, first, others)).unwrap_or(left)
}

fn node(store: &mut TermStore, left: Term, right: Term) -> Term {
    let is_whole = store.sort(left) == Sort::INT && store.sort(right) == Sort::INT;
    store.intern(Op::Mul, &[left, right], if is_whole { Sort::INT } else { Sort::REAL })
}

pub(crate) fn quotient(store: &mut TermStore, dividend: Term, divisor: Term) -> Term {
    let divisor = flatten(store, divisor);
    let inverse = store.as_number(divisor).map(|divisor| Rational::ONE.checked_div(divisor));
    if let Some(Some(inverse)) = inverse {
        return scale(store, &inverse, dividend);
    }
    let dividend = flatten(store, dividend);
    match inverse {
        Some(_) => store.intern(Op::Apply(Func::DIV_BY_ZERO), &[dividend], Sort::REAL),
        None => store.intern(Op::Div, &[dividend, divisor], Sort::REAL),
    }
}
