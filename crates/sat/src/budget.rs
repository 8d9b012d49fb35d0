//! The one budget that every long loop polls.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Steps between two looks at the clock. A step is about one memory access, so this is well
/// under a millisecond.
const POLL_INTERVAL: u64 = 1 << 13;

/// The time between two looks at the memory, each of which costs a system call.
const MEMORY_INTERVAL: Duration = Duration::from_millis(2);
/// Memory that has been freed may stay with the process, so it must also have grown by this much.
const MEMORY_GROWTH: usize = 1 << 20;
const PROGRESS_INTERVAL: Duration = Duration::from_secs(1);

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
    /// The memory limit was passed.
    #[error("memout")]
    Memory,
    /// [`Interrupt::raise`] was called.
    #[error("interrupted")]
    Interrupted,
}

/// Stops a running check from another thread.
#[derive(Clone, Debug)]
pub struct Interrupt {
    raised: Arc<AtomicBool>,
    idle: Arc<AtomicBool>,
}

impl Default for Interrupt {
    fn default() -> Self {
        Self { raised: Arc::default(), idle: Arc::new(true.into()) }
    }
}

impl Interrupt {
    /// Makes the running check give up, or the next one if none is running.
    pub fn raise(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    /// For a signal handler: the flag that `raise` sets, and one that is set between checks.
    #[doc(hidden)]
    pub fn flags(&self) -> [&Arc<AtomicBool>; 2] {
        [&self.raised, &self.idle]
    }
}

/// How far a check has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since it began.
    pub elapsed: Duration,
    /// Its conflicts so far.
    pub conflicts: u64,
    /// The bytes that the process has in memory, or 0 if the system doesn't tell.
    pub memory: usize,
}

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}

/// Limits on time, memory and deterministic steps, and an interrupt. Once exhausted it stays so
/// until it is renewed.
#[derive(Clone, Default)]
pub struct Budget {
    steps: u64,
    next_poll: u64,
    step_limit: Option<u64>,
    time_limit: Option<Duration>,
    memory_limit: Option<usize>,
    /// The memory at the first look since the renewal.
    first_memory: Option<usize>,
    /// The renewal, and the times after it at which to look at the memory and to report.
    started: Option<Instant>,
    next_look: Duration,
    next_report: Duration,
    pub(crate) conflicts: u64,
    listener: Option<Listener>,
    interrupt: Interrupt,
    exhausted: Option<Exhausted>,
}

impl Budget {
    /// Grants this much time and this many steps from now on. `None` is no limit.
    pub fn renew(&mut self, time: Option<Duration>, steps: Option<u64>) {
        self.step_limit = steps.map(|steps| self.steps.saturating_add(steps));
        (self.time_limit, self.started) = (time, Some(Instant::now()));
        (self.next_look, self.next_report) = (MEMORY_INTERVAL, PROGRESS_INTERVAL);
        (self.next_poll, self.conflicts) = (self.steps, 0);
        (self.first_memory, self.exhausted) = (None, None);
        self.interrupt.idle.store(false, Ordering::Relaxed);
    }

    /// Notes that the work for which the budget was renewed has ended.
    #[doc(hidden)]
    pub fn rest(&mut self) {
        self.interrupt.idle.store(true, Ordering::Relaxed);
    }

    /// Sets the bytes beyond which the whole process may not grow, from the next renewal on.
    pub fn limit_memory(&mut self, bytes: Option<usize>) {
        self.memory_limit = bytes;
    }

    /// Has `listener` called each second after a renewal, while steps are being spent.
    pub fn on_progress(&mut self, listener: impl Fn(Progress) + Send + Sync + 'static) {
        self.listener = Some(Arc::new(listener));
    }

    /// Takes the interrupt and the listener of the budget that this one replaces.
    #[doc(hidden)]
    pub fn succeed(&mut self, old: &Self) {
        (self.interrupt, self.listener) = (old.interrupt.clone(), old.listener.clone());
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

    /// An interrupt stops one search only.
    pub(crate) fn forget_interrupt(&mut self) {
        self.exhausted.take_if(|why| *why == Exhausted::Interrupted);
    }

    /// Whether the time is up or an interrupt waits, so that the next poll will fail.
    pub(crate) fn is_late(&self) -> bool {
        let is_up = |(started, limit): (Instant, Duration)| started.elapsed() >= limit;
        self.interrupt.raised.load(Ordering::Relaxed)
            || self.started.zip(self.time_limit).is_some_and(is_up)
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
            self.exhausted = self.look().err();
            if self.exhausted.is_none() {
                self.next_poll =
                    self.step_limit.unwrap_or(u64::MAX).min(self.steps + POLL_INTERVAL);
            }
        }
        self.exhausted.map_or(Ok(()), Err)
    }

    fn look(&mut self) -> Result<(), Exhausted> {
        if self.interrupt.raised.swap(false, Ordering::Relaxed) {
            return Err(Exhausted::Interrupted);
        }
        if self.step_limit.is_some_and(|limit| self.steps >= limit) {
            return Err(Exhausted::Steps);
        }
        let Some(elapsed) = self.started.map(|started| started.elapsed()) else { return Ok(()) };
        if self.time_limit.is_some_and(|limit| elapsed >= limit) {
            return Err(Exhausted::Time);
        }
        if let Some(limit) = self.memory_limit.filter(|_| elapsed >= self.next_look) {
            let memory = resident_bytes();
            self.next_look = elapsed + MEMORY_INTERVAL;
            if memory > limit.max(*self.first_memory.get_or_insert(memory) + MEMORY_GROWTH) {
                return Err(Exhausted::Memory);
            }
        }
        if let Some(listener) = self.listener.as_ref().filter(|_| elapsed >= self.next_report) {
            self.next_report = Duration::from_secs(elapsed.as_secs()) + PROGRESS_INTERVAL;
            listener(Progress { elapsed, conflicts: self.conflicts, memory: resident_bytes() });
        }
        Ok(())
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
