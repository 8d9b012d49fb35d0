//! The settings of the search.

/// Declares an enum whose variants have names for the command line.
macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name by which options know the variant.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

named! {
    /// What a conflict undoes, and how implications that this would lose are recovered.
    Backtrack {
        /// Jump to the learnt clause's second level. The trail stays sorted by level.
        Ncb = "ncb",
        /// Undo one level and propagate the survivors again (Möhle and Biere 2019).
        Restoring = "restoring",
        /// Undo one level, then imply again the literals that have a reason further down
        /// (Coutelier, Fleury and Kovács 2024).
        Lazy = "lazy",
    }
}

named! {
    /// When the search restarts.
    Restarts {
        /// When recent learnt clauses have a higher glue than usual.
        Focused = "focused",
        /// Rarely, on the Luby sequence, steering towards the longest trail without a conflict.
        Stable = "stable",
        /// Focused and stable by turns.
        Alternate = "alternate",
    }
}

/// The settings of a [`Solver`](crate::Solver).
#[derive(Clone, PartialEq, Debug)]
#[non_exhaustive]
pub struct Config {
    /// The backtracking mode.
    pub backtrack: Backtrack,
    /// A chronological mode still jumps when the jump spans at most this many levels.
    pub chrono_threshold: u32,
    /// The restart policy.
    pub restarts: Restarts,
    /// T-conflicts and explanations of up to this many literals are kept as learnt clauses.
    pub keep_lemmas: u32,
    /// Any seed but 0 shuffles the order in which variables are first decided.
    pub seed: u64,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            backtrack: Backtrack::Lazy,
            chrono_threshold: 100,
            restarts: Restarts::Alternate,
            keep_lemmas: 8,
            seed: 0,
        }
    }
}
