//! Traces of random scripts replay in every configuration, and corrupted ones do not.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use chronosmt::{Backtrack, Hints, Options, Session, SyncStyle};
use chronosmt_calculus::replay::{ReplayError, replay};
use chronosmt_fuzz::{Logic, Size, generate};
use chronosmt_lab::record::Recorder;
use serde_json::{Value, json};

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Vec<u8>>>);

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The trace of a script, and the number of its checks.
fn record(script: &str, options: Options) -> (String, usize) {
    let output = Shared::default();
    let recorder = Box::new(Recorder::new(output.clone()));
    let mut session = Session::with_observer(options, Vec::new(), Some(recorder));
    session.run(script.as_bytes()).unwrap();
    session.take_observer().unwrap().finish().unwrap();
    let replies = String::from_utf8(session.into_output()).unwrap();
    let checks = replies.lines().filter(|line| ["sat", "unsat"].contains(line)).count();
    (String::from_utf8(output.0.lock().unwrap().clone()).unwrap(), checks)
}

/// Consecutive seeds go through all the modes, hint styles and sync styles.
fn random_trace(logic: Logic, seed: u64) -> (String, usize) {
    let mut options = Options::default();
    options.backtrack = Backtrack::ALL[seed as usize % 5];
    options.hints = Hints::ALL[seed as usize % 4];
    options.sync = SyncStyle::ALL[seed as usize / 20 % 2];
    options.vivify_interval = 30;
    options.simplify_interval = [0, 3, 20][seed as usize / 3 % 3];
    record(&format!("(reset)\n{}", generate(logic, Size::Mixed, seed)), options)
}

fn replays(logic: Logic, seed: u64) {
    let (trace, checks) = random_trace(logic, seed);
    let report =
        replay(trace.as_bytes()).unwrap_or_else(|error| panic!("{logic:?} {seed}: {error}"));
    assert!(report.is_complete, "{logic:?} {seed}");
    assert_eq!(report.answers.len(), checks, "{logic:?} {seed}");
}

#[test]
fn a_stored_trace_of_version_1_replays() {
    let report = replay(&include_bytes!("../../trace/tests/version-1.jsonl")[..]).unwrap();
    assert!(report.is_complete && !report.answers.is_empty());
}

#[test]
fn traces_replay_in_every_configuration() {
    for seed in 0..120 {
        replays(Logic::ALL[seed as usize % 3], seed);
    }
}

#[test]
fn traces_of_integers_and_arrays_replay() {
    // Nine logics and five modes have no common factor, so each pair comes up.
    for seed in 0..90 {
        replays(Logic::ALL[3 + seed as usize % 9], seed);
    }
}

#[test]
fn a_trace_cut_anywhere_is_legal_and_incomplete() {
    let script = "(declare-const |é| Real) (assert (or (< |é| 0) (> |é| 1))) (check-sat)";
    let (trace, _) = record(script, Options::default());
    assert!(trace.contains(r#""text":"(not (>= |é| 0))""#), "{trace}");
    for length in trace.find('\n').unwrap()..trace.trim_end().len() {
        assert!(!replay(&trace.as_bytes()[..length]).unwrap().is_complete, "{length}");
    }
}

/// Makes an event illegal, or returns `false` if this one doesn't suit.
type Corruption = fn(&mut Value) -> bool;

fn negate(number: &mut Value) -> bool {
    number.as_i64().map(|old| *number = json!(-old)).is_some()
}

fn negate_first(list: &mut Value) -> bool {
    list.get_mut(0).is_some_and(negate)
}

fn drop_first(list: &mut Value) -> bool {
    list.as_array_mut().filter(|list| list.len() > 1).map(|list| list.remove(0)).is_some()
}

fn shift(number: &mut Value, by: i64) -> bool {
    let new = number.as_i64().unwrap() + by;
    set(number, json!(new)) && new >= 0
}

fn set(field: &mut Value, new: Value) -> bool {
    std::mem::replace(field, new.clone()) != new
}

/// The kind of event, how to corrupt it, and part of the guard that then fails.
#[rustfmt::skip]
const CORRUPTIONS: &[(&str, Corruption, &str)] = &[
    ("configure", |e| set(&mut e["backtrack"], json!("sideways")), "mode exists"),
    ("atom", |e| set(&mut e["var"], json!(1)), "variable is new"),
    ("name", |e| negate(&mut e["var"]), "is a variable"),
    ("input", |e| set(&mut e["clause"], json!([0])), "is a literal"),
    ("lemma", |e| set(&mut e["clause"], json!([0])), "is a literal"),
    ("lemma", |e| set(&mut e["event"], json!("input")), "no search is under way"),
    ("learn", |e| drop_first(&mut e["clause"]), "follows by resolution"),
    ("learn", |e| negate_first(&mut e["clause"]), "follows by resolution"),
    ("resolve", |e| drop_first(&mut e["clause"]), "is a resolvent"),
    ("resolve", |e| negate_first(&mut e["premises"][0]), "clauses of the state"),
    ("forget", |e| negate_first(&mut e["clause"]), "clause is learnt"),
    ("fix", |e| negate(&mut e["lit"]), "true at level 0"),
    ("decide", |e| set(&mut e["lit"], json!(1)), "literal is undefined"),
    ("propagate", |e| shift(&mut e["level"], 1), "level is that of the reason"),
    ("propagate", |e| shift(&mut e["level"], -1), "level is that of the reason"),
    ("propagate", |e| negate(&mut e["lit"]), "reason has the literal"),
    ("propagate", |e| drop_first(&mut e["reason"]), "clause of the state"),
    ("hint", |e| shift(&mut e["level"], 1000), "at the current level"),
    ("hint", |e| set(&mut e["lit"], json!(-1)), "literal is undefined"),
    ("explain", |e| negate_first(&mut e["reason"]), "its rest is false"),
    ("conflict", |e| drop_first(&mut e["clause"]), "clause of the state"),
    ("theory-conflict", |e| negate_first(&mut e["clause"]), "conflict is false"),
    ("missed", |e| shift(&mut e["level"], 1000), "below the literal's"),
    ("missed", |e| shift(&mut e["level"], -1), "not below the reason's"),
    ("reimply", |e| negate_first(&mut e["reason"]), "reason"),
    ("reimply", |e| shift(&mut e["level"], -1), "reason"),
    ("collapse", |e| shift(&mut e["level"], -1), "decision was reimplied"),
    ("backtrack", |e| drop_first(&mut e["survivors"]), "the survivors are"),
    ("backtrack", |e| shift(&mut e["level"], 1000), "below the current one"),
    ("transaction", |e| drop_first(&mut e["removed"]), "set view"),
    ("transaction", |e| drop_first(&mut e["added"]), "set view"),
    ("transaction", |e| drop_first(&mut e["suffix"]), "the suffix"),
    ("transaction", |e| shift(&mut e["prefix"], 1), "the prefix"),
    ("push", |e| set(&mut e["var"], json!(1)), "variable is new"),
    ("pop", |e| shift(&mut e["var"], 1), "last frame's selector"),
    ("solve", |e| e["assumptions"][0].is_i64() && set(&mut e["assumptions"], json!([])), "selector is assumed"),
    ("answer", |e| set(&mut e["outcome"], json!("sat")), "trail is a model"),
    ("answer", |e| set(&mut e["outcome"], json!("unsat")), "empty clause"),
    // An event without fields can only be out of place.
    ("restart", |e| set(&mut e["event"], json!("reset")), "no search is under way"),
    ("reset", |e| set(&mut e["event"], json!("restart")), "search is under way"),
    ("end", |e| set(&mut e["event"], json!("restart")), "search is under way"),
];

/// The trace up to the first event that takes the corruption, and that event's line.
fn corrupt(trace: &str, kind: &str, corruption: Corruption) -> Option<(String, u64)> {
    let lines: Vec<&str> = trace.lines().collect();
    let start = format!(r#"{{"event":"{kind}""#);
    lines.iter().enumerate().filter(|(_, line)| line.starts_with(&start)).find_map(|(at, line)| {
        let mut event: Value = serde_json::from_str(line).unwrap();
        let text = || format!("{}\n", lines[..at].join("\n"));
        corruption(&mut event).then(|| (format!("{}{event}\n", text()), at as u64 + 1))
    })
}

#[test]
fn each_kind_of_event_is_rejected_where_it_is_corrupted() {
    let frames = "(push 1) (declare-const p Bool) (assert p) (check-sat) (pop 1)";
    let mut traces = vec![record(frames, Options::default()).0];
    traces.extend((0..40).map(|seed| random_trace(Logic::ALL[seed as usize % 3], seed).0));
    for &(kind, corruption, expected) in CORRUPTIONS {
        let found = traces.iter().find_map(|trace| corrupt(trace, kind, corruption));
        let (trace, corrupted) = found.unwrap_or_else(|| panic!("no trace has a suitable {kind}"));
        match replay(trace.as_bytes()) {
            Err(ReplayError::Illegal { line, cause, .. }) => {
                assert_eq!(line, corrupted, "{kind}");
                assert!(cause.to_string().contains(expected), "{kind}: {cause}");
            }
            other => panic!("a corrupted {kind} gives {other:?}"),
        }
    }
}
