//! Negation and conjunctive normal forms, Definitions 3 and 4. Neither adds a variable.

use super::proposition::{Error, Symbol, starts};
use crate::logic::{Clause, Formula};

/// The most that a conversion adds, in symbols or in literals: some tens of megabytes.
const MAX_GROWTH: usize = 1 << 20;

/// What is left to write, in postfix order.
#[derive(Clone, Copy)]
enum Task {
    /// The normal form of the operand that ends at this index, negated or not.
    Convert(usize, bool),
    Write(Symbol),
}

/// An equivalent proposition made of constants, literals, `And` and `Or`, by laws (7) to (9).
pub fn nnf(proposition: &[Symbol]) -> Result<Vec<Symbol>, Error> {
    let starts = starts(proposition)?;
    let mut result = Vec::new();
    let mut tasks = vec![Task::Convert(proposition.len() - 1, false)];
    // Counting tasks bounds the time too, since a `Not` writes nothing.
    for _ in 0..2 * proposition.len() + MAX_GROWTH {
        match tasks.pop() {
            None => return Ok(result),
            Some(Task::Write(symbol)) => result.push(symbol),
            Some(Task::Convert(at, negated)) => {
                tasks.extend(rewrite(proposition[at], at, negated, &starts).into_iter().rev());
            }
        }
    }
    Err(Error::TooLarge)
}

/// Moves a negation past the symbol at index `at`.
fn rewrite(symbol: Symbol, at: usize, negated: bool, starts: &[usize]) -> Vec<Task> {
    let right = |flip: bool| Task::Convert(at - 1, negated != flip);
    let left = |flip: bool| Task::Convert(starts[at - 1] - 1, negated != flip);
    let and = Task::Write(if negated { Symbol::Or } else { Symbol::And });
    let or = Task::Write(if negated { Symbol::And } else { Symbol::Or });
    match symbol {
        Symbol::Constant(value) => vec![Task::Write(Symbol::Constant(value != negated))],
        Symbol::Lit(l) => vec![Task::Write(Symbol::Lit(if negated { !l } else { l }))],
        Symbol::Not => vec![right(true)],
        Symbol::And => vec![left(false), right(false), and],
        Symbol::Or => vec![left(false), right(false), or],
        Symbol::Implies => vec![left(true), right(false), or],
        Symbol::Iff => vec![left(true), right(false), or, left(false), right(true), or, and],
    }
}

/// An equivalent formula, by distributing `Or` over `And`.
pub fn cnf(proposition: &[Symbol]) -> Result<Formula, Error> {
    let mut budget = proposition.len() + MAX_GROWTH;
    let mut operands: Vec<Formula> = Vec::new();
    for symbol in nnf(proposition)? {
        let mut pop = || operands.pop().ok_or(Error::Malformed);
        let formula = match symbol {
            Symbol::Constant(true) => Formula::new(),
            Symbol::Constant(false) => Formula::from([Clause::new()]),
            Symbol::Lit(l) => Formula::from([Clause::from([l])]),
            Symbol::And => conjoin(pop()?, pop()?),
            _ => distribute(&pop()?, &pop()?, &mut budget)?,
        };
        operands.push(formula);
    }
    operands.pop().ok_or(Error::Malformed)
}

/// The smaller goes into the larger, so a long conjunction takes no quadratic time.
fn conjoin(a: Formula, b: Formula) -> Formula {
    let (mut larger, smaller) = if a.len() < b.len() { (b, a) } else { (a, b) };
    larger.extend(smaller);
    larger
}

/// Each literal written comes out of the budget.
fn distribute(a: &Formula, b: &Formula, budget: &mut usize) -> Result<Formula, Error> {
    let mut product = Formula::new();
    for c in a {
        for d in b {
            *budget = budget.checked_sub(c.len() + d.len()).ok_or(Error::TooLarge)?;
            product.insert(c | d);
        }
    }
    Ok(product)
}
