//! Brute force: a truth table with one bit for each assignment of the slots.

use crate::slots::{Set, Signed};

/// The first six slots choose a bit within a word, the others choose the word.
const COLUMNS: [u64; 6] = [
    0xAAAA_AAAA_AAAA_AAAA,
    0xCCCC_CCCC_CCCC_CCCC,
    0xF0F0_F0F0_F0F0_F0F0,
    0xFF00_FF00_FF00_FF00,
    0xFFFF_0000_FFFF_0000,
    0xFFFF_FFFF_0000_0000,
];

/// The models of the clauses so far.
#[derive(Clone)]
pub struct Models(Vec<u64>);

impl Models {
    pub fn all(slots: usize) -> Self {
        Self(vec![u64::MAX; 1 << slots.saturating_sub(COLUMNS.len())])
    }

    pub fn add_clause(&mut self, clause: Set) {
        let (bits, words) = rows(clause.negated(), self.0.len());
        words.for_each(|word| self.0[word] &= !bits);
    }

    /// Whether some model has all of these literals.
    pub fn allows(&self, cube: Set) -> bool {
        let (bits, mut words) = rows(cube, self.0.len());
        words.any(|word| self.0[word] & bits != 0)
    }
}

/// The assignments that extend a cube: the same bits in each of some words.
fn rows(cube: Set, words: usize) -> (u64, impl Iterator<Item = usize>) {
    let mut bits = if cube.meets(cube.negated()) { 0 } else { u64::MAX };
    let (mut base, mut free) = (0, words - 1);
    for lit in cube.iter() {
        if let Some(&column) = COLUMNS.get(lit.slot()) {
            bits &= if lit.value() { column } else { !column };
        } else {
            let place = lit.slot() - COLUMNS.len();
            base |= usize::from(lit.value()) << place;
            free &= !(1 << place);
        }
    }
    let subsets = std::iter::successors(Some(free), move |rest| Some(rest.checked_sub(1)? & free));
    (bits, subsets.map(move |subset| base | subset))
}

#[test]
fn the_table_agrees_with_plain_evaluation() {
    const SLOTS: usize = 9;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = || (0..3).map(|_| Signed::new(rng.usize(..SLOTS), rng.bool())).collect::<Set>();
    let mut models = Models::all(SLOTS);
    let mut plain: Vec<Set> = (0..1 << SLOTS)
        .map(|row| (0..SLOTS).map(|slot| Signed::new(slot, row >> slot & 1 == 1)).collect())
        .collect();
    while !plain.is_empty() {
        let clause = draw();
        models.add_clause(clause);
        plain.retain(|model| model.meets(clause));
        for cube in (0..20).map(|_| draw()) {
            assert_eq!(models.allows(cube), plain.iter().any(|&model| cube.within(model)));
        }
    }
}
