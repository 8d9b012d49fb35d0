//! Unit propagation with two watched literals, which remembers the clauses that it used.
//!
//! Between calls the true literals are the units: those that the clauses alone imply. They are
//! fully propagated, and each rests on a unit clause of the proof, so any other clause can go.

use chronosmt_sat::Lit;

use super::Id;
use super::clauses::{Clauses, Slot};

#[derive(Clone, Copy)]
struct Watch {
    blocker: Lit,
    slot: Slot,
}

/// Why a variable has its value, if it has one.
#[derive(Clone, Copy)]
enum Reason {
    Assumed,
    Unit(Id),
    Clause(Slot),
}

/// What a new clause implies without assumptions.
#[derive(Default)]
pub(super) struct Consequences {
    /// New units, each to be given a clause with [`Propagator::set_unit`], in this order.
    pub(super) units: Vec<Lit>,
    /// A clause that is false after them.
    pub(super) conflict: Option<Slot>,
}

#[derive(Default)]
pub(super) struct Propagator {
    clauses: Clauses,
    /// Per literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// Literals whose lists still have removed clauses.
    stale: Vec<Lit>,
    /// Per literal.
    is_true: Vec<bool>,
    /// Per variable.
    reasons: Vec<Reason>,
    /// The literals assigned in this call.
    trail: Vec<Lit>,
    /// Per variable, whether the chain being built has met it.
    seen: Vec<bool>,
    met: Vec<Lit>,
    /// The last chain: its unit clauses, and its other clauses from the conflict backwards.
    units: Vec<Id>,
    steps: Vec<Id>,
}

impl Propagator {
    /// Prepares for any use of a sorted clause but its removal.
    pub(super) fn admit(&mut self, sorted: &[Lit]) {
        let vars = sorted.last().map_or(0, |lit| lit.var().index() + 1);
        if vars > self.reasons.len() {
            self.watches.resize_with(2 * vars, Vec::new);
            self.is_true.resize(2 * vars, false);
            self.reasons.resize(vars, Reason::Assumed);
            self.seen.resize(vars, false);
        }
        self.stale.sort_unstable();
        self.stale.dedup();
        for lit in self.stale.drain(..) {
            self.watches[lit.index()].retain(|watch| !self.clauses[watch.slot].lits.is_empty());
        }
    }

    pub(super) fn is_satisfied(&self, clause: &[Lit]) -> bool {
        clause.iter().any(|lit| self.is_true[lit.index()])
    }

    /// Adds a clause that is neither satisfied nor empty.
    pub(super) fn insert(&mut self, clause: &[Lit], id: Id) -> Consequences {
        if let [unit] = *clause
            && !self.is_true[(!unit).index()]
        {
            self.assign(unit, Reason::Unit(id));
            let conflict = self.propagate();
            return Consequences { units: self.trail.drain(..).skip(1).collect(), conflict };
        }
        let slot = self.clauses.insert(clause, id);
        let lits = &mut self.clauses[slot].lits;
        let mut open = 0;
        for index in 0..lits.len() {
            if open < 2 && !self.is_true[(!lits[index]).index()] {
                lits.swap(open, index);
                open += 1;
            }
        }
        if open == 0 {
            return Consequences { units: Vec::new(), conflict: Some(slot) };
        }
        let (first, second) = (lits[0], lits[1]);
        self.watches[first.index()].push(Watch { blocker: second, slot });
        self.watches[second.index()].push(Watch { blocker: first, slot });
        if open == 2 {
            return Consequences::default();
        }
        self.assign(first, Reason::Clause(slot));
        let conflict = self.propagate();
        Consequences { units: self.trail.drain(..).collect(), conflict }
    }

    pub(super) fn set_unit(&mut self, lit: Lit, id: Id) {
        self.reasons[lit.var().index()] = Reason::Unit(id);
    }

    /// Drops a sorted clause, and returns its id if it was there.
    pub(super) fn remove(&mut self, sorted: &[Lit]) -> Option<Id> {
        let clause = self.clauses.remove(sorted)?;
        self.stale.extend(clause.lits.iter().take(2));
        Some(clause.id)
    }

    /// Whether an unsatisfied clause follows by unit propagation. If so, the chain shows how.
    pub(super) fn refute_negation(&mut self, clause: &[Lit]) -> bool {
        for &lit in clause {
            if !self.is_true[(!lit).index()] {
                self.assign(!lit, Reason::Assumed);
            }
        }
        let conflict = self.propagate();
        if let Some(conflict) = conflict {
            self.trace(clause, conflict);
        }
        for lit in self.trail.drain(..) {
            self.is_true[lit.index()] = false;
        }
        conflict.is_some()
    }

    /// Makes the chain for a clause that has the literals of another.
    pub(super) fn chain_of(&mut self, id: Id) {
        self.units.clear();
        self.steps.clear();
        self.steps.push(id);
    }

    /// Makes the chain for the next of the [`Consequences::units`].
    pub(super) fn chain_for_unit(&mut self, lit: Lit) {
        if let Reason::Clause(slot) = self.reasons[lit.var().index()] {
            self.trace(&[lit], slot);
        }
    }

    /// Makes the chain for the empty clause.
    pub(super) fn chain_for_conflict(&mut self, conflict: Slot) {
        self.trace(&[], conflict);
    }

    /// The last chain, in the order in which a checker needs it.
    pub(super) fn chain(&self) -> impl Iterator<Item = Id> {
        self.units.iter().chain(self.steps.iter().rev()).copied()
    }

    /// Collects the clauses that lead from the negation of `clause` to `conflict`.
    fn trace(&mut self, clause: &[Lit], conflict: Slot) {
        self.units.clear();
        self.steps.clear();
        // The checker assumes these, and must not be given a hint that is already satisfied.
        for &lit in clause {
            self.seen[lit.var().index()] = true;
            self.met.push(lit);
        }
        self.use_clause(conflict);
        for position in (0..self.trail.len()).rev() {
            let var = self.trail[position].var().index();
            if self.seen[var]
                && let Reason::Clause(slot) = self.reasons[var]
            {
                self.use_clause(slot);
            }
        }
        for lit in self.met.drain(..) {
            self.seen[lit.var().index()] = false;
        }
    }

    fn use_clause(&mut self, slot: Slot) {
        let clause = &self.clauses[slot];
        self.steps.push(clause.id);
        for &lit in &clause.lits {
            if !std::mem::replace(&mut self.seen[lit.var().index()], true) {
                self.met.push(lit);
                if let Reason::Unit(id) = self.reasons[lit.var().index()] {
                    self.units.push(id);
                }
            }
        }
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Reason) {
        self.is_true[lit.index()] = true;
        self.reasons[lit.var().index()] = reason;
        self.trail.push(lit);
    }

    /// Propagates the trail, up to the first false clause.
    fn propagate(&mut self) -> Option<Slot> {
        let mut head = 0;
        while let Some(&lit) = self.trail.get(head) {
            head += 1;
            let mut watches = std::mem::take(&mut self.watches[(!lit).index()]);
            let mut conflict = None;
            watches.retain_mut(|watch| {
                conflict.is_some()
                    || self.is_true[watch.blocker.index()]
                    || self.visit(!lit, watch, &mut conflict)
            });
            self.watches[(!lit).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Looks at a clause whose watch `falsified` is false. Returns whether the watch stays.
    #[inline]
    fn visit(&mut self, falsified: Lit, watch: &mut Watch, conflict: &mut Option<Slot>) -> bool {
        let lits = &mut self.clauses[watch.slot].lits;
        if lits[0] == falsified {
            lits.swap(0, 1);
        }
        let other = lits[0];
        watch.blocker = other;
        if self.is_true[other.index()] {
            return true;
        }
        if let Some(offset) = lits[2..].iter().position(|&lit| !self.is_true[(!lit).index()]) {
            lits.swap(1, 2 + offset);
            self.watches[lits[1].index()].push(*watch);
            return false;
        }
        if self.is_true[(!other).index()] {
            *conflict = Some(watch.slot);
        } else {
            self.assign(other, Reason::Clause(watch.slot));
        }
        true
    }
}
