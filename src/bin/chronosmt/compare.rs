//! `chronosmt compare`: runs the lab's comparison and writes its reports.

mod args;
mod entrants;

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use chronosmt::OptionError;
use chronosmt_lab::compare::{self as lab, Plan, Report};

use crate::subcommand::Subcommand;
use args::{Args, Format};

pub const SUBCOMMAND: Subcommand = Subcommand {
    name: "compare",
    about: "Compare configurations and other solvers on benchmark files",
    command: args::command,
    main,
};

const DISAGREEMENT: u8 = 1;
const TROUBLE: u8 = 2;
const INTERRUPTED: u8 = 130;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Lab(#[from] lab::Error),
    #[error("in --config {0}: {1}")]
    Config(String, OptionError),
    #[error("in --config {0}: give seeds with --seeds")]
    SeedInConfig(String),
    #[error("cannot write {path}: {1}", path = .0.display())]
    Write(PathBuf, io::Error),
    #[error("a report would overwrite {path}, which is an input", path = .0.display())]
    Overwrite(PathBuf),
    #[error("cannot print the summary: {0}")]
    Print(io::Error),
}

fn main() -> ExitCode {
    ExitCode::from(compare(Args::parse()).unwrap_or_else(|failure| {
        crate::complain(failure);
        TROUBLE
    }))
}

fn compare(args: Args) -> Result<u8, Failure> {
    let mut plan = None;
    if !args.paths.is_empty() {
        let plan = plan.insert(Plan::new(entrants::resolve(&args)?, &args.paths)?);
        args.baseline.as_ref().map_or(Ok(()), |label| plan.put_first(label))?;
    }
    // Before the runs, to fail early; and after them, when the results file surely exists.
    check_outputs(&args, plan.as_ref())?;
    if let Some(plan) = &plan {
        let missing = lab::run(plan, args.settings, &args.results, lab::catch_interrupts())?;
        if missing > 0 {
            crate::complain(format_args!(
                "interrupted with {missing} runs left; the same command resumes"
            ));
            return Ok(INTERRUPTED);
        }
        check_outputs(&args, Some(plan))?;
    }
    let report = Report::load(&args.results, plan.as_ref(), args.baseline.as_deref())?;
    match write!(io::stdout(), "{}", report.summary(args.families)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => return Err(Failure::Print(error)),
        _ => {}
    }
    for (format, path) in &args.outputs {
        write(&report, *format, path).map_err(|error| Failure::Write(path.clone(), error))?;
    }
    Ok(if report.has_disagreement() { DISAGREEMENT } else { 0 })
}

fn check_outputs(args: &Args, plan: Option<&Plan>) -> Result<(), Failure> {
    let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    for (_, path) in &args.outputs {
        let is_results = *path == args.results
            || identity(path).is_some_and(|file| Some(file) == identity(&args.results));
        if is_results || plan.is_some_and(|plan| plan.has_file(path)) {
            return Err(Failure::Overwrite(path.clone()));
        }
        if let Some(folder) = path.parent().filter(|folder| *folder != Path::new("")) {
            fs::metadata(folder).map_err(|error| Failure::Write(path.clone(), error))?;
        }
    }
    Ok(())
}

fn write(report: &Report, format: Format, path: &Path) -> io::Result<()> {
    crate::output::write_whole(path, |file| match format {
        Format::Csv => report.write_csv(file),
        Format::Html => write!(file, "{}", report.html()),
        Format::Cactus => write!(file, "{}", report.cactus()),
    })
}
