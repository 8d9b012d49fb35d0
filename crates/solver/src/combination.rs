//! Model-based combination (de Moura and Bjørner 2008).
//!
//! On a full assignment the theories' models make one if they agree on which numbers and bit-vectors
//! are equal, wherever that matters, and the arrays have values. Each disagreement becomes an atom that both
//! theories know, or an instance of an axiom. With that assigned it can't recur, so the exchange
//! ends. Numbers that are equal by accident are first moved apart, which needs no atom.

mod arrays;
mod bitvectors;
mod candidate;
mod datatypes;
mod equations;
mod products;

use chronosmt_arith::Demand;
use chronosmt_euf::Node;
use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Op, Term};

pub(crate) use arrays::array_graph;
pub(crate) use candidate::Candidate;
pub(crate) use datatypes::{constructors, height};

use crate::HashMap;
use crate::engine::Engine;
use crate::instantiate;
use crate::simplify::monomials;

chronosmt_sat::counters! {
    /// What the combination has done.
    Counters {
        /// Full assignments on which the theories disagreed.
        rounds,
        /// Equalities exchanged.
        equalities,
        /// Pairs of reads that contradicted the stores between them.
        read_conflicts,
        /// Pairs of arrays that had to differ and didn't.
        witnesses,
        /// Terms split by constructor.
        splits,
        /// Cycles of constructors.
        cycles,
        /// Lemmas about products.
        product_lemmas,
        /// Multipliers and dividers built because an assignment violated them.
        circuits,
    }
}

/// Rounds of moving values apart before what still clashes is left to the search.
const NUDGE_ROUNDS: usize = 2;

/// The demands of the integers after which the quantifiers get a round.
const BRANCHES_PER_ROUND: u32 = 50;

type Pair = [Term; 2];

pub(crate) fn combine(engine: &mut Engine, context: &mut Context<'_>) -> Result<(), Exhausted> {
    engine.is_incomplete = false;
    engine.finite_sorts.clear();
    engine.instantiator.macros.clear();
    engine.instantiator.examined.clear();
    bitvectors::read(engine, context)?;
    let demands = engine.arithmetic.check_integers(context);
    context.spend(1)?;
    if !demands.is_empty() {
        // An instance may settle what branching would take long over.
        engine.branch_streak += 1;
        if engine.branch_streak.is_multiple_of(BRANCHES_PER_ROUND)
            && !engine.encoding.lists.quantifiers.is_empty()
        {
            let candidate = Candidate::new(engine, &mut |steps| context.spend(steps))?;
            instantiate::round(engine, &candidate, context, &mut |_, _| Ok(()))?;
        }
        demands.into_iter().for_each(|demand| meet(demand, engine, context));
        return Ok(());
    }
    engine.branch_streak = 0;
    let mut candidate = Candidate::new(engine, &mut |steps| context.spend(steps))?;
    let mut accidents = find_accidents(engine, &candidate, context)?;
    for _ in 0..NUDGE_ROUNDS {
        if !nudge(engine, &accidents, context)? {
            break;
        }
        candidate = Candidate::new(engine, &mut |steps| context.spend(steps))?;
        accidents = find_accidents(engine, &candidate, context)?;
    }
    let pairs: Vec<Pair> =
        accidents.into_iter().flatten().chain(candidate.split.iter().copied()).collect();
    if pairs.is_empty() {
        check_structures(engine, &candidate, context)?;
    }
    engine.counters.rounds += u64::from(context.has_news() || !pairs.is_empty());
    engine.counters.equalities += pairs.len() as u64;
    for [left, right] in pairs {
        context.spend(10)?;
        engine.encoder(context).link(left, right);
    }
    engine.encoder(context).finish()
}

/// Datatypes, arrays, circuits, products and quantifiers, up to the first that has news.
fn check_structures(
    engine: &mut Engine,
    candidate: &Candidate,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    datatypes::check(engine, context)?;
    if !context.has_news() {
        arrays::check(engine, candidate, context)?;
    }
    if !context.has_news() {
        bitvectors::refine(engine, context)?;
    }
    if context.has_news() {
        return Ok(());
    }
    let products = products::survey(engine, candidate, context)?;
    let has_quantifiers = !engine.encoding.lists.quantifiers.is_empty();
    let mut refine = |engine: &mut Engine, context: &mut Context<'_>| {
        let Some(left) = engine.product_rounds.checked_sub(1).filter(|_| !products.is_empty())
        else {
            return Ok(());
        };
        engine.product_rounds = left;
        let had_news = context.has_news();
        equations::add_lemmas(engine, context)?;
        products::add_order_lemmas(engine, &products, context)?;
        if had_news || !context.has_news() || left % 4 == 0 {
            products::add_tangent_lemmas(engine, &products, context)
        } else {
            Ok(())
        }
    };
    if has_quantifiers {
        instantiate::round(engine, candidate, context, &mut refine)
    } else {
        refine(engine, context)
    }?;
    engine.is_incomplete |= !products.is_empty();
    Ok(())
}

fn meet(demand: Demand, engine: &mut Engine, context: &mut Context<'_>) {
    match demand {
        Demand::Conflict(premises) => context.lemma(premises.into_iter().map(|lit| !lit)),
        Demand::Cut { premises, bound } => {
            let cut = engine.encoder(context).demanded(bound);
            context.redundant_lemma(premises.into_iter().map(|lit| !lit).chain([cut]));
        }
        Demand::Branch(bound) => _ = engine.encoder(context).demanded(bound),
    }
}

/// The troubles that come of numbers being equal in value but not in class, each as the pairs of
/// such numbers: a false equality, or a function with two values at one point.
fn find_accidents(
    engine: &Engine,
    candidate: &Candidate,
    context: &mut Context<'_>,
) -> Result<Vec<Vec<Pair>>, Exhausted> {
    if !candidate.has_coincidence {
        return Ok(Vec::new());
    }
    let Engine { store, encoding, .. } = engine;
    let meaning = |term: Term| candidate.meaning(engine, term);
    let mut accidents = Vec::new();
    for &(equality, lit) in &encoding.lists.equalities {
        if let [left, right] = *store.args(equality)
            && context.value(lit) == Some(false)
            && meaning(left) == meaning(right)
        {
            accidents.push(vec![[left, right]]);
        }
    }
    let mut points: HashMap<(Op, Vec<Node>), Term> = HashMap::default();
    for &term in
        encoding.lists.mixed.iter().filter(|&&t| !matches!(store.op(t), Op::Store | Op::ConstArray))
    {
        context.spend(1)?;
        let args = store.args(term).iter().map(|&arg| meaning(arg)).collect();
        let first = *points.entry((store.op(term), args)).or_insert(term);
        if meaning(first) != meaning(term) {
            let pairs = store.args(first).iter().zip(store.args(term)).map(|(&a, &b)| [a, b]);
            accidents.push(pairs.filter(|&[a, b]| engine.class(a) != engine.class(b)).collect());
        }
    }
    Ok(accidents)
}

/// Tries to part one pair of each accident. Returns whether any value moved.
fn nudge(
    engine: &mut Engine,
    accidents: &[Vec<Pair>],
    context: &mut Context<'_>,
) -> Result<bool, Exhausted> {
    let mut moved = false;
    for (amount, pairs) in (1..).zip(accidents) {
        context.spend(100)?;
        if pairs.iter().any(|&[left, right]| engine.number(left) != engine.number(right)) {
            continue;
        }
        let Engine { store, encoding, arithmetic, egraph, .. } = engine;
        let lever = |&term: &Term| {
            // Moving one member of a class would split it.
            if !egraph.is_alone(encoding.node(term)?) {
                return None;
            }
            let is_sum = store.op(term) == Op::Linear;
            encoding.variables.get(if is_sum { monomials(store, term).last()?.0 } else { term })
        };
        let mut levers = pairs.iter().flatten().rev().filter_map(lever);
        moved |= levers.any(|variable| {
            arithmetic.nudge(variable, amount) || amount > 1 && arithmetic.nudge(variable, 1)
        });
    }
    Ok(moved)
}
