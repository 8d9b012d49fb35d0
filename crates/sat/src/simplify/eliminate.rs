//! Bounded variable elimination (Eén and Biere 2005): a variable's clauses give way to their
//! resolvents if those are hardly more. If some of the clauses define the variable, only the
//! resolvents of those with the rest are needed.

use super::{Formula, Id};
use crate::lit::{Lit, Var};

/// A variable stays if both of its literals are more frequent than this, or a resolvent is longer.
const MOST_OCCURRENCES: u32 = 100;
const LONGEST_RESOLVENT: usize = 50;

impl Formula<'_> {
    /// Tries the variables, the cheapest first, until none is left. Returns whether it got there.
    pub(super) fn eliminate_all(&mut self, slack: usize) -> bool {
        loop {
            let mut due = Vec::new();
            for var in (0..self.touched.len()).map(Var::new) {
                let [a, b] = [true, false].map(|sign| self.counts[var.lit(sign).index()]);
                if std::mem::take(&mut self.touched[var.index()])
                    && !self.frozen[var.index()]
                    && a + b > 0
                    && a.min(b) <= MOST_OCCURRENCES
                {
                    due.push((u64::from(a) * u64::from(b) + u64::from(a + b), var));
                }
            }
            if due.is_empty() {
                return true;
            }
            due.sort_unstable();
            for (_, var) in due {
                let (steps, lit) = (self.try_to_eliminate(var.positive(), slack), var.positive());
                if !self.spend(steps + self.counts[lit.index()] as usize) {
                    return false;
                }
            }
            self.subsume();
        }
    }

    /// The clauses of a literal and of its negation.
    pub(super) fn sides(&mut self, lit: Lit) -> [Vec<Id>; 2] {
        [lit, !lit].map(|lit| self.clauses_of(lit).to_vec())
    }

    /// Returns the steps that it took.
    fn try_to_eliminate(&mut self, pivot: Lit, slack: usize) -> usize {
        self.touched[pivot.var().index()] = false;
        let sides = self.sides(pivot);
        let size = sides[0].len() + sides[1].len();
        if size == 0 {
            return 1;
        }
        let gate = self.gate(pivot, &sides).unwrap_or_default();
        let in_gate = Vec::from_iter(sides[1].iter().map(|id| gate.contains(id)));
        let (mut pairs, mut steps, mut fits) = (Vec::new(), 4 * size, true);
        for &first in &sides[0] {
            let (own, is_in_gate) = (self.clauses[first as usize], gate.contains(&first));
            own.of(&self.lits).iter().for_each(|lit| self.marks[lit.index()] = *lit != pivot);
            for (&second, &other) in sides[1].iter().zip(&in_gate) {
                if !gate.is_empty() && is_in_gate == other {
                    continue;
                }
                let lits = self.clause(second);
                steps += lits.len();
                if !lits.iter().any(|&lit| self.marks[(!lit).index()]) {
                    let new = lits.iter().filter(|lit| !self.marks[lit.index()]).count();
                    pairs.push([first, second]);
                    fits = pairs.len() <= size + slack
                        && own.len as usize + new - 2 <= LONGEST_RESOLVENT;
                    if !fits {
                        break;
                    }
                }
            }
            own.of(&self.lits).iter().for_each(|lit| self.marks[lit.index()] = false);
            if !fits {
                return steps;
            }
        }
        self.solver.counters.eliminated += 1;
        self.replace(pivot, &sides, pairs);
        steps
    }

    /// Puts the resolvents of these pairs in place of the pivot's clauses.
    pub(super) fn replace(&mut self, pivot: Lit, sides: &[Vec<Id>; 2], pairs: Vec<[Id; 2]>) {
        pairs.into_iter().for_each(|pair| _ = self.resolve(pair, pivot));
        let clauses = sides.iter().flatten().map(|&id| self.clauses[id as usize].of(&self.lits));
        self.solver.extension.push(pivot.var(), clauses);
        sides.iter().flatten().for_each(|&id| self.remove(id));
        self.propagate();
    }
}
