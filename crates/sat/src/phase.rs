//! The value a decision takes: the one last held, or in stable search the one on the longest
//! trail without a conflict (Biere and Fleury 2020).

use crate::lit::{Lit, Var};

#[derive(Clone, Default)]
pub(crate) struct Phases {
    saved: Vec<bool>,
    target: Vec<Option<bool>>,
    target_len: usize,
}

impl Phases {
    pub(crate) fn resize(&mut self, vars: usize) {
        self.saved.resize(vars, false);
        self.target.resize(vars, None);
    }

    #[inline]
    pub(crate) fn save(&mut self, lit: Lit) {
        self.saved[lit.var().index()] = lit.is_positive();
    }

    /// Takes `consistent` as the target if it is the longest since the last reset.
    pub(crate) fn offer_target(&mut self, consistent: &[Lit]) {
        if consistent.len() > self.target_len {
            self.target_len = consistent.len();
            for lit in consistent {
                self.target[lit.var().index()] = Some(lit.is_positive());
            }
        }
    }

    pub(crate) fn reset_target(&mut self) {
        self.target_len = 0;
    }

    pub(crate) fn pick(&self, var: Var, stable: bool) -> bool {
        self.target[var.index()].filter(|_| stable).unwrap_or(self.saved[var.index()])
    }
}
