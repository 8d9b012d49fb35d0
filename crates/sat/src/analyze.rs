//! Conflict analysis to the first unique implication point, on a trail whose levels interleave
//! (Coutelier 2023, algorithm 19).
//!
//! The conflict's level is found from its literals and may fall during the analysis: a literal
//! with a spare reason is resolved on that, and a hint whose explanation lies lower is moved down
//! instead of being resolved. If nothing is left at the level, the analysis starts over at the
//! resolvent's.

use crate::clause::{Arena, ClauseRef, Kind};
use crate::config::Backtrack;
use crate::error::Error;
use crate::lit::{Lit, Var};
use crate::minimize::Minimizer;
use crate::reduce;
use crate::trail::Trail;

/// The implication graph, in which a hint gets its edges when they are first needed.
pub(crate) trait Graph {
    fn trail(&self) -> &Trail;

    /// The trail and the clauses, which a caller may change.
    fn parts(&mut self) -> (&mut Trail, &mut Arena);

    /// The reason of a true literal, or `None` for a decision.
    fn reason(&mut self, lit: Lit) -> Result<Option<ClauseRef>, Error>;

    /// Moves a hint down to the level of its explanation.
    fn lower(&mut self, hint: Lit, level: u32, explanation: ClauseRef);

    /// Counts that the analysis has gone through a hint.
    fn note_hint(&mut self, explanation: ClauseRef);
}

/// The outcome of an analysis. The clause itself is [`Analyzer::clause`].
pub(crate) struct Learnt {
    /// The level of the clause's first literal, the only one there.
    pub(crate) level: u32,
    /// The level of its second literal, the highest of the rest, or 0.
    pub(crate) jump: u32,
    pub(crate) glue: u32,
    /// Whether the clause differs from the conflict.
    pub(crate) resolved: bool,
}

#[derive(Default)]
pub(crate) struct Analyzer {
    seen: Vec<bool>,
    /// The variables marked in `seen`.
    involved: Vec<Var>,
    /// During the analysis, the resolvent's literals below the level being worked on.
    clause: Vec<Lit>,
    /// How many of the resolvent's literals are at that level.
    open: usize,
    glue: GlueCounter,
    minimizer: Minimizer,
}

impl Analyzer {
    pub(crate) fn resize(&mut self, vars: usize) {
        self.forget();
        self.seen.resize(vars, false);
        self.minimizer.resize(vars);
    }

    /// The last learnt clause.
    pub(crate) fn clause(&self) -> &[Lit] {
        &self.clause
    }

    /// The variables that the last analysis met.
    pub(crate) fn involved(&self) -> &[Var] {
        &self.involved
    }

    fn forget(&mut self) {
        for var in self.involved.drain(..) {
            self.seen[var.index()] = false;
        }
        self.clause.clear();
    }

    /// Derives an asserting clause from a false one, or `None` for the empty clause.
    pub(crate) fn analyze(
        &mut self,
        conflict: ClauseRef,
        mode: Backtrack,
        graph: &mut impl Graph,
    ) -> Result<Option<Learnt>, Error> {
        self.forget();
        self.take_in(conflict, u32::MAX, graph);
        let mut resolved = false;
        let uip = loop {
            let trail = graph.trail();
            let Some(level) = self.clause.iter().map(|&lit| trail.level(lit)).max() else {
                return Ok(None);
            };
            let len = self.clause.len();
            self.clause.retain(|&lit| trail.level(lit) < level);
            self.open = len - self.clause.len();
            if let Some(uip) = self.find_uip(level, mode, &mut resolved, graph)? {
                break uip;
            }
        };
        if resolved {
            self.minimizer.minimize(&mut self.clause, graph)?;
        }

        let trail = graph.trail();
        let last = self.clause.len();
        self.clause.push(!uip);
        self.clause.swap(0, last);
        let second = (1..=last).max_by_key(|&index| trail.level(self.clause[index]));
        let jump = second.map_or(0, |index| {
            self.clause.swap(1, index);
            trail.level(self.clause[1])
        });
        let glue = self.glue.count(&self.clause, trail);
        Ok(Some(Learnt { level: trail.level(uip), jump, glue, resolved }))
    }

    /// The decisions from which these true literals follow.
    pub(crate) fn decisions_behind(
        &mut self,
        lits: &[Lit],
        graph: &mut impl Graph,
    ) -> Result<Vec<Lit>, Error> {
        self.forget();
        for &lit in lits {
            if graph.trail().level(lit) > 0
                && !std::mem::replace(&mut self.seen[lit.var().index()], true)
            {
                self.involved.push(lit.var());
                self.clause.push(!lit);
            }
        }
        let mut decisions = Vec::new();
        while let Some(lit) = self.clause.pop() {
            match graph.reason(!lit)? {
                Some(reason) => self.take_in(reason, u32::MAX, graph),
                None => decisions.push(!lit),
            }
        }
        Ok(decisions)
    }

    /// Resolves away the literals of `level` but one, which it returns, or all of them.
    fn find_uip(
        &mut self,
        level: u32,
        mode: Backtrack,
        resolved: &mut bool,
        graph: &mut impl Graph,
    ) -> Result<Option<Lit>, Error> {
        let mut position = graph.trail().lits().len();
        while self.open > 0 {
            position -= 1;
            let trail = graph.trail();
            let lit = trail.lits()[position];
            if !self.seen[lit.var().index()] || trail.level(lit) != level {
                continue;
            }
            self.open -= 1;
            let reason = if let Some(spare) = trail.spare(lit) {
                spare.clause
            } else if self.open == 0 && mode == Backtrack::Ncb {
                return Ok(Some(lit));
            } else {
                // The decision comes first in its level, so nothing else is open when it is met.
                let Some(reason) = graph.reason(lit)? else { return Ok(Some(lit)) };
                if mode != Backtrack::Ncb && self.lowers(lit, reason, graph) {
                    continue;
                }
                if self.open == 0 {
                    return Ok(Some(lit));
                }
                reason
            };
            *resolved = true;
            if graph.parts().1.kind(reason) == Kind::Explanation {
                graph.note_hint(reason);
            }
            self.take_in(reason, level, graph);
        }
        Ok(None)
    }

    /// If `lit` is a hint that belongs lower, moves it there, where it stays in the resolvent.
    fn lowers(&mut self, lit: Lit, reason: ClauseRef, graph: &mut impl Graph) -> bool {
        let (trail, arena) = graph.parts();
        if arena.kind(reason) != Kind::Explanation {
            return false;
        }
        let level = trail.implication_level(lit, arena.lits(reason));
        if level == trail.level(lit) {
            return false;
        }
        graph.lower(lit, level, reason);
        if level > 0 {
            self.clause.push(!lit);
        }
        true
    }

    /// Adds a clause's unseen literals to the resolvent.
    fn take_in(&mut self, clause: ClauseRef, level: u32, graph: &mut impl Graph) {
        let (trail, arena) = graph.parts();
        if arena.kind(clause) == Kind::Learnt {
            reduce::note_use(arena, clause, |lits| self.glue.count(lits, trail));
        }
        for &lit in arena.lits(clause) {
            let var = lit.var();
            if self.seen[var.index()] || trail.level(lit) == 0 {
                continue;
            }
            self.seen[var.index()] = true;
            self.involved.push(var);
            if trail.level(lit) == level {
                self.open += 1;
            } else {
                self.clause.push(lit);
            }
        }
    }
}

/// Counts the distinct levels in a clause (Audemard and Simon 2009).
#[derive(Default)]
struct GlueCounter {
    last_seen: Vec<u64>,
    round: u64,
}

impl GlueCounter {
    fn count(&mut self, lits: &[Lit], trail: &Trail) -> u32 {
        self.round += 1;
        if self.last_seen.len() <= trail.decision_level() as usize {
            self.last_seen.resize(trail.decision_level() as usize + 1, 0);
        }
        let mut glue = 0;
        for &lit in lits {
            let last_seen = &mut self.last_seen[trail.level(lit) as usize];
            glue += u32::from(std::mem::replace(last_seen, self.round) != self.round);
        }
        glue
    }
}
