//! Memory, Ctrl-C, progress, terminals, and outputs that fail.
#![cfg(unix)]

mod program;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

/// A frame that no solver refutes soon: 15 pigeons in 14 holes.
fn hard() -> String {
    let names = Vec::from_iter((0..15).map(|at| format!("x{at}")));
    let declare =
        |name| format!("(declare-const {name} (_ BitVec 4))(assert (distinct {name} #x0 #x1))");
    format!(
        "(push){}(assert (distinct {}))",
        String::from_iter(names.iter().map(declare)),
        names.join(" ")
    )
}

#[test]
fn ctrl_c_stops_each_check_that_shows_progress() {
    let mut child = program::spawn(&["-v"]);
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    for _ in 0..2 {
        writeln!(input, "(reset){}(check-sat)(get-info :reason-unknown)(pop)(check-sat)", hard())
            .unwrap();
        let line = progress.find(|line| line.starts_with("; 1 s: ")).unwrap();
        assert!(line.contains(" conflicts, "), "{line}");
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
        let expected = ["unknown", "(:reason-unknown interrupted)", "sat"];
        assert_eq!(Vec::from_iter(replies.by_ref().take(3)), expected);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn memout_leaves_the_solver_usable() {
    // The circuit would take gigabytes. A push meets it first, and then the check.
    let script = "(declare-const p Bool)(assert p)(push)
        (declare-const x (_ BitVec 8192))(declare-const y (_ BitVec 8192))
        (assert (= (bvmul x y) (bvnot x)))(push)(check-sat)(get-info :reason-unknown)
        (pop 2)(check-sat)(assert (not p))(check-sat)";
    let (status, output, _) = program::run(&["--memory", "100", "--lazy-circuits=false"], script);
    assert_eq!((status, &*output), (0, "unknown\n(:reason-unknown memout)\nsat\nunsat\n"));
}

#[test]
fn input_that_outgrows_the_memory_ends_the_run() {
    let mut script = "(declare-fun f0 (Int) Int)".to_owned();
    (0..40)
        .for_each(|i| script += &format!("(define-fun f{} ((x Int)) Int (f{i} (f{i} x)))", i + 1));
    let (status, _, errors) = program::run(&["--memory", "10"], &script);
    assert!(status == 1 && errors.contains("memout"), "{status}: {errors}");
}

#[test]
fn a_terminal_gets_the_line_and_a_name() {
    let script =
        "(declare-const balance Int)\n(assert (> balnace 0))\n(chek-sat)\n(declare-const b int)";
    let (path, terminal) =
        (program::scratch("misspelt.smt2", script), nix::pty::openpty(None, None).unwrap());
    let end = || Stdio::from(terminal.slave.try_clone().unwrap());
    let mut child = Command::new(env!("CARGO_BIN_EXE_chronosmt"))
        .arg(&path)
        .stdout(end())
        .stderr(end())
        .spawn()
        .unwrap();
    drop(terminal.slave);
    let mut shown = Vec::new();
    // Linux reports the other end's closing as an error.
    let _ = File::from(terminal.master).read_to_end(&mut shown);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    let shown = String::from_utf8(shown).unwrap().replace('\r', "");
    let marked = "2 | (assert (> balnace 0))\n  |            ^ did you mean 'balance'?\n";
    for part in [marked, "did you mean 'check-sat'?", "did you mean 'Int'?"] {
        assert!(shown.contains(part), "{shown}");
    }
    let (_, output, errors) = program::run(&[], script);
    assert!(
        errors.is_empty() && output.lines().all(|line| line.starts_with("(error ")),
        "{output}"
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let path = program::scratch("echoes.smt2", &"(echo \"more\")".repeat(100_000));
    let mut child = program::spawn(&[path.to_str().unwrap()]);
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}

/// Runs the program with room for 512 bytes in each file that it writes.
fn run_on_a_full_disk(args: &[&str]) -> (Option<i32>, String, String) {
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" \"$@\"",
        env!("CARGO_BIN_EXE_chronosmt"),
    ]);
    let output = shell.args(args).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn a_full_disk_leaves_no_half_proof_or_page() {
    let parity = |row: u32| {
        String::from_iter(
            (0..8).map(|at| format!("{} ", (at + 1) * if row >> at & 1 == 1 { 1 } else { -1 })),
        )
    };
    let cnf =
        format!("p cnf 8 256\n{}", String::from_iter((0..256).map(|row| parity(row) + "0\n")));
    let script = "(declare-const a Int)(declare-const b Int)(declare-const c Int)
        (assert (distinct a b c))(assert (<= 0 a 1))(assert (<= 0 b 1))(assert (<= 0 c 1))(check-sat)";
    let path = |name, text| program::scratch(name, text).to_str().unwrap().to_owned();
    let (cnf, script) = (path("full.cnf", &cnf), path("full.smt2", script));
    for (input, proof) in [(&cnf, "full.drat"), (&cnf, "full.lrat"), (&script, "full.alethe")] {
        let proof = path(proof, "an older proof");
        let (status, output, errors) = run_on_a_full_disk(&["--proof", &proof, input]);
        assert!(
            status == Some(1) && output.is_empty() && errors.contains("cannot write the proof"),
            "{errors}"
        );
        assert_eq!(fs::read(proof).unwrap(), b"");
    }
    let (trace, page) = (path("full.trace", ""), path("full.html", "an older page"));
    assert_eq!(run_on_a_full_disk(&["--trace", &trace, &cnf]).0, Some(1));
    assert_eq!(program::run(&["replay", &trace], "").0, 3);
    assert_eq!(run_on_a_full_disk(&["view", &trace, "-o", &page]).0, Some(2));
    assert_eq!(fs::read(page).unwrap(), b"an older page");
}
