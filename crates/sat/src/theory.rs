//! The interface between the SAT core and a theory.

use std::collections::VecDeque;

use crate::budget::{Budget, Exhausted};
use crate::clause::Kind;
use crate::lit::{Lit, Var};
use crate::observer::Event;
use crate::reporter::Reporter;
use crate::trail::Trail;
use crate::transaction::Transaction;

/// A theory's place among the [`Theories`] given to the solver.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct TheoryId(pub u8);

impl TheoryId {
    /// The place as an index.
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// When a literal was assigned. Stamps only grow, so unlike levels they order the assignments in
/// every backtracking mode.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Stamp(pub(crate) u64);

/// A decision procedure for conjunctions of its atoms' literals.
///
/// Whenever propagation has run dry, the solver calls [`apply`](Self::apply) with what changed,
/// then [`check`](Self::check).
pub trait Theory {
    /// Takes note of the literals that left and joined the trail. All of the transaction must be
    /// kept, even if it is inconsistent: it is not sent again.
    fn apply(&mut self, transaction: &Transaction<'_>);

    /// Reports a T-conflict, hints or lemmas for the literals applied so far. A check may be
    /// incomplete, if [`final_check`](Self::final_check) makes up for it.
    fn check(&mut self, context: &mut Context<'_>);

    /// Called when every variable is assigned. If no theory reports a T-conflict, a lemma or a
    /// new variable, the answer is `Sat`.
    fn final_check(&mut self, _context: &mut Context<'_>) {}

    /// Pushes onto `premises` literals that imply the hint `lit` in the theory. They must be true
    /// and have been assigned before `lit`. By default they are all such literals of the theory.
    ///
    /// The theory may be asked before it has seen the latest backtrack, but whatever was assigned
    /// before `lit` is still assigned then.
    fn explain(&mut self, lit: Lit, assignment: Assignment<'_>, premises: &mut Vec<Lit>) {
        premises.extend(assignment.applied.iter().take_while(|&&p| assignment.precedes(p, lit)));
    }

    /// The value that the theory would like for an atom that is about to be decided.
    fn phase(&mut self, _atom: Var) -> Option<bool> {
        None
    }

    /// The literals that the theory takes to be true, in any order, for
    /// [`Config::check_invariants`](crate::Config::check_invariants) to compare with the trail.
    fn literals(&self) -> Option<Vec<Lit>> {
        None
    }

    /// The solver opened a frame.
    fn push(&mut self) {}

    /// The solver closed a frame. The variables made since its push are gone, and their numbers
    /// will be used again. A transaction has already removed their literals.
    ///
    /// What was learnt about older variables stays. So whatever assignment to the older atoms the
    /// theory accepts now, it must also have accepted then, with some values for the frame's atoms.
    fn pop(&mut self) {}
}

/// The theories of one solver. Pass the same ones, in the same order, to every call.
///
/// `()` is no theory, and an array of `&mut dyn Theory` is the usual choice.
pub trait Theories {
    /// The theory at a place. The places are 0 up to the first that gives `None`.
    fn get(&mut self, id: TheoryId) -> Option<&mut dyn Theory>;

    /// Called after every theory has passed its final check, to make their models agree.
    /// It may add lemmas and variables. Anything else that it reports is taken to be theory 0's.
    #[doc(hidden)]
    fn combine(&mut self, _context: &mut Context<'_>) {}
}

impl Theories for () {
    fn get(&mut self, _: TheoryId) -> Option<&mut dyn Theory> {
        None
    }
}

impl<const N: usize> Theories for [&mut dyn Theory; N] {
    fn get(&mut self, id: TheoryId) -> Option<&mut dyn Theory> {
        Some(&mut **self.get_mut(id.index())?)
    }
}

/// A theory's read-only view of the trail.
#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub(crate) trail: &'a Trail,
    /// The theory's literals as of its last transaction.
    pub(crate) applied: &'a [Lit],
}

impl Assignment<'_> {
    /// The literal's value, if it has one.
    #[inline]
    pub fn value(self, lit: Lit) -> Option<bool> {
        self.trail.truth(lit)
    }

    /// When the literal's variable was assigned, if it is.
    #[inline]
    pub fn stamp(self, lit: Lit) -> Option<Stamp> {
        self.value(lit).map(|_| self.trail.stamp(lit))
    }

    /// Whether `premise` is true and early enough to explain `hint`.
    #[inline]
    pub fn precedes(self, premise: Lit, hint: Lit) -> bool {
        self.value(premise) == Some(true)
            && (self.value(hint) != Some(true)
                || self.trail.stamp(premise) < self.trail.stamp(hint))
    }

    /// Whether the literal is true regardless of decisions and assumptions.
    #[inline]
    pub fn is_fixed(self, lit: Lit) -> bool {
        self.value(lit) == Some(true) && self.trail.level(lit) == 0
    }
}

/// What theories have reported and the search has yet to take in.
#[derive(Default)]
pub(crate) struct Outbox {
    pub(crate) has_conflict: bool,
    pub(crate) conflict: Vec<Lit>,
    pub(crate) hints: Vec<Lit>,
    pub(crate) new_vars: Vec<Option<TheoryId>>,
    pub(crate) preferred: Vec<Lit>,
    /// Unlike the rest, lemmas stay valid across backtracks and may wait.
    pub(crate) lemmas: VecDeque<(Vec<Lit>, Kind)>,
}

/// A theory's means of answering the solver. What it reports takes effect when it returns.
pub struct Context<'a> {
    pub(crate) theory: TheoryId,
    pub(crate) wants_hints: bool,
    pub(crate) assignment: Assignment<'a>,
    pub(crate) outbox: &'a mut Outbox,
    pub(crate) budget: &'a mut Budget,
    pub(crate) reporter: &'a mut Reporter,
}

impl<'a> Context<'a> {
    /// The trail, which doesn't change during the call.
    #[inline]
    pub fn assignment(&self) -> Assignment<'a> {
        self.assignment
    }

    /// The literal's value, if it has one.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.assignment.value(lit)
    }

    /// Reports a T-conflict: these true literals can't all hold. Only the first of a call counts,
    /// and the call's hints are dropped.
    pub fn conflict(&mut self, premises: impl IntoIterator<Item = Lit>) {
        if !self.outbox.has_conflict {
            self.outbox.has_conflict = true;
            self.outbox.conflict.clear();
            self.outbox.conflict.extend(premises);
        }
    }

    /// Reports that the applied literals imply `lit`; [`Theory::explain`] may be asked why.
    /// Hinting a true literal does nothing, and hinting a false one is a T-conflict. The solver
    /// may ignore any other hint, or undo it, so the theory must object if the negation arrives.
    #[inline]
    pub fn hint(&mut self, lit: Lit) {
        self.outbox.hints.push(lit);
    }

    /// Whether hints of unassigned literals are used. If not, finding them is wasted work.
    #[inline]
    pub fn wants_hints(&self) -> bool {
        self.wants_hints
    }

    /// Adds a clause that is valid in the theory, whatever its value under the trail.
    pub fn lemma(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.outbox.lemmas.push_back((clause.into_iter().collect(), Kind::Irredundant));
    }

    /// Adds a lemma that the solver may forget, because the theory can do without it.
    pub fn redundant_lemma(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.outbox.lemmas.push_back((clause.into_iter().collect(), Kind::Learnt));
    }

    /// Makes a variable that belongs to no theory.
    pub fn new_var(&mut self) -> Var {
        self.fresh(None)
    }

    /// Makes an atom of the theory that is being called.
    pub fn new_atom(&mut self) -> Var {
        self.fresh(Some(self.theory))
    }

    /// Makes an atom of any theory, for [`Theories::combine`].
    #[doc(hidden)]
    pub fn new_atom_of(&mut self, theory: TheoryId) -> Var {
        self.fresh(Some(theory))
    }

    /// Has the literal's variable first decided this way, unless it has a value.
    pub fn prefer(&mut self, lit: Lit) {
        self.outbox.preferred.push(lit);
    }

    fn fresh(&mut self, owner: Option<TheoryId>) -> Var {
        self.outbox.new_vars.push(owner);
        Var::new(self.assignment.trail.num_vars() + self.outbox.new_vars.len() - 1)
    }

    /// Whether a lemma or a new variable has been reported, so that the search will go on.
    #[doc(hidden)]
    pub fn has_news(&self) -> bool {
        !self.outbox.lemmas.is_empty() || !self.outbox.new_vars.is_empty()
    }

    /// Whether the solver has an observer.
    pub fn is_observed(&self) -> bool {
        self.reporter.is_on()
    }

    /// Tells the observer what a new variable stands for.
    pub fn name(&mut self, var: Var, text: &str) {
        self.reporter.send(Event::Name { var, text });
    }

    /// Whether the search is about to be stopped by the clock or an interrupt. Work that is optional,
    /// and is counted only when it ends, should then end early.
    #[doc(hidden)]
    pub fn is_late(&self) -> bool {
        self.budget.is_late()
    }

    /// Counts work done against the solver's budget.
    ///
    /// # Errors
    /// The budget has run out. The theory should return; its check is called again if the
    /// search resumes.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.budget.spend(steps)
    }
}
