//! Arrays by weak equivalence (Christ and Hoenicke 2015).
//!
//! Congruence closure follows the trail, with `select` and `store` as ordinary functions. On a full
//! assignment its classes of arrays are the vertices of a [`Graph`] whose edges are the stores.
//! Two arrays agree at an index if a path joins them that stores nothing there. [`Cells`] finds the
//! reads that contradict this, and otherwise says what each array holds.

mod cells;
mod forest;
mod graph;

pub use cells::{Cell, Cells, Conflict, Origin};
pub use graph::Graph;
