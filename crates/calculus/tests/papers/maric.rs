//! Marić and Janičić (2011).

use crate::{
    common::{clause, derive, formula, go_on, lit, refuses, trail},
    random::agrees,
};
use chronosmt_calculus::{
    logic::Formula,
    maric::{
        Maric,
        Relation::{self, *},
        State, Step,
        levels::is_uip,
        policy::{Pausing, Rule},
    },
    system::{Error, Outcome, System},
};

const SECTION_8: &str = "decide unitPropagate conflict explain backjumpLearn";

fn relation_agrees(relation: Relation, rules: &str) {
    agrees(|f| Maric::new(relation, f), |s| &s.trail, rules);
}

#[test]
fn search_agrees_with_brute_force() {
    relation_agrees(Search, "decide unitPropagate backtrack");
}

#[test]
fn backjumping_agrees_with_brute_force() {
    relation_agrees(Backjumping, "decide unitPropagate backjump backjump'");
}

#[test]
fn learning_agrees_with_brute_force() {
    relation_agrees(Learning, "decide unitPropagate backjump backjump' learn forget");
}

#[test]
fn analysis_agrees_with_brute_force() {
    relation_agrees(Analysis, "decide unitPropagate conflict explain learn backjump");
}

#[test]
fn forgetting_agrees_with_brute_force() {
    relation_agrees(WithoutRestart, &format!("{SECTION_8} forget"));
}

#[test]
fn restarting_agrees_with_brute_force() {
    relation_agrees(WithoutForget, &format!("{SECTION_8} restart"));
}

#[test]
fn both_together_agree_with_brute_force() {
    relation_agrees(Full, &format!("{SECTION_8} forget restart"));
}

#[test]
fn the_pausing_policies_agree_with_brute_force() {
    for rule in [Rule::Forget, Rule::Restart] {
        let rules = format!("{SECTION_8} forget restart");
        agrees(|f| Pausing::new(rule, f), |s| &s.base.trail, &rules);
    }
}

/// The paper prints `+2d` in the prefix, for the trail's `-2d`.
#[test]
fn example_3_11() {
    let m = trail("1 -2d 6 5d -3 4 -7d");
    assert!(m.decisions().eq([-2, 5, -7].map(lit)));
    assert!(m.decisions_to(lit(4)).eq([-2, 5].map(lit)));
    assert!(m.decisions_to(lit(-7)).eq([-2, 5, -7].map(lit)));
    assert_eq!([1, 4, -7].map(|l| m.level_of(lit(l))), [0, 2, 3]);
    assert_eq!(m.level(), 3);
    assert_eq!(m.prefix_to_level(1), trail("1 -2d 6"));
    assert_eq!(m.last_asserted(clause("4 6 -3")), Some(lit(4)));
    assert_eq!(m.max_level(clause("4 6 -3")), 2);
}

fn example(relation: Relation) -> Maric {
    let f0 = "-1 2, -1 -3 5 7, -1 -2 5 -7, -2 3, 2 4, -2 -5 7, -3 -6 -7, -5 6";
    Maric::new(relation, formula(f0))
}

/// How Examples 4.5, 5.2, 6.2 and 7.4 all begin.
const TO_CONFLICT: &str = "decide 1; unitPropagate 2 -1 2; unitPropagate 3 -2 3; decide 4; \
                           decide 5; unitPropagate 6 -5 6; unitPropagate 7 -2 -5 7";

/// Takes each row's steps and compares the trail after them.
fn follow(system: &Maric, rows: &[(&str, &str)]) -> State {
    rows.iter().fold(system.initial(), |state, (steps, expected)| {
        assert_eq!(system.outcome(&state), None);
        let next = go_on(system, &state, steps).unwrap();
        assert_eq!(next.trail, trail(expected), "{steps}");
        next
    })
}

#[test]
fn example_4_5() {
    let system = example(Search);
    let five = "decide 5; unitPropagate 6 -5 6; unitPropagate 7 -2 -5 7";
    let rows = [
        (TO_CONFLICT, "1d 2 3 4d 5d 6 7"),
        ("backtrack", "1d 2 3 4d -5"),
        ("unitPropagate 7 -1 -3 5 7; backtrack", "1d 2 3 -4"),
        (five, "1d 2 3 -4 5d 6 7"),
        ("backtrack", "1d 2 3 -4 -5"),
        ("unitPropagate 7 -1 -3 5 7; backtrack", "-1"),
        ("decide 2; unitPropagate 3 -2 3; decide 4", "-1 2d 3 4d"),
        (five, "-1 2d 3 4d 5d 6 7"),
        ("backtrack", "-1 2d 3 4d -5"),
        ("decide 6; unitPropagate -7 -3 -6 -7", "-1 2d 3 4d -5 6d -7"),
    ];
    assert_eq!(system.outcome(&follow(&system, &rows)), Some(Outcome::Sat));
}

/// The backjumps of Example 6.2 with nothing learnt, so the first conflict is met again.
#[test]
fn example_5_2() {
    let system = example(Backjumping);
    let rows = [
        (TO_CONFLICT, "1d 2 3 4d 5d 6 7"),
        ("backjump 1 -5 -2 -3 -5", "1d 2 3 -5"),
        ("unitPropagate 7 -1 -3 5 7; backjump 0 -1 -1", "-1"),
        ("decide 2; unitPropagate 3 -2 3; decide 4; decide 5", "-1 2d 3 4d 5d"),
        ("unitPropagate 6 -5 6; unitPropagate 7 -2 -5 7; backjump' 1 -5 -2 -3 -5", "-1 2d 3 -5"),
        ("decide 4; decide 6; unitPropagate -7 -3 -6 -7", "-1 2d 3 -5 4d 6d -7"),
    ];
    assert_eq!(system.outcome(&follow(&system, &rows)), Some(Outcome::Sat));
}

#[test]
fn example_6_2() {
    let system = example(Learning);
    let rows = [
        (TO_CONFLICT, "1d 2 3 4d 5d 6 7"),
        ("backjump 1 -5 -2 -3 -5; learn -2 -3 -5", "1d 2 3 -5"),
        ("unitPropagate 7 -1 -3 5 7; backjump 0 -1 -1", "-1"),
        ("decide 2; unitPropagate 3 -2 3; unitPropagate -5 -2 -3 -5", "-1 2d 3 -5"),
        ("decide 4; decide 6; unitPropagate -7 -3 -6 -7", "-1 2d 3 -5 4d 6d -7"),
    ];
    let end = follow(&system, &rows);
    assert_eq!(end.formula.added(), [clause("-2 -3 -5")]);
    assert_eq!(system.outcome(&end), Some(Outcome::Sat));
}

#[test]
fn section_6_has_a_cycle() {
    let system = example(Learning);
    for c in ["-2 -3 -5", "-1 2"] {
        assert_eq!(derive(&system, &format!("learn {c}; forget {c}")), Ok(system.initial()));
    }
}

#[test]
fn example_7_4() {
    let system = example(Analysis);
    let mut s = derive(&system, TO_CONFLICT).unwrap();
    for (step, conflict, has_uip) in [
        ("conflict -3 -6 -7", "-3 -6 -7", false),
        ("explain -7 -2 -5 7", "-2 -3 -5 -6", false),
        ("explain -6 -5 6", "-2 -3 -5", true),
        ("learn -2 -3 -5", "-2 -3 -5", true),
    ] {
        s = go_on(&system, &s, step).unwrap();
        let c = clause(conflict);
        assert_eq!(c.iter().any(|&l| is_uip(l, &c, &s.trail)), has_uip);
        assert_eq!(s.conflict, Some(c));
    }
    let end = go_on(&system, &s, "backjump 1 -5 -2 -3 -5").unwrap();
    assert_eq!((end.trail, end.conflict), (trail("1d 2 3 -5"), None));
}

fn cyclic_formula() -> Formula {
    formula("-1 -2 3, -1 -2 4, -1 -3 -4, -5 -6 7, -5 -6 8, -5 -7 -8")
}

/// The eight steps of Theorem 8.10 that learn `[-a, -(a + 1)]`.
fn lesson(a: i32, level: usize) -> String {
    let (b, c, d) = (a + 1, a + 2, a + 3);
    format!(
        "decide {a}; decide {b}; unitPropagate {c} -{a} -{b} {c}; \
         unitPropagate {d} -{a} -{b} {d}; conflict -{a} -{c} -{d}; explain -{d} -{a} -{b} {d}; \
         explain -{c} -{a} -{b} {c}; backjumpLearn {level} -{b}"
    )
}

fn cycle() -> String {
    format!("{}; forget -1 -2 0 -5 -6; {}; restart", lesson(5, 1), lesson(1, 2))
}

#[test]
fn theorem_8_10_has_a_cycle() {
    let system = Maric::new(Full, cyclic_formula());
    let start = derive(&system, &format!("{}; restart", lesson(1, 1))).unwrap();
    assert_eq!(start.to_string(), "M = []; F = input + [[-2, -1]]");
    assert_eq!(go_on(&system, &start, &cycle()), Ok(start));
}

#[test]
fn a_pause_breaks_the_cycle() {
    for rule in [Rule::Forget, Rule::Restart] {
        let system = Pausing::new(rule, cyclic_formula());
        let start = derive(&system, &format!("{}; restart", lesson(1, 1))).unwrap();
        let rounds = |n| (0..n).try_fold(start.clone(), |s, _| go_on(&system, &s, &cycle()));
        assert_eq!(rounds(1).unwrap().base, start.base);
        assert_eq!(rounds(3), Err(Error::Guard("the pause is over")));
    }
}

#[test]
fn wrong_steps_name_their_guard() {
    for (relation, steps, guard) in [
        (Search, "decide 9", "var l ∈ DecVars"),
        (Search, "decide 1; decide -1", "l ∉ M and ¬l ∉ M"),
        (Search, "unitPropagate -1 -1", "c ∈ F"),
        (Search, "unitPropagate 2 -1 2", "isUnit c l M"),
        (Search, "decide 1; backtrack", "M ⊨ ¬F"),
        (Backjumping, "unitPropagate 1 1", "F ⊨ c"),
        (Backjumping, "unitPropagate 9 9", "var l ∈ Vars"),
        (Backjumping, "backjump 0 -1 -1", "level < currentLevel M"),
        (Backjumping, "decide 2; backjump 0 3 -2 3", "isUnit c l P"),
        (Backjumping, "decide 2; backjump 0 -2 -2", "F ⊨ c"),
        (Backjumping, "decide 2; backjump' 0 -1 -1", "isBackjumpLevel level l c M"),
        (Learning, "learn 1", "F ⊨ c"),
        (Learning, "learn -1 9", "vars c ⊆ Vars"),
        (Learning, "forget -1", "c ∈ F"),
        (Learning, "forget -5 6", "F without c ⊨ c"),
        (Analysis, "learn -1", "cflct = ⊤"),
        (Analysis, "conflict -1", "M ⊨ ¬c"),
        (Analysis, "decide 2; conflict -2", "F ⊨ c"),
        (Analysis, "decide 1; conflict -1; conflict -1", "cflct = ⊥"),
        (Analysis, "decide 1; conflict -1; explain 2 -1 2", "l ∈ C"),
        (Analysis, "decide 1; conflict -1; explain -1 1 2", "isReason c ¬l M"),
        (Analysis, "decide 1; conflict -1; learn -1 2", "c = C"),
        (Analysis, "decide 1; conflict -1; learn -1; learn -1", "C ∉ F"),
        (Analysis, "decide 1; conflict -1; backjump 1 -1 -1", "isBackjumpLevel level l C M"),
        (Full, "decide 1; decide 4", "no clause of F0 @ Fl is unit"),
        (Full, "decide 1; conflict -1", "c ∈ F"),
        (Full, "restart", "lnt = ⊤"),
        (Full, "forget -1 2", "lnt = ⊤"),
    ] {
        refuses(&example(relation), steps, guard);
    }
    let full = Maric::new(Full, cyclic_formula());
    refuses(&full, &format!("{}; forget -1 -2 3", lesson(1, 1)), "the clauses are in Fl");
    let too_high = lesson(1, 2).replace("decide 2", "decide -5; decide 2");
    refuses(&full, &too_high, "isMinimalBackjumpLevel level l C M");
}

#[test]
fn each_relation_has_only_its_own_rules() {
    for (relation, step) in [
        (Search, "backjump 0 1 1"),
        (Backjumping, "backtrack"),
        (Backjumping, "learn -1"),
        (Learning, "explain 1 -1"),
        (Analysis, "forget -1 2"),
        (WithoutRestart, "restart"),
        (WithoutForget, "forget -1 2"),
        (Full, "learn -1"),
    ] {
        assert_eq!(derive(&example(relation), step), Err(Error::NoSuchRule), "{step}");
    }
    for text in ["", "decide 0", "decide -2147483648", "restart 1", "backjump -1 1 1"] {
        assert!(text.parse::<Step>().is_err(), "{text}");
    }
}

#[test]
fn broken_states_name_their_invariant() {
    let system = example(Analysis);
    for (m, conflict, name) in [
        ("1d -1d", None, "consistent"),
        ("1d 1d", None, "distinct"),
        ("9d", None, "varsM"),
        ("2d 4", None, "impliedLits"),
        ("2d", Some("-1"), "Cfalse"),
        ("2d", Some("-2"), "Centailed"),
    ] {
        let mut s = system.initial();
        (s.trail, s.conflict) = (trail(m), conflict.map(clause));
        assert_eq!(system.check_invariants(&s), Err(Error::Invariant(name)));
    }
}

#[test]
fn no_ordering_admits_a_step_backwards_or_in_place() {
    for relation in [Analysis, WithoutRestart, WithoutForget, Full] {
        let system = example(relation);
        let mut from = system.initial();
        while system.outcome(&from).is_none() {
            let step = system.enabled(&from).remove(0);
            let to = system.apply_checked(&from, &step).unwrap();
            assert!(!system.descends(&to, &step, &from), "{relation:?}: {step}");
            assert!(!system.descends(&from, &step, &from), "{relation:?}: {step}");
            from = to;
        }
    }
}
