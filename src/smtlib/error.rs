//! Why a command fails, and where.

use std::fmt::{self, Display, Write};
use std::io;

use chronosmt_solver::OptionError;
use chronosmt_terms::{Sort, SortError, TermStore};

use super::lexer::decode;
use super::theories::Missing;

/// Enough to recognise a name or a term, which may be megabytes long.
const EXCERPT_BYTES: usize = 200;

/// The beginning of some text, for a message.
#[derive(Debug, Default)]
pub(crate) struct Excerpt(String);

impl Excerpt {
    /// Stops the formatting early, since a sort can be exponentially long as text.
    pub(crate) fn of(item: impl Display) -> Excerpt {
        let mut excerpt = Excerpt::default();
        if write!(excerpt, "{item}").is_err() {
            excerpt.0.push_str("...");
        }
        excerpt
    }

    pub(crate) fn text(&self) -> &str {
        &self.0
    }

    pub(crate) fn of_bytes(text: &[u8]) -> Excerpt {
        Excerpt::of(decode(text))
    }
}

impl Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            if self.0.len() >= EXCERPT_BYTES {
                return Err(fmt::Error);
            }
            self.0.push(character);
        }
        Ok(())
    }
}

impl Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("unexpected character {0:?} (U+{code:04X}){advice}", advice = advice(*.0), code = u32::from(*.0))]
    Character(char),
    #[error("this {0} is never closed: the input is cut off, or lacks the closing mark")]
    Unclosed(&'static str),
    #[error("this command is never closed: the input is cut off, or lacks a ')'")]
    CutOff,
    #[error("this is SMT-LIB 1, and only SMT-LIB 2 is read")]
    Version1,
    #[error("expected {expected}, found '{found}'")]
    Syntax { expected: String, found: Excerpt },
    #[error("unknown command '{0}'")]
    UnknownCommand(Excerpt),
    #[error("unknown symbol '{0}'")]
    UnknownSymbol(Excerpt),
    #[error("unknown sort '{0}'")]
    UnknownSort(Excerpt),
    #[error("'{0}' is already declared")]
    Redeclared(Excerpt),
    #[error("'{0}' is bound twice in one list")]
    BoundTwice(Excerpt),
    #[error("'{0}' takes no arguments")]
    NotAFunction(Excerpt),
    #[error("'{0}' needs arguments")]
    NotAConstant(Excerpt),
    #[error("'{name}': {error}")]
    Application { name: Excerpt, error: SortError },
    #[error("{what} has sort {found}, expected {expected}")]
    WrongSort { what: String, expected: Excerpt, found: Excerpt },
    #[error(":named needs a symbol")]
    NameNeeded,
    #[error("a named term cannot contain a parameter or a bound variable")]
    NamedParameter,
    #[error("divisible takes one positive numeral as its index")]
    Divisible,
    #[error("'{name}' takes {} as indices", if *count == 1 { "one numeral" } else { "two numerals" })]
    Indices { name: Excerpt, count: usize },
    #[error("'{0}' is not a constructor")]
    NotAConstructor(Excerpt),
    #[error("'{0}' needs one argument, of its datatype")]
    NotOfDatatype(Excerpt),
    #[error("the sort of '{0}' is ambiguous: write (as {0} SORT)")]
    Ambiguous(Excerpt),
    #[error("match needs a term of a datatype, and a case for each constructor")]
    Match,
    #[error("the definitions do not agree with the names before them, in number or in parameters")]
    Unmatched,
    #[error(transparent)]
    Sort(SortError),
    #[error("the number is too large")]
    TooLarge,
    #[error("no support for {}", .0.name())]
    Missing(Missing),
    #[error("cannot pop {asked}: the number of pushed levels is {depth}")]
    Pop { asked: u64, depth: u64 },
    #[error("the logic is already set")]
    LogicSet,
    #[error(":{option} takes {expected}")]
    OptionValue { option: String, expected: &'static str },
    #[error(":{option} cannot change {when}")]
    OptionTooLate { option: &'static str, when: &'static str },
    #[error(transparent)]
    Option(OptionError),
    #[error("cannot open '{path}': {error}")]
    Channel { path: Excerpt, error: io::Error },
    #[error("unsat cores are off: set :produce-unsat-cores to true before asserting")]
    CoresOff,
    #[error("the last check did not answer unknown")]
    NoReason,
    // After any other words, Boogie waits for ever.
    #[error("model is not available: max. resource limit exceeded")]
    CutShort,
    #[error("INTERNAL ERROR, please report it: the model found falsifies {0}")]
    WrongModel(Excerpt),
    #[error("INTERNAL ERROR, please report it: in the proof of unsat, {0}")]
    WrongProof(String),
    #[error(transparent)]
    Solver(chronosmt_solver::Error),
}

/// What to do about a character that word processors and web pages put in.
fn advice(character: char) -> &'static str {
    match character {
        '\u{2018}'..='\u{201F}' | '\u{AB}' | '\u{BB}' => {
            ", a typographic quote: write a straight one"
        }
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ", a no-break space: write a plain one",
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => ", which is invisible: delete it",
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ", a typographic dash: write '-'",
        '\u{1B}' => ", the start of a terminal's colour code: delete it",
        '\0' => ": the input is binary, or in an encoding other than UTF-8 and UTF-16",
        _ => "",
    }
}

impl Cause {
    #[cold]
    pub(crate) fn wrong_sort(
        store: &TermStore,
        what: String,
        expected: Sort,
        found: Sort,
    ) -> Cause {
        let [expected, found] = [expected, found].map(|sort| Excerpt::of(store.display_sort(sort)));
        Cause::WrongSort { what, expected, found }
    }

    /// Places the cause at a byte of the command.
    #[cold]
    pub(crate) fn at(self, offset: u32) -> Failure {
        Failure { offset, cause: Box::new(self) }
    }
}

/// The cause is boxed to keep the results of the parser's actions small.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) offset: u32,
    pub(crate) cause: Box<Cause>,
}

/// A cause with no place of its own is reported at the start of the command.
impl From<Cause> for Failure {
    fn from(cause: Cause) -> Failure {
        cause.at(0)
    }
}

impl From<chronosmt_solver::Error> for Failure {
    fn from(error: chronosmt_solver::Error) -> Failure {
        Cause::Solver(error).into()
    }
}
