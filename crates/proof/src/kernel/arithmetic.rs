//! The axioms of order, floors, quotients and signs.

use chronosmt_number::Rational;
use chronosmt_terms::{Func, Op, Sort, Term, TermStore};

use super::linear::Form;
use super::{Axiom, sides};

fn compare(store: &mut TermStore, left: Term, op: Op, right: Term) -> Term {
    store.intern(op, &[left, right], Sort::BOOL)
}

fn operate(store: &mut TermStore, op: Op, args: &[Term]) -> Term {
    let is_whole = args.iter().all(|&arg| store.sort(arg) == Sort::INT);
    store.intern(op, args, if is_whole { Sort::INT } else { Sort::REAL })
}

/// Two numbers are equal, or one is less.
pub(super) fn disequality(store: &mut TermStore, equation: Term) -> Option<Axiom> {
    let [a, b] = sides(store, equation).filter(|sides| store.sort(sides[0]).is_number())?;
    let [above, below] = [[a, b], [b, a]].map(|[a, b]| {
        let at_most = compare(store, a, Op::Le, b);
        store.intern(Op::Not, &[at_most], Sort::BOOL)
    });
    Some(vec![(store.intern(Op::Or, &[equation, above, below], Sort::BOOL), true)])
}

/// The dividend and the divisor of the quotient that a floor is, if it is of a sum of integers.
pub(crate) fn as_quotient(store: &TermStore, floor: Term) -> Option<(Form, Rational)> {
    let (Op::ToInt, &[x]) = (store.op(floor), store.args(floor)) else { return None };
    let mut form = Some(Form::of(store, x, None))
        .filter(|form| form.monomials.iter().all(|m| store.sort(m.0) == Sort::INT))?;
    let coefficients = form.monomials.iter().map(|monomial| &monomial.1).chain([&form.constant]);
    let divisor = coefficients.fold(Rational::ONE, |gcd, a| gcd.gcd(a)).recip();
    form.monomials.iter_mut().for_each(|monomial| monomial.1 *= &divisor);
    form.constant *= &divisor;
    Some((form, divisor))
}

/// If `d > 0`, `d·⌊x⌋ <= d·x`, or `d·x < d·⌊x⌋ + d`, where `d` makes a sum of integers whole.
pub(super) fn floor(store: &mut TermStore, floor: Term, is_lower: bool) -> Option<Axiom> {
    let (Op::ToInt, &[mut x]) = (store.op(floor), store.args(floor)) else { return None };
    let mut divisor = Rational::ONE;
    if let Some((Form { monomials, constant }, scale)) = as_quotient(store, floor) {
        let mut args = vec![store.numeral(constant)];
        monomials.into_iter().for_each(|(part, a)| args.extend([store.numeral(a), part]));
        (x, divisor) = (operate(store, Op::Linear, &args), scale);
    }
    let divisor = store.numeral(divisor);
    let multiple = operate(store, Op::Mul, &[divisor, floor]);
    let bound = if is_lower { multiple } else { operate(store, Op::Add, &[multiple, divisor]) };
    let zero = store.numeral(Rational::ZERO);
    Some(vec![
        (compare(store, divisor, Op::Le, zero), true),
        (compare(store, bound, Op::Le, x), is_lower),
    ])
}

/// The number of [`quotient`]'s axioms for an operator.
pub(crate) fn quotient_axioms(op: Op) -> usize {
    if op == Op::Div { 2 } else { 5 }
}

pub(super) fn quotient_name(op: Op, index: usize) -> &'static str {
    let names = ["division-by-zero", "div-mod", "mod-sign", "mod-positive", "mod-negative"];
    names.get(index).filter(|_| op != Op::Div).unwrap_or(&"quotient")
}

/// Division by zero is a function of the dividend. Any other undoes a product, up to a remainder
/// from zero to below the divisor's size.
pub(super) fn quotient(store: &mut TermStore, term: Term, index: usize) -> Option<Axiom> {
    let (op, &[a, b]) = (store.op(term), store.args(term)) else { return None };
    let by_zero = match op {
        Op::Div => Func::DIV_BY_ZERO,
        Op::IntDiv => Func::INT_DIV_BY_ZERO,
        Op::Mod => Func::MOD_BY_ZERO,
        _ => return None,
    };
    let zero = store.numeral(Rational::ZERO);
    let is_zero = compare(store, b, Op::Eq, zero);
    if index == 0 {
        let value = store.intern(Op::Apply(by_zero), &[a], store.range(by_zero));
        return Some(vec![(is_zero, false), (compare(store, term, Op::Eq, value), true)]);
    }
    if op == Op::Div {
        let product = operate(store, Op::Mul, &[b, term]);
        return (index == 1)
            .then(|| vec![(is_zero, true), (compare(store, a, Op::Eq, product), true)]);
    }
    let [whole, rest] = [Op::IntDiv, Op::Mod].map(|op| store.intern(op, &[a, b], Sort::INT));
    let (excuse, claim) = match index {
        1 => {
            let product = operate(store, Op::Mul, &[b, whole]);
            let total = operate(store, Op::Add, &[product, rest]);
            (is_zero, compare(store, a, Op::Eq, total))
        }
        2 => (is_zero, compare(store, rest, Op::Ge, zero)),
        3 => (compare(store, b, Op::Le, zero), compare(store, rest, Op::Lt, b)),
        4 => {
            let size = operate(store, Op::Neg, &[b]);
            (compare(store, b, Op::Ge, zero), compare(store, rest, Op::Lt, size))
        }
        _ => return None,
    };
    Some(vec![(excuse, true), (claim, true)])
}

/// A comparison as its operator, and its left side less its right.
fn difference(store: &mut TermStore, atom: Term) -> Option<(Op, Term)> {
    let (op @ (Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq), &[a, b]) =
        (store.op(atom), store.args(atom))
    else {
        return None;
    };
    store.sort(a).is_number().then(|| (op, operate(store, Op::Sub, &[a, b])))
}

/// The sign of the product of two inequalities, or of an equation and a number.
pub(super) fn product(store: &mut TermStore, left: Term, right: Term) -> Option<Axiom> {
    let (first, p) = difference(store, left)?;
    let mut clause = vec![(left, false)];
    let (op, q) = if first == Op::Eq {
        store.sort(right).is_number().then_some((Op::Eq, right))?
    } else {
        let (second, q) = difference(store, right).filter(|second| second.0 != Op::Eq)?;
        let [signs, strict] = [[Op::Ge, Op::Gt], [Op::Lt, Op::Gt]]
            .map(|ops| [first, second].map(|op| ops.contains(&op)));
        clause.push((right, false));
        let op = match (signs[0] == signs[1], strict == [true; 2]) {
            (true, true) => Op::Gt,
            (true, false) => Op::Ge,
            (false, true) => Op::Lt,
            (false, false) => Op::Le,
        };
        (op, q)
    };
    let (product, zero) = (operate(store, Op::Mul, &[p, q]), store.numeral(Rational::ZERO));
    clause.push((compare(store, product, op, zero), true));
    Some(clause)
}
