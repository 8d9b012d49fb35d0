//! The solver under test, and its options.

use std::fmt;
use std::str::FromStr;

use chronosmt::{Backtrack, Hints, SyncStyle};

use crate::Error;

/// Solver options as `name=value` pairs, written with commas between. Later pairs win.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Configuration(Vec<(String, String)>);

impl Configuration {
    /// Each backtracking mode. A threshold of 0 makes every backtrack chronological, which short
    /// runs would otherwise never see.
    pub fn modes() -> Vec<Self> {
        let mode = |name| Self::default().with("backtrack", name).with("chrono-threshold", 0);
        Backtrack::ALL.iter().map(|backtrack| mode(backtrack.name())).collect()
    }

    /// Each mode with each hint style and each sync style.
    pub fn combinations() -> Vec<Self> {
        let styles = Hints::ALL
            .iter()
            .flat_map(|hints| SyncStyle::ALL.iter().map(move |sync| (hints, sync)));
        let styled = |mode: Self| {
            styles.clone().map(move |(hints, sync)| {
                mode.clone().with("hints", hints.name()).with("sync", sync.name())
            })
        };
        Self::modes().into_iter().flat_map(styled).collect()
    }

    /// Adds one setting.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.0.push((name.to_owned(), value.to_string()));
        self
    }

    /// Adds all the settings of `other`.
    #[must_use]
    pub fn then(mut self, other: &Self) -> Self {
        self.0.extend_from_slice(&other.0);
        self
    }
}

impl FromStr for Configuration {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.split(',').filter(|part| !part.is_empty()).try_fold(Self::default(), |all, part| {
            let (name, value) = part.split_once('=').ok_or_else(|| Error::Setting(part.into()))?;
            Ok(all.with(name, value))
        })
    }
}

impl fmt::Display for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<_> = self.0.iter().map(|(name, value)| format!("{name}={value}")).collect();
        f.write_str(&pairs.join(","))
    }
}

/// Something that answers scripts. Tests plant faults by wrapping [`Chronosmt`].
pub trait Subject: Sync {
    /// All the replies to `text`, from a fresh solver.
    fn run(&self, text: &str, configuration: &Configuration) -> Result<String, Error>;
}

/// The solver of this workspace, run in process.
#[derive(Clone, Copy, Debug)]
pub struct Chronosmt;

impl Subject for Chronosmt {
    fn run(&self, text: &str, configuration: &Configuration) -> Result<String, Error> {
        let mut options = chronosmt::Options::default();
        for (name, value) in &configuration.0 {
            options.set(name, value).map_err(|reason| Error::Refused {
                setting: format!("{name}={value}"),
                reason: reason.to_string(),
            })?;
        }
        Ok(chronosmt::run_script(text, options))
    }
}
