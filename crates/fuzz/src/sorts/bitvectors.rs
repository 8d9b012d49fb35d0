//! The sort rules of bit-vectors.

use super::operators::{Rank, Sort};
use crate::Sexp;

fn index(token: &Sexp) -> Option<u32> {
    token.atom()?.parse().ok()
}

fn bits(width: u32) -> Option<Sort> {
    (width > 0).then_some(Sort::Bits(width))
}

/// The sort that `(_ BitVec n)` is.
pub(super) fn sort(sort: &Sexp) -> Option<Sort> {
    let ("_", [name, width]) = sort.split() else { return None };
    bits(index(width).filter(|_| name.atom() == Some("BitVec"))?)
}

/// The sort of a constant.
pub(super) fn constant(term: &Sexp) -> Option<Sort> {
    match term.split() {
        ("_", [name, width]) if name.atom()?.starts_with("bv") => bits(index(width)?),
        (token, []) => bits(token.strip_prefix("#b")?.len() as u32),
        _ => None,
    }
}

/// The rank of an operator, plain or indexed, at arguments of `sorts`.
pub(super) fn rank(function: &Sexp, sorts: &[Sort]) -> Option<Rank> {
    let (name, indices) = match function.split() {
        ("_", [name, indices @ ..]) => {
            (name.atom()?, indices.iter().map(index).collect::<Option<Vec<_>>>()?)
        }
        _ => (function.atom()?, Vec::new()),
    };
    let width = match (name, &indices[..], sorts) {
        ("int_to_bv", &[width], _) => {
            return Some(Rank { domain: vec![Sort::Int], range: bits(width)? });
        }
        ("concat", [], &[Sort::Bits(high), Sort::Bits(low)]) => {
            return Some(Rank { domain: sorts.to_vec(), range: bits(high + low)? });
        }
        (.., &[Sort::Bits(width), ..]) => width,
        _ => return None,
    };
    let range = match (name.strip_prefix("bv").unwrap_or(name), &indices[..], sorts.len()) {
        _ if indices.is_empty() && !name.contains("bv") => return None,
        ("extract", &[high, low], 1) if low <= high && high < width => bits(high - low + 1)?,
        ("zero_extend" | "sign_extend", &[more], 1) => bits(width + more)?,
        ("repeat", &[times], 1) => bits(width * times)?,
        ("rotate_left" | "rotate_right", [_], 1)
        | ("not" | "neg", [], 1)
        | ("add" | "mul" | "and" | "or" | "xor", [], 2..)
        | ("sub" | "nand" | "nor" | "xnor" | "shl" | "lshr" | "ashr", [], 2)
        | ("udiv" | "urem" | "sdiv" | "srem" | "smod", [], 2) => Sort::Bits(width),
        ("comp", [], 2) => Sort::Bits(1),
        ("ubv_to_int" | "sbv_to_int", [], 1) => Sort::Int,
        ("nego", [], 1)
        | ("ult" | "ule" | "ugt" | "uge" | "slt" | "sle" | "sgt" | "sge", [], 2)
        | ("uaddo" | "saddo" | "usubo" | "ssubo" | "umulo" | "smulo" | "sdivo", [], 2) => {
            Sort::Bool
        }
        _ => return None,
    };
    Some(Rank { domain: vec![Sort::Bits(width); sorts.len()], range })
}
