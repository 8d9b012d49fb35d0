//! The check: repair one violated basic variable at a time, until none is left or one can't be.
//!
//! Invariants. The values satisfy every row and definition. A nonbasic variable is within its
//! bounds unless it is in `bounds.tightened`. A basic one is, unless it is there, in `suspects`
//! or in `violated`, or is or uses a variable in `valuation.moved`. Dropping a bound breaks none
//! of these, so a backtrack needs no repair.

use std::cmp::Reverse;

use chronosmt_number::Rational;
use chronosmt_sat::{Assignment, Context, Lit};

use crate::bounds::{Atom, Bounds, Side};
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

/// Why the search for a feasible point ended without one.
enum Failure {
    /// This basic variable's row keeps it beyond its bound on this side.
    Infeasible(Row, Variable, Side),
    OutOfBudget,
}

/// A solver for bounds on linear sums over the reals.
#[derive(Default)]
pub(crate) struct Simplex {
    pub(crate) sums: Sums,
    pub(crate) tableau: Tableau,
    pub(crate) bounds: Bounds,
    pub(crate) valuation: Valuation,
    /// Basic variables to test against their bounds.
    suspects: VariableSet,
    /// Basic variables that broke a bound when last tested, the one in `broken`.
    violated: VariableSet,
    broken: Vec<Option<Side>>,
    pub(crate) propagator: Propagator,
    pub(crate) propagates: bool,
    pub(crate) in_frame: bool,
    /// Whether a conflict must name the bounds that hold outright too.
    pub(crate) explains_in_full: bool,
    pub(crate) counters: Counters,
    /// The steps spent so far.
    pub(crate) steps: usize,
}

impl Simplex {
    /// A slack variable for a sum, or with no monomials a problem variable.
    pub(crate) fn add(
        &mut self,
        mut monomials: Vec<(Variable, Rational)>,
        is_integer: bool,
    ) -> Variable {
        debug_assert!(monomials.iter().all(|(x, a)| a.is_integer() && !self.sums.is_slack(*x)));
        monomials.sort_unstable_by_key(|monomial| monomial.0);
        self.tableau.add(!monomials.is_empty());
        let variable = self.sums.add(monomials, is_integer);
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

    /// Whether the variable keeps its one value whatever is decided, assumed or popped.
    fn is_constant(&self, variable: Variable, assignment: Assignment<'_>) -> bool {
        !self.in_frame
            && !self.explains_in_full
            && self
                .bounds
                .pinning(variable)
                .is_some_and(|lits| lits.iter().all(|&lit| assignment.is_fixed(lit)))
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
            self.bring_within_bounds(variable);
        }
        Ok(())
    }

    #[inline]
    fn bring_within_bounds(&mut self, nonbasic: Variable) {
        if let Some(side) = self.valuation.violation(nonbasic, &self.sums, &self.bounds)
            && let Some(atom) = self.bounds.get(nonbasic, side)
        {
            self.update(nonbasic, &atom.bound(side).minus(self.valuation.stored(nonbasic)));
        }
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
            let bound =
                self.broken[x.index()].and_then(|side| Some((self.bounds.get(x, side)?, side)));
            // Floats that aren't negative order as their bits.
            bound
                .map_or(0, |(atom, side)| self.valuation.distance(atom, side, &self.sums).to_bits())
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

    /// Finds values within all bounds and gives hints, or reports a conflict.
    pub(crate) fn check(&mut self, context: &mut Context<'_>) {
        if let Err(crossing) = self.take_new_bounds(context) {
            return context.conflict(crossing);
        }
        match self.repair(true, context) {
            Ok(()) => self.propagator.run(&self.sums, &self.bounds, context),
            Err(Failure::Infeasible(row, basic, side)) => {
                context.conflict(self.conflict(&row, basic, side))
            }
            Err(Failure::OutOfBudget) => {}
        }
    }

    /// Whether the bounds as they stand now, some of them displaced, have a solution.
    pub(crate) fn is_solvable(&mut self, context: &mut Context<'_>) -> bool {
        while let Some(variable) = self.bounds.tightened.pop() {
            if self.tableau.is_basic(variable) {
                self.suspects.insert(variable);
            } else {
                self.bring_within_bounds(variable);
            }
        }
        let is_solvable = self.repair(false, context).is_ok();
        self.suspect_violated();
        is_solvable
    }

    /// The bounds that were broken at the last conflict may be gone, or may still stand.
    fn suspect_violated(&mut self) {
        while let Some(variable) = self.violated.pop() {
            self.suspects.insert(variable);
        }
    }

    #[inline]
    fn repair(&mut self, may_retire: bool, context: &mut Context<'_>) -> Result<(), Failure> {
        self.suspect_violated();
        let mut pivots = 0;
        while !self.is_feasible() {
            let steps = 1 + std::mem::take(&mut self.tableau.steps);
            self.steps += steps;
            context.spend(steps).map_err(|_| Failure::OutOfBudget)?;
            let rule = match pivots {
                ..CHEAP_PIVOTS => Rule::ShortestRow,
                _ if pivots <= self.sums.len() + PIVOTS_BEFORE_BLAND => Rule::WorstViolation,
                _ => Rule::Bland,
            };
            let bland = rule == Rule::Bland;
            let Some((leaving, side)) = self.choose_leaving(rule) else { break };
            let row = self.tableau.row(leaving, &self.sums);
            let Some(entering) = self.choose_entering(&row, leaving, side, bland) else {
                return Err(Failure::Infeasible(row, leaving, side));
            };
            pivots += 1;
            self.counters.pivots += 1;
            self.counters.bland_pivots += u64::from(bland);
            if may_retire && self.is_constant(leaving, context.assignment()) {
                self.tableau.retire(leaving);
            }
            self.pivot_and_update(leaving, side, row, entering);
        }
        Ok(())
    }

    /// Whether the current values satisfy an atom. A fractional integer between the atom's two
    /// sides leans towards zero, which keeps an unbounded search among small numbers.
    #[inline]
    pub(crate) fn suits(&self, atom: &Atom) -> bool {
        let estimate = self.valuation.estimate(atom.variable, &self.sums);
        let breaks = |side| self.valuation.breaks(estimate, atom, side, &self.sums);
        if atom.is_integer && !atom.limit.is_negative() {
            breaks(Side::Lower)
        } else {
            !breaks(Side::Upper)
        }
    }

    /// Keeps the oldest variables. The others have no atoms.
    pub(crate) fn truncate(&mut self, variables: usize) {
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
