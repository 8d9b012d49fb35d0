//! A theory that breaks its contract gets an error that says what it did.

use chronosmt::sat::{self, Assignment, Context, Lit, Theory, TheoryId, Transaction};
use chronosmt::{Answer, Error, Hints, Options, Solver, Sort};

use crate::{combinations, describe};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    FalseConflict,
    FalseReason,
    LateReason,
}

/// Holds that `cause` implies each of two effects, and that the three can't all be true.
struct Faulty {
    fault: Fault,
    /// The cause, then the effects.
    atoms: Vec<Lit>,
}

impl Theory for Faulty {
    fn apply(&mut self, _: &Transaction<'_>) {}

    fn check(&mut self, context: &mut Context<'_>) {
        let [cause, first, second] = self.atoms[..] else { return };
        let holds = |lit| context.value(lit) == Some(true);
        match (holds(cause), holds(first) && holds(second)) {
            (false, _) => {}
            _ if self.fault == Fault::FalseConflict => context.conflict([!cause]),
            (true, true) => context.conflict([cause, first, second]),
            (true, false) => [first, second].into_iter().for_each(|lit| context.hint(lit)),
        }
    }

    fn explain(&mut self, hint: Lit, _: Assignment<'_>, premises: &mut Vec<Lit>) {
        premises.push(match self.fault {
            Fault::FalseReason if hint == self.atoms[1] => !self.atoms[0],
            Fault::LateReason if hint == self.atoms[1] => self.atoms[2],
            _ => self.atoms[0],
        });
    }
}

/// Checks with the cause assumed. Returns the result, the theory and its atoms.
fn check(fault: Fault, options: &Options) -> (Result<Answer, Error>, TheoryId, [Lit; 3]) {
    let mut solver = Solver::new(options.clone());
    let theory = solver.add_theory(Faulty { fault, atoms: Vec::new() }).unwrap();
    let terms = ["p", "q", "r"].map(|name| solver.declare_const(name, Sort::BOOL).unwrap());
    let atoms = terms.map(|term| solver.add_atom(theory, term).unwrap().positive());
    solver.theory_mut::<Faulty>(theory).unwrap().atoms = atoms.to_vec();
    let result = solver.check_assuming(&terms[..1]);
    if result.is_err() {
        assert_eq!(solver.check(), result, "a fault stays");
        solver.reset_assertions();
        assert_eq!(solver.check(), Ok(Answer::Sat));
    }
    (result, theory, atoms)
}

#[test]
fn without_a_fault_there_is_an_answer() {
    for options in combinations() {
        assert_eq!(check(Fault::None, &options).0, Ok(Answer::Unsat), "{}", describe(&options));
    }
}

#[test]
fn a_conflict_that_is_not_false() {
    for options in combinations() {
        let (result, theory, [cause, ..]) = check(Fault::FalseConflict, &options);
        let Err(Error::Search(sat::Error::ConflictNotFalse { theory: blamed, premise, .. })) =
            result
        else {
            panic!("{result:?} under {}", describe(&options));
        };
        assert_eq!((blamed, premise), (theory, !cause), "{}", describe(&options));
    }
}

#[test]
fn a_reason_that_is_not_true() {
    for options in combinations().iter().filter(|o| matches!(o.hints, Hints::Eager | Hints::Lazy)) {
        let (result, theory, [cause, effect, _]) = check(Fault::FalseReason, options);
        let Err(Error::Search(sat::Error::ReasonNotTrue { theory: blamed, hint, premise, .. })) =
            result
        else {
            panic!("{result:?} under {}", describe(options));
        };
        assert_eq!((blamed, hint, premise), (theory, effect, !cause), "{}", describe(options));
    }
}

#[test]
fn a_reason_that_is_too_late() {
    // Only a lazy explanation comes late enough to name a younger literal that is true.
    for options in
        combinations().iter().filter(|options| options.hints == Hints::Lazy && !options.check)
    {
        let (result, theory, [_, effect, later]) = check(Fault::LateReason, options);
        let Err(Error::Search(sat::Error::ReasonTooLate { theory: blamed, hint, premise, .. })) =
            result
        else {
            panic!("{result:?} under {}", describe(options));
        };
        assert_eq!((blamed, hint, premise), (theory, effect, later), "{}", describe(options));
    }
}
