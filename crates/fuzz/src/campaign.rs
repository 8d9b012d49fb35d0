//! Generates, judges and shrinks over a range of seeds, on several threads.

use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use crate::oracle::SEARCH_CONFLICTS;
use crate::{
    Configuration, Error, Fault, Logic, Oracle, Peer, Script, Size, Subject, Tally, generate,
    shrink,
};

/// The settings of a run over many scripts.
#[derive(Clone)]
pub struct Campaign<'a> {
    /// The solver under test.
    pub subject: &'a dyn Subject,
    /// The configurations that must agree.
    pub configurations: Vec<Configuration>,
    /// How many of the configurations each script runs in; all if `None`. Seeds take them in turn.
    pub spread: Option<usize>,
    /// The command of a peer to compare with.
    pub peer: Option<String>,
    /// The size of the scripts.
    pub size: Size,
    /// The time for one check of the solver, and for one script of the peer.
    pub timeout: Duration,
    /// The time for shrinking one failure.
    pub shrink_time: Duration,
    /// No script is started after this many failures: one bug tends to cause hundreds.
    pub max_failures: usize,
    /// The number of threads, each with its own peer.
    pub jobs: usize,
}

/// A fault, shown on a shrunk script.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The seed of the original script, which is also the solver's.
    pub seed: u64,
    /// The shrunk script.
    pub script: Script,
    /// The fault that it shows.
    pub fault: Fault,
}

/// The outcome of a campaign.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// Counts over the scripts that passed.
    pub tally: Tally,
    /// The others, by seed.
    pub failures: Vec<Failure>,
}

impl<'a> Campaign<'a> {
    /// Every backtracking mode, on one thread, without a peer.
    pub fn new(subject: &'a dyn Subject) -> Self {
        Self {
            subject,
            configurations: Configuration::modes(),
            spread: None,
            peer: None,
            size: Size::Mixed,
            timeout: Duration::from_secs(20),
            shrink_time: Duration::from_secs(20),
            max_failures: 3,
            jobs: 1,
        }
    }

    /// Tests the script of each seed.
    pub fn run(&self, logic: Logic, seeds: Range<u64>) -> Result<Summary, Error> {
        self.run_scripts(seeds, |seed| generate(logic, self.size, seed))
    }

    /// Tests one given script, with `seed` as the solver's seed.
    pub fn replay(&self, script: &Script, seed: u64) -> Result<Summary, Error> {
        self.run_scripts(seed..seed.saturating_add(1), |_| script.clone())
    }

    fn run_scripts(
        &self,
        seeds: Range<u64>,
        script_of: impl Fn(u64) -> Script + Sync,
    ) -> Result<Summary, Error> {
        let (started, failed) = (AtomicU64::new(0), AtomicUsize::new(0));
        let work = || -> Result<Summary, Error> {
            let (mut oracle, mut summary) = (self.oracle(), Summary::default());
            while failed.load(Relaxed) < self.max_failures {
                let seed = seeds.start.saturating_add(started.fetch_add(1, Relaxed));
                if seed >= seeds.end {
                    break;
                }
                let base = Configuration::default().with("seed", seed);
                oracle.base = base.with("timeout", self.timeout.as_secs_f64());
                oracle.configurations = self.configurations_of(seed);
                let script = script_of(seed);
                match oracle.judge(&script)? {
                    Ok(tally) => summary.tally += tally,
                    Err(fault) => {
                        failed.fetch_add(1, Relaxed);
                        summary.failures.push(self.minimize(&mut oracle, seed, script, fault));
                    }
                }
            }
            Ok(summary)
        };
        let mut total = Summary::default();
        thread::scope(|scope| {
            let workers: Vec<_> = (0..self.jobs.max(1)).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|worker| {
                let part =
                    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
                total.tally += part.tally;
                total.failures.extend(part.failures);
                Ok(())
            })
        })?;
        total.failures.sort_by_key(|failure| failure.seed);
        let unjudged = total.tally.peer_asked > 0 && total.tally.peer_confirmed == 0;
        match &self.peer {
            Some(peer) if unjudged && total.failures.is_empty() => {
                Err(Error::PeerSilent(peer.clone()))
            }
            _ => Ok(total),
        }
    }

    fn configurations_of(&self, seed: u64) -> Vec<Configuration> {
        let all = &self.configurations;
        let Some(count) = self.spread.filter(|&count| count < all.len()) else {
            return all.clone();
        };
        let first = (seed % all.len() as u64) as usize;
        all.iter().cycle().skip(first).take(count).cloned().collect()
    }

    fn oracle(&self) -> Oracle<'_> {
        Oracle {
            subject: self.subject,
            base: Configuration::default(),
            configurations: Vec::new(),
            peer: self.peer.as_ref().map(|command| Peer::new(command, self.timeout)),
        }
    }

    fn minimize(
        &self,
        oracle: &mut Oracle,
        seed: u64,
        script: Script,
        mut fault: Fault,
    ) -> Failure {
        let deadline = Instant::now() + self.shrink_time;
        let script = shrink(script, deadline, |candidate| match oracle.judge(candidate) {
            Ok(Err(found)) if found.kind == fault.kind => {
                fault = found;
                true
            }
            _ => false,
        });
        Failure { seed, script, fault }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "; seed: {}\n{}", self.seed, self.fault)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tally, failures) = (&self.tally, self.failures.len() as u64);
        let percent = |part: u64, whole: u64| 100.0 * part as f64 / whole.max(1) as f64;
        write!(
            f,
            "{} scripts, {} checks, {:.0}% sat, {:.0}% of scripts with {SEARCH_CONFLICTS}+ conflicts, \
             {failures} failures; confirmed: {} of {} checks by the peer, {} by brute force, {} cores",
            tally.scripts + failures,
            tally.checks,
            percent(tally.sat, tally.checks),
            percent(tally.searching, tally.scripts),
            tally.peer_confirmed,
            tally.peer_asked,
            tally.brute_forced,
            tally.cores,
        )
    }
}
