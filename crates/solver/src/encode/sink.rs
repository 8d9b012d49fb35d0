//! Where variables and clauses go: the SAT core before a search, or its context during one.

use std::fmt::Display;

use chronosmt_sat::{Context, Exhausted, Lit, Solver, TheoryId, Var};

pub(crate) trait Sink {
    fn var(&mut self) -> Var;
    fn atom(&mut self, theory: TheoryId) -> Var;
    /// A clause that holds in every frame that has its variables.
    fn definition(&mut self, clause: &[Lit]);
    /// A clause that holds in the current frame. In mid-search it must be valid.
    fn assertion(&mut self, clause: &[Lit]) {
        self.definition(clause);
    }
    fn prefer(&mut self, lit: Lit);
    fn spend(&mut self, steps: usize) -> Result<(), Exhausted>;
    /// Tells the observer, if there is one, what a variable stands for.
    fn name(&mut self, var: Var, text: impl Display);
}

impl Sink for Solver {
    fn var(&mut self) -> Var {
        self.new_var()
    }

    fn atom(&mut self, theory: TheoryId) -> Var {
        self.new_atom(theory)
    }

    fn definition(&mut self, clause: &[Lit]) {
        self.add_definition(clause);
    }

    fn assertion(&mut self, clause: &[Lit]) {
        self.add_clause(clause);
    }

    fn prefer(&mut self, lit: Lit) {
        Solver::prefer(self, lit);
    }

    fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.budget().spend(steps)
    }

    fn name(&mut self, var: Var, text: impl Display) {
        if self.is_observed() {
            Solver::name(self, var, &text.to_string());
        }
    }
}

impl Sink for Context<'_> {
    fn var(&mut self) -> Var {
        self.new_var()
    }

    fn atom(&mut self, theory: TheoryId) -> Var {
        self.new_atom_of(theory)
    }

    fn definition(&mut self, clause: &[Lit]) {
        self.lemma(clause.iter().copied());
    }

    fn prefer(&mut self, lit: Lit) {
        Context::prefer(self, lit);
    }

    fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        Context::spend(self, steps)
    }

    fn name(&mut self, var: Var, text: impl Display) {
        if self.is_observed() {
            Context::name(self, var, &text.to_string());
        }
    }
}
