//! Slots: the tester's own names for variables.
//!
//! A slot gets a solver variable when it is first needed, and loses it when that frame is popped.
//! So any part of a sequence is itself a sequence, which is what the shrinker needs.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Not, Sub};

/// As many as a [`Set`] has room for.
pub const MAX_SLOTS: usize = 16;

/// A literal of a slot. It prints as in DIMACS.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signed(u8);

impl Signed {
    pub fn new(slot: usize, value: bool) -> Self {
        Self((slot as u8) << 1 | u8::from(!value))
    }

    pub fn slot(self) -> usize {
        self.index() / 2
    }

    pub fn value(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    pub fn set(self) -> Set {
        Set(1 << self.0)
    }
}

impl Not for Signed {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Signed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.value() { "" } else { "-" }, self.slot() + 1)
    }
}

/// A set of literals: a clause or an assignment.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Set(u32);

impl Set {
    pub fn of(lits: &[Signed]) -> Self {
        lits.iter().copied().collect()
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn has(self, lit: Signed) -> bool {
        self.meets(lit.set())
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn within(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    /// The literal, if there is exactly one.
    pub fn only(self) -> Option<Signed> {
        (self.0 != 0 && self.0 & (self.0 - 1) == 0).then(|| Signed(self.0.trailing_zeros() as u8))
    }

    pub fn negated(self) -> Self {
        const POSITIVE: u32 = 0x5555_5555;
        Self((self.0 & POSITIVE) << 1 | self.0 >> 1 & POSITIVE)
    }

    pub fn iter(mut self) -> impl Iterator<Item = Signed> {
        std::iter::from_fn(move || {
            let first = (!self.is_empty()).then(|| Signed(self.0.trailing_zeros() as u8));
            self.0 &= self.0.wrapping_sub(1);
            first
        })
    }
}

impl FromIterator<Signed> for Set {
    fn from_iter<I: IntoIterator<Item = Signed>>(lits: I) -> Self {
        lits.into_iter().fold(Self(0), |set, lit| set | lit.set())
    }
}

impl BitOr for Set {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Set {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Set {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Set {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Debug for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
