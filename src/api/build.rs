//! Making sorts and terms.

use std::fmt::Display;

use chronosmt_number::{BitVector, Rational};
use chronosmt_solver::Error;
use chronosmt_terms::{self as inner, Attribute, SortError, TermStore};

use super::{Func, Op, Solver, Sort, Term};

/// # Sorts and terms
///
/// These fail with [`Error::Foreign`] on what another solver made, and with [`Error::IllSorted`] on
/// parts that don't fit. An integer may stand where a real is wanted. Names serve only for display:
/// each declaration is new, whatever its name.
impl Solver {
    /// Runs a builder, and words its error.
    pub(super) fn build<T>(
        &mut self,
        make: impl FnOnce(&mut TermStore) -> Result<T, SortError>,
    ) -> Result<T, Error> {
        let store = self.inner.terms_mut();
        make(store).map_err(|error| {
            Error::IllSorted(match error {
                SortError::Argument { position, expected, found } => {
                    let [expected, found] = [expected, found].map(|sort| store.display_sort(sort));
                    format!("argument {} has sort {found}, expected {expected}", position + 1)
                }
                error => error.to_string(),
            })
        })
    }

    /// A new uninterpreted sort.
    pub fn declare_sort(&mut self, name: &str) -> Sort {
        self.owner.sort(self.inner.terms_mut().declare_sort(name))
    }

    /// The sort of the bit-vectors of a width, from 1 to 2^20.
    pub fn bitvector_sort(&mut self, width: u32) -> Result<Sort, Error> {
        self.build(|store| store.bitvector_sort(width)).map(|sort| self.owner.sort(sort))
    }

    /// The sort of the arrays from `index` to `element`.
    pub fn array_sort(&mut self, index: Sort, element: Sort) -> Result<Sort, Error> {
        let (index, element) = (self.owner.open_sort(index)?, self.owner.open_sort(element)?);
        self.build(|store| store.array_sort(index, element)).map(|sort| self.owner.sort(sort))
    }

    /// A new unknown.
    pub fn declare_const(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let sort = self.owner.open_sort(sort)?;
        Ok(self.owner.term(self.inner.terms_mut().declare_const(name, sort)))
    }

    /// A new uninterpreted function.
    pub fn declare_fun(&mut self, name: &str, domain: &[Sort], range: Sort) -> Result<Func, Error> {
        let domain: Vec<_> =
            domain.iter().map(|&sort| self.owner.open_sort(sort)).collect::<Result<_, _>>()?;
        let range = self.owner.open_sort(range)?;
        Ok(self.owner.func(self.inner.terms_mut().declare_fun(name, &domain, range)))
    }

    /// A constant: an integer if it is whole, and else a real.
    pub fn number(&mut self, value: impl Into<Rational>) -> Term {
        self.owner.term(self.inner.terms_mut().numeral(value.into()))
    }

    /// A constant bit-vector.
    pub fn bitvector(&mut self, value: &BitVector) -> Result<Term, Error> {
        self.build(|store| store.bitvector(value)).map(|term| self.owner.term(term))
    }

    /// The array of this sort that has `element` at every index.
    pub fn const_array(&mut self, sort: Sort, element: Term) -> Result<Term, Error> {
        let (sort, element) = (self.owner.open_sort(sort)?, self.owner.open_term(element)?);
        self.build(|store| store.const_array(sort, element)).map(|term| self.owner.term(term))
    }

    /// An operator applied to arguments.
    pub fn apply(&mut self, op: Op, args: &[Term]) -> Result<Term, Error> {
        let args = self.owner.open_terms(args)?;
        self.build(|store| op.apply(store, &args)).map(|term| self.owner.term(term))
    }

    /// A function applied to arguments.
    pub fn call(&mut self, func: Func, args: &[Term]) -> Result<Term, Error> {
        let (op, args) =
            (inner::Op::Apply(self.owner.open_func(func)?), self.owner.open_terms(args)?);
        self.build(|store| store.apply(op, &args)).map(|term| self.owner.term(term))
    }

    /// A new variable, for one quantifier to bind.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Result<Term, Error> {
        let sort = self.owner.open_sort(sort)?;
        Ok(self.owner.term(self.inner.terms_mut().variable(name, sort)))
    }

    /// The formula that says that `body` holds for all values of the variables. Each pattern is
    /// a trigger; without any they are inferred.
    ///
    /// ```
    /// use chronosmt::{Answer, Op, Solver, Sort};
    ///
    /// let mut solver = Solver::default();
    /// let f = solver.declare_fun("f", &[Sort::INT], Sort::INT)?;
    /// let (x, three) = (solver.variable("x", Sort::INT)?, solver.number(3));
    /// let (fx, f3) = (solver.call(f, &[x])?, solver.call(f, &[three])?);
    /// let grows = solver.apply(Op::Gt, &[fx, x])?;
    /// let axiom = solver.forall(&[x], grows, &[&[fx]])?;
    /// let is_fixed = solver.apply(Op::Eq, &[f3, three])?;
    /// assert_eq!(solver.check_assuming(&[axiom, is_fixed])?, Answer::Unsat);
    /// # Ok::<(), chronosmt::Error>(())
    /// ```
    pub fn forall(
        &mut self,
        variables: &[Term],
        body: Term,
        patterns: &[&[Term]],
    ) -> Result<Term, Error> {
        self.quantify(true, variables, body, patterns)
    }

    /// The same for some values of the variables.
    pub fn exists(
        &mut self,
        variables: &[Term],
        body: Term,
        patterns: &[&[Term]],
    ) -> Result<Term, Error> {
        self.quantify(false, variables, body, patterns)
    }

    fn quantify(
        &mut self,
        is_universal: bool,
        variables: &[Term],
        body: Term,
        patterns: &[&[Term]],
    ) -> Result<Term, Error> {
        let (variables, body) = (self.owner.open_terms(variables)?, self.owner.open_term(body)?);
        let mut attributes = Vec::new();
        for pattern in patterns {
            let terms = self.owner.open_terms(pattern)?;
            attributes.push(self.build(|store| store.attribute(Attribute::Pattern(&terms)))?);
        }
        let bind = if is_universal { TermStore::forall } else { TermStore::exists };
        self.build(|store| bind(store, &variables, body, &attributes))
            .map(|term| self.owner.term(term))
    }

    /// The sort of a term.
    pub fn sort(&self, term: Term) -> Result<Sort, Error> {
        Ok(self.owner.sort(self.inner.terms().sort(self.owner.open_term(term)?)))
    }

    /// A term as SMT-LIB text, with shared subterms bound by `let`.
    pub fn display(&self, term: Term) -> Result<impl Display + '_, Error> {
        Ok(self.inner.terms().display(self.owner.open_term(term)?))
    }
}
