//! `chronosmt derive`: runs or checks a derivation in one of the papers' transition systems.
//!
//! One guard `F ⊨ c` can take exponential time, so a step limit alone would not end every run. The
//! derivation therefore has a thread of its own, and the main thread prints it and keeps the time.

mod args;
mod derivation;
mod files;
mod output;
mod systems;

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::subcommand::Subcommand;
use args::Args;
use derivation::{End, Event, Job, Plan, Stop};
use output::Printer;

pub const SUBCOMMAND: Subcommand = Subcommand {
    name: "derive",
    about: "Print or check a derivation in a transition system for SAT",
    command: args::command,
    main,
};

const ILLEGAL: u8 = 1;
const TROUBLE: u8 = 2;
const UNFINISHED: u8 = 3;

/// How many steps the derivation may be ahead of a slow reader.
const STEPS_AHEAD: usize = 64;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] files::Error),
    #[error("cannot start the derivation: {0}")]
    Start(io::Error),
    #[error("the derivation ended without a result")]
    Lost,
    #[error("cannot print the derivation: {0}")]
    Print(#[from] io::Error),
}

fn main() -> ExitCode {
    ExitCode::from(match derive(Args::parse()) {
        Ok(End::Sat | End::Unsat | End::Open) => 0,
        Ok(End::Stopped(stop)) => {
            crate::complain(&stop);
            match stop {
                Stop::NotAStep { .. } | Stop::Illegal { .. } | Stop::Fault(_) => ILLEGAL,
                Stop::Blocked | Stop::StepLimit | Stop::Timeout => UNFINISHED,
            }
        }
        Err(Failure::Print(error)) if error.kind() == ErrorKind::BrokenPipe => TROUBLE,
        Err(failure) => {
            crate::complain(failure);
            TROUBLE
        }
    })
}

fn derive(args: Args) -> Result<End, Failure> {
    let (formula, steps) = files::read(&args.file, args.steps.as_deref())?;
    let plan = steps.map_or(Plan::Follow(args.strategy), Plan::Check);
    let output = BufWriter::new(io::stdout().lock());
    let mut printer = Printer::begin(output, args.format, args.system.name, &formula)?;

    let (sender, events) = mpsc::sync_channel(STEPS_AHEAD);
    let job = Job { plan, limit: args.limit, format: args.format, events: sender };
    let run = args.system.run;
    thread::Builder::new().spawn(move || run(formula, job)).map_err(Failure::Start)?;

    let end = print_steps(&events, args.timeout, &mut printer)?;
    printer.end(&end)?;
    Ok(end)
}

/// Only the time spent waiting for a step counts, so a pager cannot cause a timeout.
fn print_steps(
    events: &Receiver<Event>,
    mut time_left: Duration,
    printer: &mut Printer<impl Write>,
) -> Result<End, Failure> {
    loop {
        let waiting_since = Instant::now();
        let event = events.recv_timeout(time_left);
        time_left = time_left.saturating_sub(waiting_since.elapsed());
        match event {
            Ok(Event::Initial(state)) => printer.initial(&state)?,
            Ok(Event::Step { step, state }) => printer.step(&step, &state)?,
            Ok(Event::End(end)) => return Ok(end),
            Err(RecvTimeoutError::Timeout) => return Ok(End::Stopped(Stop::Timeout)),
            Err(RecvTimeoutError::Disconnected) => return Err(Failure::Lost),
        }
    }
}
