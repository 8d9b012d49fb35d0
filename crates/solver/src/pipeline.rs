//! The way from simplified assertions to a search: preprocessing, encoding, and the SAT core with
//! its theories. It can always be made anew from the assertions.

mod cores;

use chronosmt_proof::{Reason, Source};
use chronosmt_sat::{Event, Exhausted, Lit, Observer, Outcome, TheoryId, Var};
use chronosmt_terms::{Model, Term, TermStore};
use cores::Question;
pub(crate) use cores::Refutation;

use crate::certify::{self, Recorder};
use crate::engine::{ARITH, BUILT_IN, EUF, Engine};
use crate::error::Error;
use crate::options::Options;
use crate::preprocess::{Preprocessor, Scope, conjuncts};
use crate::solver::Unknown;
use crate::statistics::Statistics;
use crate::{Spend, model};

/// With arithmetic the clauses are simplified this many times later: the time goes to the theory, and
/// early elimination made QF_LRA 8% slower.
const ARITHMETIC_DELAY: u32 = 25;

/// A formula on the assertion stack.
pub(crate) struct Assertion {
    pub(crate) original: Term,
    pub(crate) simplified: Term,
    pub(crate) is_tracked: bool,
}

/// The result of a search.
pub(crate) enum Verdict {
    Sat,
    Unsat(Refutation),
    Unknown(Unknown),
}

pub(crate) struct Pipeline {
    pub(crate) sat: chronosmt_sat::Solver,
    pub(crate) engine: Engine,
    preprocessor: Preprocessor,
    /// How many of the assertions have been preprocessed.
    taken: usize,
    /// Preprocessed conjuncts that await encoding, with their guards; the next is the last.
    unencoded: Vec<(Term, Option<Lit>)>,
    /// Each tracked assertion holds under a literal of its own, which every search assumes.
    tracked: Vec<(Lit, Term)>,
    /// `taken` and the number tracked, at each push.
    frames: Vec<[usize; 2]>,
    certified: certify::Counters,
}

impl Pipeline {
    pub(crate) fn new(options: &Options, observer: Option<Box<dyn Observer>>) -> Self {
        let mut sat = chronosmt_sat::Solver::new(options.sat_config());
        sat.set_observer(observer);
        if options.certifies() {
            sat.keep_log();
        }
        let mut engine = Engine::new(TermStore::new(), &mut sat);
        if options.certifies() {
            let recorder = engine.encoding.recorder.insert(Box::default());
            recorder.name(&engine.store, engine.encoding.gates.truth(), Term::TRUE);
            engine.arithmetic.explain_in_full();
        }
        Self {
            engine,
            certified: certify::Counters::default(),
            sat,
            preprocessor: Preprocessor::default(),
            taken: 0,
            unencoded: Vec::new(),
            tracked: Vec::new(),
            frames: Vec::new(),
        }
    }

    /// Forgets everything but the terms, the budget and the observer.
    pub(crate) fn clear(&mut self, options: &Options) {
        let mut observer = self.sat.set_observer(None);
        observer.iter_mut().for_each(|observer| observer.event(Event::Reset));
        let mut old = std::mem::replace(self, Self::new(options, observer));
        std::mem::swap(&mut self.engine.store, &mut old.engine.store);
        std::mem::swap(&mut self.engine.instantiator.tally, &mut old.engine.instantiator.tally);
        std::mem::swap(self.sat.budget(), old.sat.budget());
    }

    pub(crate) fn recorder(&self) -> Option<&Recorder> {
        self.engine.encoding.recorder.as_deref()
    }

    /// Whether models have been ruled out that another assertion or assumption might need.
    pub(crate) fn is_narrowed(&self) -> bool {
        self.preprocessor.is_narrowed()
    }

    pub(crate) fn count(&self, statistics: &mut Statistics) {
        statistics.add("", self.sat.counters().iter());
        let exchanges = |id| self.sat.theory_counters(id).cloned().unwrap_or_default().iter();
        statistics.add("euf-", exchanges(EUF).chain(self.engine.egraph.counters().iter()));
        statistics.add("arith-", exchanges(ARITH).chain(self.engine.arithmetic.counters().iter()));
        for index in BUILT_IN..BUILT_IN + self.engine.plugins.len() {
            statistics.add(&format!("theory{index}-"), exchanges(TheoryId(index as u8)));
        }
        statistics.add("combination-", self.engine.counters.iter());
        statistics.add("quantifier-", self.engine.instantiator.counters.iter());
        statistics.add("preprocess-", self.preprocessor.counters().iter());
        statistics.add("proof-", self.certified.iter());
    }

    /// A new atom of `theory` that is equivalent to a simplified formula.
    pub(crate) fn add_atom(
        &mut self,
        theory: TheoryId,
        formula: Term,
        assertions: &[Assertion],
        options: &Options,
    ) -> Result<Var, Exhausted> {
        let lit = self.encode(assertions, &[formula], Scope::Open, options)?[0];
        self.engine.encoding.gates.require(&[!lit], &mut self.sat);
        let atom = self.sat.new_atom(theory);
        let formula = self.rewrite(formula);
        if let Some(recorder) = &mut self.engine.encoding.recorder {
            recorder.name(&self.engine.store, atom.positive(), formula);
            recorder.foreign().insert(atom);
        }
        self.engine.encoding.lists.assertions.push((formula, None));
        // The theory constrains the atom, so the tie is no mere definition: it needs the frame's guard.
        self.sat.add_clause(&[atom.lit(false), lit]);
        self.sat.add_clause(&[atom.lit(true), !lit]);
        Ok(atom)
    }

    /// The number of open frames.
    pub(crate) fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Opens a frame above these assertions, unless the budget runs out.
    pub(crate) fn push(
        &mut self,
        assertions: &[Assertion],
        options: &Options,
    ) -> Result<(), Exhausted> {
        // The frame below is encoded first, so that each frame's variables are one range.
        self.encode(assertions, &[], Scope::Open, options)?;
        // Its axioms too: made later, they would be gone over by the pop of each frame above.
        for axiom in Vec::from_iter(self.engine.arithmetic.take_axioms()) {
            self.engine.encoder(&mut self.sat).define(&axiom, Reason::Valid);
        }
        self.frames.push([self.taken, self.tracked.len()]);
        self.preprocessor.push();
        self.engine.encoding.push();
        self.engine.instantiator.push();
        self.sat.push(&mut self.engine);
        if let Some(recorder) = &mut self.engine.encoding.recorder {
            recorder.push(&mut self.engine.store, &mut self.sat);
        }
        Ok(())
    }

    pub(crate) fn pop(&mut self) {
        let Some([taken, tracked]) = self.frames.pop() else { return };
        self.taken = taken;
        self.unencoded.clear();
        self.tracked.truncate(tracked);
        if let Some(recorder) = &mut self.engine.encoding.recorder {
            recorder.pop(&mut self.engine.store, &mut self.sat);
        }
        self.sat.pop(&mut self.engine);
        self.engine.encoding.pop();
        self.engine.instantiator.pop();
        self.engine.instantiator.tally.forget_terms();
        self.preprocessor.pop();
    }

    /// Searches under assumptions, which come as given and simplified.
    pub(crate) fn check(
        &mut self,
        assertions: &[Assertion],
        [given, assumptions]: [&[Term]; 2],
        scope: Scope,
        options: &Options,
    ) -> Result<Verdict, Error> {
        let assumed = match self.encode(assertions, assumptions, scope, options) {
            Ok(assumed) => assumed,
            Err(why) => return Ok(Verdict::Unknown(Unknown::Exhausted(why))),
        };
        let selectors = self.tracked.iter().map(|tracked| tracked.0);
        let lits: Vec<Lit> = selectors.chain(assumed.iter().copied()).collect();
        Ok(match self.sat.solve(&lits, &mut self.engine)? {
            Outcome::Sat if self.engine.is_incomplete => Verdict::Unknown(Unknown::Incomplete),
            Outcome::Sat => Verdict::Sat,
            Outcome::Unknown(why) => Verdict::Unknown(Unknown::Exhausted(why)),
            Outcome::Unsat => match self
                .refutation(&Question { assertions, given, assumed: &assumed }, options)?
            {
                Ok(refutation) => Verdict::Unsat(refutation),
                Err(why) => Verdict::Unknown(Unknown::Exhausted(why)),
            },
        })
    }

    /// A simplified formula without the constants that are defined.
    pub(crate) fn rewrite(&mut self, formula: Term) -> Term {
        self.preprocessor.rewrite(&mut self.engine.store, formula)
    }

    /// The value that the last search gave an atom.
    pub(crate) fn truth(&self, atom: Term) -> Option<bool> {
        self.sat.value(self.engine.encoding.lit(atom)?)
    }

    /// The model, right after a search that said `Sat`.
    pub(crate) fn model(&self, spend: Spend<'_>) -> Result<Model, Exhausted> {
        model::build(&self.engine, &self.sat, self.preprocessor.defined(), spend)
    }

    fn configure(&mut self, options: &Options) {
        let mut config = options.sat_config();
        if !self.engine.encoding.lists.variables.is_empty() {
            config.simplify_interval = config.simplify_interval.saturating_mul(ARITHMETIC_DELAY);
        }
        self.sat.set_config(config);
    }

    /// Encodes the new assertions, and the assumptions, whose literals it returns. If the budget
    /// runs out, the next call goes on from there.
    fn encode(
        &mut self,
        assertions: &[Assertion],
        assumptions: &[Term],
        scope: Scope,
        options: &Options,
    ) -> Result<Vec<Lit>, Exhausted> {
        self.configure(options);
        self.engine.egraph.set_ackermann_threshold(if self.recorder().is_some() {
            0
        } else {
            options.ackermann
        });
        self.engine.arithmetic.set_propagation(options.bound_propagation);
        if !options.difference_logic {
            self.engine.arithmetic.use_simplex();
        }
        if self.taken < assertions.len() {
            self.preprocess(&assertions[self.taken..], scope, options)?;
            self.taken = assertions.len();
        }
        let Engine { store, encoding, .. } = &mut self.engine;
        let assumptions: Vec<Term> =
            assumptions.iter().map(|&a| self.preprocessor.rewrite(store, a)).collect();
        encoding.survey(
            store,
            self.unencoded.iter().map(|conjunct| conjunct.0).chain(assumptions.iter().copied()),
            &mut |steps| self.sat.budget().spend(steps),
        )?;
        encoding.delays_circuits = options.lazy_circuits;
        encoding.gates.polarity = options.polarity;

        let mut encoder = self.engine.encoder(&mut self.sat);
        while let Some(&(conjunct, guard)) = self.unencoded.last() {
            encoder.assert(conjunct, guard)?;
            encoder.encoding.lists.assertions.extend(self.unencoded.pop());
        }
        let assumed =
            assumptions.iter().map(|&a| encoder.assumption(a)).collect::<Result<_, _>>()?;
        encoder.finish()?;
        self.configure(options);
        self.engine.instantiator.start_check(&assumptions, options);
        self.engine.product_rounds = options.product_rounds;
        Ok(assumed)
    }

    fn preprocess(
        &mut self,
        new: &[Assertion],
        scope: Scope,
        options: &Options,
    ) -> Result<(), Exhausted> {
        let Engine { store, encoding, .. } = &mut self.engine;
        // After a check that ran out of budget, a constant may be in use without being encoded.
        let is_behind = !self.unencoded.is_empty() || !encoding.is_finished();
        let is_used = |term| is_behind || encoding.codes.contains(term);
        // Nothing is inferred from a tracked assertion: a core must be able to leave it out.
        let untracked = new.iter().filter(|new| !new.is_tracked).map(|new| new.simplified);
        let facts = if encoding.recorder.is_none() {
            let spend = &mut |steps| self.sat.budget().spend(steps);
            self.preprocessor.run(store, untracked, is_used, scope, options, spend)?
        } else {
            Vec::new()
        };

        let start = self.unencoded.len();
        self.unencoded.extend(facts.into_iter().map(|fact| (fact, None)));
        for &Assertion { original, simplified, is_tracked } in new {
            let selector = is_tracked.then(|| self.sat.new_var().positive());
            self.tracked.extend(selector.map(|selector| (selector, original)));
            let parts = if let Some(recorder) = &mut encoding.recorder {
                selector.into_iter().for_each(|selector| recorder.name_selector(store, selector));
                recorder.expect(
                    store,
                    Source::Assertion(original),
                    simplified,
                    selector,
                    options.common_equalities,
                )
            } else if is_tracked {
                let formula = self.preprocessor.rewrite(store, simplified);
                conjuncts(store, [formula])
            } else {
                continue;
            };
            self.unencoded.extend(parts.into_iter().map(|part| (part, selector)));
        }
        self.unencoded[start..].reverse();
        Ok(())
    }
}
