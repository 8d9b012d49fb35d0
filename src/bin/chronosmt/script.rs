//! Runs an SMT-LIB script.

use std::io::{self, IsTerminal, Read};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use chronosmt::Session;

use crate::args::Args;
use crate::failure::Failure;
use crate::interrupt::{self, Dialogue};
use crate::{observers, watch};

pub fn run(input: impl Read, args: Args) -> Result<ExitCode, Failure> {
    let observer = observers::open(&args, None)?;
    // The system frees the memory at exit faster than dropping the solver would.
    let mut session =
        ManuallyDrop::new(Session::with_observer(args.options, io::stdout().lock(), observer));
    args.proof.into_iter().for_each(|path| session.write_proofs_to(path));
    if args.produce_unsat_cores {
        session.run("(set-option :produce-unsat-cores true)".as_bytes())?;
    }
    session.explain_errors(io::stdout().is_terminal() && io::stderr().is_terminal());
    if args.shows_progress {
        session.on_progress(watch::show_progress);
    }
    let is_dialogue = args.file.is_none();
    let presses =
        interrupt::catch(&session.interrupt_handle(), is_dialogue && io::stdin().is_terminal());
    if is_dialogue { session.run(Dialogue(input, presses)) } else { session.run(input) }?;
    observers::finish(session.take_observer())?;
    if let Some(format) = args.stats {
        let report = format.render(session.statistics().iter());
        session.write_diagnostic(&report)?;
    }
    if args.profile_quantifiers {
        let report = session.profile().to_string();
        session.write_diagnostic(&report)?;
    }
    Ok(if session.error_count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
