//! The runs over ranges of seeds.

use std::ops::Range;

use chronosmt_sat::Counters;

use crate::generate;
use crate::shrink::pass;
use crate::sight::{Sight, Sights};

/// Runs these seeds, and returns the sum of each counter and of each answer, and all sights.
fn survey(seeds: Range<u64>) -> (Vec<(&'static str, u64)>, Sights) {
    let answers = ["sat", "unsat", "unknown"].map(|name| (name, 0));
    let mut totals: Vec<_> = Counters::default().iter().chain(answers).collect();
    let mut sights = Sights::default();
    for seed in seeds {
        let report = pass(&generate::sequence(seed));
        let values = report.counters.iter().map(|(_, value)| value).chain(report.answers);
        totals.iter_mut().zip(values).for_each(|(total, value)| total.1 += value);
        sights.merge(report.sights);
    }
    (totals, sights)
}

#[test]
fn quick_share() {
    let (totals, sights) = survey(0..4000);
    // Pops drop learnt clauses before they can be forgotten. A trap test covers that.
    for (name, total) in totals.into_iter().filter(|total| total.0 != "forgotten") {
        assert!(total > 0, "no sequence had any {name}");
    }
    for sight in [Sight::LateVariable, Sight::FalseHint, Sight::Interrupted] {
        assert!(sights.has(sight), "no sequence showed {sight:?}");
    }
}

#[test]
#[ignore = "takes minutes; SEQUENCES and FIRST_SEED choose the seeds"]
fn long_run() {
    let number = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
    };
    let (first, count) = (number("FIRST_SEED", 0), number("SEQUENCES", 1_000_000));
    let (totals, _) = survey(first..first + count);
    println!("{count} sequences from seed {first} passed");
    for (name, total) in totals {
        println!("{name:>20} {total}");
    }
}
