//! `--trace` and `chronosmt replay`, as a user runs them.

mod program;

use std::fs;

use program::{run, scratch};

const CNF: &str = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";

fn trace_of(name: &str, problem: &str, more: &[&str]) -> String {
    let (problem, trace) = (scratch(name, problem), scratch(&format!("{name}.jsonl"), ""));
    let args = [&["--trace", trace.to_str().unwrap(), problem.to_str().unwrap()], more].concat();
    assert_ne!(run(&args, "").0, 1);
    fs::read_to_string(trace).unwrap()
}

#[test]
fn a_trace_replays_and_says_what_it_trusts() {
    let script = "(declare-fun f (Real) Real) (declare-const x Real)
        (assert (<= 1 x 1)) (assert (distinct (f x) (f 1))) (check-sat)";
    let trace = trace_of("trusted.smt2", script, &[]);
    assert!(trace.contains(r#""text":"(<= x 1)""#), "{trace}");
    let (status, report, _) = run(&["replay", "-"], &trace);
    assert_eq!(status, 0);
    for part in ["valid", "0 sat, 1 unsat", "encode the problem", "the theories' clauses"] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn a_trace_and_a_proof_go_together() {
    let proof = scratch("together.drat", "");
    let trace = trace_of("together.cnf", CNF, &["--proof", proof.to_str().unwrap()]);
    assert!(fs::read_to_string(proof).unwrap().ends_with("\n0\n"));
    assert_eq!(run(&["replay", "-"], &trace).0, 0);
}

#[test]
fn the_status_tells_cut_from_wrong() {
    let trace = trace_of("status.cnf", CNF, &[]);
    let (status, report, _) = run(&["replay", "-"], &trace[..trace.len() - 30]);
    assert!(status == 3 && report.starts_with("incomplete"), "{report}");

    let line = trace.lines().position(|line| line.contains("unsat")).unwrap() + 1;
    let cases = [
        (trace.replace("unsat", "sat"), format!("line {line}: illegal `answer`")),
        (trace.replace("unsat", "maybe"), format!("line {line}: not an event")),
        (trace.replace("\"version\":1", "\"version\":99"), "format version 99".to_owned()),
        (format!("{trace}{trace}"), "follows the end".to_owned()),
        (CNF.to_owned(), "not a trace".to_owned()),
    ];
    for (text, expected) in cases {
        let (status, _, complaint) = run(&["replay", "-"], &text);
        assert!(status == 1 && complaint.contains(&expected), "{complaint}");
    }
}

#[test]
fn sparse_variables_keep_their_numbers_as_names() {
    let trace = trace_of("sparse.cnf", "p cnf 900000 1\n-900000 0\n", &[]);
    assert!(trace.contains(r#"{"event":"name","var":1,"text":"900000"}"#), "{trace}");
}

#[test]
fn a_trace_spares_the_input_and_reports_a_full_disk() {
    let path = scratch("spared.cnf", CNF);
    let path = path.to_str().unwrap();
    assert!(run(&["--trace", path, path], "").2.contains("would overwrite the input"));
    assert_eq!(fs::read_to_string(path).unwrap(), CNF);
    if cfg!(target_os = "linux") {
        let (status, _, complaint) = run(&["--trace", "/dev/full", path], "");
        assert!(status == 1 && complaint.contains("cannot write the trace"), "{complaint}");
    }
}
