//! Actions that make terms.

use chronosmt_number::Rational;
use chronosmt_terms::{Op, Sort, SortError, Term};

use super::Builder;
use crate::smtlib::command::{Indexed, Span};
use crate::smtlib::error::{Cause, Excerpt, Failure};
use crate::smtlib::lexer::{decode, is_symbol, without_bars};
use crate::smtlib::scope::Function;
use crate::smtlib::theories::Missing;

impl Builder<'_> {
    /// Adds a term to a list of `count`, and gives the new count.
    #[inline]
    pub(crate) fn push_term(&mut self, count: u32, term: Term) -> u32 {
        self.lists.terms.push(term);
        count + 1
    }

    pub(crate) fn push_echoed(&mut self, term: Term, text: Span) {
        self.lists.echoed.push((term, text));
    }

    pub(crate) fn number(&mut self, literal: Span) -> Result<Term, Failure> {
        self.literal(literal.of(self.text), false).ok_or_else(|| Cause::TooLarge.at(literal.start))
    }

    fn literal(&mut self, digits: &[u8], is_negated: bool) -> Option<Term> {
        let size = Rational::from_decimal(&decode(digits))?;
        let value = if is_negated { -size } else { size };
        let is_integer = self.scope.numerals == Sort::INT && !digits.contains(&b'.');
        Some(if is_integer { self.store.numeral(value) } else { self.store.number(value) })
    }

    #[inline]
    pub(super) fn resolve(&self, name: Span) -> Option<Function> {
        let symbol = self.find(name)?;
        match self.lists.locals.get(symbol) {
            Some(term) => Some(Function::Defined(term)),
            None => self.scope.function(symbol),
        }
    }

    /// A name without arguments.
    #[inline]
    pub(crate) fn constant(&mut self, name: Span) -> Result<Term, Failure> {
        match self.resolve(name) {
            Some(Function::Constant(term) | Function::Defined(term) | Function::Named(term)) => {
                Ok(term)
            }
            Some(Function::Refused(theory)) => Err(Cause::Missing(theory).at(name.start)),
            Some(Function::Constructor(family, variant)) => {
                self.construct(name, (family, variant), None, 0)
            }
            Some(_) => Err(self.blame(name, Cause::NotAConstant)),
            None => self.negative_number(name).ok_or_else(|| self.unknown_function(name)),
        }
    }

    /// `-1` is a symbol by the standard, but some clients mean the number.
    #[cold]
    fn negative_number(&mut self, name: Span) -> Option<Term> {
        let digits @ [b'0'..=b'9', ..] = name.of(self.text).strip_prefix(b"-")? else {
            return None;
        };
        self.literal(digits, true)
    }

    /// A name applied to the last `count` terms.
    pub(crate) fn apply(&mut self, name: Span, count: u32) -> Result<Term, Failure> {
        let first = self.lists.terms.len() - count as usize;
        let args = &self.lists.terms[first..];
        let term = match self.resolve(name) {
            Some(Function::Operator(Op::Sub)) if count == 1 => self.store.apply(Op::Neg, args),
            Some(Function::Operator(op)) => self.store.apply(op, args),
            Some(Function::Declared(func)) => self.store.apply(Op::Apply(func), args),
            Some(Function::Macro { signature, body }) => {
                let args = self.store.arguments_for(signature, args);
                args.map(|args| self.store.substitute(body, &args))
            }
            Some(Function::Refused(theory)) => return Err(Cause::Missing(theory).at(name.start)),
            Some(Function::Constructor(family, variant)) => {
                return self.construct(name, (family, variant), None, count);
            }
            Some(Function::Selector(family, variant, field)) => {
                return self.inspect(name, family, count, |variants| {
                    variants[variant as usize].selectors[field as usize]
                });
            }
            Some(_) => return Err(self.blame(name, Cause::NotAFunction)),
            None => match self
                .spelling(name)
                .strip_prefix(b"is-")
                .and_then(|rest| self.constructor(rest))
            {
                Some(constructor) => return self.test(name, constructor, count),
                None => return Err(self.unknown_function(name)),
            },
        };
        self.lists.terms.truncate(first);
        term.map_err(|error| self.misapplied(name, error))
    }

    /// `(as name sort)`, applied to the last `count` terms if there are any.
    pub(crate) fn qualified(
        &mut self,
        name: Span,
        sort: Sort,
        count: u32,
    ) -> Result<Term, Failure> {
        if self.spelling(name) == b"const" && count == 1 && self.store.array_parts(sort).is_some() {
            let element = self.lists.terms.pop().unwrap_or(Term::TRUE);
            return self
                .store
                .const_array(sort, element)
                .map_err(|error| self.misapplied(name, error));
        }
        let term = if let Some(Function::Constructor(family, variant)) = self.resolve(name) {
            self.construct(name, (family, variant), Some(sort), count)
        } else if count == 0 {
            self.constant(name)
        } else {
            self.apply(name, count)
        }?;
        let found = self.store.sort(term);
        if found != sort {
            let what = format!("'{}'", Excerpt::of_bytes(self.spelling(name)));
            return Err(Cause::wrong_sort(self.store, what, sort, found).at(name.start));
        }
        Ok(term)
    }

    /// `((_ name indices) terms)`, over the last `count` terms.
    pub(crate) fn apply_indexed(
        &mut self,
        Indexed { name, indices }: Indexed,
        count: u32,
    ) -> Result<Term, Failure> {
        if self.spelling(name) == b"is" {
            let text = without_bars(indices.of(self.text).trim_ascii());
            let unknown = || Cause::NotAConstructor(Excerpt::of_bytes(text)).at(name.start);
            return self.test(name, self.constructor(text).ok_or_else(unknown)?, count);
        }
        if self.spelling(name) != b"divisible" {
            return self.apply_to_bits(Indexed { name, indices }, count);
        }
        let digits = Some(indices.of(self.text).trim_ascii())
            .filter(|text| text.iter().all(u8::is_ascii_digit));
        let divisor = digits.and_then(|digits| Rational::from_decimal(&decode(digits)));
        let divisor =
            divisor.filter(Rational::is_positive).ok_or_else(|| Cause::Divisible.at(name.start))?;
        let (args, store) =
            (self.lists.terms.split_off(self.lists.terms.len() - count as usize), &mut *self.store);
        let [divisor, zero] = [divisor, Rational::ZERO].map(|value| store.numeral(value));
        let rest = match args[..] {
            [dividend] => store.apply(Op::Mod, &[dividend, divisor]),
            _ => Err(SortError::Arity { expected: 1, found: args.len() }),
        };
        rest.and_then(|rest| store.apply(Op::Eq, &[rest, zero]))
            .map_err(|error| self.misapplied(name, error))
    }

    pub(crate) fn unknown_function(&self, name: Span) -> Failure {
        self.unknown(name, Missing::of_function, Cause::UnknownSymbol)
    }

    /// Adds a binding to a `let` head of `count`, and gives the new count.
    #[inline]
    pub(crate) fn push_binding(&mut self, count: u32, name: Span, term: Term) -> u32 {
        self.lists.bindings.push((name, term));
        count + 1
    }

    /// Brings the last `count` bindings into scope, and gives `count` back.
    pub(crate) fn bind(&mut self, count: u32) -> Result<u32, Failure> {
        let outer = self.lists.locals.len();
        let first = self.lists.bindings.len() - count as usize;
        for index in first..self.lists.bindings.len() {
            let (name, term) = self.lists.bindings[index];
            self.bind_local(name, term, outer)?;
        }
        self.lists.bindings.truncate(first);
        Ok(count)
    }

    /// Binds a local name, which may hide only the first `outer` ones.
    pub(super) fn bind_local(&mut self, name: Span, term: Term, outer: u32) -> Result<(), Failure> {
        let symbol = self.intern(name);
        if self.lists.locals.bound_since(symbol, outer) {
            return Err(self.blame(name, Cause::BoundTwice));
        }
        self.lists.locals.bind(symbol, term);
        Ok(())
    }

    /// Ends the scope of the last `count` local names.
    pub(crate) fn unbind(&mut self, count: u32) {
        self.lists.locals.truncate(self.lists.locals.len() - count);
    }

    /// One attribute of `(! term ...)`.
    pub(crate) fn annotate(
        &mut self,
        term: Term,
        keyword: Span,
        value: Option<Span>,
    ) -> Result<Term, Failure> {
        if keyword.of(self.text) != b":named" {
            return self.advise(term, keyword, value);
        }
        let name = value
            .filter(|value| is_symbol(value.of(self.text)))
            .ok_or_else(|| Cause::NameNeeded.at(keyword.start))?;
        if self.store.is_open(term) {
            return Err(Cause::NamedParameter.at(name.start));
        }
        let symbol = self.intern(name);
        self.bind_function((symbol, name.start), Function::Named(term))?;
        Ok(term)
    }
}
