//! Which quantifiers were instantiated how often, and which ones feed each other.

use std::fmt;

use chronosmt_terms::{Op, Term, TermStore};

use super::{GENERATION, Instance};
use crate::HashMap;

/// A chain of instances is a likely loop if it repeats itself this often.
const REPEATS: usize = 3;

/// The instances of all checks so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// The quantifiers, the most instantiated first.
    pub quantifiers: Vec<QuantifierProfile>,
    /// The names of quantifiers of which each keeps making the term that the next one matches, and
    /// the last the first's. It is empty if the deepest instance came of no such loop.
    pub likely_loop: Vec<String>,
}

/// The instances of the quantifiers with one name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuantifierProfile {
    /// Its `:qid`, or else the start of its text.
    pub name: String,
    /// How many instances were added.
    pub instances: u64,
    /// The highest generation among them.
    pub generation: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Tally {
    /// The place in the profile, by name and by quantifier.
    by_name: HashMap<String, usize>,
    by_term: HashMap<Term, usize>,
    profile: Profile,
    highest_cost: u32,
}

impl Tally {
    fn place(&mut self, store: &TermStore, quantifier: Term) -> usize {
        // Copies of a nested quantifier share their variables, and so their place.
        let args = store.args(quantifier);
        let qid =
            args.iter().copied().find(|&attribute| matches!(store.op(attribute), Op::Name(_)));
        let key = qid.unwrap_or(if store.is_open(quantifier) { args[0] } else { quantifier });
        *self.by_term.entry(key).or_insert_with(|| {
            let name = match store.op(key) {
                Op::Name(name) => store.name(name).to_owned(),
                _ => store.display_abridged(quantifier, 4).to_string(),
            };
            *self.by_name.entry(name.clone()).or_insert_with(|| {
                self.profile.quantifiers.push(QuantifierProfile {
                    name,
                    instances: 0,
                    generation: 0,
                });
                self.profile.quantifiers.len() - 1
            })
        })
    }

    /// Counts the last of the instances.
    pub(super) fn count(&mut self, store: &TermStore, instances: &[Instance]) {
        let Some(last) = instances.last() else { return };
        let place = self.place(store, last.quantifier);
        let row = &mut self.profile.quantifiers[place];
        row.instances += 1;
        row.generation = row.generation.max(last.cost.div_ceil(GENERATION));
        if last.cost > self.highest_cost {
            self.highest_cost = last.cost;
            let chain = std::iter::successors(Some(last), |instance| {
                Some(&instances[instance.parent? as usize])
            });
            let chain: Vec<usize> =
                chain.take(100).map(|instance| self.place(store, instance.quantifier)).collect();
            let period = (1..=chain.len() / REPEATS).find(|&period| {
                (period..REPEATS * period).all(|at| chain[at] == chain[at - period])
            });
            let names = chain[..period.unwrap_or(0)]
                .iter()
                .rev()
                .map(|&at| self.profile.quantifiers[at].name.clone());
            self.profile.likely_loop = names.collect();
        }
    }

    /// Forgets the terms, whose ids a pop may give out again.
    pub(crate) fn forget_terms(&mut self) {
        if !self.by_term.is_empty() {
            self.by_term = HashMap::default();
        }
    }

    pub(crate) fn profile(&self) -> Profile {
        let mut profile = self.profile.clone();
        profile.quantifiers.sort_by_key(|row| std::cmp::Reverse(row.instances));
        profile
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "instances  generation  quantifier")?;
        for QuantifierProfile { name, instances, generation } in &self.quantifiers {
            write!(f, "\n{instances:9}  {generation:10}  {name}")?;
        }
        match self.likely_loop.first() {
            Some(first) => write!(f, "\nlikely loop: {} -> {first}", self.likely_loop.join(" -> ")),
            None => Ok(()),
        }
    }
}
