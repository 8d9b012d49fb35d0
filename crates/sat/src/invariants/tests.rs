//! Each check is shown a sound state, then one that was broken on purpose.

use super::*;
use crate::config::SyncStyle;
use crate::trail::Spare;

struct State {
    trail: Trail,
    database: Database,
}

fn lit(number: i32) -> Lit {
    Var::new(number.unsigned_abs() as usize - 1).lit(number > 0)
}

fn lits(numbers: &[i32]) -> Vec<Lit> {
    numbers.iter().copied().map(lit).collect()
}

impl State {
    /// Six variables, with 1 and 2 decided.
    fn new() -> Self {
        let mut state = Self { trail: Trail::default(), database: Database::default() };
        state.trail.resize(6);
        state.database.resize(6);
        state.trail.decide(lit(1));
        state.trail.decide(lit(2));
        state
    }

    fn clause(&mut self, numbers: &[i32]) -> ClauseRef {
        self.database.add(&lits(numbers), Kind::Irredundant, 0)
    }

    /// Calls every literal propagated, whatever the clauses say.
    fn drain(&mut self) {
        while self.trail.peek_queue().is_some() {
            self.trail.pop_queue();
        }
    }

    fn verdict(&self, mode: Backtrack) -> Option<(Invariant, Vec<Lit>)> {
        let mut checker = Checker::default();
        let checked = checker.check(&self.trail, &self.database, mode);
        let checked = checked.and_then(|()| checker.watch_lists(&self.trail, &self.database));
        checked.err().map(|violation| (violation.invariant, violation.clause))
    }

    /// The modes whose watch invariant is broken.
    fn objectors(&self) -> Vec<&'static str> {
        let objects = |&&mode: &&Backtrack| {
            self.verdict(mode).is_some_and(|found| found.0 == Invariant::Watches(mode))
        };
        Backtrack::ALL.iter().filter(objects).map(|mode| mode.name()).collect()
    }
}

#[test]
fn a_false_literal_in_the_queue() {
    let mut state = State::new();
    assert_eq!(state.verdict(Backtrack::Ncb), None);
    state.trail.requeue(lit(-2));
    assert_eq!(state.verdict(Backtrack::Ncb), Some((Invariant::Consistency, lits(&[-2]))));
}

#[test]
fn a_reason_that_is_not_unit() {
    let mut state = State::new();
    let reason = state.clause(&[3, -2, 4]);
    state.trail.assign(lit(3), 2, Reason::Clause(reason));
    assert_eq!(state.verdict(Backtrack::Lazy), Some((Invariant::Reasons, lits(&[3, -2, 4]))));
}

#[test]
fn a_reason_that_comes_later() {
    let mut state = State::new();
    let (first, second) = (state.clause(&[3, -4]), state.clause(&[4, -2]));
    state.trail.assign(lit(3), 2, Reason::Clause(first));
    state.trail.assign(lit(4), 2, Reason::Clause(second));
    assert_eq!(state.verdict(Backtrack::Strong), Some((Invariant::Order, lits(&[3, -4]))));
}

#[test]
fn a_literal_below_its_reason() {
    let mut state = State::new();
    let reason = state.clause(&[3, -2]);
    state.trail.assign(lit(3), 1, Reason::Clause(reason));
    assert_eq!(state.verdict(Backtrack::Lazy), Some((Invariant::Levels, lits(&[3, -2]))));
}

#[test]
fn only_ncb_objects_to_a_literal_out_of_order() {
    let mut state = State::new();
    let reason = state.clause(&[3, -1]);
    state.trail.assign(lit(3), 1, Reason::Clause(reason));
    assert_eq!(state.verdict(Backtrack::Restoring), None);
    assert_eq!(state.verdict(Backtrack::Ncb), Some((Invariant::Levels, lits(&[3]))));
}

#[test]
fn a_missed_conflict_breaks_every_mode() {
    let mut state = State::new();
    state.clause(&[-1, -2]);
    assert!(state.objectors().is_empty());
    state.drain();
    assert_eq!(state.objectors().len(), 5);
    let violation =
        Checker::default().check(&state.trail, &state.database, Backtrack::Weak).unwrap_err();
    assert_eq!(
        violation.to_string(),
        "invariant broken: watched literals in weak mode, in [-1, -2]"
    );
}

#[test]
fn only_weak_may_miss_an_implication() {
    let mut state = State::new();
    state.clause(&[3, -1]);
    state.drain();
    assert_eq!(state.objectors(), ["ncb", "restoring", "strong", "lazy"]);
}

#[test]
fn a_missed_lower_implication_breaks_strong_and_without_a_spare_reason_lazy() {
    let mut state = State::new();
    let clause = state.clause(&[2, -1]);
    state.drain();
    assert_eq!(state.objectors(), ["strong", "lazy"]);
    state.trail.set_spare(lit(2), Spare { clause, level: 1 });
    assert_eq!(state.objectors(), ["strong"]);
    state.trail.set_spare(lit(2), Spare { clause, level: 0 });
    assert_eq!(state.verdict(Backtrack::Lazy), Some((Invariant::Levels, lits(&[2, -1]))));
}

#[test]
fn a_lost_watch() {
    let mut state = State::new();
    state.clause(&[3, 4, 5]);
    assert_eq!(state.verdict(Backtrack::Lazy), None);
    state.database.watches.of_mut(lit(4)).clear();
    assert_eq!(state.verdict(Backtrack::Lazy), Some((Invariant::WatchLists, lits(&[3, 4, 5]))));
}

#[test]
fn a_view_that_differs_from_the_trail() {
    let (state, theory, mut feeds) = (State::new(), TheoryId(0), Feeds::default());
    (0..6).for_each(|_| feeds.add_var(Some(theory)));
    let odd = |feeds: &Feeds, holds| {
        view(&state.trail, feeds, theory, holds).err().map(|found| found.clause)
    };
    assert_eq!(odd(&feeds, None), Some(lits(&[1])));
    assert!(feeds.sync(theory, &state.trail, SyncStyle::Transaction).is_some());
    assert_eq!(odd(&feeds, Some(lits(&[2, 1]))), None);
    assert_eq!(odd(&feeds, Some(lits(&[1]))), Some(lits(&[2])));
    assert_eq!(odd(&feeds, Some(lits(&[1, 2, -5]))), Some(lits(&[-5])));
}
