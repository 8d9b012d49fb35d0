//! The rules. Each checks its guards, then has its effect; one that fails changes nothing.
//!
//! What a theory says is valid in it, as a side condition that the caller answers for.

use std::collections::{HashMap, hash_map};

use super::State;
use super::trail::{Entry, Reason};
use crate::logic::{Clause, Lit};
use crate::system::{Error, guard};

type Applied = Result<(), Error>;

impl State {
    /// No reimplication is half done.
    pub(crate) fn is_repaired(&self) -> Applied {
        guard(self.orphaned.is_empty(), "every level has its decision")?;
        guard(self.due.is_empty(), "every literal with a spare reason is back")
    }

    /// The trail may grow.
    pub(crate) fn is_searching(&self) -> Applied {
        self.is_repaired()?;
        guard(self.conflict.is_none(), "there is no conflict")
    }

    fn may_assign(&self, lit: Lit) -> Applied {
        self.is_searching()?;
        guard(self.trail.is_undefined(lit), "the literal is undefined")
    }

    fn reason_level(&self, lit: Lit, reason: &Clause) -> Result<usize, Error> {
        let level = self.trail.implies_at(reason, lit);
        level.ok_or(Error::Guard("the reason has the literal, and its rest is false"))
    }

    /// Decide: an undefined literal opens a level.
    pub(crate) fn decide(&mut self, lit: Lit) -> Applied {
        self.may_assign(lit)?;
        self.decisions.push(lit);
        self.trail.push(lit, self.depth(), Reason::Decision);
        Ok(())
    }

    /// Propagate: a unit clause implies its literal at the highest level of its rest, which need
    /// not be the current one.
    pub(crate) fn propagate(&mut self, lit: Lit, level: usize, reason: Clause) -> Applied {
        guard(self.has(&reason), "the reason is a clause of the state")?;
        self.imply(lit, level, reason)
    }

    /// The effect of Propagate, and all of TheoryPropagate, whose reason a theory gives.
    pub(crate) fn imply(&mut self, lit: Lit, level: usize, reason: Clause) -> Applied {
        self.may_assign(lit)?;
        guard(level == self.reason_level(lit, &reason)?, "the level is that of the reason")?;
        self.trail.push(lit, level, Reason::Clause(reason));
        Ok(())
    }

    /// Hint: a theory implies a literal and keeps its reason for later. Only the current level is
    /// sure to be at or above that reason's.
    pub(crate) fn hint(&mut self, lit: Lit, level: usize) -> Applied {
        self.may_assign(lit)?;
        guard(level == self.depth(), "an unexplained hint is at the current level")?;
        self.trail.push(lit, level, Reason::Hint);
        Ok(())
    }

    /// Explain: a hint gets its reason. A younger premise could make the graph cyclic.
    pub(crate) fn explain(&mut self, lit: Lit, reason: Clause) -> Applied {
        let unexplained = self.trail.get(lit).filter(|entry| entry.reason == Reason::Hint);
        let level = unexplained.ok_or(Error::Guard("the literal is an unexplained hint"))?.level;
        guard(self.reason_level(lit, &reason)? <= level, "the reason is not above the hint")?;
        let is_older = |&other: &Lit| self.trail.position(!other) < self.trail.position(lit);
        guard(reason.iter().all(is_older), "the premises were assigned before the hint")?;
        self.trail.get_mut(lit).into_iter().for_each(|e| e.reason = Reason::Clause(reason.clone()));
        Ok(())
    }

    /// Conflict: a clause is false, at any level.
    pub(crate) fn conflict(&mut self, clause: Clause) -> Applied {
        guard(self.has(&clause), "the conflict is a clause of the state")?;
        self.theory_conflict(clause)
    }

    /// TheoryConflict: a clause of a theory is false.
    pub(crate) fn theory_conflict(&mut self, clause: Clause) -> Applied {
        self.is_searching()?;
        guard(self.trail.false_at(&clause).is_some(), "the conflict is false")?;
        self.conflict = Some(clause);
        Ok(())
    }

    /// Learn: a cut of the implication graph behind the conflict, or behind `origin`, a clause
    /// that holds. The new clause takes the conflict's place; the empty one ends the conflict.
    pub(crate) fn learn(&mut self, clause: Clause, origin: Option<&Clause>) -> Applied {
        let implied = clause.iter().filter_map(|&lit| self.trail.get(lit));
        let follows = (self.conflict.iter().chain(origin))
            .chain(implied.flat_map(|entry| entry.reasons()))
            .any(|origin| self.is_cut(&clause, origin));
        guard(follows, "the clause follows by resolution with the reasons")?;
        if self.conflict.is_some() && self.trail.false_at(&clause).is_some() {
            self.conflict = Some(clause.clone()).filter(|clause| !clause.is_empty());
        }
        self.learnt.insert(clause);
        Ok(())
    }

    /// Whether every path back from `origin` through the reasons ends in `cut` or at level 0.
    fn is_cut(&self, cut: &Clause, origin: &Clause) -> bool {
        // Per literal, whether it is false whenever all of `cut` is. One being visited counts as not.
        let mut forced: HashMap<Lit, bool> = HashMap::new();
        let is_leaf = |lit: Lit| cut.contains(&lit) || self.trail.is_fixed(!lit);
        let reasons = |lit: Lit| self.trail.get(!lit).into_iter().flat_map(|entry| entry.reasons());
        let mut stack: Vec<(Lit, bool)> = origin.iter().map(|&lit| (lit, false)).collect();
        while let Some((lit, is_expanded)) = stack.pop() {
            if is_expanded {
                let holds = |other: &Lit| *other == !lit || forced.get(other) == Some(&true);
                let is_forced = reasons(lit).any(|reason| reason.iter().all(holds));
                forced.insert(lit, is_forced);
            } else if let hash_map::Entry::Vacant(unseen) = forced.entry(lit) {
                unseen.insert(is_leaf(lit));
                if !is_leaf(lit) {
                    stack.push((lit, true));
                    let premises = reasons(lit).flatten().filter(|&&other| other != !lit);
                    stack.extend(premises.map(|&other| (other, false)));
                }
            }
        }
        origin.iter().all(|lit| forced[lit])
    }

    /// Resolve: a derived form of Learn that needs no trail above level 0. Beside literals that
    /// are false there, the premises have only the clause's, and a pivot.
    pub(crate) fn resolve(&mut self, clause: Clause, premises: [Clause; 2]) -> Applied {
        guard(premises.iter().all(|c| self.has(c)), "the premises are clauses of the state")?;
        let is_extra = |lit: &Lit| !clause.contains(lit) && !self.trail.is_fixed(!*lit);
        let [first, second] = premises.map(|c| Vec::from_iter(c.into_iter().filter(is_extra)));
        let follows = match (&first[..], &second[..]) {
            (&[pivot], &[other]) => pivot == !other,
            _ => first.is_empty() || second.is_empty(),
        };
        guard(follows, "the clause is a resolvent of the premises")?;
        self.learnt.insert(clause);
        Ok(())
    }

    /// Lemma: a clause of a theory is added.
    pub(crate) fn lemma(&mut self, clause: Clause) -> Applied {
        self.is_searching()?;
        self.learnt.insert(clause);
        Ok(())
    }

    /// Forget: a learnt clause or lemma goes. A given one that holds at level 0 may be set aside,
    /// which changes nothing here.
    pub(crate) fn forget(&mut self, clause: &Clause) -> Applied {
        let is_idle = self.given.contains(clause) && clause.iter().any(|&l| self.trail.is_fixed(l));
        guard(self.learnt.remove(clause) || is_idle, "the clause is learnt, or true at level 0")
    }

    /// Backtrack: the literals above `level` go, wherever they stand. Any level below the
    /// conflict's will do. Returns the first place on the trail that changed.
    pub(crate) fn backtrack(&mut self, level: usize) -> Result<usize, Error> {
        self.is_repaired()?;
        let start = self.decisions.get(level).and_then(|&lit| self.trail.position(lit));
        let start = start.ok_or(Error::Guard("the level is below the current one"))?;
        let conflict_level = self.conflict.as_ref().and_then(|c| self.trail.false_at(c));
        guard(conflict_level.is_none_or(|top| level < top), "the level is below the conflict's")?;
        let gone = self.trail.remove(start, |entry| entry.level > level);
        let spared = gone.into_iter().filter_map(|e| e.spare.map(|(c, low)| (e.lit, c, low)));
        self.due = spared.filter(|due| due.2 <= level).collect();
        self.decisions.truncate(level);
        self.conflict = None;
        Ok(start)
    }

    /// The guards on a clause that implies a true literal lower down. The level may be above the
    /// reason's: a solver that moves several literals at once goes by the levels that they had.
    fn is_lower(&self, lit: Lit, level: usize, reason: &Clause) -> Applied {
        let own = self.trail.level(lit).ok_or(Error::Guard("the literal is true"))?;
        guard(self.reason_level(lit, reason)? <= level, "the level is not below the reason's")?;
        guard(level < own, "the level is below the literal's")
    }

    /// Missed: a clause that implies a true literal below its level becomes its spare reason
    /// (Coutelier, Fleury and Kovács 2024).
    pub(crate) fn missed(&mut self, lit: Lit, level: usize, reason: Clause) -> Applied {
        guard(self.has(&reason), "the reason is a clause of the state")?;
        self.is_lower(lit, level, &reason)?;
        self.trail.get_mut(lit).into_iter().for_each(|e| e.spare = Some((reason.clone(), level)));
        Ok(())
    }

    /// Reimply: a literal moves down to the level of its spare reason or its explanation
    /// (Coutelier 2023, section 4.2), or comes back after a backtrack.
    pub(crate) fn reimply(&mut self, lit: Lit, level: usize, reason: Clause) -> Applied {
        if self.trail.is_undefined(lit) {
            let due = self.due.iter().position(|d| (d.0, &d.1, d.2) == (lit, &reason, level));
            self.due.remove(due.ok_or(Error::Guard("the literal had this spare reason"))?);
            self.trail.push(lit, level, Reason::Clause(reason));
            return Ok(());
        }
        self.is_lower(lit, level, &reason)?;
        let is_kept = |other: &Lit| reason.contains(other) || self.trail.is_fixed(!*other);
        let has_reason = |entry: &Entry| entry.reasons().any(|clause| clause.iter().all(is_kept));
        guard(self.trail.get(lit).is_some_and(has_reason), "the literal has this reason")?;
        if let Some(entry) = self.trail.get_mut(lit) {
            if entry.reason == Reason::Decision {
                self.orphaned.push(entry.level);
            }
            entry.spare.take_if(|spare| spare.1 >= level);
            (entry.level, entry.reason) = (level, Reason::Clause(reason));
        }
        Ok(())
    }

    /// Collapse: the highest level that has lost its decision merges into the one below.
    pub(crate) fn collapse(&mut self, level: usize) -> Applied {
        let is_highest = self.orphaned.iter().max() == Some(&level);
        guard(is_highest, "the level is the highest whose decision was reimplied")?;
        self.orphaned.retain(|&other| other != level);
        self.decisions.remove(level - 1);
        self.trail.collapse(level);
        Ok(())
    }
}
