//! The state of CDCL_W. Its `reasons` hold just the propagated literals of the trail.

use crate::{
    clauses::Clauses,
    logic::{Clause, Formula, Lit, list},
    trail::Trail,
};
use serde::Serialize;
use std::{collections::BTreeMap, fmt};

/// `(M, N, U, k, D)`, where `k` is the level of the trail.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    /// `M`.
    pub trail: Trail,
    /// The clause that annotates each propagated literal of `M`.
    pub reasons: BTreeMap<Lit, Clause>,
    /// `N`.
    pub given: Clauses,
    /// `U`, oldest first.
    pub learnt: Vec<Clause>,
    /// `D`, or `None` for `⊤`.
    pub conflict: Option<Clause>,
}

impl State {
    pub(super) fn new(input: Formula) -> Self {
        Self {
            trail: Trail::default(),
            reasons: BTreeMap::new(),
            given: Clauses::new(input),
            learnt: Vec::new(),
            conflict: None,
        }
    }

    /// `N ⊎ U`.
    pub(super) fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.given.iter().chain(&self.learnt)
    }

    /// `c ∈ N ⊎ U`.
    pub(super) fn has(&self, c: &Clause) -> bool {
        self.given.contains(c) || self.learnt.contains(c)
    }

    /// `M ⊨ N`.
    pub(crate) fn is_model(&self) -> bool {
        self.given.iter().all(|c| self.trail.satisfies(c))
    }

    /// The state with only the first `len` literals of the trail.
    pub(crate) fn cut(&self, len: usize) -> Self {
        let mut next = self.clone();
        next.trail.0.truncate(len);
        next.reasons.retain(|&l, _| next.trail.holds(l));
        next
    }

    /// The state with `l` propagated by `reason`.
    pub(super) fn propagated(mut self, l: Lit, reason: &Clause) -> Self {
        self.trail = self.trail.with(l, false);
        self.reasons.insert(l, reason.clone());
        self
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let learnt = list(self.learnt.iter().map(list));
        let conflict = match &self.conflict {
            None => "⊤".to_owned(),
            Some(d) if d.is_empty() => "⊥".to_owned(),
            Some(d) => list(d),
        };
        let level = self.trail.level();
        write!(
            f,
            "M = {}; N = {}; U = {learnt}; k = {level}; D = {conflict}",
            self.trail, self.given
        )
    }
}
