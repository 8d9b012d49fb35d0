//! The definitions of the slack variables, over the problem's own variables. They never change.

use std::ops::Range;

use chronosmt_number::Rational;

use crate::Variable;
use crate::delta::approximate;
use crate::row::Row;

#[derive(Default)]
pub(crate) struct Sums {
    /// Per variable, its span of the arrays below, which is empty unless it is a slack variable.
    spans: Vec<Range<u32>>,
    terms: Vec<(Variable, f64)>,
    coefficients: Vec<Rational>,
    /// Per variable, the slack variables whose definitions have it.
    users: Vec<Vec<Variable>>,
    is_integer: Vec<bool>,
    /// The problem variables that are integers.
    integers: Vec<Variable>,
}

impl Sums {
    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// Adds a variable defined by these sorted monomials, or by none.
    pub(crate) fn add(
        &mut self,
        monomials: Vec<(Variable, Rational)>,
        is_integer: bool,
    ) -> Variable {
        let (new, start) = (Variable(self.len() as u32), self.terms.len() as u32);
        self.is_integer.push(is_integer);
        self.integers.extend((is_integer && monomials.is_empty()).then_some(new));
        for (variable, coefficient) in monomials {
            self.users[variable.index()].push(new);
            self.terms.push((variable, approximate(&coefficient)));
            self.coefficients.push(coefficient);
        }
        self.spans.push(start..self.terms.len() as u32);
        self.users.push(Vec::new());
        new
    }

    pub(crate) fn truncate(&mut self, variables: usize) {
        let Some(start) = self.spans.get(variables).map(|span| span.start as usize) else { return };
        for (variable, _) in self.terms.drain(start..) {
            self.users[variable.index()].pop();
        }
        self.coefficients.truncate(start);
        self.spans.truncate(variables);
        self.users.truncate(variables);
        self.is_integer.truncate(variables);
        self.integers.truncate(self.integers.partition_point(|x| x.index() < variables));
    }

    #[inline]
    pub(crate) fn is_integer(&self, variable: Variable) -> bool {
        self.is_integer[variable.index()]
    }

    pub(crate) fn integers(&self) -> &[Variable] {
        &self.integers
    }

    /// Any variable as a sum of problem variables.
    pub(crate) fn monomials(&self, variable: Variable) -> Vec<(Variable, Rational)> {
        let own = (!self.is_slack(variable)).then_some((variable, Rational::ONE));
        self.exact(variable).map(|(x, a)| (x, a.clone())).chain(own).collect()
    }

    #[inline]
    fn span(&self, variable: Variable) -> Range<usize> {
        let span = &self.spans[variable.index()];
        span.start as usize..span.end as usize
    }

    #[inline]
    pub(crate) fn is_slack(&self, variable: Variable) -> bool {
        !self.spans[variable.index()].is_empty()
    }

    /// The definition, with approximate coefficients.
    #[inline]
    pub(crate) fn approximate(&self, slack: Variable) -> &[(Variable, f64)] {
        &self.terms[self.span(slack)]
    }

    #[inline]
    pub(crate) fn exact(
        &self,
        slack: Variable,
    ) -> impl Iterator<Item = (Variable, &Rational)> + Clone {
        self.approximate(slack).iter().map(|term| term.0).zip(&self.coefficients[self.span(slack)])
    }

    #[inline]
    pub(crate) fn users(&self, variable: Variable) -> &[Variable] {
        &self.users[variable.index()]
    }

    /// The definition as an equation. A slack variable is younger than those that define it.
    pub(crate) fn equation(&self, slack: Variable) -> Row {
        let monomials = self.exact(slack).map(|(variable, a)| (variable, a.clone()));
        Row::new(monomials.chain([(slack, Rational::from(-1))]))
    }
}
