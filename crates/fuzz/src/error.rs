//! What can go wrong with the tester itself, as opposed to the solver.

/// A reason why testing could not go on.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Text that is not a sequence of S-expressions.
    #[error("unbalanced parentheses or quotes")]
    Unbalanced,
    /// A script that is ill-sorted or uses more than the generator's language.
    #[error("the script is ill-sorted, or outside the language of the generator")]
    IllSorted,
    /// A part of a configuration without `=`.
    #[error("expected NAME=VALUE, found `{0}`")]
    Setting(String),
    /// A setting that the solver refuses.
    #[error("the solver refuses `{setting}`: {reason}")]
    Refused {
        /// The setting, as `name=value`.
        setting: String,
        /// The solver's message.
        reason: String,
    },
    /// The peer could not be started.
    #[error("cannot start the peer `{0}`: {1}")]
    PeerStart(String, #[source] std::io::Error),
    /// The peer judged nothing, so agreeing with it would mean nothing.
    #[error("the peer `{0}` answered no check; it must read commands from standard input")]
    PeerSilent(String),
    /// A file could not be read or written.
    #[error("{}: {}", .0.display(), .1)]
    File(std::path::PathBuf, #[source] std::io::Error),
}
