//! Prints a derivation as it comes. The JSON is one whole document however the derivation ends.

use std::fmt::Display;
use std::io::{self, Write};

use chronosmt_calculus::logic::Formula;
use chronosmt_calculus::system::Error;
use serde::Serialize;
use serde_json::{Value, json};

use super::derivation::{End, Stop};

/// Raised when a field of the JSON goes or changes its meaning.
const VERSION: u32 = 1;

/// The text's column for steps, which fits a propagation by a short clause.
const STEP_WIDTH: usize = 30;

#[derive(Clone, Copy)]
pub enum Format {
    Text,
    Json,
}

impl Format {
    pub fn render(self, state: &(impl Display + Serialize)) -> String {
        match self {
            Self::Text => state.to_string(),
            Self::Json => serde_json::to_string(state).expect("the keys of a state are literals"),
        }
    }
}

pub struct Printer<W> {
    output: W,
    format: Format,
    has_initial: bool,
    steps: usize,
}

impl<W: Write> Printer<W> {
    pub fn begin(mut output: W, format: Format, system: &str, input: &Formula) -> io::Result<Self> {
        let input = json!(input);
        match format {
            Format::Text => writeln!(output, "input = {}", input.to_string().replace(',', ", "))?,
            Format::Json => {
                writeln!(output, r#"{{"version":{VERSION},"system":"{system}","input":{input},"#)?;
            }
        }
        Ok(Self { output, format, has_initial: false, steps: 0 })
    }

    pub fn initial(&mut self, state: &str) -> io::Result<()> {
        self.has_initial = true;
        match self.format {
            Format::Text => self.row("", state),
            Format::Json => write!(self.output, "\"initial\":{state},\n\"steps\":["),
        }
    }

    pub fn step(&mut self, step: &str, state: &str) -> io::Result<()> {
        self.steps += 1;
        match self.format {
            Format::Text => self.row(step, state)?,
            Format::Json => {
                let comma = if self.steps > 1 { "," } else { "" };
                let (rule, step) = (json!(step.split(' ').next()), json!(step));
                writeln!(self.output, "{comma}")?;
                write!(self.output, r#"{{"rule":{rule},"step":{step},"state":{state}}}"#)?;
            }
        }
        // The next step may be long in coming.
        self.output.flush()
    }

    pub fn end(mut self, end: &End) -> io::Result<()> {
        match self.format {
            Format::Text => {
                let plural = if self.steps == 1 { "" } else { "s" };
                writeln!(self.output, "{} after {} step{plural}", result(end), self.steps)?;
            }
            Format::Json => {
                if !self.has_initial {
                    self.initial("null")?;
                }
                write!(self.output, "\n],\n\"result\":\"{}\"", result(end))?;
                if let End::Stopped(stop) = end {
                    write!(self.output, ",\"error\":{}", details(stop))?;
                }
                writeln!(self.output, "}}")?;
            }
        }
        self.output.flush()
    }

    fn row(&mut self, step: &str, state: &str) -> io::Result<()> {
        writeln!(self.output, "{:4}  {step:STEP_WIDTH$}  {state}", self.steps)
    }
}

fn result(end: &End) -> &'static str {
    match end {
        End::Sat => "sat",
        End::Unsat => "unsat",
        End::Open => "open",
        End::Stopped(Stop::NotAStep { .. } | Stop::Illegal { .. } | Stop::Fault(_)) => "illegal",
        End::Stopped(Stop::Blocked) => "blocked",
        End::Stopped(Stop::StepLimit) => "limit",
        End::Stopped(Stop::Timeout) => "timeout",
    }
}

fn details(stop: &Stop) -> Value {
    let mut details = json!({ "message": stop.to_string() });
    if let Stop::NotAStep { line, .. } | Stop::Illegal { line, .. } = stop {
        details["line"] = json!(line);
    }
    if let Stop::Illegal { error: Error::Guard(guard), .. } = stop {
        details["guard"] = json!(guard);
    }
    details
}
