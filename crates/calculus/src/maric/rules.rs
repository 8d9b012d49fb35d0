//! The rules: each checks its guards in turn, then builds the next state.

use super::{Maric, Relation, State};
use crate::{
    dpll::entails,
    logic::{Clause, Lit, resolve},
    step::Step,
    system::{Error, guard},
    trail::Trail,
};

type Next = Result<State, Error>;

pub(super) fn apply(m: &Maric, s: &State, step: &Step) -> Next {
    use Relation::*;
    match (step, m.relation) {
        (Step::Decide(l), _) => decide(m, s, *l),
        (Step::UnitPropagate(l, c), _) => unit_propagate(m, s, *l, c),
        (Step::Backtrack, Search) => backtrack(s),
        (Step::Backjump(n, l, c), Backjumping | Learning) => backjump(m, s, *n, *l, c),
        (Step::Backjump(n, l, c), Analysis) => {
            guard(conflict_clause(s)? == c, "c = C")?;
            backjump(m, s, *n, *l, c)
        }
        (Step::Learn(c), Learning | Analysis) => learn(m, s, c),
        (Step::Forget(c), Learning) => forget(s, c),
        (Step::Conflict(c), r) if r.analyses() => conflict(m, s, c),
        (Step::Explain(l, c), r) if r.analyses() => explain(s, *l, c),
        (Step::BackjumpLearn(n, l), r) if r.in_section_8() => backjump_learn(m, s, *n, *l),
        (Step::Forget(c), WithoutRestart | Full) => {
            guard(!m.input.contains(c), "c ∉ F0")?;
            forget(&spend_learnt(s)?, c)
        }
        (Step::ForgetAll, WithoutRestart | Full) => {
            Ok(State { formula: m.input.clone(), ..spend_learnt(s)? })
        }
        (Step::Restart, WithoutForget | Full) => {
            Ok(State { trail: s.trail.prefix_to_level(0), ..spend_learnt(s)? })
        }
        _ => Err(Error::NoSuchRule),
    }
}

fn with_trail(s: &State, trail: Trail) -> Next {
    Ok(State { trail, ..s.clone() })
}

fn conflict_clause(s: &State) -> Result<&Clause, Error> {
    s.conflict.as_ref().ok_or(Error::Guard("cflct"))
}

/// Sections 5 to 7 may use any consequence of the formula; the others only its clauses.
fn usable(m: &Maric, s: &State, c: &Clause) -> Result<(), Error> {
    if m.relation == Relation::Search || m.relation.in_section_8() {
        guard(s.formula.contains(c), "c ∈ F")
    } else {
        guard(entails(&s.formula, c), "F ⊨ c")
    }
}

/// `forget` and `restart` must each be paid for by a newly learnt clause.
fn spend_learnt(s: &State) -> Next {
    guard(s.conflict.is_none(), "¬cflct")?;
    guard(s.learnt, "lnt")?;
    Ok(State { learnt: false, ..s.clone() })
}

fn decide(m: &Maric, s: &State, l: Lit) -> Next {
    guard(m.vars.contains(&l.var()), "var l ∈ DecVars")?;
    guard(s.trail.undefined(l), "l is undefined in M")?;
    if m.relation.in_section_8() {
        let unit = |c: &Clause| c.iter().any(|&k| s.trail.is_unit(c, k));
        guard(!s.formula.iter().any(unit), "no clause is unit")?;
    }
    with_trail(s, s.trail.clone().with(l, true))
}

fn unit_propagate(m: &Maric, s: &State, l: Lit, c: &Clause) -> Next {
    guard(m.vars.contains(&l.var()), "var l ∈ Vars")?;
    guard(s.trail.is_unit(c, l), "isUnit c l M")?;
    usable(m, s, c)?;
    with_trail(s, s.trail.clone().with(l, false))
}

fn backtrack(s: &State) -> Next {
    guard(s.formula.iter().any(|c| s.trail.falsifies(c)), "M ⊨ ¬F")?;
    let (level, last) =
        s.trail.decisions().enumerate().last().ok_or(Error::Guard("decisions M ≠ []"))?;
    with_trail(s, s.trail.prefix_to_level(level).with(!last, false))
}

fn backjump(m: &Maric, s: &State, level: usize, l: Lit, c: &Clause) -> Next {
    guard(m.vars.contains(&l.var()), "var l ∈ Vars")?;
    guard(level < s.trail.level(), "level < currentLevel M")?;
    let prefix = s.trail.prefix_to_level(level);
    guard(prefix.is_unit(c, l), "isUnit c l P")?;
    guard(entails(&s.formula, c), "F ⊨ c")?;
    Ok(State { trail: prefix.with(l, false), conflict: None, ..s.clone() })
}

fn learn(m: &Maric, s: &State, c: &Clause) -> Next {
    if m.relation == Relation::Analysis {
        guard(conflict_clause(s)? == c, "c = C")?;
    }
    guard(!s.formula.contains(c), "c ∉ F")?;
    guard(c.iter().all(|l| m.vars.contains(&l.var())), "vars c ⊆ Vars")?;
    guard(entails(&s.formula, c), "F ⊨ c")?;
    let mut next = s.clone();
    next.formula.insert(c.clone());
    Ok(next)
}

fn forget(s: &State, c: &Clause) -> Next {
    let mut next = s.clone();
    guard(next.formula.remove(c), "c ∈ F")?;
    guard(entails(&next.formula, c), "F without c ⊨ c")?;
    Ok(next)
}

fn conflict(m: &Maric, s: &State, c: &Clause) -> Next {
    guard(s.conflict.is_none(), "¬cflct")?;
    guard(s.trail.falsifies(c), "M ⊨ ¬c")?;
    usable(m, s, c)?;
    Ok(State { conflict: Some(c.clone()), ..s.clone() })
}

fn explain(s: &State, l: Lit, c: &Clause) -> Next {
    let conflict = conflict_clause(s)?;
    guard(conflict.contains(&l), "l ∈ C")?;
    guard(s.trail.is_reason(c, !l), "isReason c ¬l M")?;
    guard(entails(&s.formula, c), "F ⊨ c")?;
    Ok(State { conflict: Some(resolve(conflict, c, l)), ..s.clone() })
}

fn backjump_learn(m: &Maric, s: &State, level: usize, l: Lit) -> Next {
    let c = conflict_clause(s)?;
    let mut next = backjump(m, s, level, l, c)?;
    guard(level == 0 || !s.trail.prefix_to_level(level - 1).is_unit(c, l), "the level is minimal")?;
    next.formula.insert(c.clone());
    next.learnt = true;
    Ok(next)
}
