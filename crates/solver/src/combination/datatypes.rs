//! Lemmas on demand for datatypes: case splits, and acyclicity (Barrett, Shikanian and Tinelli 2007).
//!
//! A class without a constructor needs one only if something looks into it, or its sort may run out
//! of values. Any other such class gets a fresh value.

use chronosmt_euf::Node;
use chronosmt_proof::Reason;
use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Role, Term};

use crate::engine::Engine;
use crate::{HashMap, HashSet, Spend};

/// The fields on a cycle, each with the constructor that it equals.
type Cycle = Vec<[Term; 2]>;

/// For each class that has one, an application of a constructor.
pub(crate) fn constructors(
    engine: &Engine,
    spend: Spend<'_>,
) -> Result<HashMap<Node, Term>, Exhausted> {
    let mut built = HashMap::default();
    for &term in engine.encoding.lists.datatypes.iter().rev() {
        spend(1)?;
        if matches!(engine.store.role_of(term), Role::Constructor(_)) {
            built.insert(engine.class(term), term);
        }
    }
    Ok(built)
}

pub(super) fn check(engine: &mut Engine, context: &mut Context<'_>) -> Result<(), Exhausted> {
    let spend = &mut |steps| context.spend(steps);
    let (store, built) = (&engine.store, constructors(engine, spend)?);
    if let Err(cycle) = height(engine, &built, spend)? {
        engine.counters.cycles += 1;
        let mut encoder = engine.encoder(context);
        let links =
            cycle.iter().map(|&[field, value]| encoder.same(field, value).map(|same| !same));
        let clause: Vec<_> = links.collect::<Result<_, _>>()?;
        encoder.define(&clause, Reason::Cycle(cycle));
        return Ok(());
    }
    let (mut open, mut seen) = (Vec::new(), HashSet::default());
    for &term in &engine.encoding.lists.datatypes {
        spend(1)?;
        let inspected = matches!(store.role_of(term), Role::Selector(..) | Role::Tag)
            .then(|| store.args(term)[0]);
        let sort = store.sort(term);
        let scarce = (!store.variants(sort).is_empty() && !store.is_roomy(sort)).then_some(term);
        let lacks_constructor = |&term: &Term| {
            !built.contains_key(&engine.class(term)) && seen.insert(engine.class(term))
        };
        open.extend(inspected.into_iter().chain(scarce).filter(lacks_constructor));
    }
    engine.counters.splits += open.len() as u64;
    open.into_iter().try_for_each(|term| engine.encoder(context).split(term))
}

/// The longest chain of constructors, or a cycle of them.
pub(crate) fn height(
    engine: &Engine,
    built: &HashMap<Node, Term>,
    spend: Spend<'_>,
) -> Result<Result<usize, Cycle>, Exhausted> {
    let store = &engine.store;
    let constructor_of = |field: Term| built.get(&engine.class(field)).copied();
    // `None` while a constructor is on the path.
    let mut heights: HashMap<Term, Option<usize>> =
        HashMap::with_capacity_and_hasher(built.len(), Default::default());
    let mut path: Vec<(Term, usize)> = Vec::new();
    for &term in &engine.encoding.lists.datatypes {
        spend(1)?;
        let is_datatype = !store.variants(store.sort(term)).is_empty();
        let Some(root) = is_datatype.then(|| constructor_of(term)).flatten() else { continue };
        path.extend(heights.try_insert(root, None).is_ok().then_some((root, 0)));
        while let Some((term, passed)) = path.last_mut() {
            spend(1)?;
            let Some(&field) = store.args(*term).get(*passed) else {
                let below = store
                    .args(*term)
                    .iter()
                    .filter_map(|&field| heights[&constructor_of(field)?])
                    .max();
                heights.insert(*term, Some(1 + below.unwrap_or(0)));
                path.pop();
                continue;
            };
            *passed += 1;
            let Some(next) = constructor_of(field) else { continue };
            if heights.try_insert(next, None).is_ok() {
                path.push((next, 0));
            } else if heights[&next].is_none() {
                let fields = path
                    .iter()
                    .skip_while(|step| step.0 != next)
                    .map(|&(term, passed)| store.args(term)[passed - 1]);
                return Ok(Err(fields
                    .filter_map(|field| Some([field, constructor_of(field)?]))
                    .collect()));
            }
        }
    }
    Ok(Ok(heights.into_values().flatten().max().unwrap_or(0)))
}
