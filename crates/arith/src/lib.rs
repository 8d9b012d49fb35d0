//! Linear arithmetic, exact: the general simplex method (Dutertre and de Moura 2006), difference
//! logic, and integers.
//!
//! [`Arithmetic`] takes the set view of a transaction: a bound may leave in any order, the next
//! tightest takes its place, and a literal that merely moved costs nothing.

mod bounds;
mod delta;
mod difference;
mod integer;
mod model;
mod propagate;
mod row;
mod set;
mod simplex;
mod sums;
mod tableau;
mod theory;
mod valuation;

pub use delta::Delta;
pub use integer::{Bound, Demand};
pub use theory::Arithmetic;

/// A variable of the problem, or the slack variable that names a sum of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Variable(u32);

impl Variable {
    /// The variable's number, from 0 in order of creation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

chronosmt_sat::counters! {
    /// What arithmetic has done.
    Counters {
        /// Pivots.
        pivots,
        /// Pivots chosen by Bland's rule.
        bland_pivots,
        /// Edges that difference logic looked at.
        relaxations,
        /// Rows that failed the gcd test.
        gcd_conflicts,
        /// Integer variables made whole by moving another.
        patches,
        /// Systems of equations solved over the integers.
        lattices,
        /// Those that had no solution.
        diophantine_conflicts,
        /// Bounds tightened by the equations, or found to have nothing between them.
        cuts,
        /// Solutions found by rounding near the centre.
        roundings,
        /// Solutions found by the cube test.
        cubes,
        /// Branches on a fractional value.
        branches,
    }
}
