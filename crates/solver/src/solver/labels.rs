//! The labels that lie on one way in which the last assignment satisfies the assertions.

use chronosmt_terms::{Evaluator, Op, PostOrder, Sort, Term, Value};

use super::Solver;
use crate::HashSet;
use crate::error::Error;

impl Solver {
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
        let (store, model) = self.model()?;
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
        self.model()?;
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
