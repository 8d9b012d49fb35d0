//! Random formulas, each with the verdict of its truth table, and random runs over them.

use crate::common::lit;
use chronosmt_calculus::{
    logic::{Clause, Formula},
    strategy::{Strategy, run},
    system::{Outcome, System},
    trail::Trail,
};
use std::{collections::BTreeMap, sync::LazyLock};

pub const STEP_LIMIT: usize = 10_000;

pub struct Case {
    pub formula: Formula,
    pub outcome: Outcome,
    pub strategy: Strategy,
}

pub static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| (0..10_000).map(case).collect());

/// Most clauses have two or three literals, so that conflicts need search. A few are units,
/// tautologies or empty.
fn case(seed: u64) -> Case {
    let mut rng = fastrand::Rng::with_seed(seed);
    let vars = if seed.is_multiple_of(50) { 7 } else { rng.i32(3..=5) };
    let mut formula = Formula::new();
    for _ in 0..rng.i32(0..=4 * vars) {
        let len = match rng.u16(..1000) {
            0 => 0,
            1..20 => 1,
            20..500 => 2,
            _ => 3,
        };
        let mut clause = Clause::new();
        while clause.len() < len {
            let l = lit(rng.i32(1..=vars) * if rng.bool() { 1 } else { -1 });
            if !clause.contains(&!l) || rng.u8(..20) == 0 {
                clause.insert(l);
            }
        }
        formula.insert(clause);
    }
    let holds = |row: u32, c: &Clause| {
        c.iter().any(|l| ((row >> (l.var().number() - 1)) & 1 == 1) == (l.number() > 0))
    };
    let sat = (0..1 << vars).any(|row| formula.iter().all(|c| holds(row, c)));
    let outcome = if sat { Outcome::Sat } else { Outcome::Unsat };
    Case { formula, outcome, strategy: Strategy::Seeded(rng.u64(..)) }
}

/// Whether every extension of the trail is a model.
pub fn is_model(trail: &Trail, formula: &Formula) -> bool {
    formula.iter().all(|c| trail.satisfies(c) || c.iter().any(|&l| c.contains(&!l)))
}

/// Runs every case at random, and the first hundred by default too. The runs must use just these
/// rules, and each at least 20 times.
pub fn agrees<S: System>(
    system: impl Fn(Formula) -> S,
    trail: impl Fn(&S::State) -> &Trail,
    rules: &str,
) {
    let seeded = CASES.iter().map(|case| (case, case.strategy));
    let by_default = CASES.iter().take(100).map(|case| (case, Strategy::Default));
    let mut uses: BTreeMap<&str, usize> = rules.split(' ').map(|rule| (rule, 0)).collect();
    for (case, strategy) in seeded.chain(by_default) {
        let observe = |step: &S::Step, _: &S::State| {
            let text = step.to_string();
            let rule = text.split(' ').next().unwrap();
            *uses.get_mut(rule).unwrap_or_else(|| panic!("{rule} is not listed")) += 1;
        };
        let (outcome, state) = run(&system(case.formula.clone()), strategy, STEP_LIMIT, observe)
            .unwrap_or_else(|error| panic!("{strategy:?}: {error}"));
        assert_eq!(outcome, case.outcome, "{strategy:?}");
        assert!(outcome == Outcome::Unsat || is_model(trail(&state), &case.formula));
    }
    println!("{uses:?}");
    assert!(uses.values().all(|&count| count >= 20), "{uses:?}");
}

#[test]
fn both_verdicts_are_common() {
    let unsat = CASES.iter().filter(|case| case.outcome == Outcome::Unsat).count();
    println!("{unsat} unsatisfiable");
    assert!((1500..8500).contains(&unsat), "{unsat}");
}
