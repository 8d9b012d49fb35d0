//! The clauses with their watches, and garbage collection.

use crate::clause::{Arena, ClauseRef, Kind};
use crate::lit::{Lit, Var};
use crate::trail::Trail;
use crate::watch::{Watch, Watches};

#[derive(Default)]
pub(crate) struct Database {
    pub(crate) arena: Arena,
    pub(crate) watches: Watches,
    /// The end of the arena at each push. No clause before it has a variable of that frame.
    frames: Vec<ClauseRef>,
    /// Per literal, whether a collection has queued its watch list.
    queued: Vec<bool>,
}

impl Database {
    pub(crate) fn resize(&mut self, vars: usize) {
        self.watches.resize(vars);
        self.queued.resize(2 * vars, false);
    }

    /// Adds a clause of two literals or more, watching the first two.
    pub(crate) fn add(&mut self, lits: &[Lit], kind: Kind, glue: u32) -> ClauseRef {
        let clause = self.arena.alloc(lits, kind, glue);
        self.watches.attach(clause, lits);
        clause
    }

    pub(crate) fn push(&mut self) {
        self.frames.push(self.arena.end());
    }

    /// Ends the last frame: drops every clause that has a variable from `first` on.
    pub(crate) fn pop(&mut self, first: Var, trail: &mut Trail) {
        let Some(start) = self.frames.pop() else { return };
        let mut clause = start;
        while clause < self.arena.end() {
            if self.arena.lits(clause).iter().any(|lit| lit.var() >= first) {
                self.arena.discard(clause);
            }
            clause = self.arena.next(clause);
        }
        self.collect(start, trail);
    }

    /// Marks the reasons and spare reasons from `first` on, until the next collection.
    pub(crate) fn lock_reasons(&mut self, first: ClauseRef, trail: &mut Trail) {
        trail.update_reasons(|clause| {
            if clause >= first {
                self.arena.set_locked(clause, true);
            }
            clause
        });
    }

    /// Frees the discarded clauses from `first` on that are no reason, at a cost that doesn't
    /// depend on the clauses before.
    pub(crate) fn collect(&mut self, first: ClauseRef, trail: &mut Trail) {
        self.lock_reasons(first, trail);
        self.arena.plan_compaction(first);
        let arena = &self.arena;
        let forward = |clause| if clause < first { clause } else { arena.forwarded(clause) };
        trail.update_reasons(forward);

        let mut watched = Vec::new();
        for clause in arena.iter_from(first).filter(|&c| arena.kind(c) != Kind::Explanation) {
            for &lit in &arena.lits(clause)[..2] {
                if !std::mem::replace(&mut self.queued[lit.index()], true) {
                    watched.push(lit);
                }
            }
        }
        for lit in watched {
            self.queued[lit.index()] = false;
            self.watches.of_mut(lit).retain_mut(|watch| {
                let clause = watch.clause();
                *watch = Watch::new(forward(clause), watch.blocker, watch.is_binary());
                clause < first || !arena.is_garbage(clause)
            });
        }

        let moved = self.frames.partition_point(|&start| start <= first);
        let inner = self.frames.partition_point(|&start| start < arena.end()).max(moved);
        for start in &mut self.frames[moved..inner] {
            *start = forward(*start);
        }
        self.arena.compact(first);
        self.frames[inner..].fill(self.arena.end());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trail::{Reason, Spare};

    #[test]
    fn a_collection_keeps_and_follows_reasons_and_spare_reasons() {
        let (mut database, mut trail) = (Database::default(), Trail::default());
        database.resize(4);
        trail.resize(4);
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| Var::new(index).positive());
        let clauses =
            [&[a, b, d][..], &[c, !b], &[c, !a]].map(|lits| database.add(lits, Kind::Learnt, 2));
        trail.decide(a);
        trail.decide(b);
        trail.assign(c, 2, Reason::Clause(clauses[1]));
        trail.set_spare(c, Spare { clause: clauses[2], level: 1 });

        clauses.into_iter().for_each(|clause| database.arena.discard(clause));
        database.collect(ClauseRef::FIRST, &mut trail);
        assert_eq!(trail.reason(c), Reason::Clause(ClauseRef::FIRST));
        assert_eq!(database.arena.lits(ClauseRef::FIRST), [c, !b]);
        assert_eq!(database.arena.lits(trail.spare(c).unwrap().clause), [c, !a]);
    }
}
