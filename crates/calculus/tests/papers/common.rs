//! Formulas and derivations from text.

use chronosmt_calculus::{
    logic::{Clause, Formula, Lit},
    system::{Error, System},
    trail::{Entry, Trail},
};

pub fn lit(number: i32) -> Lit {
    Lit::new(number).unwrap()
}

pub fn clause(text: &str) -> Clause {
    text.split_whitespace().map(|word| lit(word.parse().unwrap())).collect()
}

/// Clauses between commas.
pub fn formula(text: &str) -> Formula {
    text.split(',').map(clause).collect()
}

/// Literals, with `d` after a decision.
pub fn trail(text: &str) -> Trail {
    let entry = |word: &str| Entry {
        lit: lit(word.trim_end_matches('d').parse().unwrap()),
        decision: word.ends_with('d'),
    };
    Trail(text.split_whitespace().map(entry).collect())
}

/// Takes the steps between semicolons, with every check.
pub fn go_on<S: System>(system: &S, from: &S::State, steps: &str) -> Result<S::State, Error> {
    steps.split(';').try_fold(from.clone(), |state, text| {
        let Ok(step) = text.parse() else { panic!("`{text}` is not a step") };
        system.apply_checked(&state, &step)
    })
}

pub fn derive<S: System>(system: &S, steps: &str) -> Result<S::State, Error> {
    go_on(system, &system.initial(), steps)
}

/// Asserts that the last step is the first to fail, and by this guard.
#[track_caller]
pub fn refuses<S: System>(system: &S, steps: &str, guard: &'static str) {
    if let Some((legal, _)) = steps.rsplit_once(';') {
        assert_eq!(derive(system, legal).err(), None, "{legal}");
    }
    assert_eq!(derive(system, steps).err(), Some(Error::Guard(guard)), "{steps}");
}
