//! The implication graph of a conflict, after the lecture of Fredrikson and Martins.
//!
//! The nodes are the trail's literals and the conflict. Every edge points forward on the trail.

use crate::{
    blanchette::cdcl_w::State,
    logic::{Clause, Lit, resolve},
};
use std::collections::BTreeSet;

/// A view of a CDCL_W state that has a conflict.
#[derive(Clone, Copy, Debug)]
pub struct ImplicationGraph<'a> {
    state: &'a State,
    conflict: &'a Clause,
}

impl<'a> ImplicationGraph<'a> {
    /// The graph, if the state has a conflict.
    pub fn new(state: &'a State) -> Option<Self> {
        Some(Self { state, conflict: state.conflict.as_ref()? })
    }

    fn implied(&self) -> impl DoubleEndedIterator<Item = (Lit, &'a Clause)> {
        let implied = self.state.trail.0.iter().filter(|e| !e.decision);
        implied.filter_map(|e| Some((e.lit, self.state.reasons.get(&e.lit)?)))
    }

    /// Each edge as its source and its target, where `None` is the conflict.
    pub fn edges(&self) -> Vec<(Lit, Option<Lit>)> {
        let inner = self
            .implied()
            .flat_map(|(l, c)| c.iter().filter(move |&&k| k != l).map(move |&k| (!k, Some(l))));
        inner.chain(self.conflict.iter().map(|&k| (!k, None))).collect()
    }

    /// The clause of the cut that has these implied literals on the conflict's side.
    pub fn cut(&self, conflict_side: &BTreeSet<Lit>) -> Clause {
        self.implied().rev().fold(self.conflict.clone(), |c, (l, reason)| {
            if conflict_side.contains(&l) && c.contains(&!l) { resolve(&c, reason, !l) } else { c }
        })
    }

    /// The literals on every path from the last decision to the conflict, nearest the conflict
    /// first, each with the clause of the cut just after it.
    pub fn uips(&self) -> Vec<(Lit, Clause)> {
        let trail = &self.state.trail;
        let Some(start) = trail.0.iter().rposition(|e| e.decision) else { return Vec::new() };
        let mut conflict_side = BTreeSet::new();
        let mut uips = Vec::new();
        for e in trail.0.iter().skip(start).rev() {
            let c = self.cut(&conflict_side);
            if c.iter().filter(|&&k| trail.position(!k) >= Some(start)).eq([&!e.lit]) {
                uips.push((e.lit, c));
            }
            conflict_side.insert(e.lit);
        }
        uips
    }
}
