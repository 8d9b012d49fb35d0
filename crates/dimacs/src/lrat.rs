//! LRAT: each added clause comes with the ids of the clauses that refute its negation by unit
//! propagation, in the order in which they become unit.
//!
//! The solver keeps no ids, so that a search without a proof pays nothing for them. This writer
//! has its own copy of the clauses and finds each chain again. Every literal that the clauses
//! alone imply gets a unit clause at once, so no chain has to derive it a second time.

mod clauses;
mod propagator;

use std::io::{self, Write};

use chronosmt_sat::{Event, Lit, Observer};

use crate::cnf::Cnf;
use crate::output::{Output, ProofError};
use propagator::Propagator;

/// A clause's number in the proof. Those of the file come first, from 1.
type Id = u64;

/// Writes an LRAT proof in text. It buffers by itself, up to [`Observer::finish`].
pub struct Lrat<W> {
    output: Output<W>,
    propagator: Propagator,
    last_input: Id,
    last_id: Id,
    /// Clauses dropped since the last line. They come in bursts, and share a line.
    deleted: Vec<Id>,
    clause: Vec<Lit>,
}

impl<W: Write> Lrat<W> {
    /// The observer for an [`Instance`](crate::Instance) of `cnf`.
    pub fn new(writer: W, cnf: &Cnf) -> Self {
        Self {
            output: Output::new(writer, cnf),
            propagator: Propagator::default(),
            last_input: 0,
            last_id: cnf.num_clauses as Id,
            deleted: Vec::new(),
            clause: Vec::new(),
        }
    }

    /// Gives back the writer, which has the whole proof after [`Observer::finish`].
    pub fn into_inner(self) -> W {
        self.output.into_inner()
    }

    /// Adds a clause of the file if it has an id, else one that must be derived.
    fn add(&mut self, given: &[Lit], id: Option<Id>) {
        let mut clause = std::mem::take(&mut self.clause);
        normalise(given, &mut clause);
        self.propagator.admit(&clause);
        let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        if !is_tautology && !self.propagator.is_satisfied(&clause) {
            let id = match id {
                Some(id) if clause.len() == given.len() && !clause.is_empty() => Some(id),
                // A checker may count a repeated literal twice, and so never see the clause unit.
                Some(id) => {
                    self.propagator.chain_of(id);
                    Some(self.write(&clause))
                }
                None => self.propagator.refute_negation(&clause).then(|| self.write(&clause)),
            };
            match id {
                Some(id) => self.insert(&clause, id),
                None => self.output.fail(ProofError::NotImplied),
            }
        }
        self.clause = clause;
    }

    /// Takes in a clause of the proof, and derives the units that follow.
    fn insert(&mut self, clause: &[Lit], id: Id) {
        if clause.is_empty() {
            return;
        }
        let consequences = self.propagator.insert(clause, id);
        for lit in consequences.units {
            self.propagator.chain_for_unit(lit);
            let id = self.write(&[lit]);
            self.propagator.set_unit(lit, id);
        }
        if let Some(conflict) = consequences.conflict {
            self.propagator.chain_for_conflict(conflict);
            self.write(&[]);
        }
    }

    fn forget(&mut self, given: &[Lit]) {
        normalise(given, &mut self.clause);
        // A clause that was satisfied when it came was never taken in.
        self.deleted.extend(self.propagator.remove(&self.clause));
    }

    /// Writes a clause with the propagator's last chain.
    fn write(&mut self, clause: &[Lit]) -> Id {
        self.write_deletions();
        self.last_id += 1;
        self.output.number(self.last_id);
        self.output.literals(clause);
        self.output.number(0);
        self.propagator.chain().for_each(|id| self.output.number(id));
        self.output.end_line();
        if clause.is_empty() {
            self.output.close();
        }
        self.last_id
    }

    fn write_deletions(&mut self) {
        if !self.deleted.is_empty() {
            self.output.number(self.last_id);
            self.output.text("d ");
            self.deleted.drain(..).for_each(|id| self.output.number(id));
            self.output.end_line();
        }
    }
}

fn normalise(given: &[Lit], clause: &mut Vec<Lit>) {
    clause.clear();
    clause.extend_from_slice(given);
    clause.sort_unstable();
    clause.dedup();
}

impl<W: Write + Send + 'static> Observer for Lrat<W> {
    fn event(&mut self, event: Event<'_>) {
        if !self.output.admits(&event) {
            return;
        }
        match event {
            Event::Input(clause) => {
                self.last_input += 1;
                self.add(clause, Some(self.last_input));
            }
            Event::Learn(clause) | Event::Resolve { clause, .. } => self.add(clause, None),
            Event::Fix(lit) => self.add(&[lit], None),
            Event::Forget(clause) => self.forget(clause),
            _ => {}
        }
    }

    fn wants_assignments(&self) -> bool {
        false
    }

    fn finish(&mut self) -> io::Result<()> {
        self.write_deletions();
        self.output.finish()
    }
}
