//! A trail whose levels interleave: each literal carries its own (Möhle and Biere 2019).

use std::collections::HashMap;

use serde::Serialize;

use crate::logic::{Clause, Lit};

/// Why a literal is on the trail.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Reason {
    Decision,
    /// A theory implies it, and has not said why.
    Hint,
    Clause(Clause),
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Entry {
    pub(crate) lit: Lit,
    pub(crate) level: usize,
    pub(crate) reason: Reason,
    /// A clause that implies the literal at a lower level, and that level.
    pub(crate) spare: Option<(Clause, usize)>,
}

impl Entry {
    /// The clauses known to imply the literal, the lower first.
    pub(crate) fn reasons(&self) -> impl Iterator<Item = &Clause> {
        let own = if let Reason::Clause(clause) = &self.reason { Some(clause) } else { None };
        self.spare.iter().map(|spare| &spare.0).chain(own)
    }

    pub(crate) fn lowest_level(&self) -> usize {
        self.spare.as_ref().map_or(self.level, |spare| spare.1)
    }
}

/// The true literals in order of assignment.
#[derive(Clone, Debug, Default, Serialize)]
#[serde(transparent)]
pub(crate) struct Trail {
    entries: Vec<Entry>,
    /// An index of `entries`, so that a real search replays in reasonable time.
    #[serde(skip)]
    positions: HashMap<Lit, usize>,
}

impl Trail {
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(crate) fn position(&self, lit: Lit) -> Option<usize> {
        self.positions.get(&lit).copied()
    }

    pub(crate) fn get(&self, lit: Lit) -> Option<&Entry> {
        Some(&self.entries[self.position(lit)?])
    }

    pub(crate) fn get_mut(&mut self, lit: Lit) -> Option<&mut Entry> {
        self.position(lit).map(|position| &mut self.entries[position])
    }

    /// The level of a true literal.
    pub(crate) fn level(&self, lit: Lit) -> Option<usize> {
        self.get(lit).map(|entry| entry.level)
    }

    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.positions.contains_key(&lit)
    }

    pub(crate) fn is_undefined(&self, lit: Lit) -> bool {
        !self.is_true(lit) && !self.is_true(!lit)
    }

    pub(crate) fn is_fixed(&self, lit: Lit) -> bool {
        self.level(lit) == Some(0)
    }

    /// The level at which these literals are all false, if they are.
    pub(crate) fn false_at<'a>(&self, lits: impl IntoIterator<Item = &'a Lit>) -> Option<usize> {
        lits.into_iter().try_fold(0, |top, &lit| Some(top.max(self.level(!lit)?)))
    }

    /// The level at which `reason` implies `lit`, if it does.
    pub(crate) fn implies_at(&self, reason: &Clause, lit: Lit) -> Option<usize> {
        self.false_at(reason.iter().filter(|&&other| other != lit))
            .filter(|_| reason.contains(&lit))
    }

    pub(crate) fn push(&mut self, lit: Lit, level: usize, reason: Reason) {
        self.positions.insert(lit, self.entries.len());
        self.entries.push(Entry { lit, level, reason, spare: None });
    }

    /// Takes out the entries from `start` on that `goes` picks. The others keep their order.
    pub(crate) fn remove(&mut self, start: usize, goes: impl Fn(&Entry) -> bool) -> Vec<Entry> {
        let gone: Vec<Entry> = self.entries.extract_if(start.., |entry| goes(entry)).collect();
        for entry in &gone {
            self.positions.remove(&entry.lit);
        }
        let moved = self.entries.iter().enumerate().skip(start);
        self.positions.extend(moved.map(|(position, entry)| (entry.lit, position)));
        gone
    }

    /// Lowers by one `level` and the levels above it.
    pub(crate) fn collapse(&mut self, level: usize) {
        for entry in &mut self.entries {
            let spare = entry.spare.iter_mut().map(|spare| &mut spare.1);
            spare.chain([&mut entry.level]).filter(|own| **own >= level).for_each(|own| *own -= 1);
            entry.spare.take_if(|spare| spare.1 >= entry.level);
        }
    }
}
