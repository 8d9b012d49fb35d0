//! The chronological calculus with a theory, against truth tables.

use std::collections::BTreeSet;

use chronosmt_calculus::chrono::{Chrono, State, Step};
use chronosmt_calculus::logic::{Clause, Formula, Lit};
use chronosmt_calculus::system::{Error, Outcome, System};

const VARS: i32 = 5;

fn clause(numbers: &[i32]) -> Clause {
    numbers.iter().map(|&number| Lit::new(number).unwrap()).collect()
}

fn random_formula(rng: &mut fastrand::Rng, most: usize) -> Formula {
    let lit = |rng: &mut fastrand::Rng| rng.i32(1..=VARS) * if rng.bool() { 1 } else { -1 };
    let random = |rng: &mut fastrand::Rng| (0..rng.u8(2..4)).map(|_| lit(rng)).collect::<Vec<_>>();
    (0..rng.usize(..most)).map(|_| clause(&random(rng))).collect()
}

fn is_satisfiable(clauses: &[&Clause]) -> bool {
    let holds = |row: u32, l: &Lit| (row >> (l.var().number() - 1) & 1 == 1) == (l.number() > 0);
    (0..1 << VARS).any(|row| clauses.iter().all(|c| c.iter().any(|l| holds(row, l))))
}

#[test]
fn random_strategies_agree_with_truth_tables() {
    let (mut rules, mut satisfiable) = (BTreeSet::new(), 0);
    for seed in 0..10_000 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (formula, axioms) = (random_formula(rng, 22), random_formula(rng, 10));
        let expected = is_satisfiable(&formula.union(&axioms).collect::<Vec<_>>());
        let system = Chrono::with_theory(formula, axioms.clone());
        let (mut state, mut learnt) = (system.initial(), Vec::new());
        while system.outcome(&state).is_none() {
            // The steps outside the ordering are rare, so that a run still ends.
            let rare = match rng.u8(..60) {
                0 => Some(Step::Backtrack(rng.usize(..3))),
                1 => rng.choice(&axioms).cloned().map(Step::Lemma),
                2 => learnt.pop().map(Step::Forget),
                _ => None,
            };
            let rare = rare.filter(|step| system.apply(&state, step).is_ok());
            let step = rare.or_else(|| rng.choice(system.enabled(&state))).unwrap();
            let next = system.apply_checked(&state, &step);
            state = next.unwrap_or_else(|error| panic!("seed {seed}, {step} in {state}: {error}"));
            let text = step.to_string();
            assert_eq!(text.parse().as_ref(), Ok(&step));
            rules.insert(text.split(' ').next().unwrap().to_owned());
            if let Step::Learn(clause) = step {
                learnt.push(clause);
            }
        }
        assert_eq!(system.outcome(&state) == Some(Outcome::Sat), expected, "seed {seed}");
        satisfiable += usize::from(expected);
    }
    assert!((2_000..8_000).contains(&satisfiable), "{satisfiable}");
    assert_eq!(rules.len(), 15, "{rules:?}");
}

fn derive(system: &Chrono, steps: &[&str]) -> Result<State, Error> {
    let take = |state, step: &&str| system.apply_checked(&state, &step.parse().unwrap());
    steps.iter().try_fold(system.initial(), take)
}

#[test]
fn a_reimplied_decision_takes_its_level_with_it() {
    let system = Chrono::new([clause(&[-1, 2]), clause(&[-2, 3]), clause(&[4, 5])].into());
    let steps = ["decide 1", "decide 2", "propagate 3 2 -2 3", "decide 4", "missed 2 1 -1 2"];
    let then = |more: &[&str]| derive(&system, &[&steps, more].concat()).map(|s| s.to_string());
    assert_eq!(
        then(&["reimply 2 1 -1 2", "collapse 2"]).unwrap(),
        "M = [1d@1, 2@1, 3@1, 4d@2], U = []"
    );
    assert_eq!(then(&["backtrack 1", "reimply 2 1 -1 2"]).unwrap(), "M = [1d@1, 2@1], U = []");
    let early = then(&["reimply 2 1 -1 2", "decide 5"]);
    assert_eq!(early, Err(Error::Guard("every level has its decision")));
}

#[test]
fn a_late_explanation_may_not_use_a_younger_literal() {
    let axioms = [clause(&[-1, 2]), clause(&[-3, 2])].into();
    let system = Chrono::with_theory([clause(&[-2, 3])].into(), axioms);
    let explain =
        |step| derive(&system, &["decide 1", "hint 2", "propagate 3 1 -2 3", step]).map(drop);
    assert_eq!(explain("explain 2 -1 2"), Ok(()));
    assert_eq!(
        explain("explain 2 -3 2"),
        Err(Error::Guard("the premises were assigned before the hint"))
    );
    assert_eq!(explain("explain 2 2"), Err(Error::Guard("the clause is valid in the theory")));
}
