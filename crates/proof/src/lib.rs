//! Certificates of `unsat`, their checker, and their text in Alethe.
//!
//! The solver tells a [`Certifier`] each clause that it adds, over terms and with a [`Reason`].
//! After an `unsat`, the clauses that the refutation needs are proved again from the assertions
//! as parsed, in steps that the `kernel` checks. Only the kernel is trusted, and no code here is
//! shared with the search.

mod alethe;
mod axioms;
mod certifier;
mod kernel;
mod lemmas;
mod links;
mod literal;
mod log;
mod prover;
mod rup;

pub use certifier::{Certificate, Certifier, Error};
pub use kernel::instance;
pub use lemmas::{Reason, Source, SourceId};
pub use links::{Rewriter, is_wide_distinct};
pub use literal::Lit;

type HashMap<K, V> = hashbrown::HashMap<K, V, rustc_hash::FxBuildHasher>;
type HashSet<K> = hashbrown::HashSet<K, rustc_hash::FxBuildHasher>;

/// Why there is no step.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Fault {
    /// The kernel refused an inference by this rule.
    Rejected(&'static str),
    NotFound,
    Interrupted,
}

impl Fault {
    fn at(self, step: impl FnOnce() -> String) -> Error {
        match self {
            Self::Interrupted => Error::Interrupted,
            Self::NotFound => Error::Failed(format!("{} does not follow", step())),
            Self::Rejected(rule) => Error::Failed(format!("{} breaks the rule {rule}", step())),
        }
    }
}
