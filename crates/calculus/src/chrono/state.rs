//! A state of the calculus.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Serialize, Serializer};

use super::trail::{Reason, Trail};
use crate::logic::{Clause, Lit};

/// The trail `M`, the given clauses `N`, the learnt clauses and lemmas `U`, and the conflict `C`.
#[derive(Clone, Debug, Default, Serialize)]
pub struct State {
    pub(crate) trail: Trail,
    /// The decision of each level from 1 on. One that was reimplied stays until `collapse`.
    pub(crate) decisions: Vec<Lit>,
    pub(crate) given: Clauses,
    pub(crate) learnt: Clauses,
    pub(crate) conflict: Option<Clause>,
    /// The levels whose decision was reimplied.
    pub(crate) orphaned: Vec<usize>,
    /// The literals that the last backtrack removed although their spare reason stands.
    pub(crate) due: Vec<(Lit, Clause, usize)>,
}

impl State {
    pub(crate) fn depth(&self) -> usize {
        self.decisions.len()
    }

    pub(crate) fn has(&self, clause: &Clause) -> bool {
        self.given.contains(clause) || self.learnt.contains(clause)
    }

    /// Whether the empty clause has been learnt.
    pub(crate) fn is_refuted(&self) -> bool {
        self.learnt.contains(&Clause::new())
    }

    /// Whether the trail satisfies every given clause.
    pub(crate) fn satisfies_given(&self) -> bool {
        self.given.iter().all(|clause| clause.iter().any(|&lit| self.trail.is_true(lit)))
    }
}

/// A multiset: a solver may hold a clause twice, and forget it once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clauses(BTreeMap<Clause, usize>);

impl Clauses {
    pub(crate) fn contains(&self, clause: &Clause) -> bool {
        self.0.contains_key(clause)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Clause> {
        self.0.keys()
    }

    pub(crate) fn copies(&self) -> usize {
        self.0.values().sum()
    }

    pub(crate) fn insert(&mut self, clause: Clause) {
        *self.0.entry(clause).or_default() += 1;
    }

    /// Removes one copy, and returns whether there was one.
    pub(crate) fn remove(&mut self, clause: &Clause) -> bool {
        let Some(copies) = self.0.get_mut(clause) else { return false };
        *copies -= 1;
        if *copies == 0 {
            self.0.remove(clause);
        }
        true
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&Clause) -> bool) {
        self.0.retain(|clause, _| keep(clause));
    }
}

impl Serialize for Clauses {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

fn braces(clause: &Clause) -> String {
    format!("{{{}}}", clause.iter().map(Lit::to_string).collect::<Vec<_>>().join(" "))
}

/// A literal is followed by `d` if decided or `t` if hinted, its level, and any spare level.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.trail.entries().iter().map(|entry| {
            let mark = match entry.reason {
                Reason::Decision => "d",
                Reason::Hint => "t",
                Reason::Clause(_) => "",
            };
            let spare = entry.spare.iter().map(|spare| format!("/{}", spare.1)).collect::<String>();
            format!("{}{mark}@{}{spare}", entry.lit, entry.level)
        });
        write!(f, "M = [{}]", entries.collect::<Vec<_>>().join(", "))?;
        write!(f, ", U = [{}]", self.learnt.iter().map(braces).collect::<Vec<_>>().join(", "))?;
        self.conflict.iter().try_for_each(|conflict| write!(f, ", C = {}", braces(conflict)))
    }
}
