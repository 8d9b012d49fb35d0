//! The `chronosmt` program: runs an SMT-LIB script from a file or standard input.

mod args;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use args::{Args, StatsFormat};
use chronosmt::{Session, Statistics, StreamError};

fn main() -> ExitCode {
    let Args { file, stats, options } = Args::parse();
    let input: Box<dyn Read> = match file {
        None => Box::new(io::stdin().lock()),
        Some(path) => match File::open(&path) {
            Ok(file) => Box::new(file),
            Err(error) => return fail(&format!("cannot open {}: {error}", path.display())),
        },
    };
    // The system frees the memory at exit faster than dropping the solver would.
    let mut session = ManuallyDrop::new(Session::new(options, io::stdout().lock()));
    let result = session.run(input).and_then(|()| match stats {
        Some(format) => {
            let report = render(&session.solver().statistics(), format);
            session.write_diagnostic(&report)
        }
        None => Ok(()),
    });
    match result {
        Ok(()) if session.error_count() == 0 => ExitCode::SUCCESS,
        Ok(()) => ExitCode::FAILURE,
        // The client has gone, and nobody is left to tell.
        Err(StreamError::Write(error)) if error.kind() == ErrorKind::BrokenPipe => {
            ExitCode::FAILURE
        }
        Err(error) => fail(&error.to_string()),
    }
}

fn fail(message: &str) -> ExitCode {
    // If standard error is closed too, the exit status still tells.
    let _ = writeln!(io::stderr(), "chronosmt: {message}");
    ExitCode::FAILURE
}

/// The names of counters are plain words, which need no escaping in JSON.
fn render(statistics: &Statistics, format: StatsFormat) -> String {
    let counters = statistics.iter();
    match format {
        StatsFormat::Text => {
            Vec::from_iter(counters.map(|(name, count)| format!("{name:<32} {count}"))).join("\n")
        }
        StatsFormat::Json => {
            let fields =
                Vec::from_iter(counters.map(|(name, count)| format!("\"{name}\": {count}")));
            format!("{{{}}}", fields.join(", "))
        }
    }
}
