//! Model-based combination of congruence closure and simplex (de Moura and Bjørner 2008).
//!
//! The two models make one if every function is a function: applications whose arguments have the
//! same values have the same value, where a number's value is the one from simplex. For two that
//! clash, the theories exchange equalities over the terms concerned, as atoms that both know.
//! With those atoms assigned the two can't clash again, so the exchange ends. Numbers that are
//! equal by accident are first moved apart, which needs no atom.

use chronosmt_arith::Delta;
use chronosmt_euf::Node;
use chronosmt_sat::Context;
use chronosmt_terms::{Op, Sort, Term};

use crate::HashMap;
use crate::encode::Code;
use crate::engine::Engine;
use crate::simplify::monomials;

chronosmt_sat::counters! {
    /// What the combination has done.
    Counters {
        /// Full assignments on which the theories disagreed.
        rounds,
        /// Equalities exchanged.
        equalities,
    }
}

/// Rounds of moving values apart before what still clashes is left to the search.
const NUDGE_ROUNDS: usize = 2;

#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    Number(Delta),
    Class(Option<Node>),
}

pub(crate) fn combine(engine: &mut Engine, context: &mut Context<'_>) {
    let mut clashes = find_clashes(engine);
    for _ in 0..NUDGE_ROUNDS {
        if !nudge(engine, &clashes, context) {
            break;
        }
        clashes = find_clashes(engine);
    }
    engine.counters.rounds += u64::from(!clashes.is_empty());
    for (first, second) in clashes {
        let mut pairs = unmerged_arguments(engine, first, second);
        if engine.store.sort(first) == Sort::REAL {
            pairs.push((first, second));
        }
        for (left, right) in pairs {
            engine.counters.equalities += 1;
            engine.encoder(context).shared_equality(left, right);
        }
    }
}

fn class(engine: &Engine, term: Term) -> Option<Node> {
    engine.encoding.node(term).map(|node| engine.egraph.root(node))
}

fn meaning(engine: &Engine, term: Term) -> Meaning {
    if engine.store.sort(term) == Sort::REAL {
        Meaning::Number(engine.number(term))
    } else {
        Meaning::Class(class(engine, term))
    }
}

/// Pairs of applications that give one function two values at one point.
fn find_clashes(engine: &Engine) -> Vec<(Term, Term)> {
    let mut points: HashMap<(Op, Vec<Meaning>), Term> = HashMap::default();
    let mut clashes = Vec::new();
    for &term in &engine.encoding.mixed {
        let args = engine.store.args(term).iter().map(|&arg| meaning(engine, arg)).collect();
        let first = *points.entry((engine.store.op(term), args)).or_insert(term);
        if first != term && meaning(engine, first) != meaning(engine, term) {
            clashes.push((first, term));
        }
    }
    clashes
}

/// The pairs of arguments that only simplex takes to be equal.
fn unmerged_arguments(engine: &Engine, first: Term, second: Term) -> Vec<(Term, Term)> {
    let pairs =
        engine.store.args(first).iter().copied().zip(engine.store.args(second).iter().copied());
    pairs.filter(|&(left, right)| class(engine, left) != class(engine, right)).collect()
}

/// Tries to part one pair of arguments in each clash. Returns whether any value moved.
fn nudge(engine: &mut Engine, clashes: &[(Term, Term)], context: &mut Context<'_>) -> bool {
    let mut moved = false;
    for (index, &(first, second)) in clashes.iter().enumerate() {
        let pairs = unmerged_arguments(engine, first, second);
        if context.spend(100).is_err() {
            break;
        }
        if pairs.iter().any(|&(left, right)| engine.number(left) != engine.number(right)) {
            continue;
        }
        let Engine { store, encoding, simplex, .. } = engine;
        let lever = |term: Term| {
            let term =
                if store.op(term) == Op::Linear { monomials(store, term).last()?.0 } else { term };
            match encoding.codes.get(term)? {
                Code::Variable(variable) => Some(variable),
                _ => None,
            }
        };
        let mut levers =
            pairs.into_iter().flat_map(|(left, right)| [right, left]).filter_map(lever);
        moved |= levers.any(|variable| simplex.nudge(variable, index as i64 + 1));
    }
    moved
}
