//! DRAT: the clauses that the solver adds and drops. The checker finds out why each follows.

use std::io::{self, Write};

use chronosmt_sat::{Event, Lit, Observer};

use crate::cnf::Cnf;
use crate::output::Output;

/// Writes a DRAT proof in text. It buffers by itself, up to [`Observer::finish`].
pub struct Drat<W> {
    output: Output<W>,
}

impl<W: Write> Drat<W> {
    /// The observer for an [`Instance`](crate::Instance) of `cnf`.
    pub fn new(writer: W, cnf: &Cnf) -> Self {
        Self { output: Output::new(writer, cnf) }
    }

    /// Gives back the writer, which has the whole proof after [`Observer::finish`].
    pub fn into_inner(self) -> W {
        self.output.into_inner()
    }

    fn line(&mut self, prefix: &str, clause: &[Lit]) {
        self.output.text(prefix);
        self.output.literals(clause);
        self.output.end_line();
    }
}

impl<W: Write + Send + 'static> Observer for Drat<W> {
    fn event(&mut self, event: Event<'_>) {
        if !self.output.admits(&event) {
            return;
        }
        match event {
            Event::Learn([]) | Event::Resolve { clause: [], .. } => {
                self.line("", &[]);
                self.output.close();
            }
            Event::Learn(clause) | Event::Resolve { clause, .. } => self.line("", clause),
            Event::Fix(lit) => self.line("", &[lit]),
            Event::Forget(clause) => self.line("d ", clause),
            _ => {}
        }
    }

    fn wants_assignments(&self) -> bool {
        false
    }

    fn finish(&mut self) -> io::Result<()> {
        self.output.finish()
    }
}
