//! Sums and products modulo a power of two.
//!
//! A sum has its monomials in the order of their terms, and its constant last. A monomial is a term,
//! or `bvmul` of a constant and a term. A product of unknowns nests to the left, in the same order.

use chronosmt_number::BitVector;
use chronosmt_terms::{BvOp, Op, Term, TermStore};

use super::{is_constant, node};

/// A longer sum or product stays whole inside another, where its circuit is shared.
const MOST_OPENED: usize = 16;
/// The most monomials that multiplying out may give.
const MOST_EXPANDED: usize = 64;

/// A monomial's term and coefficient.
pub(crate) fn monomial(store: &TermStore, term: Term) -> (Term, BitVector) {
    if let (Op::Bv(BvOp::Mul), &[factor, rest]) = (store.op(term), store.args(term))
        && let Some(factor) = store.as_bitvector(factor)
    {
        return (rest, factor);
    }
    (term, BitVector::new(store.width(term), 1))
}

#[derive(Clone)]
pub(super) struct Sum {
    pub(super) constant: BitVector,
    pub(super) monomials: Vec<(Term, BitVector)>,
}

impl Sum {
    fn zero(width: u32) -> Self {
        Self { constant: BitVector::new(width, 0), monomials: Vec::new() }
    }

    /// `left - right`, and whether any of their terms met.
    pub(super) fn difference(store: &TermStore, left: Term, right: Term) -> (Self, bool) {
        let (mut sum, width) = (Self::zero(store.width(left)), store.width(left));
        sum.add(store, &BitVector::new(width, 1), left, usize::MAX);
        sum.add(store, &BitVector::new(width, -1), right, usize::MAX);
        let count = sum.monomials.len();
        sum.normalize();
        let met = sum.monomials.len() < count;
        (sum, met)
    }

    /// Adds a multiple of a term, opening it if it is a sum of at most `longest` parts.
    fn add(&mut self, store: &TermStore, factor: &BitVector, term: Term, longest: usize) {
        let (mut term, mut factor) = (term, factor.clone());
        if let (Op::Bv(BvOp::Not), &[inner]) = (store.op(term), store.args(term)) {
            (term, factor) = (inner, factor.neg());
            self.constant = self.constant.add(&factor);
        }
        let is_opened = store.op(term) == Op::Bv(BvOp::Add) && store.args(term).len() <= longest;
        for &part in if is_opened { store.args(term) } else { std::slice::from_ref(&term) } {
            match store.as_bitvector(part) {
                Some(value) => self.constant = self.constant.add(&factor.mul(&value)),
                None => {
                    let (part, coefficient) = monomial(store, part);
                    self.monomials.push((part, factor.mul(&coefficient)));
                }
            }
        }
    }

    fn normalize(&mut self) {
        self.monomials.sort_by_key(|monomial| monomial.0);
        self.monomials.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 = kept.1.add(&next.1);
            }
            next.0 == kept.0
        });
        self.monomials.retain(|monomial| !monomial.1.is_zero());
    }

    pub(super) fn scale(&mut self, factor: &BitVector) {
        self.constant = self.constant.mul(factor);
        self.monomials.iter_mut().for_each(|monomial| monomial.1 = monomial.1.mul(factor));
    }

    pub(super) fn into_term(mut self, store: &mut TermStore) -> Term {
        self.normalize();
        if let [(term, coefficient)] = &self.monomials[..]
            && coefficient.is_ones()
            && self.constant.is_ones()
        {
            return super::not(store, *term);
        }
        let mut parts = Vec::with_capacity(self.monomials.len() + 1);
        for (term, coefficient) in self.monomials {
            parts.push(if coefficient.is_one() {
                term
            } else {
                let coefficient = store.intern_bits(&coefficient);
                node(store, BvOp::Mul, &[coefficient, term])
            });
        }
        if !self.constant.is_zero() || parts.is_empty() {
            parts.push(store.intern_bits(&self.constant));
        }
        if let [only] = parts[..] { only } else { node(store, BvOp::Add, &parts) }
    }

    /// The value of the sum, if multiplying out its products leaves no term, and doesn't take long.
    pub(super) fn expanded_value(&self, store: &TermStore) -> Option<BitVector> {
        let is_product = |term: Term| store.op(term) == Op::Bv(BvOp::Mul);
        self.monomials.iter().any(|monomial| is_product(monomial.0)).then_some(())?;
        // Each has a coefficient, the factors that are done, and those to open.
        let mut todo =
            Vec::from_iter(self.monomials.iter().map(|m| (m.1.clone(), vec![], vec![m.0])));
        let (mut done, mut fuel) = (vec![(Vec::new(), self.constant.clone())], 16 * MOST_EXPANDED);
        while let Some((mut coefficient, mut factors, mut open)) = todo.pop() {
            fuel = fuel.checked_sub(1).filter(|_| todo.len() <= MOST_EXPANDED)?;
            let Some(factor) = open.pop() else {
                factors.sort_unstable();
                done.push((factors, coefficient));
                continue;
            };
            match (store.as_bitvector(factor), store.op(factor), store.args(factor)) {
                (Some(value), ..) => coefficient = coefficient.mul(&value),
                (_, Op::Bv(BvOp::Mul), args) => open.extend(args),
                (_, Op::Bv(BvOp::Add), args) => {
                    let case =
                        |&arg| (coefficient.clone(), factors.clone(), [&open[..], &[arg]].concat());
                    todo.extend(args.iter().map(case));
                    continue;
                }
                (_, Op::Bv(BvOp::Not), &[inner]) => {
                    coefficient = coefficient.neg();
                    todo.push((coefficient.clone(), factors.clone(), open.clone()));
                    open.push(inner);
                }
                _ => factors.push(factor),
            }
            todo.push((coefficient, factors, open));
        }
        done.sort_unstable();
        let total = |run: &[(Vec<Term>, BitVector)]| {
            run[1..].iter().fold(run[0].1.clone(), |sum, m| sum.add(&m.1))
        };
        let mut totals = done.chunk_by(|a, b| a.0 == b.0).map(total);
        totals.next().filter(|_| totals.all(|total| total.is_zero()))
    }
}

/// Addition, subtraction or negation.
pub(super) fn sum(store: &mut TermStore, op: BvOp, args: &[Term]) -> Term {
    let mut sum = Sum::zero(store.width(args[0]));
    for (at, &arg) in args.iter().enumerate() {
        let is_negated = op == BvOp::Neg || (op == BvOp::Sub && at > 0);
        let sign = BitVector::new(store.width(arg), if is_negated { -1 } else { 1 });
        sum.add(store, &sign, arg, MOST_OPENED);
    }
    sum.into_term(store)
}

pub(super) fn multiply(store: &mut TermStore, a: Term, b: Term) -> Term {
    let (a, b) = if is_constant(store, b) { (b, a) } else { (a, b) };
    let (factor, term) = store.as_bitvector(a).map(|factor| (factor, b)).unwrap_or_else(|| {
        let ((a, left), (b, right)) = (monomial(store, a), monomial(store, b));
        let mut factors = Vec::new();
        for mut rest in [a, b] {
            while let (Op::Bv(BvOp::Mul), &[others, last]) = (store.op(rest), store.args(rest))
                && factors.len() < MOST_OPENED
            {
                factors.push(last);
                rest = others;
            }
            factors.push(rest);
        }
        factors.sort_unstable();
        let product =
            factors[1..].iter().fold(factors[0], |all, &x| node(store, BvOp::Mul, &[all, x]));
        (left.mul(&right), product)
    });
    let mut sum = Sum::zero(factor.width());
    sum.add(store, &factor, term, MOST_OPENED);
    sum.into_term(store)
}

/// Whether two different terms differ by a constant.
pub(crate) fn are_apart(store: &TermStore, a: Term, b: Term) -> bool {
    let [a, b] = [&a, &b].map(|term| {
        let is_sum = store.op(*term) == Op::Bv(BvOp::Add);
        let parts = if is_sum { store.args(*term) } else { std::slice::from_ref(term) };
        &parts[..parts.len() - usize::from(is_constant(store, parts[parts.len() - 1]))]
    });
    a == b
}

/// Solves `left = right` for its youngest free constant that has the coefficient 1 or -1.
pub(crate) fn solve(
    store: &mut TermStore,
    left: Term,
    right: Term,
    is_free: impl Fn(&TermStore, Term) -> bool,
) -> Option<(Term, Term)> {
    let mut rest = Sum::difference(store, left, right).0;
    // Any other inverse is dense, and would put a multiplier wherever the constant is used.
    let is_cheap = |a: &BitVector| a.is_one() || a.is_ones();
    let at = rest.monomials.iter().rposition(|(x, a)| is_free(store, *x) && is_cheap(a))?;
    let (constant, coefficient) = rest.monomials.remove(at);
    rest.scale(&coefficient.neg());
    Some((constant, rest.into_term(store)))
}
