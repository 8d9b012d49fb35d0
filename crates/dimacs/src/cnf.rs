//! A formula as its file gave it.

use crate::numbering::Numbering;
use crate::reader::Warning;

/// The clauses of a DIMACS file, in their order and with their literals as written.
#[derive(Clone, Debug)]
pub struct Cnf {
    /// Every clause, each ended by a 0.
    pub(crate) literals: Vec<i32>,
    pub(crate) num_clauses: usize,
    pub(crate) numbering: Numbering,
    pub(crate) warnings: Vec<Warning>,
}

impl Cnf {
    /// The clauses.
    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals.split(|&lit| lit == 0).take(self.num_clauses)
    }

    /// What was amiss in the file without keeping it from being read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The position, from 0, of the first clause that has none of the model's literals.
    pub fn first_falsified(&self, model: &[i32]) -> Option<usize> {
        let mut held = vec![0; self.numbering.len()];
        for &lit in model {
            if let Some(index) = self.numbering.index(lit) {
                held[index] = lit;
            }
        }
        let holds = |&lit: &i32| self.numbering.index(lit).is_some_and(|index| held[index] == lit);
        self.clauses().position(|clause| !clause.iter().any(holds))
    }
}
