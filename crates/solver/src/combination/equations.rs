//! Substituting true equations into products.
//!
//! The simplifier sees only the equations that are asserted outright. One that holds under a
//! condition, such as `j = i + 1` in a loop's body, gives the lemma `j·j = i·i + 2i + 1` here.
//! Each equation is solved for its youngest factor, so that the rewriting ends.

use chronosmt_proof::Reason;
use chronosmt_sat::{Context, Exhausted};
use chronosmt_terms::{Op, Term, TermStore};

use crate::engine::Engine;
use crate::simplify::{Polynomial, compare, product, solve_for};
use crate::{HashMap, HashSet};

/// A longer equation would multiply out into too many new monomials.
const MOST_MONOMIALS: usize = 4;
const MOST_LEMMAS: usize = 100;

fn factors(store: &TermStore, mut monomial: Term) -> Vec<Term> {
    let mut factors = Vec::new();
    while let (Op::Mul, &[first, others]) = (store.op(monomial), store.args(monomial)) {
        factors.push(first);
        monomial = others;
    }
    factors.push(monomial);
    factors
}

pub(super) fn add_lemmas(engine: &mut Engine, context: &mut Context<'_>) -> Result<(), Exhausted> {
    let Engine { store, encoding, .. } = engine;
    let mut users: HashMap<Term, Vec<Term>> = HashMap::default();
    for &monomial in &encoding.lists.products {
        context.spend(10)?;
        for factor in HashSet::from_iter(factors(store, monomial)) {
            users.entry(factor).or_default().push(monomial);
        }
    }
    let assignment = context.assignment();
    let holds = |lit| assignment.value(lit) == Some(true);
    let mut lemmas = Vec::new();
    for &(equation, _) in encoding.lists.equations.iter().filter(|equation| holds(equation.1)) {
        context.spend(1)?;
        let (sum, limit) = (store.args(equation)[0], store.args(equation)[1]);
        let parts = Polynomial::of(store, sum).monomials;
        let Some(&(youngest, _)) = parts.last() else { continue };
        if parts.len() > MOST_MONOMIALS || !parts.iter().all(|part| users.contains_key(&part.0)) {
            continue;
        }
        let Some(value) = solve_for(store, youngest, sum, limit) else { continue };
        for &monomial in &users[&youngest] {
            context.spend(10)?;
            let mut factors = factors(store, monomial);
            // The difference is the equation times a cofactor for each occurrence.
            let mut cofactors = Vec::new();
            for at in 0..factors.len() {
                if factors[at] == youngest {
                    cofactors.push(product(store, &[&factors[..at], &factors[at + 1..]].concat()));
                    factors[at] = value;
                }
            }
            let image = product(store, &factors);
            let same = compare(store, Op::Eq, monomial, image);
            if lemmas.len() < MOST_LEMMAS && !encoding.lit(same).is_some_and(holds) {
                lemmas.extend((same != Term::TRUE).then_some((equation, same, cofactors)));
            }
        }
    }
    engine.counters.product_lemmas += lemmas.len() as u64;
    let mut encoder = engine.encoder(context);
    lemmas.into_iter().try_for_each(|(equation, same, cofactors)| {
        encoder.implication(&[equation], same, Reason::Products(vec![equation], cofactors))
    })
}
