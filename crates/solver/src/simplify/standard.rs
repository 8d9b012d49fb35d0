//! The way back from a simplified term to one that any reader of SMT-LIB takes, for the macros in
//! a model. The simplifier lets integers stand for reals, and tests variants by their tags.

use chronosmt_terms::{Op, PostOrder, Role, Sort, Term, TermStore};

use crate::HashMap;

/// An equal term of this sort, for one without quantifiers.
pub(crate) fn standard_form(store: &mut TermStore, root: Term, sort: Sort) -> Term {
    let (mut walk, mut images) = (PostOrder::start(root), HashMap::<Term, Term>::default());
    while let Some(term) = walk.next(store, |term| images.contains_key(&term)) {
        let mut args = Vec::from_iter(store.args(term).iter().map(|arg| images[arg]));
        let image = as_tester(store, &args).unwrap_or_else(|| {
            for (at, arg) in args.iter_mut().enumerate() {
                *arg = coerce(store, *arg, wanted(store, term, at));
            }
            if args == store.args(term) {
                term
            } else {
                store.intern(store.op(term), &args, store.sort(term))
            }
        });
        images.insert(term, image);
    }
    coerce(store, images[&root], sort)
}

/// The tester, if these are the sides of an equality between a label and a tag.
fn as_tester(store: &mut TermStore, sides: &[Term]) -> Option<Term> {
    let &[left, right] = sides else { return None };
    let (variant, tag) = match (store.role_of(left), store.role_of(right)) {
        (Role::Label(variant), Role::Tag) => (variant, right),
        (Role::Tag, Role::Label(variant)) => (variant, left),
        _ => return None,
    };
    let term = store.args(tag)[0];
    let tester = store.variants(store.sort(term))[variant as usize].tester;
    Some(store.intern(Op::Apply(tester), &[term], Sort::BOOL))
}

/// The sort that a term's operator wants at a position, if an integer stands there.
fn wanted(store: &TermStore, term: Term, at: usize) -> Sort {
    let args = store.args(term);
    match store.op(term) {
        Op::Apply(func) => store.domain(func)[at],
        Op::Select | Op::Store if at > 0 => store.sort_args(store.sort(args[0]))[at - 1],
        Op::ConstArray => store.sort_args(store.sort(term))[1],
        Op::Div | Op::ToInt | Op::IsInt => Sort::REAL,
        _ if args.iter().chain([&term]).any(|&part| store.sort(part) == Sort::REAL) => Sort::REAL,
        _ => Sort::INT,
    }
}

fn coerce(store: &mut TermStore, term: Term, sort: Sort) -> Term {
    let is_wanting = (store.sort(term), sort) == (Sort::INT, Sort::REAL);
    if is_wanting { store.intern(Op::ToReal, &[term], Sort::REAL) } else { term }
}
