//! Lemmas on demand for arrays.
//!
//! First the reads must agree: for two that don't, each store between them gets its read-over-write
//! lemma. Then the arrays have values, and those that must differ but don't get a witness.

use std::collections::BTreeMap;

use chronosmt_arrays::{Cells, Conflict, Graph};
use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Model, Op, Sort, SortKind, Term, Value};

use super::{Candidate, Pair};
use crate::engine::Engine;
use crate::model::Reader;
use crate::{HashMap, HashSet, Spend};

/// Each conflict costs a search of the graph, and many have the same remedy.
const CONFLICTS_PER_ROUND: usize = 100;

/// The arrays of the current assignment.
pub(crate) fn array_graph(
    engine: &Engine,
    candidate: &Candidate,
    spend: Spend<'_>,
) -> Result<Graph<Term>, Exhausted> {
    let (store, mut graph) = (&engine.store, Graph::default());
    let meaning = |term: Term| candidate.meaning(engine, term);
    for &term in &engine.encoding.lists.arrays {
        spend(1)?;
        if store.array_parts(store.sort(term)).is_some() {
            graph.array(meaning(term), term);
        }
        match (store.op(term), store.args(term)) {
            (Op::Select, &[array, index]) => {
                graph.read(meaning(array), meaning(index), meaning(term), term)
            }
            (Op::Store, &[below, index, _]) => {
                graph.store([below, term].map(meaning), meaning(index), term)
            }
            (Op::ConstArray, &[element]) => graph.constant(meaning(term), meaning(element), term),
            _ => {}
        }
    }
    Ok(graph)
}

pub(super) fn check(
    engine: &mut Engine,
    candidate: &Candidate,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    if engine.encoding.lists.arrays.is_empty() {
        return Ok(());
    }
    let graph = array_graph(engine, candidate, &mut |steps| context.spend(steps))?;
    let cells = Cells::new(&graph, |steps| context.spend(steps))?;
    let mut remedied = 0;
    for conflict in cells.conflicts() {
        context.spend(engine.encoding.lists.arrays.len())?;
        remedy(conflict, engine, context)?;
        remedied += usize::from(context.has_news());
        if remedied == CONFLICTS_PER_ROUND {
            break;
        }
    }
    engine.counters.read_conflicts += remedied as u64;
    if remedied > 0 {
        return Ok(());
    }
    for [left, right] in unwanted_equals(engine, candidate, &cells, context)? {
        engine.counters.witnesses += 1;
        engine.encoder(context).witness(left, right)?;
    }
    Ok(())
}

fn remedy(
    conflict: Conflict<Term>,
    engine: &mut Engine,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    let Conflict { terms, path } = conflict;
    let store = &engine.store;
    let indices = terms.map(|term| (store.op(term) == Op::Select).then(|| store.args(term)[1]));
    let Some(index) = indices.into_iter().flatten().min() else {
        return read_constants(terms[0], &path, engine, context);
    };
    let constant = terms.into_iter().find(|&term| store.op(term) == Op::ConstArray);
    let twins = indices[0].zip(indices[1]).filter(|&(i, j)| engine.class(i) != engine.class(j));
    let mut encoder = engine.encoder(context);
    twins.into_iter().for_each(|(i, j)| encoder.link(i, j));
    path.into_iter().chain(constant).try_for_each(|array| encoder.read_over_write(array, index))
}

/// Two constant arrays with different elements are joined by these stores, which must therefore
/// overwrite every index. Reads one of them where that may fail.
fn read_constants(
    constant: Term,
    path: &[Term],
    engine: &mut Engine,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    let sort = engine.store.sort_args(engine.store.sort(constant))[0];
    let size = engine.store.size(sort);
    let indices: Vec<Term> = if size.least > path.len() as u64 {
        let written: Vec<Term> = path.iter().map(|&store| engine.store.args(store)[1]).collect();
        vec![engine.encoder(context).index_apart(sort, &written)?]
    } else {
        // One value more than there are stores is enough to find an index that they miss.
        let (elements, mut model) = (close(sort, engine, context)?, Model::default());
        elements.iter().for_each(|(&sort, terms)| model.set_universe(sort, terms.len() as u32));
        let store = &mut engine.store;
        let count =
            store.size_in(&model, sort).exact().unwrap_or(u64::MAX).min(path.len() as u64 + 1);
        let values: Vec<Value> = (0..count).map(|n| store.nth_value_in(&model, sort, n)).collect();
        values.iter().filter_map(|value| store.term_of_value(value, sort, &elements)).collect()
    };
    indices
        .into_iter()
        .try_for_each(|index| engine.encoder(context).read_over_write(constant, index))
}

/// Makes their classes all the elements of the uninterpreted sorts that an index sort is built
/// from, and gives the oldest term of each.
fn close(
    index_sort: Sort,
    engine: &mut Engine,
    context: &mut Context<'_>,
) -> Result<BTreeMap<Sort, Vec<Term>>, Exhausted> {
    let (mut elements, mut todo, mut seen) =
        (BTreeMap::new(), vec![index_sort], HashSet::default());
    while let Some(sort) = todo.pop() {
        let Engine { store, encoding, .. } = &*engine;
        todo.extend(
            store.array_parts(sort).into_iter().flatten().filter(|&part| seen.insert(part)),
        );
        if store.sort_kind(sort) != SortKind::Uninterpreted {
            continue;
        }
        let mut members = Vec::from_iter(
            encoding.lists.nodes.iter().flatten().copied().filter(|&term| store.sort(term) == sort),
        );
        let mut classes = HashSet::default();
        members.retain(|&term| classes.insert(engine.class(term)));
        if members.is_empty() {
            let element = engine.store.fresh_const(sort);
            engine.encoder(context).encode_with_node(element)?;
            members.push(element);
        }
        engine.finite_sorts.push(sort);
        elements.insert(sort, members);
    }
    // The size of a datatype that is built from an uninterpreted sort is not tracked.
    let Engine { store, encoding, .. } = &*engine;
    let is_untracked = |&term: &Term| store.has_declared_part(store.sort(term));
    let is_open = store.size(index_sort).varies;
    engine.is_incomplete |= is_open
        && (encoding.lists.datatypes.iter().any(is_untracked)
            || seen
                .into_iter()
                .chain([index_sort])
                .any(|sort| !store.variants(sort).is_empty() && store.size(sort).varies));
    Ok(elements)
}

/// The arrays that would get one value although an equality between them is false, or although they
/// are arguments or indices in different classes.
fn unwanted_equals(
    engine: &Engine,
    candidate: &Candidate,
    cells: &Cells<'_, Term>,
    context: &mut Context<'_>,
) -> Result<Vec<Pair>, Exhausted> {
    let Engine { store, encoding, .. } = engine;
    let (mut unequal, mut shared): (Vec<Pair>, Vec<Term>) = (Vec::new(), Vec::new());
    for &term in &encoding.lists.arrays {
        match (store.op(term), store.args(term)) {
            (Op::Eq, &[left, right])
                if encoding.lit(term).and_then(|lit| context.value(lit)) == Some(false) =>
            {
                unequal.push([left, right]);
            }
            (Op::Apply(_), args) => shared.extend(args),
            (Op::Select | Op::Store, args) => shared.push(args[1]),
            _ => {}
        }
    }
    shared.retain(|&term| store.array_parts(store.sort(term)).is_some());
    if unequal.is_empty() && shared.is_empty() {
        return Ok(unequal);
    }
    let spend = &mut |steps| context.spend(steps);
    let mut reader = Reader::new(engine, candidate, cells, spend)?;
    for [left, right] in std::mem::take(&mut unequal) {
        if reader.value(left, spend)? == reader.value(right, spend)? {
            unequal.push([left, right]);
        }
    }
    let mut holders: HashMap<(Sort, Value), Term> = HashMap::default();
    for term in shared {
        spend(1)?;
        let previous = holders.insert((store.sort(term), reader.value(term, spend)?), term);
        unequal.extend(
            previous
                .filter(|&other| engine.class(other) != engine.class(term))
                .map(|other| [other, term]),
        );
    }
    Ok(unequal)
}
