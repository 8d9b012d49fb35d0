//! Reads what a solver printed, and judges how its run ended.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read};
use std::process::ExitStatus;

use serde::{Deserialize, Serialize};

use super::meter::Usage;

/// Holds our counters with room to spare. The rest of a longer line is skipped.
const MAX_LINE_BYTES: u64 = 1 << 16;
const MAX_DETAIL_CHARS: usize = 200;
/// What Rust, C++ and C programs say when an allocation fails.
const OUT_OF_MEMORY: [&str; 3] = ["memory allocation of", "bad_alloc", "out of memory"];

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Solved,
    Unknown,
    Timeout,
    Memout,
    Error,
    Crash,
}

impl Status {
    pub const UNSOLVED: [Status; 5] =
        [Self::Timeout, Self::Memout, Self::Unknown, Self::Error, Self::Crash];

    pub fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Unknown => "unknown",
            Self::Timeout => "timeout",
            Self::Memout => "memout",
            Self::Error => "error",
            Self::Crash => "crash",
        }
    }

    pub fn is_fault(self) -> bool {
        matches!(self, Self::Error | Self::Crash)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub status: Status,
    /// One of `s`, `u` and `?` for each check before the first error.
    pub answers: String,
    pub cpu_us: u64,
    pub wall_us: u64,
    pub peak_kib: u64,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub detail: String,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub counters: BTreeMap<String, u64>,
}

impl Outcome {
    pub fn seconds(&self) -> f64 {
        self.cpu_us as f64 / 1e6
    }
}

#[derive(Default)]
pub struct Transcript {
    answers: String,
    /// The first `(error ...)` reply.
    error: Option<String>,
    /// The first line of standard error.
    complaint: Option<String>,
    /// The solver says that it met a limit of its own.
    gave_up: Option<Status>,
    counters: BTreeMap<String, u64>,
}

impl Transcript {
    pub fn read(output: impl BufRead, errors: impl BufRead) -> io::Result<Transcript> {
        let mut transcript = Transcript::default();
        for_lines(output, |line| transcript.reply(line))?;
        for_lines(errors, |line| match serde_json::from_str(line) {
            Ok(counters) => transcript.counters = counters,
            Err(_) => {
                transcript.notice_memout(line);
                transcript.complaint.get_or_insert_with(|| shorten(line));
            }
        })?;
        Ok(transcript)
    }

    fn reply(&mut self, line: &str) {
        // After a refused command, the solver answers another question than the file's.
        if self.error.is_some() {
            return;
        }
        match line.strip_prefix("s ").unwrap_or(line) {
            "sat" | "SATISFIABLE" => self.answers.push('s'),
            "unsat" | "UNSATISFIABLE" => self.answers.push('u'),
            "unknown" | "UNKNOWN" | "INDETERMINATE" => self.answers.push('?'),
            "timeout" => self.gave_up = Some(Status::Timeout),
            _ if line.starts_with("(error") => {
                self.notice_memout(line);
                self.error = Some(shorten(line));
            }
            _ => {}
        }
    }

    fn notice_memout(&mut self, line: &str) {
        let line = line.to_ascii_lowercase();
        if OUT_OF_MEMORY.iter().any(|phrase| line.contains(phrase)) {
            self.gave_up = Some(Status::Memout);
        }
    }

    /// `cut` is the limit that the run broke, if any.
    pub fn judge(
        self,
        exit: ExitStatus,
        cut: Option<(Status, &str)>,
        usage: Usage,
        wall_us: u64,
    ) -> Outcome {
        let explained = |what: String| match self.error.as_ref().or(self.complaint.as_ref()) {
            Some(message) => format!("{what}: {message}"),
            None => what,
        };
        let (status, detail) = match (cut, self.gave_up, exit.code()) {
            (Some((status, detail)), ..) => (status, detail.to_owned()),
            (_, Some(status), _) => (status, explained("the solver gave up".into())),
            // A signal, a Rust panic, or a shell's report of a signal.
            (.., None | Some(101 | 129..=159)) => (Status::Crash, explained(exit.to_string())),
            // SAT solvers exit with 10 or 20.
            (.., Some(code)) if self.error.is_some() || ![0, 10, 20].contains(&code) => {
                (Status::Error, explained(exit.to_string()))
            }
            _ if self.answers.is_empty() => (Status::Error, explained("no answer".into())),
            _ if self.answers.contains('?') => (Status::Unknown, String::new()),
            _ => (Status::Solved, String::new()),
        };
        let Usage { cpu_us, peak_kib } = usage;
        let Transcript { answers, counters, .. } = self;
        Outcome { status, answers, cpu_us, wall_us, peak_kib, detail, counters }
    }
}

/// Visits the lines that aren't blank, in bounded memory.
fn for_lines(mut input: impl BufRead, mut visit: impl FnMut(&str)) -> io::Result<()> {
    let mut line = Vec::new();
    while input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? > 0 {
        if !line.ends_with(b"\n") {
            input.skip_until(b'\n')?;
        }
        if !line.trim_ascii().is_empty() {
            visit(&String::from_utf8_lossy(line.trim_ascii()));
        }
        line.clear();
    }
    Ok(())
}

fn shorten(line: &str) -> String {
    line.chars().take(MAX_DETAIL_CHARS).collect()
}

#[test]
fn endings_are_told_apart() {
    use std::os::unix::process::ExitStatusExt;
    let long_line = format!("{}sat\nunsat", "x".repeat(MAX_LINE_BYTES as usize));
    for (output, errors, wait_status, status, answers) in [
        ("success\nsat\r\nunsat\n", "", 0, Status::Solved, "su"),
        ("c sat\ns SATISFIABLE\nv 1 0\n", "", 10 << 8, Status::Solved, "s"),
        (long_line.as_str(), "", 0, Status::Solved, "u"),
        ("sat\nunknown\n", "", 0, Status::Unknown, "s?"),
        ("unsat\n(error \"no\")\nsat\n", "", 0, Status::Error, "u"),
        ("", "", 0, Status::Error, ""),
        ("sat\n", "", 1 << 8, Status::Error, "s"),
        ("sat\n", "", libc::SIGSEGV, Status::Crash, "s"),
        ("", "panicked", 101 << 8, Status::Crash, ""),
        ("", "memory allocation of 9 bytes failed", libc::SIGABRT, Status::Memout, ""),
        ("timeout\n", "", 0, Status::Timeout, ""),
    ] {
        let transcript = Transcript::read(output.as_bytes(), errors.as_bytes()).unwrap();
        let outcome =
            transcript.judge(ExitStatus::from_raw(wait_status), None, Usage::default(), 0);
        assert_eq!((outcome.status, outcome.answers.as_str()), (status, answers), "{output}");
    }
}
