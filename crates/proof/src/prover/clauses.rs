//! A small set of clauses under an assignment. Each counts its false literals.

use std::ops::Range;

use crate::Lit;
use crate::kernel::{Gate, Step};

const NONE: u32 = u32::MAX;

/// Where a clause comes from. A gate becomes a step only if it is used.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Step(Step),
    Gate(Gate),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Assumed,
    Decided,
    Clause(u32),
}

struct Clause {
    lits: Range<usize>,
    falses: usize,
    source: Source,
}

struct Variable {
    /// Its literal that is true, if it is assigned. Otherwise either.
    lit: Lit,
    reason: Option<Reason>,
    /// Per sign, the last occurrence.
    occurs: [u32; 2],
    is_marked: bool,
    is_needed: bool,
}

#[derive(Default)]
pub(super) struct Clauses {
    /// Per term, its variable. An entry counts only if that variable points back.
    places: Vec<u32>,
    variables: Vec<Variable>,
    clauses: Vec<Clause>,
    lits: Vec<Lit>,
    /// A clause, and the literal's occurrence before this one.
    occurrences: Vec<(u32, u32)>,
    trail: Vec<u32>,
    /// The clauses that may be unit or false, and how many of them have been looked at.
    queue: Vec<u32>,
    head: usize,
}

impl Clauses {
    pub(super) fn clear(&mut self) {
        self.variables.clear();
        self.clauses.clear();
        self.lits.clear();
        self.occurrences.clear();
        self.trail.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.clauses.len()
    }

    #[inline]
    fn find(&self, lit: Lit) -> Option<&Variable> {
        let variable = self.variables.get(*self.places.get(lit.atom().index())? as usize)?;
        (variable.lit.atom() == lit.atom()).then_some(variable)
    }

    #[inline]
    fn place(&mut self, lit: Lit) -> usize {
        let atom = lit.atom().index();
        if self.find(lit).is_none() {
            if self.places.len() <= atom {
                self.places.resize(2 * atom + 1, NONE);
            }
            self.places[atom] = self.variables.len() as u32;
            self.variables.push(Variable {
                lit,
                reason: None,
                occurs: [NONE; 2],
                is_marked: false,
                is_needed: false,
            });
        }
        self.places[atom] as usize
    }

    /// Marks an atom, and returns whether it had no mark.
    pub(super) fn mark(&mut self, lit: Lit) -> bool {
        let place = self.place(lit);
        !std::mem::replace(&mut self.variables[place].is_marked, true)
    }

    #[inline]
    pub(super) fn value(&self, lit: Lit) -> Option<bool> {
        self.find(lit)
            .filter(|variable| variable.reason.is_some())
            .map(|variable| variable.lit == lit)
    }

    pub(super) fn trail(&self) -> impl Iterator<Item = Lit> {
        self.trail.iter().map(|&place| self.variables[place as usize].lit)
    }

    pub(super) fn add(&mut self, lits: &[Lit], source: Source) {
        let (id, start, mut falses) = (self.clauses.len() as u32, self.lits.len(), 0);
        for &lit in lits {
            let place = self.place(lit);
            let variable = &mut self.variables[place];
            let last = &mut variable.occurs[usize::from(lit.is_positive())];
            if self.occurrences.get(*last as usize).is_none_or(|occurrence| occurrence.0 != id) {
                self.occurrences.push((id, *last));
                *last = self.occurrences.len() as u32 - 1;
                self.lits.push(lit);
                falses += usize::from(variable.reason.is_some() && variable.lit != lit);
            }
        }
        self.queue.extend((falses + 1 >= self.lits.len() - start).then_some(id));
        self.clauses.push(Clause { lits: start..self.lits.len(), falses, source });
    }

    /// Unassigns everything.
    pub(super) fn restart(&mut self) {
        self.backtrack(0);
        self.head = 0;
        self.queue.clear();
        self.queue.extend(
            (0..).zip(&self.clauses).filter(|entry| entry.1.lits.len() < 2).map(|entry| entry.0),
        );
    }

    fn assign(&mut self, lit: Lit, reason: Reason) {
        let place = self.place(lit);
        let variable = &mut self.variables[place];
        (variable.lit, variable.reason) = (lit, Some(reason));
        self.trail.push(place as u32);
        let mut next = variable.occurs[usize::from(!lit.is_positive())];
        while let Some(&(id, earlier)) = self.occurrences.get(next as usize) {
            let clause = &mut self.clauses[id as usize];
            clause.falses += 1;
            self.queue.extend((clause.falses + 1 >= clause.lits.len()).then_some(id));
            next = earlier;
        }
    }

    pub(super) fn backtrack(&mut self, length: usize) {
        for place in self.trail.drain(length..) {
            let variable = &mut self.variables[place as usize];
            variable.reason = None;
            let mut next = variable.occurs[usize::from(!variable.lit.is_positive())];
            while let Some(&(id, earlier)) = self.occurrences.get(next as usize) {
                self.clauses[id as usize].falses -= 1;
                next = earlier;
            }
        }
    }

    /// Returns `false` if the negation has been assumed.
    pub(super) fn assume(&mut self, lit: Lit) -> bool {
        self.value(lit).unwrap_or_else(|| {
            self.assign(lit, Reason::Assumed);
            true
        })
    }

    pub(super) fn decide(&mut self, lit: Lit) {
        self.assign(lit, Reason::Decided);
    }

    fn unassigned(&self, clause: &Clause) -> Option<Lit> {
        self.lits[clause.lits.clone()].iter().copied().find(|&lit| self.value(lit).is_none())
    }

    /// Returns a false clause, if it comes to one. A backtrack may leave a unit clause unnoticed,
    /// which [`Self::open_literal`] then finds.
    pub(super) fn propagate(&mut self) -> Option<u32> {
        while let Some(&id) = self.queue.get(self.head) {
            self.head += 1;
            let clause = &self.clauses[id as usize];
            match clause.lits.len() - clause.falses {
                0 => return Some(id),
                1 => self
                    .unassigned(clause)
                    .into_iter()
                    .for_each(|lit| self.assign(lit, Reason::Clause(id))),
                _ => {}
            }
        }
        None
    }

    /// A literal of the most constrained clause that is not yet true.
    pub(super) fn open_literal(&self) -> Option<Lit> {
        let is_true = |clause: &Clause| {
            self.lits[clause.lits.clone()].iter().any(|&lit| self.value(lit) == Some(true))
        };
        let open = self.clauses.iter().filter(|clause| !is_true(clause));
        self.unassigned(
            open.min_by_key(|clause| (clause.falses == 0, clause.lits.len() - clause.falses))?,
        )
    }

    /// Lists the clauses that resolve a conflict down to assumptions and decisions. Returns the
    /// place on the trail of the last of those decisions.
    pub(super) fn analyse(&mut self, conflict: u32, sources: &mut Vec<Source>) -> Option<usize> {
        sources.clear();
        let (mut next, mut position, mut decision) = (Some(conflict), self.trail.len(), None);
        loop {
            if let Some(id) = next.take() {
                let clause = &self.clauses[id as usize];
                sources.push(clause.source);
                for lit in &self.lits[clause.lits.clone()] {
                    let variable = &mut self.variables[self.places[lit.atom().index()] as usize];
                    variable.is_needed |= variable.lit != *lit;
                }
            }
            let Some(earlier) = position.checked_sub(1) else { return decision };
            position = earlier;
            let variable = &mut self.variables[self.trail[position] as usize];
            match variable.reason.filter(|_| std::mem::take(&mut variable.is_needed)) {
                Some(Reason::Clause(id)) => next = Some(id),
                Some(Reason::Decided) => decision = decision.or(Some(position)),
                _ => {}
            }
        }
    }
}
