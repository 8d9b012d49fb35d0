//! `chronosmt completions` and `chronosmt man`, both made from the definition of the command line.

use std::env;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::{Arg, Command, value_parser};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::subcommand::{Subcommand, TABLE};

pub const COMPLETIONS: Subcommand = Subcommand {
    name: "completions",
    about: "Print the completions for a shell",
    command: || {
        let shell =
            Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
        Command::new(COMPLETIONS.name)
            .bin_name("chronosmt completions")
            .about(COMPLETIONS.about)
            .arg(shell)
    },
    main: completions,
};

pub const MAN: Subcommand = Subcommand {
    name: "man",
    about: "Print the manual page, in roff",
    command: || Command::new(MAN.name).bin_name("chronosmt man").about(MAN.about),
    main: man,
};

fn completions() -> ExitCode {
    let matches = (COMPLETIONS.command)().get_matches_from(env::args_os().skip(1));
    let subcommands =
        TABLE.iter().map(|sub| (sub.command)().bin_name(format!("chronosmt {}", sub.name)));
    let mut command = crate::args::command().subcommands(subcommands).disable_help_subcommand(true);
    // The generator panics if its writer fails.
    let mut text = Vec::new();
    if let Some(&shell) = matches.get_one::<Shell>("shell") {
        clap_complete::generate(shell, &mut command, env!("CARGO_PKG_NAME"), &mut text);
    }
    finish(io::stdout().write_all(&text))
}

fn man() -> ExitCode {
    (MAN.command)().get_matches_from(env::args_os().skip(1));
    finish(Man::new(crate::args::command()).render(&mut io::stdout()))
}

fn finish(written: io::Result<()>) -> ExitCode {
    let Err(error) = written.and_then(|()| io::stdout().flush()) else { return ExitCode::SUCCESS };
    if error.kind() != ErrorKind::BrokenPipe {
        crate::complain(format_args!("cannot write the output: {error}"));
    }
    ExitCode::FAILURE
}
