//! A formula in a solver.

use chronosmt_sat::{Config, Exhausted, Observer, Solver, Var};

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
        let mut solver = Solver::new(config);
        solver.set_observer(observer);
        Self::load(cnf, solver).0
    }

    /// After `Unsat`, checks a refutation of the file's clauses. The solver must have kept a log.
    ///
    /// # Errors
    /// A step is wrong, or the solver's budget ran out.
    #[doc(hidden)]
    pub fn certify(&mut self) -> Result<(), CheckError> {
        certify::certify(self.cnf, &mut self.solver)
    }

    /// Gives the clauses to a solver that has none, for as long as its budget lasts. If that runs
    /// out, the instance is not to be solved.
    #[doc(hidden)]
    pub fn load(cnf: &'a Cnf, mut solver: Solver) -> (Self, Result<(), Exhausted>) {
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
        let loaded = cnf.clauses().try_for_each(|clause| {
            lits.clear();
            lits.extend(clause.iter().filter_map(translate));
            solver.add_clause(&lits);
            solver.budget().spend(lits.len())
        });
        (Self { cnf, solver, vars }, loaded)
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
