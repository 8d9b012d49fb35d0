//! The actions of the grammar: they resolve names and check sorts while a command is parsed.

mod bitvectors;
mod datatypes;
mod declarations;
mod quantifiers;
mod sorts;
mod terms;

use chronosmt_terms::{Sort, SortError, Symbol, Term, TermStore};

use super::command::Span;
use super::error::{Cause, Excerpt, Failure};
use super::lexer::{decode, without_bars};
use super::namespace::Namespace;
use super::scope::Scope;
use super::theories::Missing;
pub(crate) use declarations::NewName;

/// The lists and local names of one command. They outlive it only to reuse their memory.
#[derive(Default)]
pub(crate) struct Lists {
    /// The arguments of all unfinished applications, innermost last.
    terms: Vec<Term>,
    /// Likewise for sorts. Below them lie the sorts of the parameters, or the domain, being declared.
    sorts: Vec<Sort>,
    /// The bindings of all unfinished `let` heads.
    bindings: Vec<(Span, Term)>,
    /// Parameters and `let` variables, which hide the names in the scope.
    locals: Namespace<Term>,
    sort_locals: Namespace<Sort>,
    datatypes: datatypes::Pending,
    quantifiers: quantifiers::Pending,
    /// The terms of `get-value` or `check-sat-assuming`, with their text.
    pub(crate) echoed: Vec<(Term, Span)>,
    /// The name that the command is about to declare.
    pub(crate) new_name: Option<NewName>,
}

impl Lists {
    /// The names that were bound where the last command stopped.
    pub(crate) fn local_names(&self) -> impl Iterator<Item = Symbol> {
        self.locals.since(0).map(|local| local.0)
    }
}

pub(crate) struct Builder<'a> {
    text: &'a [u8],
    store: &'a mut TermStore,
    scope: &'a mut Scope,
    lists: &'a mut Lists,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(
        text: &'a [u8],
        store: &'a mut TermStore,
        scope: &'a mut Scope,
        lists: &'a mut Lists,
    ) -> Builder<'a> {
        lists.terms.clear();
        lists.sorts.clear();
        lists.bindings.clear();
        lists.locals.truncate(0);
        lists.sort_locals.truncate(0);
        lists.datatypes = Default::default();
        lists.quantifiers = Default::default();
        lists.echoed.clear();
        lists.new_name = None;
        Builder { text, store, scope, lists }
    }

    pub(crate) fn text(&self) -> &'a [u8] {
        self.text
    }

    /// A numeral that counts something.
    pub(crate) fn count<T: std::str::FromStr>(&self, numeral: Span) -> Result<T, Failure> {
        decode(numeral.of(self.text)).parse().map_err(|_| Cause::TooLarge.at(numeral.start))
    }

    pub(crate) fn unknown_command(&self, name: Span) -> Failure {
        self.unknown(name, Missing::of_command, Cause::UnknownCommand)
    }

    #[inline]
    fn spelling(&self, name: Span) -> &'a [u8] {
        without_bars(name.of(self.text))
    }

    /// The symbol of a name that is being bound.
    fn intern(&mut self, name: Span) -> Symbol {
        self.store.symbol(&decode(self.spelling(name)))
    }

    /// The symbol of a name that is being used. Only a miss pays for decoding.
    #[inline]
    fn find(&self, name: Span) -> Option<Symbol> {
        let spelling = self.spelling(name);
        self.store
            .find_symbol(spelling)
            .or_else(|| self.store.find_symbol(decode(spelling).as_bytes()))
    }

    #[cold]
    fn blame(&self, name: Span, cause: fn(Excerpt) -> Cause) -> Failure {
        cause(Excerpt::of_bytes(self.spelling(name))).at(name.start)
    }

    /// Blames a missing theory if one predefines the name, and the name otherwise.
    #[cold]
    fn unknown(
        &self,
        name: Span,
        theory: fn(&str) -> Option<Missing>,
        cause: fn(Excerpt) -> Cause,
    ) -> Failure {
        match theory(&decode(self.spelling(name))) {
            Some(theory) => Cause::Missing(theory).at(name.start),
            None => self.blame(name, cause),
        }
    }

    #[cold]
    fn misapplied(&self, name: Span, error: SortError) -> Failure {
        let start = name.start;
        let name = Excerpt::of_bytes(self.spelling(name));
        match error {
            SortError::Argument { position, expected, found } => {
                let what = format!("argument {} of '{name}'", position + 1);
                Cause::wrong_sort(self.store, what, expected, found)
            }
            error => Cause::Application { name, error },
        }
        .at(start)
    }
}
