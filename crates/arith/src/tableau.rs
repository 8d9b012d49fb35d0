//! The tableau, with rows only for the problem's own variables.
//!
//! A formula has far more sums than variables, and most basic slack variables are within their
//! bounds most of the time. So a basic slack variable has no row: its value follows from its
//! definition, and its row is derived only when it must leave the basis. A pivot then updates at
//! most one row per problem variable, however many atoms there are.
//!
//! Values are updated by differences, so a row only has to relate changes. A nonbasic variable that
//! can never change again is *retired*: it is left out of the rows.

use chronosmt_number::Rational;

use crate::Variable;
use crate::row::{Row, Scratch};
use crate::sums::Sums;

/// Stale entries that a column may have however short it is.
const SLACK_ENTRIES: usize = 256;

/// The rows that have a nonbasic variable, named by their basic variables.
#[derive(Default)]
struct Column {
    /// May also hold rows that have lost the variable, and repeats, until it is next tidied.
    rows: Vec<Variable>,
    len: u32,
}

#[derive(Default)]
pub(crate) struct Tableau {
    rows: Vec<Row>,
    columns: Vec<Column>,
    is_basic: Vec<bool>,
    is_retired: Vec<bool>,
    listed: Vec<bool>,
    scratch: Scratch,
    /// Entries written, for the budget.
    pub(crate) steps: usize,
}

impl Tableau {
    /// Adds a nonbasic problem variable or a basic slack variable.
    pub(crate) fn add(&mut self, is_slack: bool) {
        self.rows.push(Row::default());
        self.columns.push(Column::default());
        self.is_basic.push(is_slack);
        self.listed.push(false);
        self.is_retired.push(false);
    }

    /// Drops the newest variables, which no row may have.
    pub(crate) fn truncate(&mut self, variables: usize) {
        self.rows.truncate(variables);
        self.columns.truncate(variables);
        self.is_basic.truncate(variables);
        self.listed.truncate(variables);
        self.is_retired.truncate(variables);
    }

    #[inline]
    pub(crate) fn is_basic(&self, variable: Variable) -> bool {
        self.is_basic[variable.index()]
    }

    /// How many rows have the nonbasic variable.
    #[inline]
    pub(crate) fn column_len(&self, variable: Variable) -> u32 {
        self.columns[variable.index()].len
    }

    /// The rows that have a nonbasic variable, each with its basic variable.
    pub(crate) fn column(&mut self, variable: Variable) -> impl Iterator<Item = (Variable, &Row)> {
        self.tidy(variable);
        self.columns[variable.index()].rows.iter().map(|&basic| (basic, &self.rows[basic.index()]))
    }

    /// Calls `follow` with each basic variable that moves with a nonbasic one, and the ratio.
    #[inline]
    pub(crate) fn followers(
        &mut self,
        variable: Variable,
        mut follow: impl FnMut(Variable, Rational),
    ) {
        self.sweep(variable, |basic, row| {
            row.slope(basic, variable).map(|slope| follow(basic, slope)).is_some()
        });
        self.steps += self.columns[variable.index()].rows.len();
    }

    /// Retires a variable that is in no row, or that is about to leave the basis.
    pub(crate) fn retire(&mut self, variable: Variable) {
        self.is_retired[variable.index()] = true;
    }

    fn tidy(&mut self, variable: Variable) {
        let column = &self.columns[variable.index()];
        if column.rows.len() != column.len as usize {
            self.sweep(variable, |_, row| row.sign(variable).is_some());
        }
    }

    /// Drops a column's repeats, and the rows of which `has` says that they lack the variable.
    /// It says yes at most once for each row.
    #[inline]
    fn sweep(&mut self, variable: Variable, mut has: impl FnMut(Variable, &Row) -> bool) {
        let column = &mut self.columns[variable.index()];
        column.rows.retain(|&basic| {
            let Some(row) = self.rows.get(basic.index()) else { return false };
            let listed = &mut self.listed[basic.index()];
            let is_kept = !*listed && has(basic, row);
            *listed |= is_kept;
            is_kept
        });
        column.rows.iter().for_each(|basic| self.listed[basic.index()] = false);
    }

    /// The length of a basic variable's row, if nothing cancels.
    pub(crate) fn row_estimate(&self, basic: Variable, sums: &Sums) -> usize {
        let own = self.rows[basic.index()].len();
        own + sums
            .approximate(basic)
            .iter()
            .map(|term| self.rows[term.0.index()].len().max(1))
            .sum::<usize>()
    }

    /// The row of a basic variable, over nonbasic ones.
    pub(crate) fn row(&mut self, basic: Variable, sums: &Sums) -> Row {
        if !sums.is_slack(basic) {
            return self.rows[basic.index()].clone();
        }
        let mut row = sums.equation(basic);
        row.retain(|variable| !self.is_retired[variable.index()]);
        for &(variable, _) in sums.approximate(basic) {
            if self.is_basic(variable) {
                row.eliminate(basic, variable, &self.rows[variable.index()], &mut self.scratch);
                self.steps += row.len();
            }
        }
        row
    }

    /// Swaps a basic variable, whose row is given, with a nonbasic one of that row.
    pub(crate) fn pivot(
        &mut self,
        leaving: Variable,
        mut row: Row,
        entering: Variable,
        sums: &Sums,
    ) {
        if self.is_retired[leaving.index()] {
            row.retain(|variable| variable != leaving);
        }
        let old = std::mem::take(&mut self.rows[leaving.index()]);
        for (variable, _) in old.signs().filter(|&(variable, _)| variable != leaving) {
            self.columns[variable.index()].len -= 1;
        }
        let mut dependents = std::mem::take(&mut self.columns[entering.index()].rows);
        for basic in dependents.drain(..) {
            let Some(target) = self.rows.get_mut(basic.index()) else { continue };
            target.eliminate(basic, entering, &row, &mut self.scratch);
            self.steps += target.len();
            for variable in &self.scratch.lost {
                self.columns[variable.index()].len -= 1;
            }
            for variable in &self.scratch.gained {
                self.columns[variable.index()].add(basic);
            }
        }
        self.columns[entering.index()].rows = dependents;
        self.is_basic[leaving.index()] = false;
        self.is_basic[entering.index()] = true;

        let keeps_row = !sums.is_slack(entering);
        for (variable, _) in row.signs().filter(|&(variable, _)| variable != entering) {
            // Only the pivot row's columns have grown. Their stale entries must stay bounded.
            let column = &self.columns[variable.index()];
            if column.rows.len() > 4 * column.len as usize + SLACK_ENTRIES {
                self.tidy(variable);
            }
            if keeps_row {
                self.columns[variable.index()].add(entering);
            }
        }
        if keeps_row {
            self.rows[entering.index()] = row;
        }
    }
}

impl Column {
    #[inline]
    fn add(&mut self, basic: Variable) {
        self.rows.push(basic);
        self.len += 1;
    }
}
