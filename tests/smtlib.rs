//! Runs each script under `smtlib-tests/` as a test named after its path.
//!
//! A line `;> TEXT` in a script is the next line of output owed, and `...` at its end stands for
//! the rest of that line. Every script runs in each backtracking mode, with its models checked, and
//! again with certificates.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use chronosmt::{Options, Session, run_script};
use libtest_mimic::{Arguments, Failed, Trial};

fn main() -> io::Result<ExitCode> {
    let mut trials = Vec::new();
    for topic in entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("smtlib-tests"))? {
        for script in entries(&topic)? {
            let name = format!("{}::{}", stem(&topic), stem(&script));
            trials.push(Trial::test(name, move || check(&script)));
        }
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn check(path: &Path) -> Result<(), Failed> {
    let script = fs::read_to_string(path)?;
    let expected: Vec<&str> = script.lines().filter_map(|line| line.strip_prefix(";> ")).collect();
    if expected.is_empty() {
        return Err("the script expects no reply".into());
    }
    let checks =
        |mode: &chronosmt::Backtrack| ["check-models", "check"].map(|check| (mode.name(), check));
    for (mode, check) in chronosmt::Backtrack::ALL.iter().flat_map(checks) {
        let mut options = Options::default();
        for (name, value) in [
            ("backtrack", mode),
            ("chrono-threshold", "0"),
            (check, "true"),
            ("check-invariants", "true"),
        ] {
            options.set(name, value)?;
        }
        compare(&expected, &run_script(&script, options))
            .map_err(|why| format!("{mode}, {check}: {why}"))?;
    }
    let mut session = Session::new(Options::default(), Vec::new());
    session.run(Trickle(script.as_bytes()))?;
    let output = String::from_utf8(session.into_output())?;
    Ok(compare(&expected, &output).map_err(|why| format!("byte by byte: {why}"))?)
}

fn compare(expected: &[&str], output: &str) -> Result<(), String> {
    let mut lines = output.lines();
    for (want, number) in expected.iter().zip(1..) {
        let got = lines.next().unwrap_or("no reply");
        if !want.strip_suffix("...").map_or(got == *want, |start| got.starts_with(start)) {
            return Err(format!("reply {number}\nexpected: {want}\n     got: {got}"));
        }
    }
    lines.next().map_or(Ok(()), |extra| Err(format!("unexpected reply: {extra}")))
}

/// Gives one byte at a time, as the slowest of pipes would.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::take(&mut self.0, 1).read(buffer)
    }
}
