//! Finite models. Where the classes may be all the values of their sorts, an assignment that has
//! every instance over them satisfies the quantifiers. This is a ground for answering `sat`.

use chronosmt_quantifiers::{Binding, Ground};
use chronosmt_sat::Context;
use chronosmt_terms::{Sort, SortKind, Term, TermStore};

use super::enumerate::{WIDEST_LISTED, proposal, tuples, universe};
use super::relevancy::Relevancy;
use super::view::View;
use super::{Proposal, exact_instances};
use crate::HashSet;
use crate::combination::Candidate;
use crate::engine::Engine;

/// A model is called finite only if no quantifier has more instances in it than this.
const LARGEST_TABLE: usize = 20_000;

/// Whether a model may have no values of the sort but those of its classes.
fn is_finite(store: &TermStore, sort: Sort) -> bool {
    let variants = store.variants(sort);
    matches!(
        store.sort_kind(sort),
        SortKind::Bool | SortKind::Uninterpreted | SortKind::BitVector(..=WIDEST_LISTED)
    ) || (!variants.is_empty() && variants.iter().all(|variant| variant.selectors.is_empty()))
}

/// If the classes may be the only elements of the sorts that the active quantifiers range over,
/// closes those sorts and gives instances that are still lacking.
pub(super) fn complete(
    engine: &mut Engine,
    candidate: &Candidate,
    context: &Context<'_>,
    relevancy: &Relevancy,
) -> Option<Vec<Proposal>> {
    let store = &engine.store;
    let variables = || {
        relevancy
            .active
            .iter()
            .filter_map(|&formula| store.binder(formula))
            .flat_map(|b| b.variables)
    };
    let mut sorts: Vec<Sort> = variables().map(|&x| store.sort(x)).collect();
    sorts.sort_unstable();
    sorts.dedup();
    // Arrays and datatypes over a declared sort get their values as if it had room to spare.
    let lists = &engine.encoding.lists;
    let closes = sorts.iter().any(|&sort| store.sort_kind(sort) == SortKind::Uninterpreted);
    let is_compound = |&term: &Term| closes && store.has_declared_part(store.sort(term));
    if !sorts.iter().all(|&sort| is_finite(store, sort))
        || lists.arrays.iter().chain(&lists.datatypes).any(is_compound)
    {
        return None;
    }
    let view = View { engine, candidate, assignment: context.assignment(), by_value: false };
    let (universe, done, mut proposals) = (universe(&view), exact_instances(engine), Vec::new());
    for &formula in &relevancy.active {
        let elements = |&variable: &Term| {
            let terms = universe.get(&store.sort(variable))?.iter();
            let mut all: Vec<_> = terms
                .filter_map(|&term| Some(Binding { term, class: view.class(term)?, within: None }))
                .collect();
            if store.width(variable) > 0 {
                // Several classes may have one value.
                let mut values = HashSet::default();
                all.retain(|b| candidate.vector(b.class).is_some_and(|value| values.insert(value)));
            }
            store
                .size(store.sort(variable))
                .exact()
                .is_none_or(|size| size == all.len() as u64)
                .then_some(all)
        };
        let lists =
            store.binder(formula)?.variables.iter().map(elements).collect::<Option<Vec<_>>>()?;
        if lists.iter().map(Vec::len).fold(1, usize::saturating_mul) > LARGEST_TABLE {
            return None;
        }
        let lacking = tuples(&lists).filter(|bindings| {
            !done.contains(&(formula, bindings.iter().map(|b| b.class).collect()))
        });
        proposals.extend(lacking.filter_map(|bindings| proposal(&view, formula, None, bindings)));
    }
    sorts.retain(|&sort| store.sort_kind(sort) == SortKind::Uninterpreted);
    engine.finite_sorts.extend(sorts);
    Some(proposals)
}
