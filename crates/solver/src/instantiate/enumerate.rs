//! Instances that no trigger finds (Reynolds, Barbosa and Fontaine 2018).
//!
//! Each variable has a list of terms, the likeliest first. Tuples are tried in order of their worst
//! rank, and the first few whose instance is not already true are taken.

use chronosmt_euf::Node;
use chronosmt_number::{BitVector, Rational};
use chronosmt_quantifiers::{Binding, Ground, Index};
use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Op, PostOrder, Sort, Term, TermStore};

use super::matching::{Seen, share};
use super::relevancy::Relevancy;
use super::view::View;
use super::{GENERATION, Proposal, origin};
use crate::combination::Candidate;
use crate::engine::Engine;
use crate::simplify::{Polynomial, solve_for, term_of};
use crate::{HashMap, HashSet};

/// The tuples tried for one quantifier in a round.
const TRIES: usize = 500;
/// The instances of a round, shared among the quantifiers.
const PROPOSALS: usize = 200;

/// A variable of at most this many bits is tried at every value.
pub(super) const WIDEST_LISTED: u32 = 8;

/// Proposes instances, if the check has a round of enumeration left.
pub(super) fn propose(
    engine: &mut Engine,
    candidate: &Candidate,
    context: &mut Context<'_>,
    relevancy: &Relevancy,
) -> Result<Vec<Proposal>, Exhausted> {
    let limits = &mut engine.instantiator.limits;
    let Some(left) = limits.enumerations.checked_sub(1).filter(|_| limits.instances > 0) else {
        return Ok(Vec::new());
    };
    limits.enumerations = left;
    let mut suggestions: HashMap<(Term, Term), Vec<Term>> = HashMap::default();
    for &formula in &relevancy.active {
        for variable in
            engine.store.binder(formula).map_or(Vec::new(), |binder| binder.variables.to_vec())
        {
            let terms = suggested(engine, formula, variable);
            let mut encoder = engine.encoder(context);
            terms.iter().try_for_each(|&term| encoder.encode_with_node(term).map(drop))?;
            suggestions.insert((formula, variable), terms);
        }
    }
    let (store, view) = (
        &engine.store,
        View { engine, candidate, assignment: context.assignment(), by_value: false },
    );
    let aged = |term: Term| (term, origin(engine, term).0);
    let terms = relevancy.terms.iter().copied().take_while(|_| context.spend(10).is_ok());
    let index = Index::new(store, &view, terms.map(aged));
    context.spend(0)?;
    let (universe, mut seen, mut proposals) = (universe(&view), Seen::new(&view), Vec::new());
    let quota = 1 + PROPOSALS / relevancy.active.len();
    for &formula in &relevancy.active {
        let (Some(binder), Some(prepared)) =
            (store.binder(formula), engine.instantiator.prepared.get(&formula))
        else {
            continue;
        };
        let terms_for = |(at, &variable): (usize, &Term)| {
            let mut likely: Vec<(Term, u32)> = prepared
                .quantifier
                .positions(at)
                .flat_map(|(f, position)| index.terms_at(store, f, position))
                .collect();
            likely.retain(|term| store.sort(term.0) == store.sort(variable));
            likely.sort_unstable_by_key(|&(term, generation)| (generation, term));
            let others = universe.get(&store.sort(variable)).into_iter().flatten().copied();
            let (mut classes, own) =
                (HashSet::default(), suggestions[&(formula, variable)].iter().copied());
            let terms = likely.into_iter().map(|term| term.0).chain(own).chain(others);
            let bindings = terms
                .filter_map(|term| Some(Binding { term, class: view.class(term)?, within: None }));
            bindings.filter(|binding| classes.insert(binding.class)).take(TRIES).collect()
        };
        let lists: Vec<Vec<Binding>> = binder.variables.iter().enumerate().map(terms_for).collect();
        let fresh = tuples(&lists).take(TRIES).filter(|bindings| seen.insert(formula, bindings));
        let (quantifier, enough) = (&prepared.quantifier, proposals.len() + quota);
        context.spend(lists.iter().map(Vec::len).sum())?;
        for bindings in fresh {
            context.spend(quantifier.size())?;
            let value = quantifier.evaluate(store, &view, &bindings);
            proposals.extend(proposal(&view, formula, value, bindings));
            if proposals.len() == enough {
                break;
            }
        }
    }
    let proposals = share(proposals);
    engine.instantiator.counters.enumerated += proposals.len() as u64;
    Ok(proposals)
}

pub(super) fn proposal(
    view: &View<'_>,
    formula: Term,
    value: Option<bool>,
    bindings: Vec<Binding>,
) -> Option<Proposal> {
    let (age, parent) = bindings
        .iter()
        .map(|binding| binding.term)
        .chain([formula])
        .map(|term| origin(view.engine, term))
        .max()?;
    let cost = age.saturating_add(GENERATION);
    (value != Some(true)).then_some(Proposal {
        quantifier: formula,
        bindings,
        cost,
        parent,
        is_false: value.is_some(),
    })
}

/// One term of each class, by sort, the oldest first.
pub(super) fn universe(view: &View<'_>) -> HashMap<Sort, Vec<Term>> {
    let mut terms: Vec<Term> = view.engine.encoding.lists.nodes.iter().flatten().copied().collect();
    terms.sort_by_cached_key(|&term| (origin(view.engine, term).0, term));
    let (mut universe, mut seen): (HashMap<Sort, Vec<Term>>, HashSet<Option<Node>>) =
        Default::default();
    for term in [Term::TRUE, Term::FALSE]
        .into_iter()
        .chain(terms)
        .filter(|&term| seen.insert(view.class(term)))
    {
        universe.entry(view.engine.store.sort(term)).or_default().push(term);
    }
    universe
}

/// All tuples, in order of their worst rank.
pub(super) fn tuples(lists: &[Vec<Binding>]) -> impl Iterator<Item = Vec<Binding>> {
    let longest = if lists.iter().any(Vec::is_empty) {
        0
    } else {
        lists.iter().map(Vec::len).max().unwrap_or(0)
    };
    let starts =
        (0..longest).flat_map(move |rank| (0..lists.len()).map(move |first| (rank, first)));
    starts.filter(|&(rank, first)| rank < lists[first].len()).flat_map(move |(rank, first)| {
        // The variable `first` is the first that has the rank.
        let size = move |at: usize| {
            if at == first { 1 } else { lists[at].len().min(rank + usize::from(at > first)) }
        };
        let count = (0..lists.len()).map(size).fold(1, usize::saturating_mul);
        (0..count).map(move |mut number| {
            let pick = |at: usize| {
                let digit = number % size(at);
                number /= size(at);
                lists[at][if at == first { rank } else { digit }]
            };
            (0..lists.len()).map(pick).collect()
        })
    })
}

/// Terms that the body suggests for a variable: the limits that it is compared with, the
/// bit-vectors in it, the constants of its datatype, or else any one.
fn suggested(engine: &mut Engine, formula: Term, variable: Term) -> Vec<Term> {
    let (sort, store) = (engine.store.sort(variable), &mut engine.store);
    let mut terms = Vec::new();
    if sort.is_number() {
        for [sum, limit] in comparisons(store, formula) {
            let Some(limit) =
                solve_for(store, variable, sum, limit).filter(|&limit| !store.is_open(limit))
            else {
                continue;
            };
            for step in [0, 1, -1] {
                let mut near = Polynomial::of(store, limit);
                near.constant += &Rational::from(step);
                terms.push(term_of(store, near));
            }
        }
        terms.push(store.numeral(Rational::ZERO));
    } else if let Some(width) = store.sort_width(sort) {
        let (mut walk, mut seen) = (PostOrder::start(formula), HashSet::default());
        while let Some(term) = walk.next(store, |term| seen.contains(&term)) {
            seen.insert(term);
            terms.extend((store.sort(term) == sort && !store.is_open(term)).then_some(term));
        }
        terms.drain(..terms.len().saturating_sub(8));
        let values = if width <= WIDEST_LISTED { 0..1 << width } else { -1..2 };
        terms.extend(values.map(|value: i128| store.intern_bits(&BitVector::new(width, value))));
    } else if sort != Sort::BOOL {
        let constants: Vec<_> = store
            .variants(sort)
            .iter()
            .filter(|v| v.selectors.is_empty())
            .map(|v| v.constructor)
            .collect();
        terms.extend(constants.into_iter().map(|func| store.intern(Op::Apply(func), &[], sort)));
        if terms.is_empty()
            && !engine.encoding.lists.nodes.iter().flatten().any(|&term| store.sort(term) == sort)
        {
            terms.push(store.fresh_const(sort));
        }
    }
    terms
}

fn comparisons(store: &TermStore, formula: Term) -> Vec<[Term; 2]> {
    let (mut walk, mut seen, mut found) = (
        PostOrder::start(store.binder(formula).map_or(formula, |b| b.body)),
        HashSet::default(),
        Vec::new(),
    );
    while let Some(term) = walk.next(store, |term| !store.is_open(term) || seen.contains(&term)) {
        seen.insert(term);
        if let (Op::Le | Op::Ge | Op::Eq, &[sum, limit]) = (store.op(term), store.args(term)) {
            found.extend((store.sort(sum).is_number() && found.len() < 8).then_some([sum, limit]));
        }
    }
    found
}
