//! The implication graph of a conflict and its cuts, Definitions 6 and 7.
//!
//! The vertices are the trail's literals and the conflict `Λ`. Every edge points forward on the
//! trail. The lecture has no UIPs; they agree with Definition 7.5 of Marić and Janičić (2011).

use crate::{
    blanchette::cdcl_w::State,
    logic::{Clause, Lit, resolve},
};
use std::collections::BTreeSet;

/// One literal's part in a propagation or in the conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge<'a> {
    /// A literal of the trail whose negation is in the clause.
    pub from: Lit,
    /// The literal that the clause propagated, or `None` for `Λ`.
    pub to: Option<Lit>,
    /// The edge's label.
    pub clause: &'a Clause,
}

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
        let state = self.state;
        state.trail.implied().filter_map(|l| Some((l, state.reasons.get(&l)?)))
    }

    /// The literals with their levels: the lecture's `l@level`.
    pub fn vertices(&self) -> Vec<(Lit, usize)> {
        let trail = &self.state.trail;
        trail.0.iter().map(|e| (e.lit, trail.level_of(e.lit))).collect()
    }

    /// The edges, in the order of their targets.
    pub fn edges(&self) -> Vec<Edge<'a>> {
        let mut edges = Vec::new();
        for (l, clause) in self.implied() {
            let others = clause.iter().filter(|&&k| k != l);
            edges.extend(others.map(|&k| Edge { from: !k, to: Some(l), clause }));
        }
        let clause = self.conflict;
        edges.extend(clause.iter().map(|&k| Edge { from: !k, to: None, clause }));
        edges
    }

    /// The clause of the cut that has these implied literals on the conflict's side. Those with no
    /// path to `Λ` within that side are ignored, which keeps the cut minimal.
    pub fn cut(&self, conflict_side: &BTreeSet<Lit>) -> Clause {
        let mut clause = self.conflict.clone();
        for (l, reason) in self.implied().rev() {
            if conflict_side.contains(&l) && clause.contains(&!l) {
                clause = resolve(&clause, reason, !l);
            }
        }
        clause
    }

    /// The procedure before Definition 6: resolves until only decisions are left.
    pub fn decision_cut(&self) -> Clause {
        self.cut(&self.state.trail.implied().collect())
    }

    /// The literals on every path from the last decision to the conflict, nearest the conflict
    /// first, each with the clause of the cut just after it.
    pub fn uips(&self) -> Vec<(Lit, Clause)> {
        let trail = &self.state.trail;
        let Some(start) = trail.0.iter().rposition(|e| e.decision) else { return Vec::new() };
        let mut conflict_side = BTreeSet::new();
        let mut uips = Vec::new();
        for e in trail.0.iter().skip(start).rev() {
            let clause = self.cut(&conflict_side);
            let of_last_level = clause.iter().filter(|&&k| trail.position(!k) >= Some(start));
            if of_last_level.eq([&!e.lit]) {
                uips.push((e.lit, clause));
            }
            conflict_side.insert(e.lit);
        }
        uips
    }
}
