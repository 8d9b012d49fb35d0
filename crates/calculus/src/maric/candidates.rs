//! Steps worth trying in a state, in the default order. The guards sort out the illegal ones.
//!
//! Where a rule takes any entailed clause, a clause of negated decisions is offered. One always
//! fits, so no state short of an outcome is stuck.

use super::{Maric, State};
use crate::{logic::Clause, step::Step};

pub(super) fn of(m: &Maric, s: &State) -> Vec<Step> {
    let mut steps = Vec::new();
    let falsified = s.formula.iter().filter(|c| s.trail.falsifies(c));
    let blocked = (!m.relation.analyses() && falsified.clone().next().is_some())
        .then(|| s.trail.decisions().map(|d| !d).collect::<Clause>());
    if let Some(c) = s.conflict.as_ref().or(blocked.as_ref()) {
        steps.push(Step::Backtrack);
        for level in 0..s.trail.level() {
            for &l in c {
                steps.extend([Step::Backjump(level, l, c.clone()), Step::BackjumpLearn(level, l)]);
            }
        }
        steps.push(Step::Learn(c.clone()));
    }
    for e in s.trail.0.iter().rev() {
        if s.conflict.as_ref().is_some_and(|c| c.contains(&!e.lit)) {
            let mut reasons: Vec<_> =
                s.formula.iter().filter(|c| s.trail.is_reason(c, e.lit)).cloned().collect();
            if reasons.is_empty() {
                reasons.push(s.trail.decision_reason(e.lit));
            }
            steps.extend(reasons.into_iter().map(|c| Step::Explain(!e.lit, c)));
        }
    }
    steps.extend(falsified.cloned().map(Step::Conflict));
    for c in &s.formula {
        let units = c.iter().filter(|&&l| s.trail.is_unit(c, l));
        steps.extend(units.map(|&l| Step::UnitPropagate(l, c.clone())));
    }
    steps.extend(m.vars.iter().flat_map(|&v| [Step::Decide(v), Step::Decide(!v)]));
    steps.extend(s.formula.difference(&m.input).cloned().map(Step::Forget));
    steps.extend([Step::ForgetAll, Step::Restart]);
    steps
}
