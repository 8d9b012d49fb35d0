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
