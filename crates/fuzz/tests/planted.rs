//! Faults planted around the solver are found by the right oracle, and shrunk.

use std::time::Duration;

use chronosmt_fuzz::{
    Campaign, Chronosmt, Configuration, Error, Failure, FaultKind, Logic, Size, Subject,
};

/// The solver, with a wrapper that gets the text, the configuration and a way to run the solver.
struct Planted(fn(&str, &str, Solve) -> String);

type Solve<'a> = &'a dyn Fn(&str) -> String;

impl Subject for Planted {
    fn run(&self, text: &str, configuration: &Configuration) -> Result<String, Error> {
        let solve = |text: &str| Chronosmt.run(text, configuration).unwrap();
        Ok(self.0(text, &configuration.to_string(), &solve))
    }
}

#[track_caller]
fn found(kind: FaultKind, subject: Planted) -> Failure {
    found_in(Logic::Lra, kind, subject)
}

#[track_caller]
fn found_in(logic: Logic, kind: FaultKind, subject: Planted) -> Failure {
    let campaign = Campaign { size: Size::Tiny, max_failures: 1, ..Campaign::new(&subject) };
    let failure = campaign.run(logic, 0..1000).unwrap().failures.pop().expect("a failure");
    assert_eq!(failure.fault.kind, kind, "{failure}");

    // What is printed fails again when read back, and passes without the planted fault.
    let saved = failure.to_string().parse().unwrap();
    assert_eq!(campaign.replay(&saved, failure.seed).unwrap().failures[0].fault.kind, kind);
    assert!(Campaign::new(&Chronosmt).replay(&saved, failure.seed).unwrap().failures.is_empty());
    failure
}

/// Replaces each reply line that `matches`.
fn rewrite(replies: &str, matches: fn(&str) -> bool, replacement: &str) -> String {
    replies
        .lines()
        .map(|line| if matches(line) { replacement } else { line })
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn brute_force_sees_a_fault_that_all_modes_share() {
    let subject = Planted(|text, _, solve| solve(&text.replace("(< ", "(<= ")));
    let script = found(FaultKind::BruteForce, subject).script.to_string();
    assert!(script.contains("(< ") && script.lines().count() <= 8, "{script}");
}

#[test]
fn brute_force_sees_integers_taken_for_reals() {
    let subject = Planted(|text, _, solve| {
        solve(&if text.contains("QF_IDL") { text.replace("Int", "Real") } else { text.into() })
    });
    let script = found_in(Logic::Idl, FaultKind::BruteForce, subject).script.to_string();
    assert!(script.contains("Int") && script.lines().count() <= 10, "{script}");
}

#[test]
fn brute_force_sees_a_store_that_is_lost() {
    let subject = Planted(|text, _, solve| {
        let lossy = "(define-fun keep ((a (Array Int Int)) (i Int) (e Int)) (Array Int Int) a)";
        let header = "(set-logic QF_ALIA)";
        let is_plain = text.contains(header);
        let wrong = text.replace(header, &format!("{header}{lossy}")).replace("(store ", "(keep ");
        solve(if is_plain { &wrong } else { text })
    });
    let script = found_in(Logic::ALia, FaultKind::BruteForce, subject).script.to_string();
    assert!(script.contains("(store ") && script.lines().count() <= 10, "{script}");
}

#[test]
fn a_spread_campaign_takes_the_modes_in_turn() {
    let subject = Planted(|text, configuration, solve| {
        assert!(!configuration.contains("backtrack=lazy"), "planted");
        solve(text)
    });
    let base =
        Campaign { size: Size::Tiny, shrink_time: Duration::ZERO, ..Campaign::new(&subject) };
    for count in [1, 2, 5] {
        let campaign = Campaign { spread: Some(count), max_failures: 99, ..base.clone() };
        assert_eq!(campaign.run(Logic::Lia, 0..10).unwrap().failures.len(), 2 * count);
    }
}

#[test]
fn a_panic_shrinks_to_its_trigger() {
    let subject = Planted(|text, _, solve| {
        assert!(!text.contains("(xor "), "planted");
        solve(text)
    });
    let failure = found(FaultKind::Panic, subject);
    assert_eq!(failure.fault.detail, "planted");
    assert_eq!(failure.script.to_string(), "(set-logic QF_LRA)\n(assert (xor true true))\n");
}

#[test]
fn a_mode_that_disagrees_is_named() {
    let subject = Planted(|text, configuration, solve| {
        rewrite(
            &solve(text),
            |line| line == "unsat",
            if configuration.contains("lazy") { "sat" } else { "unsat" },
        )
    });
    let failure = found(FaultKind::Disagreement, subject);
    assert!(failure.fault.configuration.to_string().contains("backtrack=lazy"), "{failure}");
}

#[test]
fn a_false_assertion_in_a_model_is_seen() {
    found(FaultKind::Model, Planted(|text, _, solve| solve(text).replace("true)", "false)")));
}

#[test]
fn a_core_that_is_too_small_is_seen() {
    found(
        FaultKind::Core,
        Planted(|text, _, solve| rewrite(&solve(text), |line| line.starts_with("(n"), "()")),
    );
}

#[test]
fn errors_and_unknown_are_faults() {
    found(FaultKind::Error, Planted(|text, _, solve| solve(&text.replace("(xor ", "(nand "))));
    found(FaultKind::Unknown, Planted(|text, _, solve| solve(text).replace("unsat", "unknown")));
}

#[test]
fn a_peer_that_cannot_judge_is_an_error() {
    let campaign = Campaign { peer: Some("no-such-solver".into()), ..Campaign::new(&Chronosmt) };
    assert!(matches!(campaign.run(Logic::Uf, 0..1), Err(Error::PeerStart(..))));
    if cfg!(unix) {
        let campaign = Campaign { peer: Some("cat".into()), ..campaign };
        assert!(matches!(campaign.run(Logic::Uf, 0..2), Err(Error::PeerSilent(_))));
    }
}
