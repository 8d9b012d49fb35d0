//! Where a false clause lets the search jump to.

use crate::{
    logic::{Clause, Lit},
    trail::Trail,
};

/// Definition 5.3: `c` is false, `l` became false last and above `level`, and the rest by `level`.
pub fn is_backjump_level(level: usize, l: Lit, c: &Clause, m: &Trail) -> bool {
    m.falsifies(c)
        && m.last_falsified(c) == Some(l)
        && level < m.level_of(!l)
        && m.level_without(c, l) <= level
}

/// Definition 5.6: no lower level is a backjump level.
pub fn is_minimal_backjump_level(level: usize, l: Lit, c: &Clause, m: &Trail) -> bool {
    is_backjump_level(level, l, c, m) && !(0..level).any(|lower| is_backjump_level(lower, l, c, m))
}

/// Definition 7.5: `c` is false, and `l` became false at a higher level than each other literal.
pub fn is_uip(l: Lit, c: &Clause, m: &Trail) -> bool {
    let lower = |k: Lit| m.level_of(!k) < m.level_of(!l);
    m.falsifies(c) && m.last_falsified(c) == Some(l) && c.iter().all(|&k| k == l || lower(k))
}

/// Every backjump level of the false clause `c`, lowest first, with the literal it asserts.
pub(crate) fn backjumps(c: &Clause, m: &Trail) -> Vec<(usize, Lit)> {
    let Some(l) = m.last_falsified(c) else { return Vec::new() };
    (m.level_without(c, l)..m.level_of(!l)).map(|level| (level, l)).collect()
}
