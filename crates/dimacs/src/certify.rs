//! Checking the solver's refutation against the clauses as the file has them.

use chronosmt_proof::{Certifier, Error, Lit, Reason, Rewriter, Source};
use chronosmt_sat::{Exhausted, Logged, Solver};
use chronosmt_terms::{Op, Sort, Term, TermStore};

use crate::cnf::Cnf;

/// Why a refutation has no certificate.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
pub enum CheckError {
    /// A step is wrong. The text names it.
    #[error("check failed: {0}")]
    WrongProof(String),
    /// The budget ran out.
    #[error("the check was stopped: {0}")]
    Exhausted(Exhausted),
}

/// Clauses need no simplifier.
struct Unchanged;

impl Rewriter for Unchanged {
    fn simplify(&mut self, _: &mut TermStore, term: Term) -> Term {
        term
    }
}

pub(crate) fn certify(cnf: &Cnf, solver: &mut Solver) -> Result<(), CheckError> {
    let (store, mut certifier) = (&mut TermStore::new(), Certifier::default());
    let atom = |_| {
        let atom = store.fresh_const(Sort::BOOL);
        [store.intern(Op::Not, &[atom], Sort::BOOL), atom]
    };
    let literals = Vec::from_iter((0..solver.num_vars()).map(atom));
    let mut assertions = Vec::new();
    for clause in cnf.clauses() {
        let literal = |&lit: &i32| Some(literals[cnf.numbering.index(lit)?][usize::from(lit > 0)]);
        let parts = Vec::from_iter(clause.iter().filter_map(literal));
        let formula = store.intern(Op::Or, &parts, Sort::BOOL);
        let reason = Reason::Conjunct(certifier.source(Source::Assertion(formula)), formula);
        certifier.give(parts.iter().map(|&part| Lit::of(store, part)), reason);
        assertions.push(formula);
    }
    solver.drain_log(|kind, clause| {
        let lits = clause
            .iter()
            .map(|lit| Lit::of(store, literals[lit.var().index()][usize::from(lit.is_positive())]));
        match kind {
            Logged::Given => {}
            Logged::Learnt => certifier.learn(lits),
            Logged::Forgotten => certifier.forget(lits),
        }
    });
    let mut spend = |steps| solver.budget().spend(steps).is_ok();
    match certifier.certify(store, &mut Unchanged, &mut spend, &[], [&assertions, &[]]) {
        Ok(_) => Ok(()),
        Err(Error::Failed(step)) => Err(CheckError::WrongProof(step)),
        Err(Error::Interrupted) => {
            let why = solver.budget().spend(0).err().unwrap_or(Exhausted::Interrupted);
            Err(CheckError::Exhausted(why))
        }
    }
}
