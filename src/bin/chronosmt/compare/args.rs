//! The command line of `chronosmt compare`.

use std::env;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use chronosmt_lab::compare::{Limits, Settings};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

const DEFAULT_MILLISECONDS: u64 = 10_000;
const DEFAULT_MEBIBYTES: u64 = 4096;

#[derive(Clone, Copy)]
pub enum Format {
    Csv,
    Html,
    Cactus,
}

const OUTPUTS: [(&str, Format, &str); 3] = [
    ("csv", Format::Csv, "Write every run as CSV"),
    ("html", Format::Html, "Write the report as one HTML page"),
    ("cactus", Format::Cactus, "Write the cactus plot as SVG"),
];

/// An entrant as it was typed.
pub enum Spec {
    Config(String),
    Solver(String),
}

pub struct Args {
    /// Empty if only a report is wanted.
    pub paths: Vec<PathBuf>,
    pub entrants: Vec<Spec>,
    pub seeds: Vec<u64>,
    pub time_theories: bool,
    pub settings: Settings,
    pub results: PathBuf,
    pub baseline: Option<String>,
    pub families: bool,
    pub outputs: Vec<(Format, PathBuf)>,
}

impl Args {
    /// Exits after `--help` or a mistake.
    pub fn parse() -> Args {
        let matches = command().get_matches_from(env::args_os().skip(1));
        let mut settings = Settings::new(Limits::new(
            one(&matches, "timeout").unwrap_or(DEFAULT_MILLISECONDS),
            one(&matches, "memory").unwrap_or(DEFAULT_MEBIBYTES),
        ));
        settings.jobs = one(&matches, "jobs").unwrap_or(settings.jobs);
        settings.allow_rebuilt = matches.get_flag("allow-rebuilt");
        let placed = |name, spec: fn(String) -> Spec| {
            let places = matches.indices_of(name).into_iter().flatten();
            places.zip(all(&matches, name).into_iter().map(spec))
        };
        let mut entrants =
            Vec::from_iter(placed("config", Spec::Config).chain(placed("solver", Spec::Solver)));
        entrants.sort_by_key(|&(place, _)| place);
        let output = |&(name, format, _): &(_, _, _)| Some((format, one(&matches, name)?));
        Args {
            paths: all(&matches, "paths"),
            entrants: entrants.into_iter().map(|(_, spec)| spec).collect(),
            seeds: all(&matches, "seeds"),
            time_theories: matches.get_flag("time-theories"),
            settings,
            results: one(&matches, "results").unwrap_or_else(|| "compare.jsonl".into()),
            baseline: one(&matches, "baseline"),
            families: matches.get_flag("families"),
            outputs: OUTPUTS.iter().filter_map(output).collect(),
        }
    }
}

fn one<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Option<T> {
    matches.get_one(name).cloned()
}

fn all<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, name: &str) -> Vec<T> {
    matches.get_many(name).into_iter().flatten().cloned().collect()
}

pub fn command() -> Command {
    let flag = |name, value, help| Arg::new(name).long(name).value_name(value).help(help);
    let switch = |name, help| Arg::new(name).long(name).action(ArgAction::SetTrue).help(help);
    let file = |name, help| flag(name, "FILE", help).value_parser(value_parser!(PathBuf));
    let paths = Arg::new("paths")
        .value_name("PATH")
        .action(ArgAction::Append)
        .value_parser(value_parser!(PathBuf))
        .help(
            ".smt2 and .cnf files, or folders of them; without any, report on the stored results",
        );
    let running = [
        flag("config", "[LABEL:]OPTIONS", "Enter chronosmt with name=value,... or with default")
            .action(ArgAction::Append),
        flag(
            "solver",
            "[LABEL:]COMMAND",
            "Enter another solver; the file replaces {} or comes last",
        )
        .action(ArgAction::Append),
        flag("seeds", "N,...", "Run each configuration with each seed [default: 0]")
            .action(ArgAction::Append)
            .value_delimiter(',')
            .value_parser(value_parser!(u64)),
        flag("timeout", "SECONDS", "CPU time for each run [default: 10]")
            .value_parser(milliseconds),
        flag("memory", "MIB", "Resident memory for each run [default: 4096]")
            .value_parser(value_parser!(u64).range(1..)),
        flag("jobs", "N", "Runs at once [default: 1]")
            .short('j')
            .value_parser(value_parser!(NonZeroUsize)),
        switch("time-theories", "Count the time in each theory, which slows the runs"),
        switch("allow-rebuilt", "Resume even if an entrant's program has changed"),
    ];
    Command::new(super::SUBCOMMAND.name)
        .bin_name("chronosmt compare")
        .about(super::SUBCOMMAND.about)
        .arg_required_else_help(true)
        .args_override_self(true)
        .arg(paths)
        .args(running.map(|arg| arg.requires("paths")))
        .arg(file("results", "Store the runs here, and resume from it [default: compare.jsonl]"))
        .arg(flag("baseline", "LABEL", "Give times relative to this entrant [default: the first]"))
        .arg(switch("families", "Print a table for each family too"))
        .args(OUTPUTS.map(|(name, _, help)| file(name, help)))
}

fn milliseconds(seconds: &str) -> Result<u64, &'static str> {
    let seconds = seconds.parse().ok().filter(|seconds| (1e-3..=1e6).contains(seconds));
    seconds.map(|seconds: f64| (seconds * 1e3 + 0.5) as u64).ok_or("expected 0.001 to 1000000")
}
