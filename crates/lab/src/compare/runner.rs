//! Carries out the runs of a plan that the results file lacks.
//!
//! A child's peak memory starts from what its parent held at the fork. So the runner keeps no
//! results, only a flag for each run.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use super::progress::Progress;
use super::store::{Line, Run, Store};
use super::{Entrant, Error, Limits, Plan, process};

/// How to carry out a plan.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// What each run may use.
    pub limits: Limits,
    /// How many runs go on at once.
    pub jobs: NonZeroUsize,
    /// Resume even if an entrant's program has changed.
    pub allow_rebuilt: bool,
}

impl Settings {
    /// One run at a time, within these limits.
    pub fn new(limits: Limits) -> Settings {
        Settings { limits, jobs: NonZeroUsize::MIN, allow_rebuilt: false }
    }
}

/// Numbers the runs file by file, so that a change in the machine's load hits all entrants alike.
struct Schedule<'a> {
    files: Vec<&'a String>,
    rounds: Vec<(&'a Entrant, Option<u64>)>,
}

impl<'a> Schedule<'a> {
    fn new(plan: &'a Plan) -> Self {
        let rounds = |entrant: &'a Entrant| entrant.rounds().into_iter().map(move |s| (entrant, s));
        Schedule {
            files: plan.files.keys().collect(),
            rounds: plan.entrants.iter().flat_map(rounds).collect(),
        }
    }

    fn number(&self, run: &Run) -> Option<usize> {
        let file = self.files.binary_search(&&run.file).ok()?;
        let round = (self.rounds.iter())
            .position(|&(entrant, seed)| entrant.label == run.entrant && seed == run.seed)?;
        Some(file * self.rounds.len() + round)
    }

    fn perform(
        &self,
        number: usize,
        limits: Limits,
        stopped: impl Fn() -> bool,
    ) -> Result<Option<Run>, Error> {
        let file = self.files[number / self.rounds.len()];
        let (entrant, seed) = self.rounds[number % self.rounds.len()];
        let outcome = process::run(entrant.command(file, seed), limits, stopped)
            .map_err(|error| Error::Process(entrant.label.clone(), error))?;
        Ok(outcome.map(|mut outcome| {
            if !entrant.is_ours() {
                outcome.counters.clear();
            }
            Run { entrant: entrant.label.clone(), file: file.clone(), seed, outcome }
        }))
    }
}

/// Appends to `results` the runs that it lacks, until `interrupt` is raised.
/// Returns how many are still missing. No child outlives the call.
///
/// # Errors
/// The results file is unusable or belongs to another experiment, or a process cannot be started.
pub fn run(
    plan: &Plan,
    settings: Settings,
    results: &Path,
    interrupt: &AtomicBool,
) -> Result<usize, Error> {
    let schedule = Schedule::new(plan);
    let mut done = vec![false; schedule.files.len() * schedule.rounds.len()];
    let mut has_runs = BTreeSet::new();
    let (mut store, stored) = Store::open(results, settings.limits, |run| {
        if let Some(number) = schedule.number(&run) {
            done[number] = true;
        }
        has_runs.insert(run.entrant);
    })?;
    for entrant in &plan.entrants {
        let Some(old) = stored.entrants.iter().find(|old| old.label == entrant.label) else {
            continue;
        };
        if old.words != entrant.words || old.is_ours() != entrant.is_ours() {
            return Err(Error::OtherCommand(old.label.clone()));
        }
        if old.build != entrant.build && has_runs.contains(&old.label) && !settings.allow_rebuilt {
            return Err(Error::Rebuilt(old.label.clone()));
        }
    }
    store.append(&Line::Plan(plan.clone()))?;
    let missing = Vec::from_iter((0..done.len()).filter(|&number| !done[number]));
    work(&schedule, &missing, settings, &mut store, interrupt)
}

fn work(
    schedule: &Schedule,
    missing: &[usize],
    settings: Settings,
    store: &mut Store,
    interrupt: &AtomicBool,
) -> Result<usize, Error> {
    let (next, failed) = (&AtomicUsize::new(0), &AtomicBool::new(false));
    let stopped = || interrupt.load(Relaxed) || failed.load(Relaxed);
    thread::scope(|scope| {
        let mut supervise = || {
            let (sender, finished) = mpsc::channel();
            for _ in 0..settings.jobs.get().min(missing.len()) {
                let sender = sender.clone();
                let job = move || {
                    while let Some(&number) = missing.get(next.fetch_add(1, Relaxed)) {
                        if stopped()
                            || sender
                                .send(schedule.perform(number, settings.limits, stopped))
                                .is_err()
                        {
                            break;
                        }
                    }
                };
                thread::Builder::new().spawn_scoped(scope, job).map_err(Error::Thread)?;
            }
            drop(sender);
            let mut progress = Progress::new(missing.len());
            let mut left = missing.len();
            for run in finished.iter().filter_map(Result::transpose) {
                store.append(&Line::Run(run?))?;
                progress.advance();
                left -= 1;
            }
            Ok(left)
        };
        supervise().inspect_err(|_| failed.store(true, Relaxed))
    })
}
