//! The clauses of a search in order, for a certificate. Far cheaper than an observer.

use crate::lit::Lit;
use crate::observer::Event;

/// What happened to a clause.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Logged {
    /// It came from the solver's owner or from a theory.
    Given,
    /// It follows from the earlier ones by unit propagation.
    Learnt,
    /// It was dropped.
    Forgotten,
}

#[derive(Default)]
pub(crate) struct Log {
    /// Each with the end of its literals.
    entries: Vec<(Logged, usize)>,
    lits: Vec<Lit>,
}

impl Log {
    #[inline]
    pub(crate) fn note(&mut self, event: &Event<'_>) {
        let (kind, clause) = match *event {
            Event::Input(clause)
            | Event::Lemma(clause)
            | Event::Explain { reason: clause, .. }
            | Event::TheoryConflict { clause, .. } => (Logged::Given, clause),
            Event::Learn(clause) | Event::Resolve { clause, .. } => (Logged::Learnt, clause),
            Event::Forget(clause) => (Logged::Forgotten, clause),
            _ => return,
        };
        self.lits.extend_from_slice(clause);
        self.entries.push((kind, self.lits.len()));
    }

    pub(crate) fn drain(&mut self, mut take: impl FnMut(Logged, &[Lit])) {
        let mut start = 0;
        for (kind, end) in self.entries.drain(..) {
            take(kind, &self.lits[std::mem::replace(&mut start, end)..end]);
        }
        self.lits.clear();
    }
}
