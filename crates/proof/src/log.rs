//! What the solver has done to its clauses. It is only written down until an `unsat` asks for it,
//! so a satisfiable query pays for nothing else.

use std::collections::VecDeque;
use std::ops::Range;

use crate::rup::Database;
use crate::{Fault, Lit, Reason};

enum Entry {
    /// With the place of its reason.
    Give(u32),
    Learn,
    Forget,
    Push,
    /// Its literals are those whose atoms have gone.
    Pop,
}

pub(crate) struct Log {
    entries: VecDeque<(Entry, Range<usize>)>,
    lits: Vec<Lit>,
    pub(crate) reasons: Vec<Reason>,
}

impl Default for Log {
    fn default() -> Self {
        Self { entries: VecDeque::new(), lits: Vec::new(), reasons: vec![Reason::Valid] }
    }
}

impl Log {
    fn write(&mut self, entry: Entry, lits: impl IntoIterator<Item = Lit>) {
        let start = self.lits.len();
        self.lits.extend(lits);
        self.entries.push_back((entry, start..self.lits.len()));
    }

    pub(crate) fn give(&mut self, clause: impl IntoIterator<Item = Lit>, reason: Reason) {
        let place = if matches!(reason, Reason::Valid) { 0 } else { self.reasons.len() };
        self.reasons.extend((place > 0).then_some(reason));
        self.write(Entry::Give(place as u32), clause);
    }

    pub(crate) fn learn(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.write(Entry::Learn, clause);
    }

    pub(crate) fn forget(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.write(Entry::Forget, clause);
    }

    pub(crate) fn push(&mut self) {
        self.write(Entry::Push, []);
    }

    pub(crate) fn pop(&mut self, gone: impl IntoIterator<Item = Lit>) {
        self.write(Entry::Pop, gone);
    }

    /// Plays the entries into the database. If it is interrupted, the rest stay.
    pub(crate) fn replay(
        &mut self,
        database: &mut Database,
        spend: &mut dyn FnMut(usize) -> bool,
    ) -> Result<(), Fault> {
        let mut clause = Vec::new();
        while let Some((entry, range)) = self.entries.pop_front() {
            clause.clear();
            clause.extend_from_slice(&self.lits[range]);
            clause.sort_unstable();
            clause.dedup();
            match entry {
                Entry::Push => database.push(),
                Entry::Pop => database.pop(&Vec::from_iter(clause.iter().map(|lit| lit.atom()))),
                _ if clause.windows(2).any(|pair| pair[0] == !pair[1]) => {}
                Entry::Give(reason) => database.give(&clause, reason),
                Entry::Learn => _ = database.learn(&clause),
                Entry::Forget => database.forget(&clause),
            }
            spend(database.take_steps()).then_some(()).ok_or(Fault::Interrupted)?;
        }
        self.lits.clear();
        Ok(())
    }
}
