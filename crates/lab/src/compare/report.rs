//! Arranges stored runs by file, entrant and seed, for the tables and plots.

mod agreement;
mod escape;
mod export;
mod html;
mod plot;
mod score;
mod text;

use std::collections::{BTreeMap, HashMap};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::outcome::Outcome;
use super::{Entrant, Error, Limits, Plan, store};

/// The results of a comparison. Times are relative to the first entrant.
pub struct Report {
    limits: Limits,
    entrants: Vec<Entrant>,
    rows: Vec<Row>,
}

/// One file. Its names leave out the folders that all files share.
struct Row {
    name: String,
    family: String,
    top: String,
    /// By entrant, then by seed.
    runs: Vec<Vec<Option<Outcome>>>,
}

/// Some files, at least one, that have all their runs.
struct Group<'a> {
    name: &'a str,
    rows: Vec<&'a Row>,
}

impl Row {
    fn runs_of(&self, entrant: usize) -> impl Iterator<Item = &Outcome> {
        self.runs[entrant].iter().flatten()
    }

    fn is_complete(&self) -> bool {
        self.runs.iter().flatten().all(Option::is_some)
    }
}

impl Report {
    /// Reads the runs of `plan` from a results file, or all its runs.
    /// The entrant labelled `baseline` goes first.
    ///
    /// # Errors
    /// The file is unreadable, damaged or too new, or no entrant has that label.
    pub fn load(
        results: &Path,
        plan: Option<&Plan>,
        baseline: Option<&str>,
    ) -> Result<Report, Error> {
        let mut runs = HashMap::new();
        let contents = store::read(results, |run| {
            runs.insert((run.file, run.entrant, run.seed), run.outcome);
        })?;
        let mut plan = plan.cloned().unwrap_or(contents.plan);
        baseline.map_or(Ok(()), |label| plan.put_first(label))?;
        let Plan { entrants, files } = plan;
        let root = shared_folder(files.values());
        let short = |path: &Path| path.strip_prefix(root).unwrap_or(path).display().to_string();
        let rows = Vec::from_iter(files.iter().map(|(file, top)| {
            let mut take = |label: &str, seed| runs.remove(&(file.clone(), label.into(), seed));
            let runs = entrants.iter().map(|entrant| {
                entrant.rounds().into_iter().map(|seed| take(&entrant.label, seed)).collect()
            });
            let path = Path::new(file);
            let family = short(path.parent().unwrap_or(path));
            Row { name: short(path), family, top: short(Path::new(top)), runs: runs.collect() }
        }));
        Ok(Report { limits: contents.limits, entrants, rows })
    }

    /// Whether two runs contradict each other on some file.
    pub fn has_disagreement(&self) -> bool {
        !agreement::disagreements(self).is_empty()
    }

    /// A table for each top folder, and for each family if asked; then faults and disagreements.
    pub fn summary(&self, families: bool) -> impl Display {
        text::Summary { report: self, families }
    }

    /// A page that needs no other file and no script.
    pub fn html(&self) -> impl Display {
        html::Page(self)
    }

    /// The cactus plot of all files, as an SVG document.
    pub fn cactus(&self) -> impl Display {
        plot::Cactus { report: self, rows: self.complete_rows() }
    }

    /// Writes one CSV record for each run.
    ///
    /// # Errors
    /// Those of `output`.
    pub fn write_csv(&self, output: impl Write) -> io::Result<()> {
        Ok(export::write(self, output)?)
    }

    /// Only these are scored, so that all entrants are scored on the same files.
    fn complete_rows(&self) -> Vec<&Row> {
        self.rows.iter().filter(|row| row.is_complete()).collect()
    }

    fn groups<'a>(&'a self, key: fn(&'a Row) -> &'a str) -> Vec<Group<'a>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for row in self.complete_rows() {
            groups.entry(key(row)).or_default().push(row);
        }
        groups.into_iter().map(|(name, rows)| Group { name, rows }).collect()
    }

    /// The top folders, then all of them together if there are several.
    fn tops(&self) -> Vec<Group<'_>> {
        let mut groups = self.groups(|row| &row.top);
        if groups.len() > 1 {
            groups.push(Group { name: "All folders", rows: self.complete_rows() });
        }
        groups
    }

    fn runs<'a>(
        &'a self,
        row: &'a Row,
    ) -> impl Iterator<Item = (&'a Entrant, Option<u64>, &'a Outcome)> {
        self.entrants.iter().zip(&row.runs).flat_map(|(entrant, runs)| {
            let seeded = entrant.rounds().into_iter().zip(runs);
            seeded.filter_map(move |(seed, run)| Some((entrant, seed, run.as_ref()?)))
        })
    }

    /// A line for each error and crash.
    fn faults(&self) -> Vec<String> {
        Vec::from_iter(self.rows.iter().flat_map(|row| {
            self.runs(row).filter(|(.., run)| run.status.is_fault()).map(|(entrant, seed, run)| {
                let (status, who) = (run.status.name(), run_name(entrant, seed));
                format!("{}: {status} of {who}: {}", row.name, run.detail)
            })
        }))
    }

    /// What the figures rest on.
    fn scope(&self) -> String {
        let complete = self.complete_rows().len();
        let mut scope = format!("{}; limits {}.", count_files(complete), self.limits);
        if complete < self.rows.len() {
            let rest = count_files(self.rows.len() - complete);
            scope += &format!(" Left out for missing runs: {rest}.");
        }
        scope
    }
}

fn count_files(count: usize) -> String {
    format!("{count} file{}", if count == 1 { "" } else { "s" })
}

fn run_name(entrant: &Entrant, seed: Option<u64>) -> String {
    match seed {
        Some(seed) if entrant.seeds != [0] => format!("{} (seed {seed})", entrant.label),
        _ => entrant.label.clone(),
    }
}

/// The deepest folder strictly above all of these.
fn shared_folder<'a>(tops: impl Iterator<Item = &'a String>) -> &'a Path {
    let nothing = Path::new("");
    tops.map(|top| Path::new(top).parent().unwrap_or(nothing))
        .reduce(|a, b| a.ancestors().find(|above| b.starts_with(above)).unwrap_or(nothing))
        .unwrap_or(nothing)
}
