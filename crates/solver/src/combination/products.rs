//! Lemmas on demand for products (Cimatti, Griggio, Irfan, Roveri and Sebastiani 2018).
//!
//! Arithmetic takes a product for a variable. Where its value is not that of its factors multiplied,
//! linear facts about multiplication are added that the values break. This need not end.

use chronosmt_number::Rational;
use chronosmt_proof::Reason;
use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Op, Sort, Term, TermStore};

use super::Candidate;
use crate::engine::Engine;
use crate::simplify::{Polynomial, compare, term_of};

/// Products that one is compared with.
const MOST_PARTNERS: usize = 200;
/// Tangents are taken at points this simple, or the numbers would grow without end.
const LARGEST_DENOMINATOR: i64 = 1 << 12;

/// A term and its value.
type Point = (Term, Rational);

/// `(left op right)`, one of `=`, `<=`, `<`, `>=` and `>`.
type Relation = (Term, Op, Term);

/// Premises, and a conclusion about a product.
type Lemma = (Vec<Relation>, Relation);

pub(super) struct Product {
    whole: Point,
    factors: [Point; 2],
}

impl Product {
    fn is_right(&self) -> bool {
        self.whole.1 == &self.factors[0].1 * &self.factors[1].1
    }

    fn orders(&self) -> [[&Point; 2]; 2] {
        let [a, b] = &self.factors;
        [[a, b], [b, a]]
    }
}

/// The products, those that are wrong first, or none if all are right.
pub(super) fn survey(
    engine: &Engine,
    candidate: &Candidate,
    context: &mut Context<'_>,
) -> Result<Vec<Product>, Exhausted> {
    if engine.encoding.lists.products.is_empty() {
        return Ok(Vec::new());
    }
    let delta = engine.arithmetic.safe_delta(candidate.values().cloned().collect());
    let point = |term: Term| (term, engine.number(term).unwrap_or_default().at(&delta));
    let (mut wrong, mut right) = (Vec::new(), Vec::new());
    for &term in &engine.encoding.lists.products {
        context.spend(10)?;
        let factors = [0, 1].map(|at| point(engine.store.args(term)[at]));
        let product = Product { whole: point(term), factors };
        if product.is_right() { &mut right } else { &mut wrong }.push(product);
    }
    if !wrong.is_empty() {
        wrong.append(&mut right);
    }
    Ok(wrong)
}

fn op_between(left: &Rational, right: &Rational) -> Op {
    [Op::Lt, Op::Eq, Op::Gt][(left.cmp(right) as i8 + 1) as usize]
}

fn relation(left: &Point, right: &Point) -> Relation {
    (left.0, op_between(&left.1, &right.1), right.0)
}

/// The facts that need no new numbers: signs, units, and order between products with a common factor.
fn order_lemma(product: &Product, all: &[Product], units: &[Point; 3]) -> Option<Lemma> {
    let ([zero, one, _], whole) = (units, &product.whole);
    let exact = &product.factors[0].1 * &product.factors[1].1;
    if let Some(factor) = product.factors.iter().find(|factor| factor.1.is_zero()) {
        return Some((vec![relation(factor, zero)], (whole.0, Op::Eq, zero.0)));
    }
    if exact.signum() != whole.1.signum() {
        let signs = product.factors.iter().map(|factor| relation(factor, zero)).collect();
        return Some((signs, (whole.0, op_between(&exact, &zero.1), zero.0)));
    }
    product.orders().into_iter().find_map(|[common, own]| {
        // The factor itself is its product with one.
        let partners = all
            .iter()
            .take(MOST_PARTNERS)
            .flat_map(|other| other.orders().map(|[c, rest]| (c, rest, &other.whole)));
        [(common, one, common)]
            .into_iter()
            .chain(partners)
            .filter(|partner| partner.0.1 == common.1)
            .find_map(|(c, rest, other)| {
                let op = op_between(&exact, &(&c.1 * &rest.1));
                let mut premises = vec![relation(common, c), relation(own, rest)];
                premises.extend((op != Op::Eq).then(|| relation(common, zero)));
                let is_related = c.0 == common.0 || op == Op::Eq;
                (is_related && op != op_between(&whole.1, &other.1))
                    .then_some((premises, (whole.0, op, other.0)))
            })
    })
}

/// With a factor fixed the product is linear, and around the point `(p, q)` it lies on one side of
/// its tangent plane, since `(a - p)(b - q)` has the sign of its factors.
fn tangent_lemmas(store: &mut TermStore, product: &Product) -> Vec<Lemma> {
    let (whole, [(a, p), (b, q)]) = (product.whole.0, &product.factors);
    let mut linear = |parts: &[(&Rational, Term)], constant: Rational| {
        let mut sum = Polynomial { constant, monomials: Vec::new() };
        parts.iter().for_each(|&(factor, term)| sum.add(store, factor, term));
        sum.expand(store);
        term_of(store, sum)
    };
    let grid = Rational::from(LARGEST_DENOMINATOR);
    let [p, q] = [p, q].map(|value| {
        if value.denom() <= grid { value.clone() } else { (value * &grid).floor() / &grid }
    });
    let [at_p, at_q] = [&p, &q].map(|value| linear(&[], value.clone()));
    let mut lemmas = vec![
        (vec![(*a, Op::Eq, at_p)], (whole, Op::Eq, linear(&[(&p, *b)], Rational::ZERO))),
        (vec![(*b, Op::Eq, at_q)], (whole, Op::Eq, linear(&[(&q, *a)], Rational::ZERO))),
    ];
    let plane = linear(&[(&p, *b), (&q, *a)], -(&p * &q));
    for (first, second) in [(Op::Le, Op::Le), (Op::Le, Op::Ge), (Op::Ge, Op::Le), (Op::Ge, Op::Ge)]
    {
        let side = if first == second { Op::Ge } else { Op::Le };
        lemmas.push((vec![(*a, first, at_p), (*b, second, at_q)], (whole, side, plane)));
    }
    lemmas
}

pub(super) fn add_order_lemmas(
    engine: &mut Engine,
    products: &[Product],
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    let units = [0, 1, -1].map(|value| (engine.store.numeral(value.into()), value.into()));
    products.iter().take_while(|product| !product.is_right()).try_for_each(|product| {
        context.spend(products.len().min(MOST_PARTNERS))?;
        add(engine, order_lemma(product, products, &units), context)
    })
}

pub(super) fn add_tangent_lemmas(
    engine: &mut Engine,
    products: &[Product],
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    products.iter().take_while(|product| !product.is_right()).try_for_each(|product| {
        let lemmas = tangent_lemmas(&mut engine.store, product);
        add(engine, lemmas, context)
    })
}

fn add(
    engine: &mut Engine,
    lemmas: impl IntoIterator<Item = Lemma>,
    context: &mut Context<'_>,
) -> Result<(), Exhausted> {
    for (premises, conclusion) in lemmas {
        context.spend(50)?;
        engine.counters.product_lemmas += 1;
        let mut reason = Reason::Valid;
        if engine.encoding.recorder.is_some() {
            let mut numbers = engine.store.args(conclusion.0).to_vec();
            numbers.extend(premises.iter().map(|premise| premise.2));
            let raw =
                |&(left, op, right): &Relation| engine.store.intern(op, &[left, right], Sort::BOOL);
            reason = Reason::Products(premises.iter().map(raw).collect(), numbers);
        }
        let mut atom = |(left, op, right): Relation| compare(&mut engine.store, op, left, right);
        let (premises, conclusion) =
            (premises.into_iter().map(&mut atom).collect::<Vec<_>>(), atom(conclusion));
        engine.encoder(context).implication(&premises, conclusion, reason)?;
    }
    Ok(())
}
