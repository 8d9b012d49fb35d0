//! The systems by name.

use chronosmt_calculus::blanchette::cdcl_not::{Calculus, CdclNot};
use chronosmt_calculus::blanchette::cdcl_w::CdclW;
use chronosmt_calculus::blanchette::incremental::Incremental;
use chronosmt_calculus::blanchette::restarts::{RestartL, RestartT};
use chronosmt_calculus::chrono::Chrono;
use chronosmt_calculus::dpll::Dpll;
use chronosmt_calculus::logic::Formula;
use chronosmt_calculus::maric::policy::{Pausing, Rule};
use chronosmt_calculus::maric::{Maric, Relation};

use super::derivation::Job;

pub struct Entry {
    pub name: &'static str,
    about: &'static str,
    pub run: fn(Formula, Job),
}

const fn entry(name: &'static str, about: &'static str, run: fn(Formula, Job)) -> Entry {
    Entry { name, about, run }
}

const MARIC_2010: &[Entry] =
    &[entry("recursive-dpll", "The recursive DPLL procedure, call by call", |f, job| {
        job.run(&Dpll::new(f))
    })];

const MARIC_2011: &[Entry] = &[
    entry("search", "DPLL search", |f, job| job.run(&Maric::new(Relation::Search, f))),
    entry("backjumping", "With backjumping", |f, job| {
        job.run(&Maric::new(Relation::Backjumping, f))
    }),
    entry("learning", "With learning and forgetting", |f, job| {
        job.run(&Maric::new(Relation::Learning, f))
    }),
    entry("analysis", "With conflict analysis", |f, job| {
        job.run(&Maric::new(Relation::Analysis, f))
    }),
    entry("no-restart", "Section 8 without restart", |f, job| {
        job.run(&Maric::new(Relation::WithoutRestart, f))
    }),
    entry("no-forget", "Section 8 without forget", |f, job| {
        job.run(&Maric::new(Relation::WithoutForget, f))
    }),
    entry("restart-forget", "Section 8 with both; it has cycles", |f, job| {
        job.run(&Maric::new(Relation::Full, f))
    }),
    entry("rare-restart", "With both, and ever longer pauses for restart", |f, job| {
        job.run(&Pausing::new(Rule::Restart, f))
    }),
    entry("rare-forget", "With both, and ever longer pauses for forget", |f, job| {
        job.run(&Pausing::new(Rule::Forget, f))
    }),
];

const BLANCHETTE: &[Entry] = &[
    entry("dpll", "Classical DPLL", |f, job| job.run(&CdclNot::new(Calculus::Dpll, f))),
    entry("dpll-bj", "DPLL+BJ", |f, job| job.run(&CdclNot::new(Calculus::DpllBj, f))),
    entry("cdcl-not", "CDCL_NOT", |f, job| job.run(&CdclNot::new(Calculus::CdclNot, f))),
    entry("cdcl-not-merge", "CDCL_NOT_merge", |f, job| job.run(&CdclNot::new(Calculus::Merge, f))),
    entry("cdcl-not-restart", "CDCL_NOT_merge+restartT", |f, job| job.run(&RestartT::new(f))),
    entry("cdcl-w", "CDCL_W without a strategy; it can be blocked", |f, job| {
        job.run(&CdclW::without_strategy(f))
    }),
    entry("cdcl-w-stgy", "CDCL_W with the reasonable strategy", |f, job| job.run(&CdclW::new(f))),
    entry("cdcl-w-restart", "CDCL_W+stgy+restartL", |f, job| job.run(&RestartL::new(f))),
    entry("cdcl-w-incr", "The incremental calculus, adding one clause at a time", |f, job| {
        job.run(&Incremental::new(f))
    }),
];

const OWN: &[Entry] =
    &[entry("chrono", "CDCL with chronological backtracking", |f, job| job.run(&Chrono::new(f)))];

const GROUPS: [(&str, &[Entry]); 4] = [
    ("The procedure of Marić and Janičić (2010)", MARIC_2010),
    ("Systems of Marić and Janičić (2011)", MARIC_2011),
    ("Calculi of Blanchette, Fleury and Weidenbach (2016)", BLANCHETTE),
    ("The solver's own calculus", OWN),
];

pub fn find(name: &str) -> Option<&'static Entry> {
    GROUPS.into_iter().flat_map(|(_, entries)| entries).find(|entry| entry.name == name)
}

/// The list for `--help`.
pub fn help() -> String {
    let mut help = String::new();
    for (source, entries) in GROUPS {
        help += &format!("{source}:\n");
        for Entry { name, about, .. } in entries {
            help += &format!("  {name:18}{about}\n");
        }
    }
    help
}
