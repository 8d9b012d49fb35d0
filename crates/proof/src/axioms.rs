//! Which axioms to load for a term whose meaning a lemma rests on.

use chronosmt_terms::{Op, Role, Term};

use crate::Fault;
use crate::kernel::{Forms, Rule, Step, quotient_axioms, sides};
use crate::prover::Prover;

/// The stores that one rewrite may look through.
const REWRITTEN_STORES: usize = 2;

/// `c → ite(c, a, b) = a` and its counterpart.
fn ite(prover: &mut Prover<'_>, term: Term) -> Result<(), Fault> {
    prover.axiom(Rule::Reflexive(term))?;
    let step = prover.axiom(Rule::Ite(term))?;
    let [_, both] =
        sides(prover.store, prover.proof.clause(step)[0].atom()).ok_or(Fault::NotFound)?;
    prover.expand(both);
    prover.expand(prover.store.args(both)[1]);
    Ok(())
}

pub(crate) fn datatype(prover: &mut Prover<'_>, term: Term) -> Result<(), Fault> {
    if let Role::Constructor(_) = prover.store.role_of(term) {
        let fields = prover.store.args(term).len();
        return (0..=fields).try_for_each(|index| prover.axiom(Rule::Field(term, index)).map(drop));
    }
    prover.axiom(Rule::Exhaust(term))?;
    for variant in 0..prover.store.variants(prover.store.sort(term)).len() {
        let step = prover.axiom(Rule::Rebuild(term, variant))?;
        let built = prover.store.args(prover.proof.clause(step)[1].atom())[1];
        prover.axiom(Rule::Field(built, prover.store.args(built).len()))?;
    }
    Ok(())
}

/// The meaning of a term's operator. Returns the steps that may speak of new products.
pub(crate) fn definition(prover: &mut Prover<'_>, term: Term) -> Result<Vec<Step>, Fault> {
    match prover.store.op(term) {
        Op::Ite => ite(prover, term)?,
        Op::ToInt => [true, false]
            .into_iter()
            .try_for_each(|side| prover.axiom(Rule::Floor(term, side)).map(drop))?,
        op @ (Op::Div | Op::IntDiv | Op::Mod) => {
            return (0..quotient_axioms(op))
                .map(|index| prover.axiom(Rule::Quotient(term, index)))
                .collect();
        }
        _ => {}
    }
    Ok(Vec::new())
}

/// The formula that says that two arrays agree everywhere, with its axiom loaded.
pub(crate) fn extensionality(
    prover: &mut Prover<'_>,
    [a, b]: [Term; 2],
    index: Term,
) -> Result<Term, Fault> {
    let step = prover.axiom(Rule::Extensionality(a, b, index))?;
    Ok(prover.proof.clause(step)[0].atom())
}

/// What the first few stores of an array hold, where they write and at `index`.
pub(crate) fn writes(prover: &mut Prover<'_>, mut array: Term, index: Term) -> Result<(), Fault> {
    for _ in 0..REWRITTEN_STORES {
        if prover.store.op(array) != Op::Store {
            break;
        }
        prover.axiom(Rule::Read(array, index))?;
        prover.axiom(Rule::Read(array, prover.store.args(array)[1]))?;
        array = prover.store.args(array)[0];
    }
    if prover.store.op(array) == Op::ConstArray {
        prover.axiom(Rule::Read(array, index))?;
    }
    Ok(())
}

/// The parts of a term that are not sums.
fn summands(prover: &Prover<'_>, term: Term) -> Vec<Term> {
    if prover.store.sort(term).is_number() {
        Forms::of(prover.store, term).monomials.into_iter().map(|monomial| monomial.0).collect()
    } else {
        vec![term]
    }
}

/// The axioms by which a term, whose arguments are simplified, equals its simplified form.
pub(crate) fn rewrite(prover: &mut Prover<'_>, term: Term, result: Term) -> Result<(), Fault> {
    let (op, args) = (prover.store.op(term), prover.store.args(term).to_vec());
    let is_scaling =
        op == Op::Div && prover.store.as_number(args[1]).is_some_and(|divisor| !divisor.is_zero());
    match (op, prover.store.role_of(term)) {
        _ if op == Op::Mul || is_scaling => _ = prover.axiom(Rule::Polynomial(term, result))?,
        (Op::Ite, _) => {
            let mut choices = [&[term], &args[1..], &summands(prover, result)[..]].concat();
            let tests_alike = |&other: &Term| {
                let condition = |ite: Term| prover.lit(prover.store.args(ite)[0]).atom();
                prover.store.op(other) == Op::Ite && condition(other) == condition(term)
            };
            choices.retain(tests_alike);
            choices.into_iter().try_for_each(|choice| ite(prover, choice))?;
        }
        (Op::Abs, _) => {
            let step = prover.axiom(Rule::Definition(term))?;
            let meaning = prover.store.args(prover.proof.clause(step)[0].atom())[1];
            ite(prover, meaning)?;
            if prover.store.op(result) == Op::Ite {
                ite(prover, result)?;
            }
        }
        (Op::ToInt | Op::Div | Op::IntDiv | Op::Mod, _) => {
            // A new floor may have cancelled against one of the argument's.
            let mut floors = [result, args[0]].map(|part| summands(prover, part)).concat();
            floors.retain(|&part| prover.store.op(part) == Op::ToInt);
            floors
                .into_iter()
                .chain([term])
                .try_for_each(|part| definition(prover, part).map(drop))?;
        }
        (Op::Select, _) => {
            let (mut array, index) = (args[0], args[1]);
            let is_reached = |prover: &Prover<'_>, array| {
                prover.store.op(result) == Op::Select && prover.store.args(result) == [array, index]
            };
            while matches!(prover.store.op(array), Op::Store | Op::ConstArray)
                && !is_reached(prover, array)
            {
                prover.axiom(Rule::Read(array, index))?;
                match *prover.store.args(array) {
                    [below, written, _] if written != index => array = below,
                    _ => break,
                }
            }
        }
        (_, Role::Tester(_)) => {
            prover.axiom(Rule::Definition(term))?;
            datatype(prover, args[0])?;
        }
        (_, Role::Selector(..) | Role::Tag) => datatype(prover, args[0])?,
        _ => {}
    }
    Ok(())
}
