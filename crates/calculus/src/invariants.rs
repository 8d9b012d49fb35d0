//! What holds in every reachable state, under the names of Marić and Janičić (2011), Sections
//! 4.2.1 and 7.3.1. The calculi of Blanchette, Fleury and Weidenbach (2016) keep most of them too.

use crate::{
    clauses::Clauses,
    dpll::entails,
    logic::{Clause, Lit, mentions},
    system::Error,
    trail::Trail,
};

pub(crate) fn invariant(holds: bool, name: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Invariant(name)) }
}

/// The invariants of Section 4.2.1, where `Vars` is the variables of the input.
pub(crate) fn check_search(m: &Trail, f: &Clauses) -> Result<(), Error> {
    invariant(consistent(m), "consistent")?;
    invariant(distinct(m), "distinct")?;
    invariant(vars_m(m, f), "varsM")?;
    invariant(implied_lits(m, f), "impliedLits")?;
    invariant(equiv(f), "equiv")?;
    invariant(vars_f(f), "varsF")
}

/// No literal is on the trail with its negation.
pub(crate) fn consistent(m: &Trail) -> bool {
    m.0.iter().all(|e| !m.holds(!e.lit))
}

/// No literal is on the trail twice.
pub(crate) fn distinct(m: &Trail) -> bool {
    m.0.iter().enumerate().all(|(at, e)| m.position(e.lit) == Some(at))
}

fn in_input(f: &Clauses, l: Lit) -> bool {
    f.input().iter().any(|c| mentions(c, l))
}

/// `vars M ⊆ Vars`.
fn vars_m(m: &Trail, f: &Clauses) -> bool {
    m.0.iter().all(|e| in_input(f, e.lit))
}

/// `vars F ⊆ Vars`.
fn vars_f(f: &Clauses) -> bool {
    f.added().iter().flatten().all(|&l| in_input(f, l))
}

/// Each literal follows from the formula and the decisions up to it.
fn implied_lits(m: &Trail, f: &Clauses) -> bool {
    m.implied().all(|l| entails(f.iter(), &m.decision_reason(l)))
}

/// `F ≡ F0`. Only the clauses that one has and the other lacks can break it.
fn equiv(f: &Clauses) -> bool {
    let sound = f.added().iter().all(|c| entails(f.input(), c));
    sound && f.removed().iter().all(|c| entails(f.iter(), c))
}

/// The conflict clause is false.
pub(crate) fn c_false(m: &Trail, conflict: Option<&Clause>) -> bool {
    conflict.is_none_or(|c| m.falsifies(c))
}

/// The conflict clause follows from the formula.
pub(crate) fn c_entailed(f: &Clauses, conflict: Option<&Clause>) -> bool {
    conflict.is_none_or(|c| entails(f.iter(), c))
}

/// Each implied literal has a reason that follows from the formula. If any does, so does the
/// weakest, which names every earlier literal.
pub(crate) fn reason_clauses(m: &Trail, f: &Clauses) -> bool {
    m.implied().all(|l| {
        let earlier = m.0.iter().take_while(|e| e.lit != l);
        let weakest: Clause = earlier.map(|e| !e.lit).chain([l]).collect();
        entails(f.iter(), &weakest)
    })
}
