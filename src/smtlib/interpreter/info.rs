//! `get-info`.

use chronosmt_solver::{Exhausted, Profile, Unknown};

use super::{Interpreter, Reply};
use crate::smtlib::error::{Cause, Failure};

pub(super) fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn reason(why: Unknown) -> String {
    match why {
        // Z3's words. Boogie takes any others for a failed proof, and asks for a counterexample.
        Unknown::Exhausted(Exhausted::Steps) => string_literal("(resource limits reached)"),
        why => why.to_string(),
    }
}

/// Names are strings, since that of a quantifier without a `:qid` is a piece of its text.
fn profile(profile: &Profile) -> String {
    let name = |name: &String| string_literal(&name.replace(char::is_control, " "));
    let rows = Vec::from_iter(profile.quantifiers.iter().map(|row| {
        format!("({} :instances {} :generation {})", name(&row.name), row.instances, row.generation)
    }));
    let cycle = Vec::from_iter(profile.likely_loop.iter().map(name));
    format!("(:quantifiers ({}) :likely-loop ({}))", rows.join(" "), cycle.join(" "))
}

impl Interpreter {
    pub(super) fn get_info(&mut self, name: &str) -> Result<Reply, Failure> {
        let value = match name {
            "name" => string_literal(env!("CARGO_PKG_NAME")),
            "version" => string_literal(env!("CARGO_PKG_VERSION")),
            "authors" => string_literal("the chronosmt contributors"),
            "error-behavior" => "continued-execution".to_owned(),
            "assertion-stack-levels" => self.stack.depth().to_string(),
            "reason-unknown" => reason(self.reason_unknown.ok_or(Cause::NoReason)?),
            "rlimit" => self.solver.steps().to_string(),
            "quantifier-profile" => profile(&self.solver.profile()),
            "all-statistics" => {
                let statistics = self.solver.statistics();
                let pairs = statistics.iter().map(|(name, count)| format!(":{name} {count}"));
                return Ok(Reply::list(pairs));
            }
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::Text(format!("(:{name} {value})")))
    }
}
