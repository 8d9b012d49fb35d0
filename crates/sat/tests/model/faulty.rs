//! A theory or a caller that breaks the contract gets an error that says how.

use chronosmt_sat::{Backtrack, Error, Hints, Invariant, Lit, Outcome, Solver, TheoryId};

use crate::scripted::{Scripted, solver};

const THEORY: TheoryId = TheoryId(0);

/// A literal whose variable no solver of these tests has.
fn stranger() -> Lit {
    solver::<10>(Backtrack::Ncb).1[9]
}

fn set_hints(solver: &mut Solver, hints: Hints) {
    let mut config = solver.config().clone();
    config.hints = hints;
    solver.set_config(config);
}

#[test]
fn a_conflict_that_is_not_false() {
    for &mode in Backtrack::ALL {
        let [a, b] = solver(mode).1;
        for premise in [!a, b, stranger()] {
            let mut theory = Scripted::new(a, |context| context.conflict([a, premise]));
            let outcome = theory.solve(&mut solver::<2>(mode).0, &[a]);
            let Err(Error::ConflictNotFalse { theory, premise: named, .. }) = outcome else {
                panic!("{outcome:?}")
            };
            assert_eq!((theory, named), (THEORY, premise));
        }
    }
}

/// Assumes atom 0 and hints atom 1, which leads to atom 2 and a conflict. Atom 4 has no value.
fn explain_with(mode: Backtrack, hints: Hints, premise: Lit) -> Result<Outcome, Error> {
    let (mut solver, [a, hint, b, c, _]) = solver(mode);
    set_hints(&mut solver, hints);
    solver.add_clause(&[!hint, b]);
    solver.add_clause(&[!a, !hint, !b, c]);
    solver.add_clause(&[!a, !hint, !b, !c]);
    let mut theory = Scripted::new(a, |context| context.hint(hint));
    theory.premises = vec![premise];
    theory.solve(&mut solver, &[a])
}

#[test]
fn a_reason_that_is_not_true() {
    for &mode in Backtrack::ALL {
        let [a, hint, _, _, open] = solver(mode).1;
        for hints in [Hints::Eager, Hints::Lazy] {
            assert_eq!(explain_with(mode, hints, a), Ok(Outcome::Unsat));
            for premise in [!a, open, stranger()] {
                let outcome = explain_with(mode, hints, premise);
                let Err(Error::ReasonNotTrue { theory, hint: explained, premise: named, .. }) =
                    outcome
                else {
                    panic!("{outcome:?}")
                };
                assert_eq!((theory, explained, named), (THEORY, hint, premise));
            }
        }
    }
}

#[test]
fn a_reason_that_is_circular() {
    for &mode in Backtrack::ALL {
        let [_, hint, consequence] = solver(mode).1;
        for premise in [hint, consequence] {
            let outcome = explain_with(mode, Hints::Lazy, premise);
            let Err(Error::ReasonTooLate { theory, hint: explained, premise: named, .. }) = outcome
            else {
                panic!("{outcome:?}")
            };
            assert_eq!((theory, explained, named), (THEORY, hint, premise));
        }
    }
}

#[test]
fn a_variable_that_does_not_exist() {
    let fresh = || solver::<1>(Backtrack::Lazy).0;
    let ([a], error) = (solver(Backtrack::Lazy).1, Err(Error::UnknownVariable(stranger())));
    assert_eq!(Scripted::new(a, |c| c.hint(stranger())).solve(&mut fresh(), &[a]), error);
    assert_eq!(Scripted::new(a, |c| c.lemma([a, stranger()])).solve(&mut fresh(), &[a]), error);
    assert_eq!(Scripted::new(a, |_| {}).solve(&mut fresh(), &[stranger()]), error);
    let mut solver = fresh();
    solver.add_clause(&[stranger()]);
    assert_eq!(Scripted::new(a, |_| {}).solve(&mut solver, &[]), error);
}

#[test]
fn an_atom_of_a_theory_that_was_not_given() {
    let (mut first, [_]) = solver(Backtrack::Lazy);
    assert_eq!(first.solve(&[], &mut ()), Err(Error::MissingTheory(THEORY)));

    let (mut second, [a]) = solver(Backtrack::Lazy);
    let mut theory = Scripted::new(a, |context| _ = context.new_atom_of(TheoryId(1)));
    assert_eq!(theory.solve(&mut second, &[a]), Err(Error::MissingTheory(TheoryId(1))));
}

#[test]
fn a_view_that_differs_from_the_trail() {
    let [a, b] = solver(Backtrack::Lazy).1;
    let claim = |claims: &[Lit]| {
        let (mut solver, [_, _]) = solver(Backtrack::Lazy);
        solver.add_clause(&[a]);
        solver.add_clause(&[b]);
        let mut theory = Scripted::new(a, |_| {});
        theory.claims = Some(claims.to_vec());
        theory.solve(&mut solver, &[])
    };
    assert_eq!(claim(&[b, a]), Ok(Outcome::Sat));
    for (claims, odd) in [(&[a][..], b), (&[a, b, !b], !b), (&[!a, b], a), (&[a, a, b], a)] {
        let Err(Error::Invariant(violation)) = claim(claims) else { panic!("{claims:?} passed") };
        assert_eq!((violation.invariant, violation.clause), (Invariant::View(THEORY), vec![odd]));
    }
}
