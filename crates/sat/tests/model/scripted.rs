//! Scenarios built by hand: a small solver, and a theory that follows a script.

use chronosmt_sat::{
    Assignment, Backtrack, Config, Context, Error, Lit, Outcome, Solver, Theory, TheoryId,
    Transaction,
};

/// A mode with threshold 0 and the invariants checked.
pub fn config(mode: Backtrack) -> Config {
    let mut config = Config::default();
    (config.backtrack, config.chrono_threshold, config.check_invariants) = (mode, 0, true);
    config
}

/// A solver and `N` atoms of theory 0.
pub fn solver<const N: usize>(mode: Backtrack) -> (Solver, [Lit; N]) {
    let mut solver = Solver::new(config(mode));
    let atoms = std::array::from_fn(|_| solver.new_atom(TheoryId(0)).positive());
    (solver, atoms)
}

/// A theory that speaks once, at the first check at which `cue` is true.
pub struct Scripted<F> {
    cue: Lit,
    line: Option<F>,
    /// Its explanation of any hint.
    pub premises: Vec<Lit>,
    /// What it says it holds.
    pub claims: Option<Vec<Lit>>,
}

impl<F: FnOnce(&mut Context<'_>)> Scripted<F> {
    pub fn new(cue: Lit, line: F) -> Self {
        Self { cue, line: Some(line), premises: Vec::new(), claims: None }
    }

    pub fn solve(&mut self, solver: &mut Solver, assumptions: &[Lit]) -> Result<Outcome, Error> {
        solver.solve(assumptions, &mut [self as &mut dyn Theory])
    }
}

impl<F: FnOnce(&mut Context<'_>)> Theory for Scripted<F> {
    fn apply(&mut self, _: &Transaction<'_>) {}

    fn check(&mut self, context: &mut Context<'_>) {
        if let Some(line) = self.line.take_if(|_| context.value(self.cue) == Some(true)) {
            line(context);
        }
    }

    fn explain(&mut self, _: Lit, _: Assignment<'_>, premises: &mut Vec<Lit>) {
        premises.extend(&self.premises);
    }

    fn literals(&self) -> Option<Vec<Lit>> {
        self.claims.clone()
    }
}
