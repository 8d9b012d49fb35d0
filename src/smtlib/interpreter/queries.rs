//! The commands that read models, cores, proofs and assertions.
//!
//! Each reply is put together before any of it is sent, so a failure never leaves half of one.

use std::fmt::Display;

use chronosmt_solver::{Error, Unknown};
use chronosmt_terms::{Op, Sort, Term, TermStore};
use rustc_hash::FxHashSet;

use super::{Interpreter, Reply};
use crate::smtlib::error::{Cause, Failure};
use crate::smtlib::lexer::tidy;
use crate::smtlib::scope::Function;
use crate::smtlib::theories;

impl Reply {
    /// A list on one line.
    pub(super) fn list(items: impl IntoIterator<Item = String>) -> Reply {
        Reply::Text(format!("({})", Vec::from_iter(items).join(" ")))
    }

    /// A list with one line for each item.
    fn lines(items: impl Iterator<Item = String>) -> Reply {
        let lines: String = items.map(|item| format!("  {item}\n")).collect();
        Reply::Text(format!("(\n{lines})"))
    }
}

/// The labels of the `chosen` terms, in the script's order and one for each term.
fn labels<T>(labelled: &[(Term, T)], chosen: Vec<Term>) -> impl Iterator<Item = &T> {
    let mut chosen = FxHashSet::from_iter(chosen);
    labelled.iter().filter(move |(term, _)| chosen.remove(term)).map(|(_, label)| label)
}

impl Interpreter {
    pub(super) fn get_model(&mut self) -> Result<Reply, Failure> {
        let (store, model) = self.solver.model()?;
        let declared = self.scope.functions().filter_map(|(_, meaning)| match meaning {
            Function::Declared(func) => Some(func),
            Function::Constant(term) => match store.op(term) {
                Op::Apply(func) => Some(func),
                _ => None,
            },
            _ => None,
        });
        let mut declared = Vec::from_iter(declared);
        declared.sort_by_key(|&func| model.rank(func));
        Ok(Reply::lines(
            declared.into_iter().map(|func| store.display_definition(model, func).to_string()),
        ))
    }

    pub(super) fn get_value(&mut self, text: &[u8]) -> Result<Reply, Failure> {
        if let Some(Unknown::Exhausted(_)) = self.reason_unknown {
            return Err(Cause::CutShort.into());
        }
        let mut pairs = Vec::new();
        for &(term, span) in &self.lists.echoed {
            let value = self.solver.value(term)?;
            let value = self.solver.terms().display_value(&value, self.solver.terms().sort(term));
            pairs.push(format!("({} {value})", tidy(span.of(text))));
        }
        Ok(Reply::list(pairs))
    }

    pub(super) fn get_assignment(&mut self) -> Result<Reply, Failure> {
        // Without a model this is an error even if nothing is named.
        self.solver.model()?;
        let mut pairs = Vec::new();
        for (name, meaning) in self.scope.functions() {
            if let Function::Named(term) = meaning
                && self.solver.terms().sort(term) == Sort::BOOL
            {
                let value = match self.solver.value(term) {
                    Err(Error::Unsupported(_)) => continue,
                    value => value?,
                };
                let store = self.solver.terms();
                let name = TermStore::display_name(store.name(name));
                pairs.push(format!("({name} {})", store.display_value(&value, Sort::BOOL)));
            }
        }
        Ok(Reply::list(pairs))
    }

    /// Z3's `(labels)`. Boogie asks for them even after a check that ran out of time.
    pub(super) fn labels(&mut self) -> Result<Reply, Failure> {
        let names = match self.reason_unknown {
            Some(Unknown::Exhausted(_)) => Vec::new(),
            _ => self.solver.labels()?,
        };
        let names = names.iter().map(|name| TermStore::display_name(name).to_string());
        Ok(Reply::list(["labels".to_owned()].into_iter().chain(names)))
    }

    pub(super) fn get_assertions(&self) -> Reply {
        let store = self.solver.terms();
        Reply::lines(self.stack.assertions().iter().map(|&term| store.display(term).to_string()))
    }

    pub(super) fn get_unsat_core(&mut self) -> Result<Reply, Failure> {
        if !self.settings.produce_unsat_cores {
            return Err(Cause::CoresOff.into());
        }
        let core = self.solver.unsat_core()?;
        let store = self.solver.terms();
        let names = labels(self.stack.tracked(), core).map(|&name| store.name(name));
        Ok(Reply::list(names.map(|name| TermStore::display_name(name).to_string())))
    }

    /// The last check's proof, or none if its logic has no proofs.
    pub(crate) fn proof(&self) -> Result<Option<impl Display + '_>, Error> {
        if !self.logic.as_deref().is_none_or(theories::has_proofs) {
            return Ok(None);
        }
        match self.solver.proof() {
            Err(Error::Unsupported(_)) => Ok(None),
            proof => proof.map(Some),
        }
    }

    pub(super) fn get_proof(&self) -> Result<Reply, Failure> {
        Ok(self.proof()?.map_or(Reply::Unsupported, |proof| Reply::Text(format!("(\n{proof})"))))
    }

    pub(super) fn get_unsat_assumptions(&mut self) -> Result<Reply, Failure> {
        let failed = self.solver.unsat_assumptions()?;
        Ok(Reply::list(labels(&self.assumptions, failed).cloned()))
    }
}
