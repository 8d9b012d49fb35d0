//! The eight rules of Section 4.1. Each checks its guards, then builds the next state.

use super::State;
use crate::{
    logic::{self, Clause, Lit, mentions},
    system::{Error, guard},
};

type Next = Result<State, Error>;

pub(super) fn propagate(s: &State, l: Lit, c: &Clause) -> Next {
    guard(s.conflict.is_none(), "D = ⊤")?;
    guard(s.has(c), "C ∨ L ∈ N ⊎ U")?;
    guard(s.trail.is_unit(c, l), "M ⊨ ¬C and L is undefined in M")?;
    Ok(s.clone().propagated(l, c))
}

pub(super) fn conflict(s: &State, d: &Clause) -> Next {
    guard(s.conflict.is_none(), "D = ⊤")?;
    guard(s.has(d), "D ∈ N ⊎ U")?;
    guard(s.trail.falsifies(d), "M ⊨ ¬D")?;
    Ok(State { conflict: Some(d.clone()), ..s.clone() })
}

/// The atom has to occur, in either sign: the paper's own example decides `¬A` with `N = {A, B}`.
pub(super) fn decide(s: &State, l: Lit) -> Next {
    guard(s.conflict.is_none(), "D = ⊤")?;
    guard(s.trail.undefined(l), "L is undefined in M")?;
    guard(s.given.iter().any(|c| mentions(c, l)), "L occurs in N")?;
    Ok(State { trail: s.trail.clone().with(l, true), ..s.clone() })
}

pub(crate) fn restart(s: &State) -> Next {
    guard(s.conflict.is_none(), "D = ⊤")?;
    guard(!s.is_model(), "M ⊭ N")?;
    Ok(s.cut(0))
}

pub(crate) fn forget(s: &State, c: &Clause) -> Next {
    guard(s.conflict.is_none(), "D = ⊤")?;
    let at = s.learnt.iter().position(|d| d == c).ok_or(Error::Guard("C ∈ U"))?;
    guard(!s.is_model(), "M ⊭ N")?;
    guard(s.reasons.values().all(|reason| reason != c), "M contains no literal L^C")?;
    let mut next = s.clone();
    next.learnt.remove(at);
    Ok(next)
}

pub(super) fn skip(s: &State) -> Next {
    let d = open_conflict(s)?;
    let (l, _) = last_propagated(s)?;
    guard(!d.contains(&!l), "-L does not occur in D")?;
    Ok(without_last(s))
}

/// The paper's `D` is the conflict without `-L`.
pub(super) fn resolve(s: &State) -> Next {
    let conflict = open_conflict(s)?;
    let (l, reason) = last_propagated(s)?;
    guard(conflict.contains(&!l), "the conflict is D ∨ -L")?;
    guard(s.trail.level_without(conflict, !l) == s.trail.level(), "D is of level k")?;
    Ok(State { conflict: Some(logic::resolve(conflict, reason, !l)), ..without_last(s) })
}

/// The paper's `D` is the conflict without `L`.
pub(super) fn backtrack(s: &State) -> Next {
    let conflict = open_conflict(s)?;
    let k = s.trail.level();
    let last = s.trail.last_falsified(conflict);
    let l = last.filter(|&l| s.trail.level_of(!l) == k).ok_or(Error::Guard("L is of level k"))?;
    let i = s.trail.level_without(conflict, l);
    guard(i < k, "D is of a level i below k")?;
    let mut next = s.cut(s.trail.prefix_to_level(i).0.len()).propagated(l, conflict);
    next.learnt.push(conflict.clone());
    next.conflict = None;
    Ok(next)
}

fn open_conflict(s: &State) -> Result<&Clause, Error> {
    s.conflict.as_ref().filter(|d| !d.is_empty()).ok_or(Error::Guard("D ∉ {⊥, ⊤}"))
}

fn last_propagated(s: &State) -> Result<(Lit, &Clause), Error> {
    let annotated = s.trail.0.last().and_then(|e| Some((e.lit, s.reasons.get(&e.lit)?)));
    annotated.ok_or(Error::Guard("the last literal of M is propagated"))
}

fn without_last(s: &State) -> State {
    s.cut(s.trail.0.len().saturating_sub(1))
}
