//! The `chronosmt` program: solves an SMT-LIB script or a DIMACS CNF, from a file or standard input.

mod args;
mod cnf;
#[cfg(unix)]
mod compare;
mod decode;
mod derive;
mod describe;
mod failure;
mod input;
mod interrupt;
mod observers;
mod output;
mod peers;
mod replay;
mod script;
mod stats;
mod subcommand;
mod view;
mod watch;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use args::Args;
use failure::Failure;
use input::{Input, Language};

fn main() -> ExitCode {
    if let Some(subcommand) = subcommand::requested() {
        return (subcommand.main)();
    }
    solve(Args::parse()).unwrap_or_else(|failure| {
        if !failure.is_closed_pipe() {
            complain(failure);
        }
        ExitCode::FAILURE
    })
}

fn solve(args: Args) -> Result<ExitCode, Failure> {
    watch::guard_memory(&args.options);
    let Input { language, bytes } = Input::open(args.file.as_deref())?;
    match language {
        Language::SmtLib => script::run(bytes, args),
        Language::Dimacs => cnf::run(bytes, &args),
    }
}

fn complain(message: impl Display) {
    // If standard error is closed too, the exit status still tells.
    let _ = writeln!(io::stderr(), "chronosmt: {message}");
}
