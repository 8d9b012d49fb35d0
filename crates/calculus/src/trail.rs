//! The trail `M`: literals in the order of assertion, each decided or implied.

use crate::logic::{Clause, Lit, list};
use std::fmt;

/// A literal on the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The literal that is true.
    pub lit: Lit,
    /// Whether it was decided.
    pub decision: bool,
}

/// A partial assignment with its history.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trail(pub Vec<Entry>);

impl Trail {
    /// `M @ l`.
    pub fn with(mut self, lit: Lit, decision: bool) -> Self {
        self.0.push(Entry { lit, decision });
        self
    }

    /// Where `l` was asserted.
    pub fn position(&self, l: Lit) -> Option<usize> {
        self.0.iter().position(|e| e.lit == l)
    }

    /// `l ∈ M`.
    pub fn holds(&self, l: Lit) -> bool {
        self.position(l).is_some()
    }

    /// Whether neither `l` nor its negation is asserted.
    pub fn undefined(&self, l: Lit) -> bool {
        !self.holds(l) && !self.holds(!l)
    }

    /// `M ⊨ ¬c`.
    pub fn falsifies(&self, c: &Clause) -> bool {
        c.iter().all(|&l| self.holds(!l))
    }

    /// Whether `l` is undefined and in `c`, and the rest of `c` is false.
    pub fn is_unit(&self, c: &Clause, l: Lit) -> bool {
        c.contains(&l) && self.undefined(l) && c.iter().all(|&k| k == l || self.holds(!k))
    }

    /// Whether `l` is true and in `c`, and the rest of `c` was false before it.
    pub fn is_reason(&self, c: &Clause, l: Lit) -> bool {
        self.position(l).is_some_and(|at| self.prefix(at).is_unit(c, l))
    }

    /// The first `len` entries.
    pub fn prefix(&self, len: usize) -> Self {
        Self(self.0.iter().copied().take(len).collect())
    }

    /// The decided literals, oldest first.
    pub fn decisions(&self) -> impl Iterator<Item = Lit> {
        self.0.iter().filter(|e| e.decision).map(|e| e.lit)
    }

    /// The number of decisions.
    pub fn level(&self) -> usize {
        self.decisions().count()
    }

    /// The entries of levels up to `level`.
    pub fn prefix_to_level(&self, level: usize) -> Self {
        let next = self.decisions().nth(level).and_then(|l| self.position(l));
        self.prefix(next.unwrap_or(self.0.len()))
    }

    /// The clause saying that the decisions made up to `l` imply it.
    pub fn decision_reason(&self, l: Lit) -> Clause {
        let len = self.position(l).map_or(self.0.len(), |at| at + 1);
        self.prefix(len).decisions().map(|d| !d).chain([l]).collect()
    }
}

impl fmt::Display for Trail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |e: &Entry| format!("{}{}", e.lit, if e.decision { "d" } else { "" });
        f.write_str(&list(self.0.iter().map(entry)))
    }
}
