//! Literals, clauses and formulas. Clauses are sets, so equal clauses compare equal.

use std::{collections::BTreeSet, fmt, num::NonZeroI32, ops::Not};

/// A variable or its negation, written as in DIMACS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
pub struct Lit(NonZeroI32);

impl Lit {
    /// The literal with this DIMACS number. There is none for 0 and `i32::MIN`.
    pub fn new(number: i32) -> Option<Self> {
        number.checked_neg().and(NonZeroI32::new(number)).map(Self)
    }

    /// The DIMACS number.
    pub fn number(self) -> i32 {
        self.0.get()
    }

    /// The variable, as its positive literal.
    pub fn var(self) -> Self {
        Self(self.0.abs())
    }
}

impl Not for Lit {
    type Output = Self;
    fn not(self) -> Self {
        Self(-self.0)
    }
}

impl fmt::Display for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A disjunction of literals.
pub type Clause = BTreeSet<Lit>;

/// A conjunction of clauses.
pub type Formula = BTreeSet<Clause>;

/// The variables of a formula.
pub fn vars<'a>(formula: impl IntoIterator<Item = &'a Clause>) -> BTreeSet<Lit> {
    let mut vars = BTreeSet::new();
    vars.extend(formula.into_iter().flatten().map(|l| l.var()));
    vars
}

/// Whether the variable of `l` is in the clause.
pub(crate) fn mentions(clause: &Clause, l: Lit) -> bool {
    clause.contains(&l) || clause.contains(&!l)
}

/// The resolvent of `a`, which holds `l`, and `b`, which holds its negation.
pub fn resolve(a: &Clause, b: &Clause, l: Lit) -> Clause {
    let from_a = a.iter().filter(|&&k| k != l);
    let from_b = b.iter().filter(|&&k| k != !l);
    from_a.chain(from_b).copied().collect()
}

pub(crate) fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(", "))
}
