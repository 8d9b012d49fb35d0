//! Reading the last check's model, or the candidate that an incomplete search ended with.

use chronosmt_terms::{Evaluator, Model, Op, PostOrder, Term, TermStore, Value};

use super::{Evidence, Solver};
use crate::bulk::Bulk;
use crate::error::Error;
use crate::{HashMap, HashSet, Spend};

impl Solver {
    /// Evaluates the assertions and assumptions, within the budget of their check.
    pub(super) fn check_model(&mut self, assumptions: &[Term]) -> Result<(), Error> {
        let mut budget = self.pipeline.sat.budget().clone();
        let checked = self.evaluate_all(assumptions, &mut |steps| budget.spend(steps));
        *self.pipeline.sat.budget() = budget;
        checked
    }

    fn evaluate_all(&mut self, assumptions: &[Term], spend: Spend<'_>) -> Result<(), Error> {
        let originals: Vec<Term> =
            self.assertions.iter().map(|assertion| assertion.original).collect();
        for &assertion in originals.iter().chain(assumptions) {
            if self.evaluate(assertion, spend)? != Value::Bool(true) {
                return Err(Error::WrongModel(
                    self.terms().display_abridged(assertion, 20).to_string(),
                ));
            }
        }
        Ok(())
    }

    fn built_model(
        &mut self,
        spend: Spend<'_>,
    ) -> Result<(&TermStore, &mut (Model, Evaluator)), Error> {
        let Evidence::Sat(slot) = &mut self.evidence else { return Err(Error::NoModel) };
        let built = match slot {
            Some(built) => built,
            None => {
                let built = (self.pipeline.model(spend)?, Evaluator::default());
                slot.insert(Bulk::new(built, &self.pipeline.engine.store))
            }
        };
        Ok((&self.pipeline.engine.store, built))
    }

    /// The model that the last check found, and the terms with which to read it. After
    /// [`Unknown::Incomplete`](crate::Unknown::Incomplete) it is a candidate, which may break a
    /// quantifier or a product.
    ///
    /// # Errors
    /// The last check had another answer, or the assertions have changed since.
    pub fn model(&mut self) -> Result<(&TermStore, &Model), Error> {
        self.built_model(&mut |_| Ok(())).map(|(store, built)| (store, &built.0))
    }

    /// The value of any term in that model.
    ///
    /// # Errors
    /// As for [`model`](Self::model), or it depends on a quantifier that the search did not need.
    pub fn value(&mut self, term: Term) -> Result<Value, Error> {
        self.sort(term)?;
        let spend = &mut |_| Ok(());
        if self.quantified_parts(term, |_| false).is_empty() {
            return self.evaluate(term, spend);
        }
        self.model()?;
        let (root, value) = self.evaluate_as_encoded(term, spend)?;
        let unsettled = "a value that depends on an unexamined quantifier";
        self.is_settled(root).then_some(value).ok_or(Error::Unsupported(unsettled))
    }

    /// Whether the value of an evaluated term rests on no quantifier but those that were examined.
    fn is_settled(&self, root: Term) -> bool {
        let Evidence::Sat(Some(built)) = &self.evidence else { return false };
        let evaluator = &built.1;
        let examined: HashSet<Term> =
            self.pipeline.engine.instantiator.examined.iter().copied().collect();
        let (store, mut walk) = (self.terms(), PostOrder::start(root));
        let mut settled: HashMap<Term, bool> = HashMap::default();
        let is_leaf = |term: Term| store.binder(term).is_some() || !evaluator.knows(term);
        let of = |term: Term, settled: &HashMap<Term, bool>| {
            settled.get(&term).copied().unwrap_or_else(|| examined.contains(&term))
        };
        while let Some(term) = walk.next(store, |term| is_leaf(term) || settled.contains_key(&term))
        {
            let (args, is_settled) = (store.args(term), |&arg: &Term| of(arg, &settled));
            let is = |arg: Term, truth| evaluator.value(arg) == Some(&Value::Bool(truth));
            let verdict = match store.op(term) {
                op @ (Op::And | Op::Or) if is(term, op == Op::Or) => {
                    args.iter().any(|arg| is(*arg, op == Op::Or) && is_settled(arg))
                }
                Op::Ite => {
                    [args[0], args[if is(args[0], true) { 1 } else { 2 }]].iter().all(is_settled)
                }
                _ => args.iter().all(is_settled),
            };
            settled.insert(term, verdict);
        }
        of(root, &settled)
    }

    /// The closed quantified formulas in a term.
    fn quantified_parts(&self, root: Term, is_known: impl Fn(Term) -> bool) -> Vec<Term> {
        let (store, mut walk, mut seen, mut found) =
            (self.terms(), PostOrder::start(root), HashSet::default(), Vec::new());
        let mut is_done = |term: Term| {
            let is_new = !is_known(term) && seen.insert(term);
            found.extend((is_new && store.binder(term).is_some()).then_some(term));
            !is_new || store.binder(term).is_some()
        };
        while store.has_binders() && walk.next(store, &mut is_done).is_some() {}
        found
    }

    /// A term's value, where a quantifier has the value that the search gave it.
    fn evaluate(&mut self, term: Term, spend: Spend<'_>) -> Result<Value, Error> {
        self.built_model(spend)?;
        let Evidence::Sat(Some(built)) = &self.evidence else {
            return Err(Error::NoModel);
        };
        for formula in self.quantified_parts(term, |term| built.1.knows(term)) {
            let value = self.evaluate_as_encoded(formula, spend)?.1;
            self.built_model(spend)?.1.1.assume(formula, value);
        }
        let (store, (model, evaluator)) = self.built_model(spend)?;
        Ok(evaluator.evaluate_within(store, model, term, spend)?)
    }

    /// The term in the form that the search saw, and the value of that.
    fn evaluate_as_encoded(
        &mut self,
        term: Term,
        spend: Spend<'_>,
    ) -> Result<(Term, Value), Error> {
        let simplified = self.simplify_term(term);
        let root = self.pipeline.rewrite(simplified);
        let truths = Vec::from_iter(
            self.quantified_parts(root, |_| false)
                .into_iter()
                .map(|part| (part, self.pipeline.truth(part).unwrap_or(true))),
        );
        let (store, (model, evaluator)) = self.built_model(spend)?;
        truths.into_iter().for_each(|(part, truth)| evaluator.assume(part, Value::Bool(truth)));
        Ok((root, evaluator.evaluate_within(store, model, root, spend)?))
    }
}
