//! Sorts, and the sort rules of each theory's operators.

use crate::Sexp;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Bool,
    Int,
    Real,
    Bits(u32),
    Declared(String),
    Array(Box<[Sort; 2]>),
}

use Sort::{Array, Bool, Int, Real};

/// The sorts that a function wants of its arguments, and the sort that it gives.
#[derive(Clone)]
pub(super) struct Rank {
    pub domain: Vec<Sort>,
    pub range: Sort,
}

/// The rank that a predefined `operator` takes when it is given arguments of `sorts`.
pub(super) fn rank(operator: &str, sorts: &[Sort]) -> Option<Rank> {
    core(operator, sorts)
        .or_else(|| arithmetic(operator, sorts))
        .or_else(|| arrays(operator, sorts))
}

/// The first sort, unless integers meet reals.
fn common(sorts: &[Sort]) -> Sort {
    if sorts.contains(&Real) { Real } else { sorts[0].clone() }
}

fn core(operator: &str, sorts: &[Sort]) -> Option<Rank> {
    let all = |sort| Rank { domain: vec![sort; sorts.len()], range: Bool };
    Some(match (operator, sorts.len()) {
        ("true" | "false", 0) | ("not", 1) | ("and" | "or" | "xor" | "=>", 2..) => all(Bool),
        ("=" | "distinct", 2..) => all(common(sorts)),
        ("ite", 3) => {
            let range = common(&sorts[1..]);
            Rank { domain: vec![Bool, range.clone(), range.clone()], range }
        }
        _ => return None,
    })
}

fn arithmetic(operator: &str, sorts: &[Sort]) -> Option<Rank> {
    let number = if sorts.contains(&Real) { Real } else { Int };
    let (each, range) = match (operator, sorts.len()) {
        ("-", 1..) | ("+" | "*", 2..) => (number.clone(), number),
        ("<" | "<=" | ">" | ">=", 2..) => (number, Bool),
        ("/", 2..) => (Real, Real),
        ("div", 2..) | ("mod", 2) | ("abs", 1) => (Int, Int),
        ("to_real", 1) => (Int, Real),
        ("to_int", 1) => (Real, Int),
        ("is_int", 1) => (Real, Bool),
        _ => return None,
    };
    Some(Rank { domain: vec![each; sorts.len()], range })
}

fn arrays(operator: &str, sorts: &[Sort]) -> Option<Rank> {
    let array @ Array(parts) = sorts.first()? else { return None };
    let (array, [index, element]) = (array.clone(), (**parts).clone());
    match operator {
        "select" => Some(Rank { domain: vec![array, index], range: element }),
        "store" => Some(Rank { domain: vec![array.clone(), index, element], range: array }),
        _ => None,
    }
}

pub(crate) fn is_number(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_digit())
}

/// Whether the factors but one, or the divisors, are written numbers.
pub(super) fn is_linear(operator: &str, arguments: &[Sexp]) -> bool {
    match operator {
        "*" => arguments.iter().filter(|factor| !is_written_number(factor)).count() <= 1,
        "/" | "div" | "mod" => arguments.iter().skip(1).all(is_written_number),
        _ => true,
    }
}

fn is_written_number(term: &Sexp) -> bool {
    match term.split() {
        ("-", [inner]) => is_written_number(inner),
        ("/", [above, below]) => is_written_number(above) && is_positive(below),
        (token, arguments) => arguments.is_empty() && is_number(token),
    }
}

pub(super) fn is_positive(term: &Sexp) -> bool {
    term.atom()
        .is_some_and(|token| is_number(token) && token.contains(|c| ('1'..='9').contains(&c)))
}
