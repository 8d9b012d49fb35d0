//! The tableau, with rows only for the problem's own variables.
//!
//! A formula has far more sums than variables, and most basic slack variables are within their
//! bounds most of the time. So a basic slack variable has no row: its value follows from its
//! definition, and its row is derived only when it must leave the basis. A pivot then updates at
//! most one row per problem variable, however many atoms there are.

use crate::Variable;
use crate::row::{Row, Scratch};
use crate::sums::Sums;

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
    }

    /// Drops the newest variables, which no row may have.
    pub(crate) fn truncate(&mut self, variables: usize) {
        self.rows.truncate(variables);
        self.columns.truncate(variables);
        self.is_basic.truncate(variables);
        self.listed.truncate(variables);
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

    fn tidy(&mut self, variable: Variable) {
        let column = &mut self.columns[variable.index()];
        if column.rows.len() == column.len as usize {
            return;
        }
        column.rows.retain(|basic| {
            self.rows.get(basic.index()).is_some_and(|row| row.sign(variable).is_some())
                && !std::mem::replace(&mut self.listed[basic.index()], true)
        });
        column.rows.iter().for_each(|basic| self.listed[basic.index()] = false);
    }

    /// The row of a basic variable, over nonbasic ones.
    pub(crate) fn row(&mut self, basic: Variable, sums: &Sums) -> Row {
        if !sums.is_slack(basic) {
            return self.rows[basic.index()].clone();
        }
        let mut row = sums.equation(basic);
        for &(variable, _) in sums.approximate(basic) {
            if self.is_basic(variable) {
                row.eliminate(basic, variable, &self.rows[variable.index()], &mut self.scratch);
                self.steps += row.len();
            }
        }
        row
    }

    /// Swaps a basic variable, whose row is given, with a nonbasic one of that row.
    pub(crate) fn pivot(&mut self, leaving: Variable, row: Row, entering: Variable, sums: &Sums) {
        let old = std::mem::take(&mut self.rows[leaving.index()]);
        for (variable, _) in old.signs().filter(|&(variable, _)| variable != leaving) {
            self.columns[variable.index()].len -= 1;
        }
        self.tidy(entering);
        let mut dependents = std::mem::take(&mut self.columns[entering.index()].rows);
        for basic in dependents.drain(..) {
            let target = &mut self.rows[basic.index()];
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
            // Only the pivot row's columns have grown. Stale entries may not outnumber the others.
            let column = &self.columns[variable.index()];
            if column.rows.len() > 4 * column.len as usize + 16 {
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
