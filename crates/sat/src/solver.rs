//! The solver's parts and its incremental interface.
//!
//! A frame is a selector variable: its clauses carry the selector's negation and each search
//! assumes it. Whatever is learnt from such a clause carries it too, so dropping the clauses that
//! mention the frame's variables leaves exactly what holds without the frame.

mod explain;
mod inprocess;
mod insert;
mod search;
mod sync;
mod vivify;

use std::collections::VecDeque;

use crate::analyze::Analyzer;
use crate::assumptions::Assumptions;
use crate::budget::{Budget, Exhausted, Interrupt};
use crate::clause::{ClauseRef, Kind};
use crate::config::{Backtrack, Config};
use crate::counters::{Counters, TheoryCounters};
use crate::database::Database;
use crate::error::Error;
use crate::extension::Extension;
use crate::invariants::Checker;
use crate::lit::{Lit, Var};
use crate::observer::{Event, Observer};
use crate::order::Order;
use crate::phase::Phases;
use crate::reduce::Reducer;
use crate::reporter::Reporter;
use crate::restart::Restarter;
use crate::theory::{Outbox, Stamp, Theories, TheoryId};
use crate::trail::Trail;
use crate::transaction::Feeds;

/// The result of a search.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Outcome {
    /// [`Solver::value`] gives a model.
    Sat,
    /// [`Solver::failed_assumptions`] gives the assumptions to blame.
    Unsat,
    /// The budget ran out. The solver stays usable, once a limit that was reached is renewed.
    Unknown(Exhausted),
}

struct Frame {
    /// The frame's first variable.
    selector: Var,
    opened: Stamp,
}

/// An incremental CDCL solver.
#[derive(Default)]
pub struct Solver {
    config: Config,
    budget: Budget,
    counters: Counters,
    trail: Trail,
    database: Database,
    analyzer: Analyzer,
    order: Order,
    phases: Phases,
    restarter: Restarter,
    reducer: Reducer,
    assumptions: Assumptions,
    feeds: Feeds,
    outbox: Outbox,
    /// Per theory, whether its check must run even if no literal of it changes.
    unchecked: Vec<bool>,
    /// Hints that wait to be decided.
    suggestions: VecDeque<Lit>,
    conflicts: Vec<ClauseRef>,
    vivification: vivify::Schedule,
    inprocessing: inprocess::Schedule,
    extension: Extension,
    reporter: Reporter,
    checker: Checker,
    frames: Vec<Frame>,
    failed: Vec<Lit>,
    /// The empty clause has been derived, from no frame.
    refuted: bool,
    /// A clause was given that the arena had no room for.
    is_overfull: bool,
    /// A broken contract, after which no answer can be trusted.
    fault: Option<Error>,
    buffer: Vec<Lit>,
}

impl Solver {
    /// A solver without variables.
    pub fn new(config: Config) -> Self {
        Self { config, ..Self::default() }
    }

    /// The settings.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Changes the settings. If they differ, the last model is lost.
    pub fn set_config(&mut self, config: Config) {
        if config != self.config {
            // At level 0 all modes have the same invariant, but for what `weak` may have missed.
            self.backtrack(0);
            if self.config.backtrack == Backtrack::Weak {
                self.trail.requeue_all();
            }
            self.config = config;
            self.reporter.report(&self.trail, &self.database.arena, Event::Configure(&self.config));
        }
    }

    /// The budget, which is unlimited until it is renewed with limits.
    pub fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    /// A handle with which another thread can stop a search.
    pub fn interrupt_handle(&self) -> Interrupt {
        self.budget.interrupt()
    }

    /// What the solver has done so far.
    pub fn counters(&self) -> &Counters {
        &self.counters
    }

    /// What has passed between the solver and a theory that it knows of.
    pub fn theory_counters(&self, theory: TheoryId) -> Option<&TheoryCounters> {
        self.feeds.counters(theory)
    }

    /// Sets or removes the observer, and returns the old one. To see a whole proof or trace, an
    /// observer must be there before the first clause.
    pub fn set_observer(
        &mut self,
        observer: Option<Box<dyn Observer>>,
    ) -> Option<Box<dyn Observer>> {
        self.reporter.catch_up(&self.trail, &self.database.arena);
        let old = std::mem::replace(&mut self.reporter.observer, observer);
        self.reporter.send(Event::Configure(&self.config));
        old
    }

    /// Whether there is an observer.
    #[doc(hidden)]
    pub fn is_observed(&self) -> bool {
        self.reporter.is_on()
    }

    /// Tells the observer what a variable stands for.
    pub fn name(&mut self, var: Var, text: &str) {
        self.report(Event::Name { var, text });
    }

    /// The number of variables, each frame's selector included.
    pub fn num_vars(&self) -> usize {
        self.trail.num_vars()
    }

    /// Makes a variable that belongs to no theory.
    pub fn new_var(&mut self) -> Var {
        self.add_var(None)
    }

    /// Has the literal's variable first decided this way, unless it has a value.
    pub fn prefer(&mut self, lit: Lit) {
        if self.find_stray(&[lit]).is_none() {
            self.phases.save(lit);
        }
    }

    /// Makes a variable whose assignments are sent to `theory`.
    pub fn new_atom(&mut self, theory: TheoryId) -> Var {
        self.add_var(Some(theory))
    }

    fn add_var(&mut self, owner: Option<TheoryId>) -> Var {
        let var = Var::new(self.num_vars());
        self.resize(var.index() + 1);
        self.feeds.add_var(owner);
        if let Some(theory) = owner {
            self.report(Event::Atom { var, theory });
        }
        self.order.add_var(match self.config.seed {
            0 => 0.0,
            seed => fastrand::Rng::with_seed(seed.rotate_left(32) ^ var.index() as u64).f32() / 1e3,
        });
        var
    }

    fn resize(&mut self, vars: usize) {
        self.trail.resize(vars);
        self.database.resize(vars);
        self.analyzer.resize(vars);
        self.phases.resize(vars);
    }

    /// Adds a clause to the current frame. If one of its variables doesn't exist, every later
    /// [`solve`](Self::solve) fails.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.add(clause, self.frames.last().map(|frame| frame.selector.lit(false)));
    }

    /// Adds a clause that no frame needs to guard: a lemma of a theory, or part of the definition
    /// of a variable. It lasts as long as its variables, and its consequences may last longer.
    pub fn add_definition(&mut self, clause: &[Lit]) {
        self.add(clause, None);
    }

    fn add(&mut self, clause: &[Lit], guard: Option<Lit>) {
        self.backtrack(0);
        if let Some(stray) = self.find_stray(clause) {
            self.fault.get_or_insert(Error::UnknownVariable(stray));
            return;
        }
        self.is_overfull |= self.database.arena.is_full();
        if self.is_overfull {
            return;
        }
        self.mention(clause);
        let mut lits = std::mem::take(&mut self.buffer);
        lits.clear();
        lits.extend_from_slice(clause);
        lits.extend(guard);
        self.report(Event::Input(&lits));
        // At level 0 the literals that are left are unassigned, so there is no conflict.
        self.insert(&mut lits, Kind::Irredundant, 0);
        self.buffer = lits;
    }

    /// Keeps a log of the clauses from now on, in which every step follows by unit propagation.
    #[doc(hidden)]
    pub fn keep_log(&mut self) {
        self.reporter.log.get_or_insert_default();
    }

    /// Hands over the log's entries since the last call.
    #[doc(hidden)]
    pub fn drain_log(&mut self, take: impl FnMut(crate::Logged, &[Lit])) {
        if let Some(log) = &mut self.reporter.log {
            log.drain(take);
        }
    }

    fn find_stray(&self, lits: &[Lit]) -> Option<Lit> {
        lits.iter().copied().find(|lit| lit.var().index() >= self.num_vars())
    }

    /// Opens a frame. This uses up one variable.
    pub fn push(&mut self, theories: &mut impl Theories) {
        let selector = self.new_var();
        self.frames.push(Frame { selector, opened: self.trail.end().stamp });
        self.database.push();
        self.extension.open_frame();
        self.report(Event::Push(selector));
        for id in self.enrol(theories) {
            theories.get(id).into_iter().for_each(|theory| theory.push());
        }
    }

    /// The variable that the last frame's clauses hold under.
    #[doc(hidden)]
    pub fn selector(&self) -> Option<Var> {
        self.frames.last().map(|frame| frame.selector)
    }

    /// Frees the last frame's clauses and variables. Returns `false` if there is no frame.
    pub fn pop(&mut self, theories: &mut impl Theories) -> bool {
        let Some(Frame { selector, opened }) = self.frames.pop() else { return false };
        self.backtrack(0);
        self.report(Event::Pop(selector));
        let cut = self.trail.drop_vars(selector, opened);
        self.feeds.rewind(cut);
        for id in self.enrol(theories) {
            if let Some(theory) = theories.get(id) {
                self.update(id, theory);
                theory.pop();
            } else {
                self.feeds.sync(id, &self.trail, self.config.sync);
            }
        }
        self.suggestions.clear();
        self.reporter.truncate(selector.index());
        self.outbox.lemmas.retain(|(lemma, _)| lemma.iter().all(|lit| lit.var() < selector));
        self.database.pop(selector, &mut self.trail);
        self.extension.close_frame(selector, |var| self.order.insert(var));
        self.order.truncate(selector.index());
        self.feeds.truncate(selector.index());
        self.resize(selector.index());
        true
    }

    /// Makes room for the theories and returns their places.
    fn enrol<T: Theories>(&mut self, theories: &mut T) -> impl Iterator<Item = TheoryId> + use<T> {
        let given = (0..=u8::MAX).take_while(|&id| theories.get(TheoryId(id)).is_some()).count();
        self.feeds.reserve(given);
        (0..self.feeds.len()).map(|id| TheoryId(id as u8))
    }

    /// Searches for a model of the clauses and the theories in which the assumptions hold.
    ///
    /// # Errors
    /// A theory broke its contract, or a literal has no variable. Unless that literal was an
    /// assumption, every later call fails in the same way.
    pub fn solve(
        &mut self,
        assumptions: &[Lit],
        theories: &mut impl Theories,
    ) -> Result<Outcome, Error> {
        let stray = || self.find_stray(assumptions).map(Error::UnknownVariable);
        if let Some(fault) = self.fault.clone().or_else(stray) {
            return Err(fault);
        }
        self.backtrack(0);
        self.mention(assumptions);
        self.failed.clear();
        self.phases.reset_target();
        let selectors = self.frames.iter().map(|frame| frame.selector.positive());
        self.assumptions.set(selectors.chain(assumptions.iter().copied()));
        self.unchecked = self.enrol(theories).map(|_| true).collect();
        self.reporter.report(
            &self.trail,
            &self.database.arena,
            Event::Solve(self.assumptions.lits()),
        );
        let outcome = match self.search(theories) {
            Ok(outcome) => outcome,
            Err(Stop::Exhausted(why)) => {
                self.budget.forget_interrupt();
                Outcome::Unknown(why)
            }
            Err(Stop::Fault(error)) => return Err(self.fault.insert(error).clone()),
        };
        self.check_watch_lists()?;
        self.report(Event::Answer(outcome));
        Ok(outcome)
    }

    /// The literal's value: in the model after `Sat`, until the solver is next changed.
    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.trail.truth(lit)
    }

    /// After `Unsat`, assumptions that are enough for it.
    pub fn failed_assumptions(&self) -> &[Lit] {
        &self.failed
    }

    /// Undoes the levels above `level`.
    fn backtrack(&mut self, level: u32) {
        if level >= self.trail.decision_level() {
            return;
        }
        self.reporter.catch_up(&self.trail, &self.database.arena);
        let now = self.trail.end().stamp;
        let cut = self.trail.backtrack(level, self.config.backtrack, &mut self.counters, |lit| {
            self.phases.save(lit);
            self.order.insert(lit.var());
        });
        self.feeds.rewind(cut);
        self.assumptions.backtrack(level);
        self.suggestions.clear();
        if self.reporter.is_on() {
            self.reporter.backtracked(cut, now, &self.trail, &self.database.arena);
        }
    }

    /// Frees the discarded clauses.
    fn collect(&mut self) -> Result<(), Error> {
        self.check_watch_lists()?;
        if self.reporter.is_on() || self.reporter.log.is_some() {
            self.reporter.collecting(&self.trail, &self.database.arena);
        }
        self.database.collect(ClauseRef::FIRST, &mut self.trail);
        Ok(())
    }

    /// A lost watch stays lost, so this costly check waits for a collection or an answer.
    fn check_watch_lists(&mut self) -> Result<(), Error> {
        if self.config.check_invariants {
            self.checker.watch_lists(&self.trail, &self.database)?;
        }
        Ok(())
    }

    /// Learns the empty clause.
    fn refute(&mut self) {
        self.refuted = true;
        self.report(Event::Learn(&[]));
    }

    #[inline]
    fn report(&mut self, event: Event<'_>) {
        self.reporter.report(&self.trail, &self.database.arena, event);
    }

    #[inline]
    fn check_invariants(&mut self) -> Result<(), Error> {
        if self.config.check_invariants && !self.refuted {
            self.checker.check(&self.trail, &self.database, self.config.backtrack)?;
        }
        Ok(())
    }
}

/// Why a search ends without an answer.
enum Stop {
    Exhausted(Exhausted),
    Fault(Error),
}

impl From<Exhausted> for Stop {
    fn from(why: Exhausted) -> Self {
        Self::Exhausted(why)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}
