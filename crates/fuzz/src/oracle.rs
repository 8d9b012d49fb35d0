//! Runs one script in every configuration and judges the replies.
//!
//! The first run is plain, as a benchmark would be: default options and no request for evidence.
//! Its answers are compared with brute force and the peer, and tell which evidence to ask of each
//! configuration after each check: values if `sat`, cores if `unsat`.

use std::collections::BTreeSet;
use std::ops::AddAssign;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::peer::can_judge;
use crate::script::is_check;
use crate::{
    Answer, Configuration, Error, Fault, FaultKind, Peer, Query, Script, Sexp, Subject, brute_force,
};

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
        let outcome = catch_unwind(AssertUnwindSafe(|| self.subject.run(&input, &configuration)));
        let mut run = Run { input, configuration, replies: Vec::new().into_iter(), checks: 0 };
        let text = outcome.map_err(|payload| {
            let message = payload.downcast_ref::<String>().map(String::as_str);
            let message = message.or(payload.downcast_ref::<&str>().copied());
            run.fault(FaultKind::Panic, message.unwrap_or("no message").to_owned())
        })?;
        let replies = Sexp::parse_all(&text.map_err(Stop::Error)?);
        run.replies =
            replies.map_err(|e| run.fault(FaultKind::Malformed, e.to_string()))?.into_iter();
        Ok(run)
    }
}

/// The script, with requests for the evidence that each answer calls for. [`Run::evidence`] reads
/// the replies.
fn with_probes(script: &Script, queries: &[Query], answers: &[Answer]) -> String {
    let mut text = String::from("(set-option :produce-models true)\n");
    // The counts of trusted steps are comments, which the reader of replies skips.
    text += "(set-option :diagnostic-output-channel \"stdout\")\n";
    if queries.iter().any(Query::has_names) {
        text += "(set-option :produce-unsat-cores true)\n";
    }
    if queries.iter().any(|query| !query.assumptions.is_empty()) {
        text += "(set-option :produce-unsat-assumptions true)\n";
    }
    let mut checks = queries.iter().zip(answers);
    for command in &script.commands {
        text += &format!("{command}\n");
        match is_check(command).then(|| checks.next()).flatten() {
            Some((query, Answer::Sat)) if query.formulas().next().is_some() => {
                let formulas: Vec<_> = query.formulas().map(Sexp::to_string).collect();
                text += &format!("(get-value ({}))\n", formulas.join(" "));
            }
            Some((query, Answer::Unsat)) => {
                if query.has_names() {
                    text += "(get-unsat-core)\n";
                }
                if !query.assumptions.is_empty() {
                    text += "(get-unsat-assumptions)\n";
                }
            }
            _ => {}
        }
    }
    text
}

/// One run of the solver, and a cursor over its replies.
struct Run {
    input: String,
    configuration: Configuration,
    replies: std::vec::IntoIter<Sexp>,
    /// The answers read so far.
    checks: usize,
}

impl Run {
    fn fault(&self, kind: FaultKind, detail: String) -> Stop {
        let (configuration, input) = (self.configuration.clone(), self.input.clone());
        Stop::Fault(Fault { kind, detail, configuration, input })
    }

    fn fault_in_check(&self, kind: FaultKind, detail: &str) -> Stop {
        self.fault(kind, format!("check {}: {detail}", self.checks))
    }

    fn unexpected(&self, reply: &Sexp) -> Stop {
        let kind = match reply.split().0 {
            "error" => FaultKind::Error,
            "unknown" => FaultKind::Unknown,
            _ => FaultKind::Malformed,
        };
        self.fault_in_check(kind, &format!("unexpected reply {reply}"))
    }

    fn next(&mut self) -> Result<Sexp, Stop> {
        let reply = self.replies.next();
        reply.ok_or_else(|| self.fault_in_check(FaultKind::Malformed, "a reply is missing"))
    }

    fn list(&mut self) -> Result<Sexp, Stop> {
        let reply = self.next()?;
        let is_list = reply.atom().is_none() && reply.split().0 != "error";
        if is_list { Ok(reply) } else { Err(self.unexpected(&reply)) }
    }

    fn finish(&mut self) -> Result<(), Stop> {
        self.replies.next().map_or(Ok(()), |reply| Err(self.unexpected(&reply)))
    }

    fn answer(&mut self) -> Result<Answer, Stop> {
        self.checks += 1;
        let reply = self.next()?;
        reply.atom().and_then(Answer::from_reply).ok_or_else(|| self.unexpected(&reply))
    }

    /// Reads the statistics. A counter that is left out is zero.
    fn conflicts(&mut self) -> Result<u64, Stop> {
        let reply = self.list()?;
        let mut tokens = reply.items().iter().filter_map(Sexp::atom);
        tokens.find(|&token| token == ":conflicts");
        tokens.next().unwrap_or("0").parse().map_err(|_| self.unexpected(&reply))
    }

    /// Compares `answers` with the `opinions` that are there, and counts those.
    fn compare(
        &self,
        kind: FaultKind,
        answers: &[Answer],
        opinions: impl IntoIterator<Item = Option<Answer>>,
    ) -> Result<u64, Stop> {
        let mut confirmed = 0;
        for (index, (&answer, opinion)) in answers.iter().zip(opinions).enumerate() {
            let Some(opinion) = opinion else { continue };
            if opinion != answer {
                let detail = format!("check {}: {answer:?}, expected {opinion:?}", index + 1);
                return Err(self.fault(kind, detail));
            }
            confirmed += 1;
        }
        Ok(confirmed)
    }

    /// Reads the replies to one check and its probes. Returns the smaller queries that they claim
    /// to be unsatisfiable.
    fn evidence<'a>(
        &mut self,
        query: &Query<'a>,
        expected: Answer,
    ) -> Result<Vec<Query<'a>>, Stop> {
        let answer = self.answer()?;
        if answer != expected {
            let detail = format!("{answer:?}, but {expected:?} with the default options");
            return Err(self.fault_in_check(FaultKind::Disagreement, &detail));
        }
        if answer == Answer::Sat {
            self.values(query)?;
            return Ok(Vec::new());
        }
        // A core stands with all the assumptions, and unsat assumptions with all the assertions.
        let mut claims = Vec::new();
        if query.has_names() {
            let (core, mut claim) = (self.members(query)?, query.clone());
            claim.assertions.retain(|it| it.name.is_none_or(|name| core.items().contains(name)));
            claims.push(claim);
        }
        if !query.assumptions.is_empty() {
            let (core, mut claim) = (self.members(query)?, query.clone());
            claim.assumptions.retain(|literal| core.items().contains(literal));
            claims.push(claim);
        }
        Ok(claims)
    }

    fn values(&mut self, query: &Query) -> Result<(), Stop> {
        let count = query.formulas().count();
        if count == 0 {
            return Ok(());
        }
        let reply = self.list()?;
        if reply.items().len() != count {
            return Err(self.unexpected(&reply));
        }
        for (formula, pair) in query.formulas().zip(reply.items()) {
            let [_, value] = pair.items() else { return Err(self.unexpected(pair)) };
            if value.atom() != Some("true") {
                return Err(self.fault_in_check(FaultKind::Model, &format!("{formula} is {value}")));
            }
        }
        Ok(())
    }

    /// Reads a core, whose members must be live names or assumptions.
    fn members(&mut self, query: &Query) -> Result<Sexp, Stop> {
        let core = self.list()?;
        let is_live = |member: &Sexp| {
            query.assumptions.contains(&member)
                || query.assertions.iter().any(|assertion| assertion.name == Some(member))
        };
        match core.items().iter().find(|member| !is_live(member)) {
            Some(stray) => {
                Err(self.fault_in_check(FaultKind::Core, &format!("{stray} is not live")))
            }
            None => Ok(core),
        }
    }
}
