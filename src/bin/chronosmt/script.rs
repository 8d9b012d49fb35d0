//! Runs an SMT-LIB script.

use std::io::{self, Read};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use chronosmt::Session;

use crate::args::Args;
use crate::failure::Failure;
use crate::observers;

pub fn run(input: impl Read, args: Args) -> Result<ExitCode, Failure> {
    let observer = observers::open(&args, None)?;
    // The system frees the memory at exit faster than dropping the solver would.
    let mut session =
        ManuallyDrop::new(Session::with_observer(args.options, io::stdout().lock(), observer));
    args.proof.into_iter().for_each(|path| session.write_proofs_to(path));
    if args.produce_unsat_cores {
        session.run("(set-option :produce-unsat-cores true)".as_bytes())?;
    }
    session.run(input)?;
    observers::finish(session.take_observer())?;
    if let Some(format) = args.stats {
        let report = format.render(session.solver().statistics().iter());
        session.write_diagnostic(&report)?;
    }
    if args.profile_quantifiers {
        let report = session.solver().profile().to_string();
        session.write_diagnostic(&report)?;
    }
    Ok(if session.error_count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
