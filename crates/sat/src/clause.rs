//! The clause arena: headers and literals in one flat array, in order of creation.

use crate::lit::Lit;
use crate::theory::TheoryId;

/// Header words: the length, the flags with the glue, and the saved search position (which holds
/// the forwarding address during a collection).
const HEADER: usize = 3;
const FLAGS: usize = 1;
const POSITION: usize = 2;

const KIND_MASK: u32 = 0b11;
const GARBAGE: u32 = 1 << 2;
const LOCKED: u32 = 1 << 3;
const USED_SHIFT: u32 = 4;
const USED_MASK: u32 = 0b11 << USED_SHIFT;
const VIVIFIED: u32 = 1 << 6;
const RETIRED: u32 = 1 << 7;
const GLUE_SHIFT: u32 = 8;

/// The offset of a clause in the arena.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) struct ClauseRef(pub(crate) u32);

impl ClauseRef {
    pub(crate) const FIRST: Self = Self(0);

    fn at(self) -> usize {
        self.0 as usize
    }
}

/// Why a clause is there.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Kind {
    /// Given by the user or a theory; never forgotten.
    Irredundant,
    /// Implied by the rest.
    Learnt,
    /// A T-conflict or a hint's reason. It isn't watched, and lives only while it is a reason.
    Explanation,
}

#[derive(Default)]
pub(crate) struct Arena {
    /// Header words are stored as `Lit` so that a clause's literals are a plain slice.
    words: Vec<Lit>,
    garbage: usize,
}

impl Arena {
    pub(crate) fn alloc(&mut self, lits: &[Lit], kind: Kind, glue: u32) -> ClauseRef {
        let clause = self.end();
        let glue = glue.min(u32::MAX >> GLUE_SHIFT);
        let flags = kind as u32 | glue << GLUE_SHIFT | 1 << USED_SHIFT;
        self.words.extend([Lit(lits.len() as u32), Lit(flags), Lit(2)]);
        self.words.extend_from_slice(lits);
        clause
    }

    /// An explanation is garbage from the start, and has its theory in place of a glue.
    pub(crate) fn alloc_explanation(&mut self, lits: &[Lit], theory: TheoryId) -> ClauseRef {
        let clause = self.alloc(lits, Kind::Explanation, u32::from(theory.0));
        self.discard(clause);
        clause
    }

    /// The theory that gave an explanation.
    pub(crate) fn theory(&self, explanation: ClauseRef) -> TheoryId {
        TheoryId(self.glue(explanation) as u8)
    }

    pub(crate) fn is_vivified(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & VIVIFIED != 0
    }

    pub(crate) fn set_vivified(&mut self, clause: ClauseRef) {
        self.set_flags(clause, VIVIFIED, VIVIFIED);
    }

    /// Where the next clause will go.
    pub(crate) fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    /// Whether no more clauses should come. A reference has 31 bits, and what is under way at a
    /// time needs far less than the half that is left.
    pub(crate) fn is_full(&self) -> bool {
        self.words.len() >= 1 << 30
    }

    /// The clause after this one, or [`Self::end`].
    pub(crate) fn next(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(clause.0 + HEADER as u32 + self.words[clause.at()].0)
    }

    /// The clauses from `first` on, garbage included.
    pub(crate) fn iter_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        let within = |clause| (clause < self.end()).then_some(clause);
        std::iter::successors(within(first), move |&clause| within(self.next(clause)))
    }

    /// The literals; the first two are the watched ones.
    #[inline]
    pub(crate) fn lits(&self, clause: ClauseRef) -> &[Lit] {
        let start = clause.at() + HEADER;
        &self.words[start..start + self.words[clause.at()].index()]
    }

    /// The position at which the last search for a watch ended, and the literals.
    ///
    /// # Safety
    /// `clause` came from this arena, and has been forwarded at every compaction since.
    #[inline(always)]
    #[allow(unsafe_code, reason = "propagation opens a clause for most watches that it visits")]
    pub(crate) unsafe fn open(&mut self, clause: ClauseRef) -> (&mut u32, &mut [Lit]) {
        debug_assert!(self.next(clause) <= self.end());
        // SAFETY: a clause's header and as many literals as that says lie within `words`.
        unsafe {
            let header = self.words.as_mut_ptr().add(clause.at());
            let lits = std::slice::from_raw_parts_mut(header.add(HEADER), (*header).index());
            (&mut (*header.add(POSITION)).0, lits)
        }
    }

    #[inline]
    fn flags(&self, clause: ClauseRef) -> u32 {
        self.words[clause.at() + FLAGS].0
    }

    #[inline]
    fn set_flags(&mut self, clause: ClauseRef, mask: u32, bits: u32) {
        let flags = &mut self.words[clause.at() + FLAGS].0;
        *flags = *flags & !mask | bits;
    }

    #[inline]
    pub(crate) fn kind(&self, clause: ClauseRef) -> Kind {
        match self.flags(clause) & KIND_MASK {
            0 => Kind::Irredundant,
            1 => Kind::Learnt,
            _ => Kind::Explanation,
        }
    }

    pub(crate) fn glue(&self, clause: ClauseRef) -> u32 {
        self.flags(clause) >> GLUE_SHIFT
    }

    pub(crate) fn set_glue(&mut self, clause: ClauseRef, glue: u32) {
        self.set_flags(clause, u32::MAX << GLUE_SHIFT, glue << GLUE_SHIFT);
    }

    /// How many reductions the clause is still spared for having been used.
    pub(crate) fn used(&self, clause: ClauseRef) -> u32 {
        (self.flags(clause) & USED_MASK) >> USED_SHIFT
    }

    pub(crate) fn set_used(&mut self, clause: ClauseRef, used: u32) {
        self.set_flags(clause, USED_MASK, used << USED_SHIFT);
    }

    /// Whether the clause is marked as a reason. Only a collection and a reduction mark.
    pub(crate) fn is_locked(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & LOCKED != 0
    }

    pub(crate) fn set_locked(&mut self, clause: ClauseRef, locked: bool) {
        self.set_flags(clause, LOCKED, if locked { LOCKED } else { 0 });
    }

    pub(crate) fn is_garbage(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & GARBAGE != 0
    }

    /// Leaves the clause to the next collection.
    pub(crate) fn discard(&mut self, clause: ClauseRef) {
        if !self.is_garbage(clause) {
            self.set_flags(clause, GARBAGE, GARBAGE);
            self.garbage += HEADER + self.lits(clause).len();
        }
    }

    /// Discards a clause that proofs and traces must keep, because it may come back.
    pub(crate) fn retire(&mut self, clause: ClauseRef) {
        self.set_flags(clause, RETIRED, RETIRED);
        self.discard(clause);
    }

    pub(crate) fn is_retired(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & RETIRED != 0
    }

    /// Whether a collection would pay for itself, given a fixed cost of `overhead` words.
    pub(crate) fn is_mostly_garbage(&self, overhead: usize) -> bool {
        2 * self.garbage > self.words.len() + overhead
    }

    fn survives(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & (GARBAGE | LOCKED) != GARBAGE
    }

    /// Gives each clause from `first` on the address that [`Self::compact`] will move it to.
    pub(crate) fn plan_compaction(&mut self, first: ClauseRef) {
        let (mut clause, mut to) = (first, first.0);
        while clause < self.end() {
            let next = self.next(clause);
            self.words[clause.at() + POSITION].0 = to;
            if self.survives(clause) {
                to += next.0 - clause.0;
            }
            clause = next;
        }
    }

    /// The planned address of a clause; for one that goes, that of the next survivor.
    pub(crate) fn forwarded(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(self.words[clause.at() + POSITION].0)
    }

    /// Drops the garbage from `first` on, keeping the order, and unlocks what is left.
    pub(crate) fn compact(&mut self, first: ClauseRef) {
        let (mut clause, mut to) = (first, first.at());
        while clause < self.end() {
            let next = self.next(clause);
            let size = next.at() - clause.at();
            if self.survives(clause) {
                self.set_locked(clause, false);
                self.words[clause.at() + POSITION].0 = 2;
                self.words.copy_within(clause.at()..next.at(), to);
                to += size;
            } else {
                self.garbage -= size;
            }
            clause = next;
        }
        self.words.truncate(to);
    }
}
