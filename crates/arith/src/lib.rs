//! Linear real arithmetic by the general simplex method (Dutertre and de Moura 2006), exact.
//!
//! [`Simplex`] takes the set view of a transaction: a bound may leave in any order, the next
//! tightest takes its place, and a literal that merely moved costs nothing.

mod bounds;
mod delta;
mod model;
mod propagate;
mod row;
mod set;
mod simplex;
mod sums;
mod tableau;
mod valuation;

pub use delta::Delta;
pub use simplex::Simplex;

/// A variable of the problem, or the slack variable that names a sum of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Variable(u32);

impl Variable {
    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

chronosmt_sat::counters! {
    /// What simplex has done.
    Counters {
        /// Pivots.
        pivots,
        /// Pivots chosen by Bland's rule.
        bland_pivots,
    }
}
