//! The values of bit-vectors under a full assignment, and the circuits that these call for.

use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Evaluator, Op, Term, Value};

use crate::engine::Engine;

/// Reads the values that congruence closure has to agree with.
pub(super) fn read(engine: &mut Engine, context: &mut Context<'_>) -> Result<(), Exhausted> {
    let Engine { store, encoding, vectors, .. } = engine;
    let holds = |lit| context.value(lit) == Some(true);
    vectors.clear();
    vectors.extend(
        encoding
            .lists
            .vectors
            .iter()
            .map(|&(term, _)| encoding.vector(term, store.width(term), holds)),
    );
    context.spend(vectors.iter().map(|value| value.width() as usize).sum())
}

/// Builds the circuits of the delayed terms that have the wrong value. With its circuit a term
/// never has that again.
pub(super) fn refine(engine: &mut Engine, context: &mut Context<'_>) -> Result<(), Exhausted> {
    let Engine { store, encoding, .. } = &*engine;
    let holds = |lit| context.value(lit) == Some(true);
    let value = |term: Term| Value::BitVector(encoding.vector(term, store.width(term), holds));
    let is_violated = |&term: &Term| match (store.op(term), store.args(term)) {
        (Op::Bv(op), &[a, b]) => Evaluator::operate(op, &[a, b].map(value)) != value(term),
        _ => false,
    };
    let violated = Vec::from_iter(encoding.lists.delayed.iter().copied().filter(is_violated));
    engine.counters.circuits += violated.len() as u64;
    violated.into_iter().try_for_each(|term| engine.encoder(context).blast_delayed(term))
}
