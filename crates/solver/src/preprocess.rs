//! Passes over the assertions that are new since the last check or push.

mod diamonds;
mod invariance;
mod substitute;
mod symmetry;

use chronosmt_sat::Exhausted;
use chronosmt_terms::{Op, Term, TermStore};

use crate::options::Options;
use crate::simplify::{not, split_sign};
use crate::{HashSet, Spend};
pub(crate) use diamonds::learn as common_equalities;
use substitute::Substitution;

chronosmt_sat::counters! {
    /// What preprocessing has done.
    Counters {
        /// Constants replaced by their definitions.
        substituted,
        /// Equalities found common to the branches of a disjunction.
        common_equalities,
        /// Clauses that break a symmetry.
        symmetry_clauses,
    }
}

/// The steps for a look at one term.
const TERM_STEPS: usize = 8;

/// Whether the formulas being preprocessed are all that there is to satisfy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    /// They are. A pass may drop models as long as it leaves one.
    Closed,
    /// There are others, or may be. Passes keep equivalence.
    Open,
}

#[derive(Default)]
pub(crate) struct Preprocessor {
    substitution: Substitution,
    is_narrowed: bool,
    counters: Counters,
}

impl Preprocessor {
    /// The conjuncts to encode for these simplified formulas. If the budget runs out, the next run
    /// must have them again.
    pub(crate) fn run(
        &mut self,
        store: &mut TermStore,
        formulas: impl Iterator<Item = Term>,
        is_used: impl Fn(Term) -> bool,
        scope: Scope,
        options: &Options,
        spend: Spend<'_>,
    ) -> Result<Vec<Term>, Exhausted> {
        let mut facts = conjuncts(store, formulas);
        if options.common_equalities {
            for at in 0..facts.len() {
                spend(TERM_STEPS)?;
                let learnt = diamonds::learn(store, facts[at], diamonds::DEPTH);
                self.counters.common_equalities += learnt.len() as u64;
                facts.extend(learnt);
            }
        }
        if options.substitute {
            self.substitution.collect(store, &facts, is_used, spend)?;
        }
        if !self.substitution.is_empty() {
            let before = self.defined().len();
            for fact in &mut facts {
                *fact = self.substitution.apply_within(store, *fact, spend)?;
            }
            facts = conjuncts(store, facts);
            self.counters.substituted += (self.defined().len() - before) as u64;
        }
        if options.symmetry && scope == Scope::Closed {
            let clauses = symmetry::breaking_clauses(store, &facts, spend);
            self.counters.symmetry_clauses += clauses.len() as u64;
            self.is_narrowed |= !clauses.is_empty();
            facts.extend(clauses);
        }
        Ok(facts)
    }

    /// An equivalent of a simplified formula, given the facts, without the constants they define.
    pub(crate) fn rewrite(&mut self, store: &mut TermStore, formula: Term) -> Term {
        self.substitution.apply(store, formula)
    }

    /// The constants that are gone, each with the term that gives its value.
    pub(crate) fn defined(&self) -> &[(Term, Term)] {
        self.substitution.defined()
    }

    /// Whether a pass has dropped models.
    pub(crate) fn is_narrowed(&self) -> bool {
        self.is_narrowed
    }

    pub(crate) fn counters(&self) -> &Counters {
        &self.counters
    }

    pub(crate) fn push(&mut self) {
        self.substitution.push();
    }

    pub(crate) fn pop(&mut self) {
        self.substitution.pop();
    }
}

/// The distinct conjuncts of simplified formulas, in their order.
pub(crate) fn conjuncts(
    store: &mut TermStore,
    formulas: impl IntoIterator<Item = Term>,
) -> Vec<Term> {
    let (mut found, mut todo) = (Vec::new(), Vec::new());
    let mut seen = HashSet::default();
    for formula in formulas {
        todo.push((formula, true));
        while let Some((formula, outer)) = todo.pop() {
            let (atom, inner) = split_sign(store, formula);
            let positive = inner == outer;
            if store.op(atom) != if positive { Op::And } else { Op::Or } {
                let conjunct = if outer { formula } else { not(store, formula) };
                if conjunct != Term::TRUE && seen.insert(conjunct) {
                    found.push(conjunct);
                }
            } else if seen.insert(if positive { atom } else { not(store, atom) }) {
                todo.extend(store.args(atom).iter().rev().map(|&arg| (arg, positive)));
            }
        }
    }
    found
}
