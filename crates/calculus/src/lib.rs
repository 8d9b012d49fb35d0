//! Transition systems for SAT, written to be read beside their papers.
//!
//! A state is plain data, a rule is a guard and an effect, and an invariant is a function.
//! Nothing here is fast: a guard such as `F ⊨ c` is decided by a search of its own.

pub mod blanchette;
pub mod chrono;
pub mod clauses;
pub mod dpll;
mod invariants;
pub mod lecture;
pub mod logic;
pub mod maric;
pub mod replay;
pub mod step;
pub mod strategy;
pub mod system;
pub mod trail;
mod witnesses;
