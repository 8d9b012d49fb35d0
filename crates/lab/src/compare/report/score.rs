//! Scores the entrants on a group of files.
//!
//! Every seed is measured against the first entrant's mean over its seeds. Equal seeds of two
//! configurations have nothing in common, and this way the first entrant shows its own noise.

use libm::{exp, log};

use super::{Group, Report};
use crate::compare::Limits;
use crate::compare::outcome::{Outcome, Status};

/// Added to every time, so that files solved at once don't decide the mean.
const SHIFT_SECONDS: f64 = 0.01;
/// An unsolved run counts as this many time limits.
const PENALTY: f64 = 2.0;

pub const METHOD: &str = "Time is the geometric mean of CPU time relative to the first entrant, \
    with 10 ms added and an unsolved run counted as twice the limit. Figures are means over \
    seeds, with their range in brackets; the counts of unsolved runs are totals.";

/// A figure over seeds.
pub struct Spread {
    pub mean: f64,
    range: Option<(f64, f64)>,
}

impl Spread {
    fn of(values: &[f64]) -> Spread {
        let [low, high] = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
        Spread { mean: mean(values.iter().copied()), range: low.zip(high).filter(|(a, b)| a < b) }
    }

    fn map(&self, f: impl Fn(f64) -> f64) -> Spread {
        Spread { mean: f(self.mean), range: self.range.map(|(low, high)| (f(low), f(high))) }
    }

    /// Empty if all seeds agree.
    pub fn range(&self, digits: usize) -> String {
        self.range.map(|(a, b)| format!("[{a:.digits$}-{b:.digits$}]")).unwrap_or_default()
    }
}

pub struct Score {
    pub solved: Spread,
    pub time: Spread,
    /// The geometric mean of peak memory.
    mebibytes: f64,
    unsolved: [usize; Status::UNSOLVED.len()],
}

impl Score {
    pub fn headings() -> Vec<&'static str> {
        let figures = ["solved", "", "time", "", "MiB"];
        figures.into_iter().chain(Status::UNSOLVED.map(Status::name)).collect()
    }

    pub fn cells(&self) -> Vec<String> {
        let figures = [
            amount(self.solved.mean),
            self.solved.range(0),
            format!("{:.3}", self.time.mean),
            self.time.range(3),
            format!("{:.1}", self.mebibytes),
        ];
        figures.into_iter().chain(self.unsolved.map(|count| count.to_string())).collect()
    }
}

/// One score for each entrant.
pub fn scores(report: &Report, group: &Group) -> Vec<Score> {
    let mut baseline = None;
    Vec::from_iter(report.entrants.iter().enumerate().map(|(index, entrant)| {
        let (mut solved, mut logs) = (Vec::new(), Vec::new());
        for round in 0..entrant.rounds().len() {
            let runs = group.rows.iter().filter_map(|row| row.runs[index][round].as_ref());
            solved.push(runs.clone().filter(|run| run.status == Status::Solved).count() as f64);
            logs.push(mean(runs.map(|run| log(charged(run, report.limits) + SHIFT_SECONDS))));
        }
        let logs = Spread::of(&logs);
        let baseline = *baseline.get_or_insert(logs.mean);
        let runs = || group.rows.iter().flat_map(|row| row.runs_of(index));
        Score {
            solved: Spread::of(&solved),
            time: logs.map(|value| exp(value - baseline)),
            mebibytes: geometric_mean(runs().map(|run| run.peak_kib.max(1) as f64 / 1024.0)),
            unsolved: Status::UNSOLVED.map(|kind| runs().filter(|run| run.status == kind).count()),
        }
    }))
}

pub fn penalty(limits: Limits) -> f64 {
    PENALTY * limits.seconds()
}

/// The seconds that a run counts for.
pub fn charged(run: &Outcome, limits: Limits) -> f64 {
    if run.status == Status::Solved { run.seconds() } else { penalty(limits) }
}

pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    exp(mean(values.map(log)))
}

/// A mean of counts, with a decimal only if it needs one.
pub fn amount(value: f64) -> String {
    format!("{value:.1}").trim_end_matches(".0").to_owned()
}
