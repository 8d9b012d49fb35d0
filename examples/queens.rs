//! N queens with an all-different theory on the bare SAT core: `cargo run --example queens 12`.
//!
//! The theory takes the stack view of its transactions, gives hints, and works out the reason for
//! a hint only when it is asked.

use std::collections::BTreeMap;
use std::error::Error;

use chronosmt::sat::{
    Assignment, Context, Lit, Outcome, Solver, Theory, TheoryId, Transaction, Var,
};

/// Constraints that some unknowns all differ. Each atom says that an unknown has a certain value.
#[derive(Default)]
pub struct AllDifferent {
    /// Per variable, the atoms that would give its value to another unknown of a constraint.
    rivals: Vec<Vec<Lit>>,
    /// The true literals, oldest first.
    stack: Vec<Lit>,
    /// No literal below this height has a true rival below it.
    checked: usize,
}

impl AllDifferent {
    /// Adds a constraint, as the atoms of its unknowns and the value that each stands for.
    pub fn add(&mut self, atoms: impl IntoIterator<Item = (Var, usize)>) {
        let mut by_value: BTreeMap<usize, Vec<Var>> = BTreeMap::new();
        for (atom, value) in atoms {
            by_value.entry(value).or_default().push(atom);
            self.rivals.resize(self.rivals.len().max(atom.index() + 1), Vec::new());
        }
        for group in by_value.values() {
            for atom in group {
                let others = group.iter().filter(|&other| other != atom);
                self.rivals[atom.index()].extend(others.map(|other| other.positive()));
            }
        }
        self.checked = 0;
    }

    fn rivals(&self, atom: Var) -> impl Iterator<Item = Lit> {
        self.rivals.get(atom.index()).into_iter().flatten().copied()
    }
}

impl Theory for AllDifferent {
    fn apply(&mut self, transaction: &Transaction<'_>) {
        self.stack.truncate(transaction.prefix());
        self.checked = self.checked.min(self.stack.len());
        self.stack.extend(transaction.suffix());
    }

    fn check(&mut self, context: &mut Context<'_>) {
        while let Some(&lit) = self.stack.get(self.checked) {
            if lit.is_positive() {
                for rival in self.rivals(lit.var()) {
                    match context.value(rival) {
                        // `lit` stays unchecked: it may outlive the backtrack, and clash again.
                        Some(true) => return context.conflict([lit, rival]),
                        None if context.wants_hints() => context.hint(!rival),
                        _ => {}
                    }
                }
            }
            self.checked += 1;
        }
    }

    fn explain(&mut self, hint: Lit, assignment: Assignment<'_>, premises: &mut Vec<Lit>) {
        // More rivals may be true by now, but only one that is older than the hint is a reason.
        premises.extend(self.rivals(hint.var()).find(|&rival| assignment.precedes(rival, hint)));
    }

    fn literals(&self) -> Option<Vec<Lit>> {
        Some(self.stack.clone())
    }
}

/// States the problem. Returns the theory and the squares, row by row.
pub fn queens(solver: &mut Solver, size: usize) -> (AllDifferent, Vec<Var>) {
    // The id is the theory's place in the array that `solve` gets.
    let squares: Vec<Var> = (0..size * size).map(|_| solver.new_atom(TheoryId(0))).collect();
    for row in 0..size {
        let somewhere = (0..size).map(|column| squares[row * size + column].positive());
        solver.add_clause(&Vec::from_iter(somewhere));
    }
    // Each row's queen has a column and two diagonals of its own.
    let places = || squares.iter().enumerate().map(|(i, &square)| (square, i / size, i % size));
    let mut theory = AllDifferent::default();
    theory.add(places().map(|(square, _, column)| (square, column)));
    theory.add(places().map(|(square, row, column)| (square, row + column)));
    theory.add(places().map(|(square, row, column)| (square, size + row - column)));
    (theory, squares)
}

fn main() -> Result<(), Box<dyn Error>> {
    let size: u8 = std::env::args().nth(1).map_or(Ok(8), |text| text.parse())?;
    let size = usize::from(size);
    let mut solver = Solver::default();
    let (mut theory, squares) = queens(&mut solver, size);
    match solver.solve(&[], &mut [&mut theory as &mut dyn Theory])? {
        Outcome::Sat => {
            for row in squares.chunks(size.max(1)) {
                let has_queen = |square: &Var| solver.value(square.positive()) == Some(true);
                let signs = row.iter().map(|square| if has_queen(square) { "Q" } else { "." });
                println!("{}", Vec::from_iter(signs).join(" "));
            }
        }
        Outcome::Unsat => println!("{size} queens do not fit"),
        Outcome::Unknown(why) => println!("No answer: {why}"),
    }
    if let Some(counters) = solver.theory_counters(TheoryId(0)) {
        println!("{} hints, of which {} were explained", counters.hints, counters.hints_explained);
    }
    Ok(())
}
