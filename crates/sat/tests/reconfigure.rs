//! Changing the settings between searches.

use chronosmt_sat::{Backtrack, Config, Outcome, Solver};

#[test]
fn what_weak_missed_at_level_0_is_propagated_in_the_next_mode() {
    let config = |mode| {
        let mut config = Config::default();
        (config.backtrack, config.chrono_threshold, config.check_invariants) = (mode, 0, true);
        config
    };
    for &next in Backtrack::ALL {
        let mut solver = Solver::new(config(Backtrack::Weak));
        let [_, a, b, c] = [(); 4].map(|()| solver.new_var().positive());
        for clause in [[b, a], [!a, !c], [!b, a]] {
            solver.add_clause(&clause);
        }
        // With `c` already false, learning `a` implies nothing new.
        assert_eq!(solver.solve(&[!c], &mut ()), Ok(Outcome::Sat));
        solver.set_config(config(next));
        assert_eq!(solver.solve(&[], &mut ()), Ok(Outcome::Sat));
        assert_eq!(solver.value(c), Some(false));
    }
}
