//! The all-different example must allow exactly the boards that a pairwise encoding does.

use std::collections::BTreeSet;

use chronosmt::Hints;
use chronosmt::sat::{Lit, Outcome, Solver, Theories, Theory, TheoryId, Var};

use crate::queens::queens;
use crate::{combinations, describe};

/// The known numbers of solutions, by size.
const SOLUTIONS: [usize; 8] = [1, 1, 0, 0, 2, 10, 4, 40];

fn plain(size: usize) -> (Solver, Vec<Var>) {
    let mut solver = Solver::default();
    let squares: Vec<Var> = (0..size * size).map(|_| solver.new_var()).collect();
    for row in squares.chunks(size.max(1)) {
        solver.add_clause(&Vec::from_iter(row.iter().map(|square| square.positive())));
    }
    for (a, b) in (0..size * size).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let (down, across) = (a / size - b / size, (a % size).abs_diff(b % size));
        if down == 0 || across == 0 || down == across {
            solver.add_clause(&[squares[a].lit(false), squares[b].lit(false)]);
        }
    }
    (solver, squares)
}

/// All the boards under the assumptions. They are blocked one by one, in a frame of their own.
fn boards(
    solver: &mut Solver,
    squares: &[Var],
    assumptions: &[Lit],
    theories: &mut impl Theories,
) -> BTreeSet<Vec<Lit>> {
    let mut found = BTreeSet::new();
    solver.push(theories);
    while solver.solve(assumptions, theories).unwrap() == Outcome::Sat {
        let taken = squares.iter().filter(|square| solver.value(square.positive()).unwrap());
        let blocker: Vec<Lit> = taken.map(|square| square.lit(false)).collect();
        solver.add_clause(&blocker);
        assert!(found.insert(blocker));
    }
    assert!(solver.pop(theories));
    found
}

#[test]
fn queens_agree_with_plain_cnf() {
    for (size, count) in SOLUTIONS.into_iter().enumerate() {
        let (mut reference, squares) = plain(size);
        let given = Vec::from_iter(squares.get(1).map(|square| square.positive()));
        let all = boards(&mut reference, &squares, &[], &mut ());
        let some = boards(&mut reference, &squares, &given, &mut ());
        assert_eq!(all.len(), count);
        for options in combinations() {
            let name = describe(&options);
            let mut solver = Solver::new(options.sat_config());
            let (mut theory, squares) = queens(&mut solver, size);
            let theories = &mut [&mut theory as &mut dyn Theory];
            assert_eq!(boards(&mut solver, &squares, &given, theories), some, "{name}");
            assert_eq!(boards(&mut solver, &squares, &[], theories), all, "{name}");
            if size >= 6 {
                let counters = solver.theory_counters(TheoryId(0)).unwrap();
                assert_eq!(counters.hints > 0, options.hints != Hints::Off, "{name}");
                let explains = matches!(options.hints, Hints::Eager | Hints::Lazy);
                assert_eq!(counters.hints_explained > 0, explains, "{name}");
            }
        }
    }
}
