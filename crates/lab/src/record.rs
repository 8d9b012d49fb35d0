//! Records a solver's events as a trace.

use std::io::{self, Write};

use chronosmt_sat::{Event, Lit, Observer, Outcome, Var};
use chronosmt_trace::{Record, Writer};

/// An observer that writes a trace.
pub struct Recorder<W: Write>(Writer<W>);

impl<W: Write> Recorder<W> {
    /// Starts a trace. The output needs no buffering.
    pub fn new(output: W) -> Self {
        Self(Writer::new(output))
    }
}

impl<W: Write + Send + 'static> Observer for Recorder<W> {
    fn event(&mut self, event: Event<'_>) {
        if let Some(record) = record(event) {
            self.0.write(&record);
        }
    }

    fn finish(&mut self) -> io::Result<()> {
        self.0.finish()
    }
}

fn variable(var: Var) -> i32 {
    var.index() as i32 + 1
}

fn number(lit: Lit) -> i32 {
    if lit.is_positive() { variable(lit.var()) } else { -variable(lit.var()) }
}

fn numbers(lits: &[Lit]) -> Vec<i32> {
    lits.iter().copied().map(number).collect()
}

fn record(event: Event<'_>) -> Option<Record> {
    Some(match event {
        Event::Reset => Record::Reset,
        Event::Configure(config) => Record::Configure {
            backtrack: config.backtrack.name().to_owned(),
            hints: config.hints.name().to_owned(),
            sync: config.sync.name().to_owned(),
        },
        Event::Atom { var, theory, .. } => Record::Atom { var: variable(var), theory: theory.0 },
        Event::Name { var, text, .. } => Record::Name { var: variable(var), text: text.to_owned() },
        Event::Input(clause) => Record::Input { clause: numbers(clause) },
        Event::Lemma(clause) => Record::Lemma { clause: numbers(clause) },
        Event::Learn(clause) => Record::Learn { clause: numbers(clause) },
        Event::Resolve { clause, premises, .. } => {
            Record::Resolve { clause: numbers(clause), premises: premises.map(numbers) }
        }
        Event::Forget(clause) => Record::Forget { clause: numbers(clause) },
        Event::Fix(lit) => Record::Fix { lit: number(lit) },
        Event::Decide(lit) => Record::Decide { lit: number(lit) },
        Event::Propagate { lit, level, reason, .. } => {
            Record::Propagate { lit: number(lit), level, reason: numbers(reason) }
        }
        Event::Hint { theory, lit, level, .. } => {
            Record::Hint { theory: theory.0, lit: number(lit), level }
        }
        Event::Explain { theory, lit, reason, .. } => {
            Record::Explain { theory: theory.0, lit: number(lit), reason: numbers(reason) }
        }
        Event::Conflict(clause) => Record::Conflict { clause: numbers(clause) },
        Event::TheoryConflict { theory, clause, .. } => {
            Record::TheoryConflict { theory: theory.0, clause: numbers(clause) }
        }
        Event::Missed { lit, level, reason, .. } => {
            Record::Missed { lit: number(lit), level, reason: numbers(reason) }
        }
        Event::Reimply { lit, level, reason, .. } => {
            Record::Reimply { lit: number(lit), level, reason: numbers(reason) }
        }
        Event::Collapse(level) => Record::Collapse { level },
        Event::Backtrack { level, survivors, .. } => {
            Record::Backtrack { level, survivors: numbers(survivors) }
        }
        Event::Restart => Record::Restart,
        Event::Transaction { theory, transaction, .. } => Record::Transaction {
            theory: theory.0,
            removed: numbers(transaction.removed()),
            added: numbers(transaction.added()),
            prefix: transaction.prefix(),
            suffix: numbers(&transaction.literals()[transaction.prefix()..]),
        },
        Event::Push(var) => Record::Push { var: variable(var) },
        Event::Pop(var) => Record::Pop { var: variable(var) },
        Event::Solve(assumptions) => Record::Solve { assumptions: numbers(assumptions) },
        Event::Answer(outcome) => Record::Answer {
            outcome: match outcome {
                Outcome::Sat => chronosmt_trace::Outcome::Sat,
                Outcome::Unsat => chronosmt_trace::Outcome::Unsat,
                Outcome::Unknown(_) => chronosmt_trace::Outcome::Unknown,
            },
        },
        _ => return None,
    })
}
