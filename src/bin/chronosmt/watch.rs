//! Watching a long run: its progress, and its memory.

use std::io::{self, Write};
use std::time::Duration;
use std::{process, thread};

use chronosmt::{Options, Progress};

/// Prints a comment after 1, 2, 4 and 8 seconds, and then every ten.
pub fn show_progress(Progress { elapsed, conflicts, memory, .. }: Progress) {
    let seconds = elapsed.as_secs();
    if (seconds < 10 && seconds.is_power_of_two()) || seconds.is_multiple_of(10) {
        // Progress that nobody reads is no reason to stop.
        let _ = writeln!(io::stderr(), "; {seconds} s: {conflicts} conflicts, {} MB", memory >> 20);
    }
}

/// A check stops itself at the memory limit, but reading a command can't. So the program ends if
/// it gets far beyond the limit, before the system would kill it.
pub fn guard_memory(options: &Options) {
    const MARGIN: usize = 256 << 20;
    let Some(limit) = options.memory_limit() else { return };
    let guard = move || {
        let is_within = |bytes: usize| bytes <= limit.saturating_mul(2).saturating_add(MARGIN);
        while memory_stats::memory_stats().is_some_and(|usage| is_within(usage.physical_mem)) {
            thread::sleep(Duration::from_millis(10));
        }
        if memory_stats::memory_stats().is_some() {
            crate::complain("memout: the input alone takes more memory than --memory allows");
            process::exit(1);
        }
    };
    // Without the thread, checks still keep to the limit.
    let _ = thread::Builder::new().spawn(guard);
}
