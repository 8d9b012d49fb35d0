//! Random scripts against the solver: the modes agree, models hold, cores are unsatisfiable, and
//! tiny cases match brute force.

use std::ops::Range;

use chronosmt_fuzz::{Campaign, Chronosmt, Configuration, Logic, Size, Tally};

fn passes(logic: Logic, size: Size, count: u64) -> Tally {
    let campaign = Campaign { size, max_failures: 1, ..Campaign::new(&Chronosmt) };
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
    let tally = passes(logic, Size::Mixed, 80);
    assert!(4 * tally.searching >= tally.scripts, "{tally:?}");
}

fn matches_brute_force(logic: Logic) {
    let tally = passes(logic, Size::Tiny, 300);
    assert!(2 * tally.brute_forced >= tally.checks, "{tally:?}");
}

fn agree_in_every_logic(configurations: Vec<Configuration>, seeds: Range<u64>) {
    let campaign = Campaign { configurations, max_failures: 1, ..Campaign::new(&Chronosmt) };
    for logic in [Logic::Uf, Logic::Lra, Logic::UfLra] {
        let summary = campaign.run(logic, seeds.clone()).unwrap();
        if let Some(failure) = summary.failures.first() {
            panic!("{failure}");
        }
        assert!(summary.tally.searching > 0, "{summary}");
    }
}

#[test]
fn uf_scripts_pass() {
    searches(Logic::Uf);
}

#[test]
fn lra_scripts_pass() {
    searches(Logic::Lra);
}

#[test]
fn uflra_scripts_pass() {
    searches(Logic::UfLra);
}

#[test]
fn tiny_uf_scripts_match_brute_force() {
    matches_brute_force(Logic::Uf);
}

#[test]
fn tiny_lra_scripts_match_brute_force() {
    matches_brute_force(Logic::Lra);
}

#[test]
fn tiny_uflra_scripts_match_brute_force() {
    matches_brute_force(Logic::UfLra);
}

#[test]
fn every_combination_keeps_its_invariants() {
    let checked =
        |base: Configuration| base.with("check-invariants", true).with("vivify-interval", 30);
    let configurations = Configuration::combinations().into_iter().map(checked).collect();
    agree_in_every_logic(configurations, 0..5);
}

#[test]
fn no_technique_changes_an_answer() {
    let configurations = [
        "ackermann=1",
        "ackermann=2,backtrack=strong,hints=eager",
        "substitute=false,symmetry=false,common-equalities=false",
        "simplify-ite=false,polarity=false,bound-propagation=false,theory-phases=false",
    ];
    let configurations = configurations.map(|text| text.parse().unwrap()).into();
    agree_in_every_logic(configurations, 100..140);
}
