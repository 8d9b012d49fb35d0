//! Literals over terms.

use chronosmt_terms::{Op, Term, TermStore};

/// A formula that is no negation and no label, with a sign.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Lit(u32);

impl Lit {
    /// The literal that says that a formula is true.
    #[inline]
    pub fn of(store: &TermStore, mut formula: Term) -> Self {
        let mut is_negative = false;
        while let op @ (Op::Not | Op::Label(..)) = store.op(formula) {
            is_negative ^= op == Op::Not;
            formula = store.args(formula)[0];
        }
        Self((formula.index() as u32) << 1 | u32::from(is_negative))
    }

    /// The formula without its sign.
    #[inline]
    pub fn atom(self) -> Term {
        Term::from_index(self.index() >> 1)
    }

    /// Whether the literal says that its atom is true.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The literal itself, or its negation.
    #[inline]
    pub fn signed(self, keep: bool) -> Self {
        Self(self.0 ^ u32::from(!keep))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.signed(false)
    }
}

/// A clause as SMT-LIB text of bounded length.
pub(crate) fn describe(store: &TermStore, clause: &[Lit]) -> String {
    const SHOWN: usize = 12;
    let text = |lit: &Lit| match store.display_abridged(lit.atom(), SHOWN) {
        atom if lit.is_positive() => format!(" {atom}"),
        atom => format!(" (not {atom})"),
    };
    let more = if clause.len() > SHOWN { " ..." } else { "" };
    format!("(cl{}{more})", clause.iter().take(SHOWN).map(text).collect::<String>())
}
