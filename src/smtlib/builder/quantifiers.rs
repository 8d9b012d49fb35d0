//! Actions for quantifiers, their attributes, and recursive definitions.

use chronosmt_terms::{Attribute, Op, Sort, Term};

use super::Builder;
use super::declarations::Placed;
use crate::smtlib::command::{Command, Span};
use crate::smtlib::error::{Cause, Failure};
use crate::smtlib::lexer::unquote;
use crate::smtlib::scope::Function;

#[derive(Default)]
pub(super) struct Pending {
    /// The variables of the unfinished quantifiers, innermost last.
    variables: Vec<Term>,
    /// Their attributes, each with the term that it was written on.
    attributes: Vec<(Term, Term)>,
    /// Per unfinished quantifier, the attributes before it.
    marks: Vec<usize>,
    /// The recursive functions being defined: each applied to its variables, and their names.
    heads: Vec<(Term, Vec<(Span, Term)>)>,
    axioms: Vec<Term>,
}

impl Builder<'_> {
    /// Adds a variable to a list of `count`, and gives the new count.
    pub(crate) fn push_variable(&mut self, count: u32, name: Span, sort: Sort) -> u32 {
        let symbol = self.intern(name);
        let variable = self.store.variable_of(symbol, sort);
        self.push_binding(count, name, variable)
    }

    /// Brings the last `count` variables into scope, and gives `count` back.
    pub(crate) fn open_quantifier(&mut self, count: u32) -> Result<u32, Failure> {
        let (pending, bindings) = (&mut self.lists.quantifiers, &self.lists.bindings);
        pending
            .variables
            .extend(bindings[bindings.len() - count as usize..].iter().map(|binding| binding.1));
        pending.marks.push(pending.attributes.len());
        self.bind(count)
    }

    pub(crate) fn quantify(
        &mut self,
        (word, count): (Span, u32),
        body: Term,
    ) -> Result<Term, Failure> {
        self.unbind(count);
        let pending = &mut self.lists.quantifiers;
        let variables = pending.variables.split_off(pending.variables.len() - count as usize);
        let attributes = pending.attributes.drain(pending.marks.pop().unwrap_or(0)..);
        let attributes: Vec<Term> =
            attributes.filter(|entry| entry.0 == body).map(|entry| entry.1).collect();
        let formula = match (word.of(self.text), self.store.sort(body)) {
            (b"forall", Sort::BOOL) => self.store.forall(&variables, body, &attributes),
            (_, Sort::BOOL) => self.store.exists(&variables, body, &attributes),
            (_, found) => {
                let what = "the body of the quantifier".to_owned();
                return Err(Cause::wrong_sort(self.store, what, Sort::BOOL, found).at(word.start));
            }
        };
        formula.map_err(|error| self.misapplied(word, error))
    }

    fn attach(&mut self, term: Term, attribute: Attribute<'_>) -> Term {
        if !self.lists.quantifiers.marks.is_empty() {
            self.lists
                .quantifiers
                .attributes
                .extend(self.store.attribute(attribute).map(|a| (term, a)));
        }
        term
    }

    /// `:pattern` with the last `count` terms.
    pub(crate) fn pattern(&mut self, term: Term, count: Option<u32>) -> Term {
        let terms =
            self.lists.terms.split_off(self.lists.terms.len() - count.unwrap_or(0) as usize);
        self.attach(term, Attribute::Pattern(&terms))
    }

    pub(crate) fn no_pattern(&mut self, term: Term, avoided: Term) -> Term {
        self.attach(term, Attribute::NoPattern(avoided))
    }

    /// An attribute whose value is no term. Unknown ones are skipped.
    pub(super) fn advise(
        &mut self,
        term: Term,
        keyword: Span,
        value: Option<Span>,
    ) -> Result<Term, Failure> {
        let Some(value) = value else { return Ok(term) };
        Ok(match keyword.of(self.text) {
            b":qid" => self.attach(term, Attribute::Name(&unquote(value.of(self.text)))),
            b":weight" => self.attach(term, Attribute::Weight(self.count(value)?)),
            word @ (b":lblpos" | b":lblneg") => {
                let label = Op::Label(self.intern(value), word == b":lblpos");
                self.store.apply(label, &[term]).map_err(|error| self.misapplied(keyword, error))?
            }
            _ => term,
        })
    }

    /// Declares a recursive function of the last `count` variables.
    pub(crate) fn signature(
        &mut self,
        name: Placed,
        count: u32,
        range: Sort,
    ) -> Result<(), Failure> {
        let bindings = self.lists.bindings.split_off(self.lists.bindings.len() - count as usize);
        let variables: Vec<Term> = bindings.iter().map(|binding| binding.1).collect();
        let domain: Vec<Sort> =
            variables.iter().map(|&variable| self.store.sort(variable)).collect();
        let func = self.store.declare_symbol(name.0, &domain, range);
        let head = self.store.intern(Op::Apply(func), &variables, range);
        self.lists.quantifiers.heads.push((head, bindings));
        let meaning = if count == 0 { Function::Constant(head) } else { Function::Declared(func) };
        self.bind_function(name, meaning).map(drop)
    }

    /// Brings the variables of the next body into scope.
    pub(crate) fn enter_body(&mut self) -> Result<(), Failure> {
        let pending = &self.lists.quantifiers;
        let bindings = pending.heads.get(pending.axioms.len()).map(|head| head.1.clone());
        self.lists.locals.truncate(0);
        bindings
            .into_iter()
            .flatten()
            .try_for_each(|(name, variable)| self.bind_local(name, variable, 0))
    }

    pub(crate) fn leave_body(&mut self, start: u32, body: Term) -> Result<(), Failure> {
        let (pending, store) = (&mut self.lists.quantifiers, &mut *self.store);
        let &(head, _) =
            pending.heads.get(pending.axioms.len()).ok_or_else(|| Cause::Unmatched.at(start))?;
        let (range, found) = (store.sort(head), store.sort(body));
        let Some(body) = store.coerce(body, range) else {
            return Err(Cause::wrong_sort(store, "the body".to_owned(), range, found).at(start));
        };
        let name = if let Op::Apply(func) = store.op(head) { store.func_name(func) } else { None };
        let (name, variables) = (name.unwrap_or_default().to_owned(), store.args(head).to_vec());
        let pattern = [head];
        let attributes =
            [Attribute::Pattern(&pattern), Attribute::Definition, Attribute::Name(&name)];
        let attributes: Vec<Term> =
            attributes.into_iter().flat_map(|a| store.attribute(a)).collect();
        let equation = store.intern(Op::Eq, &[head, body], Sort::BOOL);
        pending.axioms.push(store.forall(&variables, equation, &attributes).map_err(Cause::Sort)?);
        self.enter_body()
    }

    pub(crate) fn define_recursive(&mut self) -> Result<Command, Failure> {
        let Pending { heads, axioms, .. } = &self.lists.quantifiers;
        if heads.len() != axioms.len() {
            return Err(Cause::Unmatched.into());
        }
        Ok(Command::Define(self.store.intern(Op::And, axioms, Sort::BOOL)))
    }
}
