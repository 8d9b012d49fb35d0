//! The situations that the mocks and the shadow trail recognise, so that a test can tell that a
//! run went through one.

#[derive(Clone, Copy, Debug)]
pub enum Sight {
    /// A hidden clause would explain a hint with true literals, one of them younger than it.
    CircularReasonAtHand,
    /// A literal was assigned anew, and is neither in `removed` nor in `added`.
    MovedUnannounced,
    /// Lowering a hint left a conflict with one literal at its top level.
    OneLeftAtTop,
    /// Lowering a hint left a conflict with no literal at its top level.
    NoneLeftAtTop,
    /// A lazy explanation has no premise.
    EmptyReason,
    /// A lazy explanation has one premise.
    UnitReason,
    /// A lazy explanation lies below its hint.
    LowReason,
    EmptyConflict,
    UnitConflict,
    /// A T-conflict lies below the current level, and above level 0.
    LowConflict,
    EmptyLemma,
    UnitLemma,
    /// A lemma is false below the current level, and above level 0.
    LowLemma,
    /// A lemma is true by one literal, above all its others.
    MissedLemma,
    /// A literal of level 0 came after a decision that a backtrack undid.
    FixedAtBacktrack,
    /// A literal of level 0 stood after a decision at a restart.
    FixedAtRestart,
    /// A literal of level 0 stood after a decision while clauses were dropped.
    FixedAtPurge,
    /// A pop took a literal of level 0 with it.
    FixedAtPop,
    /// An assumption's level collapsed, and the search went on to a failed assumption.
    CoreAfterCollapse,
    /// An assumption was implied again lower down, and the search went on to a failed assumption.
    CoreAfterReimplication,
    /// A clause was learnt on levels of which the theories had not been told.
    LearntUnsynced,
    /// A literal that followed a T-conflict in its transaction outlived the backtrack.
    RestOfTransactionStayed,
    /// A hint that was undone while its premises stayed was given again.
    LostHintFoundAgain,
    /// The negation of such a hint got as far as the final check.
    LostHintCaughtLast,
    /// A hidden clause was false before an out-of-order removal, and is not now.
    ConflictGone,
    /// A hidden clause was false before an out-of-order removal, and still is.
    ConflictStands,
    /// A theory made a variable in mid-search.
    LateVariable,
    /// A theory hinted a false literal.
    FalseHint,
    /// The budget ran out after a decision.
    Interrupted,
}

#[derive(Clone, Copy, Default)]
pub struct Sights(u64);

impl Sights {
    pub fn note(&mut self, sight: Sight) {
        self.note_if(true, sight);
    }

    pub fn note_if(&mut self, seen: bool, sight: Sight) {
        self.0 |= u64::from(seen) << sight as u32;
    }

    pub fn merge(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn has(self, sight: Sight) -> bool {
        self.0 >> sight as u32 & 1 == 1
    }
}
