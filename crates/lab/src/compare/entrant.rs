//! Who competes: a configuration of chronosmt, or an outside command.

use std::env;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::{Deserialize, Serialize};

use super::Error;

/// Stands for the benchmark in an outside command.
const PLACEHOLDER: &str = "{}";

/// A labelled way to solve a file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entrant {
    pub(super) label: String,
    /// Our flags, or an outside program and its arguments.
    pub(super) words: Vec<String>,
    /// Empty for an outside solver, and only then.
    pub(super) seeds: Vec<u64>,
    /// The program's size and time of change, to notice a rebuild before resuming.
    pub(super) build: String,
    #[serde(skip)]
    program: PathBuf,
}

impl Entrant {
    /// The current executable with these flags, once for each seed, or with seed 0 if there is none.
    ///
    /// # Errors
    /// The current executable cannot be found.
    pub fn ours(label: &str, flags: Vec<String>, seeds: &[u64]) -> Result<Entrant, Error> {
        // This link still leads to the running build after a new one has replaced the file.
        let mut program = PathBuf::from("/proc/self/exe");
        if !program.exists() {
            program = env::current_exe().map_err(|error| Error::Process(label.into(), error))?;
        }
        let mut entrant = Entrant::new(label, flags, program)?;
        entrant.add_seeds(if seeds.is_empty() { &[0] } else { seeds });
        Ok(entrant)
    }

    /// A command, split into words as a shell would. The file replaces `{}`, or else comes last.
    ///
    /// # Errors
    /// The command is malformed, or its program cannot be found.
    pub fn outside(label: &str, command: &str) -> Result<Entrant, Error> {
        let words = shlex::split(command).unwrap_or_default();
        let name = words.first().ok_or_else(|| Error::BadCommand(command.to_owned()))?;
        let program = find_program(name).ok_or_else(|| Error::NoProgram(name.clone()))?;
        Entrant::new(label, words, program)
    }

    fn new(label: &str, words: Vec<String>, program: PathBuf) -> Result<Entrant, Error> {
        let file = program.metadata().map_err(Error::at(&program))?;
        let build = format!("{}-{}", file.len(), file.mtime());
        Ok(Entrant { label: label.to_owned(), words, seeds: Vec::new(), build, program })
    }

    pub(super) fn add_seeds(&mut self, seeds: &[u64]) {
        self.seeds.extend(seeds);
        self.seeds.sort_unstable();
        self.seeds.dedup();
    }

    pub(super) fn is_ours(&self) -> bool {
        !self.seeds.is_empty()
    }

    /// The seed of each run on one file; there is at least one.
    pub(super) fn rounds(&self) -> Vec<Option<u64>> {
        if self.is_ours() { self.seeds.iter().copied().map(Some).collect() } else { vec![None] }
    }

    pub(super) fn command(&self, file: &str, seed: Option<u64>) -> Command {
        let mut command = Command::new(&self.program);
        if let Some(seed) = seed {
            command.args(&self.words).args(["--stats=json", &format!("--seed={seed}"), file]);
        } else {
            let arguments = self.words.iter().skip(1);
            command.args(arguments.clone().map(|word| word.replace(PLACEHOLDER, file)));
            if arguments.clone().all(|word| !word.contains(PLACEHOLDER)) {
                command.arg(file);
            }
        }
        command
    }
}

fn find_program(name: &str) -> Option<PathBuf> {
    let runs = |path: &PathBuf| path.metadata().is_ok_and(|m| m.is_file() && m.mode() & 0o111 != 0);
    if name.contains('/') {
        return Some(Path::new(name).to_owned()).filter(runs);
    }
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(name)).find(runs)
}
