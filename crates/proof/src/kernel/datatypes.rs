//! The axioms of datatypes. A datatype's tag maps each value to the label of its variant.

use chronosmt_terms::{Func, Op, Role, Term, TermStore};

use super::{Axiom, equation, sides};

fn apply(store: &mut TermStore, func: Func, args: &[Term]) -> Term {
    store.intern(Op::Apply(func), args, store.range(func))
}

/// The formula that says that a term is of a variant.
pub(super) fn has_variant(store: &mut TermStore, term: Term, variant: usize) -> Option<Term> {
    let sort = store.sort(term);
    let label = store.variants(sort).get(variant)?.label;
    let tag = apply(store, store.tag(sort)?, &[term]);
    Some(equation(store, tag, label))
}

/// A selector gives back its constructor's argument. After the last field comes the tag.
pub(super) fn field(store: &mut TermStore, term: Term, index: usize) -> Option<Axiom> {
    let Role::Constructor(variant) = store.role_of(term) else { return None };
    if index == store.args(term).len() {
        return Some(vec![(has_variant(store, term, variant as usize)?, true)]);
    }
    let selector = *store.variants(store.sort(term))[variant as usize].selectors.get(index)?;
    let (selected, argument) = (apply(store, selector, &[term]), store.args(term)[index]);
    Some(vec![(equation(store, selected, argument), true)])
}

/// A value is of some variant.
pub(super) fn exhaust(store: &mut TermStore, term: Term) -> Option<Axiom> {
    let variants = Some(store.variants(store.sort(term)).len()).filter(|&count| count > 0)?;
    (0..variants).map(|variant| Some((has_variant(store, term, variant)?, true))).collect()
}

/// A value of a variant is its constructor applied to its selectors.
pub(super) fn rebuild(store: &mut TermStore, term: Term, variant: usize) -> Option<Axiom> {
    let test = has_variant(store, term, variant)?;
    let own = store.variants(store.sort(term))[variant].clone();
    let fields = Vec::from_iter(own.selectors.iter().map(|&func| apply(store, func, &[term])));
    let built = apply(store, own.constructor, &fields);
    Some(vec![(test, false), (equation(store, term, built), true)])
}

/// The constructors of two variants differ, and so do their labels.
pub(super) fn clash(store: &TermStore, equation: Term) -> Option<Axiom> {
    match sides(store, equation)?.map(|side| store.role_of(side)) {
        [Role::Constructor(a), Role::Constructor(b)] | [Role::Label(a), Role::Label(b)]
            if a != b =>
        {
            Some(vec![(equation, false)])
        }
        _ => None,
    }
}

/// No value lies within itself. Each link equates a field of the last link's value with a value.
pub(super) fn cycle(store: &mut TermStore, links: &[[Term; 2]]) -> Option<Axiom> {
    let mut outer = links.last()?[1];
    let link = |&[field, value]: &[Term; 2]| {
        let outer = std::mem::replace(&mut outer, value);
        (matches!(store.role_of(outer), Role::Constructor(_)) && store.args(outer).contains(&field))
            .then(|| (equation(store, field, value), false))
    };
    links.iter().map(link).collect()
}
