//! What the keyword of an option means, be it ours or one that clients give Z3 or cvc5.

/// The options of peers, outside Z3's modules, that ask for what is always so or have no bearing.
const IGNORED: &[&str] = &[
    "auto-config",
    "condense-function-values",
    "finite-model-find",
    "full-saturate-quant",
    "incremental",
    "model-compress",
    "model-validate",
    "strict-parsing",
    "type-check",
    "warning",
    "well-sorted-check",
];

/// Z3's options from before it had modules. Boogie sends them to a solver whose version is below 4.
const IGNORED_OLD: &[&str] = &[
    "arith-random-initial-value",
    "array-extensional",
    "array-weak",
    "async-commands",
    "bv-reflect",
    "case-split",
    "delay-units",
    "delay-units-threshold",
    "model-hide-unused-partitions",
    "model-on-timeout",
    "model-v2",
    "nnf-sk-hack",
    "phase-selection",
    "pp-bv-literals",
    "qi-cost",
    "qi-eager-threshold",
    "restart-factor",
    "restart-strategy",
];

/// Z3's modules. Their options tune its search or its printing, and none changes an answer.
const MODULES: &[&str] = &[
    "fixedpoint",
    "model",
    "model-evaluator",
    "nlsat",
    "nnf",
    "parallel",
    "pi",
    "pp",
    "rewriter",
    "sat",
    "smt",
];

pub(super) enum Meaning<'a> {
    /// The setting or the solver's option of this name, if there is one.
    Own(&'a str),
    /// The time for a check. Scripts count milliseconds; the solver counts seconds.
    Timeout,
    /// Whether to try instances that no trigger asks for.
    Enumerate,
    Ignored,
}

/// As in Z3, neither the case of a letter nor `_` for `-` matters.
pub(super) fn normalise(keyword: &str) -> String {
    keyword.to_ascii_lowercase().replace('_', "-")
}

/// `name` is normalised.
pub(super) fn meaning(name: &str) -> Meaning<'_> {
    match name {
        "timeout" | "soft-timeout" | "tlimit" | "tlimit-per" => Meaning::Timeout,
        "smt.mbqi" | "mbqi" => Meaning::Enumerate,
        "random-seed" | "sat-random-seed" | "smt.random-seed" | "sat.random-seed" => {
            Meaning::Own("seed")
        }
        "rlimit-per" | "reproducible-resource-limit" => Meaning::Own("rlimit"),
        "memory-max-size" => Meaning::Own("memory"),
        "global-decls" => Meaning::Own("global-declarations"),
        "model" => Meaning::Own("produce-models"),
        "proof" => Meaning::Own("produce-proofs"),
        "minimal-unsat-cores" | "smt.core.minimize" | "sat.core.minimize" => {
            Meaning::Own("minimal-cores")
        }
        "unsat-core" => Meaning::Own("produce-unsat-cores"),
        _ if IGNORED.contains(&name) || IGNORED_OLD.contains(&name) => Meaning::Ignored,
        _ if name.split_once('.').is_some_and(|(module, _)| MODULES.contains(&module)) => {
            Meaning::Ignored
        }
        _ => Meaning::Own(name),
    }
}
