//! Resolution, and the Tseitin clauses of the connectives.

use chronosmt_terms::{Op, Sort, Term, TermStore};

use crate::Lit;

#[derive(Default)]
pub(super) struct Resolver {
    /// Per literal, whether the resolvent has it. All false between calls.
    has: Vec<bool>,
}

impl Resolver {
    /// Resolves the first clause with each of the others in turn.
    pub(super) fn resolve<'a>(
        &mut self,
        store: &TermStore,
        clauses: impl ExactSizeIterator<Item = &'a [Lit]>,
        out: &mut Vec<Lit>,
    ) -> Option<()> {
        self.has.resize(self.has.len().max(2 * store.len()), false);
        let mut is_chain = clauses.len() > 1;
        for (position, clause) in clauses.enumerate() {
            let pivot = clause.iter().copied().find(|&lit| self.has[(!lit).index()]);
            is_chain &= position == 0 || pivot.is_some();
            pivot.into_iter().for_each(|pivot| self.has[(!pivot).index()] = false);
            let is_new = |lit: &Lit| !std::mem::replace(&mut self.has[lit.index()], true);
            out.extend(clause.iter().copied().filter(|&lit| Some(lit) != pivot).filter(is_new));
        }
        out.retain(|lit| std::mem::take(&mut self.has[lit.index()]));
        is_chain.then_some(())
    }
}

/// Whether gates give the formula's meaning.
pub(crate) fn is_connective(store: &TermStore, formula: Term) -> bool {
    match (store.op(formula), store.args(formula)) {
        (Op::True | Op::False | Op::And | Op::Or, _) | (Op::Implies | Op::Xor, [_, _]) => true,
        (Op::Eq, &[_, arg]) | (Op::Ite, &[_, _, arg]) => store.sort(arg) == Sort::BOOL,
        _ => false,
    }
}

/// One of the clauses that say what a literal implies.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Gate {
    pub(crate) lit: Lit,
    pub(crate) index: u32,
}

/// The arguments that a clause has, with their signs.
enum Shape {
    All(bool),
    One(bool),
    Some(&'static [(usize, bool)]),
}

impl Gate {
    fn shape(self, store: &TermStore) -> Option<(&'static str, Shape)> {
        const T: bool = true;
        const F: bool = false;
        let atom = Some(self.lit.atom()).filter(|&atom| is_connective(store, atom))?;
        let is_argument = (self.index as usize) < store.args(atom).len();
        Some(match (store.op(atom), self.lit.is_positive(), self.index) {
            (Op::True, F, 0) => ("true", Shape::All(T)),
            (Op::False, T, 0) => ("false", Shape::All(T)),
            (Op::And, T, _) if is_argument => ("and_pos", Shape::One(T)),
            (Op::And, F, 0) => ("and_neg", Shape::All(F)),
            (Op::Or, T, 0) => ("or_pos", Shape::All(T)),
            (Op::Or, F, _) if is_argument => ("or_neg", Shape::One(F)),
            (Op::Implies, T, 0) => ("implies_pos", Shape::Some(&[(0, F), (1, T)])),
            (Op::Implies, F, 0) => ("implies_neg1", Shape::Some(&[(0, T)])),
            (Op::Implies, F, 1) => ("implies_neg2", Shape::Some(&[(1, F)])),
            (Op::Xor, T, 0) => ("xor_pos1", Shape::Some(&[(0, T), (1, T)])),
            (Op::Xor, T, 1) => ("xor_pos2", Shape::Some(&[(0, F), (1, F)])),
            (Op::Xor, F, 0) => ("xor_neg1", Shape::Some(&[(0, T), (1, F)])),
            (Op::Xor, F, 1) => ("xor_neg2", Shape::Some(&[(0, F), (1, T)])),
            (Op::Eq, T, 0) => ("equiv_pos1", Shape::Some(&[(0, T), (1, F)])),
            (Op::Eq, T, 1) => ("equiv_pos2", Shape::Some(&[(0, F), (1, T)])),
            (Op::Eq, F, 0) => ("equiv_neg1", Shape::Some(&[(0, F), (1, F)])),
            (Op::Eq, F, 1) => ("equiv_neg2", Shape::Some(&[(0, T), (1, T)])),
            (Op::Ite, T, 0) => ("ite_pos1", Shape::Some(&[(0, T), (2, T)])),
            (Op::Ite, T, 1) => ("ite_pos2", Shape::Some(&[(0, F), (1, T)])),
            (Op::Ite, F, 0) => ("ite_neg1", Shape::Some(&[(0, T), (2, F)])),
            (Op::Ite, F, 1) => ("ite_neg2", Shape::Some(&[(0, F), (1, F)])),
            _ => return None,
        })
    }

    /// Visits the clause's formulas with their signs, and returns the name of its rule in Alethe.
    pub(crate) fn visit(
        self,
        store: &TermStore,
        mut visit: impl FnMut(Term, bool),
    ) -> Option<&'static str> {
        let ((name, shape), args) = (self.shape(store)?, store.args(self.lit.atom()));
        visit(self.lit.atom(), !self.lit.is_positive());
        match shape {
            Shape::All(sign) => args.iter().for_each(|&arg| visit(arg, sign)),
            Shape::One(sign) => visit(args[self.index as usize], sign),
            Shape::Some(parts) => parts.iter().for_each(|&(at, sign)| visit(args[at], sign)),
        }
        Some(name)
    }

    /// Appends the clause, if there is one with this index.
    pub(crate) fn clause(self, store: &TermStore, out: &mut Vec<Lit>) -> Option<()> {
        self.visit(store, |formula, sign| out.push(Lit::of(store, formula).signed(sign))).map(drop)
    }
}
