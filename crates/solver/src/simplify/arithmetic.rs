//! Constructors for linear terms and atoms, over simplified arguments.
//!
//! An atom's sum has coprime integer coefficients, the first positive, and no constant, so atoms
//! that are multiples or shifts of each other share one sum, and with it one slack variable.
//! Over the integers the limit is rounded inwards.

use chronosmt_number::Rational;
use chronosmt_terms::{Op, Sort, Term, TermStore};

use super::{Polynomial, boolean, not};

/// Branches with more monomials than this are not searched for a common part.
const MOST_FACTORED: usize = 12;

/// The term of a normalised polynomial.
pub(crate) fn term_of(store: &mut TermStore, polynomial: Polynomial) -> Term {
    let Polynomial { constant, monomials } = polynomial;
    match &monomials[..] {
        [] => store.numeral(constant),
        [(variable, a)] if a.is_one() && constant.is_zero() => *variable,
        _ => {
            let mut args = Vec::with_capacity(1 + 2 * monomials.len());
            args.push(store.numeral(constant));
            for (variable, coefficient) in monomials {
                args.extend([store.numeral(coefficient), variable]);
            }
            let is_whole = args.iter().all(|&arg| store.sort(arg) == Sort::INT);
            store.intern(Op::Linear, &args, if is_whole { Sort::INT } else { Sort::REAL })
        }
    }
}

/// The term with no sum nested in it.
pub(crate) fn flatten(store: &mut TermStore, term: Term) -> Term {
    if store.op(term) == Op::Linear
        && store.args(term).iter().any(|&arg| store.op(arg) == Op::Linear)
    {
        term_of(store, Polynomial::of(store, term))
    } else {
        term
    }
}

/// Addition, subtraction, negation, or a linear form whose variables have changed.
pub(crate) fn sum(store: &mut TermStore, op: Op, args: &[Term]) -> Term {
    let mut total = Polynomial::default();
    let sign = |negative| Rational::from(if negative { -1 } else { 1 });
    total.add(store, &sign(op == Op::Neg || op == Op::Sub && args.len() == 1), args[0]);
    if op == Op::Linear {
        for pair in args[1..].chunks_exact(2) {
            store
                .as_number(pair[0])
                .into_iter()
                .for_each(|factor| total.add(store, factor, pair[1]));
        }
    } else {
        args[1..].iter().for_each(|&arg| total.add(store, &sign(op == Op::Sub), arg));
    }
    total.normalize();
    term_of(store, total)
}

pub(super) fn scale(store: &mut TermStore, factor: &Rational, term: Term) -> Term {
    let mut scaled = Polynomial::default();
    scaled.add(store, factor, term);
    scaled.normalize();
    term_of(store, scaled)
}

/// The formula `left op right`, for `=`, `<=`, `<`, `>=` or `>`.
pub(crate) fn compare(store: &mut TermStore, op: Op, left: Term, right: Term) -> Term {
    let (weak, strict) = match op {
        Op::Lt => (Op::Ge, true),
        Op::Gt => (Op::Le, true),
        _ => (op, false),
    };
    let mut difference = Polynomial::default();
    difference.add(store, &Rational::ONE, left);
    difference.add(store, &Rational::from(-1), right);
    difference.expand(store);
    let atom = compare_to_zero(store, weak, difference);
    if strict { not(store, atom) } else { atom }
}

fn compare_to_zero(store: &mut TermStore, op: Op, mut sum: Polynomial) -> Term {
    let mut limit = -std::mem::take(&mut sum.constant);
    let Some(flip) = sum.monomials.first().map(|monomial| monomial.1.is_negative()) else {
        let holds = limit.is_zero() || op == if limit.is_positive() { Op::Le } else { Op::Ge };
        return Term::from(holds);
    };
    let mut divisor =
        sum.monomials.iter().fold(Rational::ZERO, |gcd, monomial| gcd.gcd(&monomial.1));
    if flip {
        divisor = -divisor;
    }
    if !divisor.is_one() {
        let factor = divisor.recip();
        sum.monomials.iter_mut().for_each(|monomial| monomial.1 *= &factor);
        limit *= &factor;
    }
    let op = match op {
        Op::Le if flip => Op::Ge,
        Op::Ge if flip => Op::Le,
        _ => op,
    };
    if !limit.is_integer() && sum.monomials.iter().all(|(x, _)| store.sort(*x) == Sort::INT) {
        limit = match op {
            Op::Le => limit.floor(),
            Op::Ge => limit.ceil(),
            _ => return Term::FALSE,
        };
    }
    let args = [term_of(store, sum), store.numeral(limit)];
    store.intern(op, &args, Sort::BOOL)
}

/// Over the integers `ite(c, t + g·a, t + g·b)` becomes `t + g·ite(c, a, b)`, so that the
/// remainder modulo `g` is known before the condition is decided.
pub(super) fn choice(
    store: &mut TermStore,
    [condition, then, otherwise]: [Term; 3],
    sort: Sort,
) -> Term {
    let is_short = |term: Term| store.args(term).len() / 2 <= MOST_FACTORED;
    let has_sum = [then, otherwise].iter().any(|&branch| store.op(branch) == Op::Linear);
    if !has_sum || !is_short(then) || !is_short(otherwise) || sort != Sort::INT {
        return boolean::ite(store, [condition, then, otherwise], sort);
    }
    let [mut left, mut right] = [then, otherwise].map(|branch| {
        let mut polynomial = Polynomial::default();
        polynomial.add(store, &Rational::ONE, branch);
        polynomial
    });
    let shared = left.monomials.extract_if(.., |monomial| right.monomials.contains(monomial));
    let mut total = Polynomial { constant: Rational::ZERO, monomials: shared.collect() };
    right.monomials.retain(|monomial| !total.monomials.contains(monomial));
    let coefficients = left.monomials.iter().chain(&right.monomials).map(|monomial| &monomial.1);
    let factor = coefficients.fold(&left.constant - &right.constant, |gcd, a| gcd.gcd(a)).abs();
    if total.monomials.is_empty() || factor <= Rational::ONE {
        return boolean::ite(store, [condition, then, otherwise], sort);
    }
    total.constant = &left.constant - &(&(&left.constant / &factor).floor() * &factor);
    let [then, otherwise] = [left, right].map(|mut rest| {
        rest.constant = &(&rest.constant - &total.constant) / &factor;
        rest.monomials.iter_mut().for_each(|monomial| monomial.1 /= &factor);
        term_of(store, rest)
    });
    let rest = boolean::ite(store, [condition, then, otherwise], sort);
    total.add(store, &factor, rest);
    total.normalize();
    term_of(store, total)
}
