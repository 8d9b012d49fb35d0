//! The command line of `chronosmt derive`.

use std::env;
use std::path::PathBuf;
use std::time::Duration;

use chronosmt_calculus::strategy::Strategy;
use clap::{Arg, Command, value_parser};

use super::output::Format;
use super::systems::{self, Entry};

const DEFAULT_LIMIT: usize = 100_000;
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);

const STATUS_HELP: &str = "Exit status: 0 if every step is legal, 1 for a wrong step, 2 for bad \
                           input,\n3 at a limit or when the calculus is blocked.";

pub struct Args {
    pub system: &'static Entry,
    pub file: PathBuf,
    pub steps: Option<PathBuf>,
    pub strategy: Strategy,
    pub format: Format,
    pub limit: usize,
    pub timeout: Duration,
}

impl Args {
    /// Exits after `--help` or a mistake.
    pub fn parse() -> Args {
        let mut matches = command().get_matches_from(env::args_os().skip(1));
        let json = matches.get_one::<String>("format").is_some_and(|format| format == "json");
        Args {
            system: matches.remove_one("system").expect("clap requires it"),
            file: matches.remove_one("file").expect("clap requires it"),
            steps: matches.remove_one("steps"),
            strategy: matches.remove_one("seed").map_or(Strategy::Default, Strategy::Seeded),
            format: if json { Format::Json } else { Format::Text },
            limit: matches.remove_one("limit").unwrap_or(DEFAULT_LIMIT),
            timeout: matches.remove_one("timeout").unwrap_or(DEFAULT_TIMEOUT),
        }
    }
}

pub fn command() -> Command {
    let flag = |name, value, help| Arg::new(name).long(name).value_name(value).help(help);
    let file = Arg::new("file")
        .value_name("FILE")
        .required(true)
        .value_parser(value_parser!(PathBuf))
        .help("A DIMACS CNF, or - for standard input");
    let flags = [
        flag("system", "NAME", "One of the systems below").required(true).value_parser(system),
        flag("seed", "N", "Choose each step at random, from this seed")
            .value_parser(value_parser!(u64)),
        flag("steps", "FILE", "Check these steps, one to a line; # starts a comment")
            .value_parser(value_parser!(PathBuf))
            .conflicts_with("seed"),
        flag("format", "FORMAT", "How to print [default: text]").value_parser(["text", "json"]),
        flag("limit", "N", "Stop after this many steps [default: 100000]")
            .value_parser(value_parser!(usize)),
        flag("timeout", "SECONDS", "Stop after this long [default: 60]").value_parser(seconds),
    ];
    Command::new(super::SUBCOMMAND.name)
        .bin_name("chronosmt derive")
        .about(super::SUBCOMMAND.about)
        .after_help(format!("{}\n{STATUS_HELP}", systems::help()))
        .arg_required_else_help(true)
        .args_override_self(true)
        .arg(file)
        .args(flags)
}

fn system(name: &str) -> Result<&'static Entry, &'static str> {
    systems::find(name).ok_or("no such system; --help lists them")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1e-3..=1e6).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected 0.001 to 1000000")
}
