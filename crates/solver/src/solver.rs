//! The assertion stack and the public interface.

use chronosmt_sat::{Exhausted, Interrupt, Lit, Outcome};
use chronosmt_terms::{Evaluator, Mark, Model, Sort, Term, TermStore, Value};

use crate::engine::Engine;
use crate::error::Error;
use crate::options::{OptionError, Options};
use crate::preprocess::{Substitution, conjuncts};
use crate::simplify::Simplifier;
use crate::statistics::Statistics;
use crate::{HashMap, model};

/// The result of a check.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Answer {
    /// The assertions have a model.
    Sat,
    /// They have none.
    Unsat,
    /// The check gave up. The solver stays usable.
    Unknown(Exhausted),
}

struct Assertion {
    original: Term,
    simplified: Term,
    /// A tracked assertion holds under a literal of its own, which every check assumes.
    selector: Option<Lit>,
}

struct Frame {
    assertions: usize,
    tracked: usize,
    terms: Mark,
}

/// What the last check found, for as long as the assertions stay the same.
enum Evidence {
    None,
    /// The model is built when it is first asked for.
    Sat(Option<(Model, Evaluator)>),
    Unsat {
        core: Vec<Term>,
        assumptions: Vec<Term>,
    },
}

/// An incremental SMT solver.
pub struct Solver {
    options: Options,
    sat: chronosmt_sat::Solver,
    engine: Engine,
    simplifier: Simplifier,
    substitution: Substitution,
    assertions: Vec<Assertion>,
    /// How many of the assertions have been preprocessed.
    preprocessed: usize,
    /// Preprocessed conjuncts that await encoding, with their guards; the next is the last.
    unencoded: Vec<(Term, Option<Lit>)>,
    tracked: Vec<(Lit, Term)>,
    frames: Vec<Frame>,
    evidence: Evidence,
    /// The counters from before the last reset.
    earlier: Statistics,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl Solver {
    /// A solver with no assertions.
    pub fn new(options: Options) -> Self {
        let mut sat = chronosmt_sat::Solver::new(options.sat_config());
        Self {
            engine: Engine::new(TermStore::new(), &mut sat),
            options,
            sat,
            simplifier: Simplifier::default(),
            substitution: Substitution::default(),
            assertions: Vec::new(),
            preprocessed: 0,
            unencoded: Vec::new(),
            tracked: Vec::new(),
            frames: Vec::new(),
            evidence: Evidence::None,
            earlier: Statistics::default(),
        }
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to change for the next check.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Sets an option of [`Options::TABLE`] for the next check.
    ///
    /// # Errors
    /// There is no such option, or it doesn't take the value.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        self.options.set(name, value)
    }

    /// The terms.
    pub fn terms(&self) -> &TermStore {
        &self.engine.store
    }

    /// The terms, to build more.
    pub fn terms_mut(&mut self) -> &mut TermStore {
        &mut self.engine.store
    }

    /// A handle with which another thread can stop a check.
    pub fn interrupt_handle(&mut self) -> Interrupt {
        self.sat.budget().interrupt()
    }

    /// The counters, summed over all checks.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.earlier.clone();
        statistics.add("", self.sat.counters().iter());
        statistics.add("euf-", self.engine.egraph.counters().iter());
        statistics.add("arith-", self.engine.simplex.counters().iter());
        statistics.add("combination-", self.engine.counters.iter());
        statistics
    }

    /// Asserts a formula until the current frame is popped.
    ///
    /// # Errors
    /// The term isn't Boolean, or needs a theory that the solver lacks.
    pub fn assert(&mut self, formula: Term) -> Result<(), Error> {
        self.add(formula, false)
    }

    /// Asserts a formula that may appear in [`unsat_core`](Self::unsat_core).
    ///
    /// # Errors
    /// As for [`assert`](Self::assert).
    pub fn assert_tracked(&mut self, formula: Term) -> Result<(), Error> {
        self.add(formula, true)
    }

    fn add(&mut self, original: Term, tracked: bool) -> Result<(), Error> {
        let simplified = self.simplify(original)?;
        self.evidence = Evidence::None;
        let selector = tracked.then(|| self.sat.new_var().positive());
        self.tracked.extend(selector.map(|selector| (selector, original)));
        self.assertions.push(Assertion { original, simplified, selector });
        Ok(())
    }

    fn simplify(&mut self, formula: Term) -> Result<Term, Error> {
        if self.sort(formula)? != Sort::BOOL {
            return Err(Error::NotBoolean);
        }
        self.simplifier.simplify(&mut self.engine.store, formula)
    }

    fn sort(&self, term: Term) -> Result<Sort, Error> {
        (term.index() < self.terms().len())
            .then(|| self.terms().sort(term))
            .ok_or(Error::UnknownTerm)
    }

    /// Opens a frame.
    pub fn push(&mut self) {
        self.evidence = Evidence::None;
        // The frame below is encoded first, so that each frame's variables are one range.
        // That has no time limit, and an interrupt is left for the next check.
        let budget = std::mem::take(self.sat.budget());
        let encoded = self.encode(&[]);
        debug_assert!(encoded.is_ok());
        *self.sat.budget() = budget;

        let (assertions, tracked) = (self.assertions.len(), self.tracked.len());
        self.frames.push(Frame { assertions, tracked, terms: self.terms().mark() });
        self.simplifier.push();
        self.substitution.push();
        self.engine.encoding.push();
        self.sat.push(&mut self.engine);
    }

    /// Drops the last frame's assertions. Terms stay valid.
    ///
    /// # Errors
    /// There is no frame.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.close_frame().map(|_| ())
    }

    /// Like [`pop`](Self::pop), and frees all the terms, functions and sorts made since the push.
    ///
    /// # Errors
    /// There is no frame.
    pub fn pop_and_free_terms(&mut self) -> Result<(), Error> {
        self.close_frame().map(|terms| self.engine.store.truncate(terms))
    }

    fn close_frame(&mut self) -> Result<Mark, Error> {
        let frame = self.frames.pop().ok_or(Error::NoFrame)?;
        self.evidence = Evidence::None;
        self.assertions.truncate(frame.assertions);
        self.preprocessed = frame.assertions;
        self.unencoded.clear();
        self.tracked.truncate(frame.tracked);
        self.sat.pop(&mut self.engine);
        self.engine.encoding.pop();
        self.substitution.pop();
        self.simplifier.pop();
        Ok(frame.terms)
    }

    /// Drops all frames and assertions. Terms stay valid.
    pub fn reset_assertions(&mut self) {
        let mut fresh = Self::new(self.options.clone());
        fresh.earlier = self.statistics();
        std::mem::swap(&mut fresh.engine.store, &mut self.engine.store);
        std::mem::swap(fresh.sat.budget(), self.sat.budget());
        *self = fresh;
    }

    /// Decides whether the assertions have a model.
    ///
    /// # Errors
    /// The option `check` found the answer wrong.
    pub fn check(&mut self) -> Result<Answer, Error> {
        self.check_assuming(&[])
    }

    /// Decides whether the assertions and these formulas have a model.
    ///
    /// # Errors
    /// As for [`assert`](Self::assert) and [`check`](Self::check).
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer, Error> {
        self.sat.budget().renew(self.options.timeout, None);
        let simplified: Vec<Term> =
            assumptions.iter().map(|&a| self.simplify(a)).collect::<Result<_, _>>()?;
        self.evidence = Evidence::None;
        let assumed = match self.encode(&simplified) {
            Ok(assumed) => assumed,
            Err(why) => return Ok(Answer::Unknown(why)),
        };
        let selectors = self.tracked.iter().map(|tracked| tracked.0);
        let lits: Vec<Lit> = selectors.chain(assumed.iter().copied()).collect();
        match self.sat.solve(&lits, &mut self.engine)? {
            Outcome::Unknown(why) => Ok(Answer::Unknown(why)),
            Outcome::Sat => {
                self.evidence = Evidence::Sat(None);
                if self.options.check {
                    self.check_model(assumptions)
                        .inspect_err(|_| self.evidence = Evidence::None)?;
                }
                Ok(Answer::Sat)
            }
            Outcome::Unsat => {
                let mut failed: HashMap<Lit, ()> =
                    self.sat.failed_assumptions().iter().map(|&lit| (lit, ())).collect();
                let mut blamed = |(lit, term)| failed.remove(&lit).map(|()| term);
                self.evidence = Evidence::Unsat {
                    core: self.tracked.iter().copied().filter_map(&mut blamed).collect(),
                    assumptions: assumed
                        .into_iter()
                        .zip(assumptions.iter().copied())
                        .filter_map(blamed)
                        .collect(),
                };
                Ok(Answer::Unsat)
            }
        }
    }

    /// Encodes the new assertions and these simplified assumptions, whose literals it returns.
    /// If the budget runs out, the next call goes on from there.
    fn encode(&mut self, assumptions: &[Term]) -> Result<Vec<Lit>, Exhausted> {
        self.sat.set_config(self.options.sat_config());
        self.engine.encoding.gates.polarity = self.options.polarity;
        self.preprocess();
        let Engine { store, encoding, .. } = &mut self.engine;
        let assumptions: Vec<Term> =
            assumptions.iter().map(|&a| self.substitution.apply(store, a)).collect();
        encoding.survey(
            store,
            self.unencoded.iter().map(|conjunct| conjunct.0).chain(assumptions.iter().copied()),
        );

        let mut encoder = self.engine.encoder(&mut self.sat);
        while let Some(&(conjunct, guard)) = self.unencoded.last() {
            encoder.assert(conjunct, guard)?;
            self.unencoded.pop();
        }
        let assumed =
            assumptions.iter().map(|&a| encoder.assumption(a)).collect::<Result<_, _>>()?;
        encoder.finish()?;
        Ok(assumed)
    }

    fn preprocess(&mut self) {
        let new =
            &self.assertions[std::mem::replace(&mut self.preprocessed, self.assertions.len())..];
        if new.is_empty() {
            return;
        }
        let Engine { store, encoding, .. } = &mut self.engine;
        // A tracked assertion defines nothing: a core must be able to leave it out.
        let untracked = new.iter().filter(|assertion| assertion.selector.is_none());
        let mut facts = conjuncts(store, untracked.map(|assertion| assertion.simplified));
        // After a check that ran out of budget, a constant may be in use without being encoded.
        if self.options.substitute && self.unencoded.is_empty() && encoding.is_finished() {
            self.substitution.collect(store, &facts, |term| encoding.codes.contains(term));
        }
        if !self.substitution.is_empty() {
            facts.iter_mut().for_each(|fact| *fact = self.substitution.apply(store, *fact));
            facts = conjuncts(store, facts.into_iter());
        }
        for assertion in new.iter().rev().filter(|assertion| assertion.selector.is_some()) {
            let formula = self.substitution.apply(store, assertion.simplified);
            let parts = conjuncts(store, [formula].into_iter());
            self.unencoded.extend(parts.into_iter().rev().map(|part| (part, assertion.selector)));
        }
        self.unencoded.extend(facts.into_iter().rev().map(|fact| (fact, None)));
    }

    fn check_model(&mut self, assumptions: &[Term]) -> Result<(), Error> {
        let originals: Vec<Term> =
            self.assertions.iter().map(|assertion| assertion.original).collect();
        for &assertion in originals.iter().chain(assumptions) {
            if self.value(assertion)? != Value::Bool(true) {
                return Err(Error::WrongModel { assertion });
            }
        }
        Ok(())
    }

    fn built_model(&mut self) -> Result<(&TermStore, &mut (Model, Evaluator)), Error> {
        let Evidence::Sat(slot) = &mut self.evidence else { return Err(Error::NoModel) };
        let build = || {
            (
                model::build(&self.engine, &self.sat, self.substitution.defined()),
                Evaluator::default(),
            )
        };
        Ok((&self.engine.store, slot.get_or_insert_with(build)))
    }

    /// The model that the last check found, and the terms with which to read it.
    ///
    /// # Errors
    /// The current assertions have not been found satisfiable.
    pub fn model(&mut self) -> Result<(&TermStore, &Model), Error> {
        self.built_model().map(|(store, built)| (store, &built.0))
    }

    /// The value of any term in that model.
    ///
    /// # Errors
    /// As for [`model`](Self::model).
    pub fn value(&mut self, term: Term) -> Result<Value, Error> {
        self.sort(term)?;
        self.built_model().map(|(store, (model, evaluator))| evaluator.evaluate(store, model, term))
    }

    /// Tracked assertions that are unsatisfiable together with the untracked ones and the
    /// [`unsat_assumptions`](Self::unsat_assumptions). The set need not be minimal.
    ///
    /// # Errors
    /// The current assertions have not been found unsatisfiable.
    pub fn unsat_core(&self) -> Result<Vec<Term>, Error> {
        let Evidence::Unsat { core, .. } = &self.evidence else { return Err(Error::NoCore) };
        Ok(core.clone())
    }

    /// The last check's assumptions that are to blame.
    ///
    /// # Errors
    /// As for [`unsat_core`](Self::unsat_core).
    pub fn unsat_assumptions(&self) -> Result<Vec<Term>, Error> {
        let Evidence::Unsat { assumptions, .. } = &self.evidence else { return Err(Error::NoCore) };
        Ok(assumptions.clone())
    }
}
