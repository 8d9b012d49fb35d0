//! A readable trace of a search, with a letter for each variable and a shadow trail behind it.

use std::sync::{Arc, Mutex};

use chronosmt_sat::{Event, Lit, Observer, Solver};

use crate::shadow::Shadow;
use crate::sight::Sights;

#[derive(Clone)]
pub struct Trace {
    letters: &'static str,
    record: Arc<Mutex<(Vec<String>, Shadow)>>,
}

impl Trace {
    /// Observes a solver. The steps of variables beyond the letters are left out.
    pub fn of(solver: &mut Solver, letters: &'static str) -> Self {
        let trace = Self { letters, record: Arc::default() };
        solver.set_observer(Some(Box::new(trace.clone())));
        trace
    }

    pub fn text(&self) -> String {
        self.record.lock().unwrap().0.join(", ")
    }

    pub fn sights(&self) -> Sights {
        self.record.lock().unwrap().1.sights
    }

    fn name(&self, lit: Lit) -> Option<String> {
        let letter = self.letters.chars().nth(lit.var().index())?;
        Some(format!("{}{letter}", if lit.is_positive() { "" } else { "-" }))
    }

    fn describe(&self, event: Event<'_>) -> Option<String> {
        Some(match event {
            Event::Decide(lit) => format!("decide {}", self.name(lit)?),
            Event::Propagate { lit, level, .. } => format!("{}@{level}", self.name(lit)?),
            Event::Conflict(_) => "conflict".to_owned(),
            Event::Lemma(_) => "lemma".to_owned(),
            Event::Missed { lit, level, .. } => format!("missed {}@{level}", self.name(lit)?),
            Event::Reimply { lit, level, .. } => format!("reimply {}@{level}", self.name(lit)?),
            Event::Collapse(level) => format!("collapse {level}"),
            Event::Backtrack { level, survivors, .. } => {
                let kept: Vec<_> = survivors.iter().filter_map(|&lit| self.name(lit)).collect();
                format!("back to {level} [{}]", kept.join(" "))
            }
            _ => return None,
        })
    }
}

impl Observer for Trace {
    fn event(&mut self, event: Event<'_>) {
        let (steps, shadow) = &mut *self.record.lock().unwrap();
        shadow.follow(event);
        steps.extend(self.describe(event));
    }
}
