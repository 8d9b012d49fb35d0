//! The generator keeps its promises, whatever the solver does.

use chronosmt_fuzz::{Logic, Script, Size, generate, is_well_sorted};

#[test]
fn scripts_are_well_sorted_and_repeatable() {
    for logic in Logic::ALL {
        for (size, count) in [(Size::Tiny, 500), (Size::Normal, 60), (Size::Large, 5)] {
            for seed in 0..count {
                let script = generate(logic, size, seed);
                assert!(is_well_sorted(&script), "{script}");
                assert!(!script.queries().is_empty(), "{script}");
                assert_eq!(
                    script.to_string().parse::<Script>().unwrap(),
                    generate(logic, size, seed)
                );
            }
        }
    }
}

#[test]
fn scripts_use_their_whole_logic_and_no_more() {
    let core = "(push (pop check-sat-assuming :named (let define-fun (ite (distinct (xor (=>";
    let functions = "declare-sort (f";
    let reals = "Real (< (<= (> (>= (+ (* (/ 2147483648 9223372036854775808";
    for (logic, has_functions, has_reals) in
        [(Logic::Uf, true, false), (Logic::Lra, false, true), (Logic::UfLra, true, true)]
    {
        let text: String =
            (0..100).map(|seed| generate(logic, Size::Mixed, seed).to_string()).collect();
        let text = text.replace("false", "");
        for (tokens, expected) in [(core, true), (functions, has_functions), (reals, has_reals)] {
            for token in tokens.split(' ') {
                assert_eq!(text.contains(token), expected, "{token} in {logic:?}");
            }
        }
    }
}
