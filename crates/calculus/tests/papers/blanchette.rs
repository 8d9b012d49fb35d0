//! Blanchette, Fleury and Weidenbach (2016).

use crate::{
    common::{clause, derive, formula, go_on, refuses, trail},
    random::{CASES, STEP_LIMIT, agrees, is_model},
};
use chronosmt_calculus::{
    blanchette::{
        Step,
        cdcl_not::{Calculus, CdclNot},
        cdcl_w::{self, CdclW},
        incremental::Incremental,
        restarts::{RestartL, RestartT, luby},
    },
    logic::Formula,
    strategy::run,
    system::{Error, Outcome, System},
};

const CDCL_W: &str = "Propagate Decide Conflict Skip Resolve Backtrack";

fn calculus_agrees(calculus: Calculus, rules: &str) {
    agrees(|f| CdclNot::new(calculus, f), |s| &s.trail, &format!("Propagate Decide {rules}"));
}

#[test]
fn dpll_agrees_with_brute_force() {
    calculus_agrees(Calculus::Dpll, "Backtrack");
}

#[test]
fn dpll_bj_agrees_with_brute_force() {
    calculus_agrees(Calculus::DpllBj, "Backjump");
}

#[test]
fn cdcl_not_agrees_with_brute_force() {
    calculus_agrees(Calculus::CdclNot, "Backjump Learn Forget");
}

#[test]
fn cdcl_not_merge_agrees_with_brute_force() {
    calculus_agrees(Calculus::Merge, "Learn+Backjump Forget");
}

#[test]
fn restart_t_agrees_with_brute_force() {
    agrees(RestartT::new, |s| &s.base.trail, "Propagate Decide Learn+Backjump Forget Restart");
}

/// Theorem 7 is among the invariants.
#[test]
fn cdcl_w_stgy_agrees_with_brute_force() {
    agrees(CdclW::new, |s| &s.trail, CDCL_W);
}

#[test]
fn restart_l_agrees_with_brute_force() {
    agrees(RestartL::new, |s| &s.base.trail, &format!("{CDCL_W} Restart Forget"));
}

#[test]
fn the_incremental_calculus_agrees_with_brute_force() {
    agrees(Incremental::new, |s| &s.base.trail, &format!("{CDCL_W} Add_Nonconflict Add_Conflict"));
}

#[test]
fn cdcl_w_without_a_strategy_agrees_or_is_blocked_at_a_decision() {
    let (mut blocked, mut restarts, mut forgets) = (0, 0, 0);
    for case in CASES.iter() {
        let system = CdclW::without_strategy(case.formula.clone());
        let mut last = system.initial();
        let result = run(&system, case.strategy, STEP_LIMIT, |step, s| {
            restarts += usize::from(*step == Step::Restart);
            forgets += usize::from(matches!(step, Step::Forget(_)));
            last = s.clone();
        });
        if let Ok((outcome, _)) = result {
            assert_eq!(outcome, case.outcome);
            assert!(outcome == Outcome::Unsat || is_model(&last.trail, &case.formula));
            continue;
        }
        assert_eq!(result.err(), Some(Error::Stuck));
        let falsified = last.conflict.unwrap().into_iter().map(|l| !l);
        assert!(last.trail.max_level(falsified) < last.trail.level());
        assert!(last.trail.0.last().unwrap().decision);
        blocked += 1;
    }
    println!("{blocked} blocked, {restarts} restarts, {forgets} forgets");
    assert!((1..5000).contains(&blocked) && restarts > 100 && forgets > 100);
}

/// Lemma 3.
#[test]
fn backtracking_is_a_special_case_of_backjumping() {
    let mut backtracks = 0;
    for case in CASES.iter().take(2000) {
        let dpll = CdclNot::new(Calculus::Dpll, case.formula.clone());
        let bj = CdclNot::new(Calculus::DpllBj, case.formula.clone());
        let mut before = dpll.initial();
        let observe = |step: &Step, s: &_| {
            if *step == Step::Backtrack {
                let l = !before.trail.decisions().last().unwrap();
                let c = before.trail.decisions().map(|d| !d).collect();
                let jump = Step::Backjump(before.trail.level() - 1, l, c);
                assert_eq!(bj.apply(&before, &jump).as_ref(), Ok(s));
                backtracks += 1;
            }
            before.clone_from(s);
        };
        run(&dpll, case.strategy, STEP_LIMIT, observe).unwrap();
    }
    assert!(backtracks > 1000);
}

/// Theorem 7, then Sections 4.3 and 3.4.
#[test]
fn cdcl_w_learns_no_clause_twice_and_maps_onto_cdcl_not() {
    let mut learnt = 0;
    for case in CASES.iter() {
        let merge = CdclNot::new(Calculus::Merge, case.formula.clone());
        let not = CdclNot::new(Calculus::CdclNot, case.formula.clone());
        let mut image = merge.initial();
        let observe = |step: &Step, s: &cdcl_w::State| {
            image = match step {
                Step::Decide(_) | Step::Propagate(..) => not.apply(&image, step).unwrap(),
                Step::Backtrack => {
                    let (level, l) = (s.trail.level(), s.trail.0.last().unwrap().lit);
                    let c = &s.reasons[&l];
                    assert!(!image.formula.contains(c));
                    learnt += 1;
                    let at_once = merge.apply(&image, &Step::LearnBackjump(level, l, c.clone()));
                    let between = not.apply(&image, &Step::Learn(c.clone())).unwrap();
                    assert_eq!(not.apply(&between, &Step::Backjump(level, l, c.clone())), at_once);
                    at_once.unwrap()
                }
                _ => return,
            };
            assert_eq!((&image.trail, image.formula.added()), (&s.trail, &s.learnt[..]));
        };
        run(&CdclW::new(case.formula.clone()), case.strategy, STEP_LIMIT, observe).unwrap();
        assert_eq!(not.outcome(&image), Some(case.outcome));
    }
    assert!(learnt > 1000, "{learnt}");
}

/// The derivation that ends Section 4.1.
#[test]
fn cdcl_w_is_blocked_without_the_strategy() {
    let system = CdclW::without_strategy(formula("1, 2"));
    let s = derive(&system, "Decide -1; Decide -2; Conflict 1").unwrap();
    assert_eq!(s.to_string(), "M = [-1d, -2d]; N = input; U = []; k = 2; D = [1]");
    assert_eq!((system.enabled(&s), system.outcome(&s)), (Vec::new(), None));
    refuses(&CdclW::new(formula("1, 2")), "Decide -1", "neither Propagate nor Conflict applies");
}

#[test]
fn the_luby_sequence() {
    assert!((0..15).map(luby).eq([1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]));
    assert_eq!(luby(usize::MAX - 1), 1 << (usize::BITS - 1));
    assert_eq!(luby(usize::MAX), 1);
}

/// Deciding 1 leads to a conflict, and the last clause is redundant.
fn small() -> Formula {
    formula("-1 2, -1 -2, 3 4, 3 4 5")
}

const TO_CONFLICT: &str = "Decide 1; Propagate 2 -1 2; Conflict -1 -2";

#[test]
fn wrong_abstract_steps_name_their_guard() {
    let system = CdclNot::new(Calculus::CdclNot, small());
    for (steps, guard) in [
        ("Propagate -1 -1", "C ∨ L ∈ N"),
        ("Propagate 3 3 4", "M ⊨ ¬C and L is undefined in M"),
        ("Decide 1; Decide 1", "L is undefined in M"),
        ("Forget 3 4 5; Decide 5", "the atom of L belongs to N"),
        ("Forget 3 4 5; Learn 3 4 5", "each atom of C is in N or M"),
        ("Learn 1", "N ⊨ C"),
        ("Forget 1", "C ∈ N"),
        ("Learn 3 4; Forget 3 4; Forget 3 4", "N without C ⊨ C"),
        ("Decide 1; Backjump 0 -1 -1", "N contains a conflicting clause"),
        ("Decide 1; Decide 2; Backjump 2 -1 -1", "a decision is undone"),
        ("Decide 1; Decide 2; Backjump 1 -1 -1", "M ⊨ ¬C' and L' is undefined in M"),
        ("Decide 1; Decide 2; Backjump 1 9 -1 9", "L' occurs in N or in the trail"),
        ("Decide 1; Decide 2; Backjump 0 3 3", "N ⊨ C' ∨ L'"),
    ] {
        refuses(&system, steps, guard);
    }
}

#[test]
fn wrong_cdcl_w_steps_name_their_guard() {
    let system = CdclW::without_strategy(small());
    for (steps, guard) in [
        ("Decide 9", "L occurs in N"),
        ("Conflict 1", "D ∈ N ⊎ U"),
        ("Conflict 3 4", "M ⊨ ¬D"),
        ("Skip", "D ∉ {⊥, ⊤}"),
        ("Forget 3 4 5", "C ∈ U"),
        ("Decide -1; Decide 3; Restart", "M ⊭ N"),
        ("Decide 1; Decide 2; Conflict -1 -2; Resolve", "the last literal of M is propagated"),
        ("Decide 1; Decide 2; Decide 3; Conflict -1 -2; Backtrack", "L is of level k"),
        ("Decide 1; Decide 3; Propagate 2 -1 2; Conflict -1 -2; Resolve", "D is of level k"),
    ] {
        refuses(&system, steps, guard);
    }
    for (steps, guard) in [
        ("Restart", "D = ⊤"),
        ("Skip", "-L does not occur in D"),
        ("Backtrack", "D is of a level i below k"),
        ("Resolve; Backtrack; Forget -1", "M contains no literal L^C"),
    ] {
        refuses(&system, &format!("{TO_CONFLICT}; {steps}"), guard);
    }
    assert_eq!(derive(&CdclW::new(small()), "Restart"), Err(Error::NoSuchRule));
}

#[test]
fn restarts_wait_for_the_luby_sequence() {
    let twice = "Decide 3; Restart; Decide 3; Restart";
    refuses(&RestartT::new(small()), &format!("{twice}; Decide 3; Restart"), "m ≥ f n");

    let system = RestartL::new(small());
    let learn = format!("{TO_CONFLICT}; Resolve; Backtrack");
    let twice = format!("{learn}; Restart; Forget -1; {learn}; Restart; Forget -1");
    assert_eq!(derive(&system, &twice).unwrap().base, system.initial().base);
    refuses(&system, &format!("{twice}; {learn}; Restart"), "|learned S'| - |learned S| ≥ f n");
    let late = format!("{learn}; Restart; Propagate -1 -1; Forget -1");
    refuses(&system, &late, "only Forget has followed a Restart");
}

#[test]
fn add_conflict_cuts_the_trail_back_to_the_clause() {
    let system = Incremental::new(formula("1 2, 3 4, -1"));
    let both = "Add_Nonconflict 1 2; Decide 1; Add_Nonconflict 3 4; Decide 3";
    let s = derive(&system, &format!("{both}; Add_Conflict -1")).unwrap();
    assert_eq!((&s.base.trail, &s.base.conflict), (&trail("1d"), &Some(clause("-1"))));
    assert_eq!(go_on(&system, &s, "Backtrack").unwrap().base.learnt, [clause("-1")]);
    refuses(&system, &format!("{both}; Add_Nonconflict -1"), "M ⊭ ¬C");
    refuses(&system, "Add_Conflict -1", "M ⊨ ¬C");
    refuses(&system, "Add_Conflict", "C is not empty");
    refuses(&system, "Add_Nonconflict 7", "C is still to add");
    refuses(&system, "Add_Nonconflict 1 2; Add_Nonconflict 3 4", "D = ⊤ and M ⊨ N");
}

#[test]
fn relearning_breaks_an_invariant() {
    let system = CdclW::new(small());
    for learnt in [vec![clause("3 4")], vec![clause("-1"); 2]] {
        let mut s = system.initial();
        s.learnt = learnt;
        assert_eq!(system.check_invariants(&s), Err(Error::Invariant("no clause is learnt twice")));
    }
}
