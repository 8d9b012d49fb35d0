//! Watching a search: proofs and traces are observers.
//!
//! Propagation itself reports nothing. The assignments since the last event are read off the
//! trail just before the next, so a solver without an observer pays nothing in its inner loop.

use std::io;

use crate::clause::{Arena, Kind};
use crate::config::Config;
use crate::lit::{Lit, Var};
use crate::log::Log;
use crate::solver::Outcome;
use crate::theory::{Stamp, TheoryId};
use crate::trail::{Cut, Reason, Trail};
use crate::transaction::Transaction;

/// One step of a solver. A clause's literals come in no particular order.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The observer has passed to a new solver, without variables, clauses or frames.
    Reset,
    /// The settings, when the observer is set and whenever they change.
    Configure(&'a Config),
    /// A new variable is an atom of a theory.
    Atom {
        /// The variable.
        var: Var,
        /// The theory.
        theory: TheoryId,
    },
    /// What a variable stands for, in the words of the solver's owner.
    Name {
        /// The variable, which may be about to be made.
        var: Var,
        /// Its meaning.
        text: &'a str,
    },
    /// A clause was given, with its frame's selector if it has one.
    Input(&'a [Lit]),
    /// A theory's lemma is being added.
    Lemma(&'a [Lit]),
    /// This clause was added. It follows by unit propagation from the clauses so far and the
    /// theories' explanations. A given clause is learnt in this way if it can be shortened.
    Learn(&'a [Lit]),
    /// Simplification added this clause.
    Resolve {
        /// The resolvent, without the literals that are false at level 0.
        clause: &'a [Lit],
        /// The clauses resolved, or one clause twice if it only loses such literals.
        premises: [&'a [Lit]; 2],
    },
    /// A clause was dropped for good. Those that simplification sets aside are not reported.
    Forget(&'a [Lit]),
    /// The literal is true at level 0, and clauses that it rests on are about to be dropped.
    Fix(Lit),
    /// The literal opened a new level.
    Decide(Lit),
    /// A clause implied the literal.
    Propagate {
        /// The literal.
        lit: Lit,
        /// Its level.
        level: u32,
        /// The clause.
        reason: &'a [Lit],
    },
    /// A theory implied the literal.
    Hint {
        /// The theory.
        theory: TheoryId,
        /// The literal.
        lit: Lit,
        /// Its level.
        level: u32,
    },
    /// A theory explained a hint.
    Explain {
        /// The theory.
        theory: TheoryId,
        /// The hint.
        lit: Lit,
        /// The hint and the negations of its premises.
        reason: &'a [Lit],
    },
    /// This clause of the solver is false.
    Conflict(&'a [Lit]),
    /// This clause, which is valid in a theory, is false.
    TheoryConflict {
        /// The theory.
        theory: TheoryId,
        /// The clause.
        clause: &'a [Lit],
    },
    /// A clause implies a true literal below its level: a missed lower implication.
    Missed {
        /// The literal.
        lit: Lit,
        /// The level that it could have.
        level: u32,
        /// The clause.
        reason: &'a [Lit],
    },
    /// A literal got a lower level: in place, or by coming back right after a backtrack.
    Reimply {
        /// The literal.
        lit: Lit,
        /// Its new level, before any collapse that follows. It may be above that of the reason, if
        /// a literal of the reason has just been reimplied too.
        level: u32,
        /// The clause or explanation that implies it there.
        reason: &'a [Lit],
    },
    /// The level's decision was reimplied: this level and those above it each fall by one.
    Collapse(u32),
    /// The literals above a level were unassigned.
    Backtrack {
        /// The level.
        level: u32,
        /// The literals that stay although they were assigned after the first undone decision, in
        /// order of assignment.
        survivors: &'a [Lit],
    },
    /// The search restarts. A backtrack follows unless every decision would be taken again.
    Restart,
    /// A theory was brought up to date.
    Transaction {
        /// The theory.
        theory: TheoryId,
        /// What it got.
        transaction: Transaction<'a>,
    },
    /// A frame was opened, with this selector as its first variable.
    Push(Var),
    /// The variables from this one on are gone, with their clauses.
    Pop(Var),
    /// A search begins under these assumptions, the frames' selectors first.
    Solve(&'a [Lit]),
    /// The search ended.
    Answer(Outcome),
}

/// Receives the events of a solver.
pub trait Observer: Send {
    /// Takes note of a step.
    fn event(&mut self, event: Event<'_>);

    /// Whether to be told of assignments too: `Decide`, `Propagate` and `Hint`.
    fn wants_assignments(&self) -> bool {
        true
    }

    /// Completes the output. The owner calls this; the solver doesn't.
    ///
    /// # Errors
    /// The first failure to write, now or at any event.
    fn finish(&mut self) -> io::Result<()> {
        Ok(())
    }
}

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
