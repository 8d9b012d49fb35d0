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
        /// Undo one level and leave the survivors as they are. Implications may be missed,
        /// conflicts never (Coutelier 2023, section 4.1).
        Weak = "weak",
        /// Undo one level and propagate the survivors again (Möhle and Biere 2019).
        Restoring = "restoring",
        /// Undo one level, and move a literal down as soon as a clause implies it there
        /// (Coutelier 2023, sections 4.2 and 4.3).
        Strong = "strong",
        /// Undo one level, then imply again the literals that have a reason further down
        /// (Coutelier, Fleury and Kovács 2024).
        Lazy = "lazy",
    }
}

named! {
    /// What becomes of a literal that a theory finds implied.
    Hints {
        /// It is ignored.
        Off = "off",
        /// It is the next decision, and needs no reason.
        Decision = "decision",
        /// It is explained at once, and assigned at the level of its explanation.
        Eager = "eager",
        /// It is assigned at the current level, and explained if an analysis asks.
        Lazy = "lazy",
    }
}

named! {
    /// What a theory is told after a backtrack.
    SyncStyle {
        /// Only the literals that changed.
        Transaction = "transaction",
        /// To pop down to the first change and push the rest again, as in other solvers.
        Stack = "stack",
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
    /// The hint style.
    pub hints: Hints,
    /// The sync style.
    pub sync: SyncStyle,
    /// Check every [`Invariant`](crate::Invariant) after each step. This is very slow.
    pub check_invariants: bool,
    /// Measure the time spent in each theory.
    pub time_theories: bool,
    /// Conflicts before the first round of vivification; later rounds are rarer. 0 is never.
    pub vivify_interval: u32,
    /// Conflicts before the first round of probing, subsumption and variable elimination; later
    /// rounds are rarer. 0 is never.
    pub simplify_interval: u32,
    /// Ask an atom's theory which way to decide it.
    pub theory_phases: bool,
    /// The restart policy.
    pub restarts: Restarts,
    /// T-conflicts of up to this many literals are kept as learnt clauses.
    pub keep_lemmas: u32,
    /// Any seed but 0 shuffles the order in which variables are first decided.
    pub seed: u64,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            backtrack: Backtrack::Lazy,
            chrono_threshold: 0,
            hints: Hints::Lazy,
            sync: SyncStyle::Transaction,
            check_invariants: false,
            time_theories: false,
            vivify_interval: 4000,
            simplify_interval: 2000,
            theory_phases: true,
            restarts: Restarts::Alternate,
            keep_lemmas: 8,
            seed: 0,
        }
    }
}
