//! Constructors for the integer operators. With a numeral for the divisor, all come down to `to_int` of a linear term.

use chronosmt_number::Rational;
use chronosmt_terms::{Func, Op, Sort, Term, TermStore};

use super::arithmetic::{flatten, scale, sum};
use super::{Polynomial, boolean, compare, term_of};

/// The floor of a term. Whatever is whole moves out, so that floors that differ by it are shared.
pub(super) fn floor(store: &mut TermStore, term: Term) -> Term {
    let mut inner = Polynomial::of(store, term);
    let is_whole = |(x, a): &mut (Term, Rational)| store.sort(*x) == Sort::INT && a.is_integer();
    let monomials = inner.monomials.extract_if(.., is_whole).collect();
    let mut outer = Polynomial { constant: inner.constant.floor(), monomials };
    inner.constant -= &outer.constant;
    if !inner.monomials.is_empty() {
        let inner = term_of(store, inner);
        outer.monomials.push((store.intern(Op::ToInt, &[inner], Sort::INT), Rational::ONE));
        outer.normalize();
    }
    term_of(store, outer)
}

pub(super) fn is_whole(store: &mut TermStore, term: Term) -> Term {
    let floor = floor(store, term);
    compare(store, Op::Eq, term, floor)
}

/// `div` or `mod`.
pub(crate) fn divide(store: &mut TermStore, op: Op, dividend: Term, divisor: Term) -> Term {
    let divisor = flatten(store, divisor);
    let Some(divisor) = store.as_number(divisor).cloned() else {
        let dividend = flatten(store, dividend);
        return store.intern(op, &[dividend, divisor], Sort::INT);
    };
    if divisor.is_zero() {
        let func = if op == Op::Mod { Func::MOD_BY_ZERO } else { Func::INT_DIV_BY_ZERO };
        let dividend = flatten(store, dividend);
        return store.intern(Op::Apply(func), &[dividend], Sort::INT);
    }
    let exact = scale(store, &divisor.abs().recip(), dividend);
    let quotient = floor(store, exact);
    if op == Op::IntDiv {
        return scale(store, &i64::from(divisor.signum()).into(), quotient);
    }
    let multiple = scale(store, &divisor.abs(), quotient);
    sum(store, Op::Sub, &[dividend, multiple])
}

pub(super) fn abs(store: &mut TermStore, term: Term, sort: Sort) -> Term {
    let zero = store.numeral(Rational::ZERO);
    let (is_positive, opposite) =
        (compare(store, Op::Ge, term, zero), sum(store, Op::Neg, &[term]));
    boolean::ite(store, [is_positive, term, opposite], sort)
}
