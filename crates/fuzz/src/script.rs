//! Scripts, and the problem that each of their checks poses.
//!
//! A script holds only what decides its answers. The commands that ask for evidence depend on
//! those answers, so the oracle adds them for each run.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Sexp, is_well_sorted};

/// The outcome of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Satisfiable.
    Sat,
    /// Unsatisfiable.
    Unsat,
}

impl Answer {
    pub(crate) fn from_reply(reply: &str) -> Option<Self> {
        match reply {
            "sat" => Some(Self::Sat),
            "unsat" => Some(Self::Unsat),
            _ => None,
        }
    }
}

/// A well-sorted sequence of declarations, definitions, assertions, pushes, pops and checks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Script {
    pub(crate) commands: Vec<Sexp>,
}

/// An asserted formula, without the annotation that names it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Assertion<'a> {
    pub formula: &'a Sexp,
    pub name: Option<&'a Sexp>,
}

/// What is in force at one check.
#[derive(Clone, Debug, Default)]
pub struct Query<'a> {
    /// The logic, declarations and definitions.
    pub(crate) signature: Vec<&'a Sexp>,
    pub(crate) assertions: Vec<Assertion<'a>>,
    pub(crate) assumptions: Vec<&'a Sexp>,
}

pub(crate) fn is_check(command: &Sexp) -> bool {
    matches!(command.split().0, "check-sat" | "check-sat-assuming")
}

/// The number of frames in a `push` or `pop`.
pub(crate) fn frame_count(arguments: &[Sexp]) -> Option<usize> {
    match arguments {
        [Sexp::Atom(count)] => count.parse().ok(),
        _ => None,
    }
}

impl Script {
    /// One query for each check, in order.
    pub fn queries(&self) -> Vec<Query<'_>> {
        let (mut live, mut frames, mut queries) = (Query::default(), Vec::new(), Vec::new());
        for command in &self.commands {
            match command.split() {
                ("push", count) => {
                    frames.extend(vec![live.clone(); frame_count(count).unwrap_or(0)])
                }
                ("pop", count) => {
                    let kept = frames.len() - frame_count(count).unwrap_or(0);
                    live = frames.drain(kept..).next().unwrap_or(live);
                }
                ("assert", [term]) => live.assertions.push(match term.split() {
                    ("!", [formula, _, name]) => Assertion { formula, name: Some(name) },
                    _ => Assertion { formula: term, name: None },
                }),
                (_, arguments) if is_check(command) => {
                    let assumptions = arguments.iter().flat_map(Sexp::items).collect();
                    queries.push(Query { assumptions, ..live.clone() });
                }
                _ => live.signature.push(command),
            }
        }
        queries
    }
}

impl<'a> Query<'a> {
    /// Everything that a model must make true.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &'a Sexp> {
        let asserted = self.assertions.iter().map(|assertion| assertion.formula);
        asserted.chain(self.assumptions.iter().copied())
    }

    pub(crate) fn has_names(&self) -> bool {
        self.assertions.iter().any(|assertion| assertion.name.is_some())
    }
}

/// Prints the query as a script of its own: no frames, names or assumptions, and one check.
impl fmt::Display for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.signature.iter().try_for_each(|command| writeln!(f, "{command}"))?;
        self.formulas().try_for_each(|formula| writeln!(f, "(assert {formula})"))?;
        writeln!(f, "(check-sat)")
    }
}

/// Drops options and `get-` commands, so that a saved failure can be read back.
impl FromStr for Script {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut commands = Sexp::parse_all(text)?;
        commands.retain(|command| {
            let head = command.split().0;
            !head.starts_with("get-") && !matches!(head, "set-option" | "set-info" | "exit")
        });
        let script = Self { commands };
        if is_well_sorted(&script) { Ok(script) } else { Err(Error::IllSorted) }
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.commands.iter().try_for_each(|command| writeln!(f, "{command}"))
    }
}
