//! The dialogue: read a command, run it, send the reply.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::PathBuf;

use chronosmt_sat::{Event, Interrupt, Observer, Progress};
use chronosmt_solver::{Options, Profile, Solver, Statistics};

use super::advice::excerpt;
use super::error::{Cause, Failure};
use super::interpreter::{Interpreter, Reply};
use super::reader::{Position, Reader};

/// Runs an SMT-LIB script and returns all its replies, errors included. As in a [`Session`], the
/// script may name a file as an output channel.
///
/// ```
/// let script = "(declare-const x Real) (assert (< x x)) (check-sat)";
/// assert_eq!(chronosmt::run_script(script, chronosmt::Options::default()), "unsat\n");
/// ```
pub fn run_script(text: &str, options: Options) -> String {
    let mut replies = Vec::new();
    // This fails only if the script sends its replies to a file that cannot take them.
    let result = Session::new(options, &mut replies).run(text.as_bytes());
    let mut replies = String::from_utf8_lossy(&replies).into_owned();
    if let Err(error) = result {
        replies += &error_reply(&error.to_string());
        replies.push('\n');
    }
    replies
}

/// Why a [`Session`] had to stop. Bad commands do not stop it: they get an error as their reply.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    /// The input could not be read.
    #[error("cannot read the input: {0}")]
    Read(io::Error),
    /// A reply could not be written.
    #[error("cannot write the output: {0}")]
    Write(io::Error),
    /// The file of [`Session::write_proofs_to`] could not be written.
    #[error("cannot write the proof: {0}")]
    Proof(io::Error),
}

/// An SMT-LIB 2.6 interpreter that replies to each command as soon as it is complete.
///
/// A script can make the session append to any file, by naming it as an output channel.
///
/// ```
/// use chronosmt::{Options, Session};
///
/// let mut session = Session::new(Options::default(), Vec::new());
/// session.run("(declare-const p Bool) (assert p) (check-sat)".as_bytes())?;
/// session.run("(get-value (p))".as_bytes())?;
/// assert_eq!(session.error_count(), 0);
/// assert_eq!(session.into_output(), b"sat\n((p true))\n");
/// # Ok::<(), chronosmt::StreamError>(())
/// ```
pub struct Session<W> {
    interpreter: Interpreter,
    /// What `(reset)` returns to.
    options: Options,
    output: W,
    proof_file: Option<PathBuf>,
    explains_errors: bool,
    errors: u64,
    exited: bool,
}

impl<W: Write> Session<W> {
    /// A session that writes to `output` what a script sends to `"stdout"`.
    pub fn new(options: Options, output: W) -> Session<W> {
        Session::with_observer(options, output, None)
    }

    /// A session whose solvers all report to `observer`. See
    /// [`Solver::with_observer`](crate::Solver::with_observer).
    pub fn with_observer(
        options: Options,
        output: W,
        observer: Option<Box<dyn Observer>>,
    ) -> Session<W> {
        let interpreter = Interpreter::new(Solver::with_observer(options.clone(), observer));
        Session {
            interpreter,
            options,
            output,
            proof_file: None,
            explains_errors: false,
            errors: 0,
            exited: false,
        }
    }

    /// Turns proofs on, whatever a script says. Each `unsat` then replaces this file's content by
    /// its proof in Alethe.
    pub fn write_proofs_to(&mut self, path: impl Into<PathBuf>) {
        self.proof_file = Some(path.into());
    }

    /// Ends the observation, and gives back the observer.
    pub fn take_observer(&mut self) -> Option<Box<dyn Observer>> {
        self.interpreter.solver.take_observer()
    }

    /// Runs the commands of `input` until it ends or says `(exit)`. It needs no buffering.
    ///
    /// A later call goes on from the same state, with its own line numbers. After `(exit)` it
    /// does nothing.
    pub fn run(&mut self, input: impl Read) -> Result<(), StreamError> {
        let mut reader = Reader::new(input);
        while !self.exited && reader.advance().map_err(StreamError::Read)? {
            self.interpreter.solver.options_mut().produce_proofs |= self.proof_file.is_some();
            match self.interpreter.run(reader.command()) {
                Ok(reply) => self.reply(reply)?,
                // The cut may have left half of a name, which is not the cause.
                Err(_) if reader.is_cut_off() => self.report(&mut reader, &Cause::CutOff.into())?,
                Err(failure) => self.report(&mut reader, &failure)?,
            }
        }
        Ok(())
    }

    /// The number of commands answered with an error.
    pub fn error_count(&self) -> u64 {
        self.errors
    }

    /// Whether to follow each error by its line of the script and the nearest known name, on the
    /// diagnostic channel.
    pub fn explain_errors(&mut self, explains: bool) {
        self.explains_errors = explains;
    }

    /// A handle with which another thread can stop a check. It outlasts `(reset)`.
    pub fn interrupt_handle(&self) -> Interrupt {
        self.solver().interrupt_handle()
    }

    /// Has `listener` called each second of a check.
    pub fn on_progress(&mut self, listener: impl Fn(Progress) + Send + Sync + 'static) {
        self.interpreter.solver.on_progress(listener);
    }

    /// The counters, summed over the checks since the last `(reset)`.
    pub fn statistics(&self) -> Statistics {
        self.solver().statistics()
    }

    /// The instances of each quantifier, over the same checks.
    pub fn profile(&self) -> Profile {
        self.solver().profile()
    }

    /// The number of terms that are held.
    #[doc(hidden)]
    pub fn term_count(&self) -> usize {
        self.solver().terms().len()
    }

    fn solver(&self) -> &Solver {
        &self.interpreter.solver
    }

    /// Writes a line to the script's diagnostic channel, standard error by default.
    pub fn write_diagnostic(&mut self, line: &str) -> Result<(), StreamError> {
        let channel = &mut self.interpreter.settings.diagnostic;
        channel.send(&mut self.output, line.to_owned()).map_err(StreamError::Write)
    }

    /// Ends the session and gives back its writer.
    pub fn into_output(self) -> W {
        self.output
    }

    fn reply(&mut self, reply: Reply) -> Result<(), StreamError> {
        match reply {
            Reply::Text(text) => self.send(text),
            Reply::Unsat => {
                // A client that has the answer may go on to read the file.
                self.write_proof()?;
                self.send("unsat".to_owned())?;
                self.report_trust()
            }
            Reply::Unsupported => self.send("unsupported".to_owned()),
            Reply::Success => self.acknowledge(),
            Reply::Exit => {
                self.exited = true;
                self.acknowledge()
            }
            // A client that had `:print-success` on is waiting for this last one.
            Reply::Reset => {
                self.acknowledge()?;
                let mut observer = self.take_observer();
                observer.iter_mut().for_each(|observer| observer.event(Event::Reset));
                let mut solver = Solver::with_observer(self.options.clone(), observer);
                solver.succeed(&mut self.interpreter.solver);
                self.interpreter = Interpreter::new(solver);
                Ok(())
            }
        }
    }

    fn write_proof(&mut self) -> Result<(), StreamError> {
        let Some(path) = &self.proof_file else { return Ok(()) };
        let mut file = BufWriter::new(File::create(path).map_err(StreamError::Proof)?);
        let written = self.interpreter.proof().ok().flatten().map(|proof| write!(file, "{proof}"));
        match written {
            Some(written) => written.and_then(|()| file.flush()).map_err(|error| {
                // Half of a proof must not stay. A device can't be emptied, and keeps nothing.
                let _ = file.into_parts().0.set_len(0);
                StreamError::Proof(error)
            }),
            None => {
                self.errors += 1;
                self.write_diagnostic(
                    "unsupported: only QF_UF, QF_LRA, QF_LIA and their like have proofs",
                )
            }
        }
    }

    fn report_trust(&mut self) -> Result<(), StreamError> {
        let mut trusted = self.solver().trusted_steps().unwrap_or_default();
        trusted.sort_unstable();
        trusted.chunk_by(|a, b| a == b).try_for_each(|like| {
            self.write_diagnostic(&format!(
                "; steps taken on trust: {} for {}",
                like.len(),
                like[0]
            ))
        })
    }

    fn acknowledge(&mut self) -> Result<(), StreamError> {
        if self.interpreter.settings.print_success {
            self.send("success".to_owned())
        } else {
            Ok(())
        }
    }

    fn report(
        &mut self,
        reader: &mut Reader<impl Read>,
        failure: &Failure,
    ) -> Result<(), StreamError> {
        let (Position { line, column, .. }, cause) =
            (reader.locate(failure.offset), &failure.cause);
        self.errors += 1;
        self.send(error_reply(&format!("line {line} column {column}: {cause}")))?;
        if !self.explains_errors {
            return Ok(());
        }
        let mut text = excerpt(reader.command(), failure.offset as usize, line);
        if let Some(name) = self.interpreter.suggestion(cause) {
            text += &format!(" did you mean '{}'?", name.replace(char::is_control, " "));
        }
        self.write_diagnostic(&text)
    }

    fn send(&mut self, line: String) -> Result<(), StreamError> {
        self.interpreter.settings.regular.send(&mut self.output, line).map_err(StreamError::Write)
    }
}

/// Clients read an error as one line, and some cannot read a double quote inside it.
fn error_reply(message: &str) -> String {
    let message = message.replace('"', "'").replace(char::is_control, " ");
    format!("(error \"{message}\")")
}
