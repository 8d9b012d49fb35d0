//! Runs the generated parser on one command, and words its syntax errors.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::builder::Builder;
use super::command::{Command, Span};
use super::error::{Cause, Excerpt, Failure};
use super::lexer::{Token, Tokens};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/parser.rs"
);

/// Parses the builder's text. On failure the caller undoes what was added to the scope.
pub(crate) fn parse(builder: &mut Builder<'_>) -> Result<Command, Failure> {
    let text = builder.text();
    grammar::CommandParser::new().parse(builder, Tokens::new(text)).map_err(|e| explain(text, e))
}

#[cold]
fn explain(text: &[u8], error: ParseError<u32, Token, Failure>) -> Failure {
    let ((start, _, end), expected) = match error {
        ParseError::User { error } => return error,
        ParseError::UnrecognizedToken { token, expected } => (token, describe(&expected)),
        ParseError::ExtraToken { token } => (token, describe(&[])),
        ParseError::UnrecognizedEof { .. } | ParseError::InvalidToken { .. } => {
            return Cause::CutOff.into();
        }
    };
    Cause::Syntax { expected, found: Excerpt::of_bytes(Span { start, end }.of(text)) }.at(start)
}

/// Sums up the terminals that could have come next, which the parser gives in double quotes.
fn describe(terminals: &[String]) -> String {
    let allows = |name: &str| terminals.iter().any(|terminal| terminal.trim_matches('"') == name);
    // A terminal that gives away a whole class of phrases stands for that class.
    let classes = [("assert", "a command"), ("malformed", "a value"), ("decimal", "a term")];
    let singles = [
        ("symbol", "a symbol"),
        ("numeral", "a numeral"),
        ("string", "a string"),
        ("keyword", "a keyword"),
        ("(", "'('"),
    ];
    let mut phrases: Vec<&str> = match classes.iter().find(|(name, _)| allows(name)) {
        Some(&(_, phrase)) => vec![phrase],
        None => singles.iter().filter(|(name, _)| allows(name)).map(|&(_, text)| text).collect(),
    };
    if allows(")") {
        phrases.push("')'");
    }
    if phrases.is_empty() { "the end of the command".to_owned() } else { phrases.join(" or ") }
}
