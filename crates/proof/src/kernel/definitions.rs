//! The operators that SMT-LIB defines through others.

use chronosmt_number::Rational;
use chronosmt_terms::{Op, Role, Sort, Term, TermStore};

use super::datatypes::has_variant;
use super::{Axiom, equation};

pub(super) fn name(store: &TermStore, term: Term) -> &'static str {
    match store.op(term) {
        Op::Distinct => "distinct_elim",
        Op::Abs => "abs",
        Op::IsInt | Op::Apply(_) => "definition",
        _ => "nary_elim",
    }
}

/// What a term stands for, if its operator is derived or has more than two arguments.
pub(crate) fn unfold(store: &mut TermStore, term: Term) -> Option<Term> {
    let (op, sort, is_long) = (store.op(term), store.sort(term), store.args(term).len() > 2);
    let args = |store: &TermStore| store.args(term).to_vec();
    let first = *store.args(term).first()?;
    match op {
        Op::Distinct if is_long && store.sort(first) == Sort::BOOL => Some(Term::FALSE),
        Op::Distinct => {
            let (args, mut pairs) = (args(store), Vec::new());
            for (at, &left) in args.iter().enumerate() {
                for &right in &args[at + 1..] {
                    let same = equation(store, left, right);
                    pairs.push(store.intern(Op::Not, &[same], sort));
                }
            }
            if is_long { Some(store.intern(Op::And, &pairs, sort)) } else { pairs.pop() }
        }
        Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt if is_long => {
            let pairs =
                Vec::from_iter(args(store).windows(2).map(|two| store.intern(op, two, sort)));
            Some(store.intern(Op::And, &pairs, sort))
        }
        Op::Xor | Op::Div | Op::IntDiv if is_long => {
            args(store).into_iter().reduce(|left, right| store.intern(op, &[left, right], sort))
        }
        Op::Implies if is_long => args(store)
            .into_iter()
            .rev()
            .reduce(|right, left| store.intern(op, &[left, right], sort)),
        Op::IsInt => {
            let floor = store.intern(Op::ToInt, &[first], Sort::INT);
            Some(equation(store, first, floor))
        }
        Op::Abs => {
            let zero = store.numeral(Rational::ZERO);
            let is_own = store.intern(Op::Ge, &[first, zero], Sort::BOOL);
            let opposite = store.intern(Op::Neg, &[first], sort);
            Some(store.intern(Op::Ite, &[is_own, first, opposite], sort))
        }
        _ => match store.role_of(term) {
            Role::Tester(variant) => has_variant(store, first, variant as usize),
            _ => None,
        },
    }
}

/// A term equals what it stands for.
pub(super) fn definition(store: &mut TermStore, term: Term) -> Option<Axiom> {
    let meaning = unfold(store, term)?;
    Some(vec![(equation(store, term, meaning), true)])
}

/// For `t = ite(c, a, b)`, `t = t` is the same as that and `ite(c, t = a, t = b)`: Alethe's form.
pub(super) fn ite(store: &mut TermStore, term: Term) -> Option<Axiom> {
    let (Op::Ite, &[condition, then, otherwise]) = (store.op(term), store.args(term)) else {
        return None;
    };
    let [trivial, then, otherwise] = [term, then, otherwise].map(|x| equation(store, term, x));
    let choice = store.intern(Op::Ite, &[condition, then, otherwise], Sort::BOOL);
    let both = store.intern(Op::And, &[trivial, choice], Sort::BOOL);
    Some(vec![(equation(store, trivial, both), true)])
}
