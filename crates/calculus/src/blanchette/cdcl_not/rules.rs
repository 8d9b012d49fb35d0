//! The rules of Section 3. Each checks its guards, then builds the next state.

use super::State;
use crate::{
    dpll::entails,
    logic::{Clause, Lit, mentions},
    system::{Error, guard},
    trail::Trail,
};

type Next = Result<State, Error>;

fn with_trail(s: &State, trail: Trail) -> State {
    State { trail, formula: s.formula.clone() }
}

/// `N` is the present clauses, so `Forget` can take an atom out of it.
fn in_n(s: &State, l: Lit) -> bool {
    s.formula.iter().any(|c| mentions(c, l))
}

fn in_n_or_m(s: &State, l: Lit) -> bool {
    !s.trail.undefined(l) || in_n(s, l)
}

pub(super) fn propagate(s: &State, l: Lit, c: &Clause) -> Next {
    guard(s.formula.contains(c), "C ∨ L ∈ N")?;
    guard(s.trail.is_unit(c, l), "M ⊨ ¬C and L is undefined in M")?;
    Ok(with_trail(s, s.trail.clone().with(l, false)))
}

pub(super) fn decide(s: &State, l: Lit) -> Next {
    guard(in_n(s, l), "the atom of L belongs to N")?;
    guard(s.trail.undefined(l), "L is undefined in M")?;
    Ok(with_trail(s, s.trail.clone().with(l, true)))
}

pub(super) fn backjump(s: &State, level: usize, l: Lit, c: &Clause) -> Next {
    guard(s.has_conflict(), "N contains a conflicting clause")?;
    guard(level < s.trail.level(), "a decision is undone")?;
    let kept = s.trail.prefix_to_level(level);
    guard(kept.is_unit(c, l), "M ⊨ ¬C' and L' is undefined in M")?;
    guard(in_n_or_m(s, l), "L' occurs in N or in the trail")?;
    guard(entails(s.formula.iter(), c), "N ⊨ C' ∨ L'")?;
    Ok(with_trail(s, kept.with(l, false)))
}

pub(super) fn backtrack(s: &State) -> Next {
    guard(s.has_conflict(), "N contains a conflicting clause")?;
    let trail = s.trail.flip_last_decision().ok_or(Error::Guard("a decision is undone"))?;
    Ok(with_trail(s, trail))
}

pub(super) fn learn(s: &State, c: &Clause) -> Next {
    guard(c.iter().all(|&l| in_n_or_m(s, l)), "each atom of C is in N or M")?;
    guard(entails(s.formula.iter(), c), "N ⊨ C")?;
    let mut next = s.clone();
    next.formula.add(c.clone());
    Ok(next)
}

pub(super) fn forget(s: &State, c: &Clause) -> Next {
    let mut next = s.clone();
    guard(next.formula.remove(c), "C ∈ N")?;
    guard(entails(next.formula.iter(), c), "N without C ⊨ C")?;
    Ok(next)
}

pub(super) fn learn_backjump(s: &State, level: usize, l: Lit, c: &Clause) -> Next {
    let mut next = backjump(s, level, l, c)?;
    next.formula.add(c.clone());
    Ok(next)
}

/// Section 3.5. It has no guard of its own: a strategy has to supply one.
pub(crate) fn restart(s: &State) -> State {
    with_trail(s, Trail::default())
}
