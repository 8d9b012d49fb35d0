//! Constructors for the functions of datatypes, over simplified arguments.
//!
//! No tester is left: a variant is known by its one value, or by the label that the tag gives it.
//! So congruence closure alone keeps the variants apart.

use chronosmt_terms::{Func, Op, Role, Sort, Term, TermStore};

use super::equal;

/// An application of any function.
pub(super) fn apply(store: &mut TermStore, func: Func, args: &[Term]) -> Term {
    match (store.role(func), args.first().map(|&arg| store.role_of(arg))) {
        (Role::Tester(variant), _) => is_variant(store, args[0], variant as usize),
        (Role::Selector(own, field), Some(Role::Constructor(variant))) if own == variant => {
            store.args(args[0])[field as usize]
        }
        (Role::Tag, Some(Role::Constructor(variant))) => {
            store.variants(store.sort(args[0]))[variant as usize].label
        }
        _ => store.intern(Op::Apply(func), args, store.range(func)),
    }
}

pub(crate) fn is_variant(store: &mut TermStore, term: Term, variant: usize) -> Term {
    let sort = store.sort(term);
    let (variants, tag) = (store.variants(sort), store.tag(sort));
    let (own, is_alone) = (variants[variant].clone(), variants.len() == 1);
    let sides = match (store.role_of(term), tag) {
        (Role::Constructor(built), _) => return Term::from(built as usize == variant),
        _ if is_alone => return Term::TRUE,
        (_, Some(tag)) if !own.selectors.is_empty() => {
            [store.intern(Op::Apply(tag), &[term], Sort::TAG), own.label]
        }
        _ => [term, store.intern(Op::Apply(own.constructor), &[], sort)],
    };
    equal(store, sides[0], sides[1])
}

/// Whether two different terms are labels, or are built by different constructors.
pub(super) fn clash(store: &TermStore, left: Term, right: Term) -> bool {
    match (store.role_of(left), store.role_of(right)) {
        (Role::Constructor(a), Role::Constructor(b)) | (Role::Label(a), Role::Label(b)) => a != b,
        _ => false,
    }
}
