//! The one table of options, behind the flags, `set-option`, the API and the manual.

mod setting;

use std::time::Duration;

use chronosmt_sat::{Backtrack, Budget, Config, Hints, Restarts, SyncStyle};

use self::setting::Setting;

/// An option could not be set.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OptionError {
    /// No option has this name.
    #[error("there is no option {0}")]
    Unknown(String),
    /// The option doesn't take this value.
    #[error("{name} takes {expected}, not {value}")]
    #[non_exhaustive]
    BadValue {
        /// The option.
        name: &'static str,
        /// The value given.
        value: String,
        /// What it takes.
        expected: String,
    },
}

/// A row of [`Options::TABLE`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionInfo {
    /// The name, as in the flag.
    pub name: &'static str,
    /// A word for the value; `BOOL` for a switch.
    pub value_name: &'static str,
    /// What the option does.
    pub help: &'static str,
}

macro_rules! options {
    ($($(#[doc = $help:literal])+ $name:literal $field:ident: $type:ty = $default:expr,)*) => {
        /// The settings of a solver. Change a field, or use [`set`](Self::set) with its name.
        #[derive(Clone, PartialEq, Debug)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[doc = $help])+ pub $field: $type,)*
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl Options {
            /// Every option.
            pub const TABLE: &[OptionInfo] = &[$(OptionInfo {
                name: $name,
                value_name: <$type>::VALUE_NAME,
                help: concat!($($help),+).trim_ascii(),
            },)*];

            /// Sets an option from text.
            ///
            /// # Errors
            /// There is no such option, or it doesn't take the value.
            pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
                match name {
                    $($name => {
                        self.$field = <$type>::parse(value).ok_or_else(|| OptionError::BadValue {
                            name: $name,
                            value: value.to_owned(),
                            expected: <$type>::expected(),
                        })?;
                    })*
                    _ => return Err(OptionError::Unknown(name.to_owned())),
                }
                Ok(())
            }

            /// An option's value as text, if there is such an option.
            pub fn get(&self, name: &str) -> Option<String> {
                match name {
                    $($name => Some(self.$field.show()),)*
                    _ => None,
                }
            }
        }
    };
}

options! {
    /// What a conflict undoes: ncb, weak, restoring, strong or lazy.
    "backtrack" backtrack: Backtrack = Config::default().backtrack,
    /// A chronological mode still jumps when the jump spans at most N levels; 0 never jumps.
    "chrono-threshold" chrono_threshold: u32 = Config::default().chrono_threshold,
    /// What becomes of a literal that a theory finds implied: off, decision, eager or lazy.
    "hints" hints: Hints = Config::default().hints,
    /// What a theory is told after a backtrack: transaction (what changed) or stack (pop and replay).
    "sync" sync: SyncStyle = Config::default().sync,
    /// The time for each check, after which it says unknown; 0 is no limit.
    "timeout" timeout: Option<Duration> = None,
    /// The steps for each check, after which it says unknown; 0 is no limit. The count is the same on every machine.
    "rlimit" rlimit: u64 = 0,
    /// The MiB that the process may grow to in a check, beyond which it says unknown; 0 is no limit.
    "memory" memory: u32 = 0,
    /// Any seed but 0 shuffles the first decisions.
    "seed" seed: u64 = 0,
    /// Check every answer against the assertions as parsed: sat by its model, unsat by a certificate.
    "check" check: bool = false,
    /// Check the models only. Unlike check, this turns no technique off.
    "check-models" check_models: bool = false,
    /// Make a checked proof of every unsat, for get-proof.
    "produce-proofs" produce_proofs: bool = false,
    /// In a proof, give the axioms of div, mod and abs as RARE rewrites in place of holes.
    "rare-rewrites" rare_rewrites: bool = false,
    /// Shrink each unsat core until nothing in it can go, or the budget runs out.
    "minimal-cores" minimal_cores: bool = false,
    /// Check the SAT core's invariants after every step, and fail if one is broken. Very slow.
    "check-invariants" check_invariants: bool = false,
    /// Measure the time spent in each theory, for the statistics.
    "time-theories" time_theories: bool = false,
    /// Vivify learnt clauses after N conflicts, then ever more rarely; 0 is never.
    "vivify-interval" vivify_interval: u32 = Config::default().vivify_interval,
    /// Probe, subsume and eliminate variables after N conflicts, or 25 N with arithmetic, then ever more rarely; 0 is never.
    "simplify-interval" simplify_interval: u32 = Config::default().simplify_interval,
    /// When to restart: focused, stable or alternate.
    "restarts" restarts: Restarts = Config::default().restarts,
    /// Keep T-conflicts of up to N literals as learnt clauses.
    "keep-lemmas" keep_lemmas: u32 = Config::default().keep_lemmas,
    /// Encode only the directions of a gate's definition that the assertions use.
    "polarity" polarity: bool = true,
    /// Replace a constant by its definition when an assertion gives one.
    "substitute" substitute: bool = true,
    /// Decide a comparison of an ite with a numeral by its leaves.
    "simplify-ite" simplify_ite: bool = true,
    /// Add the Ackermann lemma of a congruence that N explanations have used; 0 is never.
    "ackermann" ackermann: u32 = 0,
    /// Hint the bounds that follow from the bounds on the rest of a sum.
    "bound-propagation" bound_propagation: bool = true,
    /// Use a graph in place of simplex for as long as every bound is on a difference.
    "difference-logic" difference_logic: bool = true,
    /// Build a large multiplier or divider only once an assignment has violated it.
    "lazy-circuits" lazy_circuits: bool = true,
    /// Follow a chain of instances, each matching a term of the last, for at most N generations.
    "generations" generations: u32 = 20,
    /// Add at most N instances of quantifiers in a check.
    "instances" instances: u32 = 100_000,
    /// Try terms that no trigger matches at most N times in a check.
    "enumerations" enumerations: u32 = 20,
    /// Add lemmas about products at most N times in a check.
    "product-rounds" product_rounds: u32 = 100,
    /// Decide an atom the way its theory suggests.
    "theory-phases" theory_phases: bool = Config::default().theory_phases,
    /// Learn the equalities that hold in every branch of a disjunction.
    "common-equalities" common_equalities: bool = true,
    /// At the first check, break the symmetry between interchangeable constants.
    "symmetry" symmetry: bool = true,
}

impl Options {
    /// Whether every unsat gets a certificate.
    pub(crate) fn certifies(&self) -> bool {
        self.check || self.produce_proofs
    }

    /// The option `memory` in bytes.
    #[doc(hidden)]
    pub fn memory_limit(&self) -> Option<usize> {
        (self.memory > 0).then(|| (self.memory as usize).saturating_mul(1 << 20))
    }

    /// Grants a budget what the limits leave after some time has been `spent`.
    #[doc(hidden)]
    pub fn renew(&self, budget: &mut Budget, spent: Duration, counts_steps: bool) {
        let time = self.timeout.filter(|limit| !limit.is_zero());
        budget.limit_memory(self.memory_limit());
        budget.renew(
            time.map(|limit| limit.saturating_sub(spent)),
            Some(self.rlimit).filter(|&steps| counts_steps && steps > 0),
        );
    }

    /// The part of the options that the SAT core reads.
    pub fn sat_config(&self) -> Config {
        let mut config = Config::default();
        config.backtrack = self.backtrack;
        config.chrono_threshold = self.chrono_threshold;
        config.hints = self.hints;
        config.sync = self.sync;
        config.check_invariants = self.check_invariants;
        config.time_theories = self.time_theories;
        config.vivify_interval = self.vivify_interval;
        config.simplify_interval = self.simplify_interval;
        config.theory_phases = self.theory_phases;
        config.restarts = self.restarts;
        config.keep_lemmas = self.keep_lemmas;
        config.seed = self.seed;
        config
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_reads_what_it_shows() {
        let mut options = Options::default();
        for info in Options::TABLE {
            let shown = options.get(info.name).unwrap();
            assert_eq!(options.set(info.name, &shown), Ok(()));
            assert!(matches!(options.set(info.name, "-1"), Err(OptionError::BadValue { .. })));
        }
        assert_eq!(options, Options::default());
    }
}
