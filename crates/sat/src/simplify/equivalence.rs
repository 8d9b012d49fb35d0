//! Equivalent literals: the strongly connected components of the binary implication graph. Each
//! member is tied to its representative by two binary clauses, and then eliminated through them.

use super::{Formula, Id};
use crate::lit::Lit;

const NONE: u32 = u32::MAX;

impl Formula<'_> {
    pub(super) fn substitute_equivalents(&mut self) {
        let (components, classes) = self.components();
        // Per literal, the clause by which its component's root implies it.
        let mut ties = vec![NONE; components.len()];
        for class in classes {
            let rank = |lit: &Lit| (!self.frozen[lit.var().index()], lit.var());
            // The opposite component has the opposite root, and is done along with this one.
            let Some(root) = class.iter().copied().min_by_key(rank).filter(|l| l.is_positive())
            else {
                continue;
            };
            let steps =
                self.tie(root, &components, &mut ties) + self.tie(!root, &components, &mut ties);
            self.propagate();
            for lit in class.into_iter().filter(|&lit| lit != root) {
                self.substitute(lit, [ties[lit.index()], ties[(!lit).index()]]);
            }
            if !self.spend(steps) {
                return;
            }
        }
    }

    /// The literal that `lit` implies by the clause at this place in its negation's list.
    fn edge(&self, lit: Lit, at: usize) -> Option<(Id, Option<Lit>)> {
        let id = *self.occurrences[(!lit).index()].get(at)?;
        Some((id, self.partner(id, !lit)))
    }

    /// Each literal's component, and the components of two or more (Tarjan 1972).
    fn components(&self) -> (Vec<u32>, Vec<Vec<Lit>>) {
        let size = self.counts.len();
        let (mut components, mut classes) = (vec![NONE; size], Vec::new());
        let (mut lowest, mut open, mut path) = (vec![NONE; size], Vec::new(), Vec::new());
        for start in (0..size as u32).map(Lit) {
            path.extend((lowest[start.index()] == NONE).then_some((start, 0, 0)));
            while let Some((lit, at, mut place)) = path.pop() {
                if lowest[lit.index()] == NONE {
                    place = open.len() as u32;
                    lowest[lit.index()] = place;
                    open.push(lit);
                }
                match self.edge(lit, at) {
                    Some((_, Some(next))) if lowest[next.index()] == NONE => {
                        path.extend([(lit, at, place), (next, 0, 0)]);
                    }
                    Some((_, next)) => {
                        if let Some(next) = next.filter(|next| components[next.index()] == NONE) {
                            lowest[lit.index()] = lowest[lit.index()].min(lowest[next.index()]);
                        }
                        path.push((lit, at + 1, place));
                    }
                    None if lowest[lit.index()] == place => {
                        let members = &open[place as usize..];
                        members.iter().for_each(|member| components[member.index()] = lit.0);
                        classes.extend((members.len() > 1).then(|| members.to_vec()));
                        open.truncate(place as usize);
                    }
                    None => {}
                }
            }
        }
        (components, classes)
    }

    /// Derives that `root` implies each member of its component. Returns the steps that it took.
    fn tie(&mut self, root: Lit, components: &[u32], ties: &mut [Id]) -> usize {
        let (mut todo, mut steps) = (vec![root], 0);
        while let Some(lit) = todo.pop() {
            for at in 0..self.occurrences[(!lit).index()].len() {
                steps += 1;
                if let Some((edge, Some(next))) = self.edge(lit, at)
                    && components[next.index()] == components[root.index()]
                    && next != root
                    && ties[next.index()] == NONE
                {
                    let tie = if lit == root {
                        Some(edge)
                    } else {
                        self.resolve([ties[lit.index()], edge], lit)
                    };
                    ties[next.index()] = tie.unwrap_or(NONE);
                    todo.extend(tie.map(|_| next));
                }
            }
        }
        steps
    }

    /// Eliminates a literal by the clauses that say that its root implies it, and the converse.
    fn substitute(&mut self, lit: Lit, ties: [Id; 2]) {
        // A unit may have settled the component meanwhile.
        let is_tied = ties.iter().all(|&tie| tie != NONE && !self.clause(tie).is_empty());
        if is_tied && !self.frozen[lit.var().index()] {
            let sides = self.sides(lit);
            let positive = sides[0].iter().map(|&id| [id, ties[1]]);
            let pairs = positive.chain(sides[1].iter().map(|&id| [ties[0], id])).collect();
            self.solver.counters.substituted += 1;
            self.replace(lit, &sides, pairs);
        }
    }
}
