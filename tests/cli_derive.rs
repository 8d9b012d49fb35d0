//! `chronosmt derive` from the outside.

mod program;

use std::io::Write;

use program::{run, scratch, spawn};
use serde_json::{Value, json};

/// The formula of Example 4.5 in Marić and Janičić (2011).
const SAT: &str = "p cnf 7 8\n-1 2 0 -1 -3 5 7 0 -1 -2 5 -7 0 -2 3 0 2 4 0 -2 -5 7 0 \
                   -3 -6 -7 0 -5 6 0\n";

/// One pigeon more than there are holes.
fn pigeons(holes: usize) -> String {
    let var = |pigeon: usize, hole: usize| pigeon * holes + hole + 1;
    let mut clauses = Vec::new();
    for pigeon in 0..=holes {
        clauses.push((0..holes).map(|hole| format!("{} ", var(pigeon, hole))).collect());
        for other in 0..pigeon {
            let apart = |hole| format!("-{} -{} ", var(pigeon, hole), var(other, hole));
            clauses.extend((0..holes).map(apart));
        }
    }
    format!("p cnf {} {}\n{}0\n", holes * (holes + 1), clauses.len(), clauses.join("0\n"))
}

fn derive(system: &str, flags: &[&str], cnf: &str) -> (i32, String, String) {
    run(&[&["derive", "--system", system, "-"], flags].concat(), cnf)
}

fn derive_json(system: &str, flags: &[&str], cnf: &str) -> (i32, Value) {
    let (status, output, _) = derive(system, &[flags, &["--format=json"]].concat(), cnf);
    (status, serde_json::from_str(&output).unwrap())
}

/// The flag for a file with these steps.
fn steps(name: &str, text: &str) -> String {
    format!("--steps={}", scratch(&format!("derive-{name}.steps"), text).display())
}

fn systems() -> Vec<String> {
    let (_, help, _) = run(&["derive", "--help"], "");
    let (_, list) = help.split_once("(2010):").unwrap();
    let entries = list.lines().filter(|line| line.starts_with("  "));
    entries.map(|line| line.split_whitespace().next().unwrap().to_owned()).collect()
}

#[test]
fn help_lists_the_systems_that_the_manual_maps() {
    let systems = systems();
    for name in ["recursive-dpll", "search", "cdcl-w-incr", "chrono"] {
        assert!(systems.iter().any(|system| system == name), "{name}");
    }
    for name in systems {
        assert!(include_str!("../docs/calculi.md").contains(&format!("`{name}`")), "{name}");
    }
    assert!(run(&["--help"], "").1.contains("  derive  "));
}

#[test]
fn every_system_answers_and_accepts_its_own_steps() {
    for system in systems() {
        for (cnf, result) in [(SAT, "sat"), (&pigeons(3), "unsat"), ("p cnf 0 1\n0\n", "unsat")] {
            for flags in [&[][..], &["--seed=7"]] {
                let (status, derived) = derive_json(&system, flags, cnf);
                if system == "cdcl-w" && !flags.is_empty() && derived["result"] == "blocked" {
                    assert_eq!(status, 3);
                    continue;
                }
                assert_eq!((status, &derived["result"]), (0, &json!(result)), "{system}");
                assert!(derived["initial"].is_object(), "{system}");
                let taken = derived["steps"].as_array().unwrap().iter();
                let lines: Vec<_> = taken.map(|step| step["step"].as_str().unwrap()).collect();
                let flag = steps("own", &lines.join("\n"));
                assert_eq!(derive_json(&system, &[&flag], cnf), (0, derived), "{system}");
            }
        }
    }
}

#[test]
fn text_has_a_row_for_each_state() {
    let expected = "input = [[-2, -1], [-1, 2]]
   0                                  M = []; F = input
   1  decide 1                        M = [1d]; F = input
   2  unitPropagate -2 -2 -1          M = [1d, -2]; F = input
   3  backtrack                       M = [-1]; F = input
   4  decide 2                        M = [-1, 2d]; F = input
sat after 4 steps
";
    assert_eq!(derive("search", &[], "p cnf 2 2\n-1 2 0 -1 -2 0"), (0, expected.into(), "".into()));
}

#[test]
fn json_is_versioned_and_structured() {
    let (_, derived) = derive_json("cdcl-w-stgy", &[], "p cnf 1 1\n-1 0");
    let state = |trail: Value, reasons: Value| {
        let given = json!({"removed": [], "added": []});
        json!({"trail": trail, "reasons": reasons, "given": given, "learnt": [], "conflict": null})
    };
    let after = state(json!([{"lit": -1, "decision": false}]), json!({"-1": [-1]}));
    let expected = json!({
        "version": 1,
        "system": "cdcl-w-stgy",
        "input": [[-1]],
        "initial": state(json!([]), json!({})),
        "steps": [{"rule": "Propagate", "step": "Propagate -1 -1", "state": after}],
        "result": "sat",
    });
    assert_eq!(derived, expected);
}

#[test]
fn a_seed_fixes_the_derivation() {
    let seeded = |seed| derive("analysis", &["--seed", seed], SAT);
    assert_eq!(seeded("1"), seeded("1"));
    assert_ne!(seeded("1"), seeded("2"));
}

#[test]
fn a_wrong_step_is_named_with_its_line_and_guard() {
    let flag = steps("wrong", "# Too early.\r\ndecide 1 # fine\r\n\r\nunitPropagate 3 -2 3\r\n");
    let (status, output, errors) = derive("search", &[&flag], SAT);
    assert_eq!(status, 1);
    assert!(output.ends_with("illegal after 1 step\n"), "{output}");
    assert_eq!(
        errors,
        "chronosmt: line 4: `unitPropagate 3 -2 3`: the guard `isUnit c l M` fails\n"
    );
    let (_, derived) = derive_json("search", &[&flag], SAT);
    assert_eq!(derived["error"]["line"], 4);
    assert_eq!(derived["error"]["guard"], "isUnit c l M");
}

#[test]
fn foreign_rules_and_nonsense_are_refused() {
    let long = "é".repeat(10_000);
    for (text, message) in [
        ("restart", "the system has no such rule"),
        ("Decide 1", "is not a step of this system"),
        ("decide 99999999999", "is not a step of this system"),
        (&long, "é…` is not a step"),
    ] {
        let (status, _, errors) = derive("search", &[&steps("nonsense", text)], SAT);
        assert_eq!(status, 1);
        assert!(errors.contains("line 1") && errors.contains(message), "{errors}");
    }
}

#[test]
fn legal_steps_may_stop_early() {
    let (status, output, _) = derive("dpll", &[&steps("early", "Decide 1\nDecide 4")], SAT);
    assert_eq!((status, output.lines().last()), (0, Some("open after 2 steps")));
}

#[test]
fn the_step_limit_ends_a_run() {
    let flag = steps("limit", "decide 1\ndecide 4\ndecide 5");
    for flags in [&["--limit=2"][..], &["--limit=2", &flag]] {
        let (status, derived) = derive_json("search", flags, SAT);
        assert_eq!((status, &derived["result"]), (3, &json!("limit")));
        assert_eq!(derived["steps"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn the_timeout_ends_a_single_hard_guard() {
    let flag = steps("hard", "learn");
    let (status, derived) = derive_json("learning", &[&flag, "--timeout=0.2"], &pigeons(14));
    assert_eq!((status, &derived["result"]), (3, &json!("timeout")));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = spawn(&["derive", "--system=search", "-"]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(pigeons(8).as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(2), Vec::new()));
}

#[test]
fn bad_input_is_explained() {
    let file = |name, text: &str| scratch(name, text).display().to_string();
    let good = file("derive-good.cnf", SAT);
    let broken = file("derive-broken.cnf", "p cnf 1 1\n1 x 0");
    let wide = file("derive-wide.cnf", &pigeons(30));
    let huge = file("derive-huge.cnf", &" ".repeat(17 << 20));
    for (args, message) in [
        (vec!["no-such.cnf"], "cannot read no-such.cnf"),
        (vec![&broken], "line 2"),
        (vec![&wide], "at most 10000"),
        (vec![&huge], "larger than 16 MiB"),
        (vec![&good, "--steps=no-such.steps"], "cannot read no-such.steps"),
        (vec!["-", "--steps=-"], "standard input"),
        (vec![&good, "--steps=x", "--seed=1"], "cannot be used with"),
        (vec![&good, "--system=walksat"], "no such system"),
        (vec![&good, "--timeout=nan"], "expected 0.001"),
    ] {
        let (status, output, errors) = run(&[&["derive", "--system=dpll"], &args[..]].concat(), "");
        assert_eq!((status, output.as_str()), (2, ""), "{args:?}");
        assert!(errors.contains(message), "{errors}");
    }
}
