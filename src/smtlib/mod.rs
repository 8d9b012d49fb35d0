//! The SMT-LIB 2.6 front end.
//!
//! The `reader` cuts the input into commands. For each, the `lexer` feeds the grammar, whose
//! actions in the `builder` resolve names in the `scope` and make sorted terms. The `interpreter`
//! runs the resulting `command` on the solver, and the `session` writes the reply.

mod advice;
mod builder;
mod command;
mod driver;
mod error;
mod interpreter;
mod lexer;
mod namespace;
mod output;
mod parse;
mod reader;
mod scope;
mod session;
mod settings;
mod stack;
mod theories;

pub use session::{Session, StreamError, run_script};
