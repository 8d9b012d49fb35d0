//! The names that theories predefine: those we have, and enough of the others to tell a missing
//! theory from a misspelling.

use chronosmt_terms::{BvOp, Op, Sort};

pub(crate) const CORE: &[(&str, Op)] = &[
    ("not", Op::Not),
    ("and", Op::And),
    ("or", Op::Or),
    ("xor", Op::Xor),
    ("=>", Op::Implies),
    ("ite", Op::Ite),
    ("=", Op::Eq),
    ("distinct", Op::Distinct),
];

/// With one argument, `-` is [`Op::Neg`].
pub(crate) const REALS: &[(&str, Op)] = &[
    ("+", Op::Add),
    ("-", Op::Sub),
    ("*", Op::Mul),
    ("/", Op::Div),
    ("<=", Op::Le),
    ("<", Op::Lt),
    (">=", Op::Ge),
    (">", Op::Gt),
];

/// Names that a script may take for itself, as those of a theory that its logic may lack.
pub(crate) const OPTIONAL: &[(&str, Op)] = &[
    ("div", Op::IntDiv),
    ("mod", Op::Mod),
    ("abs", Op::Abs),
    ("to_real", Op::ToReal),
    ("to_int", Op::ToInt),
    ("is_int", Op::IsInt),
    ("select", Op::Select),
    ("store", Op::Store),
    // Not in the standard, but clients send them.
    ("implies", Op::Implies),
    ("bv2nat", Op::Bv(BvOp::UbvToInt)),
    ("bv2int", Op::Bv(BvOp::UbvToInt)),
];

/// The sort of a numeral such as `1` in a logic.
pub(crate) fn numeral_sort(logic: &str) -> Sort {
    let has = |parts: &[&str]| parts.iter().any(|part| logic.contains(part));
    if has(&["LRA", "NRA", "RDL"]) && !has(&["IA", "IRA"]) { Sort::REAL } else { Sort::INT }
}

/// Whether a logic reserves `Real` and the names in [`REALS`].
pub(crate) fn has_arithmetic(logic: &str) -> bool {
    ["ALL", "RA", "IA", "DL"].iter().any(|part| logic.contains(part))
}

/// A part of SMT-LIB that the solver lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Missing {
    Codatatypes,
    FloatingPoint,
    Sequences,
    Sets,
    Strings,
    Transcendentals,
}

impl Missing {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Missing::Codatatypes => "codatatypes",
            Missing::FloatingPoint => "floating-point arithmetic",
            Missing::Sequences => "sequences",
            Missing::Sets => "sets",
            Missing::Strings => "strings",
            Missing::Transcendentals => "powers and transcendental functions",
        }
    }

    pub(crate) fn of_command(name: &str) -> Option<Missing> {
        matches!(name, "declare-codatatype" | "declare-codatatypes").then_some(Missing::Codatatypes)
    }

    /// The theory of a sort name that the script has not declared.
    pub(crate) fn of_sort(name: &str) -> Option<Missing> {
        Some(match name {
            "FloatingPoint" | "Float16" | "Float32" | "Float64" | "Float128" => {
                Missing::FloatingPoint
            }
            "String" | "RegLan" => Missing::Strings,
            "Seq" => Missing::Sequences,
            "Set" => Missing::Sets,
            _ => return None,
        })
    }

    /// The theory of a function name that the script has not declared.
    pub(crate) fn of_function(name: &str) -> Option<Missing> {
        Some(match name {
            "fp" | "to_fp" | "to_fp_unsigned" | "+oo" | "-oo" | "+zero" | "-zero" | "NaN"
            | "RNE" | "RNA" | "RTP" | "RTN" | "RTZ" => Missing::FloatingPoint,
            "^" | "exp" | "sin" | "cos" | "tan" | "sqrt" | "real.pi" => Missing::Transcendentals,
            _ => match name.split_once('.')?.0 {
                "fp" => Missing::FloatingPoint,
                "str" | "re" => Missing::Strings,
                "seq" => Missing::Sequences,
                "set" => Missing::Sets,
                _ => return None,
            },
        })
    }
}

/// Whether Alethe has rules for the logic. Under `ALL` that depends on the terms.
pub(crate) fn has_proofs(logic: &str) -> bool {
    let arithmetic = logic.strip_prefix("QF_").map(|rest| rest.strip_prefix("UF").unwrap_or(rest));
    logic.starts_with("ALL") || matches!(arithmetic, Some("" | "LRA" | "LIA" | "IDL" | "RDL"))
}
