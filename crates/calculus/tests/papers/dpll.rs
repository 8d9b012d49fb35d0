//! Marić and Janičić (2010).

use crate::{
    common::{clause, derive, formula, refuses},
    random::{CASES, agrees},
};
use chronosmt_calculus::{
    dpll::{Dpll, dpll, entails},
    logic::Clause,
    system::{Outcome, System},
};

#[test]
fn the_function_and_entailment_agree_with_brute_force() {
    for case in CASES.iter() {
        assert_eq!(dpll(&case.formula), case.outcome == Outcome::Sat);
        assert_eq!(entails(&case.formula, &Clause::new()), case.outcome == Outcome::Unsat);
        let refutation = &case.formula | &formula("-1, 2");
        assert_eq!(entails(&case.formula, &clause("1 -2")), !dpll(&refutation));
    }
}

#[test]
fn the_calls_agree_with_brute_force() {
    agrees(Dpll::new, |s| &s.trail, "pureLiteral unitClause split else");
}

#[test]
fn the_branches_keep_the_order_of_definition_17() {
    let system = Dpll::new(formula("1 2, 1 -2, -1 2, -1 -2, 3 4, -4"));
    refuses(&system, "pureLiteral 4", "l ∈ F and ¬l ∉ F");
    refuses(&system, "unitClause -4", "¬hasPureLiteral(F)");
    refuses(&system, "split 1", "¬hasPureLiteral(F)");
    refuses(&system, "else", "[] ∈ F");
    let after = |steps: &str| format!("pureLiteral 3; pureLiteral -4; {steps}");
    refuses(&system, &after("split 3"), "l ∈ F");
    refuses(&system, &after("unitClause 1"), "[l] ∈ F");
    refuses(&system, &after("split 1; split 2"), "¬hasUnitLiteral(F)");
    refuses(&system, &after("split 1; unitClause 2; split 2"), "[] ∉ F");
    let refutation = after("split 1; unitClause 2; else; unitClause 2");
    assert_eq!(system.outcome(&derive(&system, &refutation).unwrap()), Some(Outcome::Unsat));
    refuses(&system, &format!("{refutation}; else"), "a split is pending");
}
