//! What to run: entrants, benchmark files and limits.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::{Entrant, Error};

/// What one run may use.
#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Limits {
    /// CPU time.
    pub milliseconds: u64,
    /// Resident memory.
    pub mebibytes: u64,
}

impl Limits {
    /// Limits on CPU time and resident memory.
    pub fn new(milliseconds: u64, mebibytes: u64) -> Limits {
        Limits { milliseconds, mebibytes }
    }

    pub(super) fn seconds(self) -> f64 {
        self.milliseconds as f64 / 1e3
    }
}

impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} s, {} MiB", self.seconds(), self.mebibytes)
    }
}

/// Every entrant on every file.
#[derive(Clone, Default, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub(super) entrants: Vec<Entrant>,
    /// The absolute path of each file, and of the top folder in which it was found.
    pub(super) files: BTreeMap<String, String>,
}

impl Plan {
    /// Finds the `.smt2` and `.cnf` files at these paths.
    ///
    /// # Errors
    /// A path is unreadable or has no such file, or two entrants share a label.
    pub fn new(entrants: Vec<Entrant>, paths: &[PathBuf]) -> Result<Plan, Error> {
        let mut plan = Plan::default();
        for entrant in entrants {
            if plan.position(&entrant.label).is_some() {
                return Err(Error::DuplicateLabel(entrant.label));
            }
            plan.entrants.push(entrant);
        }
        paths.iter().try_for_each(|path| plan.search(path))?;
        Ok(plan)
    }

    /// Whether the file at this path is one of the benchmarks.
    pub fn has_file(&self, path: &Path) -> bool {
        let Ok(path) = path.canonicalize() else { return false };
        self.files.keys().any(|file| Path::new(file).canonicalize().is_ok_and(|file| file == path))
    }

    /// Makes the entrant with this label the one to which times are relative.
    ///
    /// # Errors
    /// No entrant has the label.
    pub fn put_first(&mut self, label: &str) -> Result<(), Error> {
        let index = self.position(label).ok_or_else(|| Error::UnknownLabel(label.to_owned()))?;
        self.entrants[..=index].rotate_right(1);
        Ok(())
    }

    fn position(&self, label: &str) -> Option<usize> {
        self.entrants.iter().position(|entrant| entrant.label == label)
    }

    pub(super) fn merge(&mut self, later: Plan) {
        self.files.extend(later.files);
        for entrant in later.entrants {
            match self.position(&entrant.label) {
                Some(index) => {
                    self.entrants[index].add_seeds(&entrant.seeds);
                    self.entrants[index].build = entrant.build;
                }
                None => self.entrants.push(entrant),
            }
        }
    }

    fn search(&mut self, path: &Path) -> Result<(), Error> {
        let is_folder = path.metadata().map_err(Error::at(path))?.is_dir();
        let absolute = std::path::absolute(path).map_err(Error::at(path))?;
        // Only the folder is resolved, so that a link to a file belongs to the link's family.
        let (folder, name) = match (absolute.parent(), absolute.file_name()) {
            (Some(parent), Some(name)) if !is_folder => (parent, Some(name)),
            _ => (absolute.as_path(), None),
        };
        let top = folder.canonicalize().map_err(Error::at(path))?;
        let start = name.map_or_else(|| top.clone(), |name| top.join(name));
        let mut found = false;
        for entry in WalkDir::new(start).follow_links(true) {
            let entry = entry.map_err(|error| Error::Search(error.into()))?;
            if entry.file_type().is_file() && is_benchmark(entry.path()) {
                self.files.entry(text(entry.path())?).or_insert(text(&top)?);
                found = true;
            }
        }
        if found { Ok(()) } else { Err(Error::NoBenchmarks(path.to_owned())) }
    }
}

fn is_benchmark(path: &Path) -> bool {
    path.extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("smt2") || end.eq_ignore_ascii_case("cnf"))
}

fn text(path: &Path) -> Result<String, Error> {
    path.to_str().map(str::to_owned).ok_or_else(|| Error::NotUnicode(path.to_owned()))
}
