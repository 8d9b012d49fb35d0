//! Simplifying the irredundant clauses at level 0, on a copy with full occurrence lists.
//!
//! Every new clause is a resolvent of two others, and is reported as such. Removals are not
//! reported: a proof keeps all that it was told, so a clause may come back without a step.

mod eliminate;
mod equivalence;
mod gates;
mod subsume;

use crate::budget::Budget;
use crate::clause::{Arena, ClauseRef, Kind};
use crate::counters::Counters;
use crate::extension::Extension;
use crate::lit::Lit;
use crate::observer::Event;
use crate::reporter::Reporter;
use crate::trail::{FALSE, Reason, TRUE, Trail};

/// The place of a clause in a [`Formula`].
type Id = u32;

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    /// 0 once the clause is removed.
    len: u32,
    /// A bit per variable, modulo 64.
    signature: u64,
}

/// The parts of the solver that a round works on.
pub(crate) struct Parts<'a> {
    pub(crate) trail: &'a mut Trail,
    pub(crate) arena: &'a mut Arena,
    pub(crate) extension: &'a mut Extension,
    pub(crate) reporter: &'a mut Reporter,
    pub(crate) budget: &'a mut Budget,
    pub(crate) counters: &'a mut Counters,
}

/// Invariant, between techniques: no clause has an assigned literal.
pub(crate) struct Formula<'a> {
    solver: Parts<'a>,
    /// Per variable, whether it must stay.
    frozen: Vec<bool>,
    lits: Vec<Lit>,
    clauses: Vec<Clause>,
    /// Where the first clauses came from.
    origins: Vec<ClauseRef>,
    /// Per literal, its clauses and perhaps some removed ones, and the number of the former.
    occurrences: Vec<Vec<Id>>,
    counts: Vec<u32>,
    /// Per variable, whether it has lost a clause since its elimination was last tried.
    touched: Vec<bool>,
    /// The clauses before this one have been tried for subsumption.
    subsumed_up_to: usize,
    /// Units whose clauses are still to be removed or shortened.
    units: Vec<Lit>,
    /// Per literal. All false between uses.
    marks: Vec<bool>,
    /// The budget's steps at which the technique at work must stop.
    limit: u64,
    is_refuted: bool,
}

impl<'a> Formula<'a> {
    pub(crate) fn new(solver: Parts<'a>, frozen: Vec<bool>) -> Self {
        let vars = solver.trail.num_vars();
        let mut formula = Self {
            units: solver.trail.lits().to_vec(),
            solver,
            frozen,
            lits: Vec::new(),
            clauses: Vec::new(),
            origins: Vec::new(),
            occurrences: Vec::new(),
            counts: vec![0; 2 * vars],
            touched: vec![true; vars],
            subsumed_up_to: 0,
            marks: vec![false; 2 * vars],
            limit: 0,
            is_refuted: false,
        };
        let arena = &*formula.solver.arena;
        for clause in arena.iter_from(ClauseRef::FIRST) {
            if arena.kind(clause) == Kind::Irredundant && !arena.is_garbage(clause) {
                formula.origins.push(clause);
                arena.lits(clause).iter().for_each(|lit| formula.counts[lit.index()] += 1);
            }
        }
        let room = |count: &mut u32| Vec::with_capacity(std::mem::take(count) as usize);
        formula.occurrences = formula.counts.iter_mut().map(room).collect();
        for at in 0..formula.origins.len() {
            let start = formula.lits.len();
            formula.lits.extend_from_slice(formula.solver.arena.lits(formula.origins[at]));
            formula.connect(start);
        }
        formula.propagate();
        formula
    }

    /// Runs each technique for up to `effort` steps. An elimination may add `slack` clauses.
    /// Returns whether every variable was tried.
    pub(crate) fn simplify(&mut self, effort: u64, slack: usize) -> bool {
        self.limit = self.solver.budget.steps() + effort;
        self.substitute_equivalents();
        self.subsume();
        self.limit = self.solver.budget.steps() + effort;
        self.eliminate_all(slack)
    }

    /// Retires the clauses that have gone, and gives those that are new, or `None` for the empty one.
    pub(crate) fn finish(self) -> Option<impl Iterator<Item = Vec<Lit>> + use<>> {
        let Self { solver, lits, clauses, origins, is_refuted, .. } = self;
        for (&origin, _) in origins.iter().zip(&clauses).filter(|pair| pair.1.len == 0) {
            solver.arena.retire(origin);
        }
        let new = clauses.into_iter().skip(origins.len()).filter(|clause| clause.len > 0);
        (!is_refuted).then(|| new.map(move |clause| clause.of(&lits).to_vec()))
    }

    #[inline]
    fn clause(&self, id: Id) -> &[Lit] {
        self.clauses[id as usize].of(&self.lits)
    }

    /// Counts work, and says whether to go on.
    #[inline]
    fn spend(&mut self, steps: usize) -> bool {
        let budget = &mut self.solver.budget;
        budget.spend(steps).is_ok() && budget.steps() < self.limit && !self.is_refuted
    }

    /// The clauses that have a literal.
    fn clauses_of(&mut self, lit: Lit) -> &[Id] {
        let list = &mut self.occurrences[lit.index()];
        if list.len() > self.counts[lit.index()] as usize {
            list.retain(|&id| self.clauses[id as usize].len > 0);
        }
        list
    }

    /// Makes a clause of the literals from `start` on.
    fn connect(&mut self, start: usize) -> Id {
        let (id, mut signature) = (self.clauses.len() as Id, 0);
        for lit in &self.lits[start..] {
            self.occurrences[lit.index()].push(id);
            self.counts[lit.index()] += 1;
            signature |= 1 << (lit.var().index() % 64);
        }
        let len = (self.lits.len() - start) as u32;
        self.clauses.push(Clause { start: start as u32, len, signature });
        id
    }

    fn remove(&mut self, id: Id) {
        for lit in self.clauses[id as usize].of(&self.lits) {
            self.counts[lit.index()] -= 1;
            self.touched[lit.var().index()] = true;
        }
        self.clauses[id as usize].len = 0;
    }

    /// Adds the resolvent of a clause that has `pivot` with one that has its negation, less its
    /// false literals. A clause whose pivot is false may be given twice. Returns the resolvent,
    /// unless it is true, unit or empty.
    fn resolve(&mut self, premises: [Id; 2], pivot: Lit) -> Option<Id> {
        let (start, mut is_true) = (self.lits.len(), self.is_refuted);
        let premises = premises.map(|id| self.clauses[id as usize]);
        for at in premises.into_iter().flat_map(|clause| clause.start..clause.start + clause.len) {
            let lit = self.lits[at as usize];
            let value = self.solver.trail.value(lit);
            if lit.var() != pivot.var() && value != FALSE && !self.marks[lit.index()] {
                is_true |= value == TRUE || self.marks[(!lit).index()];
                self.marks[lit.index()] = true;
                self.lits.push(lit);
            }
        }
        let clause = &self.lits[start..];
        clause.iter().for_each(|lit| self.marks[lit.index()] = false);
        if !is_true {
            let Parts { trail, arena, reporter, .. } = &mut self.solver;
            let premises = premises.map(|premise| premise.of(&self.lits));
            reporter.report(trail, arena, Event::Resolve { clause, premises });
            match *clause {
                [] => self.is_refuted = true,
                [unit] => {
                    trail.assign(unit, 0, Reason::None);
                    self.units.push(unit);
                }
                _ => return Some(self.connect(start)),
            }
        }
        self.lits.truncate(start);
        None
    }

    /// Restores the invariant after new units.
    fn propagate(&mut self) {
        while let Some(unit) = self.units.pop() {
            for lit in [unit, !unit] {
                for id in std::mem::take(&mut self.occurrences[lit.index()]) {
                    if lit != unit && !self.clause(id).is_empty() {
                        self.resolve([id, id], lit);
                    }
                    self.remove(id);
                }
            }
        }
    }
}

impl Clause {
    #[inline]
    fn of(self, lits: &[Lit]) -> &[Lit] {
        &lits[self.start as usize..][..self.len as usize]
    }
}
