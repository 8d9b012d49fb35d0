//! `set-option` and `get-option`.

use std::time::Duration;

use chronosmt_solver::{OptionError, Options};

use super::info::string_literal;
use super::keywords::{Meaning, meaning, normalise};
use super::{Interpreter, Reply};
use crate::smtlib::error::Cause;
use crate::smtlib::output::Channel;
use crate::smtlib::settings::Setting;

impl Interpreter {
    pub(super) fn set_option(&mut self, keyword: &str, value: &str) -> Result<Reply, Cause> {
        let bad = |expected| Cause::OptionValue { option: keyword.to_owned(), expected };
        let switch = || value.parse::<bool>().map_err(|_| bad("true or false"));
        match meaning(&normalise(keyword)) {
            Meaning::Own(name) => {
                self.check_not_too_late(name, value)?;
                match self.settings.find(name) {
                    Some(Setting::Switch(on)) => *on = switch()?,
                    Some(Setting::Numeral(number)) => {
                        *number = value.parse().map_err(|_| bad("a numeral"))?
                    }
                    Some(Setting::Channel(channel)) => *channel = Channel::open(value)?,
                    None => match self.solver.set_option(name, value) {
                        Err(OptionError::Unknown(..)) => return Ok(Reply::Unsupported),
                        result => result.map_err(Cause::Option)?,
                    },
                }
            }
            Meaning::Timeout => {
                let millis = value.parse().map_err(|_| bad("a number of milliseconds"))?;
                self.solver.options_mut().timeout =
                    (millis > 0).then(|| Duration::from_millis(millis));
            }
            Meaning::Enumerate => {
                let rounds = &mut self.solver.options_mut().enumerations;
                match (switch()?, *rounds) {
                    (false, _) => *rounds = 0,
                    (true, 0) => *rounds = Options::default().enumerations,
                    (true, _) => {}
                }
            }
            Meaning::Ignored => {}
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

    pub(super) fn get_option(&mut self, keyword: &str) -> Reply {
        let options = self.solver.options();
        let value = match meaning(&normalise(keyword)) {
            Meaning::Own(name) => match self.settings.find(name) {
                Some(Setting::Switch(on)) => Some(on.to_string()),
                Some(Setting::Numeral(number)) => Some(number.to_string()),
                Some(Setting::Channel(channel)) => Some(string_literal(channel.name())),
                None => options.get(name),
            },
            Meaning::Timeout => Some(options.timeout.unwrap_or_default().as_millis().to_string()),
            Meaning::Enumerate => Some((options.enumerations > 0).to_string()),
            Meaning::Ignored => None,
        };
        value.map_or(Reply::Unsupported, Reply::Text)
    }
}
