//! Finding clauses that define a variable as a function of others.

use super::{Formula, Id};
use crate::lit::Lit;

/// The search for an if-then-else is cubic in the number of ternary clauses.
const MOST_TERNARY: usize = 24;

impl Formula<'_> {
    /// The clauses of a gate with this output. `sides` has those of the literal and its negation.
    pub(super) fn gate(&mut self, output: Lit, sides: &[Vec<Id>; 2]) -> Option<Vec<Id>> {
        (self.conjunction(output, &sides[0], &sides[1]))
            .or_else(|| self.conjunction(!output, &sides[1], &sides[0]))
            .or_else(|| self.choice(output, sides))
    }

    /// The other literal of a binary clause.
    pub(super) fn partner(&self, id: Id, lit: Lit) -> Option<Lit> {
        let &[a, b] = self.clause(id) else { return None };
        Some(if a == lit { b } else { a })
    }

    /// `output` implies each input, and all of them imply `output`.
    fn conjunction(&mut self, output: Lit, with: &[Id], without: &[Id]) -> Option<Vec<Id>> {
        let inputs =
            Vec::from_iter(without.iter().filter_map(|&id| Some((self.partner(id, !output)?, id))));
        inputs.iter().for_each(|input| self.marks[input.0.index()] = true);
        let is_covered = |&lit: &Lit| lit == output || self.marks[(!lit).index()];
        let base = with.iter().copied().find(|&id| self.clause(id).iter().all(is_covered));
        inputs.iter().for_each(|input| self.marks[input.0.index()] = false);
        let lits = self.clause(base?);
        let used = inputs.iter().filter(|input| lits.contains(&!input.0));
        Some(used.map(|input| input.1).chain(base).collect())
    }

    /// `output` is one literal if a condition holds, and else another. That covers `xor`.
    fn choice(&self, output: Lit, sides: &[Vec<Id>; 2]) -> Option<Vec<Id>> {
        let [with, without] = [(output, &sides[0]), (!output, &sides[1])].map(|(lit, ids)| {
            let rest = |&id: &Id| match *self.clause(id) {
                [a, b, c] if a == lit => Some((b, c, id)),
                [a, b, c] => Some((a, if b == lit { c } else { b }, id)),
                _ => None,
            };
            let pairs = ids.iter().filter_map(rest).take(MOST_TERNARY);
            Vec::from_iter(pairs.flat_map(|(a, b, id)| [(a, b, id), (b, a, id)]))
        });
        // Two clauses that tie the output to a literal whenever `guard` is false.
        let mut ties: Vec<(Lit, [Id; 2])> = Vec::new();
        for &(guard, value, id) in &with {
            let Some(twin) = without.iter().find(|c| (c.0, c.1) == (guard, !value)) else {
                continue;
            };
            if let Some(other) = ties.iter().find(|tie| tie.0 == !guard) {
                return Some([other.1, [id, twin.2]].concat());
            }
            ties.push((guard, [id, twin.2]));
        }
        None
    }
}
