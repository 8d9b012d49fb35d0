//! One pass of all triggers, and the choice among their matches.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use chronosmt_euf::Node;
use chronosmt_quantifiers::{Binding, Ground, Index, Match};
use chronosmt_sat::{Assignment, Context, Exhausted};
use chronosmt_terms::Term;
use rustc_hash::FxBuildHasher;

use super::relevancy::Relevancy;
use super::view::View;
use super::{GENERATION, Proposal, origin};
use crate::HashSet;
use crate::combination::Candidate;
use crate::engine::Engine;

/// The applications that one trigger may try in a round, and the new matches that it may find.
const FUEL: usize = 200_000;
const MOST_MATCHES: usize = 10_000;
/// The terms of the body that it may evaluate for those matches, since no poll comes between them.
const MOST_EVALUATED: usize = 2_000_000;

/// A false instance may cost this much more than the cheapest.
const HEAD_START: u32 = 2 * GENERATION;
/// A weight delays a quantifier but never rules it out: a chain this long fits in the limit.
const HEAVY_CHAIN: u32 = 4;
/// The most instances of a round. The next may find that the rest are not needed.
const ROUND: usize = 150;

/// The terms to match against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Relevant,
    /// All that there are, with numbers taken to be equal if their values are.
    All,
}

/// The instances so far, modulo the current classes. A collision only loses an instance.
pub(super) struct Seen(HashSet<u64>);

fn key(quantifier: Term, bindings: impl Iterator<Item = (Option<Node>, Option<Term>)>) -> u64 {
    bindings.fold(FxBuildHasher.hash_one(quantifier), |key, binding| {
        FxBuildHasher.hash_one((key, binding))
    })
}

impl Seen {
    pub(super) fn new(view: &View<'_>) -> Self {
        let instances = view.engine.instantiator.instances.iter();
        let keys = instances.map(|instance| {
            let within = instance.within.iter().copied().chain(std::iter::repeat(None));
            key(
                instance.quantifier,
                instance.terms.iter().map(|&term| view.class(term)).zip(within),
            )
        });
        Self(keys.collect())
    }

    /// Notes an instance, and returns whether it is new.
    pub(super) fn insert(&mut self, quantifier: Term, bindings: &[Binding]) -> bool {
        self.0.insert(key(
            quantifier,
            bindings.iter().map(|binding| (Some(binding.class), binding.within)),
        ))
    }
}

pub(super) struct Matcher<'a, 'c> {
    engine: &'a mut Engine,
    candidate: &'a Candidate,
    assignment: Assignment<'c>,
    relevancy: &'a Relevancy,
    scope: Scope,
}

impl<'a, 'c> Matcher<'a, 'c> {
    pub(super) fn new(
        engine: &'a mut Engine,
        candidate: &'a Candidate,
        context: &Context<'c>,
        relevancy: &'a Relevancy,
        scope: Scope,
    ) -> Self {
        Self { engine, candidate, assignment: context.assignment(), relevancy, scope }
    }

    /// The instances to add: the false ones, and the cheapest of the others.
    pub(super) fn run(self, context: &mut Context<'_>) -> Result<Vec<Proposal>, Exhausted> {
        let Self { engine, candidate, assignment, relevancy, scope } = self;
        if engine.instantiator.limits.instances == 0 {
            return Ok(Vec::new());
        }
        let mut prepared = std::mem::take(&mut engine.instantiator.prepared);
        let (mut proposals, mut skipped) = (Vec::<Proposal>::new(), 0);
        let view = View { engine, candidate, assignment, by_value: scope == Scope::All };
        let (store, highest) = (&engine.store, engine.instantiator.limits.highest_cost);
        let aged = |term: Term| (term, origin(engine, term).0);
        let goes_on = |_: &Term| context.spend(10).is_ok();
        let mut index = match scope {
            Scope::Relevant => Index::new(
                store,
                &view,
                relevancy.terms.iter().copied().take_while(goes_on).map(aged),
            ),
            Scope::All => Index::new(
                store,
                &view,
                engine.encoding.lists.nodes.iter().flatten().copied().take_while(goes_on).map(aged),
            ),
        };
        let mut seen = Seen::new(&view);
        let (mut cheapest, heaviest) = (highest, (highest / HEAVY_CHAIN).max(GENERATION));
        let mut spent = context.spend(0);
        for &formula in &relevancy.active {
            let Some(prepared) = prepared.get_mut(&formula) else { continue };
            let (quantifier, own) = (&prepared.quantifier, origin(engine, formula));
            for (trigger, exhausted) in quantifier.triggers.iter().zip(&mut prepared.exhausted) {
                let Some(digest) = trigger.digest(&index, &view).filter(|_| spent.is_ok()) else {
                    continue;
                };
                if *exhausted == Some(digest) {
                    skipped += 1;
                    continue;
                }
                let (mut fuel, mut evaluated) = (FUEL, 0);
                let mut found = |Match { bindings, youngest }: Match<'_>| {
                    if !seen.insert(formula, bindings) {
                        return ControlFlow::Continue(());
                    }
                    evaluated += 1;
                    let (age, parent) = own.max(origin(engine, youngest.1));
                    let cost = age.saturating_add(prepared.weight.min(heaviest));
                    if cost <= cheapest.saturating_add(HEAD_START).min(highest) {
                        let value = quantifier.evaluate(store, &view, bindings);
                        if value != Some(true) {
                            cheapest = cheapest.min(cost);
                            let is_false = value == Some(false);
                            proposals.push(Proposal {
                                quantifier: formula,
                                bindings: bindings.to_vec(),
                                cost,
                                parent,
                                is_false,
                            });
                        }
                    }
                    if evaluated < MOST_MATCHES && evaluated * quantifier.size() < MOST_EVALUATED {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                };
                if trigger.run(store, &mut index, &view, &mut fuel, &mut found).is_continue()
                    && evaluated == 0
                {
                    *exhausted = Some(digest);
                }
                spent = context.spend(FUEL - fuel + evaluated * quantifier.size());
            }
        }
        engine.instantiator.prepared = prepared;
        engine.instantiator.counters.triggers_skipped += skipped;
        spent?;
        let reach = |is_false: bool| cheapest.saturating_add(if is_false { HEAD_START } else { 0 });
        proposals.retain(|proposal| proposal.cost <= reach(proposal.is_false));
        Ok(share(proposals))
    }
}

/// Cuts a round down to size. The false instances go first, and the quantifiers take turns, so that
/// one with very many matches doesn't crowd out the rest.
pub(super) fn share(proposals: Vec<Proposal>) -> Vec<Proposal> {
    let mut turns: crate::HashMap<(Term, bool), usize> = crate::HashMap::default();
    let mut ranked: Vec<(usize, Proposal)> = (proposals.into_iter())
        .map(|proposal| {
            let turn = turns.entry((proposal.quantifier, proposal.is_false)).or_default();
            *turn += 1;
            (*turn, proposal)
        })
        .collect();
    ranked.sort_by_key(|(turn, proposal)| (!proposal.is_false, *turn));
    ranked.into_iter().take(ROUND).map(|entry| entry.1).collect()
}
