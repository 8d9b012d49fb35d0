//! Lifting `ite` out of comparisons with a numeral: `ite(c, a, b) <= k` is `ite(c, a <= k, b <= k)`.
//!
//! A graph of `ite` whose leaves are all numerals becomes purely Boolean, less the branches in
//! which the comparison can go only one way. The rewrite keeps equivalence.

use chronosmt_terms::{Term, TermStore};

use crate::simplify::{Leaves, compare, compared_ite};

/// Lifting copies a graph once per numeral. It stops after this many atoms per term encoded.
const GROWTH: usize = 2;

#[derive(Default)]
pub(super) struct Lifter {
    pub(super) leaves: Leaves,
    fuel: usize,
}

impl Lifter {
    /// Allows for the lifting of formulas of this many terms.
    pub(super) fn refuel(&mut self, terms: usize) {
        self.fuel = GROWTH * terms;
    }

    /// The condition and the two branches of the atom's lifted form, if that is worth having.
    pub(super) fn lift(&mut self, store: &mut TermStore, atom: Term) -> Option<[Term; 3]> {
        let (op, ite, limit) = compared_ite(store, atom)?;
        self.fuel = self.fuel.checked_sub(1)?;
        let [condition, then, otherwise] = [0, 1, 2].map(|index| store.args(ite)[index]);
        let outcomes =
            [then, otherwise].map(|branch| self.leaves.outcome(store, op, branch, limit));
        // With one branch decided, nothing is copied.
        if outcomes == [None; 2] && !self.leaves.are_numerals(store, ite) {
            return None;
        }
        let mut lifted = |index: usize, branch| {
            outcomes[index].map_or_else(|| compare(store, op, branch, limit), Term::from)
        };
        Some([condition, lifted(0, then), lifted(1, otherwise)])
    }
}
