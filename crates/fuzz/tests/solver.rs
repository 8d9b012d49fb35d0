//! Random scripts against the solver: the modes agree, models hold, cores are unsatisfiable, and
//! tiny cases match brute force.

use std::ops::Range;

use chronosmt_fuzz::{Campaign, Chronosmt, Configuration, Logic, Size, Tally};

/// The logics without integers, differences or arrays, whose scripts run in every mode.
const BASIC: [Logic; 3] = [Logic::Uf, Logic::Lra, Logic::UfLra];

fn passes(logic: Logic, size: Size, count: u64) -> Tally {
    let spread = (!BASIC.contains(&logic)).then_some(1);
    let campaign = Campaign { size, spread, max_failures: 1, ..Campaign::new(&Chronosmt) };
    let summary = campaign.run(logic, 0..count).unwrap();
    if let Some(failure) = summary.failures.first() {
        panic!("a {size:?} script fails:\n{failure}");
    }
    // Scripts that drift to one answer would pass without testing much.
    let tally = summary.tally;
    assert!((35..=65).contains(&(100 * tally.sat / tally.checks)), "{summary}");
    assert!(tally.cores > 0, "{summary}");
    tally
}

fn searches(logic: Logic) {
    let tally = passes(logic, Size::Mixed, 60);
    assert!(4 * tally.searching >= tally.scripts, "{tally:?}");
}

fn matches_brute_force(logic: Logic) {
    let tally = passes(logic, Size::Tiny, 200);
    // Nested arrays are beyond brute force.
    let percent = if logic.name().starts_with("QF_A") { 40 } else { 50 };
    assert!(100 * tally.brute_forced >= percent * tally.checks, "{tally:?}");
}

fn agree(
    logics: &[Logic],
    configurations: Vec<Configuration>,
    spread: Option<usize>,
    seeds: Range<u64>,
) {
    let campaign =
        Campaign { configurations, spread, max_failures: 1, ..Campaign::new(&Chronosmt) };
    for &logic in logics {
        let summary = campaign.run(logic, seeds.clone()).unwrap();
        if let Some(failure) = summary.failures.first() {
            panic!("{failure}");
        }
        assert!(summary.tally.searching > 0, "{summary}");
    }
}

macro_rules! tests_of_logics {
    ($($name:ident: $logic:ident,)*) => {$(
        mod $name {
            #[test]
            fn scripts_pass() {
                super::searches(super::Logic::$logic);
            }

            #[test]
            fn tiny_scripts_match_brute_force() {
                super::matches_brute_force(super::Logic::$logic);
            }
        }
    )*};
}

tests_of_logics! {
    uf: Uf,
    lra: Lra,
    uflra: UfLra,
    lia: Lia,
    idl: Idl,
    rdl: Rdl,
    ufidl: UfIdl,
    uflia: UfLia,
    lira: Lira,
    ax: Ax,
    alia: ALia,
    auflia: AUfLia,
}

#[test]
fn scripts_of_bit_vectors_pass() {
    for logic in [Logic::Bv, Logic::ABv, Logic::UfBv, Logic::AUfBv] {
        let tally = passes(logic, Size::Mixed, 60);
        assert!(8 * tally.searching >= tally.scripts, "{tally:?}");
    }
}

#[test]
fn every_combination_keeps_its_invariants() {
    let checked = |base: Configuration| {
        base.with("check-invariants", true).with("vivify-interval", 30).with("simplify-interval", 5)
    };
    let configurations: Vec<_> = Configuration::combinations().into_iter().map(checked).collect();
    agree(&BASIC, configurations.clone(), None, 0..5);
    // Each mode has eight combinations in a row, so a stride of seven reaches all modes.
    let sample = configurations.into_iter().step_by(7).collect();
    agree(&Logic::ALL[BASIC.len()..], sample, Some(1), 0..12);
}

#[test]
fn no_technique_changes_an_answer() {
    let configurations = [
        "ackermann=1",
        "ackermann=2,backtrack=strong,hints=eager",
        "substitute=false,symmetry=false,common-equalities=false",
        "simplify-ite=false,polarity=false,bound-propagation=false,theory-phases=false",
        "difference-logic=false,lazy-circuits=false",
        "simplify-interval=1",
    ];
    let configurations = configurations.map(|text| text.parse().unwrap());
    agree(&BASIC, configurations.to_vec(), None, 100..130);
    agree(&Logic::ALL[BASIC.len()..], configurations.to_vec(), Some(1), 100..115);
}
