//! The generator keeps its promises, whatever the solver does.

use chronosmt_fuzz::{Logic, Script, Size, generate, is_well_sorted};

#[test]
fn scripts_are_well_sorted_and_repeatable() {
    for logic in Logic::ALL {
        for (size, count) in [(Size::Tiny, 300), (Size::Normal, 25), (Size::Large, 2)] {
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
    let features = [
        ("declare-sort", "UF UFLRA UFIDL UFLIA AX AUFLIA UFBV"),
        ("(f", "UF UFLRA UFIDL UFLIA AUFLIA UFBV AUFBV"),
        ("Real (/", "LRA UFLRA RDL LIRA"),
        ("Int", "LIA IDL UFIDL UFLIA LIRA ALIA AUFLIA"),
        (
            "(< (<= (> (>= (+ 214748364 922337203685477580",
            "LRA UFLRA LIA IDL RDL UFIDL UFLIA LIRA ALIA AUFLIA",
        ),
        ("(*", "LRA UFLRA LIA UFLIA LIRA ALIA AUFLIA"),
        ("(div (mod (abs divisible", "LIA UFLIA LIRA ALIA AUFLIA"),
        ("to_real to_int is_int", "LIRA"),
        ("(select (store", "AX ALIA AUFLIA ABV AUFBV"),
        ("bvmul bvsmod bvashr bvsaddo concat extract", "BV ABV UFBV AUFBV"),
    ];
    for logic in Logic::ALL {
        let header = format!("(set-logic {})", logic.name());
        let text = scripts(logic).filter(|it| it.starts_with(&header)).collect::<String>();
        let text = text.replace("false", "");
        let short = &logic.name()["QF_".len()..];
        for (tokens, logics) in features.into_iter().chain([(core, short)]) {
            let expected = logics.split(' ').any(|it| it == short);
            for token in tokens.split(' ') {
                assert_eq!(text.contains(token), expected, "{token} in {logic:?}");
            }
        }
    }
}

#[test]
fn some_scripts_go_beyond_their_logic_and_say_so() {
    let arrays = ["(as const", "(Array Bool Bool)", "(Array (Array"];
    for (logic, wider, tokens) in [
        (Logic::Idl, "QF_LIA", &["(* "][..]),
        (Logic::Rdl, "QF_LRA", &["(* "]),
        (Logic::UfIdl, "QF_UFLIA", &["(* "]),
        (Logic::Ax, "ALL", &arrays),
        (Logic::ALia, "ALL", &arrays),
        (Logic::AUfLia, "ALL", &arrays),
    ] {
        let header = format!("(set-logic {wider})");
        let (beyond, within): (Vec<_>, _) = scripts(logic).partition(|it| it.starts_with(&header));
        for token in tokens {
            assert!(beyond.iter().any(|it| it.contains(token)), "{token} in {logic:?}");
            assert!(!within.iter().any(|it| it.contains(token)), "{token} in {logic:?}");
        }
    }
}

fn scripts(logic: Logic) -> impl Iterator<Item = String> {
    (0..100).map(move |seed| generate(logic, Size::Mixed, seed).to_string())
}
