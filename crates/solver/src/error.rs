//! Why a call failed.

use chronosmt_sat::Exhausted;

/// A failed call. It has changed no assertion.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The solver lacks the feature that the text names.
    #[error("{0} is not supported")]
    Unsupported(&'static str),
    /// An assertion or assumption isn't Boolean.
    #[error("the term is not Boolean")]
    NotBoolean,
    /// A term, sort or function belongs to another solver.
    #[error("a term, sort or function belongs to another solver")]
    Foreign,
    /// A term or sort cannot be built from these parts. The text says why.
    #[error("{0}")]
    IllSorted(String),
    /// The term has a variable that no quantifier binds.
    #[error("the term has a free variable")]
    FreeVariable,
    /// A limit stopped a call that is no check.
    #[error("the work was stopped: {0}")]
    Exhausted(#[from] Exhausted),
    /// A pop without a push.
    #[error("there is no frame to pop")]
    NoFrame,
    /// The last check didn't say `sat`, or the assertions have changed since.
    #[error("model is not available: the current assertions have not been found sat")]
    NoModel,
    /// The last check didn't say `unsat`, or the assertions have changed since.
    #[error("there is no core: the current assertions have not been found unsat")]
    NoCore,
    /// The option `check` caught a model that falsifies the assertion which the text shows.
    #[error("check failed: the model falsifies {0}")]
    WrongModel(String),
    /// The certificate of an unsat has a wrong step, which the text names.
    #[error("check failed: {0}")]
    WrongProof(String),
    /// The last check didn't say `unsat` with the option `check` or `produce-proofs` on, or the
    /// assertions have changed since.
    #[error("there is no proof: the current assertions have not been found unsat with proofs on")]
    NoProof,
    /// This solver has no added theory at that place.
    #[error("no such theory has been added")]
    UnknownTheory,
    /// The solver has as many theories as ids can tell apart.
    #[error("there is no room for another theory")]
    TooManyTheories,
    /// A theory broke its contract, or the option `check-invariants` found a broken state.
    /// Every later check fails in the same way, until the assertions are reset.
    #[error(transparent)]
    Search(#[from] chronosmt_sat::Error),
}
