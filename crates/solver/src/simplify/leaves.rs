//! The values that a graph of `ite` can take when all its leaves are numerals.
//!
//! Programs yield large such graphs, for a program counter, say. A comparison that goes the same
//! way at every leaf is a constant, which prunes the graphs that have it as a condition.

use chronosmt_terms::{Op, Term, TermStore};

use crate::term_map::TermMap;

const FILTER_WORDS: usize = 8;

#[derive(Clone, Copy)]
struct Summary {
    least: Term,
    greatest: Term,
    /// Has the bit of every leaf, and perhaps of other numerals.
    filter: [u64; FILTER_WORDS],
}

#[derive(Default)]
pub(crate) struct Leaves {
    /// For each `ite` seen, the place of its summary, or `None` if a leaf is no numeral.
    places: TermMap<Option<u32>>,
    summaries: Vec<Summary>,
    frames: Vec<usize>,
}

/// Numerals are numbered densely, so the first few hundred all get a bit of their own.
fn filter_of(store: &TermStore, numeral: Term) -> [u64; FILTER_WORDS] {
    let mut filter = [0; FILTER_WORDS];
    if let Op::Number(id) = store.op(numeral) {
        filter[id.index() / 64 % FILTER_WORDS] = 1 << (id.index() % 64);
    }
    filter
}

impl Leaves {
    /// The value of `term op limit`, for `=`, `<=` or `>=` and a numeral, if every leaf gives it.
    pub(crate) fn outcome(
        &mut self,
        store: &TermStore,
        op: Op,
        term: Term,
        limit: Term,
    ) -> Option<bool> {
        let Summary { least, greatest, filter } = self.summary(store, term)?;
        let [least, greatest] =
            [least, greatest].map(|leaf| store.as_number(leaf).cmp(&store.as_number(limit)));
        let (always, never) = match op {
            Op::Le => (greatest.is_le(), least.is_gt()),
            Op::Ge => (least.is_ge(), greatest.is_lt()),
            _ => {
                let is_absent =
                    filter.iter().zip(filter_of(store, limit)).all(|(word, bit)| word & bit == 0);
                (least.is_eq() && greatest.is_eq(), least.is_gt() || greatest.is_lt() || is_absent)
            }
        };
        (always || never).then_some(always)
    }

    /// `None` for an `ite` that has not been seen yet.
    fn known(&self, store: &TermStore, term: Term) -> Option<Option<Summary>> {
        Some(match store.op(term) {
            Op::Number(_) => {
                Some(Summary { least: term, greatest: term, filter: filter_of(store, term) })
            }
            Op::Ite => self.places.get(term)?.map(|place| self.summaries[place as usize]),
            _ => None,
        })
    }

    fn summary(&mut self, store: &TermStore, root: Term) -> Option<Summary> {
        let mut todo = Vec::new();
        loop {
            if let Some(summary) = self.known(store, root) {
                return summary;
            }
            let ite = todo.pop().unwrap_or(root);
            let [then, otherwise] = [1, 2].map(|index| store.args(ite)[index]);
            match (self.known(store, then), self.known(store, otherwise)) {
                (Some(None), _) | (_, Some(None)) => self.places.insert(ite, None),
                (None, _) => todo.extend([ite, then]),
                (_, None) => todo.extend([ite, otherwise]),
                (Some(Some(a)), Some(Some(b))) => {
                    self.places.insert(ite, Some(self.summaries.len() as u32));
                    self.summaries.push(Summary {
                        least: std::cmp::min_by_key(a.least, b.least, |&leaf| {
                            store.as_number(leaf)
                        }),
                        greatest: std::cmp::max_by_key(a.greatest, b.greatest, |&leaf| {
                            store.as_number(leaf)
                        }),
                        filter: std::array::from_fn(|word| a.filter[word] | b.filter[word]),
                    });
                }
            }
        }
    }

    pub(crate) fn push(&mut self) {
        self.places.push();
        self.frames.push(self.summaries.len());
    }

    pub(crate) fn pop(&mut self) {
        self.places.pop();
        self.summaries.truncate(self.frames.pop().unwrap_or(0));
    }
}

/// The operator, the `ite` and the numeral of a simplified atom that compares those two.
pub(crate) fn compared_ite(store: &TermStore, atom: Term) -> Option<(Op, Term, Term)> {
    let (op @ (Op::Eq | Op::Le | Op::Ge), &[ite, limit]) = (store.op(atom), store.args(atom))
    else {
        return None;
    };
    (store.op(ite) == Op::Ite && store.as_number(limit).is_some()).then_some((op, ite, limit))
}
