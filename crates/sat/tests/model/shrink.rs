//! Shrinking: drop runs of calls, then literals and budgets, while the same kind of fault shows.

use crate::generate;
use crate::run::{Fault, Kind, Plant, Report, run};
use crate::sequence::{Call, Sequence};

/// Runs a sequence.
///
/// # Panics
/// With the shrunk sequence, if there is a fault.
pub fn pass(sequence: &Sequence) -> Report {
    run(sequence, None).unwrap_or_else(|fault| {
        let (small, fault) = shrink(sequence.clone(), fault, None);
        panic!("{:?}: {}\n{small}", fault.kind, fault.detail)
    })
}

fn shrink(sequence: Sequence, fault: Fault, plant: Option<Plant>) -> (Sequence, Fault) {
    let mut shrinker = Shrinker { best: sequence, fault, plant };
    while shrinker.drop_calls() | shrinker.simplify_calls() {}
    (shrinker.best, shrinker.fault)
}

struct Shrinker {
    best: Sequence,
    fault: Fault,
    plant: Option<Plant>,
}

impl Shrinker {
    /// Keeps an edit if it changes the calls and the fault stays.
    fn attempt(&mut self, edit: impl FnOnce(&mut Vec<Call>)) -> bool {
        let mut candidate = self.best.clone();
        edit(&mut candidate.calls);
        if candidate.calls != self.best.calls
            && let Err(fault) = run(&candidate, self.plant)
            && fault.kind == self.fault.kind
        {
            (self.best, self.fault) = (candidate, fault);
            return true;
        }
        false
    }

    fn drop_calls(&mut self) -> bool {
        let before = self.best.calls.len();
        for size in (0..=before.max(1).ilog2()).rev().map(|power| 1 << power) {
            let mut end = self.best.calls.len();
            while end > 0 {
                let start = end.saturating_sub(size);
                self.attempt(|calls| drop(calls.drain(start..end)));
                end = start;
            }
        }
        self.best.calls.len() < before
    }

    fn simplify_calls(&mut self) -> bool {
        let mut changed = false;
        for index in 0..self.best.calls.len() {
            for place in (0..self.best.calls[index].lits_mut().map_or(0, |lits| lits.len())).rev() {
                changed |=
                    self.attempt(|calls| _ = calls[index].lits_mut().map(|l| l.remove(place)));
            }
            changed |= self.attempt(|calls| {
                if let Call::Solve { steps, .. } = &mut calls[index] {
                    *steps = None;
                }
            });
        }
        changed
    }
}

/// The first sequence of some length in which a plant shows as this kind of fault, shrunk.
fn find_and_shrink(plant: Plant, kind: Kind) -> Sequence {
    let (sequence, fault) = (0..500)
        .map(generate::sequence)
        .filter(|sequence| sequence.calls.len() >= 50)
        .find_map(|sequence| {
            let fault = run(&sequence, Some(plant)).err().filter(|fault| fault.kind == kind)?;
            Some((sequence, fault))
        })
        .expect("the tester finds the planted fault");
    let (small, _) = shrink(sequence, fault, Some(plant));
    assert_eq!(run(&small, Some(plant)).err().map(|fault| fault.kind), Some(kind));
    assert!(run(&small, None).is_ok(), "the fault is the planted one");
    small
}

#[test]
fn lost_clauses_are_found_and_shrunk() {
    for kind in [Kind::Answer, Kind::Model] {
        let small = find_and_shrink(Plant::LostFrames, kind);
        assert!(small.calls.len() <= 6 && small.calls.contains(&Call::Push), "{small}");
    }
}

#[test]
fn unsound_explanations_are_found_and_shrunk() {
    let small = find_and_shrink(Plant::CutReasons, Kind::Learnt);
    assert!(small.calls.len() <= 15, "{small}");
}
