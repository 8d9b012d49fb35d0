//! Runs a system to an outcome, checking every step.

use crate::system::{Error, Outcome, System};

/// How to choose among the enabled steps.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Strategy {
    /// The first one listed.
    Default,
    /// Uniformly at random, from this seed.
    Seeded(u64),
}

/// Takes at most `limit` steps, and shows `observe` each with the state that it leads to.
pub fn run<S: System>(
    system: &S,
    strategy: Strategy,
    limit: usize,
    mut observe: impl FnMut(&S::Step, &S::State),
) -> Result<(Outcome, S::State), Error> {
    let mut rng = match strategy {
        Strategy::Default => None,
        Strategy::Seeded(seed) => Some(fastrand::Rng::with_seed(seed)),
    };
    let mut state = system.initial();
    for _ in 0..limit {
        if system.outcome(&state).is_some() {
            break;
        }
        let steps = system.enabled(&state);
        let step = match &mut rng {
            Some(rng) => rng.choice(&steps),
            None => steps.first(),
        }
        .ok_or(Error::Stuck)?;
        state = system.apply_checked(&state, step)?;
        observe(step, &state);
    }
    Ok((system.outcome(&state).ok_or(Error::StepLimit)?, state))
}
