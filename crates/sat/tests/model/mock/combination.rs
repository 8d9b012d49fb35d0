//! The mocks of one run. Hidden clauses that no single mock owns come out in `combine`.

use std::cell::RefCell;

use chronosmt_sat::{Context, Solver, Theories, Theory, TheoryId};
use fastrand::Rng;

use super::Mock;
use crate::sequence::Sequence;
use crate::slots::Set;
use crate::world::World;

pub struct Mocks<'a> {
    world: &'a RefCell<World>,
    mocks: Vec<Mock<'a>>,
    mixed: Vec<Set>,
    rng: Rng,
}

impl<'a> Mocks<'a> {
    pub fn new(world: &'a RefCell<World>, sequence: &Sequence) -> Self {
        let mut rng = Rng::with_seed(!sequence.seed);
        let mocks = ((0..).map(TheoryId).zip(&sequence.tempers))
            .map(|(id, &temper)| Mock::new(world, id, temper, rng.fork()))
            .collect();
        Self { world, mocks, mixed: Vec::new(), rng }
    }

    pub fn hide(&mut self, clause: Set) {
        match self.mocks.iter_mut().find(|mock| clause.within(mock.ledger.atoms)) {
            Some(mock) => mock.hidden.push(clause),
            None => self.mixed.push(clause),
        }
    }

    pub fn cut_reasons(&mut self) {
        self.mocks.iter_mut().for_each(|mock| mock.cuts_reasons = true);
    }

    /// Checks what must hold between calls, with `frames` frames open.
    pub fn audit(&self, solver: &Solver, frames: usize) {
        let world = self.world.borrow();
        for (id, mock) in (0..).map(TheoryId).zip(&self.mocks) {
            assert_eq!(mock.frames, frames, "a theory hears of each push and pop");
            let held = mock.ledger.held;
            assert!(held.iter().all(|lit| world.find(lit).is_some()), "{held:?} outlived a pop");
            let counted = solver.theory_counters(id).map(|c| [c.added, c.removed, c.replayed]);
            assert_eq!(counted.unwrap_or_default(), mock.ledger.counts, "added, removed, replayed");
        }
    }
}

impl Theories for Mocks<'_> {
    fn get(&mut self, id: TheoryId) -> Option<&mut dyn Theory> {
        Some(self.mocks.get_mut(id.index())?)
    }

    fn combine(&mut self, context: &mut Context<'_>) {
        let mut world = self.world.borrow_mut();
        let truth = world.truth(|lit| context.value(lit));
        for &clause in self.mixed.iter().filter(|clause| !clause.meets(truth)) {
            world.lemma(clause, self.rng.bool(), context);
            if self.rng.bool() {
                break;
            }
        }
    }
}
