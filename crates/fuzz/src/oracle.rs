//! Runs one script in every configuration and judges the replies.
//!
//! The first run is plain, as a benchmark would be: default options and no request for evidence.
//! Its answers are compared with brute force and the peer, and tell which evidence to ask of each
//! configuration after each check: values if `sat`, cores if `unsat`.

mod run;

use std::collections::BTreeSet;
use std::ops::AddAssign;

use self::run::{Run, with_probes};
use crate::peer::can_judge;
use crate::{Answer, Configuration, Error, Fault, FaultKind, Peer, Script, Subject, brute_force};

/// A script with this many conflicts exercises learning and backtracking.
pub(crate) const SEARCH_CONFLICTS: u64 = 50;

/// Counts over scripts that passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Scripts.
    pub scripts: u64,
    /// Scripts that took 50 conflicts or more with the default options.
    pub searching: u64,
    /// Checks, counted once however many configurations ran them.
    pub checks: u64,
    /// Checks that were `sat`.
    pub sat: u64,
    /// Checks confirmed by brute force.
    pub brute_forced: u64,
    /// Checks put to the peer.
    pub peer_asked: u64,
    /// Checks confirmed by the peer.
    pub peer_confirmed: u64,
    /// Different cores and sets of unsat assumptions that were solved again alone.
    pub cores: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.scripts += other.scripts;
        self.searching += other.searching;
        self.checks += other.checks;
        self.sat += other.sat;
        self.brute_forced += other.brute_forced;
        self.peer_asked += other.peer_asked;
        self.peer_confirmed += other.peer_confirmed;
        self.cores += other.cores;
    }
}

/// The judge of scripts.
pub struct Oracle<'a> {
    /// The solver under test.
    pub subject: &'a dyn Subject,
    /// The options of every run, such as the seed and the timeout.
    pub base: Configuration,
    /// The configurations that must agree. Each runs with its models checked, and again with
    /// certificates, which turn some techniques off.
    pub configurations: Vec<Configuration>,
    /// A second opinion.
    pub peer: Option<Peer>,
}

/// Why judging ended early.
enum Stop {
    Fault(Fault),
    Error(Error),
}

impl Oracle<'_> {
    /// The first fault that `script` shows, or else its counts. The outer error is the tester's.
    pub fn judge(&mut self, script: &Script) -> Result<Result<Tally, Fault>, Error> {
        match self.examine(script) {
            Ok(tally) => Ok(Ok(tally)),
            Err(Stop::Fault(fault)) => Ok(Err(fault)),
            Err(Stop::Error(error)) => Err(error),
        }
    }

    fn examine(&mut self, script: &Script) -> Result<Tally, Stop> {
        let queries = script.queries();
        let mut plain =
            self.run(format!("{script}(get-info :all-statistics)\n"), self.base.clone())?;
        let answers: Vec<_> = queries.iter().map(|_| plain.answer()).collect::<Result<_, _>>()?;
        let searching = plain.conflicts()? >= SEARCH_CONFLICTS;
        plain.finish()?;

        let brute_forced =
            plain.compare(FaultKind::BruteForce, &answers, queries.iter().map(brute_force))?;
        let peer = self.peer.as_mut().filter(|_| can_judge(script));
        let peer_asked = if peer.is_some() { answers.len() as u64 } else { 0 };
        let opinions = peer.map(|peer| peer.answers(script));
        let opinions = opinions.transpose().map_err(Stop::Error)?.unwrap_or_default();
        let peer_confirmed = plain.compare(FaultKind::Peer, &answers, opinions)?;

        let input = with_probes(script, &queries, &answers);
        let mut confirmed_cores = BTreeSet::new();
        let checks = |configuration| ["check-models", "check"].map(|check| (check, configuration));
        for (check, configuration) in self.configurations.iter().flat_map(checks) {
            let configuration = self.base.clone().with(check, true).then(configuration);
            let mut run = self.run(input.clone(), configuration)?;
            for (query, &expected) in queries.iter().zip(&answers) {
                for core in run.evidence(query, expected)? {
                    let alone = core.to_string();
                    if confirmed_cores.insert(alone.clone())
                        && self.run(alone, self.base.clone())?.answer()? == Answer::Sat
                    {
                        return Err(run.fault_in_check(FaultKind::Core, "the core is satisfiable"));
                    }
                }
            }
            run.finish()?;
        }
        Ok(Tally {
            scripts: 1,
            searching: searching.into(),
            checks: answers.len() as u64,
            sat: answers.iter().filter(|&&answer| answer == Answer::Sat).count() as u64,
            brute_forced,
            peer_asked,
            peer_confirmed,
            cores: confirmed_cores.len() as u64,
        })
    }

    fn run(&self, input: String, configuration: Configuration) -> Result<Run, Stop> {
        Run::new(self.subject, input, configuration)
    }
}
