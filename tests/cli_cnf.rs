//! The program on DIMACS: answers, exit statuses, warnings and proof files.

mod program;

use std::fs;

use program::{run, scratch};

const SATISFIABLE: &str = "c two units\np cnf 2 2\n1 0\n-1 -2 0\n";
const UNSATISFIABLE: &str = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n";

#[test]
fn a_cnf_is_known_by_its_name_or_its_first_byte() {
    let expected = (10, "s SATISFIABLE\nv 1 -2 0\n".to_owned(), String::new());
    for name in ["units.cnf", "units.txt"] {
        assert_eq!(run(&["--check", scratch(name, SATISFIABLE).to_str().unwrap()], ""), expected);
    }
    assert_eq!(run(&[], &format!("\n \t{SATISFIABLE}")), expected);
    assert_eq!(run(&["-"], UNSATISFIABLE), (20, "s UNSATISFIABLE\n".to_owned(), String::new()));
    for name in ["script.CNF", "script.dimacs"] {
        let (status, _, message) = run(&[scratch(name, "(exit)").to_str().unwrap()], "");
        assert_eq!(
            (status, &*message),
            (1, "chronosmt: line 1: expected a literal, found '(exit)'\n")
        );
    }
}

#[test]
fn leading_blanks_still_count_as_lines() {
    let blanks = "\n".repeat(20_000);
    assert!(run(&[], &format!("{blanks}p cnf")).2.contains("line 20001:"));
    assert!(run(&[], &format!("{blanks}(assert p)")).1.contains("line 20001 "));
    assert_eq!(run(&[], &blanks), (0, String::new(), String::new()));
}

#[test]
fn a_long_model_takes_several_lines() {
    let units: String = (1..=20).map(|var| format!("{var} 0\n")).collect();
    let (status, output, warning) = run(&[], &format!("p cnf 20 3\n{units}"));
    let lines: Vec<&str> = output.lines().skip(1).map(|line| &line[2..]).collect();
    assert!(status == 10 && lines.len() > 1, "{output}");
    assert_eq!(lines.join(" "), units.replace(" 0\n", " ") + "0");
    assert_eq!(warning, "chronosmt: warning: the header declares 3 clauses, but there are 20\n");
}

#[test]
fn running_out_of_time_is_unknown() {
    let (status, output, _) = run(&["--timeout", "0.000000001"], UNSATISFIABLE);
    assert_eq!((status, &*output), (0, "s UNKNOWN\n"));
}

#[test]
fn every_unknown_has_its_reason() {
    let stopped = |steps: u32| {
        let (status, _, message) = run(&["--check", "--rlimit", &steps.to_string()], UNSATISFIABLE);
        assert_eq!(message.contains("gave up: resourceout"), status == 0, "{steps}: {message}");
        status == 0
    };
    assert!((1..).step_by(3).take_while(|&steps| stopped(steps)).count() > 0);
}

#[test]
fn every_mode_reports_its_counters() {
    for mode in chronosmt::Backtrack::ALL {
        let flags = ["--backtrack", mode.name(), "--check-invariants", "--stats=json"];
        let (status, _, json) = run(&flags, UNSATISFIABLE);
        assert!(status == 20 && json.contains("chrono-backtracks\": "), "{json}");
        assert!(!json.contains("conflicts\": 0"), "{json}");
    }
}

#[test]
fn the_name_of_the_proof_picks_its_format() {
    for (name, last_line) in [("unit.drat", "0"), ("unit.proof", "0"), ("unit.lrat", "3 0 1 2 0")] {
        let path = scratch(name, "an older proof\n");
        assert_eq!(run(&["--proof", path.to_str().unwrap()], "p cnf 1 2\n1 0\n-1 0\n").0, 20);
        assert_eq!(fs::read_to_string(path).unwrap(), format!("{last_line}\n"));
    }
}

#[test]
fn a_proof_that_cannot_be_written_fails_the_run() {
    let cnf = scratch("kept.cnf", UNSATISFIABLE);
    let script = scratch("kept.smt2", "(check-sat)");
    let nowhere = cnf.join("proof");
    for (input, proof, complaint) in [
        (&cnf, &nowhere, "cannot open"),
        (&cnf, &cnf, "overwrite"),
        (&script, &script, "overwrite"),
    ] {
        let (status, output, message) =
            run(&[input.to_str().unwrap(), "--proof", proof.to_str().unwrap()], "");
        assert!(status == 1 && output.is_empty() && message.contains(complaint), "{message}");
    }
    assert_eq!(fs::read_to_string(cnf).unwrap(), UNSATISFIABLE);
}

#[test]
fn a_refutation_is_certified() {
    assert_eq!(
        run(&["--check"], UNSATISFIABLE),
        (20, "s UNSATISFIABLE\n".to_owned(), String::new())
    );
}

#[test]
fn a_script_gets_the_proof_of_its_last_unsat_or_a_refusal() {
    let path = scratch("script.alethe", "an older proof\n");
    let flags = ["--proof", path.to_str().unwrap()];
    let script = "(declare-const p Bool)(assert p)(check-sat-assuming (false))(push 1)(assert (not p))(check-sat)(pop 1)(check-sat)";
    assert_eq!(run(&flags, script), (0, "unsat\nunsat\nsat\n".to_owned(), String::new()));
    let proof =
        "(assume t0 p)\n(assume t1 (not p))\n(step t2 (cl) :rule resolution :premises (t0 t1))\n";
    assert_eq!(fs::read_to_string(&path).unwrap(), proof);
    fs::remove_file(&path).unwrap();
    assert_eq!(run(&flags, &format!("(set-option :produce-proofs false){script}")).0, 0);
    assert_eq!(fs::read_to_string(&path).unwrap(), proof);
    let (status, output, message) = run(&flags, "(set-logic QF_AX)(assert false)(check-sat)");
    assert!(status == 1 && output == "unsat\n" && message.starts_with("unsupported"), "{message}");
    assert_eq!(fs::read_to_string(&path).unwrap(), "");
}
