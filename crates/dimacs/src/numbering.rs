//! The file's numbers for the solver's variables.
//!
//! The solver's tables are as long as its highest variable. So that memory follows the size of the
//! file and not the numbers in it, a file that leaves most numbers unused is numbered afresh.

use chronosmt_sat::Lit;

/// Unused variables that even the shortest file may have, and still find in its model.
const SLACK: u64 = 1 << 16;

#[derive(Clone, Debug)]
pub(crate) enum Numbering {
    /// The numbers from 1 to this.
    Dense(usize),
    /// The numbers that occur, in rising order.
    Sparse(Vec<u32>),
}

impl Numbering {
    /// Numbers the variables of `literals`, none of which is above `highest`.
    pub(crate) fn new(literals: &[i32], highest: u64) -> Self {
        if highest <= (literals.len() as u64 + SLACK).min(i32::MAX as u64) {
            return Self::Dense(highest as usize);
        }
        let mut numbers: Vec<u32> =
            literals.iter().filter(|&&lit| lit != 0).map(|lit| lit.unsigned_abs()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        Self::Sparse(numbers)
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Dense(count) => *count,
            Self::Sparse(numbers) => numbers.len(),
        }
    }

    /// The index of the solver's variable for a literal of the file.
    #[inline]
    pub(crate) fn index(&self, lit: i32) -> Option<usize> {
        let number = lit.unsigned_abs();
        match self {
            Self::Dense(count) => (number as usize).checked_sub(1).filter(|index| index < count),
            Self::Sparse(numbers) => numbers.binary_search(&number).ok(),
        }
    }

    /// The file's literal for one of the solver's.
    #[inline]
    pub(crate) fn number(&self, lit: Lit) -> Option<i32> {
        let index = lit.var().index();
        let number = match self {
            Self::Dense(count) => (index < *count).then(|| index as i32 + 1)?,
            Self::Sparse(numbers) => *numbers.get(index)? as i32,
        };
        Some(if lit.is_positive() { number } else { -number })
    }
}
