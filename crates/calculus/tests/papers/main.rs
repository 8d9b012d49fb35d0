//! The papers' systems against truth tables, and against the papers' own examples.

mod blanchette;
mod common;
mod dpll;
mod lecture;
mod maric;
mod random;
