//! Which subterms are used only once. Such a term needs no variable of its own: it is merged into
//! its parent, which can't blow up because nothing else would copy it.

use chronosmt_terms::{Op, Term, TermStore};

use crate::simplify::split_sign;
use crate::{HashSet, Spend};
use chronosmt_sat::Exhausted;

#[derive(Default)]
pub(super) struct Sharing {
    /// The formulas that have been merged, if a certificate needs to know.
    pub(super) merged: Option<Vec<Term>>,
    /// Per term, its uses in the last survey, up to 2.
    uses: Vec<u8>,
    counted: Vec<Term>,
    todo: Vec<(Term, bool)>,
    /// Whether the last survey met a function that takes or gives a number.
    pub(super) has_mixed_function: bool,
    /// If so, the numbers that it met in a sum or a comparison.
    arithmetic: HashSet<Term>,
}

impl Sharing {
    pub(super) fn survey(
        &mut self,
        store: &TermStore,
        roots: impl Iterator<Item = Term>,
        known: impl Fn(Term) -> bool,
        spend: Spend<'_>,
    ) -> Result<(), Exhausted> {
        for term in self.counted.drain(..) {
            self.uses[term.index()] = 0;
        }
        self.uses.resize(self.uses.len().max(store.len()), 0);
        self.has_mixed_function = false;
        let mut count = |term: Term, counted: &mut Vec<Term>| {
            let atom = split_sign(store, term).0;
            let uses = &mut self.uses[atom.index()];
            if *uses == 0 && !known(atom) {
                counted.push(atom);
                *uses = 1;
            } else if *uses == 1 {
                *uses = 2;
            }
        };
        roots.for_each(|root| count(root, &mut self.counted));
        let mut next = 0;
        while let Some(&term) = self.counted.get(next) {
            next += 1;
            spend(1)?;
            self.has_mixed_function |= is_mixed(store, term);
            store.args(term).iter().for_each(|&arg| count(arg, &mut self.counted));
        }
        if !self.arithmetic.is_empty() {
            self.arithmetic = HashSet::default();
        }
        if self.has_mixed_function {
            for &term in &self.counted {
                spend(1)?;
                self.arithmetic.extend(arithmetic_parts(store, term));
            }
        }
        Ok(())
    }

    pub(super) fn is_arithmetic(&self, term: Term) -> bool {
        self.arithmetic.contains(&term)
    }

    /// Whether the term may be merged into its parent. That is granted once.
    pub(super) fn claim(&mut self, term: Term) -> bool {
        self.uses
            .get_mut(term.index())
            .is_some_and(|uses| *uses == 1 && std::mem::replace(uses, 2) == 1)
    }

    /// Appends the conjuncts of a conjunction, or of a disjunction's negation, with their signs.
    pub(super) fn conjuncts(
        &mut self,
        store: &TermStore,
        junction: Term,
        sign: bool,
        out: &mut Vec<(Term, bool)>,
    ) {
        self.todo.extend(store.args(junction).iter().rev().map(|&arg| (arg, sign)));
        while let Some((formula, outer)) = self.todo.pop() {
            let (atom, inner) = split_sign(store, formula);
            let sign = inner == outer;
            if store.op(atom) == (if sign { Op::And } else { Op::Or }) && self.claim(atom) {
                self.merged.iter_mut().for_each(|merged| merged.push(atom));
                self.todo.extend(store.args(atom).iter().rev().map(|&arg| (arg, sign)));
            } else {
                out.push((atom, sign));
            }
        }
    }
}

/// Whether the term applies a function, or an operator taken for one, that takes or gives a
/// number or a bit-vector.
pub(super) fn is_mixed(store: &TermStore, term: Term) -> bool {
    chronosmt_quantifiers::function_of(store, term).is_some()
        && !store.args(term).is_empty()
        && store
            .args(term)
            .iter()
            .chain([&term])
            .any(|&part| store.sort(part).is_number() || store.width(part) > 0)
}

/// The numbers that an atom or an application gives to arithmetic.
fn arithmetic_parts(store: &TermStore, term: Term) -> impl Iterator<Item = Term> {
    let is_plain_equality = move |sum: Term| {
        let mut coefficients =
            store.args(sum).iter().skip(1).step_by(2).map(|&a| store.as_number(a)?.to_i64());
        store.op(term) == Op::Eq
            && store.as_number(store.args(term)[1]).is_some_and(|limit| limit.is_zero())
            && coefficients.by_ref().eq([Some(1), Some(-1)])
    };
    store
        .args(term)
        .iter()
        .flat_map(move |arg| match (store.op(term), store.op(*arg)) {
            (_, Op::Linear) if !is_plain_equality(*arg) => store.args(*arg),
            (Op::Le | Op::Ge | Op::ToInt, _) => std::slice::from_ref(arg),
            _ => &[],
        })
        .copied()
}
