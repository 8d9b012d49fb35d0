//! The one table of counters, behind `--stats` and `get-info`.

/// The counters of every part of a solver, summed over its checks.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub struct Statistics {
    rows: Vec<(String, u64)>,
}

impl Statistics {
    /// Adds to the counters whose names are `prefix` and these.
    pub(crate) fn add<'a>(&mut self, prefix: &str, counters: impl Iterator<Item = (&'a str, u64)>) {
        for (name, value) in counters {
            let name = format!("{prefix}{}", name.replace('_', "-"));
            match self.rows.iter_mut().find(|row| row.0 == name) {
                Some(row) => row.1 += value,
                None => self.rows.push((name, value)),
            }
        }
    }

    /// Each counter's name and value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.rows.iter().map(|(name, value)| (name.as_str(), *value))
    }

    /// The counter of this name.
    pub fn get(&self, name: &str) -> Option<u64> {
        self.iter().find(|row| row.0 == name).map(|row| row.1)
    }
}
