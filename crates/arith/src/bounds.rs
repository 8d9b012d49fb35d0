//! Bound atoms, and the tightest asserted bounds of each variable.
//!
//! Every atom reads `x <= k` for a delta-rational `k`; its negation is `x >= k + δ`, or
//! `x >= k + 1` for an integer. A variable's atoms are sorted by `k`, so each implies the next. The upper bound is the first true one and
//! the lower bound the last false one: finding the next tightest, when a bound leaves out of
//! order, is a scan with no arithmetic.

use chronosmt_number::Rational;
use chronosmt_sat::{Lit, Var};

use crate::Variable;
use crate::delta::{Delta, approximate};
use crate::set::VariableSet;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    #[inline]
    pub(crate) fn of(lit: Lit) -> Self {
        if lit.is_positive() { Self::Upper } else { Self::Lower }
    }

    #[inline]
    pub(crate) fn flipped_if(self, flip: bool) -> Self {
        if (self == Self::Upper) == flip { Self::Lower } else { Self::Upper }
    }
}

#[derive(Clone)]
pub(crate) struct Atom {
    pub(crate) variable: Variable,
    pub(crate) limit: Rational,
    pub(crate) strict: bool,
    pub(crate) is_integer: bool,
    approximation: f64,
    var: Var,
    /// The place among the variable's atoms.
    rank: u32,
    /// The bound that the atom's literal gives, if it is assigned.
    asserted: Option<Side>,
}

impl Atom {
    /// The bound that the atom is when true (`Upper`) or false (`Lower`).
    #[inline]
    pub(crate) fn bound(&self, side: Side) -> Delta {
        if self.is_integer && side == Side::Lower {
            return (&self.limit + &Rational::ONE).into();
        }
        let delta = i64::from(side == Side::Lower) - i64::from(self.strict);
        Delta { real: self.limit.clone(), delta: Rational::from(delta) }
    }

    /// The real part of that bound, to within the error of [`approximate`].
    #[inline]
    pub(crate) fn approximation(&self, side: Side) -> f64 {
        self.approximation + f64::from(u8::from(self.is_integer && side == Side::Lower))
    }

    #[inline]
    pub(crate) fn lit(&self, side: Side) -> Lit {
        self.var.lit(side == Side::Upper)
    }
}

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Bounds {
    atoms: Vec<Atom>,
    /// Indexed by the SAT variable.
    atom_of: Vec<u32>,
    /// Per variable, its atoms by rank.
    ladders: Vec<Vec<u32>>,
    /// Per variable, the atoms of its lower and upper bound.
    tightest: Vec<[u32; 2]>,
    /// The atoms from here on are in no ladder yet.
    ranked: usize,
    /// Implications between neighbours that the SAT core has yet to get.
    axioms: Vec<[Lit; 2]>,
    /// Variables with a bound that got tighter.
    pub(crate) tightened: VariableSet,
}

impl Bounds {
    pub(crate) fn resize(&mut self, variables: usize) {
        self.ladders.resize_with(variables, Vec::new);
        self.tightest.resize(variables, [NONE; 2]);
        self.tightened.resize(variables);
    }

    #[inline]
    pub(crate) fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    pub(crate) fn add_atom(
        &mut self,
        var: Var,
        variable: Variable,
        limit: Rational,
        strict: bool,
        is_integer: bool,
    ) {
        debug_assert!(!is_integer || (limit.is_integer() && !strict));
        self.atom_of.resize(self.atom_of.len().max(var.index() + 1), NONE);
        self.atom_of[var.index()] = self.atoms.len() as u32;
        let approximation = approximate(&limit);
        self.atoms.push(Atom {
            variable,
            limit,
            strict,
            is_integer,
            approximation,
            var,
            rank: 0,
            asserted: None,
        });
    }

    /// Puts the new atoms on their ladders, each tied to its neighbours by an axiom.
    #[inline]
    pub(crate) fn rank_new_atoms(&mut self) {
        let first = std::mem::replace(&mut self.ranked, self.atoms.len());
        if first == self.atoms.len() {
            return;
        }
        let mut changed = Vec::new();
        for (id, atom) in self.atoms.iter().enumerate().skip(first) {
            let ladder = &mut self.ladders[atom.variable.index()];
            if ladder.last().is_none_or(|&last| (last as usize) < first) {
                changed.push(atom.variable);
            }
            ladder.push(id as u32);
        }
        for variable in changed {
            let ladder = &mut self.ladders[variable.index()];
            let key = |id: u32| (&self.atoms[id as usize].limit, !self.atoms[id as usize].strict);
            let mut old = ladder.partition_point(|&id| (id as usize) < first);
            let mut new = ladder[old..].to_vec();
            new.sort_by_key(|&id| key(id));
            // A merge from the top, which compares few of the old atoms.
            let mut ranks = Vec::new();
            for (below, &id) in new.iter().enumerate().rev() {
                let place = ladder[..old].partition_point(|&other| key(other) <= key(id));
                ladder.copy_within(place..old, place + below + 1);
                (ladder[place + below], old) = (id, place);
                ranks.push(place + below);
            }
            let tops = ranks.into_iter().rev().flat_map(|rank| [rank, rank + 1]);
            let mut tops = Vec::from_iter(tops.filter(|top| (1..ladder.len()).contains(top)));
            tops.dedup();
            for top in tops {
                let [low, high] = [top - 1, top].map(|rank| self.atoms[ladder[rank] as usize].var);
                self.axioms.push([low.lit(false), high.lit(true)]);
            }
            self.renumber(variable, old);
        }
    }

    fn renumber(&mut self, variable: Variable, from: usize) {
        for (rank, &id) in self.ladders[variable.index()].iter().enumerate().skip(from) {
            self.atoms[id as usize].rank = rank as u32;
        }
    }

    pub(crate) fn asserted(&self) -> impl Iterator<Item = Lit> {
        self.atoms.iter().filter_map(|atom| Some(atom.lit(atom.asserted?)))
    }

    pub(crate) fn take_axioms(&mut self) -> impl Iterator<Item = [Lit; 2]> {
        self.axioms.drain(..)
    }

    /// Keeps the `len` oldest atoms. The others must be unassigned.
    pub(crate) fn truncate_atoms(&mut self, len: usize) {
        let Some(first) = self.atoms.get(len).map(|atom| atom.var) else { return };
        let mut lowest =
            Vec::from_iter(self.atoms.drain(len..).map(|atom| (atom.variable, atom.rank)));
        lowest.sort_unstable();
        lowest.dedup_by_key(|entry| entry.0);
        for (variable, rank) in lowest {
            let is_dropped = |id: &mut u32| *id as usize >= len;
            self.ladders[variable.index()].extract_if(rank as usize.., is_dropped).for_each(drop);
            self.renumber(variable, rank as usize);
        }
        self.atom_of.truncate(first.index());
        self.axioms.retain(|axiom| axiom.iter().all(|lit| lit.var() < first));
        self.ranked = self.ranked.min(len);
    }

    #[inline]
    pub(crate) fn atom(&self, var: Var) -> Option<&Atom> {
        self.atoms.get(*self.atom_of.get(var.index())? as usize)
    }

    /// The place of a SAT variable's atom among [`Self::atoms`].
    #[inline]
    pub(crate) fn place(&self, var: Var) -> Option<usize> {
        self.atom_of.get(var.index()).filter(|&&id| id != NONE).map(|&id| id as usize)
    }

    /// The place of the atom of the variable's tightest bound on that side, or one out of range.
    #[inline]
    pub(crate) fn tightest(&self, variable: Variable, side: Side) -> usize {
        self.tightest[variable.index()][side as usize] as usize
    }

    /// Has every bound checked again.
    pub(crate) fn mark_all_tightened(&mut self) {
        for variable in (0..self.ladders.len() as u32).map(Variable) {
            if self.is_bounded(variable) {
                self.tightened.insert(variable);
            }
        }
    }

    /// Roughly the distance between the variable's bounds.
    pub(crate) fn range(&self, variable: Variable) -> f64 {
        let [low, high] = [Side::Lower, Side::Upper]
            .map(|side| self.get(variable, side).map(|atom| atom.approximation(side)));
        high.zip(low).map_or(f64::INFINITY, |(high, low)| high - low)
    }

    /// Moves a bound that the variable has, until [`Self::put_back`] gets what this returns. The
    /// new one is on the same side of its real part as the old, or on it.
    pub(crate) fn displace(
        &mut self,
        variable: Variable,
        side: Side,
        bound: Delta,
    ) -> (usize, Atom) {
        let id = self.tightest(variable, side);
        let old = self.atoms[id].clone();
        let strict = bound.delta.is_zero() == (side == Side::Lower);
        let approximation = approximate(&bound.real);
        self.atoms[id] =
            Atom { limit: bound.real, strict, is_integer: false, approximation, ..old };
        self.tightened.insert(variable);
        (id, old)
    }

    pub(crate) fn put_back(&mut self, (id, atom): (usize, Atom)) {
        self.atoms[id] = atom;
    }

    /// The atom of the variable's tightest bound on that side.
    #[inline]
    pub(crate) fn get(&self, variable: Variable, side: Side) -> Option<&Atom> {
        self.atoms.get(self.tightest[variable.index()][side as usize] as usize)
    }

    #[inline]
    pub(crate) fn is_bounded(&self, variable: Variable) -> bool {
        self.tightest[variable.index()] != [NONE; 2]
    }

    /// The atoms between the variable's bounds, which are unassigned once the axioms have propagated.
    #[inline]
    pub(crate) fn open_atoms(&self, variable: Variable) -> &[u32] {
        let ladder = &self.ladders[variable.index()];
        let start = self.get(variable, Side::Lower).map_or(0, |atom| atom.rank as usize + 1);
        let end = self.get(variable, Side::Upper).map_or(ladder.len(), |atom| atom.rank as usize);
        ladder.get(start..end).unwrap_or_default()
    }

    /// Whether a bound of about `estimate` on that side could decide an open atom.
    #[inline]
    pub(crate) fn may_decide(&self, variable: Variable, side: Side, estimate: f64) -> bool {
        // An integer's bound is rounded inwards, so it decides an atom as soon as it passes the
        // atom's other side.
        let limit = |&id: &u32| self.atoms[id as usize].approximation(side.flipped_if(true));
        let (open, margin) = (self.open_atoms(variable), estimate.abs() * 1e-9);
        match side {
            Side::Lower => open.first().is_some_and(|id| limit(id) <= estimate + margin),
            Side::Upper => open.last().is_some_and(|id| limit(id) >= estimate - margin),
        }
    }

    /// The tightest open literal that follows from a bound on that side.
    pub(crate) fn strongest_implied(
        &self,
        variable: Variable,
        side: Side,
        bound: &Delta,
    ) -> Option<Lit> {
        let open = self.open_atoms(variable);
        let own = |id: u32| self.atoms[id as usize].bound(side);
        let id = match side {
            Side::Lower => open[..open.partition_point(|&id| own(id) <= *bound)].last(),
            Side::Upper => open.get(open.partition_point(|&id| own(id) < *bound)),
        };
        Some(self.atoms[*id? as usize].lit(side))
    }

    /// The literals of the variable's two bounds, if they leave it a single value.
    #[inline]
    pub(crate) fn pinning(&self, variable: Variable) -> Option<[Lit; 2]> {
        let (lower, upper) = (self.get(variable, Side::Lower)?, self.get(variable, Side::Upper)?);
        let is_tight = if lower.is_integer {
            lower.bound(Side::Lower).real == upper.limit
        } else {
            lower.limit == upper.limit
        };
        is_tight.then(|| [lower.lit(Side::Lower), upper.lit(Side::Upper)])
    }

    /// The literals of the variable's two bounds, if no value lies between them.
    #[inline]
    pub(crate) fn crossing(&self, variable: Variable) -> Option<[Lit; 2]> {
        let (lower, upper) = (self.get(variable, Side::Lower)?, self.get(variable, Side::Upper)?);
        (lower.rank > upper.rank).then(|| [lower.lit(Side::Lower), upper.lit(Side::Upper)])
    }

    #[inline]
    pub(crate) fn assert(&mut self, lit: Lit) {
        let (id, side) = (self.atom_of[lit.var().index()], Side::of(lit));
        self.atoms[id as usize].asserted = Some(side);
        let Atom { variable, rank, .. } = self.atoms[id as usize];
        if self.get(variable, side).is_none_or(|old| (rank < old.rank) == (side == Side::Upper)) {
            self.tightest[variable.index()][side as usize] = id;
            self.tightened.insert(variable);
        }
    }

    /// Drops bounds, in any order.
    pub(crate) fn retract(&mut self, lits: &[Lit]) {
        for lit in lits {
            self.atoms[self.atom_of[lit.var().index()] as usize].asserted = None;
        }
        for &lit in lits {
            let (id, side) = (self.atom_of[lit.var().index()], Side::of(lit));
            let Atom { variable, rank, .. } = self.atoms[id as usize];
            let tightest = &mut self.tightest[variable.index()][side as usize];
            if *tightest == id {
                let (below, above) = self.ladders[variable.index()].split_at(rank as usize);
                let stands = |id: &&u32| self.atoms[**id as usize].asserted == Some(side);
                *tightest = *match side {
                    Side::Lower => below.iter().rfind(stands),
                    Side::Upper => above.iter().find(stands),
                }
                .unwrap_or(&NONE);
            }
        }
    }
}
