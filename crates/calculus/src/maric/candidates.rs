//! The steps that a strategy chooses from, in the default order: conflicts, propagations, decisions.

use super::{Maric, Relation, State, Step, levels::backjumps, restarting::has_unit_clause};
use crate::{
    logic::{Clause, Formula},
    witnesses,
};

pub(super) fn enabled(m: &Maric, s: &State) -> Vec<Step> {
    let mut steps = match (m.relation, &s.conflict) {
        (Relation::Search, _) => backtrack(s),
        (Relation::Backjumping | Relation::Learning, _) => backjump(m.relation, s),
        (_, Some(c)) => analyse(m.relation, s, c),
        (_, None) => conflicts(s),
    };
    for c in s.formula.iter() {
        steps.extend(s.trail.unit_literal(c).map(|l| Step::UnitPropagate(l, c.clone())));
    }
    let paid_for = s.lnt && s.conflict.is_none();
    if paid_for && m.relation != Relation::WithoutRestart {
        steps.push(Step::Restart);
    }
    if !(m.relation.in_section_8() && has_unit_clause(s)) {
        steps.extend(witnesses::undefined(&m.vars, &s.trail).map(Step::Decide));
    }
    let forget_one = |c: &Clause| Step::Forget(Formula::from([c.clone()]));
    if m.relation == Relation::Learning {
        steps.extend(witnesses::redundant(&s.formula).into_iter().map(forget_one));
    } else if paid_for && m.relation != Relation::WithoutForget {
        let learnt = s.formula.added();
        steps.extend(learnt.iter().map(forget_one));
        if learnt.len() > 1 {
            steps.push(Step::Forget(learnt.iter().cloned().collect()));
        }
    }
    steps
}

fn backtrack(s: &State) -> Vec<Step> {
    Vec::from_iter((s.trail.level() > 0 && s.is_falsified()).then_some(Step::Backtrack))
}

fn backjump(relation: Relation, s: &State) -> Vec<Step> {
    let mut steps = Vec::new();
    for c in witnesses::backjump_clauses(&s.formula, &s.trail) {
        if relation == Relation::Learning && !s.formula.contains(&c) {
            steps.push(Step::Learn(c.clone()));
        }
        for (level, l) in backjumps(&c, &s.trail) {
            steps.push(Step::Backjump(level, l, c.clone()));
            steps.push(Step::BackjumpPrime(level, l, c.clone()));
        }
    }
    steps
}

fn conflicts(s: &State) -> Vec<Step> {
    let falsified = s.formula.iter().filter(|c| s.trail.falsifies(c));
    falsified.cloned().map(Step::Conflict).collect()
}

/// The default order is the 1-UIP strategy of Section 7.2.
fn analyse(relation: Relation, s: &State, c: &Clause) -> Vec<Step> {
    let jumps = backjumps(c, &s.trail);
    let mut steps = Vec::new();
    if relation == Relation::Analysis {
        steps.extend(jumps.iter().map(|&(level, l)| Step::Backjump(level, l, c.clone())));
    } else {
        steps.extend(jumps.first().map(|&(level, l)| Step::BackjumpLearn(level, l)));
    }
    for l in s.trail.implied().rev().filter(|&l| c.contains(&!l)) {
        let reasons = witnesses::reasons(&s.formula, &s.trail, l);
        steps.extend(reasons.into_iter().map(|reason| Step::Explain(!l, reason)));
    }
    if relation == Relation::Analysis && !s.formula.contains(c) {
        let place = if jumps.is_empty() { steps.len() } else { 0 };
        steps.insert(place, Step::Learn(c.clone()));
    }
    steps
}
