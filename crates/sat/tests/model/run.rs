//! Runs a sequence on the solver and on truth tables side by side.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use chronosmt_sat::{Counters, Event, Lit, Observer, Outcome, Solver};

use crate::mock::Mocks;
use crate::oracle::Models;
use crate::sequence::{Call, Sequence};
use crate::shadow::Shadow;
use crate::sight::Sights;
use crate::slots::{Set, Signed};
use crate::world::World;

/// Far more steps than any search over 16 variables takes. It turns a livelock into a fault.
const PATIENCE: u64 = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// In the solver, or in a mock or the shadow trail that saw a contract broken.
    Panic,
    Error,
    NoAnswer,
    Answer,
    Model,
    Core,
    /// A learnt clause doesn't follow from the frames that guard it.
    Learnt,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: Kind,
    pub detail: String,
}

fn require(holds: bool, kind: Kind, detail: impl FnOnce() -> String) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault { kind, detail: detail() }) }
}

/// A fault put in on purpose, to test the tester.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plant {
    /// The solver never gets the clauses of a frame.
    LostFrames,
    /// Explanations lack a premise.
    CutReasons,
}

/// What a run without a fault went through.
pub struct Report {
    pub counters: Counters,
    pub sights: Sights,
    /// How many searches ended in `Sat`, `Unsat` and `Unknown`.
    pub answers: [u64; 3],
}

#[derive(Default)]
struct Log {
    /// The learnt clauses that have not been checked yet, each ended by `None`.
    learnt: Vec<Option<Lit>>,
    shadow: Option<Shadow>,
}

struct Logger {
    log: Arc<Mutex<Log>>,
    shadowed: bool,
}

impl Observer for Logger {
    fn event(&mut self, event: Event<'_>) {
        if let Event::Learn(clause) | Event::Resolve { clause, .. } = event {
            self.log.lock().unwrap().learnt.extend(clause.iter().copied().map(Some).chain([None]));
        }
        if self.shadowed {
            self.log.lock().unwrap().shadow.get_or_insert_default().follow(event);
        }
    }

    fn wants_assignments(&self) -> bool {
        self.shadowed
    }
}

pub fn run(sequence: &Sequence, plant: Option<Plant>) -> Result<Report, Fault> {
    catch_unwind(AssertUnwindSafe(|| drive(sequence, plant))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<&str>().map(|text| text.to_string());
        let detail = text.or_else(|| panic.downcast_ref::<String>().cloned()).unwrap_or_default();
        Err(Fault { kind: Kind::Panic, detail })
    })
}

fn drive(sequence: &Sequence, plant: Option<Plant>) -> Result<Report, Fault> {
    let world = RefCell::new(World::new(sequence.owners.clone(), sequence.config.sync));
    let mut driver = Driver {
        solver: Solver::new(sequence.config.clone()),
        mocks: Mocks::new(&world, sequence),
        world: &world,
        frames: vec![Models::all(sequence.owners.len())],
        log: Arc::default(),
        answers: [0; 3],
        plant,
    };
    let logger = Logger { log: Arc::clone(&driver.log), shadowed: sequence.shadowed };
    driver.solver.set_observer(Some(Box::new(logger)));
    if plant == Some(Plant::CutReasons) {
        driver.mocks.cut_reasons();
    }
    sequence.calls.iter().try_for_each(|call| driver.call(call))?;
    let mut sights = world.borrow().sights;
    if let Some(shadow) = &driver.log.lock().unwrap().shadow {
        sights.merge(shadow.sights);
    }
    Ok(Report { counters: driver.solver.counters().clone(), sights, answers: driver.answers })
}

struct Driver<'a> {
    solver: Solver,
    mocks: Mocks<'a>,
    world: &'a RefCell<World>,
    /// Per depth, the models of the hidden clauses and of the frames up to that one.
    frames: Vec<Models>,
    log: Arc<Mutex<Log>>,
    answers: [u64; 3],
    plant: Option<Plant>,
}

impl Driver<'_> {
    fn depth(&self) -> usize {
        self.frames.len() - 1
    }

    fn lits(&mut self, lits: &[Signed]) -> Vec<Lit> {
        let mut world = self.world.borrow_mut();
        let mut make = |owner| match owner {
            Some(theory) => self.solver.new_atom(theory),
            None => self.solver.new_var(),
        };
        lits.iter().map(|&lit| world.lit(lit, &mut make)).collect()
    }

    fn hide(&mut self, clause: Set) {
        self.mocks.hide(clause);
        self.frames.iter_mut().for_each(|models| models.add_clause(clause));
    }

    fn call(&mut self, call: &Call) -> Result<(), Fault> {
        let depth = self.depth();
        match call {
            Call::Declare(lit) => _ = self.lits(&[*lit]),
            Call::Clause(clause) => {
                let lits = self.lits(clause);
                if depth == 0 || self.plant != Some(Plant::LostFrames) {
                    self.solver.add_clause(&lits);
                }
                self.frames[depth].add_clause(Set::of(clause));
            }
            Call::Hide(clause) => self.hide(Set::of(clause)),
            Call::Define(clause) => {
                let lits = self.lits(clause);
                self.solver.add_definition(&lits);
                self.world.borrow_mut().promised.push(Set::of(clause));
                self.hide(Set::of(clause));
            }
            Call::Push => {
                self.solver.push(&mut self.mocks);
                self.world.borrow_mut().push();
                self.frames.push(self.frames[depth].clone());
            }
            Call::Pop => {
                self.check_learnt()?;
                assert_eq!(self.solver.pop(&mut self.mocks), depth > 0);
                if depth > 0 {
                    self.world.borrow_mut().pop();
                    self.frames.pop();
                }
                self.audit();
            }
            Call::Configure(config) => {
                self.solver.set_config(config.clone());
                self.world.borrow_mut().sync = config.sync;
            }
            Call::Solve { assumptions, steps } => self.solve(assumptions, *steps)?,
        }
        Ok(())
    }

    fn audit(&self) {
        assert_eq!(self.solver.num_vars(), self.world.borrow().num_vars());
        self.mocks.audit(&self.solver, self.depth());
    }

    fn solve(&mut self, assumptions: &[Signed], steps: Option<u64>) -> Result<(), Fault> {
        let lits = self.lits(assumptions);
        self.solver.budget().renew(None, steps.or(Some(PATIENCE)));
        let outcome = (self.solver.solve(&lits, &mut self.mocks))
            .map_err(|error| Fault { kind: Kind::Error, detail: error.to_string() })?;
        self.audit();
        self.check_learnt()?;

        let (world, models) = (self.world.borrow(), &self.frames[self.depth()]);
        let truth = world.truth(|lit| self.solver.value(lit));
        if let Some(shadow) = &self.log.lock().unwrap().shadow {
            assert_eq!(
                truth,
                world.truth(|lit| shadow.value(lit)),
                "the events tell another trail"
            );
        }
        let assumed = Set::of(assumptions);
        if let Outcome::Unknown(why) = outcome {
            self.answers[2] += 1;
            return require(steps.is_some(), Kind::NoAnswer, || why.to_string());
        }
        let is_sat = outcome == Outcome::Sat;
        self.answers[usize::from(!is_sat)] += 1;
        require(is_sat == models.allows(assumed), Kind::Answer, || format!("{outcome:?}"))?;
        if is_sat {
            let is_total = truth.iter().count() + self.depth() == self.solver.num_vars();
            let is_model = is_total && assumed.within(truth) && models.allows(truth);
            require(is_model, Kind::Model, || format!("{truth:?}"))
        } else {
            let core = self.solver.failed_assumptions();
            let is_core = core.iter().all(|l| lits.contains(l)) && !models.allows(world.set(core));
            require(is_core, Kind::Core, || format!("{:?}", world.set(core)))
        }
    }

    /// Most unsound steps leave the answer right, so each learnt clause is checked too.
    fn check_learnt(&self) -> Result<(), Fault> {
        let world = self.world.borrow();
        let (mut clause, mut depth) = (Set::default(), 0);
        for entry in self.log.lock().unwrap().learnt.drain(..) {
            match entry.map(|lit| world.signed(lit).ok_or(lit)) {
                Some(Ok(lit)) => clause |= lit.set(),
                Some(Err(selector)) => depth = depth.max(world.depth(selector.var())),
                None => {
                    let follows = !self.frames[depth].allows(clause.negated());
                    require(follows, Kind::Learnt, || format!("{clause:?} at depth {depth}"))?;
                    (clause, depth) = (Set::default(), 0);
                }
            }
        }
        Ok(())
    }
}
