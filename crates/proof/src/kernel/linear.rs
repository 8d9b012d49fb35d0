//! Farkas combinations, as in Alethe's `la_generic`.

use std::collections::BTreeMap;

use chronosmt_number::Rational;
use chronosmt_terms::{Op, Sort, Term, TermStore};

use crate::{HashMap, Lit};

/// `constant + Σ a·x`, over terms that are not linear, in their order and with no zero `a`.
#[derive(Clone, Default, Debug)]
pub(crate) struct Form {
    pub(crate) monomials: Vec<(Term, Rational)>,
    pub(crate) constant: Rational,
}

/// How a form compares with zero.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Relation {
    Equal,
    AtLeast,
    Above,
}

/// What a literal says: `constant + Σ a·x` is in a relation to zero.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) form: Form,
    pub(crate) relation: Relation,
}

/// A constant as SMT-LIB writes one: a numeral or a quotient of two, with signs.
fn constant(store: &TermStore, term: Term) -> Option<Rational> {
    let signed = |term: Term| match (store.op(term), store.args(term)) {
        (Op::Neg, &[size]) => {
            store.as_number(size).filter(|size| !size.is_negative()).map(|size| -size)
        }
        _ => store.as_number(term).cloned(),
    };
    let fraction = |term: Term| match (store.op(term), store.args(term)) {
        (Op::Div, &[above, below]) => signed(above)?.checked_div(&signed(below)?),
        _ => None,
    };
    let opposite = || (store.op(term) == Op::Neg).then(|| fraction(store.args(term)[0]))?;
    signed(term).or_else(|| fraction(term)).or_else(|| opposite().map(|size| -size))
}

/// Whether a form looks into the term.
pub(crate) fn is_linear(store: &TermStore, term: Term) -> bool {
    match (store.op(term), store.args(term)) {
        (Op::Number(_) | Op::Add | Op::Sub | Op::Neg | Op::Linear | Op::ToReal, _) => true,
        (Op::Mul, &[a, b]) => constant(store, a).or_else(|| constant(store, b)).is_some(),
        (op, _) => op == Op::Div && constant(store, term).is_some(),
    }
}

impl Form {
    /// The form of `left - right`, or of `left`.
    pub(crate) fn of(store: &TermStore, left: Term, right: Option<Term>) -> Self {
        let (mut form, mut todo) = (Self::default(), BTreeMap::from([(left, Rational::ONE)]));
        right.into_iter().for_each(|right| *todo.entry(right).or_default() -= &Rational::ONE);
        // A term is younger than its arguments, so the youngest has its final factor.
        while let Some((term, factor)) = todo.pop_last() {
            let mut add = |part: Term, factor: Rational| *todo.entry(part).or_default() += &factor;
            match (store.op(term), store.args(term)) {
                _ if factor.is_zero() => {}
                _ if !is_linear(store, term) => form.monomials.push((term, factor)),
                (Op::Neg | Op::Sub, &[only]) => add(only, -factor),
                (Op::Sub, &[first, ref rest @ ..]) => {
                    rest.iter().for_each(|&part| add(part, -&factor));
                    add(first, factor);
                }
                (Op::Add | Op::ToReal, args) => args.iter().for_each(|&x| add(x, factor.clone())),
                (Op::Linear, &[first, ref rest @ ..]) => {
                    for pair in rest.chunks_exact(2) {
                        add(pair[1], &factor * &constant(store, pair[0]).unwrap_or_default());
                    }
                    add(first, factor);
                }
                (Op::Mul, &[a, b]) => match constant(store, a) {
                    Some(a) => add(b, factor * a),
                    None => add(a, factor * constant(store, b).unwrap_or_default()),
                },
                _ => form.constant.add_mul(&factor, &constant(store, term).unwrap_or_default()),
            }
        }
        form.monomials.reverse();
        form
    }
}

/// The forms of the comparisons seen so far.
#[derive(Default)]
pub(crate) struct Forms(HashMap<Term, Form>);

impl Forms {
    /// The left side of a comparison of two numbers, less its right side.
    pub(crate) fn difference(&mut self, store: &TermStore, atom: Term) -> Option<&Form> {
        let (Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq, &[left, right]) =
            (store.op(atom), store.args(atom))
        else {
            return None;
        };
        let form = || Form::of(store, left, Some(right));
        store.sort(left).is_number().then(|| &*self.0.entry(atom).or_insert_with(form))
    }

    /// The form of a term.
    pub(crate) fn of(store: &TermStore, term: Term) -> Form {
        Form::of(store, term, None)
    }

    /// A literal as a constraint, which a disequality isn't. A whole sum gets a whole, weak bound.
    pub(crate) fn constraint(&mut self, store: &TermStore, lit: Lit) -> Option<Constraint> {
        let (op, holds) = (store.op(lit.atom()), lit.is_positive());
        if op == Op::Eq && !holds {
            return None;
        }
        let mut form = self.difference(store, lit.atom())?.clone();
        if op == Op::Eq {
            return Some(Constraint { form, relation: Relation::Equal });
        }
        if matches!(op, Op::Le | Op::Lt) == holds {
            form.monomials.iter_mut().for_each(|monomial| monomial.1 = -&monomial.1);
            form.constant = -form.constant;
        }
        let mut is_strict = matches!(op, Op::Lt | Op::Gt) == holds;
        let is_whole = |(x, a): &(Term, Rational)| store.sort(*x) == Sort::INT && a.is_integer();
        if !form.monomials.is_empty() && form.monomials.iter().all(is_whole) {
            let Form { constant, .. } = &mut form;
            *constant = if is_strict { constant.ceil() - Rational::ONE } else { constant.floor() };
            is_strict = false;
        }
        Some(Constraint {
            form,
            relation: if is_strict { Relation::Above } else { Relation::AtLeast },
        })
    }

    /// Whether these multiples of literals add up to a false comparison of constants.
    pub(super) fn contradict(&mut self, store: &TermStore, parts: &[(Lit, Rational)]) -> bool {
        let (mut sum, mut is_strict, mut is_equation) = (Form::default(), false, true);
        for (lit, factor) in parts {
            let Some(Constraint { form, relation }) = self.constraint(store, *lit) else {
                return false;
            };
            if relation != Relation::Equal && !factor.is_positive() {
                return false;
            }
            is_strict |= relation == Relation::Above;
            is_equation &= relation == Relation::Equal;
            sum.constant.add_mul(factor, &form.constant);
            sum.monomials.extend(form.monomials.into_iter().map(|(x, a)| (x, &a * factor)));
        }
        sum.monomials.sort_unstable_by_key(|monomial| monomial.0);
        let cancels = |like: &[(Term, Rational)]| {
            like.iter().fold(Rational::ZERO, |total, monomial| &total + &monomial.1).is_zero()
        };
        let is_false = match sum.constant.signum() {
            0 => is_strict,
            sign => sign < 0 || is_equation,
        };
        is_false && sum.monomials.chunk_by(|a, b| a.0 == b.0).all(cancels)
    }
}
