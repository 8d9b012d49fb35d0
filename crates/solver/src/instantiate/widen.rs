//! Lemmas that the ground theories can do without, but whose terms a trigger may be waiting for.

use chronosmt_euf::Node;
use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Op, Term};

use super::relevancy::Relevancy;
use super::{GENERATION, origin};
use crate::combination::constructors;
use crate::engine::Engine;
use crate::{HashMap, HashSet};

/// Only terms this young are split by constructor: each split makes more terms to split.
const SPLIT_COST: u32 = 2 * GENERATION;

pub(super) enum Lemma {
    ReadOverWrite([Term; 2]),
    Witness([Term; 2]),
    Split(Term),
}

/// The lemmas to add, each with the term that it comes of. Reads always pass down through stores.
/// With `far` they pass up too, and datatypes are split.
pub(super) fn find(
    engine: &Engine,
    relevancy: &Relevancy,
    far: bool,
    context: &mut Context<'_>,
) -> Result<Vec<(Lemma, Term)>, Exhausted> {
    let Engine { store, encoding, .. } = engine;
    let mut stores: HashMap<Node, Vec<Term>> = HashMap::default();
    for &term in
        relevancy.terms.iter().filter(|&&term| matches!(store.op(term), Op::Store | Op::ConstArray))
    {
        let below = (far && store.op(term) == Op::Store).then(|| store.args(term)[0]);
        below
            .into_iter()
            .chain([term])
            .for_each(|array| stores.entry(engine.class(array)).or_default().push(term));
    }
    let built = if far {
        constructors(engine, &mut |steps| context.spend(steps))?
    } else {
        HashMap::default()
    };
    let (mut lemmas, mut done) = (Vec::new(), HashSet::default());
    for &read in &encoding.lists.arrays {
        if let (Op::Select, &[array, index]) = (store.op(read), store.args(read))
            && encoding.instances.contains(read)
        {
            done.insert((array, engine.class(index)));
        }
    }
    for &term in &relevancy.terms {
        context.spend(1)?;
        match (store.op(term), store.args(term)) {
            (Op::Select, &[array, index]) => {
                let writes = stores.get(&engine.class(array)).into_iter().flatten();
                let new = writes.filter(|&&write| done.insert((write, engine.class(index))));
                lemmas.extend(new.map(|&write| (Lemma::ReadOverWrite([write, index]), term)));
            }
            (Op::Eq, &[left, right]) if store.array_parts(store.sort(left)).is_some() => {
                let is_false = encoding.lit(term).and_then(|lit| context.value(lit)) == Some(false);
                lemmas.extend(
                    (is_false && !encoding.instances.contains(term))
                        .then_some((Lemma::Witness([left, right]), term)),
                );
            }
            _ => {}
        }
        let is_young = || origin(engine, term).0 <= SPLIT_COST && !encoding.fields.contains(term);
        if far
            && !store.variants(store.sort(term)).is_empty()
            && encoding.node(term).is_some()
            && !built.contains_key(&engine.class(term))
            && is_young()
            && done.insert((Term::TRUE, engine.class(term)))
        {
            lemmas.push((Lemma::Split(term), term));
        }
    }
    Ok(lemmas)
}

pub(super) fn add(
    engine: &mut Engine,
    lemmas: Vec<(Lemma, Term)>,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    lemmas.into_iter().try_for_each(|(lemma, source)| {
        let origin = origin(engine, source).1;
        engine.encoder(context).on_behalf_of(origin, |encoder| match lemma {
            Lemma::ReadOverWrite([write, index]) => encoder.read_over_write(write, index),
            Lemma::Witness([left, right]) => encoder.witness(left, right),
            Lemma::Split(term) => encoder.split(term),
        })
    })
}
