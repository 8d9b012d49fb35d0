//! The calculi against truth tables, and against each other.

mod common;

use chronosmt_calculus::{
    blanchette::{cdcl_not::CdclNot, cdcl_w::CdclW},
    logic::Formula,
    step::Step,
    strategy::{Strategy, run},
    system::{Outcome, System},
};
use common::random;

fn agrees<S: System>(system: impl Fn(Formula) -> S) {
    for seed in 0..10_000 {
        let (f, sat) = random(seed);
        let (outcome, _) = run(&system(f), Strategy::Seeded(!seed), 10_000, |_, _| ()).unwrap();
        assert_eq!(outcome == Outcome::Sat, sat, "{seed}");
    }
}

#[test]
fn dpll_bj_agrees_with_brute_force() {
    agrees(CdclNot::dpll_bj);
}

#[test]
fn cdcl_not_agrees_with_brute_force() {
    agrees(CdclNot::new);
}

#[test]
fn restarts_agree_with_brute_force() {
    agrees(|f| CdclW::new(f).with_restarts());
}

#[test]
fn cdcl_w_learns_no_clause_twice_and_maps_onto_cdcl_not() {
    let mut learnt = 0;
    for seed in 0..10_000 {
        let (f, sat) = random(seed);
        let (w, not) = (CdclW::new(f.clone()), CdclNot::new(f));
        let mut image = not.initial();
        let (outcome, _) = run(&w, Strategy::Seeded(!seed), 10_000, |step, s| {
            let steps = match step {
                Step::Decide(_) | Step::UnitPropagate(..) => vec![step.clone()],
                Step::Backtrack => {
                    let l = s.trail.0.last().unwrap().lit;
                    let c = s.reasons[&l].clone();
                    assert!(!image.formula.contains(&c), "{seed}");
                    learnt += 1;
                    vec![Step::Backjump(s.trail.level(), l, c.clone()), Step::Learn(c)]
                }
                _ => return,
            };
            for step in steps {
                image = not.apply_checked(&image, &step).unwrap();
            }
            assert_eq!(image.trail, s.trail);
        })
        .unwrap();
        assert_eq!(outcome == Outcome::Sat, sat, "{seed}");
        assert_eq!(not.outcome(&image), Some(outcome));
    }
    assert!(learnt > 100);
}

#[test]
fn adding_clauses_one_by_one_agrees_with_brute_force() {
    for seed in 0..10_000 {
        let (f, sat) = random(seed);
        let (mut outcome, mut state) = (Outcome::Sat, CdclW::new(Formula::new()).initial());
        for c in f {
            if outcome == Outcome::Sat {
                let system = CdclW::resume(state.add(c).unwrap());
                (outcome, state) =
                    run(&system, Strategy::Seeded(!seed), 10_000, |_, _| ()).unwrap();
            }
        }
        assert_eq!(outcome == Outcome::Sat, sat, "{seed}");
    }
}
