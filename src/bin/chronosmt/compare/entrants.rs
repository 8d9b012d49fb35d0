//! Reads `--config` and `--solver`, so that a mistake shows before anything runs.

use chronosmt::Options;
use chronosmt_lab::compare::Entrant;

use super::Failure;
use super::args::{Args, Spec};

const DEFAULT: &str = "default";

pub fn resolve(args: &Args) -> Result<Vec<Entrant>, Failure> {
    if args.entrants.is_empty() {
        return Ok(vec![config(DEFAULT, args)?]);
    }
    let entrant = |spec: &Spec| match spec {
        Spec::Config(text) => config(text, args),
        Spec::Solver(text) => solver(text),
    };
    args.entrants.iter().map(entrant).collect()
}

fn config(text: &str, args: &Args) -> Result<Entrant, Failure> {
    // No option has a colon, so a label may.
    let (label, settings) = text.rsplit_once(':').unwrap_or(("", text));
    // `--stats` alone would time the theories. A later flag overrides this one.
    let mut flags = vec![format!("--time-theories={}", args.time_theories)];
    for setting in settings.split(',').map(str::trim).filter(|s| !["", DEFAULT].contains(s)) {
        let (name, value) = setting.split_once('=').unwrap_or((setting, "true"));
        if name == "seed" {
            return Err(Failure::SeedInConfig(text.to_owned()));
        }
        Options::default().set(name, value).map_err(|error| Failure::Config(text.into(), error))?;
        flags.push(format!("--{name}={value}"));
    }
    let label = [label.trim(), settings.trim()].into_iter().find(|label| !label.is_empty());
    Ok(Entrant::ours(label.unwrap_or(DEFAULT), flags, &args.seeds)?)
}

fn solver(text: &str) -> Result<Entrant, Failure> {
    // A colon after the first word belongs to the command, as in `z3 -T:5`.
    let (label, command) = (text.split_once(':'))
        .filter(|(label, _)| !label.is_empty() && !label.contains(char::is_whitespace))
        .unwrap_or((text, text));
    Ok(Entrant::outside(label, command)?)
}
