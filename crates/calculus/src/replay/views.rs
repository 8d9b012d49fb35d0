//! What each theory has been told, against what it should know.

use std::collections::{BTreeMap, HashSet};

use crate::logic::Lit;
use crate::system::{Error, guard};

#[derive(Default)]
struct View {
    /// The literals as of the last transaction.
    told: Vec<Lit>,
    /// The theory's literals on the trail, in order of assignment.
    actual: Vec<Lit>,
    /// The two lists are known to agree this far.
    common: usize,
}

/// A transaction in both of its views.
pub(super) struct Transaction {
    pub(super) removed: Vec<Lit>,
    pub(super) added: Vec<Lit>,
    pub(super) prefix: usize,
    pub(super) suffix: Vec<Lit>,
}

#[derive(Default)]
pub(super) struct Views {
    owners: BTreeMap<Lit, u8>,
    views: BTreeMap<u8, View>,
}

impl Views {
    pub(super) fn add_atom(&mut self, var: Lit, theory: u8) {
        self.owners.insert(var, theory);
    }

    pub(super) fn drop_atoms(&mut self, first: Lit) {
        self.owners.split_off(&first);
    }

    pub(super) fn assign(&mut self, lit: Lit) {
        if let Some(&theory) = self.owners.get(&lit.var()) {
            self.views.entry(theory).or_default().actual.push(lit);
        }
    }

    /// Drops the literals that have left the trail. All of them are younger than the youngest that
    /// `is_untouched`.
    pub(super) fn unassign(
        &mut self,
        is_untouched: impl Fn(Lit) -> bool,
        is_true: impl Fn(Lit) -> bool,
    ) {
        for View { actual, common, .. } in self.views.values_mut() {
            let start = actual.iter().rposition(|&lit| is_untouched(lit)).map_or(0, |at| at + 1);
            actual.extract_if(start.., |lit| !is_true(*lit)).for_each(drop);
            *common = start.min(*common);
        }
    }

    /// Whether each theory knows exactly its literals on the trail.
    pub(super) fn are_synced(&self) -> bool {
        self.views.values().all(|view| view.told[view.common..] == view.actual[view.common..])
    }

    pub(super) fn sync(&mut self, theory: u8, transaction: Transaction) -> Result<(), Error> {
        let Transaction { removed, added, prefix, suffix } = transaction;
        let View { told, actual, common } = self.views.entry(theory).or_default();
        let unsure = prefix.min(*common)..prefix;
        let stands = prefix <= told.len() && told.get(unsure.clone()) == actual.get(unsure);
        guard(stands && prefix <= actual.len(), "the prefix is still on the trail")?;
        guard(
            actual[prefix..] == suffix,
            "the suffix is the rest of the theory's literals, in order",
        )?;

        let mut set: HashSet<Lit> = told[prefix..].iter().copied().collect();
        guard(removed.iter().all(|lit| set.remove(lit)), "the theory held the removed literals")?;
        guard(
            added.iter().all(|&lit| set.insert(lit)),
            "the added literals are new to the theory",
        )?;
        let agrees = set.len() == suffix.len() && suffix.iter().all(|lit| set.contains(lit));
        guard(agrees, "the set view leads to the theory's literals on the trail")?;
        told.splice(prefix.., suffix);
        *common = told.len();
        Ok(())
    }
}
