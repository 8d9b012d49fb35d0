//! The regular and the diagnostic output channel.

use std::fs::File;
use std::io::{self, Write};

use super::error::{Cause, Excerpt};

enum Target {
    /// The writer that the session was given.
    Main,
    Stderr(io::Stderr),
    File(File),
}

pub(crate) struct Channel {
    name: String,
    target: Target,
}

impl Channel {
    pub(crate) fn stdout() -> Channel {
        Channel { name: "stdout".to_owned(), target: Target::Main }
    }

    pub(crate) fn stderr() -> Channel {
        Channel { name: "stderr".to_owned(), target: Target::Stderr(io::stderr()) }
    }

    /// The channel that a script names. As the standard asks, a file is appended to.
    pub(crate) fn open(name: &str) -> Result<Channel, Cause> {
        match name {
            "stdout" => Ok(Channel::stdout()),
            "stderr" => Ok(Channel::stderr()),
            path => match File::options().append(true).create(true).open(path) {
                Ok(file) => Ok(Channel { name: path.to_owned(), target: Target::File(file) }),
                Err(error) => Err(Cause::Channel { path: Excerpt::of(path), error }),
            },
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// Writes a line in one piece and flushes it, since a client may be waiting for it.
    pub(crate) fn send(&mut self, main: &mut dyn Write, mut line: String) -> io::Result<()> {
        let writer: &mut dyn Write = match &mut self.target {
            Target::Main => main,
            Target::Stderr(stderr) => stderr,
            Target::File(file) => file,
        };
        line.push('\n');
        writer.write_all(line.as_bytes())?;
        writer.flush()
    }
}
