//! The systems against truth tables, and against the paper's derivations.

mod common;

use chronosmt_calculus::{
    dpll::dpll,
    logic::{Formula, Lit},
    maric::{Maric, Relation::*, State},
    step::Step,
    strategy::{Strategy, run},
    system::{Error, Outcome, System},
};
use common::random;

fn formula(text: &str) -> Formula {
    text.split(',')
        .map(|c| c.split_whitespace().map(|l| Lit::new(l.parse().unwrap()).unwrap()).collect())
        .collect()
}

fn derive(system: &Maric, from: State, steps: &str) -> Result<State, Error> {
    steps.split(';').try_fold(from, |s, step| system.apply_checked(&s, &step.parse().unwrap()))
}

#[test]
fn recursive_dpll_agrees_with_brute_force() {
    for (f, sat) in (0..10_000).map(random) {
        assert_eq!(dpll(&f), sat, "{f:?}");
    }
}

#[test]
fn every_relation_agrees_with_brute_force() {
    std::thread::scope(|scope| {
        for relation in
            [Search, Backjumping, Learning, Analysis, WithoutRestart, WithoutForget, Full]
        {
            scope.spawn(move || {
                for seed in 0..10_000 {
                    let (f, sat) = random(seed);
                    let system = Maric::new(relation, f.clone());
                    let strategies = [Strategy::Seeded(!seed), Strategy::Default];
                    for &strategy in strategies.iter().take(if seed < 500 { 2 } else { 1 }) {
                        let round_trip = |step: &Step, _: &State| {
                            assert_eq!(step.to_string().parse().as_ref(), Ok(step))
                        };
                        let (outcome, s) = run(&system, strategy, 10_000, round_trip)
                            .unwrap_or_else(|e| panic!("{relation:?} {seed}: {e}"));
                        assert_eq!(outcome == Outcome::Sat, sat, "{relation:?} {seed}");
                        assert!(!sat || f.iter().all(|c| c.iter().any(|&l| s.trail.holds(l))));
                    }
                }
            });
        }
    });
}

#[test]
fn example_7_4() {
    let system = Maric::new(
        Analysis,
        formula("-1 2, -1 -3 5 7, -1 -2 5 -7, -2 3, 2 4, -2 -5 7, -3 -6 -7, -5 6"),
    );
    let steps = "decide 1; unitPropagate 2 -1 2; unitPropagate 3 -2 3; decide 4; decide 5; \
        unitPropagate 6 -5 6; unitPropagate 7 -2 -5 7; conflict -3 -6 -7; explain -7 -2 -5 7; \
        explain -6 -5 6; learn -2 -3 -5; backjump 1 -5 -2 -3 -5";
    assert_eq!(
        derive(&system, system.initial(), steps).unwrap().trail.to_string(),
        "[1d, 2, 3, -5]"
    );
}

#[test]
fn theorem_8_10_has_a_cycle() {
    let system =
        Maric::new(Full, formula("-1 -2 3, -1 -2 4, -1 -3 -4, -5 -6 7, -5 -6 8, -5 -7 -8"));
    let learn = |a: i32, level: usize| {
        let (b, c, d) = (a + 1, a + 2, a + 3);
        format!(
            "decide {a}; decide {b}; unitPropagate {c} -{a} -{b} {c}; \
            unitPropagate {d} -{a} -{b} {d}; conflict -{a} -{c} -{d}; explain -{d} -{a} -{b} {d}; \
            explain -{c} -{a} -{b} {c}; backjumpLearn {level} -{b}"
        )
    };
    let start = derive(&system, system.initial(), &format!("{}; restart", learn(1, 1))).unwrap();
    let cycle = format!("{}; forgetAll; {}; restart", learn(5, 1), learn(1, 2));
    assert_eq!(derive(&system, start.clone(), &cycle), Ok(start));
}

#[test]
fn wrong_steps_name_their_guard() {
    for (relation, steps, error) in [
        (Search, "decide 9", Error::Guard("var l ∈ DecVars")),
        (Search, "backtrack", Error::Guard("M ⊨ ¬F")),
        (Search, "restart", Error::NoSuchRule),
        (Learning, "learn 1", Error::Guard("F ⊨ c")),
        (Full, "decide -1; decide 2", Error::Guard("no clause is unit")),
        (Full, "restart", Error::Guard("lnt")),
    ] {
        let system = Maric::new(relation, formula("1 2"));
        assert_eq!(derive(&system, system.initial(), steps), Err(error));
    }
    for text in ["", "decide 0", "decide -2147483648", "restart 1"] {
        assert!(text.parse::<Step>().is_err());
    }
}
