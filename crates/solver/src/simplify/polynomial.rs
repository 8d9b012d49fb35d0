//! Linear polynomials while they are being built.
//!
//! A sum that is an argument of another is copied into it only while it is short. Copying each
//! link of a long chain of sums would be quadratic, so a long one stands as a variable until
//! [`Polynomial::expand`] opens the whole chain in one pass.

use std::collections::BTreeMap;

use chronosmt_number::{Rational, combine_like};
use chronosmt_terms::{Op, Term, TermStore};

const MOST_COPIED: usize = 12;

/// The monomials of an [`Op::Linear`].
pub(crate) fn monomials(store: &TermStore, sum: Term) -> impl Iterator<Item = (Term, &Rational)> {
    store.args(sum)[1..]
        .chunks_exact(2)
        .filter_map(|pair| Some((pair[1], store.as_number(pair[0])?)))
}

#[derive(Default)]
pub(crate) struct Polynomial {
    pub(crate) constant: Rational,
    pub(crate) monomials: Vec<(Term, Rational)>,
}

impl Polynomial {
    /// A simplified number, over variables only.
    pub(crate) fn of(store: &TermStore, term: Term) -> Self {
        let mut polynomial = Self::default();
        polynomial.add(store, &Rational::ONE, term);
        polynomial.expand(store);
        polynomial
    }

    /// Adds a multiple of a simplified number.
    pub(crate) fn add(&mut self, store: &TermStore, factor: &Rational, term: Term) {
        match store.op(term) {
            Op::Number(id) => self.constant.add_mul(factor, store.rational(id)),
            Op::Linear if store.args(term).len() / 2 <= MOST_COPIED => {
                self.add(store, factor, store.args(term)[0]);
                self.monomials.extend(monomials(store, term).map(|(x, a)| (x, a * factor)));
            }
            _ => self.monomials.push((term, factor.clone())),
        }
    }

    /// Sorts the monomials and combines like ones.
    pub(crate) fn normalize(&mut self) {
        combine_like(&mut self.monomials);
    }

    /// Normalises, with the sums that stood as variables opened.
    pub(crate) fn expand(&mut self, store: &TermStore) {
        // A term is younger than its arguments, so the youngest sum has its final factor.
        let mut sums: BTreeMap<Term, Rational> = BTreeMap::new();
        let mut settled = 0;
        loop {
            for (sum, factor) in
                self.monomials.extract_if(settled.., |m| store.op(m.0) == Op::Linear)
            {
                *sums.entry(sum).or_default() += &factor;
            }
            settled = self.monomials.len();
            let Some((sum, factor)) = sums.pop_last() else { return self.normalize() };
            self.add(store, &factor, store.args(sum)[0]);
            self.monomials.extend(monomials(store, sum).map(|(x, a)| (x, a * &factor)));
        }
    }
}
