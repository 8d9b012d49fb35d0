//! The tokens of one command. A token carries no text: its span points into the command.

use std::borrow::Cow;

use logos::{Lexer, Logos};

use super::error::{Cause, Failure};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(subpattern word = br"[a-zA-Z0-9~!@$%^&*_+=<>.?/\-]")]
#[logos(skip br"[ \t\r\n\x0C]+")]
#[logos(skip(br";[^\r\n]*", allow_greedy = true))]
pub(crate) enum Token {
    #[token(b"(")]
    Open,
    #[token(b")")]
    Close,
    #[regex(br"[a-zA-Z~!@$%^&*_+=<>.?/\-](?&word)*", priority = 1)]
    #[regex(br"\|[^|]*\|")]
    Symbol,
    #[regex(br":(?&word)+")]
    Keyword,
    #[regex(br"[0-9]+")]
    Numeral,
    #[regex(br"[0-9]+\.[0-9]+")]
    Decimal,
    #[regex(br"#x[0-9a-fA-F]+|#b[01]+")]
    BitVector,
    #[regex(br#""([^"]|"")*""#)]
    String,
    /// Such as `1e5` or `2x`, which must not pass for two tokens.
    #[regex(br"[0-9#](?&word)*", priority = 0)]
    Malformed,
    #[token(b"let")]
    Let,
    #[token(b"as")]
    As,
    #[token(b"!")]
    Bang,
    #[token(b"_")]
    Underscore,
    #[token(b"forall")]
    #[token(b"exists")]
    Quantifier,
    #[token(b"match")]
    Match,
    #[token(b"par")]
    Par,
    #[token(b":pattern")]
    Pattern,
    #[token(b":no-pattern")]
    NoPattern,

    // Command names are special only at the head of a command: real files declare `push` or `exit`.
    Assert,
    CheckSat,
    CheckSatAssuming,
    DeclareConst,
    DeclareDatatype,
    DeclareDatatypes,
    DeclareFun,
    DeclareSort,
    DefineConst,
    DefineFun,
    DefineFunRec,
    DefineFunsRec,
    DefineSort,
    Echo,
    Exit,
    GetAssertions,
    GetAssignment,
    GetInfo,
    GetModel,
    GetOption,
    GetProof,
    GetUnsatAssumptions,
    GetUnsatCore,
    GetValue,
    Labels,
    Pop,
    Push,
    Reset,
    ResetAssertions,
    SetInfo,
    SetLogic,
    SetOption,
}

/// The commands, the most frequent first.
pub(crate) const COMMANDS: &[(&str, Token)] = &[
    ("assert", Token::Assert),
    ("declare-const", Token::DeclareConst),
    ("declare-fun", Token::DeclareFun),
    ("define-fun", Token::DefineFun),
    ("check-sat", Token::CheckSat),
    ("check-sat-assuming", Token::CheckSatAssuming),
    ("declare-datatype", Token::DeclareDatatype),
    ("declare-datatypes", Token::DeclareDatatypes),
    ("declare-sort", Token::DeclareSort),
    ("define-const", Token::DefineConst),
    ("define-fun-rec", Token::DefineFunRec),
    ("define-funs-rec", Token::DefineFunsRec),
    ("define-sort", Token::DefineSort),
    ("echo", Token::Echo),
    ("exit", Token::Exit),
    ("get-assertions", Token::GetAssertions),
    ("get-assignment", Token::GetAssignment),
    ("get-info", Token::GetInfo),
    ("get-model", Token::GetModel),
    ("get-option", Token::GetOption),
    ("get-proof", Token::GetProof),
    ("get-unsat-assumptions", Token::GetUnsatAssumptions),
    ("get-unsat-core", Token::GetUnsatCore),
    ("get-value", Token::GetValue),
    ("labels", Token::Labels),
    ("pop", Token::Pop),
    ("push", Token::Push),
    ("reset", Token::Reset),
    ("reset-assertions", Token::ResetAssertions),
    ("set-info", Token::SetInfo),
    ("set-logic", Token::SetLogic),
    ("set-option", Token::SetOption),
];

/// The tokens of a command with their offsets, as the parser wants them.
pub(crate) struct Tokens<'a> {
    lexer: Lexer<'a, Token>,
    count: u32,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(command: &'a [u8]) -> Tokens<'a> {
        Tokens { lexer: Token::lexer(command), count: 0 }
    }

    #[cold]
    fn failure(&self) -> Failure {
        let start = self.lexer.span().start;
        let rest = &self.lexer.source()[start..];
        let character = rest.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        match character {
            Some('"') => Cause::Unclosed("string"),
            Some('|') => Cause::Unclosed("quoted symbol"),
            Some(character) => Cause::Character(character),
            None => Cause::Character(char::from(rest[0])),
        }
        .at(start as u32)
    }
}

impl Iterator for Tokens<'_> {
    type Item = Result<(u32, Token, u32), Failure>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Ok(mut token) = self.lexer.next()? else {
            return Some(Err(self.failure()));
        };
        self.count += 1;
        if self.count == 2 {
            token = COMMANDS
                .iter()
                .find(|command| command.0.as_bytes() == self.lexer.slice())
                .map_or(token, |command| command.1);
        }
        let span = self.lexer.span();
        Some(Ok((span.start as u32, token, span.end as u32)))
    }
}

/// Text that is not UTF-8 is read as Latin-1, which keeps different spellings apart.
pub(crate) fn decode(text: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(text) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => Cow::Owned(text.iter().copied().map(char::from).collect()),
    }
}

/// The name that a symbol token stands for: `|p|` and `p` are one symbol.
#[inline]
pub(crate) fn without_bars(token: &[u8]) -> &[u8] {
    match token {
        [b'|', name @ .., b'|'] => name,
        _ => token,
    }
}

/// The contents of a string literal or a symbol, or else the text itself.
pub(crate) fn unquote(token: &[u8]) -> String {
    match token {
        [b'"', contents @ .., b'"'] => decode(contents).replace("\"\"", "\""),
        _ => decode(without_bars(token)).into_owned(),
    }
}

/// The tokens of `text` on one line, without its comments.
pub(crate) fn tidy(text: &[u8]) -> String {
    let mut line = String::with_capacity(text.len());
    let mut previous = Ok(Token::Open);
    for (token, span) in Token::lexer(text).spanned() {
        if previous != Ok(Token::Open) && token != Ok(Token::Close) {
            line.push(' ');
        }
        line.push_str(&decode(&text[span]));
        previous = token;
    }
    line
}

/// Whether an s-expression is a symbol.
pub(crate) fn is_symbol(expression: &[u8]) -> bool {
    Token::lexer(expression).next() == Some(Ok(Token::Symbol))
}
