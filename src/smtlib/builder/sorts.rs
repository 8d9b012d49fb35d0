//! Actions that make sorts.

use chronosmt_terms::{Sort, SortError};

use super::Builder;
use crate::smtlib::command::Span;
use crate::smtlib::error::{Cause, Failure};
use crate::smtlib::scope::SortName;
use crate::smtlib::theories::Missing;

impl Builder<'_> {
    /// Adds a sort to a list of `count`, and gives the new count.
    pub(crate) fn push_sort(&mut self, count: u32, sort: Sort) -> u32 {
        self.lists.sorts.push(sort);
        count + 1
    }

    /// A name applied to the last `count` sorts, if there are any.
    pub(crate) fn sort(&mut self, name: Span, count: u32) -> Result<Sort, Failure> {
        let meaning = self.find(name).and_then(|symbol| {
            let local = self.lists.sort_locals.get(symbol);
            local.map(SortName::Defined).or_else(|| self.scope.sort(symbol))
        });
        let first = self.lists.sorts.len() - count as usize;
        let args = &self.lists.sorts[first..];
        let arity = |expected| {
            let found = args.len();
            if found == expected { Ok(()) } else { Err(SortError::Arity { expected, found }) }
        };
        let sort = match meaning {
            Some(SortName::Declared(sort) | SortName::Defined(sort)) => arity(0).map(|()| sort),
            Some(SortName::Constructor(constructor)) => self.store.sort_instance(constructor, args),
            Some(SortName::Macro(signature)) => {
                let placeholders = self.store.domain(signature).to_vec();
                arity(placeholders.len()).and_then(|()| {
                    let pairs = placeholders.into_iter().zip(args.iter().copied());
                    self.store.substitute_sorts(self.store.range(signature), pairs)
                })
            }
            Some(SortName::Refused(theory)) => return Err(Cause::Missing(theory).at(name.start)),
            None if self.spelling(name) == b"RoundingMode" => {
                let (checked, sort) = (arity(0), self.rounding_mode(name)?);
                checked.map(|()| sort)
            }
            None => return Err(self.unknown_sort(name)),
        };
        self.lists.sorts.truncate(first);
        sort.map_err(|error| self.misapplied(name, error))
    }

    pub(crate) fn unknown_sort(&self, name: Span) -> Failure {
        self.unknown(name, Missing::of_sort, Cause::UnknownSort)
    }
}
