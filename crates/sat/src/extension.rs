//! The clauses of eliminated variables.
//!
//! Invariant: an entry's clauses have no variable of an earlier live entry. So once all other
//! variables have values, the entries, last first, each give theirs one that satisfies its clauses.
//! A variable that anything mentions again gets its clauses back (Fazekas, Biere and Scholl 2019).

use crate::lit::{Lit, Var};
use crate::trail::{TRUE, Trail, UNASSIGNED};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Active,
    /// With the place of its entry.
    Eliminated(u32),
    /// It was needed again once, and is likely to be in future.
    Restored,
}

struct Entry {
    var: Var,
    /// Each clause begins with its literal of `var`. There are none once they have been restored.
    clauses: Vec<Lit>,
}

impl Entry {
    fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        self.clauses.chunk_by(|_, next| next.var() != self.var)
    }
}

#[derive(Default)]
pub(crate) struct Extension {
    states: Vec<State>,
    entries: Vec<Entry>,
    /// The number of entries at each push. No earlier one has a variable of that frame.
    frames: Vec<usize>,
    /// Clauses on their way back to the solver.
    returning: Vec<Vec<Lit>>,
}

impl Extension {
    /// Whether no variable is eliminated.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[inline]
    fn state(&self, var: Var) -> State {
        self.states.get(var.index()).copied().unwrap_or(State::Active)
    }

    #[inline]
    pub(crate) fn is_eliminated(&self, var: Var) -> bool {
        matches!(self.state(var), State::Eliminated(_))
    }

    /// Whether the variable has never been eliminated.
    pub(crate) fn is_untouched(&self, var: Var) -> bool {
        self.state(var) == State::Active
    }

    /// Takes all the clauses of a variable, of which there is at least one.
    pub(crate) fn push<'a>(&mut self, var: Var, clauses: impl Iterator<Item = &'a [Lit]>) {
        let mut lits = Vec::new();
        for clause in clauses {
            lits.extend(clause.iter().filter(|lit| lit.var() == var));
            lits.extend(clause.iter().filter(|lit| lit.var() != var));
        }
        self.states.resize(self.states.len().max(var.index() + 1), State::Active);
        self.states[var.index()] = State::Eliminated(self.entries.len() as u32);
        self.entries.push(Entry { var, clauses: lits });
    }

    /// Brings back the eliminated ones of these variables, and those in their clauses.
    #[inline]
    pub(crate) fn restore(&mut self, lits: &[Lit], mut on_restore: impl FnMut(Var)) {
        if self.is_empty() {
            return;
        }
        let mut todo = Vec::from_iter(lits.iter().filter(|l| self.is_eliminated(l.var())).copied());
        while let Some(lit) = todo.pop() {
            let State::Eliminated(place) = self.state(lit.var()) else { continue };
            let entry = &mut self.entries[place as usize];
            self.states[entry.var.index()] = State::Restored;
            on_restore(entry.var);
            self.returning.extend(entry.clauses().map(<[Lit]>::to_vec));
            todo.extend(std::mem::take(&mut entry.clauses));
        }
    }

    /// A restored clause that the solver has yet to take.
    #[inline]
    pub(crate) fn next_returning(&mut self) -> Option<Vec<Lit>> {
        self.returning.pop()
    }

    pub(crate) fn has_returning(&self) -> bool {
        !self.returning.is_empty()
    }

    /// Gives the eliminated variables their values, as decisions. All others must have theirs.
    /// A backtrack that undoes a value also undoes those that were chosen to suit it.
    pub(crate) fn extend(&self, trail: &mut Trail) {
        for entry in self.entries.iter().rev().filter(|entry| !entry.clauses.is_empty()) {
            if trail.value(entry.var.positive()) == UNASSIGNED {
                let is_open = |clause: &&[Lit]| clause.iter().all(|&lit| trail.value(lit) != TRUE);
                let needed = entry.clauses().find(is_open).map(|clause| clause[0]);
                trail.decide(needed.unwrap_or(entry.var.lit(false)));
            }
        }
    }

    pub(crate) fn open_frame(&mut self) {
        self.frames.push(self.entries.len());
    }

    /// Drops the variables from `first` on. An elimination that involved one of them is undone,
    /// since it may have relied on clauses that now go.
    pub(crate) fn close_frame(&mut self, first: Var, mut on_restore: impl FnMut(Var)) {
        let start = self.frames.pop().unwrap_or(0);
        let goes = |lits: &[Lit]| lits.iter().any(|lit| lit.var() >= first);
        for place in start..self.entries.len() {
            let entry = &mut self.entries[place];
            if entry.var >= first {
                entry.clauses.clear();
            }
        }
        self.states.truncate(first.index());
        for place in start..self.entries.len() {
            if goes(&self.entries[place].clauses) {
                self.restore(&[self.entries[place].var.positive()], &mut on_restore);
            }
        }
        self.returning.retain(|clause| !goes(clause));
        self.entries.extract_if(start.., |entry| entry.clauses.is_empty()).for_each(drop);
        for (place, entry) in self.entries.iter().enumerate().skip(start) {
            self.states[entry.var.index()] = State::Eliminated(place as u32);
        }
    }
}
