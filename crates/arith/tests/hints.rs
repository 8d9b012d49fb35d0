//! Hints that rounding gives.

use chronosmt_arith::Arithmetic;
use chronosmt_sat::{Outcome, Solver, Theory, TheoryId};

/// `4s >= 1 + a` and `4s <= 3 + b` leave `s` no whole value while `a >= 0` and `b <= 0`.
#[test]
fn opposite_hints_keep_their_own_premises() {
    let (mut solver, mut theory) = (Solver::default(), Arithmetic::default());
    theory.set_propagation(true);
    let [s, a, b] = [(); 3].map(|()| theory.variable(true));
    let [above, below] = [a, b].map(|x| theory.sum(vec![(s, 4.into()), (x, (-1).into())]));
    let mut at_most = |variable, limit: i64| {
        let atom = solver.new_atom(TheoryId(0));
        theory.bound(atom, variable, limit.into(), false);
        atom.positive()
    };
    at_most(s, 0);
    let premises = [!at_most(above, 0), !at_most(a, -1), at_most(below, 3), at_most(b, 0)];
    let all = solver.new_var().positive();
    let switches = premises.map(|premise| {
        let switch = solver.new_var().positive();
        solver.add_clause(&[!all, !switch, premise]);
        switch
    });
    let assumptions = [&switches[..], &[all]].concat();
    let outcome = solver.solve(&assumptions, &mut [&mut theory as &mut dyn Theory]);
    assert_eq!(outcome, Ok(Outcome::Unsat));
    assert_eq!(solver.failed_assumptions().len(), assumptions.len());
}
