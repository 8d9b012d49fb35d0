//! The one budget that every long loop polls.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Steps between two looks at the clock. A step is about one memory access, so this is well
/// under a millisecond.
const POLL_INTERVAL: u64 = 1 << 13;

/// Why a check gave up.
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Exhausted {
    /// The time limit passed.
    #[error("timeout")]
    Time,
    /// The step limit was reached.
    #[error("resourceout")]
    Steps,
    /// [`Interrupt::raise`] was called.
    #[error("interrupted")]
    Interrupted,
}

/// Stops a running check from another thread.
#[derive(Clone, Default, Debug)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Makes the running check give up, or the next one if none is running.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Limits on time and on deterministic steps, and an interrupt. Once exhausted it stays so until
/// it is renewed.
#[derive(Clone, Default, Debug)]
pub struct Budget {
    steps: u64,
    next_poll: u64,
    step_limit: Option<u64>,
    deadline: Option<Instant>,
    interrupt: Interrupt,
    exhausted: Option<Exhausted>,
}

impl Budget {
    /// Grants this much time and this many steps from now on. `None` is no limit.
    pub fn renew(&mut self, time: Option<Duration>, steps: Option<u64>) {
        self.deadline = time.and_then(|time| Instant::now().checked_add(time));
        self.step_limit = steps.map(|steps| self.steps.saturating_add(steps));
        self.next_poll = self.steps;
        self.exhausted = None;
    }

    /// Counts work done.
    ///
    /// # Errors
    /// The budget has run out.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.steps += steps as u64;
        if self.steps < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// The steps spent so far, over all renewals.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// A handle that exhausts this budget.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Exhausted> {
        if self.exhausted.is_none() {
            if self.interrupt.0.swap(false, Ordering::Relaxed) {
                self.exhausted = Some(Exhausted::Interrupted);
            } else if self.step_limit.is_some_and(|limit| self.steps >= limit) {
                self.exhausted = Some(Exhausted::Steps);
            } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                self.exhausted = Some(Exhausted::Time);
            } else {
                let limit = self.step_limit.unwrap_or(u64::MAX);
                self.next_poll = limit.min(self.steps + POLL_INTERVAL);
            }
        }
        self.exhausted.map_or(Ok(()), Err)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stays_exhausted_until_renewed() {
        let mut budget = Budget::default();
        budget.renew(None, Some(10));
        assert_eq!(budget.spend(9), Ok(()));
        assert_eq!(budget.spend(1), Err(Exhausted::Steps));
        assert_eq!(budget.spend(0), Err(Exhausted::Steps));
        budget.renew(Some(Duration::ZERO), None);
        assert_eq!(budget.spend(0), Err(Exhausted::Time));
    }

    #[test]
    fn an_interrupt_stops_one_check() {
        let mut budget = Budget::default();
        budget.interrupt().raise();
        assert_eq!(budget.spend(0), Err(Exhausted::Interrupted));
        budget.renew(None, None);
        assert_eq!(budget.spend(1), Ok(()));
    }
}
