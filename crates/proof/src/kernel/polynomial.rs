//! Identities between polynomials.

use std::collections::BTreeMap;

use chronosmt_number::Rational;
use chronosmt_terms::{Op, PostOrder, Term, TermStore};

use super::linear::Form;
use super::{Axiom, equation};
use crate::HashMap;

/// A product with more factors than this in all its monomials stays as it is, up to their order.
const MOST_FACTORS: usize = 1 << 16;

/// The coefficient of each sorted list of factors. None is zero.
type Polynomial = BTreeMap<Vec<Term>, Rational>;

#[derive(Default)]
struct Expander {
    known: HashMap<Term, Polynomial>,
    /// A term for each pair of factors that is too large to multiply out.
    large: BTreeMap<[Polynomial; 2], Term>,
}

fn add(sum: &mut Polynomial, factors: Vec<Term>, coefficient: Rational) {
    let total = sum.remove(&factors).unwrap_or_default() + coefficient;
    sum.extend((!total.is_zero()).then_some((factors, total)));
}

impl Expander {
    /// The polynomial of a term whose products and quotients are known.
    fn sum(&self, store: &TermStore, term: Term) -> Polynomial {
        let (Form { monomials, constant }, mut sum) =
            (Form::of(store, term, None), Polynomial::new());
        add(&mut sum, Vec::new(), constant);
        for (x, a) in monomials {
            match self.known.get(&x) {
                Some(known) => known.iter().for_each(|(xs, b)| add(&mut sum, xs.clone(), &a * b)),
                None => add(&mut sum, vec![x], a),
            }
        }
        sum
    }

    fn multiply(left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
        let size = |side: &Polynomial| side.keys().map(|xs| xs.len() + 1).sum::<usize>();
        let is_scaling = [left, right].iter().any(|side| side.keys().all(Vec::is_empty));
        if !is_scaling && size(left).saturating_mul(size(right)) > MOST_FACTORS {
            return None;
        }
        let mut product = Polynomial::new();
        for ((xs, a), (ys, b)) in left.iter().flat_map(|x| right.iter().map(move |y| (x, y))) {
            let mut factors = [&xs[..], ys].concat();
            factors.sort_unstable();
            add(&mut product, factors, a * b);
        }
        Some(product)
    }

    fn operation(&mut self, store: &mut TermStore, term: Term) -> Option<Polynomial> {
        let args = store.args(term).to_vec();
        let mut result = self.sum(store, args[0]);
        for (at, &arg) in args.iter().enumerate().skip(1) {
            let mut factor = self.sum(store, arg);
            if store.op(term) == Op::Div {
                let divisor = factor.remove(&Vec::new()).filter(|_| factor.is_empty())?;
                factor.insert(Vec::new(), divisor.recip());
            }
            result = Self::multiply(&result, &factor).unwrap_or_else(|| {
                let mut key = [result.clone(), factor];
                key.sort();
                let so_far = store.intern(Op::Mul, &args[..=at], store.sort(term));
                Polynomial::from([(vec![*self.large.entry(key).or_insert(so_far)], Rational::ONE)])
            });
        }
        Some(result)
    }

    fn expand(&mut self, store: &mut TermStore, root: Term) -> Polynomial {
        let (mut walk, mut seen) = (PostOrder::start(root), crate::HashSet::default());
        let is_arithmetic = |op| {
            matches!(op, Op::Add | Op::Sub | Op::Neg | Op::Linear | Op::ToReal | Op::Mul | Op::Div)
        };
        while let Some(term) =
            walk.next(store, |x| !is_arithmetic(store.op(x)) || seen.contains(&x))
        {
            seen.insert(term);
            if !super::is_linear(store, term)
                && let Some(polynomial) = self.operation(store, term)
            {
                self.known.insert(term, polynomial);
            }
        }
        self.sum(store, root)
    }
}

/// Two numbers with the same polynomial are equal.
pub(super) fn identity(store: &mut TermStore, left: Term, right: Term) -> Option<Axiom> {
    let mut expander = Expander::default();
    (expander.expand(store, left) == expander.expand(store, right))
        .then(|| vec![(equation(store, left, right), true)])
}
