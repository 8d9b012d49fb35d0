//! The value a decision takes: the one last held, or in stable search the one on the longest
//! trail without a conflict. Now and then the values are reset, by turns to false and to the best
//! trail seen, so that the search doesn't stay in one region (Biere and Fleury 2020).

use crate::lit::{Lit, Var};

/// The n-th reset comes n times this many conflicts after the one before.
const REPHASE_INTERVAL: u64 = 1000;

/// The values on the longest trail offered since `len` was last set to 0.
#[derive(Clone, Default)]
struct Record {
    values: Vec<Option<bool>>,
    len: usize,
}

impl Record {
    fn offer(&mut self, consistent: &[Lit]) {
        if consistent.len() > self.len {
            self.len = consistent.len();
            for lit in consistent {
                self.values[lit.var().index()] = Some(lit.is_positive());
            }
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Phases {
    saved: Vec<bool>,
    target: Record,
    best: Record,
    rephases: u64,
    last_rephase: u64,
}

impl Phases {
    pub(crate) fn resize(&mut self, vars: usize) {
        self.saved.resize(vars, false);
        self.target.values.resize(vars, None);
        self.best.values.resize(vars, None);
    }

    #[inline]
    pub(crate) fn save(&mut self, lit: Lit) {
        self.saved[lit.var().index()] = lit.is_positive();
    }

    /// Takes note of a trail that met no conflict.
    pub(crate) fn offer(&mut self, consistent: &[Lit], stable: bool) {
        self.best.offer(consistent);
        if stable {
            self.target.offer(consistent);
        }
    }

    pub(crate) fn reset_target(&mut self) {
        self.target.len = 0;
    }

    pub(crate) fn is_time_to_rephase(&self, conflicts: u64) -> bool {
        conflicts - self.last_rephase >= REPHASE_INTERVAL * (self.rephases + 1)
    }

    pub(crate) fn rephase(&mut self, conflicts: u64) {
        self.rephases += 1;
        self.last_rephase = conflicts;
        let to_best = self.rephases.is_multiple_of(2);
        for (saved, best) in self.saved.iter_mut().zip(&self.best.values) {
            *saved = to_best && best.unwrap_or(*saved);
        }
        self.target.values.fill(None);
        self.best.len = 0;
    }

    pub(crate) fn pick(&self, var: Var, stable: bool) -> bool {
        self.target.values[var.index()].filter(|_| stable).unwrap_or(self.saved[var.index()])
    }
}
