//! Simplification to a small language. Every rewrite keeps equivalence.
//!
//! A simplified formula has `not`, `and`, `or`, `ite`, binary `=`, `distinct`, applications, `forall` and
//! the atoms `sum <= k`, `sum >= k` and `sum = k`. A simplified number is a numeral, a variable
//! (an application, a `select`, a product, a quotient, a `to_int` or an `ite`) or an [`Op::Linear`].
//!
//! There is no `to_real`: an integer may stand for a real, and a whole numeral is always an integer.

mod arithmetic;
mod arrays;
pub(crate) mod bitvectors;
mod boolean;
mod datatypes;
mod integers;
mod leaves;
mod polynomial;
mod products;
mod quantifiers;
mod standard;

use chronosmt_proof::is_wide_distinct;
use chronosmt_terms::{Op, PostOrder, Role, Sort, Term, TermStore};

pub(crate) use arithmetic::sum;
pub(crate) use arithmetic::{compare, flatten, term_of};
pub(crate) use arrays::{are_apart, select};
pub(crate) use boolean::{and, equal, not, or, split_sign};
pub(crate) use datatypes::is_variant;
pub(crate) use integers::divide;
use leaves::{Leaves, compared_ite};
pub(crate) use polynomial::{Polynomial, monomials};
pub(crate) use products::{product, quotient};
pub(crate) use quantifiers::{has_quantifier, instance, solve_for};
pub(crate) use standard::standard_form;

use crate::term_map::TermMap;

#[derive(Default)]
pub(crate) struct Simplifier {
    cache: TermMap<Term>,
    leaves: Leaves,
    args: Vec<Term>,
}

/// The rewrites that are optional.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    /// A comparison of an `ite` with a numeral is decided by the leaves.
    ByLeaves,
    /// For a certificate, all but a wide `distinct` is written in pairs, and quantifiers keep their shape.
    Certified,
}

impl Simplifier {
    pub(crate) fn simplify(&mut self, store: &mut TermStore, root: Term, style: Style) -> Term {
        let mut walk = PostOrder::start(root);
        while let Some(term) = walk.next(store, |term| self.cache.contains(term)) {
            self.args.clear();
            self.args.extend(store.args(term).iter().filter_map(|&arg| self.cache.get(arg)));
            let mut simplified = rebuild(store, term, &mut self.args);
            if style == Style::Certified
                && store.op(simplified) == Op::Distinct
                && !is_wide_distinct(store, simplified)
            {
                simplified = boolean::pairwise(store, simplified);
            }
            if style != Style::Certified
                && store.binder(term).is_some()
                && let (formula, sign) = split_sign(store, simplified)
                && store.binder(formula).is_some()
            {
                let reshaped = quantifiers::reshape(store, formula);
                simplified = if sign { reshaped } else { not(store, reshaped) };
            }
            if style == Style::ByLeaves
                && let (atom, sign) = split_sign(store, simplified)
                && let Some((op, ite, limit)) = compared_ite(store, atom)
                && let Some(outcome) = self.leaves.outcome(store, op, ite, limit)
            {
                simplified = Term::from(outcome == sign);
            }
            self.cache.insert(term, simplified);
        }
        self.cache.get(root).unwrap_or(root)
    }

    pub(crate) fn push(&mut self) {
        self.cache.push();
        self.leaves.push();
    }

    pub(crate) fn pop(&mut self) {
        self.cache.pop();
        self.leaves.pop();
    }
}

/// The simplified form of `term` with these simplified arguments in place of its own.
pub(crate) fn rebuild(store: &mut TermStore, term: Term, args: &mut Vec<Term>) -> Term {
    let (op, sort) = (store.op(term), store.sort(term));
    if matches!(
        op,
        Op::Apply(_)
            | Op::Distinct
            | Op::Select
            | Op::Store
            | Op::ConstArray
            | Op::Pattern
            | Op::NoPattern
    ) {
        args.iter_mut().for_each(|arg| *arg = flatten(store, *arg));
    }
    match op {
        Op::True | Op::False => term,
        Op::Number(_) if sort == Sort::INT => term,
        Op::Number(id) => store.numeral(store.rational(id).clone()),
        Op::Apply(func) if store.role(func) != Role::Plain => datatypes::apply(store, func, args),
        Op::Apply(_) if args == store.args(term) => term,
        Op::Forall(count) | Op::Exists(count) => {
            let (variables, rest) = args.split_at(count as usize);
            let signed = |store: &mut TermStore, formula| {
                if op == Op::Forall(count) { formula } else { not(store, formula) }
            };
            let body = signed(store, rest[0]);
            let formula = quantifiers::forall(store, variables, body, &rest[1..]);
            signed(store, formula)
        }
        Op::Select => select(store, args[0], args[1], sort),
        Op::Store => arrays::update(store, [args[0], args[1], args[2]]),
        Op::Not => not(store, args[0]),
        Op::And | Op::Or => boolean::junction(store, op, args),
        Op::Implies => {
            let premises = args.len() - 1;
            for premise in &mut args[..premises] {
                *premise = not(store, *premise);
            }
            boolean::junction(store, Op::Or, args)
        }
        Op::Xor => args.iter().fold(Term::FALSE, |sum, &arg| {
            let same = equal(store, sum, arg);
            not(store, same)
        }),
        Op::Ite if sort.is_number() => arithmetic::choice(store, [args[0], args[1], args[2]], sort),
        Op::Ite if store.sort_width(sort).is_some() => {
            bitvectors::choice(store, [args[0], args[1], args[2]])
        }
        Op::Bv(_)
        | Op::Extract(_)
        | Op::Repeat(_)
        | Op::ZeroExtend(_)
        | Op::SignExtend(_)
        | Op::RotateLeft(_)
        | Op::RotateRight(_)
        | Op::IntToBv(_) => bitvectors::rebuild(store, term, args),
        Op::Ite => boolean::ite(store, [args[0], args[1], args[2]], sort),
        Op::Distinct => boolean::distinct(store, args),
        Op::Eq => chain(store, args, equal),
        Op::Le | Op::Lt | Op::Ge | Op::Gt => {
            chain(store, args, |store, a, b| compare(store, op, a, b))
        }
        Op::Add | Op::Sub | Op::Neg | Op::Linear => arithmetic::sum(store, op, args),
        Op::Mul => product(store, args),
        Op::Div => args[1..].iter().fold(args[0], |left, &right| quotient(store, left, right)),
        Op::IntDiv | Op::Mod => {
            args[1..].iter().fold(args[0], |left, &right| divide(store, op, left, right))
        }
        Op::Abs => integers::abs(store, args[0], sort),
        Op::ToReal | Op::Label(..) => args[0],
        Op::ToInt => integers::floor(store, args[0]),
        Op::IsInt => integers::is_whole(store, args[0]),
        _ if args.is_empty() => term,
        _ => store.intern(op, args, sort),
    }
}

/// The conjunction of a relation between each argument and the next.
fn chain(
    store: &mut TermStore,
    args: &mut Vec<Term>,
    relate: impl Fn(&mut TermStore, Term, Term) -> Term,
) -> Term {
    for index in 1..args.len() {
        args[index - 1] = relate(store, args[index - 1], args[index]);
    }
    args.pop();
    and(store, args)
}

/// Whether the term is an uninterpreted constant.
pub(crate) fn is_constant(store: &TermStore, term: Term) -> bool {
    matches!(store.op(term), Op::Apply(func) if store.role(func) == Role::Plain)
        && store.args(term).is_empty()
}
