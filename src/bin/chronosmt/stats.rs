//! The text of `--stats`.

/// How to print the statistics.
#[derive(Clone, Copy)]
pub enum StatsFormat {
    Text,
    Json,
}

impl StatsFormat {
    /// The names of counters are plain words, which need no escaping in JSON.
    pub fn render(self, counters: impl Iterator<Item = (impl std::fmt::Display, u64)>) -> String {
        match self {
            Self::Text => {
                Vec::from_iter(counters.map(|(name, count)| format!("{name:<32} {count}")))
                    .join("\n")
            }
            Self::Json => {
                let fields =
                    Vec::from_iter(counters.map(|(name, count)| format!("\"{name}\": {count}")));
                format!("{{{}}}", fields.join(", "))
            }
        }
    }
}
