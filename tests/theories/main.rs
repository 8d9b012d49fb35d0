//! A user's theories: the two examples against plain CNF, and theories that break the contract.

#[expect(dead_code, reason = "the example's `main`")]
#[path = "../../examples/acyclic.rs"]
mod acyclic;
#[expect(dead_code, reason = "the example's `main`")]
#[path = "../../examples/queens.rs"]
mod queens;

mod boards;
mod faulty;
mod graphs;

use chronosmt::{Backtrack, Hints, Options, SyncStyle};

/// Every mode, hint style and sync style, never jumping, with certificates and without.
fn combinations() -> Vec<Options> {
    let mut all = Vec::new();
    for &backtrack in Backtrack::ALL {
        for &hints in Hints::ALL {
            for &sync in SyncStyle::ALL {
                let mut options = Options::default();
                (options.backtrack, options.hints, options.sync) = (backtrack, hints, sync);
                (options.chrono_threshold, options.vivify_interval) = (0, 20);
                options.simplify_interval = 4;
                (options.check_models, options.check_invariants) = (true, true);
                all.push(options.clone());
                options.check = true;
                all.push(options);
            }
        }
    }
    all
}

fn describe(options: &Options) -> String {
    format!("{:?}, {:?} hints, {:?}", options.backtrack, options.hints, options.sync)
}
