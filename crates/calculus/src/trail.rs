//! The trail `M`: literals in the order of assertion, each decided or implied.
//!
//! The notions are those of Marić and Janičić (2011), Definitions 3.7, 3.8 and 3.10.

use crate::logic::{Clause, Lit, list};
use serde::Serialize;
use std::fmt;

/// A literal on the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Entry {
    /// The literal that is true.
    pub lit: Lit,
    /// Whether it was decided.
    pub decision: bool,
}

/// A partial assignment with its history, oldest literal first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Trail(pub Vec<Entry>);

/// What a trail makes of a clause: Definition 5 of Fredrikson and Martins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Some literal is true.
    Satisfied,
    /// Every literal is false.
    Conflicting,
    /// This literal is undefined, and the others are false.
    Unit(Lit),
    /// No literal is true, and at least two are undefined.
    Unresolved,
}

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

    /// The truth value of `l`, if it has one.
    pub fn value(&self, l: Lit) -> Option<bool> {
        let entry = self.0.iter().find(|e| e.lit == l || e.lit == !l)?;
        Some(entry.lit == l)
    }

    /// Whether neither `l` nor its negation is asserted.
    pub fn undefined(&self, l: Lit) -> bool {
        self.value(l).is_none()
    }

    /// `M ⊨ c`.
    pub fn satisfies(&self, c: &Clause) -> bool {
        c.iter().any(|&l| self.holds(l))
    }

    /// `M ⊨ ¬c`.
    pub fn falsifies(&self, c: &Clause) -> bool {
        c.iter().all(|&l| self.holds(!l))
    }

    /// The status of `c`.
    pub fn status(&self, c: &Clause) -> Status {
        let mut status = Status::Conflicting;
        for &l in c {
            status = match (self.value(l), status) {
                (Some(true), _) => return Status::Satisfied,
                (Some(false), _) => status,
                (None, Status::Conflicting) => Status::Unit(l),
                (None, _) => Status::Unresolved,
            };
        }
        status
    }

    /// The literal that `c` propagates, if `c` is unit.
    pub fn unit_literal(&self, c: &Clause) -> Option<Lit> {
        match self.status(c) {
            Status::Unit(l) => Some(l),
            _ => None,
        }
    }

    /// `isUnit c l M`: `l` is undefined and in `c`, and the rest of `c` is false.
    pub fn is_unit(&self, c: &Clause, l: Lit) -> bool {
        self.status(c) == Status::Unit(l)
    }

    /// `isReason c l M`: `l` is true and in `c`, and the rest of `c` was false before it.
    pub fn is_reason(&self, c: &Clause, l: Lit) -> bool {
        let Some(at) = self.position(l) else { return false };
        let false_before = |k: Lit| self.position(!k).is_some_and(|before| before < at);
        c.contains(&l) && c.iter().all(|&k| k == l || false_before(k))
    }

    /// The first `len` entries.
    pub fn prefix(&self, len: usize) -> Self {
        Self(self.0.iter().copied().take(len).collect())
    }

    /// The decided literals, oldest first.
    pub fn decisions(&self) -> impl Iterator<Item = Lit> {
        self.0.iter().filter(|e| e.decision).map(|e| e.lit)
    }

    /// The implied literals, oldest first.
    pub fn implied(&self) -> impl DoubleEndedIterator<Item = Lit> {
        self.0.iter().filter(|e| !e.decision).map(|e| e.lit)
    }

    /// `decisionsTo l M`: the decisions up to and including `l`, or all if `l` is not asserted.
    pub fn decisions_to(&self, l: Lit) -> impl Iterator<Item = Lit> {
        let len = self.position(l).map_or(self.0.len(), |at| at + 1);
        self.0.iter().take(len).filter(|e| e.decision).map(|e| e.lit)
    }

    /// `currentLevel M`: the number of decisions.
    pub fn level(&self) -> usize {
        self.decisions().count()
    }

    /// `level l M`.
    pub fn level_of(&self, l: Lit) -> usize {
        self.decisions_to(l).count()
    }

    /// `maxLevel`: the highest level among those of the literals that are asserted, or 0.
    pub fn max_level(&self, lits: impl IntoIterator<Item = Lit>) -> usize {
        self.last_asserted(lits).map_or(0, |l| self.level_of(l))
    }

    /// `lastAssertedLiteral`.
    pub fn last_asserted(&self, lits: impl IntoIterator<Item = Lit>) -> Option<Lit> {
        let asserted = lits.into_iter().filter(|&l| self.holds(l));
        asserted.max_by_key(|&l| self.position(l))
    }

    /// The literal of `c` that became false last.
    pub(crate) fn last_falsified(&self, c: &Clause) -> Option<Lit> {
        self.last_asserted(c.iter().map(|&k| !k)).map(|l| !l)
    }

    /// The highest level at which a literal of `c` other than `l` became false, or 0.
    pub(crate) fn level_without(&self, c: &Clause, l: Lit) -> usize {
        self.max_level(c.iter().filter(|&&k| k != l).map(|&k| !k))
    }

    /// `prefixToLevel level M`: the entries of levels up to `level`.
    pub fn prefix_to_level(&self, level: usize) -> Self {
        let next = self.decisions().nth(level).and_then(|l| self.position(l));
        self.prefix(next.unwrap_or(self.0.len()))
    }

    /// The trail with its last decision undone and the opposite implied, if it has a decision.
    pub(crate) fn flip_last_decision(&self) -> Option<Self> {
        let (level, last) = self.decisions().enumerate().last()?;
        Some(self.prefix_to_level(level).with(!last, false))
    }

    /// The clause saying that the decisions made up to `l` imply it.
    pub fn decision_reason(&self, l: Lit) -> Clause {
        self.decisions_to(l).map(|d| !d).chain([l]).collect()
    }
}

impl fmt::Display for Trail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |e: &Entry| format!("{}{}", e.lit, if e.decision { "d" } else { "" });
        f.write_str(&list(self.0.iter().map(entry)))
    }
}
