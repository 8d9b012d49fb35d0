//! Learning the equalities that hold in every branch of a disjunction.
//!
//! From `(x = y ∧ y = z) ∨ (x = w ∧ w = z)` follows `x = z`. A chain of such diamonds takes
//! exponentially many conflicts to refute over the given atoms alone (Strichman and Rozanov 2005).
//! The pass only adds consequences, so it keeps equivalence.

use chronosmt_terms::{Op, Sort, Term, TermStore};

use crate::HashMap;
use crate::simplify::{equal, split_sign};

/// Alternations of `and` and `or` that are looked through.
pub(super) const DEPTH: u32 = 4;
/// Subformulas looked at per conjunct, since sharing is not tracked.
const FUEL: usize = 2000;

/// Each term with the label of its class.
type Partition = Vec<(Term, Term)>;

/// The equalities between individuals that follow from `fact`, if it is a disjunction.
pub(crate) fn learn(store: &mut TermStore, fact: Term, depth: u32) -> Vec<Term> {
    let (atom, positive) = split_sign(store, fact);
    if store.op(atom) != if positive { Op::Or } else { Op::And } {
        return Vec::new();
    }
    let partition = implied(store, atom, positive, depth, &mut { FUEL });
    let pairs = partition.into_iter().filter(|(term, label)| term != label);
    pairs.map(|(term, label)| equal(store, term, label)).collect()
}

/// Classes of terms that the formula, or its negation, makes equal.
fn implied(
    store: &TermStore,
    formula: Term,
    sign: bool,
    depth: u32,
    fuel: &mut usize,
) -> Partition {
    let is_conjunction = |atom, sign: bool| match store.op(atom) {
        Op::And => Some(sign),
        Op::Or => Some(!sign),
        _ => None,
    };
    let Some(conjunctive) = is_conjunction(formula, sign).filter(|_| depth > 0) else {
        return match (store.op(formula), store.args(formula)) {
            (Op::Eq, &[a, b])
                if sign && ![Sort::BOOL, Sort::REAL, Sort::INT].contains(&store.sort(a)) =>
            {
                vec![(a, a), (b, a)]
            }
            _ => Vec::new(),
        };
    };
    let mut result: Option<Partition> = None;
    let mut todo = vec![(store.args(formula).iter(), sign)];
    while let Some((args, outer)) = todo.last_mut() {
        let Some(&arg) = args.next() else {
            todo.pop();
            continue;
        };
        let Some(rest) = fuel.checked_sub(1) else { return Vec::new() };
        *fuel = rest;
        let (atom, inner) = split_sign(store, arg);
        let sign = inner == *outer;
        if is_conjunction(atom, sign) == Some(conjunctive) {
            todo.push((store.args(atom).iter(), sign));
            continue;
        }
        let part = implied(store, atom, sign, depth - 1, fuel);
        let merged = match result {
            None => part,
            Some(so_far) if conjunctive => join(so_far, &part),
            Some(so_far) => meet(&so_far, &part),
        };
        if merged.is_empty() && !conjunctive {
            return merged;
        }
        result = Some(merged);
    }
    result.unwrap_or_default()
}

fn label(partition: &Partition, term: Term) -> Option<Term> {
    partition.iter().find(|entry| entry.0 == term).map(|entry| entry.1)
}

/// What holds if both do.
fn join(mut partition: Partition, other: &Partition) -> Partition {
    for &(term, class) in other {
        let [old, new] = [term, class].map(|member| {
            label(&partition, member).unwrap_or_else(|| {
                partition.push((member, member));
                member
            })
        });
        partition.iter_mut().filter(|entry| entry.1 == old).for_each(|entry| entry.1 = new);
    }
    partition
}

/// What holds if either does.
fn meet(first: &Partition, second: &Partition) -> Partition {
    let mut labels = HashMap::default();
    let mut common = Partition::new();
    for &(term, class) in first {
        let Some(other) = label(second, term) else { continue };
        let leader = *labels.entry((class, other)).or_insert(term);
        if leader != term {
            if label(&common, leader).is_none() {
                common.push((leader, leader));
            }
            common.push((term, leader));
        }
    }
    common
}
