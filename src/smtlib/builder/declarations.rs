//! Actions that declare and define names.
//!
//! A name declared again after `reset-assertions`, and in the same way, keeps its identity. It
//! thus still fits the older functions and definitions that mention it.

use chronosmt_terms::{Op, Sort, SortConstructor, Symbol, Term};

use super::Builder;
use crate::smtlib::command::{Command, Span};
use crate::smtlib::error::{Cause, Excerpt, Failure};
use crate::smtlib::lexer::decode;
use crate::smtlib::scope::{Function, SortName};

/// A name that a command sets out to declare or define.
#[derive(Clone, Copy)]
pub(crate) enum NewName {
    Function(Symbol),
    Sort(Symbol),
}

/// A symbol and its offset in the command.
pub(super) type Placed = (Symbol, u32);

impl Builder<'_> {
    pub(crate) fn new_function(&mut self, name: Span) -> Placed {
        let symbol = self.intern(name);
        self.lists.new_name = Some(NewName::Function(symbol));
        (symbol, name.start)
    }

    pub(crate) fn new_sort(&mut self, name: Span) -> Placed {
        let symbol = self.intern(name);
        self.lists.new_name = Some(NewName::Sort(symbol));
        (symbol, name.start)
    }

    pub(crate) fn parameter(&mut self, name: Span, sort: Sort) -> Result<(), Failure> {
        let parameter = self.store.parameter(self.lists.sorts.len(), sort);
        self.lists.sorts.push(sort);
        self.bind_local(name, parameter, 0)
    }

    pub(crate) fn sort_parameter(&mut self, name: Span) -> Result<(), Failure> {
        let symbol = self.intern(name);
        if self.lists.sort_locals.get(symbol).is_some() {
            return Err(self.blame(name, Cause::BoundTwice));
        }
        let placeholder = self.store.declare_sort(&decode(self.spelling(name)));
        self.lists.sorts.push(placeholder);
        self.lists.sort_locals.bind(symbol, placeholder);
        Ok(())
    }

    pub(crate) fn declare_function(
        &mut self,
        name: Placed,
        range: Sort,
    ) -> Result<Command, Failure> {
        let (store, domain) = (&mut *self.store, self.lists.sorts.as_slice());
        let meaning = match self.scope.function(name.0) {
            Some(old @ Function::Constant(term))
                if domain.is_empty() && store.sort(term) == range =>
            {
                old
            }
            Some(old @ Function::Declared(func))
                if store.domain(func) == domain && store.range(func) == range =>
            {
                old
            }
            _ => {
                let func = store.declare_symbol(name.0, domain, range);
                if domain.is_empty() {
                    Function::Constant(store.intern(Op::Apply(func), &[], range))
                } else {
                    Function::Declared(func)
                }
            }
        };
        self.bind_function(name, meaning)
    }

    pub(crate) fn define_function(
        &mut self,
        name: Placed,
        range: Sort,
        body: Term,
    ) -> Result<Command, Failure> {
        let found = self.store.sort(body);
        let Some(body) = self.store.coerce(body, range) else {
            let what = format!("the body of '{}'", Excerpt::of(self.store.name(name.0)));
            return Err(Cause::wrong_sort(self.store, what, range, found).at(name.1));
        };
        let meaning = match self.lists.sorts.as_slice() {
            [] => Function::Defined(body),
            domain => Function::Macro { signature: self.store.fresh_fun(domain, range), body },
        };
        self.bind_function(name, meaning)
    }

    pub(crate) fn declare_sort(
        &mut self,
        name: Placed,
        arity: Option<Span>,
    ) -> Result<Command, Failure> {
        let arity: usize = arity.map_or(Ok(0), |numeral| self.count(numeral))?;
        let spelling = self.store.name(name.0).to_owned();
        let meaning = match self.scope.sort(name.0) {
            Some(old @ SortName::Declared(_)) if arity == 0 => old,
            Some(old @ SortName::Constructor(family))
                if family != SortConstructor::ARRAY
                    && self.store.declaration(family).is_none()
                    && self.store.sort_arity(family) == arity =>
            {
                old
            }
            _ if arity == 0 => SortName::Declared(self.store.declare_sort(&spelling)),
            _ => SortName::Constructor(self.store.declare_sort_constructor(&spelling, arity)),
        };
        self.bind_sort(name, meaning)
    }

    pub(crate) fn define_sort(&mut self, name: Placed, body: Sort) -> Result<Command, Failure> {
        let meaning = match self.lists.sorts.as_slice() {
            [] => SortName::Defined(body),
            placeholders => SortName::Macro(self.store.fresh_fun(placeholders, body)),
        };
        self.bind_sort(name, meaning)
    }

    pub(super) fn bind_function(
        &mut self,
        name: Placed,
        meaning: Function,
    ) -> Result<Command, Failure> {
        if self.scope.bind_function(name.0, meaning) {
            Ok(Command::Done)
        } else {
            Err(self.taken(name))
        }
    }

    pub(super) fn bind_sort(
        &mut self,
        name: Placed,
        meaning: SortName,
    ) -> Result<Command, Failure> {
        if self.scope.bind_sort(name.0, meaning) {
            Ok(Command::Done)
        } else {
            Err(self.taken(name))
        }
    }

    #[cold]
    fn taken(&self, (symbol, offset): Placed) -> Failure {
        Cause::Redeclared(Excerpt::of(self.store.name(symbol))).at(offset)
    }
}
