//! Why a search can fail.

use crate::invariants::Violation;
use crate::lit::Lit;
use crate::theory::TheoryId;

/// The search stopped without an answer, because a caller, a theory or the core broke a contract.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A T-conflict named a literal that isn't true, so its clause isn't false.
    #[error("theory {} reported a conflict with {premise}, which is not true", theory.0)]
    #[non_exhaustive]
    ConflictNotFalse {
        /// The theory at fault.
        theory: TheoryId,
        /// The literal.
        premise: Lit,
    },
    /// An explanation named a literal that isn't true.
    #[error("theory {} explained {hint} with {premise}, which is not true", theory.0)]
    #[non_exhaustive]
    ReasonNotTrue {
        /// The theory at fault.
        theory: TheoryId,
        /// The hint to explain.
        hint: Lit,
        /// The literal.
        premise: Lit,
    },
    /// An explanation named a literal that may itself follow from the hint.
    #[error("theory {} explained {hint} with {premise}, which was not assigned before it", theory.0)]
    #[non_exhaustive]
    ReasonTooLate {
        /// The theory at fault.
        theory: TheoryId,
        /// The hint to explain.
        hint: Lit,
        /// The literal.
        premise: Lit,
    },
    /// A clause, hint, lemma or assumption has a variable that the solver doesn't have.
    #[error("literal {0} has no variable in this solver")]
    UnknownVariable(Lit),
    /// An atom belongs to a theory that wasn't passed to the solver.
    #[error("theory {} has atoms but was not given to the solver", .0.0)]
    MissingTheory(TheoryId),
    /// [`Config::check_invariants`](crate::Config::check_invariants) found a broken state.
    #[error(transparent)]
    Invariant(#[from] Violation),
}
