//! Runs one command within the limits.

use std::fs::File;
use std::io::{self, BufReader, Seek};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::Limits;
use super::meter::{self, Usage};
use super::outcome::{Outcome, Status, Transcript};
use super::sys::Group;

/// How often a long run is measured. A shorter run is never measured, so never disturbed.
const PERIOD: Duration = Duration::from_millis(20);
/// The limit is on CPU time, so that a busy machine is fair. This much more wall time, and a
/// second, ends a solver that sleeps.
const WALL_FACTOR: u32 = 4;
/// Keeps a solver that prints without end from filling the disk.
const MAX_OUTPUT_BYTES: u64 = 256 << 20;

/// Gives `None` once `stopped` says so: a run that was cut short is no result.
pub fn run(
    mut command: Command,
    limits: Limits,
    stopped: impl Fn() -> bool,
) -> io::Result<Option<Outcome>> {
    // Unlike pipes, files never block the solver, nor us if a descendant keeps them open.
    let (output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(errors.try_clone()?);
    let wall_limit = Duration::from_millis(limits.milliseconds) * WALL_FACTOR + Duration::new(1, 0);
    let started = Instant::now();
    let group = Group::spawn(&mut command, limits.milliseconds / 1000 + 2)?;
    let mut seen = Usage::default();
    let mut cut = None;
    while cut.is_none() && !group.has_exited()? && !stopped() {
        let elapsed = started.elapsed();
        thread::sleep((elapsed / 4).min(PERIOD));
        if elapsed < PERIOD {
            continue;
        }
        seen = seen.max(meter::sample(group.leader()));
        cut = if output.metadata()?.len() + errors.metadata()?.len() > MAX_OUTPUT_BYTES {
            Some((Status::Error, "too much output"))
        } else if elapsed > wall_limit {
            Some((Status::Timeout, "out of wall time"))
        } else {
            excess(seen, limits)
        };
    }
    let (exit, usage) = group.finish()?;
    let wall_us = started.elapsed().as_micros() as u64;
    if stopped() {
        return Ok(None);
    }
    let usage = usage.max(seen);
    let transcript = Transcript::read(rewound(output)?, rewound(errors)?)?;
    Ok(Some(transcript.judge(exit, cut.or(excess(usage, limits)), usage, wall_us)))
}

fn excess(usage: Usage, limits: Limits) -> Option<(Status, &'static str)> {
    if usage.peak_kib > limits.mebibytes.saturating_mul(1024) {
        Some((Status::Memout, ""))
    } else if usage.cpu_us > limits.milliseconds.saturating_mul(1000) {
        Some((Status::Timeout, ""))
    } else {
        None
    }
}

fn rewound(mut file: File) -> io::Result<BufReader<File>> {
    file.rewind()?;
    Ok(BufReader::new(file))
}
