//! S-expressions: the one form that scripts and replies take in this crate.
//!
//! The reader is separate from the solver's, so that the two cannot share a mistake.

use std::fmt;

use crate::Error;

/// A token, kept as written, or a list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sexp {
    /// A symbol, keyword, number or string.
    Atom(String),
    /// A parenthesised sequence.
    List(Vec<Sexp>),
}

impl Sexp {
    /// Reads all the expressions in `text`, skipping comments.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, Error> {
        let (mut open, mut items) = (Vec::new(), Vec::new());
        let mut rest = text.trim_start();
        while let Some(first) = rest.bytes().next() {
            let length = match first {
                b'(' | b')' => 1,
                b';' => rest.find('\n').unwrap_or(rest.len()),
                b'"' | b'|' => quoted_length(rest, first.into()).ok_or(Error::Unbalanced)?,
                _ => rest.bytes().position(|b| b" \t\r\n();".contains(&b)).unwrap_or(rest.len()),
            };
            match first {
                b'(' => open.push(std::mem::take(&mut items)),
                b')' => {
                    let outer = open.pop().ok_or(Error::Unbalanced)?;
                    let list = std::mem::replace(&mut items, outer);
                    items.push(Self::List(list));
                }
                b';' => {}
                _ => items.push(Self::Atom(rest[..length].to_owned())),
            }
            rest = rest[length..].trim_start();
        }
        if open.is_empty() { Ok(items) } else { Err(Error::Unbalanced) }
    }

    /// The token, if this is one.
    pub fn atom(&self) -> Option<&str> {
        match self {
            Self::Atom(token) => Some(token),
            Self::List(_) => None,
        }
    }

    /// The items of a list; none for a token.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Atom(_) => &[],
            Self::List(items) => items,
        }
    }

    /// The head symbol and the arguments. A token is its own head; a list that does not start
    /// with a token has the empty head.
    pub fn split(&self) -> (&str, &[Self]) {
        match (self, self.items()) {
            (Self::Atom(token), _) => (token, &[]),
            (_, [Self::Atom(head), arguments @ ..]) => (head, arguments),
            (_, items) => ("", items),
        }
    }

    /// The name and the other half of a `let` binding or a parameter.
    pub(crate) fn binding(&self) -> Option<(&str, &Self)> {
        match self.items() {
            [Self::Atom(name), bound] => Some((name, bound)),
            _ => None,
        }
    }
}

/// The length of the quoted token that opens `text`. In a string, a doubled quote is a quote.
fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut end = 0;
    loop {
        end += text[end + 1..].find(quote)? + 2;
        if quote == '|' || !text[end..].starts_with(quote) {
            return Some(end);
        }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(token) => f.write_str(token),
            Self::List(items) => {
                f.write_str("(")?;
                for (index, item) in items.iter().enumerate() {
                    f.write_str(if index == 0 { "" } else { " " })?;
                    item.fmt(f)?;
                }
                f.write_str(")")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_comments_hide_parentheses() {
        let read = Sexp::parse_all("sat ; (\n(error \"a \"\")\"\" b\" |)|())").unwrap();
        assert_eq!(read.len(), 2);
        assert_eq!(read[1].to_string(), "(error \"a \"\")\"\" b\" |)| ())");
        assert!(["(", ")", "\"a"].iter().all(|text| Sexp::parse_all(text).is_err()));
    }
}
