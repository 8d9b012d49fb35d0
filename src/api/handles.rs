//! Terms, sorts and functions, each with the solver that made it.

use std::sync::atomic::{AtomicU64, Ordering};

use chronosmt_solver::Error;
use chronosmt_terms as inner;

/// The number of a solver. It has no effect on a search.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Owner(u64);

/// The owner of what all solvers have.
const ANY: Owner = Owner(0);

macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $wrap:ident, $open:ident, $is_common:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub struct $name(Owner, inner::$name);

        impl Owner {
            pub(super) fn $wrap(self, id: inner::$name) -> $name {
                $name(if $is_common(id) { ANY } else { self }, id)
            }

            pub(super) fn $open(self, handle: $name) -> Result<inner::$name, Error> {
                [self, ANY].contains(&handle.0).then_some(handle.1).ok_or(Error::Foreign)
            }
        }
    };
}

handle! {
    /// A term of one [`Solver`](crate::Solver), valid for as long as that lives. Two are equal
    /// exactly when they are built alike from the same declarations.
    Term, term, open_term, |id| id <= inner::Term::FALSE
}
handle! {
    /// A sort of one [`Solver`](crate::Solver).
    Sort, sort, open_sort, |id| id <= inner::Sort::INT
}
handle! {
    /// A function of one [`Solver`](crate::Solver): declared, or part of a datatype.
    Func, func, open_func, |_| false
}

impl Owner {
    pub(super) fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub(super) fn open_terms(self, terms: &[Term]) -> Result<Vec<inner::Term>, Error> {
        terms.iter().map(|&term| self.open_term(term)).collect()
    }
}

impl Term {
    /// The constant `true`, in any solver.
    pub const TRUE: Self = Self(ANY, inner::Term::TRUE);
    /// The constant `false`, in any solver.
    pub const FALSE: Self = Self(ANY, inner::Term::FALSE);
}

impl Sort {
    /// The Booleans, in any solver.
    pub const BOOL: Self = Self(ANY, inner::Sort::BOOL);
    /// The integers, in any solver.
    pub const INT: Self = Self(ANY, inner::Sort::INT);
    /// The reals, in any solver.
    pub const REAL: Self = Self(ANY, inner::Sort::REAL);
}
