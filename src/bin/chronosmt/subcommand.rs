//! The subcommands. Only the first argument can name one, so an ordinary run pays for one string
//! comparison each, and `./compare` or `-- compare` is a file.

use std::env;
use std::process::ExitCode;

pub struct Subcommand {
    pub name: &'static str,
    pub about: &'static str,
    pub command: fn() -> clap::Command,
    /// Reads the arguments after the name.
    pub main: fn() -> ExitCode,
}

pub const TABLE: &[Subcommand] = &[
    #[cfg(unix)]
    crate::compare::SUBCOMMAND,
    crate::derive::SUBCOMMAND,
    crate::replay::SUBCOMMAND,
    crate::view::SUBCOMMAND,
    crate::describe::COMPLETIONS,
    crate::describe::MAN,
];

pub fn requested() -> Option<&'static Subcommand> {
    let first = env::args_os().nth(1)?;
    TABLE.iter().find(|subcommand| first == subcommand.name)
}

/// The end of `--help`.
pub fn help() -> String {
    let mut help = String::new();
    for Subcommand { name, about, .. } in TABLE {
        if help.is_empty() {
            help += "Subcommands, each with its own --help:";
        }
        help += &format!("\n  {name:<12} {about}");
    }
    help
}
