//! Propositions, Section 2, and their simplification by the identities (3) to (5).
//!
//! A proposition is a list in postfix order, so that no depth of nesting overflows the stack.

use crate::logic::Lit;

/// A symbol of a proposition in postfix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbol {
    /// `⊤` or `⊥`.
    Constant(bool),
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
    /// The two are equivalent.
    Iff,
}

impl Symbol {
    fn arity(self) -> usize {
        match self {
            Self::Constant(_) | Self::Lit(_) => 0,
            Self::Not => 1,
            Self::And | Self::Or | Self::Implies | Self::Iff => 2,
        }
    }
}

/// Why a proposition has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An operand is missing or left over.
    #[error("the symbols do not form one proposition in postfix order")]
    Malformed,
    /// Rewriting `Iff` and distributing `Or` can each make a proposition exponentially larger.
    #[error("the normal form is too large")]
    TooLarge,
}

/// For each symbol, where the proposition that ends in it starts.
pub(super) fn starts(proposition: &[Symbol]) -> Result<Vec<usize>, Error> {
    let mut starts = Vec::new();
    let mut operands = Vec::new();
    for (at, symbol) in proposition.iter().enumerate() {
        let mut start = at;
        for _ in 0..symbol.arity() {
            start = operands.pop().ok_or(Error::Malformed)?;
        }
        operands.push(start);
        starts.push(start);
    }
    if operands.len() == 1 { Ok(starts) } else { Err(Error::Malformed) }
}

/// `subst`: the proposition with `l` true, simplified.
pub fn subst(proposition: &[Symbol], l: Lit) -> Result<Vec<Symbol>, Error> {
    let replace = |&symbol: &Symbol| match symbol {
        Symbol::Lit(k) if k.var() == l.var() => Symbol::Constant(k == l),
        other => other,
    };
    simplify(&proposition.iter().map(replace).collect::<Vec<_>>())
}

/// An operand during simplification.
#[derive(Clone, Copy)]
enum Operand {
    /// It has no symbols in the output.
    Constant(bool),
    /// Its symbols start here in the output.
    From(usize),
}

/// An equivalent proposition that is a constant or contains none.
pub fn simplify(proposition: &[Symbol]) -> Result<Vec<Symbol>, Error> {
    let mut output = Vec::new();
    let mut operands = Vec::new();
    for &symbol in proposition {
        let mut pop = || operands.pop().ok_or(Error::Malformed);
        let result = match symbol {
            Symbol::Constant(value) => Operand::Constant(value),
            Symbol::Lit(_) => {
                output.push(symbol);
                Operand::From(output.len() - 1)
            }
            Symbol::Not => apply(|x| !x, pop()?, &mut output),
            _ => {
                let (right, left) = (pop()?, pop()?);
                combine(symbol, left, right, &mut output)
            }
        };
        operands.push(result);
    }
    match operands[..] {
        [Operand::Constant(value)] => Ok(vec![Symbol::Constant(value)]),
        [Operand::From(_)] => Ok(output),
        _ => Err(Error::Malformed),
    }
}

fn combine(connective: Symbol, left: Operand, right: Operand, output: &mut Vec<Symbol>) -> Operand {
    let table = |a: bool, b: bool| match connective {
        Symbol::And => a && b,
        Symbol::Or => a || b,
        Symbol::Implies => !a || b,
        _ => a == b,
    };
    match (left, right) {
        (Operand::Constant(a), _) => apply(|b| table(a, b), right, output),
        (_, Operand::Constant(b)) => apply(|a| table(a, b), left, output),
        _ => {
            output.push(connective);
            left
        }
    }
}

/// A function of one truth value is a constant, the identity or negation.
fn apply(function: impl Fn(bool) -> bool, operand: Operand, output: &mut Vec<Symbol>) -> Operand {
    match operand {
        Operand::Constant(value) => Operand::Constant(function(value)),
        Operand::From(start) if function(true) == function(false) => {
            output.truncate(start);
            Operand::Constant(function(true))
        }
        Operand::From(_) => {
            if function(false) {
                output.push(Symbol::Not);
            }
            operand
        }
    }
}
