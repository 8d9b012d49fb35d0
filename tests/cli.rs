//! The program as a client sees it: flags, pipes, channels and exit statuses.

mod program;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::sync::mpsc;
use std::time::Duration;

use program::{run, scratch, spawn};

#[test]
fn reads_a_file_or_standard_input() {
    let script = "(assert false)(check-sat)";
    let path = scratch("false.smt2", script);
    let expected = (0, "unsat\n".to_owned(), String::new());
    assert_eq!(run(&["--check", path.to_str().unwrap()], ""), expected);
    assert_eq!(run(&["-"], script), expected);
    assert_eq!(run(&[], script), expected);
}

#[test]
fn replies_while_the_pipe_is_open() {
    let mut child = spawn(&[]);
    let mut input = child.stdin.take().unwrap();
    let output = BufReader::new(child.stdout.take().unwrap());
    let (sender, replies) = mpsc::channel();
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
    // No line end follows the commands.
    for (command, reply) in [("(check-sat)", "sat"), ("(assert false)(check-sat)", "unsat")] {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(replies.recv_timeout(Duration::from_secs(60)).unwrap(), reply);
    }
    input.write_all(b"(exit)").unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn an_error_gives_status_1_but_unsupported_does_not() {
    let (status, replies, _) = run(&[], "(assert p)(check-sat)");
    assert_eq!(
        (status, replies.as_str()),
        (1, "(error \"line 1 column 9: unknown symbol 'p'\")\nsat\n")
    );
    assert_eq!(
        run(&[], "(set-option :colour blue)"),
        (0, "unsupported\n".to_owned(), String::new())
    );
}

#[test]
fn bad_arguments_are_named() {
    let (status, _, message) = run(&["no-such-file.smt2"], "");
    assert!(status == 1 && message.contains("no-such-file.smt2"), "{message}");
    let (status, _, message) = run(&["--backtrack", "sideways"], "");
    assert!(status == 2 && message.contains("sideways"), "{message}");
}

#[test]
fn flags_set_options_and_survive_reset() {
    let script = "(set-option :random-seed 1)(reset)\
                  (get-option :random-seed)(get-option :timeout)(get-option :check)";
    let (_, replies, _) = run(&["--seed", "7", "--timeout", "2.5", "--check=false"], script);
    assert_eq!(replies, "7\n2500\nfalse\n");
}

#[test]
fn help_lists_every_option() {
    let (_, help, _) = run(&["--help"], "");
    for info in chronosmt::Options::TABLE {
        assert!(help.contains(&format!("--{}", info.name)), "{}", info.name);
    }
}

#[test]
fn statistics_go_to_standard_error() {
    let (_, replies, json) = run(&["--stats=json"], "(check-sat)");
    assert_eq!(replies, "sat\n");
    assert!(json.starts_with("{\"") && json.ends_with("}\n"), "{json}");
    let (_, _, text) = run(&["--stats"], "(check-sat)");
    assert_eq!(text.lines().count(), json.matches(": ").count());
}

#[test]
fn replies_follow_the_regular_channel() {
    let path = scratch("channel.txt", "kept\n");
    let to = |name: &str| format!("(set-option :regular-output-channel \"{name}\")");
    let script = [path.to_str().unwrap(), "stderr", "stdout"].map(|name| to(name) + "(check-sat)");
    assert_eq!(run(&[], &script.concat()), (0, "sat\n".to_owned(), "sat\n".to_owned()));
    assert_eq!(fs::read_to_string(path).unwrap(), "kept\nsat\n");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = spawn(&[]);
    drop(child.stdout.take());
    // Until they start, processes spawned by other tests may hold the pipe open; so keep asking.
    let mut input = child.stdin.take().unwrap();
    while input.write_all(b"(check-sat)").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(1), 0));
}

#[test]
fn takes_the_command_lines_of_other_solvers() {
    let script = "(get-option :timeout)(get-option :seed)(get-option :rlimit)";
    for (line, replies) in [
        ("AUTO_CONFIG=false -smt2 -in -v:0", "0 0 0"),
        ("-smt2 -T:3 sat.random_seed=42 nlsat.randomize=false -st", "3000 42 0"),
        ("-t:1500 rlimit=9 smt.random-seed=2 -", "1500 2 9"),
        ("--lang=smt --no-strict-parsing --no-condense-function-values --incremental", "0 0 0"),
        ("-q --no-interactive --lang smt2 --tlimit 20 --rlimit-per=5", "20 0 5"),
        ("--quiet --tlimit-per=7 --smt2-model-format --seed 4", "7 4 0"),
    ] {
        let (status, output, _) = run(&Vec::from_iter(line.split(' ')), script);
        assert_eq!((status, output.trim().replace('\n', " ")), (0, replies.to_owned()), "{line}");
    }
    let script = "(get-option :enumerations)(get-option :produce-unsat-cores)";
    assert_eq!(run(&["smt.MBQI=false", "unsat_core=true"], script).1, "0\ntrue\n");
    assert_eq!(run(&["-version"], ""), run(&["--version"], ""));
}

#[test]
fn a_flag_that_no_solver_has_is_an_error() {
    for flag in ["--bactrack=lazy", "--incrementl", "-t:soon", "-T", "--tlimit", "--lang=tptp"] {
        let (status, _, message) = run(&[flag], "");
        assert!(status == 2 && message.contains(&flag[..2]), "{flag}: {message}");
    }
}

#[test]
fn values_and_file_names_are_not_rewritten() {
    for (args, expected) in
        [(&["--backtrack", "smt.x=1"][..], 2), (&["--", "smt.x=1"], 1), (&["colour=blue.smt2"], 1)]
    {
        let (status, _, message) = run(args, "");
        assert!(status == expected && message.contains(args[args.len() - 1]), "{message}");
    }
}

const MATCHING_LOOP: &str = "(declare-fun f (Int) Int)(declare-fun g (Int) Int)\
    (assert (forall ((x Int)) (! (< (f x) (f (g x))) :pattern ((f x)) :qid climb)))\
    (assert (= (f 0) 0))(check-sat)";

#[test]
fn the_profile_names_a_matching_loop() {
    let (_, replies, profile) = run(&["--profile-quantifiers"], MATCHING_LOOP);
    assert_eq!(replies, "unknown\n");
    assert!(profile.ends_with("  climb\nlikely loop: climb -> climb\n"), "{profile}");
    let (_, replies, _) = run(&[], &format!("{MATCHING_LOOP}(get-info :quantifier-profile)"));
    assert!(replies.ends_with(")) :likely-loop (\"climb\")))\n"), "{replies}");
}

#[test]
fn a_resource_limit_stops_every_run_at_the_same_step() {
    let script = format!("{MATCHING_LOOP}(get-info :reason-unknown)(get-info :rlimit)");
    let first = run(&["rlimit=100"], &script);
    assert!(first.1.contains("resource limits reached"), "{}", first.1);
    assert!(!first.1.contains("(:rlimit 0)"), "{}", first.1);
    assert_eq!(run(&["rlimit=100"], &script), first);
}
