//! Reading the last check's model, or the candidate that an incomplete search ended with.

use chronosmt_terms::{Evaluator, Model, Op, PostOrder, Sort, Term, TermStore, Value};

use super::{Evidence, Solver};
use crate::HashSet;
use crate::error::Error;

impl Solver {
    pub(super) fn check_model(&mut self, assumptions: &[Term]) -> Result<(), Error> {
        let originals: Vec<Term> =
            self.assertions.iter().map(|assertion| assertion.original).collect();
        for &assertion in originals.iter().chain(assumptions) {
            if self.evaluate(assertion)? != Value::Bool(true) {
                return Err(Error::WrongModel(
                    self.terms().display_abridged(assertion, 20).to_string(),
                ));
            }
        }
        Ok(())
    }

    fn built_model(&mut self) -> Result<(&TermStore, &mut (Model, Evaluator)), Error> {
        let Evidence::Sat(slot) = &mut self.evidence else { return Err(Error::NoModel) };
        let built = slot.get_or_insert_with(|| (self.pipeline.model(), Evaluator::default()));
        Ok((&self.pipeline.engine.store, built))
    }

    /// The model that the last check found, and the terms with which to read it. After
    /// [`Unknown::Incomplete`](crate::Unknown::Incomplete) it is a candidate, which may break a
    /// quantifier or a product.
    ///
    /// # Errors
    /// The last check had another answer, or the assertions have changed since.
    pub fn model(&mut self) -> Result<(&TermStore, &Model), Error> {
        self.built_model().map(|(store, built)| (store, &built.0))
    }

    /// The value of any term in that model.
    ///
    /// # Errors
    /// As for [`model`](Self::model), or the term has a quantifier that no assertion has.
    pub fn value(&mut self, term: Term) -> Result<Value, Error> {
        self.sort(term)?;
        self.built_model()?;
        let formulas = self.quantified_parts(term, |_| false);
        if !formulas.is_empty()
            && !self.asserted_quantifiers().is_superset(&HashSet::from_iter(formulas))
        {
            return Err(Error::Unsupported(
                "the value of a quantified formula that is not asserted",
            ));
        }
        self.evaluate(term)
    }

    fn asserted_quantifiers(&self) -> HashSet<Term> {
        let roots = self.assertions.iter().map(|assertion| assertion.original);
        roots.flat_map(|root| self.quantified_parts(root, |_| false)).collect()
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
    fn evaluate(&mut self, term: Term) -> Result<Value, Error> {
        self.built_model()?;
        let Evidence::Sat(Some((_, evaluator))) = &self.evidence else {
            return Err(Error::NoModel);
        };
        for formula in self.quantified_parts(term, |term| evaluator.knows(term)) {
            let simplified = self.simplify(formula)?;
            let rewritten = self.pipeline.rewrite(simplified);
            let parts = self.quantified_parts(rewritten, |_| false);
            let truths: Vec<bool> =
                parts.iter().map(|&part| self.pipeline.truth(part).unwrap_or(true)).collect();
            let (store, (model, evaluator)) = self.built_model()?;
            parts
                .into_iter()
                .zip(truths)
                .for_each(|(part, truth)| evaluator.assume(part, Value::Bool(truth)));
            let value = evaluator.evaluate(store, model, rewritten);
            evaluator.assume(formula, value);
        }
        self.built_model().map(|(store, (model, evaluator))| evaluator.evaluate(store, model, term))
    }

    /// A formula's value, where each comparison and quantifier has the value that the search gave
    /// it. A candidate may break a product, but it satisfies the assertions in this sense.
    fn holds_in_search(&mut self, formula: Term, evaluator: &mut Evaluator) -> Result<bool, Error> {
        let simplified = self.simplify(formula)?;
        let root = self.pipeline.rewrite(simplified);
        let (store, mut walk, mut seen) =
            (self.terms(), PostOrder::start(root), HashSet::default());
        let mut is_done = |term: Term| {
            let is_quantifier = store.binder(term).is_some();
            let is_comparison = matches!(store.op(term), Op::Le | Op::Ge | Op::Eq)
                && store.sort(store.args(term)[0]).is_number();
            if !evaluator.knows(term) && (is_quantifier || is_comparison) {
                let truth = self.pipeline.truth(term).or(is_quantifier.then_some(true));
                truth.into_iter().for_each(|truth| evaluator.assume(term, Value::Bool(truth)));
            }
            evaluator.knows(term) || !seen.insert(term)
        };
        while walk.next(store, &mut is_done).is_some() {}
        let (store, (model, _)) = self.built_model()?;
        Ok(evaluator.evaluate(store, model, root) == Value::Bool(true))
    }

    /// The names of the [`Op::Label`]s that have their value in the last search's assignment, along
    /// one way in which it satisfies the assertions.
    ///
    /// # Errors
    /// As for [`model`](Self::model).
    pub fn labels(&mut self) -> Result<Vec<String>, Error> {
        let mut todo: Vec<Term> =
            self.assertions.iter().rev().map(|assertion| assertion.original).collect();
        let (mut seen, mut names) = (HashSet::default(), Vec::new());
        let mut evaluator = Evaluator::default();
        self.built_model()?;
        while let Some(formula) = todo.pop() {
            let (op, args) = (self.terms().op(formula), self.terms().args(formula).to_vec());
            let is_connective = !matches!(op, Op::Forall(_) | Op::Exists(_))
                && args.iter().all(|&arg| self.terms().sort(arg) == Sort::BOOL);
            if !is_connective || !seen.insert(formula) {
                continue;
            }
            let truths: Vec<bool> = args
                .iter()
                .map(|&arg| self.holds_in_search(arg, &mut evaluator))
                .collect::<Result<_, Error>>()?;
            let deciding = match op {
                Op::And | Op::Or => truths.iter().position(|&truth| truth == (op == Op::Or)),
                Op::Implies => (0..args.len()).find(|&at| truths[at] == (at + 1 == args.len())),
                _ => None,
            };
            match (op, deciding) {
                (Op::Ite, _) => todo.extend([args[if truths[0] { 1 } else { 2 }], args[0]]),
                (_, Some(at)) => todo.push(args[at]),
                (_, None) => todo.extend(args.iter().rev()),
            }
            if let Op::Label(name, wanted) = op {
                names.extend((truths[0] == wanted).then(|| self.terms().name(name).to_owned()));
            }
        }
        Ok(names)
    }
}
