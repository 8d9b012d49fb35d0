//! Ctrl-C. It stops the running check. Pressed again before any new input has come, it ends the
//! program, and so it does between checks unless a person is typing the input.
//!
//! The handlers only set flags. A thread for them would slow every allocation.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use chronosmt::Interrupt;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// Whether Ctrl-C has been pressed, and whether a check has yet to notice.
pub struct Presses([Arc<AtomicBool>; 2]);

pub fn catch(interrupt: &Interrupt, is_typed: bool) -> Presses {
    let ([raised, idle], pressed) = (interrupt.flags(), Arc::<AtomicBool>::default());
    let mut fatal = [&pressed].into_iter().chain((!is_typed).then_some(idle));
    // If the system refuses, Ctrl-C just ends the program.
    let _ = fatal
        .try_for_each(|condition| {
            flag::register_conditional_default(SIGINT, Arc::clone(condition)).map(drop)
        })
        .and_then(|()| flag::register(SIGINT, Arc::clone(&pressed)))
        .and_then(|_| flag::register(SIGINT, Arc::clone(raised)));
    Presses([&pressed, raised].map(Arc::clone))
}

/// A dialogue, in which each new piece of input makes earlier presses void.
pub struct Dialogue<R>(pub R, pub Presses);

impl<R: Read> Read for Dialogue<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let void = || self.1.0.iter().for_each(|flag| flag.store(false, Ordering::Relaxed));
        void();
        self.0.read(buffer).inspect(|_| void())
    }
}
