//! The run that `docs/backtracking.md` works through.

use chronosmt_sat::{Backtrack, Outcome, Solver};

use crate::scripted::config;
use crate::trace::Trace;

/// The steps, and the counters in the order of the page's table.
fn run(mode: Backtrack) -> (String, [u64; 6]) {
    let mut solver = Solver::new(config(mode));
    let trace = Trace::of(&mut solver, "abcdxyz");
    let [a, b, c, d, x, y, z] = std::array::from_fn(|_| solver.new_var().positive());
    for clause in [&[a, d, x][..], &[a, d, !x], &[!d, !c], &[!d, b, y], &[!y, b, z], &[!y, b, !z]] {
        solver.add_clause(clause);
    }
    assert_eq!(solver.solve(&[], &mut ()), Ok(Outcome::Sat));
    let counters = solver.counters();
    let counts = [
        counters.chrono_backtracks,
        counters.literals_kept,
        counters.repropagated,
        counters.missed_implications,
        counters.reimplications,
        counters.level_collapses,
    ];
    (trace.text(), counts)
}

#[test]
fn the_worked_trail_in_each_mode() {
    let start = "decide -a, decide -b, decide -c, decide -d, x@4, conflict";
    let stay = "back to 3 [], d@1, y@2";
    let end = "decide y, decide z, decide x";
    let check = |mode, steps: String, counts| {
        assert_eq!(run(mode), (format!("{start}, {steps}"), counts), "{mode:?}");
    };
    let jump = "back to 1 [], d@1, -c@1, decide x, decide -b, y@3";
    check(Backtrack::Ncb, format!("{jump}, z@3, conflict, back to 1 [], b@1, {end}"), [0; 6]);
    check(
        Backtrack::Weak,
        format!("{stay}, z@2, conflict, back to 1 [d], b@1, {end}, decide -c"),
        [1, 1, 0, 0, 0, 0],
    );
    check(
        Backtrack::Restoring,
        format!("{stay}, z@2, conflict, back to 1 [d], b@1, -c@1, {end}"),
        [1, 1, 1, 0, 0, 0],
    );
    let repair = "missed -c@1, reimply -c@1, collapse 3";
    check(
        Backtrack::Strong,
        format!("{stay}, {repair}, z@2, conflict, back to 1 [-c d], b@1, {end}"),
        [1, 0, 1, 1, 1, 1],
    );
    check(
        Backtrack::Lazy,
        format!("{stay}, z@2, missed -c@1, conflict, back to 1 [d], reimply -c@1, b@1, {end}"),
        [1, 1, 0, 1, 1, 0],
    );
}
