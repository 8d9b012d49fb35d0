//! Telling a certifier what the clauses mean.
//!
//! While a certificate is wanted, each variable stands for one simplified formula, and the encoder
//! gives a reason with each clause that is not valid by gates, congruence and arithmetic alone.

use std::fmt::Display;

use chronosmt_proof::{self as proof, Certificate, Certifier, Reason, Rewriter, Source};
use chronosmt_sat::{Exhausted, Lit, Logged, Solver, Var};
use chronosmt_terms::{Sort, Term, TermStore};

use crate::preprocess::{common_equalities, conjuncts};
use crate::simplify::{Simplifier, Style, flatten};
use crate::{HashMap, HashSet};

chronosmt_sat::counters! {
    /// What has been certified.
    Counters {
        /// Steps of certificates.
        steps,
        /// Those that were taken on trust.
        trusted,
    }
}

/// A deeper nest of disjunctions could take exponentially many cases to certify.
const DIAMOND_DEPTH: u32 = 2;

/// A simplifier that outlives frames, since clauses do.
#[derive(Default)]
struct Forms(Simplifier);

impl Rewriter for Forms {
    fn simplify(&mut self, store: &mut TermStore, term: Term) -> Term {
        self.0.simplify(store, term, Style::Certified)
    }

    fn flatten(&mut self, store: &mut TermStore, number: Term) -> Term {
        flatten(store, number)
    }
}

#[derive(Default)]
pub(crate) struct Recorder {
    certifier: Certifier,
    forms: Forms,
    meanings: Meanings,
    /// The reason of each conjunct under its guard, and the selector of its frame.
    conjuncts: HashMap<(Term, Option<Lit>), (Reason, Option<Lit>)>,
    selectors: Vec<Var>,
    /// The atoms of the user's theories, if there is such a theory.
    foreign: Option<HashSet<Var>>,
    /// Per variable, whether it is part of a bit-vector's circuit.
    wires: Vec<bool>,
}

#[derive(Default)]
struct Meanings {
    /// Per variable, its positive literal.
    lits: Vec<Option<proof::Lit>>,
    /// How many variables stand for each atom.
    counts: HashMap<Term, u32>,
}

impl Meanings {
    fn get(&self, lit: Lit) -> Option<proof::Lit> {
        Some((*self.lits.get(lit.var().index())?)?.signed(lit.is_positive()))
    }

    fn set(&mut self, lit: Lit, meaning: proof::Lit) {
        let at = lit.var().index();
        self.lits.resize(self.lits.len().max(at + 1), None);
        *self.counts.entry(meaning.atom()).or_default() += 1;
        if let Some(old) = self.lits[at].replace(meaning.signed(lit.is_positive())) {
            self.counts.entry(old.atom()).and_modify(|count| *count -= 1);
        }
    }

    /// A variable that nobody has named stands for a new constant.
    fn of(&mut self, store: &mut TermStore, lit: Lit) -> proof::Lit {
        self.get(lit).unwrap_or_else(|| {
            let constant = store.fresh_const(Sort::BOOL);
            self.set(lit, proof::Lit::of(store, constant));
            proof::Lit::of(store, constant)
        })
    }
}

impl Recorder {
    pub(crate) fn simplify(&mut self, store: &mut TermStore, term: Term) -> Term {
        self.forms.simplify(store, term)
    }

    /// Makes `lit` stand for a formula, unless its variable has a meaning. Returns whether it
    /// stands for the formula now.
    pub(crate) fn name(&mut self, store: &TermStore, lit: Lit, formula: Term) -> bool {
        let known = self.meanings.get(lit).map(|meaning| meaning == proof::Lit::of(store, formula));
        known.unwrap_or_else(|| {
            self.rename(store, lit, formula);
            true
        })
    }

    /// The same for a variable that no clause has yet, whatever its meaning.
    pub(crate) fn rename(&mut self, store: &TermStore, lit: Lit, formula: Term) {
        self.meanings.set(lit, proof::Lit::of(store, formula));
    }

    /// The variables from this one on have no meaning yet.
    pub(crate) fn named(&self) -> usize {
        self.meanings.lits.len()
    }

    pub(crate) fn name_selector(&mut self, store: &mut TermStore, selector: Lit) {
        self.meanings.set(selector, self.certifier.selector(store));
    }

    pub(crate) fn merge(&mut self, formulas: impl IntoIterator<Item = Term>) {
        self.certifier.merge(formulas);
    }

    /// The clauses that have this variable are taken on trust.
    pub(crate) fn note_wire(&mut self, var: Var) {
        self.wires.resize(self.wires.len().max(var.index() + 1), false);
        self.wires[var.index()] = true;
    }

    /// The atoms whose lemmas are taken on trust.
    pub(crate) fn foreign(&mut self) -> &mut HashSet<Var> {
        self.foreign.get_or_insert_default()
    }

    /// Notes where the conjuncts of a simplified formula come from, and returns them. With
    /// `learns`, the equalities common to their branches are among them.
    pub(crate) fn expect(
        &mut self,
        store: &mut TermStore,
        source: Source,
        formula: Term,
        guard: Option<Lit>,
        learns: bool,
    ) -> Vec<Term> {
        let is_framed = matches!(source, Source::Assertion(_));
        let selector = self.selectors.last().filter(|_| is_framed).map(|var| var.positive());
        let (source, mut parts) = (self.certifier.source(source), conjuncts(store, [formula]));
        for at in 0..parts.len() {
            let part = parts[at];
            if learns {
                for equality in common_equalities(store, part, DIAMOND_DEPTH) {
                    self.conjuncts
                        .insert((equality, guard), (Reason::Cases(source, part), selector));
                    parts.push(equality);
                }
            }
            self.conjuncts.insert((part, guard), (Reason::Conjunct(source, part), selector));
        }
        parts
    }

    pub(crate) fn give(&mut self, store: &mut TermStore, clause: &[Lit], reason: Reason) {
        self.certifier.give(clause.iter().map(|&lit| self.meanings.of(store, lit)), reason);
    }

    /// Gives a clause of a conjunct that has been expected.
    pub(crate) fn give_asserted(
        &mut self,
        store: &mut TermStore,
        clause: &[Lit],
        conjunct: (Term, Option<Lit>),
    ) {
        if let Some((reason, selector)) = self.conjuncts.get(&conjunct).cloned() {
            let lits = clause.iter().copied().chain(selector.map(|selector| !selector));
            self.certifier.give(lits.map(|lit| self.meanings.of(store, lit)), reason);
        }
    }

    /// Passes on the SAT core's log, while its variables still have their meanings.
    fn catch_up(&mut self, store: &mut TermStore, sat: &mut Solver) {
        let Self { certifier, meanings, foreign, wires, .. } = self;
        sat.drain_log(|kind, clause| {
            let is_foreign = foreign.as_mut().is_some_and(|foreign| {
                foreign.extend(
                    clause.iter().filter(|&&lit| meanings.get(lit).is_none()).map(|lit| lit.var()),
                );
                clause.iter().all(|lit| foreign.contains(&lit.var()))
            });
            let lits = clause.iter().map(|&lit| meanings.of(store, lit));
            match kind {
                Logged::Given
                    if clause.iter().any(|lit| wires.get(lit.var().index()) == Some(&true)) =>
                {
                    certifier.give(lits, Reason::Circuit)
                }
                Logged::Given => {
                    certifier.give(lits, if is_foreign { Reason::Foreign } else { Reason::Valid })
                }
                Logged::Learnt => certifier.learn(lits),
                Logged::Forgotten => certifier.forget(lits),
            }
        });
    }

    /// The SAT core has opened a frame.
    pub(crate) fn push(&mut self, store: &mut TermStore, sat: &mut Solver) {
        self.catch_up(store, sat);
        let Some(selector) = sat.selector() else { return };
        self.name_selector(store, selector.positive());
        self.selectors.push(selector);
        self.certifier.push();
    }

    /// The SAT core is about to close a frame.
    pub(crate) fn pop(&mut self, store: &mut TermStore, sat: &mut Solver) {
        self.catch_up(store, sat);
        let Some(selector) = self.selectors.pop() else { return };
        let Meanings { lits, counts } = &mut self.meanings;
        let is_last = |lit: &proof::Lit| {
            *counts.entry(lit.atom()).and_modify(|count| *count -= 1).or_default() == 0
        };
        self.certifier.pop(lits.drain(selector.index()..).flatten().filter(is_last));
        self.wires.truncate(selector.index());
        self.foreign.iter_mut().for_each(|foreign| foreign.retain(|&var| var < selector));
    }

    /// Certifies the search that has just failed under the `failed` literals.
    pub(crate) fn certify(
        &mut self,
        store: &mut TermStore,
        sat: &mut Solver,
        failed: &[Lit],
        given: [&[Term]; 2],
    ) -> Result<Result<Certificate, Exhausted>, crate::Error> {
        self.catch_up(store, sat);
        let failed = self.selectors.iter().map(|var| var.positive()).chain(failed.iter().copied());
        let failed = Vec::from_iter(failed.map(|lit| self.meanings.of(store, lit)));
        let mut spend = |steps| sat.budget().spend(steps).is_ok();
        match self.certifier.certify(store, &mut self.forms, &mut spend, &failed, given) {
            Ok(certificate) => Ok(Ok(certificate)),
            Err(proof::Error::Interrupted) => {
                Ok(Err(sat.budget().spend(0).err().unwrap_or(Exhausted::Interrupted)))
            }
            Err(proof::Error::Failed(step)) => Err(crate::Error::WrongProof(step)),
        }
    }

    pub(crate) fn alethe<'a>(
        &'a self,
        store: &'a TermStore,
        certificate: &'a Certificate,
        uses_rare: bool,
    ) -> Option<impl Display + 'a> {
        self.certifier.alethe(store, certificate, uses_rare)
    }
}
