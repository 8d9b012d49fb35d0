//! The eleven ways in which theories and chronological backtracking get in each other's way.
//!
//! Most tests look through seeded sequences for witnesses of their situation, in the modes in which
//! it arises, and fail if there is none. Every sequence on the way must pass all the checks.

use chronosmt_sat::Backtrack::{self, Lazy, Restoring, Strong, Weak};
use chronosmt_sat::{Config, Hints, Lit, Outcome, SyncStyle};

use crate::generate;
use crate::scripted::{Scripted, solver};
use crate::sequence::Sequence;
use crate::shrink::pass;
use crate::sight::Sight::{self, *};
use crate::trace::Trace;

const CHRONOLOGICAL: &[Backtrack] = &[Weak, Restoring, Strong, Lazy];
/// A search for witnesses gives up after this many sequences.
const SEEDS: u64 = 30_000;

fn witness(modes: &[Backtrack], sights: &[Sight]) {
    for &mode in modes {
        let settle = |config: &mut Config| {
            (config.backtrack, config.chrono_threshold) = (mode, 0);
            (config.hints, config.sync) = (Hints::Lazy, SyncStyle::Transaction);
        };
        let (mut missing, mut seeds) = (sights.to_vec(), 0..SEEDS);
        while !missing.is_empty() {
            let Some(seed) = seeds.next() else { panic!("{missing:?} never arose in {mode:?}") };
            let sequence = Sequence { shadowed: true, ..generate::sequence(seed).with(settle) };
            let seen = pass(&sequence).sights;
            missing.retain(|&sight| !seen.has(sight));
        }
    }
}

#[test]
fn a_late_explanation_has_a_circular_reason_at_hand() {
    witness(Backtrack::ALL, &[CircularReasonAtHand]);
}

#[test]
fn a_literal_cancels_out_of_a_transaction_but_has_moved() {
    witness(Backtrack::ALL, &[MovedUnannounced]);
}

#[test]
fn lazy_reasons_leave_one_literal_or_none_at_the_conflict_level() {
    witness(CHRONOLOGICAL, &[OneLeftAtTop, NoneLeftAtTop]);
}

#[test]
fn reasons_conflicts_and_lemmas_are_empty_unit_or_low() {
    witness(Backtrack::ALL, &[EmptyReason, UnitReason, LowReason]);
    witness(Backtrack::ALL, &[EmptyConflict, UnitConflict, LowConflict]);
    witness(Backtrack::ALL, &[EmptyLemma, UnitLemma, LowLemma, MissedLemma]);
}

/// A unit lemma arrives above a frame's selector, which stays decided while the solver refutes
/// the frame's pigeonhole problem. That takes enough conflicts for restarts and a clause reduction.
#[test]
fn fixed_literals_high_on_the_trail_outlive_all_but_their_pop() {
    const HOLES: usize = 7;
    witness(CHRONOLOGICAL, &[FixedAtBacktrack, FixedAtPop]);
    for &mode in CHRONOLOGICAL {
        let (mut solver, [cue, outer]) = solver(mode);
        // Simplification would go back to level 0.
        let mut config = solver.config().clone();
        config.simplify_interval = 0;
        solver.set_config(config);
        let trace = Trace::of(&mut solver, "");
        solver.push(&mut ());
        let inner = solver.new_var().positive();
        solver.add_clause(&[cue]);
        let pigeons: [[Lit; HOLES]; HOLES + 1] =
            std::array::from_fn(|_| std::array::from_fn(|_| solver.new_var().positive()));
        for (index, pigeon) in pigeons.iter().enumerate() {
            solver.add_clause(pigeon);
            for (&here, &too) in pigeons[..index].iter().flat_map(|other| other.iter().zip(pigeon))
            {
                solver.add_clause(&[!here, !too]);
            }
        }
        let mut theory = Scripted::new(cue, |context| {
            context.lemma([outer]);
            context.lemma([inner]);
        });
        assert_eq!(theory.solve(&mut solver, &[]), Ok(Outcome::Unsat));
        for sight in [FixedAtRestart, FixedAtPurge] {
            assert!(trace.sights().has(sight), "{sight:?} never arose in {mode:?}");
        }
        assert!(solver.counters().forgotten > 0);
        assert_eq!([outer, inner].map(|lit| solver.value(lit)), [Some(true); 2]);

        solver.pop(&mut ());
        let heirs = [solver.new_var(), solver.new_var()].map(|var| var.positive());
        assert_eq!(heirs[1], inner);
        assert_eq!(theory.solve(&mut solver, &[!cue, heirs[0], !inner]), Ok(Outcome::Sat));
        assert_eq!(solver.value(outer), Some(true));
    }
}

/// A lemma implies `x` at level 1 while level 2 is open. Its watch list meets a conflict at level
/// 2 before the clause that implies `y`.
#[test]
fn a_half_propagated_literal_survives_the_backtrack() {
    for &mode in CHRONOLOGICAL {
        let (mut solver, [a, b, x, c, y]) = solver(mode);
        let trace = Trace::of(&mut solver, "abxcy");
        solver.add_clause(&[!b, !x, c]);
        solver.add_clause(&[!b, !x, !c]);
        solver.add_clause(&[!x, y]);
        let outcome = Scripted::new(b, |c| c.lemma([!a, x])).solve(&mut solver, &[a, b]);
        assert_eq!(outcome, Ok(Outcome::Unsat));
        let mut core = solver.failed_assumptions().to_vec();
        core.sort();
        assert_eq!(core, [a, b]);
        let rest = match mode {
            // This mode finishes the list, to find the lowest conflict.
            Strong => "y@1, conflict, back to 1 [x y], -b@1",
            _ => "conflict, back to 1 [x], -b@1, y@1",
        };
        assert_eq!(trace.text(), format!("decide a, decide b, lemma, x@1, c@2, {rest}"));
    }
}

#[test]
fn assumptions_shift_and_the_core_stays_right() {
    witness(&[Strong], &[CoreAfterCollapse]);
    witness(&[Strong, Lazy], &[CoreAfterReimplication]);
}

#[test]
fn vivification_opens_levels_that_no_theory_hears_of() {
    witness(Backtrack::ALL, &[LearntUnsynced]);
}

#[test]
fn the_rest_of_a_transaction_outlives_a_conflict_in_its_middle() {
    witness(CHRONOLOGICAL, &[RestOfTransactionStayed]);
}

#[test]
fn a_hint_undone_without_its_premises_is_found_again_or_caught() {
    witness(Backtrack::ALL, &[LostHintFoundAgain, LostHintCaughtLast]);
}

#[test]
fn a_conflict_is_gone_or_still_stands_after_a_removal_out_of_order() {
    witness(CHRONOLOGICAL, &[ConflictGone, ConflictStands]);
}
