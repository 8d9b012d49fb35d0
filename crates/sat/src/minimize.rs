//! Recursive minimisation of a learnt clause (Sörensson and Biere 2009): a literal goes if every
//! path back from it ends in the clause's other literals.

use crate::analyze::Graph;
use crate::clause::ClauseRef;
use crate::error::Error;
use crate::lit::{Lit, Var};
use crate::theory::Stamp;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unknown,
    /// In the clause, or implied by literals that are.
    Implied,
    Needed,
}

#[derive(Default)]
pub(crate) struct Minimizer {
    marks: Vec<Mark>,
    marked: Vec<Var>,
    /// Per level, the stamp of the clause's oldest literal there. Older ones don't follow from it.
    oldest: Vec<Option<Stamp>>,
    levels: Vec<u32>,
    /// The path being searched: a false literal, its reason, and the next index in that.
    path: Vec<(Lit, ClauseRef, usize)>,
}

impl Minimizer {
    pub(crate) fn resize(&mut self, vars: usize) {
        self.marks.resize(vars, Mark::Unknown);
    }

    /// Drops the redundant ones of these false literals.
    pub(crate) fn minimize(
        &mut self,
        clause: &mut Vec<Lit>,
        graph: &mut impl Graph,
    ) -> Result<(), Error> {
        let trail = graph.trail();
        if self.oldest.len() <= trail.decision_level() as usize {
            self.oldest.resize(trail.decision_level() as usize + 1, None);
        }
        for &lit in clause.iter() {
            self.mark(lit, Mark::Implied);
            let oldest = &mut self.oldest[trail.level(lit) as usize];
            if oldest.is_none() {
                self.levels.push(trail.level(lit));
            }
            *oldest = Some(oldest.map_or(trail.stamp(lit), |old| old.min(trail.stamp(lit))));
        }

        let mut result = Ok(());
        clause.retain(|&lit| match self.is_redundant(lit, graph) {
            Ok(redundant) => !redundant,
            Err(error) => {
                result = Err(error);
                true
            }
        });

        for var in self.marked.drain(..) {
            self.marks[var.index()] = Mark::Unknown;
        }
        for level in self.levels.drain(..) {
            self.oldest[level as usize] = None;
        }
        result
    }

    fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.var().index()] = mark;
        self.marked.push(lit.var());
    }

    /// The reason of a false literal, if following it can lead to the clause.
    #[inline]
    fn way_back(&self, lit: Lit, graph: &mut impl Graph) -> Result<Option<ClauseRef>, Error> {
        let trail = graph.trail();
        match self.oldest[trail.level(lit) as usize] {
            Some(oldest) if oldest < trail.stamp(lit) => graph.reason(!lit),
            _ => Ok(None),
        }
    }

    fn is_redundant(&mut self, root: Lit, graph: &mut impl Graph) -> Result<bool, Error> {
        let Some(reason) = self.way_back(root, graph)? else { return Ok(false) };
        self.path.clear();
        self.path.push((root, reason, 0));
        while let Some((lit, reason, next)) = self.path.pop() {
            let (trail, arena) = graph.parts();
            let rest = &arena.lits(reason)[next..];
            let open = rest.iter().position(|&premise| {
                self.marks[premise.var().index()] != Mark::Implied
                    && premise != !lit
                    && trail.level(premise) > 0
            });
            let Some(offset) = open else {
                self.mark(lit, Mark::Implied);
                continue;
            };
            let premise = rest[offset];
            self.path.push((lit, reason, next + offset + 1));
            if self.marks[premise.var().index()] == Mark::Unknown
                && let Some(reason) = self.way_back(premise, graph)?
            {
                self.path.push((premise, reason, 0));
                continue;
            }
            for index in 1..self.path.len() {
                self.mark(self.path[index].0, Mark::Needed);
            }
            return Ok(false);
        }
        Ok(true)
    }
}
