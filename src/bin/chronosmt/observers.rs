//! The files that follow a search: `--proof` and `--trace`.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use chronosmt::dimacs::{Cnf, Drat, Lrat};
use chronosmt::sat::{Event, Observer};
use chronosmt_lab::record::Recorder;

use crate::args::Args;
use crate::failure::Failure;
use crate::input::has_extension;

/// Each observer, with a name for what it writes.
struct Observers(Vec<(&'static str, Box<dyn Observer>)>);

impl Observer for Observers {
    fn event(&mut self, event: Event<'_>) {
        self.0.iter_mut().for_each(|(_, observer)| observer.event(event));
    }

    fn wants_assignments(&self) -> bool {
        self.0.iter().any(|(_, observer)| observer.wants_assignments())
    }

    fn finish(&mut self) -> io::Result<()> {
        let finished = self.0.iter_mut().map(|(what, observer)| {
            let message = |error| io::Error::other(format!("cannot write the {what}: {error}"));
            observer.finish().map_err(message)
        });
        finished.collect::<Vec<_>>().into_iter().collect()
    }
}

/// Whatever the command line wants to follow the search of a CNF, or else of a script.
pub fn open(args: &Args, cnf: Option<&Cnf>) -> Result<Option<Box<dyn Observer>>, Failure> {
    let mut observers: Vec<(_, Box<dyn Observer>)> = Vec::new();
    let input = (args.file.as_deref(), "input");
    if let Some(path) = &args.proof {
        let file = create(path, "proof", &[input])?;
        match cnf {
            Some(cnf) if has_extension(path, "lrat") => {
                observers.push(("proof", Box::new(Lrat::new(file, cnf))))
            }
            Some(cnf) => observers.push(("proof", Box::new(Drat::new(file, cnf)))),
            // A script's session writes the file at each `unsat`.
            None => {}
        }
    }
    if let Some(path) = &args.trace {
        let file = create(path, "trace", &[input, (args.proof.as_deref(), "proof")])?;
        observers.push(("trace", Box::new(Recorder::new(file))));
    }
    Ok((!observers.is_empty()).then(|| Box::new(Observers(observers)) as _))
}

/// Completes the files.
pub fn finish(observer: Option<Box<dyn Observer>>) -> Result<(), Failure> {
    observer.map_or(Ok(()), |mut observer| observer.finish()).map_err(Failure::Unfinished)
}

fn create(
    path: &Path,
    what: &'static str,
    others: &[(Option<&Path>, &'static str)],
) -> Result<File, Failure> {
    let target = fs::canonicalize(path).ok().filter(|target| target.is_file());
    for &(taken, other) in others {
        if target.is_some() && taken.and_then(|taken| fs::canonicalize(taken).ok()) == target {
            return Err(Failure::Overwrite { what, other });
        }
    }
    File::create(path).map_err(|source| Failure::Open { path: path.to_owned(), source })
}
