//! Solves a DIMACS CNF, and answers as the SAT competitions ask.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::mem::ManuallyDrop;
use std::process::ExitCode;
use std::time::Instant;

use chronosmt::StreamError;
use chronosmt::dimacs::{Cnf, Instance};
use chronosmt::sat::{Outcome, Solver};
use chronosmt_dimacs::CheckError;

use crate::args::Args;
use crate::failure::Failure;
use crate::{interrupt, observers, watch};

/// Keeps a `v` line within 80 columns up to ten million variables.
const VALUES_PER_LINE: usize = 8;

pub fn run(input: impl Read, args: &Args) -> Result<ExitCode, Failure> {
    let started = Instant::now();
    let cnf = read(input)?;
    let mut solver = Solver::new(args.options.sat_config());
    solver.set_observer(observers::open(args, Some(&cnf))?);
    if args.options.check {
        solver.keep_log();
    }
    interrupt::catch(&solver.interrupt_handle(), false);
    let budget = solver.budget();
    if args.shows_progress {
        budget.on_progress(watch::show_progress);
    }
    args.options.renew(budget, started.elapsed(), true);
    let (instance, loaded) = Instance::load(&cnf, solver);
    // The system frees the memory at exit faster than dropping the solver would.
    let mut instance = ManuallyDrop::new(instance);
    let solver = instance.solver();
    let outcome =
        loaded.map_or_else(|why| Ok(Outcome::Unknown(why)), |()| solver.solve(&[], &mut ()));
    // After a fault too, the steps that led to it are worth having.
    let written = observers::finish(solver.set_observer(None));
    if written.is_err() {
        // Half of a proof must not stay. A device can't be emptied, and keeps nothing.
        args.proof.iter().filter(|path| path.is_file()).for_each(|path| drop(File::create(path)));
    }
    let mut outcome = outcome?;
    written?;
    if outcome == Outcome::Unsat && args.options.check {
        match instance.certify() {
            Err(CheckError::Exhausted(why)) => outcome = Outcome::Unknown(why),
            checked => checked?,
        }
    }

    let (verdict, status, model) = match outcome {
        Outcome::Sat => ("SATISFIABLE", 10, Some(instance.model())),
        Outcome::Unsat => ("UNSATISFIABLE", 20, None),
        Outcome::Unknown(why) => {
            crate::complain(format_args!("gave up: {why}"));
            ("UNKNOWN", 0, None)
        }
    };
    if (args.options.check || args.options.check_models)
        && let Some(position) = model.as_ref().and_then(|model| cnf.first_falsified(model))
    {
        return Err(Failure::WrongModel(position + 1));
    }
    answer(verdict, model).map_err(StreamError::Write)?;
    if let Some(format) = args.stats {
        let counters = instance.solver().counters().iter();
        let report = format.render(counters.map(|(name, count)| (name.replace('_', "-"), count)));
        writeln!(io::stderr(), "{report}").map_err(StreamError::Write)?;
    }
    Ok(ExitCode::from(status))
}

fn read(mut input: impl Read) -> Result<Cnf, Failure> {
    let mut text = Vec::new();
    input.read_to_end(&mut text).map_err(StreamError::Read)?;
    let cnf = Cnf::parse(&text)?;
    for warning in cnf.warnings() {
        crate::complain(format_args!("warning: {warning}"));
    }
    Ok(cnf)
}

fn answer(verdict: &str, model: Option<Vec<i32>>) -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    writeln!(output, "s {verdict}")?;
    if let Some(mut model) = model {
        model.push(0);
        for line in model.chunks(VALUES_PER_LINE) {
            write!(output, "v")?;
            line.iter().try_for_each(|lit| write!(output, " {lit}"))?;
            writeln!(output)?;
        }
    }
    output.flush()
}
