//! Watch lists. A clause is in the lists of its first two literals.

use crate::clause::ClauseRef;
use crate::lit::Lit;

/// A clause in a watch list, with a literal of it that may spare the visit.
#[derive(Clone, Copy)]
pub(crate) struct Watch {
    /// For a binary clause, always the other literal.
    pub(crate) blocker: Lit,
    tagged: u32,
}

impl Watch {
    #[inline]
    pub(crate) fn new(clause: ClauseRef, blocker: Lit, binary: bool) -> Self {
        Self { blocker, tagged: clause.0 << 1 | u32::from(binary) }
    }

    #[inline]
    pub(crate) fn clause(self) -> ClauseRef {
        ClauseRef(self.tagged >> 1)
    }

    #[inline]
    pub(crate) fn is_binary(self) -> bool {
        self.tagged & 1 != 0
    }
}

#[derive(Default)]
pub(crate) struct Watches {
    lists: Vec<Vec<Watch>>,
}

impl Watches {
    pub(crate) fn resize(&mut self, vars: usize) {
        self.lists.resize_with(2 * vars, Vec::new);
    }

    /// The clauses to visit when `lit` becomes false.
    pub(crate) fn of(&self, lit: Lit) -> &[Watch] {
        &self.lists[lit.index()]
    }

    #[inline]
    pub(crate) fn of_mut(&mut self, lit: Lit) -> &mut Vec<Watch> {
        &mut self.lists[lit.index()]
    }

    pub(crate) fn attach(&mut self, clause: ClauseRef, lits: &[Lit]) {
        let binary = lits.len() == 2;
        self.of_mut(lits[0]).push(Watch::new(clause, lits[1], binary));
        self.of_mut(lits[1]).push(Watch::new(clause, lits[0], binary));
    }
}
