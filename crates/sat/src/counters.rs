//! Counters, each declared once with its meaning.

/// Declares a struct of `u64` counters that can list itself.
#[doc(hidden)]
#[macro_export]
macro_rules! counters {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Default, PartialEq, Eq, Debug)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_doc])* pub $field: u64,)*
        }

        impl $name {
            /// Each counter's name and value.
            pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                [$((stringify!($field), self.$field),)*].into_iter()
            }
        }
    };
}

counters! {
    /// What the SAT core has done since it was made.
    Counters {
        /// Conflicts, the theories' included.
        conflicts,
        /// Decisions, assumptions included.
        decisions,
        /// Literals whose watch lists were visited.
        propagations,
        /// Restarts.
        restarts,
        /// Literals in learnt clauses.
        learnt_literals,
        /// Clauses forgotten.
        forgotten,
        /// Conflicts after which the search stayed above the learnt clause's second level.
        chrono_backtracks,
        /// Literals that outlived a backtrack although they were assigned after an undone decision.
        literals_kept,
        /// Literals that were propagated, stayed assigned, and had to be propagated again.
        repropagated,
        /// Clauses found to imply a true literal below its level.
        missed_implications,
        /// Literals moved down to the level of such a clause.
        reimplications,
        /// Levels that vanished because their decision was reimplied.
        level_collapses,
        /// Learnt clauses shortened by vivification.
        vivified,
        /// Probes that met a conflict.
        failed_literals,
        /// Variables replaced by an equivalent literal.
        substituted,
        /// Clauses removed because another has only some of their literals.
        subsumed,
        /// Clauses shortened by resolution with another.
        strengthened,
        /// Variables eliminated by resolution.
        eliminated,
        /// Variables brought back because a later clause, assumption or hint has them.
        restored,
        /// Hints moved down to the level of their explanation.
        hints_lowered,
    }
}

counters! {
    /// What has passed between the SAT core and one theory.
    TheoryCounters {
        /// Literals that became true.
        added,
        /// Literals that stopped being true.
        removed,
        /// Literals that the theory took again although they had stayed true, or were true again.
        replayed,
        /// Hints assigned, or queued as decisions.
        hints,
        /// Hints explained.
        hints_explained,
        /// Times that conflict analysis went through a hint.
        hints_used,
        /// T-conflicts.
        conflicts,
        /// Literals in T-conflicts, not counting those of level 0.
        conflict_literals,
        /// Lemmas.
        lemmas,
        /// Time in the theory's transactions, checks and explanations, if it is being measured.
        nanoseconds,
    }
}

impl TheoryCounters {
    #[inline]
    pub(crate) fn add_time(&mut self, since: Option<std::time::Instant>) {
        if let Some(since) = since {
            self.nanoseconds += since.elapsed().as_nanos() as u64;
        }
    }
}
