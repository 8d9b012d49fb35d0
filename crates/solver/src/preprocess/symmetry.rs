//! Breaking the symmetry between constants that only serve as the elements of a finite domain
//! (Déharbe, Fontaine, Merz and Woltzenlogel Paleo 2011), with the least number heuristic.
//!
//! Let the facts be invariant under every permutation of the distinct constants `c0, c1, ...`,
//! and list some terms, the *cells*. Going down the list, a cell that equals a constant which no
//! cell so far mentions or equals may as well equal the first such: swapping the two changes
//! nothing that came before. So a cell equals `c(j)` only if `c(j-1)` has been mentioned, or
//! equals an earlier cell.
//!
//! This keeps satisfiability and loses models, so it holds for these very facts only.

use std::cmp::Reverse;

use chronosmt_terms::{Op, PostOrder, Sort, Term, TermStore};

use super::invariance::{NormalForm, operands};
use crate::Spend;
use crate::simplify::{equal, is_constant, not, or, split_sign};
use crate::{HashMap, HashSet};

/// Sets of constants fit one machine word.
const LARGEST_DOMAIN: usize = 64;
/// The clause for a cell is as long as the list before it.
const MOST_CELLS: usize = 64;
/// Operands that all the tests of invariance may look at together.
const EFFORT: usize = 20_000_000;

/// Constants, and the terms that a fact says equal one of them.
struct Domain {
    constants: Vec<Term>,
    cells: Vec<Term>,
}

/// Clauses that may be added to `facts`, which must be all that there is to satisfy.
pub(super) fn breaking_clauses(
    store: &mut TermStore,
    facts: &[Term],
    spend: Spend<'_>,
) -> Vec<Term> {
    let domains = domains(store, facts);
    let Some(form) = (!domains.is_empty()).then(|| NormalForm::new(store, facts)).flatten() else {
        return Vec::new();
    };
    let apart = distinct_pairs(store, facts);
    let mut tests = 2 + EFFORT / (1 + form.len());
    let mut clauses = Vec::new();
    // The terms of the clauses so far. Permuting one of those would change the clauses.
    let mut pinned = HashSet::default();
    for Domain { mut constants, mut cells } in domains {
        constants.retain(|constant| !pinned.contains(constant));
        let class = largest_class(&constants, |cycle| {
            tests = tests.saturating_sub(1);
            tests > 0
                && apart.contains(&(cycle[0], cycle[1]))
                && spend(form.len()).is_ok()
                && form.is_invariant(cycle)
        });
        if class.len() < 2 {
            continue;
        }
        cells.sort_by_key(|&cell| Reverse(form.uses(cell)));
        for clause in least_number_clauses(store, &class, &cells) {
            let mut walk = PostOrder::start(clause);
            while let Some(term) = walk.next(store, |term| pinned.contains(&term)) {
                pinned.insert(term);
            }
            clauses.push(clause);
        }
    }
    clauses
}

/// The domains that facts of the form `t = c0 ∨ t = c1 ∨ ...` speak of, the largest first.
fn domains(store: &TermStore, facts: &[Term]) -> Vec<Domain> {
    let mut domains: Vec<Domain> = Vec::new();
    let mut places = HashMap::default();
    for (cell, constants) in facts.iter().filter_map(|&fact| range(store, fact)) {
        let place = *places.entry(constants.clone()).or_insert(domains.len());
        if place == domains.len() {
            domains.push(Domain { constants, cells: Vec::new() });
        }
        domains[place].cells.push(cell);
    }
    domains.sort_by_key(|domain| Reverse(domain.constants.len()));
    domains
}

fn range(store: &TermStore, fact: Term) -> Option<(Term, Vec<Term>)> {
    let sides = |atom| match (store.op(atom), store.args(atom)) {
        (Op::Eq, &[a, b]) if ![Sort::BOOL, Sort::REAL, Sort::INT].contains(&store.sort(a)) => {
            Some([a, b])
        }
        _ => None,
    };
    if store.op(fact) != Op::Or
        || !store.args(fact).iter().all(|&a| store.op(a) == Op::Or || sides(a).is_some())
    {
        return None;
    }
    let equalities: Vec<[Term; 2]> = operands(store, fact, &mut (2 * LARGEST_DOMAIN))?
        .into_iter()
        .map(sides)
        .collect::<Option<_>>()?;
    let cell = equalities[0]
        .into_iter()
        .find(|side| equalities.iter().all(|sides| sides.contains(side)))?;
    let mut constants: Vec<Term> =
        equalities.into_iter().flatten().filter(|&side| side != cell).collect();
    constants.sort_unstable();
    constants.dedup();
    let fits =
        constants.len() <= LARGEST_DOMAIN && constants.iter().all(|&c| is_constant(store, c));
    fits.then_some((cell, constants))
}

/// The pairs, the older term first, that a fact says are different.
fn distinct_pairs(store: &TermStore, facts: &[Term]) -> HashSet<(Term, Term)> {
    let mut pairs = HashSet::default();
    for &fact in facts {
        let (atom, positive) = split_sign(store, fact);
        let args = store.args(atom);
        if store.op(atom) == (if positive { Op::Distinct } else { Op::Eq })
            && args.len() <= LARGEST_DOMAIN
        {
            for (index, &later) in args.iter().enumerate() {
                pairs.extend(args[..index].iter().map(|&earlier| (earlier, later)));
            }
        }
    }
    pairs
}

/// The most constants that may be permuted at will. Since the facts are invariant, one pair of
/// them being distinct makes all pairs so.
fn largest_class(constants: &[Term], mut permutes: impl FnMut(&[Term]) -> bool) -> Vec<Term> {
    // One swap and one full cycle generate every permutation.
    if constants.len() >= 2 && permutes(&constants[..2]) && permutes(constants) {
        return constants.to_vec();
    }
    let (mut best, mut rest) = (Vec::new(), constants.to_vec());
    while rest.len() > best.len() {
        let first = rest[0];
        let class;
        (class, rest) =
            rest.into_iter().partition(|&other| other == first || permutes(&[first, other]));
        if class.len() > best.len() {
            best = class;
        }
    }
    best
}

/// For each cell, the set of the constants in it.
fn mentions(store: &TermStore, constants: &[Term], cells: &[Term]) -> Vec<(Term, u64)> {
    let mut sets: HashMap<Term, u64> =
        constants.iter().enumerate().map(|(index, &c)| (c, 1 << index)).collect();
    for &cell in cells {
        let mut walk = PostOrder::start(cell);
        while let Some(term) = walk.next(store, |term| sets.contains_key(&term)) {
            sets.insert(term, store.args(term).iter().fold(0, |set, arg| set | sets[arg]));
        }
    }
    cells.iter().map(|cell| (*cell, sets[cell])).collect()
}

fn least_number_clauses(store: &mut TermStore, constants: &[Term], cells: &[Term]) -> Vec<Term> {
    let mut candidates = mentions(store, constants, cells);
    let mut unmentioned = u64::MAX >> (u64::BITS as usize - constants.len());
    let (mut listed, mut clauses): (Vec<Term>, _) = (Vec::new(), Vec::new());
    // The cell that mentions the fewest new constants, and of those the earliest, goes next.
    let cost = |set: u64, unmentioned: u64| ((set & unmentioned).count_ones(), set & unmentioned);
    while listed.len() < MOST_CELLS
        && let Some(next) =
            (0..candidates.len()).min_by_key(|&index| cost(candidates[index].1, unmentioned))
    {
        let (cell, set) = candidates.remove(next);
        // Those before a mentioned constant count as mentioned, so that the order is never changed.
        unmentioned &= u64::MAX.checked_shl(u64::BITS - set.leading_zeros()).unwrap_or(0);
        let free = &constants[constants.len() - unmentioned.count_ones() as usize..];
        if free.len() < 2 {
            break;
        }
        for pair in free.windows(2) {
            let taken = equal(store, cell, pair[1]);
            let mut clause = vec![not(store, taken)];
            clause.extend(listed.iter().map(|&earlier| equal(store, earlier, pair[0])));
            clauses.push(or(store, &mut clause));
        }
        listed.push(cell);
    }
    clauses
}
