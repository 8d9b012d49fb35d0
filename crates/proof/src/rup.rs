//! Finding what a learnt clause follows from, by reverse unit propagation (Goldberg and Novikov 2003).
//!
//! It needs no levels and no order of assignment, so it is the same in every backtracking mode.
//! Each literal that holds outright gets a unit clause of its own, to which the others refer.

use std::ops::Range;

use chronosmt_terms::Term;

use crate::{HashMap, Lit};

/// A clause, which is younger than its premises.
pub(crate) type ClauseId = u32;

const NONE: ClauseId = ClauseId::MAX;
/// The copies of a given clause, which is never forgotten.
const KEPT: u32 = u32::MAX;

/// Where a clause comes from.
pub(crate) enum Basis<'a> {
    /// The place of its reason in the log.
    Given(u32),
    /// These clauses, of which there are none if it doesn't follow.
    Premises(&'a [ClauseId]),
}

struct Clause {
    lits: Range<u32>,
    /// Several variables of the solver may stand for one term, so it may have a clause twice.
    copies: u32,
    basis: Result<Range<u32>, u32>,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    blocker: Lit,
}

#[derive(Default)]
pub(crate) struct Database {
    clauses: Vec<Clause>,
    lits: Vec<Lit>,
    premises: Vec<ClauseId>,
    /// A collision can only make the search for a proof fail.
    by_hash: HashMap<u64, ClauseId>,
    /// Per literal.
    watches: Vec<Vec<Watch>>,
    is_true: Vec<bool>,
    /// Per atom.
    reasons: Vec<ClauseId>,
    is_seen: Vec<bool>,
    trail: Vec<Lit>,
    empty: Option<ClauseId>,
    frames: Vec<usize>,
    steps: usize,
}

fn hash(clause: &[Lit]) -> u64 {
    let mix = |x: u64| (x ^ (x >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    clause.iter().fold(0, |sum, lit| sum.wrapping_add(mix(mix(mix(lit.index() as u64 + 1)))))
}

fn span(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Database {
    pub(crate) fn lits(&self, id: ClauseId) -> &[Lit] {
        &self.lits[span(&self.clauses[id as usize].lits)]
    }

    pub(crate) fn basis(&self, id: ClauseId) -> Basis<'_> {
        match &self.clauses[id as usize].basis {
            Ok(premises) => Basis::Premises(&self.premises[span(premises)]),
            Err(reason) => Basis::Given(*reason),
        }
    }

    /// The work done since the last call.
    pub(crate) fn take_steps(&mut self) -> usize {
        1 + std::mem::take(&mut self.steps)
    }

    fn make_room(&mut self, sorted: &[Lit]) {
        let atoms = sorted.last().map_or(0, |lit| lit.atom().index() + 1);
        if self.reasons.len() < atoms {
            self.watches.resize_with(2 * atoms, Vec::new);
            self.is_true.resize(2 * atoms, false);
            self.reasons.resize(atoms, NONE);
            self.is_seen.resize(atoms, false);
        }
    }

    fn store(&mut self, lits: &[Lit], copies: u32, basis: Result<Range<u32>, u32>) -> ClauseId {
        self.lits.extend_from_slice(lits);
        let lits = (self.lits.len() - lits.len()) as u32..self.lits.len() as u32;
        self.clauses.push(Clause { lits, copies, basis });
        self.clauses.len() as ClauseId - 1
    }

    /// Adds a sorted clause that has a reason.
    pub(crate) fn give(&mut self, clause: &[Lit], reason: u32) {
        self.make_room(clause);
        match self.by_hash.get(&hash(clause)) {
            Some(&id) => self.clauses[id as usize].copies = KEPT,
            None => _ = self.add(clause, KEPT, Err(reason)),
        }
    }

    /// Adds a sorted clause that should follow from those before it.
    pub(crate) fn learn(&mut self, clause: &[Lit]) -> ClauseId {
        self.make_room(clause);
        if let Some(&id) = self.by_hash.get(&hash(clause)) {
            let copies = &mut self.clauses[id as usize].copies;
            *copies = copies.saturating_add(1);
            return id;
        }
        let (start, fixed) = (self.premises.len() as u32, self.trail.len());
        let unit = clause
            .iter()
            .find(|lit| self.is_true[lit.index()])
            .map(|lit| self.reasons[lit.atom().index()]);
        if let Some(premise) = self.empty.or(unit) {
            self.premises.push(premise);
        } else {
            for &lit in clause {
                if !self.is_true[(!lit).index()] {
                    self.assign(!lit, NONE);
                }
            }
            self.propagate(fixed).into_iter().for_each(|conflict| self.trace(conflict));
            self.trail.drain(fixed..).for_each(|lit| self.is_true[lit.index()] = false);
        }
        self.add(clause, 1, Ok(start..self.premises.len() as u32))
    }

    pub(crate) fn forget(&mut self, clause: &[Lit]) {
        if let Some(&id) = self.by_hash.get(&hash(clause)) {
            match &mut self.clauses[id as usize].copies {
                &mut KEPT => {}
                1 => self.remove(id),
                copies => *copies -= 1,
            }
        }
    }

    fn remove(&mut self, id: ClauseId) {
        if std::mem::take(&mut self.clauses[id as usize].copies) > 0 {
            self.by_hash.remove(&hash(self.lits(id)));
        }
    }

    pub(crate) fn push(&mut self) {
        self.frames.push(self.clauses.len());
    }

    /// Removes the frame's clauses that have one of these sorted atoms.
    pub(crate) fn pop(&mut self, gone: &[Term]) {
        for id in self.frames.pop().unwrap_or(0) as ClauseId..self.clauses.len() as ClauseId {
            if self.lits(id).iter().any(|lit| gone.binary_search(&lit.atom()).is_ok()) {
                self.remove(id);
            }
        }
    }

    fn add(&mut self, clause: &[Lit], copies: u32, basis: Result<Range<u32>, u32>) -> ClauseId {
        let id = self.store(clause, copies, basis);
        self.by_hash.insert(hash(clause), id);
        if self.empty.is_some() || clause.iter().any(|lit| self.is_true[lit.index()]) {
            return id;
        }
        let lits = &mut self.lits[span(&self.clauses[id as usize].lits)];
        lits.sort_by_key(|&lit| self.is_true[(!lit).index()]);
        let (fixed, open) =
            (self.trail.len(), lits.partition_point(|&lit| !self.is_true[(!lit).index()]));
        let conflict = match lits[..open] {
            [] => Some(id),
            [unit] => {
                self.assign(unit, id);
                self.propagate(fixed)
            }
            [a, b, ..] => {
                self.watches[a.index()].push(Watch { clause: id, blocker: b });
                self.watches[b.index()].push(Watch { clause: id, blocker: a });
                None
            }
        };
        for position in fixed..self.trail.len() {
            let atom = self.trail[position].atom().index();
            self.reasons[atom] = self.shorten(self.reasons[atom], &[self.trail[position]]);
        }
        self.empty = conflict.map(|conflict| self.shorten(conflict, &[]));
        id
    }

    /// The clause `rest`, from one whose other literals are false outright.
    fn shorten(&mut self, id: ClauseId, rest: &[Lit]) -> ClauseId {
        let (start, lits) =
            (self.premises.len() as u32, &self.lits[span(&self.clauses[id as usize].lits)]);
        if lits.len() == rest.len() {
            return id;
        }
        self.premises.push(id);
        self.premises.extend(
            lits.iter()
                .filter(|lit| !rest.contains(lit))
                .map(|lit| self.reasons[lit.atom().index()]),
        );
        self.store(rest, 0, Ok(start..self.premises.len() as u32))
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: ClauseId) {
        self.is_true[lit.index()] = true;
        self.reasons[lit.atom().index()] = reason;
        self.trail.push(lit);
    }

    fn propagate(&mut self, mut head: usize) -> Option<ClauseId> {
        let Self { clauses, lits, watches, is_true, reasons, trail, steps, .. } = self;
        let (is_true, mut conflict) = (&mut is_true[..], None);
        while let Some(watched) = trail.get(head).filter(|_| conflict.is_none()).map(|&lit| !lit) {
            head += 1;
            let mut list = std::mem::take(&mut watches[watched.index()]);
            let (mut read, mut write) = (0, 0);
            while let Some(&(mut watch)) = list.get(read) {
                read += 1;
                if !is_true[watch.blocker.index()] {
                    let clause = &clauses[watch.clause as usize];
                    if clause.copies == 0 {
                        continue;
                    }
                    let lits = &mut lits[span(&clause.lits)];
                    let other = if lits[0] == watched { lits[1] } else { lits[0] };
                    watch.blocker = other;
                    if !is_true[other.index()] {
                        if let Some(at) = lits[2..].iter().position(|&lit| !is_true[(!lit).index()])
                        {
                            (lits[0], lits[1], lits[2 + at]) = (other, lits[2 + at], watched);
                            watches[lits[1].index()].push(watch);
                            continue;
                        }
                        if is_true[(!other).index()] {
                            (conflict, read) = (Some(watch.clause), read - 1);
                            break;
                        }
                        (is_true[other.index()], reasons[other.atom().index()]) =
                            (true, watch.clause);
                        trail.push(other);
                    }
                }
                list[write] = watch;
                write += 1;
            }
            *steps += 1 + read / 8;
            list.drain(write..read);
            watches[watched.index()] = list;
        }
        conflict
    }

    /// Appends a false clause to the premises, and the reasons behind it.
    fn trace(&mut self, conflict: ClauseId) {
        let (mut next, mut seen) = (self.premises.len(), Vec::new());
        self.premises.push(conflict);
        while let Some(&id) = self.premises.get(next) {
            next += 1;
            for lit in &self.lits[span(&self.clauses[id as usize].lits)] {
                let atom = lit.atom().index();
                if self.reasons[atom] != NONE && !std::mem::replace(&mut self.is_seen[atom], true) {
                    seen.push(atom);
                    self.premises.push(self.reasons[atom]);
                }
            }
        }
        seen.into_iter().for_each(|atom| self.is_seen[atom] = false);
    }
}
