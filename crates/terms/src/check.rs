//! The sort rules of the operators.

use crate::bitvectors::WIDEST;
use crate::ids::{Func, Sort, Term};
use crate::op::Op;
use crate::sorts::DEEPEST_ARRAY;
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
    /// The first argument, or the sort of a constant array, is not an array's.
    #[error("expected an array")]
    NotAnArray,
    /// An argument is not a bit-vector.
    #[error("argument {} is not a bit-vector", position + 1)]
    NotABitVector {
        /// Which argument, counting from 0.
        position: usize,
    },
    /// A bit-vector would have no bit, or too many.
    #[error("a bit-vector has from 1 to {WIDEST} bits")]
    Width,
    /// The bits to extract are not a range within the bit-vector.
    #[error("the indices must fall, and be below the width")]
    Slice,
    /// Array sorts nest deeper than values can.
    #[error(
        "array sorts may nest at most {DEEPEST_ARRAY} deep, and no datatype may recur through one"
    )]
    TooDeep,
    /// A datatype has no finite value.
    #[error("a datatype has no value that does not contain itself")]
    NoValue,
    /// A datatype is declared twice, or has too many instances.
    #[error("a datatype must be new, and may recur only at its own parameters")]
    Irregular,
    /// A quantifier's variables or attributes are not such, or a variable is bound twice.
    #[error("a quantifier takes variables that no other binds, and attributes")]
    Binder,
    /// An id is out of range: it comes from another store, or was freed.
    #[error("a term, function or sort does not belong to this store")]
    Foreign,
    /// The operator is not built by application.
    #[error("the operator is internal")]
    Internal,
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn exactly(expected: usize, args: &[Term]) -> Result<(), SortError> {
    let found = args.len();
    if found == expected { Ok(()) } else { Err(SortError::Arity { expected, found }) }
}

pub(crate) fn at_least(least: usize, args: &[Term]) -> Result<(), SortError> {
    let found = args.len();
    if found >= least { Ok(()) } else { Err(SortError::TooFew { least, found }) }
}

/// The sorts that an operator wants of its arguments.
#[derive(Clone, Copy)]
enum Domain {
    All(Sort),
    Each([Sort; 3]),
    Of(Func),
}

impl TermStore {
    /// The term `op(args)`, if it is well sorted. An integer where a real is wanted is converted.
    #[inline]
    pub fn apply(&mut self, op: Op, args: &[Term]) -> Result<Term, SortError> {
        self.owns(args)?;
        if matches!(op, Op::Bv(_)) || op.index().is_some() {
            return self.vector_signature(op, args).map(|sort| self.intern(op, args, sort));
        }
        let (domain, sort) = self.signature(op, args)?;
        if args.iter().enumerate().all(|(at, &arg)| self.sort(arg) == self.wanted(domain, at)) {
            return Ok(self.intern(op, args, sort));
        }
        let args = self.coerce_all(domain, args)?;
        Ok(self.intern(op, &args, sort))
    }

    #[inline]
    pub(crate) fn owns(&self, terms: &[Term]) -> Result<(), SortError> {
        if terms.iter().all(|term| term.index() < self.len()) {
            Ok(())
        } else {
            Err(SortError::Foreign)
        }
    }

    /// The array of this sort that has `element` at every index.
    pub fn const_array(&mut self, sort: Sort, element: Term) -> Result<Term, SortError> {
        if sort.index() >= self.sorts.len() || element.index() >= self.len() {
            return Err(SortError::Foreign);
        }
        let [_, wanted] = self.array_parts(sort).ok_or(SortError::NotAnArray)?;
        let args = self.coerce_all(Domain::All(wanted), &[element])?;
        Ok(self.intern(Op::ConstArray, &args, sort))
    }

    /// The terms as arguments of `func`, if they are as many as it takes and of its sorts.
    pub fn arguments_for(&mut self, func: Func, args: &[Term]) -> Result<Vec<Term>, SortError> {
        exactly(self.domain(func).len(), args)?;
        self.coerce_all(Domain::Of(func), args)
    }

    /// The term, if it has the sort, or an integer as a real.
    pub fn coerce(&mut self, term: Term, sort: Sort) -> Option<Term> {
        match (self.sort(term), self.as_number(term)) {
            (own, _) if own == sort => Some(term),
            (Sort::INT, Some(value)) if sort == Sort::REAL => Some(self.number(value.clone())),
            (Sort::INT, None) if sort == Sort::REAL => Some(self.intern(Op::ToReal, &[term], sort)),
            _ => None,
        }
    }

    fn coerce_all(&mut self, domain: Domain, args: &[Term]) -> Result<Vec<Term>, SortError> {
        let coerce = |(position, &arg): (usize, &Term)| {
            let (expected, found) = (self.wanted(domain, position), self.sort(arg));
            self.coerce(arg, expected).ok_or(SortError::Argument { position, expected, found })
        };
        args.iter().enumerate().map(coerce).collect()
    }

    #[inline]
    fn wanted(&self, domain: Domain, position: usize) -> Sort {
        match domain {
            Domain::All(sort) => sort,
            Domain::Each(sorts) => sorts[position],
            Domain::Of(func) => self.domain(func)[position],
        }
    }

    /// The sort of the first term, or the reals if that is an integer and another a real.
    fn common_sort(&self, args: &[Term]) -> Sort {
        match self.sort(args[0]) {
            Sort::INT if args.iter().any(|&arg| self.sort(arg) == Sort::REAL) => Sort::REAL,
            sort => sort,
        }
    }

    /// Checks the number of arguments, and gives their sorts and that of the result.
    #[inline]
    fn signature(&self, op: Op, args: &[Term]) -> Result<(Domain, Sort), SortError> {
        use Domain::{All, Each};
        const BOOL: Sort = Sort::BOOL;
        const INT: Sort = Sort::INT;
        const REAL: Sort = Sort::REAL;
        let number = || if args.iter().any(|&arg| self.sort(arg) == REAL) { REAL } else { INT };
        let closed = |sort| (All(sort), sort);
        match op {
            Op::True | Op::False => exactly(0, args).map(|()| closed(BOOL)),
            Op::Not | Op::Label(..) => exactly(1, args).map(|()| closed(BOOL)),
            Op::And | Op::Or => Ok(closed(BOOL)),
            Op::Xor | Op::Implies => at_least(2, args).map(|()| closed(BOOL)),
            Op::Eq | Op::Distinct => {
                at_least(2, args).map(|()| (All(self.common_sort(args)), BOOL))
            }
            Op::Ite => exactly(3, args)
                .map(|()| self.common_sort(&args[1..]))
                .map(|sort| (Each([BOOL, sort, sort]), sort)),
            Op::Number(id) => {
                exactly(0, args).and(self.number_sort(id).map(closed).ok_or(SortError::Foreign))
            }
            Op::Neg | Op::Abs => exactly(1, args).map(|()| closed(number())),
            Op::Add | Op::Mul => at_least(1, args).map(|()| closed(number())),
            Op::Sub => at_least(2, args).map(|()| closed(number())),
            Op::Div => at_least(2, args).map(|()| closed(REAL)),
            Op::IntDiv => at_least(2, args).map(|()| closed(INT)),
            Op::Mod => exactly(2, args).map(|()| closed(INT)),
            Op::ToReal => exactly(1, args).map(|()| (All(number()), REAL)),
            Op::ToInt => exactly(1, args).map(|()| (All(REAL), INT)),
            Op::IsInt => exactly(1, args).map(|()| (All(REAL), BOOL)),
            Op::Le | Op::Lt | Op::Ge | Op::Gt => at_least(2, args).map(|()| (All(number()), BOOL)),
            Op::Select | Op::Store => {
                exactly(if op == Op::Select { 2 } else { 3 }, args)?;
                let array = self.sort(args[0]);
                let [index, element] = self.array_parts(array).ok_or(SortError::NotAnArray)?;
                Ok((Each([array, index, element]), if op == Op::Select { element } else { array }))
            }
            Op::Apply(func) if func.index() < self.func_count() => {
                exactly(self.domain(func).len(), args)
                    .map(|()| (Domain::Of(func), self.range(func)))
            }
            Op::Apply(_) => Err(SortError::Foreign),
            _ => Err(SortError::Internal),
        }
    }
}
