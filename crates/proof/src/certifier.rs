//! From the solver's clauses to a checked refutation of the assertions.

use std::fmt::Display;

use chronosmt_terms::{Sort, Term, TermStore};

use crate::alethe::Alethe;
use crate::kernel::{Origin, Proof, Step};
use crate::lemmas::{Lemmas, Reason, Source, SourceId};
use crate::links::Rewriter;
use crate::literal::describe;
use crate::log::Log;
use crate::prover::{Mode, Prover, Workspace};
use crate::rup::{Basis, ClauseId, Database};
use crate::{Fault, HashMap, HashSet, Lit};

/// Why there is no certificate.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
pub enum Error {
    /// A step is wrong. The text names it.
    #[error("{0}")]
    Failed(String),
    /// The budget ran out.
    #[error("the check was interrupted")]
    Interrupted,
}

/// A checked refutation.
#[derive(Clone, Debug)]
pub struct Certificate {
    steps: Vec<Step>,
    trusted: Vec<&'static str>,
}

impl Certificate {
    /// The number of its steps.
    pub fn steps(&self) -> usize {
        self.steps.len()
    }

    /// What each step is that was taken on trust.
    pub fn trusted(&self) -> &[&'static str] {
        &self.trusted
    }
}

/// Follows the clauses of one solver. The terms that it is told of must not be freed.
#[derive(Default)]
pub struct Certifier {
    log: Log,
    database: Database,
    lemmas: Lemmas,
    proof: Proof,
    work: Workspace,
    /// The step of each clause that has been needed. It lacks the clause's selectors.
    steps: HashMap<ClauseId, Step>,
    selectors: HashSet<Term>,
}

impl Certifier {
    /// A new atom that switches assertions on. Their steps assume them instead.
    pub fn selector(&mut self, store: &mut TermStore) -> Lit {
        let atom = store.fresh_const(Sort::BOOL);
        self.selectors.insert(atom);
        Lit::of(store, atom)
    }

    /// Takes note of a formula for reasons to refer to.
    pub fn source(&mut self, source: Source) -> SourceId {
        self.lemmas.source(source)
    }

    /// The encoder has given these conjunctions and disjunctions no variable of their own.
    pub fn merge(&mut self, formulas: impl IntoIterator<Item = Term>) {
        self.lemmas.merged.extend(formulas);
    }

    /// The solver has a new clause, for this reason. Of several reasons the first counts.
    pub fn give(&mut self, clause: impl IntoIterator<Item = Lit>, reason: Reason) {
        self.log.give(clause, reason);
    }

    /// The solver has a new clause that follows from the others by unit propagation.
    pub fn learn(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.log.learn(clause);
    }

    /// The solver has dropped a clause.
    pub fn forget(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.log.forget(clause);
    }

    /// The solver has opened a frame.
    pub fn push(&mut self) {
        self.log.push();
    }

    /// The solver has closed a frame, and dropped the clauses over these atoms.
    pub fn pop(&mut self, gone: impl IntoIterator<Item = Lit>) {
        self.log.pop(gone);
    }

    /// Proves that the `assertions` and `assumptions` have no model. The solver claims that the
    /// `failed` literals can't all hold: selectors, and the simplified assumptions. `spend` counts
    /// work, and says whether to go on.
    ///
    /// # Errors
    /// A step is wrong, or `spend` said to stop.
    pub fn certify(
        &mut self,
        store: &mut TermStore,
        rewriter: &mut dyn Rewriter,
        spend: &mut dyn FnMut(usize) -> bool,
        failed: &[Lit],
        [assertions, assumptions]: [&[Term]; 2],
    ) -> Result<Certificate, Error> {
        let last = |fault: Fault| fault.at(|| "the last step".to_owned());
        self.log.replay(&mut self.database, spend).map_err(last)?;
        let mut goal = Vec::from_iter(failed.iter().map(|&lit| !lit));
        goal.sort_unstable();
        goal.dedup();
        let is_trivial = goal.windows(2).any(|pair| pair[0] == !pair[1]);
        let root = (!is_trivial).then(|| self.database.learn(&goal));
        let needed = self.unproved(root);
        let Self { log, database, lemmas, proof, work, steps, selectors } = self;
        let prover = &mut Prover { store, proof, work, spend };
        for id in needed {
            goal.clear();
            goal.extend(database.lits(id).iter().filter(|lit| !selectors.contains(&lit.atom())));
            let step = match database.basis(id) {
                Basis::Given(reason) => {
                    lemmas.prove(prover, rewriter, &goal, &log.reasons[reason as usize])?
                }
                Basis::Premises(premises) => {
                    prover.start();
                    premises.iter().for_each(|premise| prover.fact(steps[premise]));
                    let step = prover.prove(&goal, Mode::Propositional);
                    step.map_err(|fault| {
                        fault.at(|| format!("the learnt clause {}", describe(prover.store, &goal)))
                    })?
                }
            };
            steps.insert(id, step);
        }
        let mut facts = Vec::from_iter(root.map(|root| steps[&root]));
        for &assumption in assumptions {
            facts.push(lemmas.simplified(prover, rewriter, &Source::Assertion(assumption))?.1);
        }
        prover.start();
        facts.into_iter().for_each(|fact| prover.fact(fact));
        let root = prover.prove(&[], Mode::Propositional).map_err(last)?;
        let given = assertions.iter().chain(assumptions).copied().collect();
        let steps = proof.audit(store, root, &given).map_err(last)?;
        let trusted = steps.iter().filter_map(|&step| match proof.origin(step) {
            Origin::Trust(what) => Some(what),
            _ => None,
        });
        Ok(Certificate { trusted: trusted.collect(), steps })
    }

    /// The clauses behind `root` that have no step yet, premises first.
    fn unproved(&self, root: Option<ClauseId>) -> Vec<ClauseId> {
        let (mut todo, mut found) = (Vec::from_iter(root), HashSet::default());
        while let Some(id) = todo.pop() {
            if !self.steps.contains_key(&id)
                && found.insert(id)
                && let Basis::Premises(premises) = self.database.basis(id)
            {
                todo.extend(premises);
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        found
    }

    /// One of this certifier's certificates in Alethe, unless it has terms that Alethe has no
    /// rules for: arrays, datatypes, quantifiers and products of unknowns.
    pub fn alethe<'a>(
        &'a self,
        store: &'a TermStore,
        certificate: &'a Certificate,
        uses_rare: bool,
    ) -> Option<impl Display + 'a> {
        Alethe::new(store, &self.proof, &certificate.steps, uses_rare)
    }
}
