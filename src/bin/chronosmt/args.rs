//! The command line. The solver's flags come from its table of options.

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use chronosmt::{OptionInfo, Options};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, value_parser};

use crate::peers;
use crate::stats::StatsFormat;

/// What the command line asks for.
pub struct Args {
    /// The problem, or `None` for standard input.
    pub file: Option<PathBuf>,
    pub proof: Option<PathBuf>,
    pub trace: Option<PathBuf>,
    pub stats: Option<StatsFormat>,
    pub profile_quantifiers: bool,
    pub produce_unsat_cores: bool,
    pub shows_progress: bool,
    pub options: Options,
}

impl Args {
    /// Reads the process's arguments. Exits after `--help`, `--version` or a mistake.
    pub fn parse() -> Args {
        let mut command = command();
        let arguments = peers::rewrite(env::args_os(), |name| takes_value(&command, name))
            .unwrap_or_else(|error| command.error(ErrorKind::InvalidValue, error).exit());
        let matches =
            command.try_get_matches_from_mut(arguments).unwrap_or_else(|error| error.exit());
        let mut options = Options::default();
        options.time_theories = matches.contains_id("stats");
        for info in Options::TABLE {
            if let Some(value) = matches.get_one::<String>(info.name)
                && let Err(error) = options.set(info.name, value)
            {
                command.error(ErrorKind::InvalidValue, error).exit();
            }
        }
        let format =
            |name: &String| if name == "json" { StatsFormat::Json } else { StatsFormat::Text };
        Args {
            file: matches
                .get_one::<PathBuf>("file")
                .filter(|path| path.as_os_str() != "-")
                .cloned(),
            proof: matches.get_one("proof").cloned(),
            trace: matches.get_one("trace").cloned(),
            stats: matches.get_one("stats").map(format),
            profile_quantifiers: matches.get_flag("profile-quantifiers"),
            produce_unsat_cores: matches.get_one("produce-unsat-cores") == Some(&true),
            shows_progress: matches.get_flag("verbose") || io::stderr().is_terminal(),
            options,
        }
    }
}

/// Whether the argument after `--name` is its value.
fn takes_value(command: &Command, name: &str) -> bool {
    command.get_arguments().any(|arg| {
        arg.get_long() == Some(name)
            && arg.get_action().takes_values()
            && !arg.is_require_equals_set()
    })
}

pub fn command() -> Command {
    let file = Arg::new("file")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("An SMT-LIB 2.6 script or a DIMACS CNF, which may be compressed; standard input if it is missing or -");
    let proof = Arg::new("proof")
        .long("proof")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("Write a proof: Alethe for a script; for a CNF, LRAT if the name ends in .lrat, else DRAT");
    let trace = Arg::new("trace")
        .long("trace")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help("Record the search, for the subcommands replay and view");
    let stats = Arg::new("stats")
        .long("stats")
        .value_name("FORMAT")
        .value_parser(["text", "json"])
        .help("Print the solver's counters on standard error at the end");
    let profile = Arg::new("profile-quantifiers")
        .long("profile-quantifiers")
        .action(ArgAction::SetTrue)
        .help("Print each quantifier's instances and the likely loop on standard error at the end");
    let cores = Arg::new("produce-unsat-cores")
        .long("produce-unsat-cores")
        .value_name("BOOL")
        .value_parser(value_parser!(bool))
        .help("Start a script with :produce-unsat-cores on");
    let verbose =
        Arg::new("verbose").short('v').long("verbose").action(ArgAction::SetTrue).help(
            "Show the progress of long checks on standard error, even if that is no terminal",
        );
    Command::new(env!("CARGO_PKG_NAME"))
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help(crate::subcommand::help())
        .args_override_self(true)
        .arg(file)
        .args(Options::TABLE.iter().map(flag))
        .arg(proof)
        .arg(trace)
        .arg(optional_value(stats, "text"))
        .arg(profile)
        .arg(optional_value(cores, "true"))
        .arg(verbose)
}

fn flag(info: &OptionInfo) -> Arg {
    let arg = Arg::new(info.name)
        .long(info.name)
        .value_name(info.value_name)
        .action(ArgAction::Set)
        .help(info.help);
    if info.value_name == "BOOL" { optional_value(arg, "true") } else { arg }
}

/// The value needs `=`, so that a file name after the bare flag is not taken for it.
fn optional_value(arg: Arg, default: &'static str) -> Arg {
    arg.num_args(0..=1).require_equals(true).default_missing_value(default)
}
