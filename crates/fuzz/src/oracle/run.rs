//! Asking the solver for evidence, and reading its replies.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Stop;
use crate::script::is_check;
use crate::{Answer, Configuration, Fault, FaultKind, Query, Script, Sexp, Subject};

/// The script, with requests for the evidence that each answer calls for. [`Run::evidence`] reads
/// the replies.
pub(super) fn with_probes(script: &Script, queries: &[Query], answers: &[Answer]) -> String {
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
pub(super) struct Run {
    input: String,
    configuration: Configuration,
    replies: std::vec::IntoIter<Sexp>,
    /// The answers read so far.
    checks: usize,
}

impl Run {
    pub(super) fn new(
        subject: &dyn Subject,
        input: String,
        configuration: Configuration,
    ) -> Result<Self, Stop> {
        let outcome = catch_unwind(AssertUnwindSafe(|| subject.run(&input, &configuration)));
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

    fn fault(&self, kind: FaultKind, detail: String) -> Stop {
        let (configuration, input) = (self.configuration.clone(), self.input.clone());
        Stop::Fault(Fault { kind, detail, configuration, input })
    }

    pub(super) fn fault_in_check(&self, kind: FaultKind, detail: &str) -> Stop {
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

    pub(super) fn finish(&mut self) -> Result<(), Stop> {
        self.replies.next().map_or(Ok(()), |reply| Err(self.unexpected(&reply)))
    }

    pub(super) fn answer(&mut self) -> Result<Answer, Stop> {
        self.checks += 1;
        let reply = self.next()?;
        reply.atom().and_then(Answer::from_reply).ok_or_else(|| self.unexpected(&reply))
    }

    /// Reads the statistics. A counter that is left out is zero.
    pub(super) fn conflicts(&mut self) -> Result<u64, Stop> {
        let reply = self.list()?;
        let mut tokens = reply.items().iter().filter_map(Sexp::atom);
        tokens.find(|&token| token == ":conflicts");
        tokens.next().unwrap_or("0").parse().map_err(|_| self.unexpected(&reply))
    }

    /// Compares `answers` with the `opinions` that are there, and counts those.
    pub(super) fn compare(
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
    pub(super) fn evidence<'a>(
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
