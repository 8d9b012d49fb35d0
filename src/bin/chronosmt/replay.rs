//! `chronosmt replay`: checks a trace against the calculus.

use std::env;
use std::io::{self, BufReader, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use chronosmt_calculus::replay::replay;
use clap::{Arg, Command, value_parser};

use crate::subcommand::Subcommand;

const ABOUT: &str = "Check every step of a trace against the calculus";

/// The exit status for a trace that is legal as far as it goes. Clap has 2.
const INCOMPLETE: u8 = 3;

pub const SUBCOMMAND: Subcommand = Subcommand { name: "replay", about: ABOUT, command, main };

fn command() -> Command {
    let trace = Arg::new("trace")
        .value_name("TRACE")
        .required(true)
        .value_parser(value_parser!(PathBuf))
        .help("A file written by --trace, or - for standard input");
    Command::new("replay")
        .bin_name("chronosmt replay")
        .about(ABOUT)
        .after_help("The exit status is 0 for a valid trace, 3 for an incomplete one, else 1.")
        .arg(trace)
}

fn main() -> ExitCode {
    let matches = command().get_matches_from(env::args_os().skip(1));
    let path = matches.get_one::<PathBuf>("trace").cloned().unwrap_or_default();
    run(path).unwrap_or_else(|error| {
        crate::complain(error);
        ExitCode::FAILURE
    })
}

fn run(path: PathBuf) -> Result<ExitCode, Box<dyn std::error::Error>> {
    let input = crate::input::open(Some(path.as_path()).filter(|path| path.as_os_str() != "-"))?;
    let report = replay(BufReader::new(input))?;
    writeln!(io::stdout(), "{report}")?;
    Ok(if report.is_complete { ExitCode::SUCCESS } else { ExitCode::from(INCOMPLETE) })
}
