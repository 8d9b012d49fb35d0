//! A trail rebuilt from the events alone. It panics at an event that doesn't fit it, and
//! recognises the situations that depend on levels.

use chronosmt_sat::{Event, Lit, Outcome, Var};

use crate::sight::{Sight, Sights};

#[derive(Default)]
pub struct Shadow {
    pub sights: Sights,
    /// The literals and their levels, in order of assignment.
    trail: Vec<(Lit, u32)>,
    decisions: Vec<Lit>,
    assumptions: Vec<Lit>,
    /// What to note if this search ends at a failed assumption.
    if_core: Sights,
    /// The conflict under analysis, and its level when it was found.
    conflict: Option<(Vec<Lit>, u32)>,
    /// The variables that have been in a transaction.
    atoms: Vec<Var>,
    /// The decisions since the first of an atom that no transaction has followed.
    unsynced: usize,
}

impl Shadow {
    /// The level of a true literal.
    fn level(&self, lit: Lit) -> Option<u32> {
        self.trail.iter().find(|entry| entry.0 == lit).map(|entry| entry.1)
    }

    fn depth(&self) -> u32 {
        self.decisions.len() as u32
    }

    /// The highest level in a clause without `except`, if all that is false.
    fn false_at(&self, clause: &[Lit], except: Option<Lit>) -> Option<u32> {
        let mut others = clause.iter().filter(|&&lit| Some(lit) != except);
        others.try_fold(0, |top, &lit| Some(top.max(self.level(!lit)?)))
    }

    fn reason_level(&self, lit: Lit, reason: &[Lit]) -> u32 {
        assert!(reason.contains(&lit), "{reason:?} lacks {lit}");
        self.false_at(reason, Some(lit)).expect("the rest of a reason is false")
    }

    fn assign(&mut self, lit: Lit, level: u32) {
        assert!(self.trail.iter().all(|entry| entry.0.var() != lit.var()), "{lit} has a value");
        assert!(level <= self.depth(), "{lit} is above the last decision");
        self.trail.push((lit, level));
    }

    fn has_high_fixed_literal(&self) -> bool {
        self.trail.iter().skip_while(|entry| entry.1 == 0).any(|entry| entry.1 == 0)
    }

    pub fn follow(&mut self, event: Event<'_>) {
        match event {
            Event::Decide(lit) => {
                self.decisions.push(lit);
                self.assign(lit, self.depth());
                self.unsynced += usize::from(self.unsynced > 0 || self.atoms.contains(&lit.var()));
            }
            Event::Propagate { lit, level, reason, .. } => {
                assert!(self.reason_level(lit, reason) <= level, "{lit} is below its reason");
                self.assign(lit, level);
            }
            Event::Hint { lit, level, .. } => self.assign(lit, level),
            Event::Explain { lit, reason, .. } => self.explain(lit, reason),
            Event::Conflict(clause) => _ = self.open_conflict(clause),
            Event::TheoryConflict { clause, .. } => {
                let level = self.open_conflict(clause);
                self.sights.note_if(clause.is_empty(), Sight::EmptyConflict);
                self.sights.note_if(clause.len() == 1, Sight::UnitConflict);
                self.sights.note_if((1..self.depth()).contains(&level), Sight::LowConflict);
            }
            Event::Lemma(clause) => self.lemma(clause),
            Event::Learn([]) => self.if_core = Sights::default(),
            // The search syncs between two decisions, so only vivification gets this far.
            Event::Learn(_) => self.sights.note_if(self.unsynced > 1, Sight::LearntUnsynced),
            Event::Missed { lit, level, reason, .. } => {
                // The reason lies lower still if one of its literals has just been reimplied.
                assert!(self.reason_level(lit, reason) <= level, "{lit} is below its reason");
                assert!(self.level(lit) > Some(level), "{lit} was not missed");
            }
            Event::Reimply { lit, level, reason, .. } => self.reimply(lit, level, reason),
            Event::Collapse(level) => {
                let decision = self.decisions.remove(level as usize - 1);
                assert!(self.level(decision) < Some(level), "{decision} was not reimplied");
                self.if_core
                    .note_if(self.assumptions.contains(&decision), Sight::CoreAfterCollapse);
                self.trail.iter_mut().for_each(|entry| entry.1 -= u32::from(entry.1 >= level));
            }
            Event::Backtrack { level, survivors, .. } => self.backtrack(level, survivors),
            Event::Restart => {
                self.sights.note_if(self.has_high_fixed_literal(), Sight::FixedAtRestart);
            }
            Event::Forget(_) => {
                self.sights.note_if(self.has_high_fixed_literal(), Sight::FixedAtPurge);
            }
            Event::Fix(lit) => assert_eq!(self.level(lit), Some(0)),
            Event::Transaction { transaction, .. } => {
                assert!(self.unsynced <= 1, "a theory heard of vivification's levels");
                for lit in transaction.added() {
                    assert!(self.level(*lit).is_some(), "{lit} was sent but is not true");
                    if !self.atoms.contains(&lit.var()) {
                        self.atoms.push(lit.var());
                    }
                }
                self.unsynced = 0;
            }
            Event::Pop(first) => {
                let goes = self.trail.iter().any(|entry| entry.0.var() >= first);
                self.sights.note_if(goes, Sight::FixedAtPop);
                self.trail.retain(|entry| entry.0.var() < first);
                self.atoms.retain(|&var| var < first);
            }
            Event::Solve(assumptions) => {
                assumptions.clone_into(&mut self.assumptions);
                self.if_core = Sights::default();
            }
            Event::Answer(Outcome::Unsat) => self.sights.merge(self.if_core),
            Event::Answer(Outcome::Unknown(_)) => {
                self.sights.note_if(self.depth() > 0, Sight::Interrupted);
            }
            _ => {}
        }
    }

    fn open_conflict(&mut self, clause: &[Lit]) -> u32 {
        let level = self.false_at(clause, None).expect("a conflict is false");
        self.conflict = Some((clause.to_vec(), level));
        level
    }

    fn explain(&mut self, lit: Lit, reason: &[Lit]) {
        let level = self.reason_level(lit, reason);
        // A hint that is explained eagerly, or is false, is not on the trail.
        if let Some(own) = self.level(lit) {
            self.sights.note_if(reason.len() == 1, Sight::EmptyReason);
            self.sights.note_if(reason.len() == 2, Sight::UnitReason);
            self.sights.note_if((1..own).contains(&level), Sight::LowReason);
        }
    }

    fn lemma(&mut self, clause: &[Lit]) {
        let is_low = self.false_at(clause, None).is_some_and(|at| (1..self.depth()).contains(&at));
        let is_missed = clause.iter().any(|&lit| {
            self.false_at(clause, Some(lit)).is_some_and(|at| at > 0 && self.level(lit) > Some(at))
        });
        self.sights.note_if(clause.is_empty(), Sight::EmptyLemma);
        self.sights.note_if(clause.len() == 1 && self.depth() > 0, Sight::UnitLemma);
        self.sights.note_if(is_low, Sight::LowLemma);
        self.sights.note_if(is_missed, Sight::MissedLemma);
    }

    fn reimply(&mut self, lit: Lit, level: u32, reason: &[Lit]) {
        assert!(self.reason_level(lit, reason) <= level, "{lit} is below its reason");
        match self.trail.iter_mut().find(|entry| entry.0 == lit) {
            Some(entry) => entry.1 = level,
            None => self.assign(lit, level),
        }
        if let Some((clause, top)) = &self.conflict {
            let left = clause.iter().filter(|&&lit| self.level(!lit) == Some(*top)).count();
            self.sights.note_if(clause.contains(&!lit) && left == 1, Sight::OneLeftAtTop);
            self.sights.note_if(left == 0, Sight::NoneLeftAtTop);
        } else {
            self.if_core.note_if(self.assumptions.contains(&lit), Sight::CoreAfterReimplication);
        }
    }

    fn backtrack(&mut self, level: u32, survivors: &[Lit]) {
        assert!(level < self.depth(), "a backtrack undoes a level");
        self.decisions.truncate(level as usize);
        self.trail.retain(|entry| entry.1 <= level);
        for &lit in survivors {
            let level = self.level(lit).expect("a survivor is true");
            self.sights.note_if(level == 0, Sight::FixedAtBacktrack);
        }
        (self.conflict, self.unsynced) = (None, 0);
    }

    /// The literal's value, to compare with the solver's after an answer.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.trail.iter().find(|entry| entry.0.var() == lit.var()).map(|entry| entry.0 == lit)
    }
}
