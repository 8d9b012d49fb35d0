//! Rewrites the arguments that clients give Z3, cvc4, cvc5 and Yices as our own.
//!
//! Only what is listed here is rewritten, so a misspelt flag still reaches the parser and is an
//! error. The parser never learns of these flags, so they cost an ordinary run nothing.

use std::ffi::OsString;

/// Flags that ask for what is always so, or that tune a technique we lack.
const IGNORED: &[&str] = &[
    "-i",
    "-in",
    "-m",
    "-nw",
    "-q",
    "-smt2",
    "--finite-model-find",
    "--full-saturate-quant",
    "--incremental",
    "--interactive",
    "--no-condense-function-values",
    "--no-incremental",
    "--no-interactive",
    "--no-interactive-prompt",
    "--no-strict-parsing",
    "--produce-assertions",
    "--produce-assignments",
    "--produce-models",
    "--produce-unsat-assumptions",
    "--quiet",
    "--smt2-model-format",
    "--strings-exp",
];

/// Z3's parameters without a module that mean nothing here.
const IGNORED_PARAMETERS: &[&str] = &[
    "auto_config",
    "memory_max_alloc_count",
    "model",
    "model_compress",
    "model_validate",
    "type_check",
    "unsat_core",
    "verbose",
    "warning",
    "well_sorted_check",
];

const MODULES: &[&str] =
    &["model", "model_evaluator", "nlsat", "nnf", "parallel", "pp", "rewriter", "sat", "smt"];

/// A flag of a peer that takes a value.
#[derive(Clone, Copy)]
enum Valued {
    /// It is our flag of this name.
    Own(&'static str),
    Milliseconds,
    Language,
    Ignored,
}

#[derive(Debug, thiserror::Error)]
pub enum PeerError {
    #[error("{flag} takes {expected}, not '{value}'")]
    BadValue { flag: String, expected: &'static str, value: String },
    #[error("{0} needs a value")]
    NoValue(String),
}

/// What one argument comes to.
enum Rewritten {
    Flags(Vec<String>),
    Unchanged,
}

/// `takes_value` tells our own flags whose value is the next argument, which is left as it is.
pub fn rewrite(
    mut arguments: impl Iterator<Item = OsString>,
    takes_value: impl Fn(&str) -> bool,
) -> Result<Vec<OsString>, PeerError> {
    let mut own = Vec::from_iter(arguments.next());
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let untouched = match text.strip_prefix("--") {
            Some("") => usize::MAX,
            Some(name) => takes_value(name).into(),
            None => 0,
        };
        match translate(text, &mut arguments)? {
            Rewritten::Flags(flags) => own.extend(flags.into_iter().map(OsString::from)),
            Rewritten::Unchanged => own.push(argument),
        }
        own.extend(arguments.by_ref().take(untouched));
    }
    Ok(own)
}

fn translate(
    text: &str,
    rest: &mut impl Iterator<Item = OsString>,
) -> Result<Rewritten, PeerError> {
    let is_short = text.starts_with('-') && !text.starts_with("--");
    let (name, value) = match text.split_once(if is_short { ':' } else { '=' }) {
        Some((name, value)) => (name, Some(value)),
        None => (text, None),
    };
    match (valued_flag(name), value) {
        (Some(kind), Some(value)) => with_value(name, kind, value),
        (Some(_), None) if name == "-v" => Ok(Rewritten::Unchanged),
        (Some(kind), None) => match (!is_short).then(|| rest.next()).flatten() {
            Some(value) => with_value(name, kind, &value.to_string_lossy()),
            None => Err(PeerError::NoValue(name.to_owned())),
        },
        (None, Some(value)) => parameter(name, value),
        (None, None) => Ok(match name {
            "-version" => flags(&["--version"]),
            // Why3 passes it on every run, so it must not slow the search.
            "-st" => flags(&["--stats", "--time-theories=false"]),
            _ if IGNORED.contains(&name) => flags(&[]),
            _ => Rewritten::Unchanged,
        }),
    }
}

fn valued_flag(name: &str) -> Option<Valued> {
    Some(match name {
        "-T" => Valued::Own("timeout"),
        "-t" | "--tlimit" | "--tlimit-per" => Valued::Milliseconds,
        "--rlimit-per" => Valued::Own("rlimit"),
        "-rs" | "--random-seed" | "--sat-random-seed" => Valued::Own("seed"),
        "--lang" | "--input-language" | "--output-lang" => Valued::Language,
        "-memory" => Valued::Own("memory"),
        "-v" | "--verbosity" => Valued::Ignored,
        _ => return None,
    })
}

/// Z3's `key=value`. Anything else with an equals sign is our own flag, or the name of a file.
fn parameter(name: &str, value: &str) -> Result<Rewritten, PeerError> {
    let key = name.to_ascii_lowercase().replace('-', "_");
    let kind = match key.as_str() {
        "timeout" => Valued::Milliseconds,
        "memory_max_size" => Valued::Own("memory"),
        "rlimit" => Valued::Own("rlimit"),
        "smt.random_seed" | "sat.random_seed" => Valued::Own("seed"),
        "smt.mbqi" => {
            return match value.to_ascii_lowercase().parse() {
                Ok(true) => Ok(flags(&[])),
                Ok(false) => Ok(flags(&["--enumerations=0"])),
                Err(_) => Err(bad_value(name, "true or false", value)),
            };
        }
        "unsat_core" if value.eq_ignore_ascii_case("true") => {
            return Ok(flags(&["--produce-unsat-cores"]));
        }
        key if IGNORED_PARAMETERS.contains(&key) => Valued::Ignored,
        key if key.split_once('.').is_some_and(|(module, _)| MODULES.contains(&module)) => {
            Valued::Ignored
        }
        _ => return Ok(Rewritten::Unchanged),
    };
    with_value(name, kind, value)
}

fn with_value(name: &str, kind: Valued, value: &str) -> Result<Rewritten, PeerError> {
    match kind {
        Valued::Own(flag) => Ok(flags(&[&format!("--{flag}={value}")])),
        Valued::Milliseconds => match value.parse::<u64>() {
            Ok(ms) => Ok(flags(&[&format!("--timeout={}.{:03}", ms / 1000, ms % 1000)])),
            Err(_) => Err(bad_value(name, "a number of milliseconds", value)),
        },
        Valued::Language if !value.starts_with("smt") && value != "auto" => {
            Err(bad_value(name, "smt2", value))
        }
        Valued::Language | Valued::Ignored => Ok(flags(&[])),
    }
}

fn flags(flags: &[&str]) -> Rewritten {
    Rewritten::Flags(flags.iter().map(|&flag| flag.to_owned()).collect())
}

fn bad_value(flag: &str, expected: &'static str, value: &str) -> PeerError {
    PeerError::BadValue { flag: flag.to_owned(), expected, value: value.to_owned() }
}
