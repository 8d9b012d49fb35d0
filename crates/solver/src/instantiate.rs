//! Instantiating quantifiers, in rounds, on the full assignments that the other theories accept.
//!
//! A round adds the cheapest instances that the triggers find among the relevant terms. An instance
//! costs one generation more than the youngest term that it matched, and passes its cost on to its
//! new terms. That is the guard against matching loops. When nothing cheap is left the round looks
//! further: at all terms, at more case splits, and last at terms that no trigger matches.

mod enumerate;
mod finite;
mod macros;
mod matching;
mod profile;
mod relevancy;
mod view;
mod widen;

use chronosmt_euf::Node;
use chronosmt_proof::Source;
use chronosmt_quantifiers::{Binding, Quantifier};
use chronosmt_sat::{Context, Exhausted, Lit};
use chronosmt_terms::{Func, Op, Sort, Term, TermStore};

pub use profile::{Profile, QuantifierProfile};

use crate::HashMap;
use crate::combination::Candidate;
use crate::engine::Engine;
use crate::options::Options;
use crate::preprocess::conjuncts;
use crate::simplify::{instance, not, solve_for};
use matching::{Matcher, Scope};
use relevancy::Relevancy;

chronosmt_sat::counters! {
    /// What instantiation has done.
    Counters {
        /// Rounds of matching.
        rounds,
        /// Instances added.
        instances,
        /// Those that were false when they were found.
        conflicting,
        /// Those that no trigger found.
        enumerated,
        /// False quantifiers that got a counterexample.
        skolemised,
        /// Runs of a trigger that were spared because its terms had not changed.
        triggers_skipped,
    }
}

/// The cost of one generation. A step of a recursive definition costs 1.
const GENERATION: u32 = 8;

/// A round looks further once matches cost more than this, and again after each further such step.
const PATIENCE: u32 = 3 * GENERATION;
const MORE_PATIENCE: u32 = 2 * GENERATION;
/// The rounds that a check may spend on the instances that would make its assignment a model.
const COMPLETIONS: u32 = 8;

/// The bits of a numeral at which a chain of instances ends. A loop that squares its argument
/// would soon spend minutes on one product.
const LONGEST_NUMERAL: usize = 1 << 14;

pub(crate) struct Instance {
    quantifier: Term,
    body: Term,
    terms: Box<[Term]>,
    /// The sums that the terms were matched with. Empty if they stand for the variables themselves.
    within: Box<[Option<Term>]>,
    cost: u32,
    /// The instance that made the youngest term matched.
    parent: Option<u32>,
}

/// An instance that has been found and not yet built.
struct Proposal {
    quantifier: Term,
    bindings: Vec<Binding>,
    cost: u32,
    parent: Option<u32>,
    is_false: bool,
}

struct Prepared {
    quantifier: Quantifier,
    weight: u32,
    /// Per trigger, its digest when it last had no match left.
    exhausted: Vec<Option<u64>>,
}

#[derive(Default)]
pub(crate) struct Instantiator {
    prepared: HashMap<Term, Prepared>,
    instances: Vec<Instance>,
    frames: Vec<usize>,
    /// Those of the current check.
    assumptions: Vec<Term>,
    limits: Limits,
    /// The functions that the last full assignment needs to be their macros, with the variables.
    /// Each comes after those that it uses.
    pub(crate) macros: Vec<(Func, Vec<Term>, Term)>,
    /// The quantifiers that the last full assignment needs. The value of any other means nothing.
    pub(crate) examined: Vec<Term>,
    pub(crate) tally: profile::Tally,
    pub(crate) counters: Counters,
}

/// What is left of one check's allowances.
#[derive(Default)]
struct Limits {
    highest_cost: u32,
    instances: usize,
    enumerations: u32,
    completions: u32,
    /// When the cheapest match costs more than this, the round looks further too.
    patience: u32,
}

impl Instantiator {
    pub(crate) fn start_check(&mut self, assumptions: &[Term], options: &Options) {
        assumptions.clone_into(&mut self.assumptions);
        self.renew(options);
    }

    /// Grants the allowances of one search.
    pub(crate) fn renew(&mut self, options: &Options) {
        self.limits = Limits {
            highest_cost: options.generations.saturating_mul(GENERATION),
            instances: options.instances as usize,
            enumerations: options.enumerations,
            completions: COMPLETIONS,
            patience: PATIENCE,
        };
    }

    pub(crate) fn push(&mut self) {
        self.frames.push(self.instances.len());
    }

    pub(crate) fn pop(&mut self) {
        self.instances.truncate(self.frames.pop().unwrap_or(0));
        if !self.prepared.is_empty() {
            self.prepared = HashMap::default();
        }
    }
}

/// The cost of the instance that first had a term, and that instance.
fn origin(engine: &Engine, term: Term) -> (u32, Option<u32>) {
    let origin = engine.encoding.origins.get(term);
    (origin.map_or(0, |at| engine.instantiator.instances[at as usize].cost), origin)
}

/// One round. Without news from it the quantifiers are satisfied, unless the engine is marked
/// incomplete. `refine` adds the costly lemmas of other theories.
pub(crate) fn round(
    engine: &mut Engine,
    candidate: &Candidate,
    context: &mut Context<'_>,
    refine: &mut dyn FnMut(&mut Engine, &mut Context<'_>) -> Result<(), Exhausted>,
) -> Result<(), Exhausted> {
    let relevancy = Relevancy::new(engine, context)?;
    engine.instantiator.examined = [&relevancy.active[..], &relevancy.witnessed].concat();
    relevancy.refuted.iter().try_for_each(|&quantifier| skolemise(engine, quantifier, context))?;
    if context.has_news() || relevancy.active.is_empty() {
        return if context.has_news() { Ok(()) } else { refine(engine, context) };
    }
    engine.instantiator.counters.rounds += 1;
    prepare(engine, &relevancy.active);
    let mut proposals =
        Matcher::new(engine, candidate, context, &relevancy, Scope::Relevant).run(context)?;
    let cheapest = proposals.iter().map(|proposal| proposal.cost).min();
    let is_impatient = cheapest.is_none_or(|cost| cost > engine.instantiator.limits.patience);
    if is_impatient {
        proposals
            .extend(Matcher::new(engine, candidate, context, &relevancy, Scope::All).run(context)?);
        engine.instantiator.limits.patience += cheapest.map_or(0, |_| MORE_PATIENCE);
    }
    let splits = widen::find(engine, &relevancy, is_impatient, context)?;
    if is_impatient && (cheapest.is_some() || (proposals.is_empty() && splits.is_empty())) {
        proposals.extend(enumerate::propose(engine, candidate, context, &relevancy)?);
    }
    widen::add(engine, splits, context)?;
    if is_impatient {
        refine(engine, context)?;
    }
    let mut is_complete = false;
    if proposals.is_empty() && !context.has_news() {
        let lacking = macros::complete(engine, &relevancy.active)
            .or_else(|| finite::complete(engine, candidate, context, &relevancy));
        is_complete = lacking.as_ref().is_some_and(Vec::is_empty);
        let limits = &mut engine.instantiator.limits;
        if let Some((left, lacking)) = limits.completions.checked_sub(1).zip(lacking) {
            (limits.completions, proposals) = (left, lacking);
        }
    }
    engine.is_incomplete |= !is_complete;
    add(engine, proposals, context)
}

/// The instances that are there in full, by the classes of their terms.
fn exact_instances(engine: &Engine) -> crate::HashSet<(Term, Vec<Node>)> {
    let class = |&term: &Term| match term {
        Term::TRUE => Some(Node::TRUE),
        Term::FALSE => Some(Node::FALSE),
        _ => engine.encoding.node(term).map(|node| engine.egraph.root(node)),
    };
    let exact = engine.instantiator.instances.iter().filter(|instance| instance.within.is_empty());
    exact
        .filter_map(|instance| {
            Some((instance.quantifier, instance.terms.iter().map(class).collect::<Option<_>>()?))
        })
        .collect()
}

fn prepare(engine: &mut Engine, active: &[Term]) {
    let Engine { store, instantiator, .. } = engine;
    for &formula in active {
        if !instantiator.prepared.contains_key(&formula)
            && let Some(quantifier) = Quantifier::new(store, formula)
        {
            let weight =
                store.args(formula).iter().find_map(|&attribute| match store.op(attribute) {
                    Op::Weight(weight) => Some(weight.max(1).saturating_mul(GENERATION)),
                    op => (op == Op::Definition).then_some(1),
                });
            let exhausted = vec![None; quantifier.triggers.len()];
            instantiator.prepared.insert(
                formula,
                Prepared { quantifier, weight: weight.unwrap_or(GENERATION), exhausted },
            );
        }
    }
}

fn literal(engine: &Engine, quantifier: Term) -> Lit {
    let Some(lit) = engine.encoding.lit(quantifier) else {
        unreachable!("a relevant quantifier is encoded")
    };
    lit
}

/// The simplified body of a quantifier at these values.
fn body_at(engine: &mut Engine, quantifier: Term, values: &[Term]) -> Term {
    let Engine { store, encoding, .. } = engine;
    if let Some(recorder) = &mut encoding.recorder
        && let Some(raw) = chronosmt_proof::instance(store, quantifier, values)
    {
        return recorder.simplify(store, raw);
    }
    let Some(binder) = store.binder(quantifier) else { return quantifier };
    let pairs = Vec::from_iter(binder.variables.iter().copied().zip(values.iter().copied()));
    instance(store, binder.body, pairs)
}

/// If a quantifier is false, its body is for some new constants.
fn skolemise(
    engine: &mut Engine,
    quantifier: Term,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    let store = &mut engine.store;
    let variables = store.binder(quantifier).map_or(Vec::new(), |b| b.variables.to_vec());
    let constants = Vec::from_iter(variables.into_iter().map(|x| store.fresh_const(store.sort(x))));
    let body = body_at(engine, quantifier, &constants);
    let counterexample = not(&mut engine.store, body);
    let guard = !literal(engine, quantifier);
    let source = Source::Skolem(quantifier, constants);
    assert(engine, (source, counterexample), guard, origin(engine, quantifier).1, context)?;
    engine.instantiator.counters.skolemised += 1;
    engine.encoding.skolems.insert(quantifier, counterexample);
    Ok(())
}

fn is_huge(store: &TermStore, term: Term) -> bool {
    let parts = if store.op(term) == Op::Linear { store.args(term) } else { &[term] };
    parts
        .iter()
        .filter_map(|&part| store.as_number(part))
        .any(|number| number.bits() > LONGEST_NUMERAL)
}

fn add(
    engine: &mut Engine,
    proposals: Vec<Proposal>,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    for Proposal { quantifier, bindings, cost, parent, is_false } in proposals {
        let Engine { store, instantiator, .. } = engine;
        let Some(left) = instantiator.limits.instances.checked_sub(1) else { break };
        let variables = store.binder(quantifier).map_or(Vec::new(), |b| b.variables.to_vec());
        let value = |(variable, binding): (Term, &Binding)| match binding.within {
            None => Some((variable, binding.term)),
            Some(sum) => Some((variable, solve_for(store, variable, sum, binding.term)?)),
        };
        let pairs: Option<Vec<(Term, Term)>> =
            variables.into_iter().zip(&bindings).map(value).collect();
        // A match may pair an integer with a real.
        let fits = |&(variable, value): &(Term, Term)| {
            store.sort(value) == store.sort(variable)
                || (store.sort(value), store.sort(variable)) == (Sort::INT, Sort::REAL)
        };
        let values: Option<Vec<Term>> = pairs
            .filter(|pairs| pairs.iter().all(fits))
            .filter(|pairs| parent.is_none() || !pairs.iter().any(|pair| is_huge(store, pair.1)))
            .map(|pairs| pairs.iter().map(|pair| pair.1).collect());
        let body = values.as_ref().map(|values| body_at(engine, quantifier, values));
        let Engine { store, instantiator, .. } = engine;
        let has_offset = body.is_none() || bindings.iter().any(|binding| binding.within.is_some());
        let within = bindings.iter().map(|binding| binding.within).filter(|_| has_offset).collect();
        let body = body.unwrap_or(Term::TRUE);
        let terms = bindings.iter().map(|binding| binding.term).collect();
        let id = instantiator.instances.len() as u32;
        instantiator.instances.push(Instance { quantifier, body, terms, within, cost, parent });
        instantiator.limits.instances = left;
        instantiator.counters.instances += 1;
        instantiator.counters.conflicting += u64::from(is_false);
        instantiator.tally.count(store, &instantiator.instances);
        let guard = literal(engine, quantifier);
        // Half an instance is sound, but it must not pass for a whole one.
        assert(
            engine,
            (Source::Instance(quantifier, values.unwrap_or_default()), body),
            guard,
            Some(id),
            context,
        )
        .inspect_err(|_| engine.instantiator.instances[id as usize].disown())?;
        // Even an instance that adds no clause changes what the next round finds.
        if !context.has_news() {
            context.lemma([engine.encoding.gates.truth()]);
        }
    }
    Ok(())
}

impl Instance {
    fn disown(&mut self) {
        (self.body, self.terms) = (Term::TRUE, Box::default());
    }
}

/// Encodes a formula under its guard, with the instance that its new terms are to come from.
fn assert(
    engine: &mut Engine,
    (source, formula): (Source, Term),
    guard: Lit,
    origin: Option<u32>,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    let parts = match &mut engine.encoding.recorder {
        Some(recorder) => recorder.expect(&mut engine.store, source, formula, Some(guard), false),
        None => conjuncts(&mut engine.store, [formula]),
    };
    engine
        .encoding
        .survey(&engine.store, parts.iter().copied(), &mut |steps| context.spend(steps))?;
    engine.encoder(context).on_behalf_of(origin, |encoder| {
        parts.iter().try_for_each(|&part| encoder.assert(part, Some(guard)))
    })
}
