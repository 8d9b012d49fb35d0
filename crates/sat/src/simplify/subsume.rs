//! Backward subsumption and self-subsuming resolution (Eén and Biere 2005).

use super::{Formula, Id};
use crate::lit::Lit;

/// A clause whose rarest variable has more clauses than this is not tried.
const MOST_OCCURRENCES: u32 = 1000;

impl Formula<'_> {
    /// Lets each clause that has not had its turn remove or shorten others, the short ones first.
    pub(super) fn subsume(&mut self) {
        while self.subsumed_up_to < self.clauses.len() {
            let first = std::mem::replace(&mut self.subsumed_up_to, self.clauses.len());
            let mut due = Vec::from_iter(first as Id..self.clauses.len() as Id);
            due.sort_by_key(|&id| self.clauses[id as usize].len);
            for id in due {
                if !self.subsume_with(id) {
                    return;
                }
            }
        }
    }

    fn subsume_with(&mut self, id: Id) -> bool {
        let count = |lit: Lit| self.counts[lit.index()] + self.counts[(!lit).index()];
        let rarest = self.clause(id).iter().copied().min_by_key(|&lit| count(lit));
        let Some(rarest) = rarest.filter(|&lit| count(lit) <= MOST_OCCURRENCES) else {
            return true;
        };
        let (own, mut found, mut steps) = (self.clauses[id as usize], Vec::new(), 1);
        own.of(&self.lits).iter().for_each(|lit| self.marks[lit.index()] = true);
        for &other in [rarest, !rarest].iter().flat_map(|lit| &self.occurrences[lit.index()]) {
            let clause = self.clauses[other as usize];
            steps += 1;
            if other == id || clause.len < own.len || own.signature & !clause.signature != 0 {
                continue;
            }
            let lits = clause.of(&self.lits);
            steps += lits.len();
            let shared = lits.iter().filter(|lit| self.marks[lit.index()]).count() as u32;
            let opposed = lits.iter().copied().find(|&lit| self.marks[(!lit).index()]);
            if shared + u32::from(opposed.is_some()) == own.len {
                found.push((other, opposed));
            }
        }
        own.of(&self.lits).iter().for_each(|lit| self.marks[lit.index()] = false);
        for (other, opposed) in found {
            if let Some(pivot) = opposed {
                self.resolve([other, id], pivot);
            }
            self.solver.counters.strengthened += u64::from(opposed.is_some());
            self.solver.counters.subsumed += u64::from(opposed.is_none());
            self.remove(other);
        }
        self.propagate();
        self.spend(steps)
    }
}
