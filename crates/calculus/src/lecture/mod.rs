//! The lecture notes of Fredrikson and Martins on SAT solvers and DPLL.
//!
//! Definition 5, the status of a clause, is [`Trail::status`](crate::trail::Trail::status).

pub mod graph;
pub mod normal_form;
pub mod procedures;
pub mod proposition;
