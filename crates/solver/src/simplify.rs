//! Simplification to a small language. Every rewrite keeps equivalence.
//!
//! A simplified formula has `not`, `and`, `or`, `ite`, binary `=`, `distinct`, applications and
//! the atoms `sum <= k`, `sum >= k` and `sum = k`. A simplified number is a numeral, a variable
//! (an application or an `ite`) or an [`Op::Linear`].

mod arithmetic;
mod boolean;
mod leaves;
mod polynomial;

use chronosmt_terms::{Op, PostOrder, Sort, Term, TermStore};

pub(crate) use arithmetic::{compare, term_of};
pub(crate) use boolean::{and, equal, not, or, split_sign};
pub(crate) use leaves::{Leaves, compared_ite};
pub(crate) use polynomial::{Polynomial, monomials};

use crate::error::Error;
use crate::options::Options;
use crate::term_map::TermMap;

#[derive(Default)]
pub(crate) struct Simplifier {
    cache: TermMap<Term>,
    leaves: Leaves,
    args: Vec<Term>,
}

impl Simplifier {
    pub(crate) fn simplify(
        &mut self,
        store: &mut TermStore,
        root: Term,
        options: &Options,
    ) -> Result<Term, Error> {
        let mut walk = PostOrder::start(root);
        while let Some(term) = walk.next(store, |term| self.cache.contains(term)) {
            self.args.clear();
            self.args.extend(store.args(term).iter().filter_map(|&arg| self.cache.get(arg)));
            let mut simplified = rebuild(store, term, &mut self.args)?;
            if options.simplify_ite
                && let (atom, sign) = split_sign(store, simplified)
                && let Some((op, ite, limit)) = compared_ite(store, atom)
                && let Some(outcome) = self.leaves.outcome(store, op, ite, limit)
            {
                simplified = Term::from(outcome == sign);
            }
            self.cache.insert(term, simplified);
        }
        Ok(self.cache.get(root).unwrap_or(root))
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
pub(crate) fn rebuild(
    store: &mut TermStore,
    term: Term,
    args: &mut Vec<Term>,
) -> Result<Term, Error> {
    let op = store.op(term);
    Ok(match op {
        Op::True | Op::False | Op::Number(_) => term,
        Op::Apply(_) if args.is_empty() => term,
        Op::Apply(_) => {
            for arg in args.iter_mut() {
                *arg = arithmetic::flatten(store, *arg);
            }
            if args == store.args(term) { term } else { store.intern(op, args, store.sort(term)) }
        }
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
        Op::Ite => boolean::ite(store, args[0], args[1], args[2]),
        Op::Distinct => {
            for arg in args.iter_mut() {
                *arg = arithmetic::flatten(store, *arg);
            }
            boolean::distinct(store, args)
        }
        Op::Eq => chain(store, args, equal),
        Op::Le | Op::Lt | Op::Ge | Op::Gt => {
            chain(store, args, |store, a, b| compare(store, op, a, b))
        }
        Op::Add | Op::Sub | Op::Neg | Op::Linear => arithmetic::sum(store, op, args),
        Op::Mul => arithmetic::product(store, args)?,
        Op::Div => arithmetic::quotient(store, args)?,
        _ => return Err(Error::Unsupported("a definition's parameter outside its body")),
    })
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

fn is_real(store: &TermStore, term: Term) -> bool {
    store.sort(term) == Sort::REAL
}

/// Whether the term is an uninterpreted constant.
pub(crate) fn is_constant(store: &TermStore, term: Term) -> bool {
    matches!(store.op(term), Op::Apply(_)) && store.args(term).is_empty()
}
