//! The sort rules of the operators.

use crate::ids::{Sort, Term};
use crate::op::Op;
use crate::store::TermStore;

/// Why an operator or a sort constructor cannot be applied to some arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SortError {
    /// The number of arguments is fixed, and another was given.
    #[error("expected {}, found {found}", arguments(*expected))]
    Arity {
        /// The number of arguments needed.
        expected: usize,
        /// The number of arguments given.
        found: usize,
    },
    /// An operator with any number of arguments was given too few.
    #[error("expected at least {}, found {found}", arguments(*least))]
    TooFew {
        /// The least number of arguments allowed.
        least: usize,
        /// The number of arguments given.
        found: usize,
    },
    /// An argument has the wrong sort.
    #[error("argument {} has the wrong sort", position + 1)]
    Argument {
        /// Which argument, counting from 0.
        position: usize,
        /// The sort needed there.
        expected: Sort,
        /// The sort of the argument.
        found: Sort,
    },
    /// An id is out of range: it comes from another store, or was freed.
    #[error("a term, function or sort does not belong to this store")]
    Foreign,
    /// [`Op::Linear`] and [`Op::Parameter`] are not built by application.
    #[error("the operator is internal")]
    Internal,
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

fn exactly(expected: usize, args: &[Term]) -> Result<(), SortError> {
    let found = args.len();
    if found == expected { Ok(()) } else { Err(SortError::Arity { expected, found }) }
}

fn at_least(least: usize, args: &[Term]) -> Result<(), SortError> {
    let found = args.len();
    if found >= least { Ok(()) } else { Err(SortError::TooFew { least, found }) }
}

impl TermStore {
    /// The term `op(args)`, if it is well sorted.
    #[inline]
    pub fn apply(&mut self, op: Op, args: &[Term]) -> Result<Term, SortError> {
        let sort = self.result_sort(op, args)?;
        Ok(self.intern(op, args, sort))
    }

    /// Checks that `args` are as many as `domain` and have its sorts.
    pub fn check_args(&self, domain: &[Sort], args: &[Term]) -> Result<(), SortError> {
        exactly(domain.len(), args)?;
        self.expect_sorts(domain.iter().copied(), args)
    }

    fn checked_sort(&self, term: Term) -> Result<Sort, SortError> {
        if term.index() < self.len() { Ok(self.sort(term)) } else { Err(SortError::Foreign) }
    }

    #[inline]
    fn expect_sorts(
        &self,
        sorts: impl Iterator<Item = Sort>,
        args: &[Term],
    ) -> Result<(), SortError> {
        for (position, (&arg, expected)) in args.iter().zip(sorts).enumerate() {
            let found = self.checked_sort(arg)?;
            if found != expected {
                return Err(SortError::Argument { position, expected, found });
            }
        }
        Ok(())
    }

    fn result_sort(&self, op: Op, args: &[Term]) -> Result<Sort, SortError> {
        const BOOL: Sort = Sort::BOOL;
        const REAL: Sort = Sort::REAL;
        let (count, argument, result) = match op {
            Op::True | Op::False => (exactly(0, args), BOOL, BOOL),
            Op::Not => (exactly(1, args), BOOL, BOOL),
            Op::And | Op::Or => (Ok(()), BOOL, BOOL),
            Op::Xor | Op::Implies => (at_least(2, args), BOOL, BOOL),
            Op::Eq | Op::Distinct => {
                at_least(2, args)?;
                (Ok(()), self.checked_sort(args[0])?, BOOL)
            }
            Op::Number(id) if id.index() < self.number_count() => (exactly(0, args), REAL, REAL),
            Op::Neg => (exactly(1, args), REAL, REAL),
            Op::Add | Op::Mul => (at_least(1, args), REAL, REAL),
            Op::Sub | Op::Div => (at_least(2, args), REAL, REAL),
            Op::Le | Op::Lt | Op::Ge | Op::Gt => (at_least(2, args), REAL, BOOL),
            Op::Ite => {
                exactly(3, args)?;
                let sort = self.checked_sort(args[1])?;
                return self.check_args(&[BOOL, sort, sort], args).map(|()| sort);
            }
            Op::Apply(func) if func.index() < self.func_count() => {
                return self.check_args(self.domain(func), args).map(|()| self.range(func));
            }
            Op::Apply(_) | Op::Number(_) => return Err(SortError::Foreign),
            Op::Linear | Op::Parameter(_) => return Err(SortError::Internal),
        };
        count?;
        self.expect_sorts(std::iter::repeat(argument), args)?;
        Ok(result)
    }
}
