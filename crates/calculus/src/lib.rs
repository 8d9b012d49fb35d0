//! Transition systems for SAT, written to be read beside their papers.
//!
//! A state is plain data, a rule is a guard and an effect, and an invariant is a function.
//! Nothing here is fast: a guard such as `F ⊨ c` is decided by a search of its own.

pub mod blanchette;
pub mod dpll;
pub mod graph;
pub mod logic;
pub mod maric;
pub mod normal_form;
pub mod step;
pub mod strategy;
pub mod system;
pub mod trail;
