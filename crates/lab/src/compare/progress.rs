//! The progress bar on standard error, if that is a terminal.

use std::io::{self, IsTerminal};

use terminal_size::terminal_size;

/// A narrower terminal has no room for the label and the bar.
const MIN_COLUMNS: u16 = 40;

pub struct Progress(Option<(linya::Progress, linya::Bar)>);

impl Progress {
    pub fn new(runs: usize) -> Progress {
        let fits = io::stderr().is_terminal()
            && terminal_size().is_some_and(|(width, _)| width.0 >= MIN_COLUMNS);
        Progress((fits && runs > 0).then(|| {
            let mut screen = linya::Progress::new();
            let bar = screen.bar(runs, format!("{runs} runs"));
            screen.draw(&bar);
            (screen, bar)
        }))
    }

    pub fn advance(&mut self) {
        if let Some((screen, bar)) = &mut self.0 {
            screen.inc_and_draw(bar, 1);
        }
    }
}
