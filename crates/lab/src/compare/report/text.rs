//! The summary for a terminal. Entrants are rows, so that any number of them fits.

use std::fmt::{self, Display, Formatter};
use std::iter::once;

use super::agreement::disagreements;
use super::escape::plain;
use super::score::{Score, scores};
use super::{Group, Report, count_files};

/// A solver that fails on every file must not push the tables off the screen.
const MAX_FAULTS: usize = 10;

pub struct Summary<'a> {
    pub report: &'a Report,
    pub families: bool,
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let report = self.report;
        writeln!(f, "{}", report.scope())?;
        if let Some(first) = report.entrants.first() {
            writeln!(f, "Time is relative to {}; [ranges] are over seeds.", plain(&first.label))?;
        }
        if self.families {
            for family in report.groups(|row| &row.family) {
                table(f, report, "Family ", &family)?;
            }
        }
        report.tops().iter().try_for_each(|top| table(f, report, "", top))?;
        let (faults, disagreements) = (report.faults(), disagreements(report));
        if !faults.is_empty() || !disagreements.is_empty() {
            writeln!(f)?;
        }
        faults.iter().take(MAX_FAULTS).try_for_each(|line| writeln!(f, "FAULT {}", plain(line)))?;
        if faults.len() > MAX_FAULTS {
            writeln!(f, "... and {} more, listed by --csv", faults.len() - MAX_FAULTS)?;
        }
        disagreements.iter().try_for_each(|line| writeln!(f, "DISAGREEMENT {}", plain(line)))
    }
}

fn table(f: &mut Formatter, report: &Report, kind: &str, group: &Group) -> fmt::Result {
    writeln!(f, "\n{kind}{}: {}", plain(group.name), count_files(group.rows.len()))?;
    let heading = once("entrant").chain(Score::headings()).map(str::to_owned).collect();
    let mut lines: Vec<Vec<String>> = vec![heading];
    for (entrant, score) in report.entrants.iter().zip(scores(report, group)) {
        lines.push(once(plain(&entrant.label)).chain(score.cells()).collect());
    }
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths = Vec::from_iter((0..lines[0].len()).filter_map(width));
    for line in &lines {
        for (column, (cell, width)) in line.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.chars().count());
            match (column, width) {
                (0, _) => write!(f, "  {cell}{padding}")?,
                (_, 0) => {}
                _ => write!(f, "  {padding}{cell}")?,
            }
        }
        writeln!(f)?;
    }
    Ok(())
}
