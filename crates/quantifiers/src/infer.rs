//! Inferring triggers, after Simplify (Detlefs, Nelson and Saxe 2005).
//!
//! The candidates are the applications that can be matched. Those that have all the variables and
//! no smaller such candidate inside are triggers, unless the body has a larger instance of them,
//! which would match again and again. If there are none, a few candidates together make one.

use chronosmt_terms::{Op, PostOrder, Role, Term, TermStore};
use rustc_hash::FxHashMap;

use crate::function_of;
use crate::trigger::offset_variable;

/// Candidates beyond this many are ignored, since each is compared with each.
const MOST_CANDIDATES: usize = 200;
const MULTI_TRIGGERS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Quality {
    Plain,
    /// It has a product, or a variable at an offset.
    Arithmetic,
    /// It has a part that matches anything.
    Loose,
}

#[derive(Clone, Copy)]
struct Candidate {
    term: Term,
    /// The variables that a match binds.
    bound: u128,
    quality: Quality,
    size: u32,
}

/// The patterns of each trigger.
pub(crate) fn triggers(
    store: &TermStore,
    variables: &[Term],
    body: Term,
    avoided: &[Term],
) -> Vec<Vec<Term>> {
    if variables.len() > u128::BITS as usize {
        return Vec::new();
    }
    let all = u128::MAX >> (u128::BITS as usize - variables.len());
    let everything = candidates(store, variables, body);
    let loops = |c: &Candidate| {
        everything.iter().any(|other| is_larger_instance(store, variables, c.term, other.term))
    };
    for quality in [Quality::Plain, Quality::Arithmetic, Quality::Loose] {
        let pool: Vec<Candidate> = everything
            .iter()
            .copied()
            .filter(|c| c.quality <= quality && c.bound != 0 && !avoided.contains(&c.term))
            .collect();
        let whole: Vec<Candidate> = pool.iter().copied().filter(|c| c.bound == all).collect();
        let safe: Vec<Candidate> = whole.iter().copied().filter(|c| !loops(c)).collect();
        let singles = if safe.is_empty() { whole } else { safe };
        let is_minimal = |c: &&Candidate| {
            !singles.iter().any(|inner| inner.term != c.term && contains(store, c.term, inner.term))
        };
        let mut found: Vec<Vec<Term>> =
            singles.iter().filter(is_minimal).map(|c| vec![c.term]).collect();
        if found.is_empty() {
            found = combine(pool, all, loops);
        }
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// The open applications of the body, the inner first.
fn candidates(store: &TermStore, variables: &[Term], body: Term) -> Vec<Candidate> {
    let mut known: FxHashMap<Term, Candidate> = FxHashMap::default();
    let (mut found, mut walk) = (Vec::new(), PostOrder::start(body));
    while let Some(term) =
        walk.next(store, |term| !store.is_open(term) || known.contains_key(&term))
    {
        let bit =
            |variable: Term| variables.iter().position(|&own| own == variable).map(|at| 1 << at);
        let mut candidate = Candidate { term, bound: 0, quality: Quality::Loose, size: 1 };
        if let Some(bound) = bit(term) {
            (candidate.bound, candidate.quality) = (bound, Quality::Plain);
        } else if let Some(bound) = offset_variable(store, term).and_then(bit) {
            (candidate.bound, candidate.quality) = (bound, Quality::Arithmetic);
        } else if function_of(store, term).is_some() {
            candidate.quality =
                if store.op(term) == Op::Mul { Quality::Arithmetic } else { Quality::Plain };
            for part in store.args(term).iter().filter_map(|arg| known.get(arg)) {
                candidate.bound |= part.bound;
                candidate.quality = candidate.quality.max(part.quality);
                candidate.size = candidate.size.saturating_add(part.size);
            }
            let is_small = candidate.size <= 100 && found.len() < MOST_CANDIDATES;
            found.extend((is_small && store.role_of(term) != Role::Tag).then_some(candidate));
        }
        known.insert(term, candidate);
    }
    found
}

fn contains(store: &TermStore, outer: Term, inner: Term) -> bool {
    outer == inner
        || (outer > inner
            && function_of(store, outer).is_some()
            && store
                .args(outer)
                .iter()
                .any(|&arg| store.is_open(arg) && contains(store, arg, inner)))
}

/// Whether `other` is `pattern` with something open, and more than a variable, in place of a variable.
fn is_larger_instance(store: &TermStore, variables: &[Term], pattern: Term, other: Term) -> bool {
    if store.op(pattern) != store.op(other) {
        return false;
    }
    let (mut images, mut todo): (Vec<(Term, Term)>, _) = (Vec::new(), vec![(pattern, other)]);
    while let Some((part, image)) = todo.pop() {
        if variables.contains(&part) {
            if images.iter().any(|known| known.0 == part && known.1 != image) {
                return false;
            }
            images.push((part, image));
        } else if function_of(store, part).is_some()
            && store.is_open(part)
            && store.op(part) == store.op(image)
        {
            todo.extend(store.args(part).iter().copied().zip(store.args(image).iter().copied()));
        } else if part != image {
            return false;
        }
    }
    images.iter().any(|&(_, image)| store.is_open(image) && !store.args(image).is_empty())
}

/// Greedy covers of the variables, from the best few starts.
fn combine(
    mut pool: Vec<Candidate>,
    all: u128,
    loops: impl Fn(&Candidate) -> bool,
) -> Vec<Vec<Term>> {
    pool.sort_by_cached_key(|c| (std::cmp::Reverse(c.bound.count_ones()), loops(c), c.size));
    let mut covers: Vec<Vec<Term>> = Vec::new();
    for start in &pool {
        if covers.len() == MULTI_TRIGGERS || covers.iter().flatten().any(|&term| term == start.term)
        {
            continue;
        }
        let (mut cover, mut bound) = (vec![start.term], start.bound);
        while bound != all {
            // One that shares a variable is a join, and not a product.
            let gain = |c: &&Candidate| ((c.bound & !bound).count_ones(), c.bound & bound != 0);
            let Some(next) = pool.iter().rev().max_by_key(gain).filter(|c| c.bound & !bound != 0)
            else {
                return Vec::new();
            };
            cover.push(next.term);
            bound |= next.bound;
        }
        covers.push(cover);
    }
    covers
}

#[cfg(test)]
mod tests {
    use chronosmt_terms::Sort;

    use super::*;

    #[test]
    fn triggers_are_minimal_and_do_not_loop() {
        let mut store = TermStore::new();
        let sort = store.declare_sort("U");
        let [f, g] = ["f", "g"].map(|name| Op::Apply(store.declare_fun(name, &[sort], sort)));
        let [x, y] = ["x", "y"].map(|name| store.variable(name, sort));
        let mut apply = |op, args: &[Term]| {
            store.intern(op, args, if op == Op::Eq { Sort::BOOL } else { sort })
        };
        let (fx, gx, gy) = (apply(f, &[x]), apply(g, &[x]), apply(g, &[y]));
        let fgx = apply(f, &[gx]);
        let (looping, split) = (apply(Op::Eq, &[fx, fgx]), apply(Op::Eq, &[fx, gy]));
        assert_eq!(triggers(&store, &[x], looping, &[]), [[gx]]);
        assert_eq!(triggers(&store, &[x], looping, &[gx]), [[fgx]]);
        assert_eq!(triggers(&store, &[x, y], split, &[]), [[fx, gy]]);
    }
}
