//! The invariants of the core, checked on request after every step.

use crate::clause::{ClauseRef, Kind};
use crate::config::Backtrack;
use crate::database::Database;
use crate::lit::{Lit, Var};
use crate::theory::TheoryId;
use crate::trail::{FALSE, Reason, TRUE, Trail};
use crate::transaction::Feeds;

/// What [`Config::check_invariants`](crate::Config::check_invariants) checks.
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Invariant {
    /// The trail has each true literal once, and no other.
    #[error("trail consistency")]
    Consistency,
    /// A reason's literals come before the literal that it implies.
    #[error("topological order")]
    Order,
    /// A reason has its literal, and all its other literals are false.
    #[error("reasons")]
    Reasons,
    /// Each level has one decision and comes after it, and no literal is below its reason.
    /// In `ncb` mode the trail is sorted by level.
    #[error("levels")]
    Levels,
    /// A clause is watched by its first two literals, with blockers from among its own.
    #[error("watch lists")]
    WatchLists,
    /// The backtracking mode's own rule for a clause with a false watch.
    #[error("watched literals in {} mode", .0.name())]
    Watches(Backtrack),
    /// After a transaction, the theory holds exactly its true literals.
    #[error("the view of theory {}", .0.0)]
    View(TheoryId),
}

/// A broken invariant.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[error("invariant broken: {invariant}, in {clause:?}")]
#[non_exhaustive]
pub struct Violation {
    /// The invariant.
    pub invariant: Invariant,
    /// The clause at fault, or the literal if no clause is involved.
    pub clause: Vec<Lit>,
}

type Checked = Result<(), Violation>;

#[inline]
fn require(holds: bool, invariant: Invariant, clause: &[Lit]) -> Checked {
    if holds { Ok(()) } else { Err(Violation { invariant, clause: clause.to_vec() }) }
}

#[derive(Default)]
pub(crate) struct Checker {
    /// Per variable, its place on the trail, or `ABSENT`.
    positions: Vec<usize>,
    /// Per variable, whether it is assigned and out of the propagation queue.
    propagated: Vec<bool>,
    /// Per word of the arena, which watches of the clause that starts there have been met.
    met: Vec<u8>,
}

const ABSENT: usize = usize::MAX;

impl Checker {
    pub(crate) fn check(&mut self, trail: &Trail, database: &Database, mode: Backtrack) -> Checked {
        self.consistency(trail)?;
        levels(trail, mode)?;
        self.reasons(trail, database)?;
        self.watches(trail, database, mode)
    }

    fn consistency(&mut self, trail: &Trail) -> Checked {
        self.positions.clear();
        self.positions.resize(trail.num_vars(), ABSENT);
        for (position, &lit) in trail.lits().iter().enumerate() {
            let is_new =
                std::mem::replace(&mut self.positions[lit.var().index()], position) == ABSENT;
            require(
                is_new && trail.value(lit) == TRUE && trail.value(!lit) == FALSE,
                Invariant::Consistency,
                &[lit],
            )?;
        }
        self.propagated.clear();
        for (index, &position) in self.positions.iter().enumerate() {
            let lit = Var::new(index).positive();
            require(
                position != ABSENT || trail.truth(lit).is_none(),
                Invariant::Consistency,
                &[lit],
            )?;
            self.propagated.push(position != ABSENT);
        }
        for lit in trail.queue() {
            require(trail.value(lit) == TRUE, Invariant::Consistency, &[lit])?;
            self.propagated[lit.var().index()] = false;
        }
        Ok(())
    }

    fn reasons(&self, trail: &Trail, database: &Database) -> Checked {
        for (position, &lit) in
            trail.lits().iter().enumerate().filter(|&(_, &lit)| trail.level(lit) > 0)
        {
            let implies = |clause: ClauseRef, level: u32| {
                let lits = database.arena.lits(clause);
                let is_unit = lits.contains(&lit)
                    && lits.iter().all(|&other| other == lit || trail.value(other) == FALSE);
                require(is_unit, Invariant::Reasons, lits)?;
                require(trail.implication_level(lit, lits) <= level, Invariant::Levels, lits)
                    .map(|()| lits)
            };
            if let Reason::Clause(clause) = trail.reason(lit) {
                let lits = implies(clause, trail.level(lit))?;
                let is_before = |other: &Lit| self.positions[other.var().index()] <= position;
                require(lits.iter().all(is_before), Invariant::Order, lits)?;
            }
            if let Some(spare) = trail.spare(lit) {
                let lits = implies(spare.clause, spare.level)?;
                require(spare.level < trail.level(lit), Invariant::Levels, lits)?;
            }
        }
        Ok(())
    }

    fn is_false_and_propagated(&self, trail: &Trail, lit: Lit) -> bool {
        trail.value(lit) == FALSE && self.propagated[lit.var().index()]
    }

    fn watches(&self, trail: &Trail, database: &Database, mode: Backtrack) -> Checked {
        for watched in
            trail.lits().iter().filter(|lit| self.propagated[lit.var().index()]).map(|&lit| !lit)
        {
            let level = trail.level(watched);
            let counts = |blocker: Lit, level: u32| {
                trail.value(blocker) == TRUE
                    && (matches!(mode, Backtrack::Ncb | Backtrack::Restoring)
                        || trail.level(blocker) <= level)
            };
            for watch in
                database.watches.of(watched).iter().filter(|watch| !counts(watch.blocker, level))
            {
                let lits = database.arena.lits(watch.clause());
                let other = if lits[0] == watched { lits[1] } else { lits[0] };
                let holds = match mode {
                    Backtrack::Lazy => {
                        trail.value(other) == TRUE && trail.lowest_level(other) <= level
                    }
                    Backtrack::Weak => {
                        let mut twins = database
                            .watches
                            .of(other)
                            .iter()
                            .filter(|twin| twin.clause() == watch.clause());
                        !self.is_false_and_propagated(trail, other)
                            || twins.any(|twin| counts(twin.blocker, trail.level(other)))
                    }
                    _ => counts(other, level),
                };
                require(holds, Invariant::Watches(mode), lits)?;
            }
        }
        Ok(())
    }

    /// Checks the watch lists against the clauses.
    pub(crate) fn watch_lists(&mut self, trail: &Trail, database: &Database) -> Checked {
        let arena = &database.arena;
        self.met.clear();
        self.met.resize(arena.end().0 as usize, 0);
        for lit in (0..trail.num_vars())
            .flat_map(|index| [true, false].map(|sign| Var::new(index).lit(sign)))
        {
            for watch in database.watches.of(lit) {
                let (lits, met) =
                    (arena.lits(watch.clause()), &mut self.met[watch.clause().0 as usize]);
                let place = u8::from(lits[0] == lit) | u8::from(lits[1] == lit) << 1;
                let fits = place & !*met != 0
                    && watch.is_binary() == (lits.len() == 2)
                    && lits.contains(&watch.blocker);
                require(fits, Invariant::WatchLists, lits)?;
                *met |= place;
            }
        }
        let mut clauses =
            arena.iter_from(ClauseRef::FIRST).filter(|&c| arena.kind(c) != Kind::Explanation);
        clauses.try_for_each(|c| {
            require(self.met[c.0 as usize] == 0b11, Invariant::WatchLists, arena.lits(c))
        })
    }
}

fn levels(trail: &Trail, mode: Backtrack) -> Checked {
    let mut open = 0;
    for &lit in trail.lits() {
        let level = trail.level(lit);
        let is_decision = level > 0 && trail.reason(lit) == Reason::None;
        open += u32::from(is_decision);
        let fits = if is_decision {
            level == open && level <= trail.decision_level() && trail.decision(level) == lit
        } else {
            level == open || level < open && mode != Backtrack::Ncb
        };
        require(fits, Invariant::Levels, &[lit])?;
    }
    require(open == trail.decision_level(), Invariant::Levels, &[])
}

/// Checks what a theory has been sent, and what it says it `holds`, right after its transaction.
pub(crate) fn view(
    trail: &Trail,
    feeds: &Feeds,
    theory: TheoryId,
    holds: Option<Vec<Lit>>,
) -> Checked {
    let mut expected: Vec<Lit> =
        trail.lits().iter().copied().filter(|lit| feeds.owner(lit.var()) == Some(theory)).collect();
    let compare = |expected: &[Lit], found: &[Lit]| {
        let common = expected.iter().zip(found).take_while(|(a, b)| a == b).count();
        let odd = [expected, found].into_iter().filter_map(|lits| lits.get(common)).min();
        odd.map_or(Ok(()), |&lit| require(false, Invariant::View(theory), &[lit]))
    };
    expected.sort_by_key(|&lit| trail.stamp(lit));
    compare(&expected, feeds.applied(theory))?;
    let Some(mut holds) = holds else { return Ok(()) };
    expected.sort_unstable();
    holds.sort_unstable();
    compare(&expected, &holds)
}

#[cfg(test)]
mod tests;
