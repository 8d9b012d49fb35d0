//! Checks that are stopped at random steps change no later answer.

use chronosmt::{Backtrack, Options, run_script};
use chronosmt_fuzz::{Logic, Size, generate};

/// A step limit with each order of magnitude equally likely, so that every phase is met.
fn limited(check: &str, rng: &mut fastrand::Rng) -> String {
    let magnitude = rng.u32(3..17);
    format!("(set-option :rlimit {}){check}(set-option :rlimit 0)", rng.u64(1..1 << magnitude))
}

/// Returns how many checks were stopped.
fn survives(logic: Logic, seed: u64) -> usize {
    let script = generate(logic, Size::Mixed, seed).to_string();
    let (mut rng, mut stopped) = (fastrand::Rng::with_seed(seed), String::new());
    for command in script.lines() {
        let is_check = command.starts_with("(check-sat");
        if is_check {
            (0..4).for_each(|_| stopped += &limited(command, &mut rng));
        }
        stopped += command;
        if is_check {
            stopped += "(echo \"end\")";
        } else if command.starts_with("(assert") && rng.u8(..10) == 0 {
            stopped += &(limited("(check-sat)", &mut rng));
        }
    }
    let mut options = Options::default();
    options.backtrack = Backtrack::ALL[rng.usize(..Backtrack::ALL.len())];
    (options.check_models, options.check) = (true, rng.u8(..3) == 0);
    options.simplify_interval = if rng.bool() { 5 } else { options.simplify_interval };
    let (expected, replies) =
        (run_script(&script, Options::default()), run_script(&stopped, options));
    let place = format!("{} at seed {seed}:\n{replies}", logic.name());
    assert!(!replies.contains("error"), "{place}");
    let lines = Vec::from_iter(replies.lines());
    let ends = Vec::from_iter(lines.windows(6).filter(|window| window[5].contains("end")));
    assert_eq!(ends.len(), expected.lines().count(), "{place}");
    for (window, answer) in ends.into_iter().zip(expected.lines()) {
        assert!(window[..4].iter().all(|&reply| reply == answer || reply == "unknown"), "{place}");
        assert_eq!(window[4], answer, "{place}");
    }
    replies.matches("unknown").count()
}

fn survey(seeds: std::ops::Range<u64>) {
    for &logic in Logic::ALL.iter() {
        let stopped: usize = seeds.clone().map(|seed| survives(logic, seed)).sum();
        assert!(stopped >= seeds.clone().count(), "{}: {stopped}", logic.name());
    }
}

#[test]
fn stopped_checks_change_no_answer() {
    survey(0..15);
}

#[test]
#[ignore = "takes minutes"]
fn many_stopped_checks_change_no_answer() {
    survey(1000..1500);
}
