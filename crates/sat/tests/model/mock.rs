//! Awkward theories. Each holds hidden clauses over its slots, and reveals them late and at random.
//!
//! A hidden clause is never withdrawn, and may mention slots that have no variable. So all that is
//! learnt from it stays valid after a pop, as with a real theory. A mock panics if the solver
//! breaks its side of the contract.

mod combination;
mod ledger;

use std::cell::RefCell;

use chronosmt_sat::{Assignment, Context, Lit, Theory, TheoryId, Transaction, Var};
use fastrand::Rng;

pub use self::combination::Mocks;
use self::ledger::Ledger;
use crate::sequence::Temper;
use crate::sight::Sight;
use crate::slots::{Set, Signed};
use crate::world::World;

pub struct Mock<'a> {
    world: &'a RefCell<World>,
    temper: Temper,
    rng: Rng,
    hidden: Vec<Set>,
    ledger: Ledger,
    frames: usize,
    /// A planted fault: explanations lack a premise.
    cuts_reasons: bool,
}

impl<'a> Mock<'a> {
    fn new(world: &'a RefCell<World>, id: TheoryId, temper: Temper, rng: Rng) -> Self {
        let ledger = Ledger::new(world.borrow().atoms(id), temper.view);
        Self { world, temper, rng, hidden: Vec::new(), ledger, frames: 0, cuts_reasons: false }
    }

    fn chance(&mut self, percent: u8) -> bool {
        percent > 0 && self.rng.u8(..100) < percent
    }

    /// The hidden clauses, from a random one on.
    fn shuffled(&mut self) -> impl Iterator<Item = usize> + use<> {
        let start = self.rng.usize(..=self.hidden.len());
        (start..self.hidden.len()).chain(0..start)
    }

    /// Writes out a reason: at times without its fixed literals, or with one more out of `spare`.
    fn premises(&mut self, needed: Set, spare: Set, assignment: Assignment<'_>) -> Vec<Lit> {
        let padding = self.chance(self.temper.whims).then(|| {
            let place = self.rng.usize(..=spare.iter().count());
            spare.iter().nth(place)
        });
        let world = self.world.borrow();
        let mut lits: Vec<Lit> =
            needed.iter().chain(padding.flatten()).filter_map(|lit| world.find(lit)).collect();
        if self.rng.bool() {
            lits.retain(|&lit| !assignment.is_fixed(lit));
        }
        self.rng.shuffle(&mut lits);
        lits
    }

    fn lemma(&mut self, clause: Set, context: &mut Context<'_>) {
        self.world.borrow_mut().lemma(clause, self.rng.bool(), context);
    }

    fn hint(&mut self, lit: Signed, context: &mut Context<'_>) {
        let lit = self.world.borrow_mut().late_lit(lit, context);
        context.hint(lit);
    }

    /// Reports a false clause in one of the three ways.
    fn object(&mut self, clause: Set, context: &mut Context<'_>) {
        let hint = clause.iter().nth(self.rng.usize(..12));
        if self.chance(self.temper.lemmas) {
            self.lemma(clause, context);
        } else if let Some(hint) = hint {
            self.world.borrow_mut().sights.note(Sight::FalseHint);
            self.hint(hint, context);
        } else {
            self.ledger.note_conflict(clause, &self.world.borrow());
            let premises = self.premises(clause.negated(), self.ledger.held, context.assignment());
            context.conflict(premises);
        }
    }

    /// Checks the contract, and returns whether there is any budget left.
    fn begin(&mut self, context: &mut Context<'_>) -> bool {
        self.ledger.audit(context.assignment(), &mut self.world.borrow_mut());
        context.spend(self.rng.usize(..4)).is_ok()
    }
}

impl Theory for Mock<'_> {
    fn apply(&mut self, transaction: &Transaction<'_>) {
        self.ledger.apply(transaction, &mut self.world.borrow_mut());
    }

    fn check(&mut self, context: &mut Context<'_>) {
        if !self.begin(context) {
            return;
        }
        let (held, refuted) = (self.ledger.held, self.ledger.held.negated());
        let Temper { objects, hints, lemmas, whims, .. } = self.temper;
        for index in self.shuffled() {
            let clause = self.hidden[index];
            let open = clause - refuted;
            if open.is_empty() {
                self.ledger.false_clauses.push(clause);
                if self.chance(objects) {
                    self.object(clause, context);
                }
            } else if let Some(lit) = open.only() {
                if self.chance(if held.has(lit) { lemmas / 4 } else { lemmas }) {
                    self.lemma(clause, context);
                } else if self.chance(if held.has(lit) { whims } else { hints }) {
                    self.ledger.note_hint(lit, clause, &mut self.world.borrow_mut());
                    self.hint(lit, context);
                }
            }
        }
        if self.chance(whims / 2)
            && let Some(index) = self.shuffled().next()
        {
            self.lemma(self.hidden[index], context);
        }
    }

    fn final_check(&mut self, context: &mut Context<'_>) {
        if !self.begin(context) {
            return;
        }
        let world = self.world.borrow();
        let truth = world.truth(|lit| context.value(lit));
        let broken = world.promised.iter().find(|clause| !clause.meets(truth));
        assert_eq!(broken, None, "a lemma or a definition was forgotten");
        drop(world);
        let held = self.ledger.held;
        for index in self.shuffled() {
            let clause = self.hidden[index];
            if clause.meets(held) {
                continue;
            }
            // All variables are assigned, so a literal that isn't false has none yet.
            if let Some(lit) = (clause - held.negated()).iter().next() {
                self.world.borrow_mut().late_lit(lit, context);
            } else {
                self.ledger.note_final_objection(clause, &mut self.world.borrow_mut());
                self.object(clause, context);
            }
            if self.chance(70) {
                break;
            }
        }
    }

    /// Looks for a reason afresh, as a theory does that doesn't record them.
    fn explain(&mut self, lit: Lit, assignment: Assignment<'_>, premises: &mut Vec<Lit>) {
        let mut world = self.world.borrow_mut();
        let hint = world.signed(lit).expect("a selector was never hinted");
        let truth = world.truth(|lit| assignment.value(lit)) & self.ledger.atoms;
        let precedes = |&p: &Signed| world.find(p).is_some_and(|p| assignment.precedes(p, lit));
        let early: Set = truth.iter().filter(precedes).collect();
        if truth.has(hint) {
            let before = self.ledger.held_at_hint(hint);
            assert!(before.within(early), "{:?} no longer precede {hint:?}", before - early);
        }
        let mut reason = None;
        for index in self.shuffled() {
            let clause = self.hidden[index];
            let needed = (clause - hint.set()).negated();
            if clause.has(hint) && needed.within(early) {
                reason = Some(needed);
            } else if clause.has(hint) && needed.within(truth - hint.set()) {
                world.sights.note(Sight::CircularReasonAtHand);
            }
        }
        drop(world);
        let reason = reason.expect("a hint that is to be explained has a reason");
        let reason = reason.iter().skip(usize::from(self.cuts_reasons)).collect();
        premises.extend(self.premises(reason, early, assignment));
    }

    fn phase(&mut self, atom: Var) -> Option<bool> {
        let lit = self.world.borrow().signed(atom.positive());
        assert!(lit.is_some_and(|lit| self.ledger.atoms.has(lit)), "asked about a foreign atom");
        self.chance(self.temper.whims).then(|| self.rng.bool())
    }

    fn literals(&self) -> Option<Vec<Lit>> {
        // Some mocks keep this to themselves, as a theory may.
        let world = self.world.borrow();
        let lits = self.ledger.held.iter().filter_map(|lit| world.find(lit));
        (self.temper.whims == 0).then(|| lits.collect())
    }

    fn push(&mut self) {
        self.frames += 1;
    }

    fn pop(&mut self) {
        self.frames -= 1;
    }
}
