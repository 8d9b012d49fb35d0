//! The command line of the random tester.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use chronosmt_fuzz::{Campaign, Chronosmt, Configuration, Error, Logic, Size, Summary, generate};
use clap::Parser;

/// Tests chronosmt on random incremental SMT-LIB scripts.
///
/// The exit status is 1 if a script fails, and 2 if testing could not go on.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The logics to test, with commas between. [default: all]
    #[arg(long, value_delimiter = ',', ignore_case = true, default_values = Logic::ALL.map(Logic::name), hide_default_value = true)]
    logic: Vec<Logic>,
    /// The number of scripts in each logic.
    #[arg(long, short = 'n', default_value_t = 1000)]
    count: u64,
    /// The seed of the first script; the others follow in order.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The size of the scripts.
    #[arg(long, default_value = "mixed")]
    size: Size,
    /// Solver options to test; repeat for more. [default: each backtracking mode]
    #[arg(long, value_name = "NAME=VALUE,...")]
    config: Vec<Configuration>,
    /// Test every mode with every hint style and sync style, each under the options of --config.
    #[arg(long)]
    combinations: bool,
    /// Run each script in only N of the configurations, which the seeds take in turn.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    spread: Option<u16>,
    /// A solver to compare with, reading standard input, such as 'z3 -in'.
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// The number of threads.
    #[arg(long, short, default_value_t = 1)]
    jobs: usize,
    /// The time for one check of the solver, and for one script of the peer.
    #[arg(long, value_name = "SECONDS", default_value_t = 20)]
    timeout: u32,
    /// The time for shrinking one failure.
    #[arg(long, value_name = "SECONDS", default_value_t = 20)]
    shrink_time: u32,
    /// Leave a logic after this many failures.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    max_failures: u16,
    /// Write the shrunk failures to this folder instead of printing them.
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
    /// Print the scripts instead of running them.
    #[arg(long)]
    print: bool,
    /// Test and shrink this script instead of generated ones.
    #[arg(long, value_name = "FILE", conflicts_with = "print")]
    replay: Option<PathBuf>,
}

fn main() -> ExitCode {
    report_each_panic_once();
    match run(&Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Shrinking repeats a panic hundreds of times; its place and backtrace are wanted once.
fn report_each_panic_once() {
    let (report, seen) = (std::panic::take_hook(), Mutex::new(Vec::new()));
    std::panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map(ToString::to_string);
        if let Ok(mut seen) = seen.lock()
            && !seen.contains(&place)
        {
            seen.push(place);
            report(panic);
        }
    }));
}

/// Returns whether every script passed.
fn run(arguments: &Arguments) -> Result<bool, Error> {
    let mut campaign = Campaign {
        spread: arguments.spread.map(usize::from),
        peer: arguments.peer.clone(),
        size: arguments.size,
        timeout: Duration::from_secs(arguments.timeout.into()),
        shrink_time: Duration::from_secs(arguments.shrink_time.into()),
        max_failures: arguments.max_failures.into(),
        jobs: arguments.jobs,
        ..Campaign::new(&Chronosmt)
    };
    if arguments.combinations {
        let adjust = |base: Configuration| arguments.config.iter().fold(base, Configuration::then);
        campaign.configurations = Configuration::combinations().into_iter().map(adjust).collect();
    } else if !arguments.config.is_empty() {
        campaign.configurations.clone_from(&arguments.config);
    }
    if let Some(path) = &arguments.replay {
        let text = fs::read_to_string(path).map_err(|cause| Error::File(path.clone(), cause))?;
        return report(arguments, "replay", || campaign.replay(&text.parse()?, arguments.seed));
    }
    let seeds = arguments.seed..arguments.seed.saturating_add(arguments.count);
    let mut passed = true;
    for &logic in &arguments.logic {
        if arguments.print {
            for seed in seeds.clone() {
                println!("; seed: {seed}\n{}(reset)", generate(logic, arguments.size, seed));
            }
        } else {
            passed &= report(arguments, logic.name(), || campaign.run(logic, seeds.clone()))?;
        }
    }
    Ok(passed)
}

/// Runs `test` and prints its outcome. Returns whether it passed.
fn report(
    arguments: &Arguments,
    title: &str,
    test: impl FnOnce() -> Result<Summary, Error>,
) -> Result<bool, Error> {
    let start = Instant::now();
    let summary = test()?;
    for failure in &summary.failures {
        let Some(folder) = &arguments.save else {
            println!("{failure}");
            continue;
        };
        let path = folder.join(format!("{title}-{}.smt2", failure.seed));
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(&path, failure.to_string()))
            .map_err(|cause| Error::File(path.clone(), cause))?;
        println!("{}: {:?}", path.display(), failure.fault.kind);
    }
    println!("{title}: {summary}; {:.1} s", start.elapsed().as_secs_f64());
    Ok(summary.failures.is_empty())
}
