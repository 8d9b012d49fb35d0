//! The check: repair one violated basic variable at a time, until none is left or one can't be.
//!
//! Invariants. The values satisfy every row and definition. A nonbasic variable is within its
//! bounds unless it is in `bounds.tightened`. A basic one is, unless it is there, in `suspects`
//! or in `violated`, or is or uses a variable in `valuation.moved`. Dropping a bound breaks none
//! of these, so a backtrack needs no repair.

use std::cmp::Reverse;

use chronosmt_number::Rational;
use chronosmt_sat::{Assignment, Context, Lit, Theory, Transaction, Var};

use crate::bounds::{Bounds, Side};
use crate::delta::Delta;
use crate::propagate::Propagator;
use crate::row::Row;
use crate::set::VariableSet;
use crate::sums::Sums;
use crate::tableau::Tableau;
use crate::valuation::Valuation;
use crate::{Counters, Variable};

/// Pivots in one check, beyond one per variable, before Bland's rule ensures that it ends.
const PIVOTS_BEFORE_BLAND: usize = 500;

/// Pivots in one check before progress counts for more than a cheap pivot.
const CHEAP_PIVOTS: usize = 40;

/// Which violated variable leaves the basis. A check that drags on moves down this list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    ShortestRow,
    WorstViolation,
    Bland,
}

struct Frame {
    variables: usize,
    atoms: usize,
}

/// A solver for bounds on linear sums over the reals.
#[derive(Default)]
pub struct Simplex {
    pub(crate) sums: Sums,
    pub(crate) tableau: Tableau,
    pub(crate) bounds: Bounds,
    pub(crate) valuation: Valuation,
    /// Basic variables to test against their bounds.
    suspects: VariableSet,
    /// Basic variables that broke a bound when last tested, the one in `broken`.
    violated: VariableSet,
    broken: Vec<Option<Side>>,
    propagator: Propagator,
    propagates: bool,
    frames: Vec<Frame>,
    counters: Counters,
}

impl Simplex {
    /// A new variable of the problem.
    pub fn variable(&mut self) -> Variable {
        self.sum(Vec::new())
    }

    /// A slack variable for a sum of distinct problem variables with non-zero integer coefficients.
    pub fn sum(&mut self, mut monomials: Vec<(Variable, Rational)>) -> Variable {
        debug_assert!(monomials.iter().all(|(x, a)| a.is_integer() && !self.sums.is_slack(*x)));
        monomials.sort_unstable_by_key(|monomial| monomial.0);
        self.tableau.add(!monomials.is_empty());
        let variable = self.sums.add(monomials);
        self.resize(self.sums.len());
        variable
    }

    fn resize(&mut self, variables: usize) {
        self.bounds.resize(variables);
        self.valuation.resize(variables);
        self.suspects.resize(variables);
        self.propagator.resize(variables);
        self.violated.resize(variables);
        self.broken.resize(variables, None);
    }

    /// Makes `atom` mean `variable <= limit`, or `variable < limit` if strict. No other atom may
    /// mean the same.
    pub fn bound(&mut self, atom: Var, variable: Variable, limit: Rational, strict: bool) {
        self.bounds.add_atom(atom, variable, limit, strict);
    }

    /// Sets whether to hint the bounds that follow from those on the rest of a sum.
    pub fn set_propagation(&mut self, on: bool) {
        self.propagates = on;
    }

    /// Whether the variable keeps its one value whatever is decided, assumed or popped.
    fn is_constant(&self, variable: Variable, assignment: Assignment<'_>) -> bool {
        self.frames.is_empty()
            && self
                .bounds
                .pinning(variable)
                .is_some_and(|lits| lits.iter().all(|&lit| assignment.is_fixed(lit)))
    }

    /// What simplex has done so far.
    pub fn counters(&self) -> &Counters {
        &self.counters
    }

    /// Moves a nonbasic variable by `step`, and the basic ones with it.
    pub(crate) fn update(&mut self, nonbasic: Variable, step: &Delta) {
        self.valuation.shift(nonbasic, &Rational::ONE, step);
        self.tableau.followers(nonbasic, |basic, slope| self.valuation.shift(basic, &slope, step));
    }

    /// Brings the nonbasic variables within their new bounds, or finds two bounds that cross.
    fn take_new_bounds(&mut self, context: &Context<'_>) -> Result<(), [Lit; 2]> {
        if let Some(crossing) =
            self.bounds.tightened.members().iter().find_map(|&x| self.bounds.crossing(x))
        {
            return Err(crossing);
        }
        while let Some(variable) = self.bounds.tightened.pop() {
            if self.propagates && context.wants_hints() {
                self.propagator.wake(variable, &self.sums);
            }
            if self.tableau.is_basic(variable) {
                self.suspects.insert(variable);
                continue;
            }
            if !self.sums.is_slack(variable)
                && self.tableau.column_len(variable) == 0
                && self.is_constant(variable, context.assignment())
            {
                self.tableau.retire(variable);
            }
            if let Some(side) = self.valuation.violation(variable, &self.sums, &self.bounds)
                && let Some(atom) = self.bounds.get(variable, side)
            {
                self.update(variable, &atom.bound(side).minus(self.valuation.stored(variable)));
            }
        }
        Ok(())
    }

    /// Brings `violated` up to date with the values, and returns whether it is empty.
    pub(crate) fn is_feasible(&mut self) -> bool {
        while let Some(moved) = self.valuation.moved.pop() {
            let users = self.sums.users(moved);
            self.tableau.steps += users.len();
            for &variable in users.iter().chain([&moved]) {
                if self.bounds.is_bounded(variable) && self.tableau.is_basic(variable) {
                    self.suspects.insert(variable);
                }
            }
        }
        while let Some(variable) = self.suspects.pop() {
            let violation = self.valuation.violation(variable, &self.sums, &self.bounds);
            self.broken[variable.index()] = violation;
            if violation.is_some() {
                self.violated.insert(variable);
            }
        }
        self.violated.retain(|x| self.broken[x.index()].is_some() && self.tableau.is_basic(x));
        self.violated.members().is_empty()
    }

    fn choose_leaving(&self, rule: Rule) -> Option<(Variable, Side)> {
        let violated = self.violated.members().iter().copied();
        let distance = |x: Variable| {
            let atom = self.broken[x.index()].and_then(|side| self.bounds.get(x, side));
            // Floats that aren't negative order as their bits.
            atom.map_or(0, |atom| self.valuation.distance(atom, &self.sums).to_bits())
        };
        let leaving = match rule {
            Rule::ShortestRow => {
                violated.min_by_key(|&x| (self.tableau.row_estimate(x, &self.sums), x))
            }
            Rule::WorstViolation => violated.min_by_key(|&x| (Reverse(distance(x)), x)),
            Rule::Bland => violated.min(),
        }?;
        Some((leaving, self.broken[leaving.index()]?))
    }

    /// The nonbasic variables of a row, each with the bound that would keep it from bringing
    /// `basic` back over its bound on `side`.
    fn obstacles(row: &Row, basic: Variable, side: Side) -> impl Iterator<Item = (Variable, Side)> {
        let basic_sign = row.sign(basic);
        let others = row.signs().filter(move |&(variable, _)| variable != basic);
        others.map(move |(variable, sign)| (variable, side.flipped_if(Some(sign) != basic_sign)))
    }

    /// The movable variable that is in the fewest rows, or under Bland's rule the first.
    fn choose_entering(
        &self,
        row: &Row,
        leaving: Variable,
        side: Side,
        bland: bool,
    ) -> Option<Variable> {
        let mut movable = Self::obstacles(row, leaving, side)
            .filter(|&(variable, obstacle)| !self.valuation.is_at(variable, obstacle, &self.bounds))
            .map(|(variable, _)| variable);
        if bland {
            return movable.next();
        }
        // Ties fall differently at each pivot, which gets out of degenerate corners.
        let salt = self.counters.pivots.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
        let lot = |x: Variable| (u64::from(x.0) + 1).wrapping_mul(salt) >> 32;
        movable.min_by_key(|&x| (self.bounds.is_bounded(x), self.tableau.column_len(x), lot(x)))
    }

    /// The bounds of a row that can't be repaired. The row's coefficients are Farkas' multipliers.
    fn conflict(&self, row: &Row, basic: Variable, side: Side) -> impl Iterator<Item = Lit> {
        let bounds = Self::obstacles(row, basic, side).chain([(basic, side)]);
        bounds.filter_map(|(variable, side)| Some(self.bounds.get(variable, side)?.lit(side)))
    }

    /// Puts `leaving` on the bound that it breaks by moving `entering`, and swaps the two.
    fn pivot_and_update(&mut self, leaving: Variable, side: Side, row: Row, entering: Variable) {
        if let (Some(atom), Some(slope)) =
            (self.bounds.get(leaving, side), row.slope(entering, leaving))
        {
            let target = atom.bound(side);
            let step = target.minus(&self.valuation.exact(leaving, &self.sums)).times(&slope);
            self.update(entering, &step);
            self.valuation.set(leaving, target);
            self.tableau.pivot(leaving, row, entering, &self.sums);
        }
    }

    /// Makes a nonbasic slack variable basic, without changing any value.
    fn release(&mut self, slack: Variable) {
        let shortest = self.tableau.column(slack).min_by_key(|(_, row)| row.len());
        if let Some((leaving, row)) = shortest.map(|(basic, row)| (basic, row.clone())) {
            self.tableau.pivot(leaving, row, slack, &self.sums);
            self.bounds.tightened.insert(leaving);
        }
    }
}

impl Theory for Simplex {
    fn apply(&mut self, transaction: &Transaction<'_>) {
        self.bounds.rank_new_atoms();
        self.bounds.retract(transaction.removed());
        for &lit in transaction.added() {
            self.bounds.assert(lit);
        }
    }

    fn check(&mut self, context: &mut Context<'_>) {
        self.bounds.rank_new_atoms();
        self.bounds.take_axioms().for_each(|axiom| context.lemma(axiom));
        if let Err(crossing) = self.take_new_bounds(context) {
            return context.conflict(crossing);
        }
        // The bounds that were broken at the last conflict may be gone, or may still stand.
        while let Some(variable) = self.violated.pop() {
            self.suspects.insert(variable);
        }
        for pivots in 0.. {
            if self.is_feasible() {
                return self.propagator.run(&self.sums, &self.bounds, context);
            }
            if context.spend(1 + std::mem::take(&mut self.tableau.steps)).is_err() {
                return;
            }
            let rule = match pivots {
                ..CHEAP_PIVOTS => Rule::ShortestRow,
                _ if pivots <= self.sums.len() + PIVOTS_BEFORE_BLAND => Rule::WorstViolation,
                _ => Rule::Bland,
            };
            let bland = rule == Rule::Bland;
            let Some((leaving, side)) = self.choose_leaving(rule) else { return };
            let row = self.tableau.row(leaving, &self.sums);
            let Some(entering) = self.choose_entering(&row, leaving, side, bland) else {
                return context.conflict(self.conflict(&row, leaving, side));
            };
            self.counters.pivots += 1;
            self.counters.bland_pivots += u64::from(bland);
            if self.is_constant(leaving, context.assignment()) {
                self.tableau.retire(leaving);
            }
            self.pivot_and_update(leaving, side, row, entering);
        }
    }

    fn explain(&mut self, lit: Lit, _: Assignment<'_>, premises: &mut Vec<Lit>) {
        premises.extend_from_slice(self.propagator.premises(lit));
    }

    /// The value that the atom has now, so that deciding it costs no pivot.
    fn phase(&mut self, atom: Var) -> Option<bool> {
        let atom = self.bounds.atom(atom)?;
        let estimate = self.valuation.estimate(atom.variable, &self.sums);
        Some(!self.valuation.breaks(estimate, atom, Side::Upper, &self.sums))
    }

    fn literals(&self) -> Option<Vec<Lit>> {
        Some(self.bounds.asserted().collect())
    }

    fn push(&mut self) {
        // Older atoms must be tied to each other, not through atoms that a pop takes away.
        self.bounds.rank_new_atoms();
        self.frames.push(Frame { variables: self.sums.len(), atoms: self.bounds.num_atoms() });
    }

    fn pop(&mut self) {
        let Some(Frame { variables, atoms }) = self.frames.pop() else { return };
        self.bounds.truncate_atoms(atoms);
        // With its slack variables basic, the frame's own variables are nonbasic and in no row:
        // the older variables don't depend on them.
        for variable in (variables..self.sums.len()).map(|index| Variable(index as u32)) {
            if self.sums.is_slack(variable) && !self.tableau.is_basic(variable) {
                self.release(variable);
            }
        }
        self.tableau.truncate(variables);
        self.sums.truncate(variables);
        self.resize(variables);
    }
}
