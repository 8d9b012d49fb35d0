//! Dynamic Ackermann lemmas (de Moura and Bjørner 2008).
//!
//! When the congruence of `f(a)` and `f(b)` keeps turning up in explanations, the clause
//! `a = b → f(a) = f(b)` is added, with new atoms if need be. Clauses over those atoms can be
//! exponentially fewer than over the given ones.

use chronosmt_sat::Lit;
use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use crate::nodes::{Node, Nodes};

/// Lemmas allowed at the start. Each new atom slows every later merge of its classes.
const ALLOWANCE: u64 = 100;
/// T-conflicts that earn one more.
const CONFLICTS_PER_LEMMA: u64 = 10;

#[derive(Default)]
pub(crate) struct Ackermann {
    /// How often a congruence must be used; 0 is never.
    pub(crate) threshold: u32,
    uses: HashMap<[Node; 2], u32, FxBuildHasher>,
    due: Vec<[Node; 2]>,
    lemmas: u64,
    pub(crate) conflicts: u64,
}

impl Ackermann {
    /// Counts the congruences of an explanation.
    pub(crate) fn note(&mut self, congruences: &[[Node; 2]]) {
        if self.threshold == 0 {
            return;
        }
        for &[a, b] in congruences {
            if self.lemmas >= ALLOWANCE + self.conflicts / CONFLICTS_PER_LEMMA {
                return;
            }
            let uses = self.uses.entry([a.min(b), a.max(b)]).or_default();
            *uses = uses.saturating_add(1);
            if *uses == self.threshold {
                self.lemmas += 1;
                self.due.push([a, b]);
            }
        }
    }

    /// The next pair of applications that has earned its lemma.
    pub(crate) fn next_due(&mut self) -> Option<[Node; 2]> {
        self.due.pop()
    }

    /// Forgets the counts, since some of their nodes may be gone.
    pub(crate) fn clear(&mut self) {
        self.uses = HashMap::default();
        self.due.clear();
    }
}

/// The literal that says that two nodes are equal, if there is one.
pub(crate) fn existing_equality(nodes: &Nodes, a: Node, b: Node) -> Option<Lit> {
    let (near, far) = if nodes.uses(a).equalities.len() <= nodes.uses(b).equalities.len() {
        (a, b)
    } else {
        (b, a)
    };
    nodes
        .uses(near)
        .equalities
        .iter()
        .find(|occurrence| occurrence.other == far)
        .map(|found| found.atom.positive())
}
