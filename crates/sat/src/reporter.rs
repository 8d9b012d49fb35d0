//! Sends events to the observer and the log.
//!
//! Propagation itself reports nothing. The assignments since the last event are read off the
//! trail just before the next, so a solver without an observer pays nothing in its inner loop.

use crate::clause::{Arena, Kind};
use crate::lit::Lit;
use crate::log::Log;
use crate::observer::{Event, Observer};
use crate::theory::Stamp;
use crate::trail::{Cut, Reason, Trail};

#[derive(Default)]
pub(crate) struct Reporter {
    pub(crate) observer: Option<Box<dyn Observer>>,
    pub(crate) log: Option<Log>,
    /// The assignments before this have been reported. The others are the end of the trail.
    reported: Stamp,
    /// Per variable, whether `Fix` has been reported.
    fixed: Vec<bool>,
}

impl Reporter {
    #[inline]
    pub(crate) fn is_on(&self) -> bool {
        self.observer.is_some()
    }

    /// Reports the assignments made since the last event, then this event.
    #[inline]
    pub(crate) fn report(&mut self, trail: &Trail, arena: &Arena, event: Event<'_>) {
        self.catch_up(trail, arena);
        self.send(event);
    }

    /// Reports an event alone.
    #[inline]
    pub(crate) fn send(&mut self, event: Event<'_>) {
        if let Some(log) = &mut self.log {
            log.note(&event);
        }
        if let Some(observer) = &mut self.observer {
            observer.event(event);
        }
    }

    /// Must be called before the trail or a reason on it changes in any way but by growing.
    #[inline]
    pub(crate) fn catch_up(&mut self, trail: &Trail, arena: &Arena) {
        if self.is_on() {
            self.report_assignments(trail, arena);
        }
    }

    fn unreported<'a>(&mut self, trail: &'a Trail) -> &'a [Lit] {
        let since = std::mem::replace(&mut self.reported, trail.end().stamp);
        let old = trail.lits().iter().rposition(|&lit| trail.stamp(lit) < since);
        &trail.lits()[old.map_or(0, |position| position + 1)..]
    }

    #[cold]
    fn report_assignments(&mut self, trail: &Trail, arena: &Arena) {
        if !self.observer.as_ref().is_some_and(|observer| observer.wants_assignments()) {
            return;
        }
        for lit in self.unreported(trail) {
            let (reason, level) = (std::slice::from_ref(lit), trail.level(*lit));
            let lit = *lit;
            self.send(match trail.reason(lit) {
                Reason::None if level > 0 => Event::Decide(lit),
                Reason::None => Event::Propagate { lit, level, reason },
                Reason::Hint(theory) => Event::Hint { theory, lit, level },
                Reason::Clause(clause) if arena.kind(clause) == Kind::Explanation => {
                    Event::Hint { theory: arena.theory(clause), lit, level }
                }
                Reason::Clause(clause) => {
                    Event::Propagate { lit, level, reason: arena.lits(clause) }
                }
            });
        }
    }

    /// Reports a backtrack that changed the trail from `cut` on, and what it implied again.
    #[cold]
    pub(crate) fn backtracked(&mut self, cut: Cut, since: Stamp, trail: &Trail, arena: &Arena) {
        self.reported = since;
        let reimplied = self.unreported(trail);
        let assigned = trail.assigned_from(cut.position).concat();
        let survivors = &assigned[..assigned.len() - reimplied.len()];
        self.send(Event::Backtrack { level: trail.decision_level(), survivors });
        for &lit in reimplied {
            if let Reason::Clause(clause) = trail.reason(lit) {
                self.send(Event::Reimply {
                    lit,
                    level: trail.level(lit),
                    reason: arena.lits(clause),
                });
            }
        }
    }

    /// Reports the missed lower implications just found, and their repair if that is `at_once`.
    #[cold]
    pub(crate) fn missed(&mut self, trail: &Trail, arena: &Arena, at_once: bool) {
        self.report_assignments(trail, arena);
        let mut missed = trail.missed().to_vec();
        missed.sort_unstable();
        missed.dedup();
        for (lit, spare) in missed.into_iter().filter_map(|lit| Some((lit, trail.spare(lit)?))) {
            let (level, reason) = (spare.level, arena.lits(spare.clause));
            self.send(Event::Missed { lit, level, reason });
            if at_once {
                self.send(Event::Reimply { lit, level, reason });
            }
        }
    }

    /// Reports that the discarded clauses are about to go, after the units that may rest on them.
    #[cold]
    pub(crate) fn collecting(&mut self, trail: &Trail, arena: &Arena) {
        self.report_assignments(trail, arena);
        self.fixed.resize(trail.num_vars(), false);
        for &lit in trail.lits().iter().filter(|&&lit| trail.level(lit) == 0) {
            if !std::mem::replace(&mut self.fixed[lit.var().index()], true) {
                self.send(Event::Fix(lit));
            }
        }
        for clause in arena.iter_from(crate::clause::ClauseRef::FIRST) {
            if arena.is_garbage(clause)
                && !arena.is_retired(clause)
                && arena.kind(clause) != Kind::Explanation
            {
                self.send(Event::Forget(arena.lits(clause)));
            }
        }
    }

    pub(crate) fn truncate(&mut self, vars: usize) {
        self.fixed.truncate(vars);
    }
}
