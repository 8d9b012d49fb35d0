//! The calculi of Blanchette, Fleury and Weidenbach (2016).
//!
//! The paper's trails grow to the left. Here they grow to the right, as in the rest of the crate.

pub mod cdcl_not;
pub mod cdcl_w;
pub mod incremental;
pub mod restarts;
mod step;

pub use step::Step;

use crate::trail::Trail;

/// The measure of Theorem 1: the number of implied literals at each level. `Propagate`, `Decide`
/// and every kind of backjump raise it lexicographically, and the number of variables bounds it.
fn measure(m: &Trail) -> Vec<usize> {
    m.0.split(|e| e.decision).map(<[_]>::len).collect()
}
