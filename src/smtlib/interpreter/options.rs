//! `set-option`, `get-option` and `get-info`.

use chronosmt_solver::OptionError;

use super::{Interpreter, Reply};
use crate::smtlib::error::{Cause, Failure};
use crate::smtlib::output::Channel;
use crate::smtlib::settings::Setting;

/// The name in the solver's table for an option of SMT-LIB.
fn solver_name(name: &str) -> &str {
    if name == "random-seed" { "seed" } else { name }
}

fn string_literal(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Interpreter {
    pub(super) fn set_option(&mut self, name: &str, value: &str) -> Result<Reply, Cause> {
        let bad = |expected| Cause::OptionValue { option: name.to_owned(), expected };
        self.check_not_too_late(name, value)?;
        match self.settings.find(name) {
            Some(Setting::Switch(on)) => *on = value.parse().map_err(|_| bad("true or false"))?,
            Some(Setting::Numeral(number)) => {
                *number = value.parse().map_err(|_| bad("a numeral"))?
            }
            Some(Setting::Channel(channel)) => *channel = Channel::open(value)?,
            // Scripts are written for Z3, which counts milliseconds; the solver counts seconds.
            None if name == "timeout" => {
                let millis: u64 = value.parse().map_err(|_| bad("a number of milliseconds"))?;
                let seconds = format!("{}.{:03}", millis / 1000, millis % 1000);
                self.solver.set_option(name, &seconds).map_err(Cause::Option)?;
            }
            None => match self.solver.set_option(solver_name(name), value) {
                Err(OptionError::Unknown(..)) => return Ok(Reply::Unsupported),
                result => result.map_err(Cause::Option)?,
            },
        }
        Ok(Reply::Success)
    }

    /// Refuses the changes that would falsify what the stack already holds.
    fn check_not_too_late(&self, name: &str, value: &str) -> Result<(), Cause> {
        let (option, when) = match (name, value.parse::<bool>()) {
            ("produce-unsat-cores", Ok(true))
                if !self.settings.produce_unsat_cores && !self.stack.assertions().is_empty() =>
            {
                ("produce-unsat-cores", "after an assertion")
            }
            ("global-declarations", Ok(on))
                if on != self.settings.global_declarations && self.stack.depth() > 0 =>
            {
                ("global-declarations", "between a push and its pop")
            }
            _ => return Ok(()),
        };
        Err(Cause::OptionTooLate { option, when })
    }

    pub(super) fn get_option(&mut self, name: &str) -> Reply {
        Reply::Text(match self.settings.find(name) {
            Some(Setting::Switch(on)) => on.to_string(),
            Some(Setting::Numeral(number)) => number.to_string(),
            Some(Setting::Channel(channel)) => string_literal(channel.name()),
            None => match self.solver.options().get(solver_name(name)) {
                Some(seconds) if name == "timeout" => {
                    format!("{:.0}", seconds.parse().unwrap_or(0.0) * 1000.0)
                }
                Some(value) => value,
                None => return Reply::Unsupported,
            },
        })
    }

    pub(super) fn get_info(&self, name: &str) -> Result<Reply, Failure> {
        let value = match name {
            "name" => string_literal(env!("CARGO_PKG_NAME")),
            "version" => string_literal(env!("CARGO_PKG_VERSION")),
            "authors" => string_literal("the chronosmt contributors"),
            "error-behavior" => "continued-execution".to_owned(),
            "assertion-stack-levels" => self.stack.depth().to_string(),
            "reason-unknown" => self.reason_unknown.clone().ok_or(Cause::NoReason)?,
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
