//! Another solver, kept running behind a pipe.
//!
//! Starting a solver costs as much as answering a script, so one process serves many: an `echo`
//! marks the end of each, and a `reset` follows. Threads do the writing and reading, so that a
//! peer that hangs costs one timeout.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::sorts::spelt_out;
use crate::{Answer, Error, Script, Sexp};

const END_MARK: &str = "end-of-script";

/// A command that reads SMT-LIB on standard input, such as `z3 -in`.
#[derive(Debug)]
pub struct Peer {
    command: String,
    timeout: Duration,
    process: Option<Process>,
}

impl Peer {
    /// `command` is split at white space, and started at the first question. It gets `timeout`
    /// for each script.
    pub fn new(command: &str, timeout: Duration) -> Self {
        Self { command: command.to_owned(), timeout, process: None }
    }

    /// The peer's answer to each check, `None` for `unknown`. The list stops at its first error,
    /// crash or timeout, since later answers may be to another problem.
    pub fn answers(&mut self, script: &Script) -> Result<Vec<Option<Answer>>, Error> {
        let mut script = spelt_out(script).ok_or(Error::IllSorted)?;
        widen_differences(&mut script);
        let process = match self.process.take() {
            Some(process) => process,
            None => Process::start(&self.command)
                .map_err(|cause| Error::PeerStart(self.command.clone(), cause))?,
        };
        let deadline = Instant::now() + self.timeout;
        let mut answers = Vec::new();
        if process.input.send(format!("{script}(echo \"{END_MARK}\")\n(reset)\n")).is_err() {
            return Ok(answers);
        }
        let patience = || deadline.saturating_duration_since(Instant::now());
        while let Ok(line) = process.lines.recv_timeout(patience()) {
            match line.trim().trim_matches('"') {
                END_MARK => {
                    self.process = Some(process);
                    break;
                }
                "" | "success" => {}
                reply @ ("sat" | "unsat" | "unknown") => answers.push(Answer::from_reply(reply)),
                _ => break,
            }
        }
        Ok(answers)
    }
}

/// Z3 answers `unknown` in a logic of differences if its own preprocessing leaves another sum.
fn widen_differences(script: &mut Script) {
    if let Some(Sexp::List(items)) = script.commands.first_mut()
        && let [_, Sexp::Atom(logic)] = items.as_mut_slice()
    {
        *logic = logic.replace("IDL", "LIA").replace("RDL", "LRA");
    }
}

/// Whether a peer must give our answers to `script`. It may take a declared sort to be infinite,
/// which shows if the sort indexes a constant array.
pub(crate) fn can_judge(script: &Script) -> bool {
    !script.commands.iter().any(has_constant_over_declared)
}

fn has_constant_over_declared(node: &Sexp) -> bool {
    match node.split() {
        ("as", [_, sort]) => sort.split().1.first().is_some_and(mentions_declared),
        _ => node.items().iter().any(has_constant_over_declared),
    }
}

fn mentions_declared(sort: &Sexp) -> bool {
    match sort.split() {
        ("Array", parts) => parts.iter().any(mentions_declared),
        (name, _) => !matches!(name, "Bool" | "Int" | "Real" | "_"),
    }
}

#[derive(Debug)]
struct Process {
    child: Child,
    input: Sender<String>,
    lines: Receiver<String>,
}

impl Process {
    fn start(command: &str) -> std::io::Result<Self> {
        let mut words = command.split_whitespace();
        let mut child = Command::new(words.next().unwrap_or_default())
            .args(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let mut stdin = child.stdin.take().expect("standard input is piped");
        let stdout = BufReader::new(child.stdout.take().expect("standard output is piped"));
        let ((input, texts), (output, lines)) = (channel::<String>(), channel());
        // Both threads end when the process or their channel does.
        thread::spawn(move || texts.iter().try_for_each(|text| stdin.write_all(text.as_bytes())));
        thread::spawn(move || {
            stdout.lines().map_while(Result::ok).try_for_each(|l| output.send(l))
        });
        Ok(Self { child, input, lines })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // These fail only if the process is already gone.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
