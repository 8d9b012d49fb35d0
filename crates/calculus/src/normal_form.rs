//! Negation and conjunctive normal forms, after the lecture of Fredrikson and Martins.
//!
//! A proposition is a list in postfix order, so that no depth of nesting overflows the stack.

use crate::logic::{Clause, Formula, Lit};

/// A symbol of a proposition in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbol {
    /// A literal.
    Lit(Lit),
    /// The negation of one operand.
    Not,
    /// The conjunction of two.
    And,
    /// The disjunction of two.
    Or,
    /// The first of two implies the second.
    Implies,
}

/// The symbols do not form exactly one proposition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the symbols do not form one proposition in postfix order")]
pub struct Malformed;

/// An equivalent proposition made of literals, `And` and `Or`.
pub fn nnf(proposition: &[Symbol]) -> Result<Vec<Symbol>, Malformed> {
    // Read from the root, noting for each operand still to come whether it is negated.
    let mut pending = vec![false];
    let mut result = Vec::new();
    for &symbol in proposition.iter().rev() {
        let negated = pending.pop().ok_or(Malformed)?;
        match symbol {
            Symbol::Lit(l) => result.push(Symbol::Lit(if negated { !l } else { l })),
            Symbol::Not => pending.push(!negated),
            Symbol::And | Symbol::Or | Symbol::Implies => {
                result.push(if (symbol == Symbol::And) != negated {
                    Symbol::And
                } else {
                    Symbol::Or
                });
                pending.extend([negated != (symbol == Symbol::Implies), negated]);
            }
        }
    }
    result.reverse();
    pending.is_empty().then_some(result).ok_or(Malformed)
}

/// An equivalent formula, by distributing `Or` over `And`. It can be exponentially larger.
pub fn cnf(proposition: &[Symbol]) -> Result<Formula, Malformed> {
    let mut operands: Vec<Formula> = Vec::new();
    for symbol in nnf(proposition)? {
        let formula = if let Symbol::Lit(l) = symbol {
            Formula::from([Clause::from([l])])
        } else {
            let (a, b) = operands.pop().zip(operands.pop()).ok_or(Malformed)?;
            if symbol == Symbol::And {
                &a | &b
            } else {
                a.iter().flat_map(|c| b.iter().map(move |d| c | d)).collect()
            }
        };
        operands.push(formula);
    }
    operands.pop().ok_or(Malformed)
}
