//! The options that belong to the dialogue and not to the solver.

use super::output::Channel;

pub(crate) struct Settings {
    pub(crate) print_success: bool,
    pub(crate) global_declarations: bool,
    pub(crate) produce_unsat_cores: bool,
    pub(crate) regular: Channel,
    pub(crate) diagnostic: Channel,
    // The rest is only remembered for `get-option`: what it asks for is always available.
    produce_models: bool,
    produce_assignments: bool,
    produce_assertions: bool,
    produce_unsat_assumptions: bool,
    verbosity: u64,
}

/// The place of one setting.
pub(crate) enum Setting<'a> {
    Switch(&'a mut bool),
    Numeral(&'a mut u64),
    Channel(&'a mut Channel),
}

impl Settings {
    pub(crate) fn new() -> Settings {
        Settings {
            print_success: false,
            global_declarations: false,
            produce_unsat_cores: false,
            regular: Channel::stdout(),
            diagnostic: Channel::stderr(),
            produce_models: false,
            produce_assignments: false,
            produce_assertions: false,
            produce_unsat_assumptions: false,
            verbosity: 0,
        }
    }

    /// The setting with this keyword, given without its colon.
    pub(crate) fn find(&mut self, name: &str) -> Option<Setting<'_>> {
        Some(match name {
            "print-success" => Setting::Switch(&mut self.print_success),
            "global-declarations" => Setting::Switch(&mut self.global_declarations),
            "produce-unsat-cores" => Setting::Switch(&mut self.produce_unsat_cores),
            "produce-models" => Setting::Switch(&mut self.produce_models),
            "produce-assignments" => Setting::Switch(&mut self.produce_assignments),
            "produce-assertions" | "interactive-mode" => {
                Setting::Switch(&mut self.produce_assertions)
            }
            "produce-unsat-assumptions" => Setting::Switch(&mut self.produce_unsat_assumptions),
            "verbosity" => Setting::Numeral(&mut self.verbosity),
            "regular-output-channel" => Setting::Channel(&mut self.regular),
            "diagnostic-output-channel" => Setting::Channel(&mut self.diagnostic),
            _ => return None,
        })
    }
}
