//! A formula in a solver.

use chronosmt_sat::{Config, Observer, Solver, Var};

use crate::certify::{self, CheckError};
use crate::cnf::Cnf;

/// A solver that holds the clauses of a [`Cnf`], and knows the file's numbers for its variables.
pub struct Instance<'a> {
    cnf: &'a Cnf,
    solver: Solver,
    vars: Vec<Var>,
}

impl<'a> Instance<'a> {
    /// Gives the clauses to a new solver, in order and in full view of the observer.
    pub fn new(cnf: &'a Cnf, config: Config, observer: Option<Box<dyn Observer>>) -> Self {
        Self::load(cnf, Solver::new(config), observer)
    }

    /// The same, with the record that [`certify`](Self::certify) needs.
    pub fn with_certificate(
        cnf: &'a Cnf,
        config: Config,
        observer: Option<Box<dyn Observer>>,
    ) -> Self {
        let mut solver = Solver::new(config);
        solver.keep_log();
        Self::load(cnf, solver, observer)
    }

    /// After `Unsat`, checks a refutation of the file's clauses.
    ///
    /// # Errors
    /// A step is wrong, or the solver's budget ran out.
    pub fn certify(&mut self) -> Result<(), CheckError> {
        certify::certify(self.cnf, &mut self.solver)
    }

    fn load(cnf: &'a Cnf, mut solver: Solver, observer: Option<Box<dyn Observer>>) -> Self {
        solver.set_observer(observer);
        let vars: Vec<Var> = (0..cnf.numbering.len()).map(|_| solver.new_var()).collect();
        if solver.is_observed() {
            // The solver's numbers differ from the file's if those are sparse.
            for &var in &vars {
                let number = cnf.numbering.number(var.positive()).unwrap_or_default();
                if number as usize != var.index() + 1 {
                    solver.name(var, &number.to_string());
                }
            }
        }
        let translate = |&lit: &i32| Some(vars[cnf.numbering.index(lit)?].lit(lit > 0));
        let mut lits = Vec::new();
        for clause in cnf.clauses() {
            lits.clear();
            lits.extend(clause.iter().filter_map(translate));
            solver.add_clause(&lits);
        }
        Self { cnf, solver, vars }
    }

    /// The solver.
    pub fn solver(&mut self) -> &mut Solver {
        &mut self.solver
    }

    /// The true literals as the file numbers them, by rising variable: after `Sat`, a model.
    pub fn model(&self) -> Vec<i32> {
        let literal =
            |var: &Var| self.cnf.numbering.number(var.lit(self.solver.value(var.positive())?));
        self.vars.iter().filter_map(literal).collect()
    }
}
