//! `chronosmt view`: writes a page that shows one trace, or two side by side.

use std::env;
use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use chronosmt_lab::view::{Excerpt, Range, ReadError, write_page};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::decode::decode;
use crate::output::{resolve, write_whole};
use crate::subcommand::Subcommand;

pub const SUBCOMMAND: Subcommand = Subcommand {
    name: "view",
    about: "Write a page on which to step through a trace",
    command,
    main,
};

const TROUBLE: u8 = 2;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{path}: {1}", path = .0.display())]
    Read(PathBuf, ReadError),
    #[error("cannot write {path}: {1}", path = .0.display())]
    Write(PathBuf, io::Error),
    #[error("the page would overwrite {path}, which is an input", path = .0.display())]
    Overwrite(PathBuf),
    #[error("give --range once, or once for each trace")]
    Ranges,
    #[error("the range starts after the last event, which is number {0}")]
    PastTheEnd(u64),
}

fn command() -> Command {
    let path = |name, value| {
        Arg::new(name).value_name(value).value_parser(value_parser!(PathBuf)).required(true)
    };
    let range = Arg::new("range")
        .long("range")
        .value_name("FROM..TO")
        .action(ArgAction::Append)
        .value_parser(value_parser!(Range))
        .help("Show only these events, counted from 1; give it twice for a range in each trace");
    Command::new(SUBCOMMAND.name)
        .bin_name("chronosmt view")
        .about(SUBCOMMAND.about)
        .arg_required_else_help(true)
        .arg(path("left", "TRACE").help("A trace that --trace recorded"))
        .arg(path("right", "TRACE2").required(false).help("Another, to show beside it"))
        .arg(path("output", "FILE.html").short('o').long("output").help("The page to write"))
        .arg(range)
}

fn main() -> ExitCode {
    match view(&command().get_matches_from(env::args_os().skip(1))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            crate::complain(failure);
            ExitCode::from(TROUBLE)
        }
    }
}

fn view(args: &ArgMatches) -> Result<(), Failure> {
    let path = |name| args.get_one::<PathBuf>(name);
    let inputs = Vec::from_iter(["left", "right"].into_iter().filter_map(path));
    let output = path("output").cloned().unwrap_or_default();
    let ranges = Vec::<Range>::from_iter(args.get_many("range").into_iter().flatten().copied());
    if ranges.len() > inputs.len() {
        return Err(Failure::Ranges);
    }
    let target = resolve(&output);
    if let Some(&input) = inputs.iter().find(|input| resolve(input) == target) {
        return Err(Failure::Overwrite(input.clone()));
    }

    let mut traces = Vec::new();
    for (index, &input) in inputs.iter().enumerate() {
        let range = ranges.get(index).or(ranges.first()).copied().unwrap_or(Range::ALL);
        traces.push(read(input, range).map_err(|error| Failure::Read(input.clone(), error))?);
    }
    if traces.iter().all(Excerpt::misses_range) {
        return Err(Failure::PastTheEnd(traces.iter().map(Excerpt::total).max().unwrap_or(0)));
    }
    write_whole(&target, |file| write_page(&traces, file))
        .map_err(|error| Failure::Write(output, error))?;
    inputs.iter().zip(&traces).for_each(|(input, trace)| warn(input, trace));
    Ok(())
}

fn read(path: &Path, range: Range) -> Result<Excerpt, ReadError> {
    // Pages get passed on, so they don't tell where the trace was kept.
    let label = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    Excerpt::read(label, BufReader::new(decode(File::open(path)?)?), range)
}

fn warn(path: &Path, trace: &Excerpt) {
    let (path, total) = (path.display(), trace.total());
    if !trace.is_complete() {
        crate::complain(format_args!("{path} is incomplete: it is cut short after event {total}"));
    }
    if let Some(last) = trace.cut_after() {
        crate::complain(format_args!(
            "{path} has {total} events, and the page is full after event {last}; \
             pick others with --range FROM..TO, as in --range {}..",
            last + 1
        ));
    }
}
