//! Equality with uninterpreted functions, by congruence closure (Nieuwenhuis and Oliveras 2007).
//!
//! [`Egraph`] takes the stack view of a transaction: it undoes to the prefix that stands and
//! replays the rest, one literal at a time in order of assignment. Two nodes are therefore joined
//! in the proof forest by literals older than any hint that rests on their equality, and since a
//! path in a forest never changes, a late explanation can't be circular.

mod ackermann;
mod classes;
mod closure;
mod egraph;
mod forest;
mod nodes;
mod table;

pub use egraph::Egraph;
pub use nodes::Node;

chronosmt_sat::counters! {
    /// What congruence closure has done.
    Counters {
        /// Classes merged.
        merges,
        /// Applications found congruent.
        congruences,
    }
}
