//! Finds runs that contradict each other. A run that was cut short is held to what it did answer.

use super::{Report, Row, run_name};
use crate::compare::outcome::Status;

/// A line for each file with a contradiction, naming the first.
pub fn disagreements(report: &Report) -> Vec<String> {
    let line = |row: &Row| Some(format!("{}: {}", row.name, contradiction(report, row)?));
    report.rows.iter().filter_map(line).collect()
}

fn contradiction(report: &Report, row: &Row) -> Option<String> {
    let runs = Vec::from_iter(report.runs(row));
    let checks = runs.iter().map(|(.., run)| run.answers.len()).max()?;
    for check in 0..checks {
        let saying = |answer| {
            runs.iter().filter(move |(.., run)| run.answers.as_bytes().get(check) == Some(&answer))
        };
        if saying(b's').next().is_some() && saying(b'u').next().is_some() {
            let [sat, unsat] = [b's', b'u'].map(|answer| {
                Vec::from_iter(saying(answer).map(|&(who, seed, _)| run_name(who, seed))).join(", ")
            });
            return Some(format!("check {} is sat for {sat} but unsat for {unsat}", check + 1));
        }
    }
    // Otherwise a solver that skips checks would pass for a fast one.
    let &(who, seed, run) =
        runs.iter().find(|(.., run)| run.status == Status::Solved && run.answers.len() < checks)?;
    Some(format!("{} answers only {} of {checks} checks", run_name(who, seed), run.answers.len()))
}
