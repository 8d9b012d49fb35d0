//! Watching a search: proofs and traces are observers.

use std::any::Any;
use std::io;

use crate::config::Config;
use crate::lit::{Lit, Var};
use crate::solver::Outcome;
use crate::theory::TheoryId;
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
    #[non_exhaustive]
    Atom {
        /// The variable.
        var: Var,
        /// The theory.
        theory: TheoryId,
    },
    /// What a variable stands for, in the words of the solver's owner.
    #[non_exhaustive]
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
    #[non_exhaustive]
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
    #[non_exhaustive]
    Propagate {
        /// The literal.
        lit: Lit,
        /// Its level.
        level: u32,
        /// The clause.
        reason: &'a [Lit],
    },
    /// A theory implied the literal.
    #[non_exhaustive]
    Hint {
        /// The theory.
        theory: TheoryId,
        /// The literal.
        lit: Lit,
        /// Its level.
        level: u32,
    },
    /// A theory explained a hint.
    #[non_exhaustive]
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
    #[non_exhaustive]
    TheoryConflict {
        /// The theory.
        theory: TheoryId,
        /// The clause.
        clause: &'a [Lit],
    },
    /// A clause implies a true literal below its level: a missed lower implication.
    #[non_exhaustive]
    Missed {
        /// The literal.
        lit: Lit,
        /// The level that it could have.
        level: u32,
        /// The clause.
        reason: &'a [Lit],
    },
    /// A literal got a lower level: in place, or by coming back right after a backtrack.
    #[non_exhaustive]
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
    #[non_exhaustive]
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
    #[non_exhaustive]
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

/// Receives the events of a solver. One that is given back can be cast to `Box<dyn Any>`, and from
/// there to its own type.
pub trait Observer: Any + Send {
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
