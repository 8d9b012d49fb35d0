//! Finding the steps of a small lemma. Nothing here is trusted: the kernel checks what is found.
//!
//! A lemma's facts and gates are loaded as clauses, and its negation is refuted by DPLL. Congruence
//! closure and simplex start afresh at each leaf, and answer with axioms that clash there.

mod clauses;
mod congruence;
mod integers;
mod simplex;

use chronosmt_terms::{Op, Term, TermStore};

use crate::kernel::{Gate, Proof, Rule, Step, is_connective, sides};
use crate::{Fault, Lit};
use clauses::{Clauses, Source};
use congruence::Closure;
use simplex::Outcome;

/// A lemma that needs more branches on integers than this is given up: they need not end.
const MOST_BRANCHES: usize = 2_000;

/// How far to reason.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Propositional,
    /// With arithmetic, and with congruence this many applications below the sides of atoms.
    Theories(u32),
}

/// The buffers of a [`Prover`].
#[derive(Default)]
pub(crate) struct Workspace {
    clauses: Clauses,
    closure: Closure,
    lits: Vec<Lit>,
    sources: Vec<Source>,
    steps: Vec<Step>,
}

pub(crate) struct Prover<'a> {
    pub(crate) store: &'a mut TermStore,
    pub(crate) proof: &'a mut Proof,
    pub(crate) work: &'a mut Workspace,
    /// Counts work, and says whether to go on.
    pub(crate) spend: &'a mut dyn FnMut(usize) -> bool,
}

impl Prover<'_> {
    #[inline]
    pub(crate) fn lit(&self, formula: Term) -> Lit {
        Lit::of(self.store, formula)
    }

    pub(crate) fn derive(&mut self, rule: Rule<'_>) -> Result<Step, Fault> {
        self.proof.derive(self.store, rule)
    }

    /// The step `true`, which stands in for any clause that has a literal and its negation.
    pub(crate) fn trivial(&mut self) -> Result<Step, Fault> {
        self.derive(Rule::Gate(Gate { lit: !self.lit(Term::TRUE), index: 0 }))
    }

    /// Forgets what is loaded.
    pub(crate) fn start(&mut self) {
        self.work.clauses.clear();
        self.expand(Term::TRUE);
        self.expand(Term::FALSE);
    }

    /// Loads a step.
    pub(crate) fn fact(&mut self, step: Step) {
        self.work.clauses.add(self.proof.clause(step), Source::Step(step));
    }

    /// Loads a step with the gates of the equivalences in it.
    pub(crate) fn opened(&mut self, step: Step) {
        self.fact(step);
        for at in 0..self.proof.clause(step).len() {
            self.expand_equivalence(self.proof.clause(step)[at].atom());
        }
    }

    pub(crate) fn axiom(&mut self, rule: Rule<'_>) -> Result<Step, Fault> {
        self.derive(rule).inspect(|&step| self.opened(step))
    }

    pub(crate) fn expand_equivalence(&mut self, atom: Term) {
        if self.store.op(atom) == Op::Eq {
            self.expand(atom);
        }
    }

    /// Loads the gates of a formula's top connective, if it has one.
    pub(crate) fn expand(&mut self, formula: Term) {
        let lit = self.lit(formula);
        if !is_connective(self.store, lit.atom()) || !self.work.clauses.mark(lit) {
            return;
        }
        for lit in [lit, !lit] {
            for gate in (0..).map(|index| Gate { lit, index }) {
                self.work.lits.clear();
                if gate.clause(self.store, &mut self.work.lits).is_none() {
                    break;
                }
                self.work.clauses.add(&self.work.lits, Source::Gate(gate));
            }
        }
    }

    /// Derives a clause within `goal` from what is loaded, which stays loaded.
    pub(crate) fn prove(&mut self, goal: &[Lit], mode: Mode) -> Result<Step, Fault> {
        self.work.clauses.restart();
        if !goal.iter().all(|&lit| self.work.clauses.assume(!lit)) {
            return self.trivial();
        }
        let mut branches = 0;
        while (self.spend)(10 + self.work.clauses.len()) {
            if let Some(conflict) = self.work.clauses.propagate() {
                let decision = self.work.clauses.analyse(conflict, &mut self.work.sources);
                let step = self.resolve()?;
                let Some(decision) = decision else { return Ok(step) };
                self.work.clauses.backtrack(decision);
                self.fact(step);
                continue;
            }
            let outcome = match mode {
                Mode::Propositional => None,
                Mode::Theories(depth) => match self.consult(depth)? {
                    None => continue,
                    point => point,
                },
            };
            if let Some(lit) = self.work.clauses.open_literal() {
                self.work.clauses.decide(lit);
            } else if outcome.is_none() || !self.split_disequality()? {
                let branch =
                    outcome.and_then(|point| integers::branch(self.store, &point.values()));
                branches += 1;
                self.work
                    .clauses
                    .decide(branch.filter(|_| branches < MOST_BRANCHES).ok_or(Fault::NotFound)?);
            }
        }
        Err(Fault::Interrupted)
    }

    /// The resolvent of the clauses that the last analysis went through.
    fn resolve(&mut self) -> Result<Step, Fault> {
        let Workspace { sources, steps, .. } = self.work;
        steps.clear();
        for source in sources.iter() {
            steps.push(match *source {
                Source::Step(step) => step,
                Source::Gate(gate) => self.proof.derive(self.store, Rule::Gate(gate))?,
            });
        }
        match steps[..] {
            [only] => Ok(only),
            _ => self.proof.derive(self.store, Rule::Resolution(steps)),
        }
    }

    /// Loads axioms that clash with the assignment, or gives a solution of its arithmetic.
    fn consult(&mut self, depth: u32) -> Result<Option<simplex::Solution>, Fault> {
        let Workspace { clauses, closure, .. } = self.work;
        let axioms = closure.refute(self.store, self.proof, clauses, depth)?;
        if !axioms.is_empty() {
            axioms.into_iter().for_each(|step| self.opened(step));
            return Ok(None);
        }
        let constraint = |lit: Lit| Some((lit, self.proof.forms().constraint(self.store, lit)?));
        match simplex::solve(
            self.work.clauses.trail().filter_map(constraint).collect(),
            self.spend,
        )? {
            Outcome::Feasible(solution) => Ok(Some(solution)),
            Outcome::Farkas(parts) => self.axiom(Rule::Farkas(&parts)).map(|_| None),
        }
    }

    /// Loads the order of two numbers that are assumed to differ. Returns whether there were any.
    fn split_disequality(&mut self) -> Result<bool, Fault> {
        let is_numeric = |lit: &Lit| {
            sides(self.store, lit.atom()).is_some_and(|[x, _]| self.store.sort(x).is_number())
        };
        let unequal = Vec::from_iter(
            self.work.clauses.trail().filter(|lit| !lit.is_positive()).filter(is_numeric),
        );
        let Some(lit) = unequal.into_iter().find(|&lit| self.work.clauses.mark(lit)) else {
            return Ok(false);
        };
        let cases = self.axiom(Rule::Disequality(lit.atom()))?;
        let gate = Gate { lit: self.proof.clause(cases)[0], index: 0 };
        self.axiom(Rule::Gate(gate)).map(|_| true)
    }
}
