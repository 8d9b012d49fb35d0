//! Reads DIMACS as it is found in the wild.
//!
//! The clauses are the truth and the header is only a claim about them: nothing is allocated on
//! its word, and where it is wrong there is a warning.

use crate::cnf::Cnf;
use crate::numbering::Numbering;

/// How much of a bad word an error quotes.
const QUOTED: usize = 24;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The text is not DIMACS.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[error("line {line}: {problem}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub problem: Problem,
}

/// What a [`ParseError`] is about.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The start of a word that is no literal, with odd bytes escaped.
    #[error("expected a literal, found '{0}'")]
    NotALiteral(String),
    /// A no-break space or a dash, as word processors and web pages put in.
    #[error("found {} (U+{:04X})", if *.0 == '\u{A0}' { "a no-break space" } else { "a typographic dash" }, u32::from(*.0))]
    Typographic(char),
    /// The text ends within a clause, before the last one that the header declares.
    #[error("the file is cut off, in clause {found} of {declared}")]
    CutOff {
        /// The header's count.
        declared: u64,
        /// The clauses that were begun.
        found: u64,
    },
    /// A variable doesn't fit in 31 bits.
    #[error("a variable is above {}", i32::MAX)]
    VariableTooLarge,
    /// A line starts with `p` but is no header of a CNF.
    #[error("expected the header 'p cnf VARIABLES CLAUSES'")]
    BadHeader,
    /// A header follows a clause or another header.
    #[error("there can be only one header, before the clauses")]
    MisplacedHeader,
    /// The text has comments at most.
    #[error("there is no header and no clause")]
    NoFormula,
}

/// A flaw that leaves the meaning of a file clear.
#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// The clauses come without a header.
    #[error("there is no header")]
    NoHeader,
    /// A variable is above the header's count.
    #[error("the header declares {declared} variables, but variable {highest} occurs")]
    VariableCount {
        /// The header's count.
        declared: u64,
        /// The highest variable.
        highest: u64,
    },
    /// The header declares so many unused variables that models leave them out.
    #[error("the header declares {declared} variables, but only {used} occur")]
    UnusedVariables {
        /// The header's count.
        declared: u64,
        /// The variables that occur.
        used: u64,
    },
    /// The header miscounts the clauses.
    #[error("the header declares {declared} clauses, but there are {found}{}", if found < declared { ": is the file cut off?" } else { "" })]
    ClauseCount {
        /// The header's count.
        declared: u64,
        /// The true count.
        found: u64,
    },
    /// The file ends within a clause, which is taken as it stands.
    #[error("the last clause does not end in 0")]
    UnendedClause,
}

#[derive(Clone, Copy)]
struct Header {
    variables: u64,
    clauses: u64,
}

impl Cnf {
    /// Reads a formula.
    ///
    /// # Errors
    /// The text is not DIMACS.
    pub fn parse(text: &[u8]) -> Result<Self, ParseError> {
        let mut reader = Reader { text: text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text), at: 0 };
        // Lines are counted only when there is an error to place.
        reader.formula().map_err(|problem| ParseError { line: reader.line(), problem })
    }
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    fn formula(&mut self) -> Result<Cnf, Problem> {
        let (mut literals, mut header) = (Vec::new(), None);
        while let Some(byte) = self.peek() {
            match byte {
                _ if byte.is_ascii_whitespace() => self.at += 1,
                b'c' => _ = self.take_while(|byte| byte != b'\n' && byte != b'\r'),
                b'p' if header.is_none() && literals.is_empty() => {
                    header = Some(self.header().ok_or(Problem::BadHeader)?);
                }
                b'p' => return Err(Problem::MisplacedHeader),
                // SATLIB ends its files with "%" and a 0 that is no clause.
                b'%' => break,
                _ => literals.push(self.literal()?),
            }
        }
        if header.is_none() && literals.is_empty() {
            return Err(Problem::NoFormula);
        }
        let cnf = assemble(literals, header);
        match cnf.warnings[..] {
            [Warning::UnendedClause, .., Warning::ClauseCount { declared, found }]
                if found < declared =>
            {
                Err(Problem::CutOff { declared, found })
            }
            _ => Ok(cnf),
        }
    }

    fn header(&mut self) -> Option<Header> {
        if self.word() != b"p" || self.word() != b"cnf" {
            return None;
        }
        let mut count = || {
            self.skip_spaces();
            self.number()
        };
        Some(Header { variables: count()?, clauses: count()? })
    }

    #[inline]
    fn literal(&mut self) -> Result<i32, Problem> {
        let start = self.at;
        let is_negative = self.peek() == Some(b'-');
        self.at += usize::from(is_negative);
        match self.number() {
            Some(number) if number > 0 || !is_negative => {
                let number = i32::try_from(number).map_err(|_| Problem::VariableTooLarge)?;
                Ok(if is_negative { -number } else { number })
            }
            _ => {
                self.at = start;
                let word = self.word();
                let mut characters = word.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
                if let Some(odd) = characters
                    .find(|c| matches!(c, '\u{A0}' | '\u{2010}'..='\u{2015}' | '\u{2212}'))
                {
                    return Err(Problem::Typographic(odd));
                }
                Err(Problem::NotALiteral(word[..word.len().min(QUOTED)].escape_ascii().to_string()))
            }
        }
    }

    /// A word of digits, whose value stops growing at the top of `u64`.
    #[inline]
    fn number(&mut self) -> Option<u64> {
        let (start, mut value) = (self.at, 0u64);
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            value = value.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
            self.at += 1;
        }
        (self.at > start && self.peek().is_none_or(|byte| byte.is_ascii_whitespace()))
            .then_some(value)
    }

    /// The next word of this line.
    fn word(&mut self) -> &'a [u8] {
        self.skip_spaces();
        self.take_while(|byte| !byte.is_ascii_whitespace())
    }

    fn skip_spaces(&mut self) {
        self.take_while(|byte| byte == b' ' || byte == b'\t');
    }

    fn take_while(&mut self, keep: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.text[self.at..];
        let length = rest.iter().position(|&byte| !keep(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    #[inline]
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn line(&self) -> usize {
        let ends_line = |&at: &usize| match self.text[at..] {
            [b'\r', b'\n', ..] => false,
            [first, ..] => first == b'\n' || first == b'\r',
            [] => false,
        };
        1 + (0..self.at).filter(ends_line).count()
    }
}

/// Compares the clauses with their header.
fn assemble(mut literals: Vec<i32>, header: Option<Header>) -> Cnf {
    let mut warnings = Vec::new();
    if literals.last().is_some_and(|&lit| lit != 0) {
        warnings.push(Warning::UnendedClause);
        literals.push(0);
    }
    let num_clauses = literals.iter().filter(|&&lit| lit == 0).count();
    let highest = u64::from(literals.iter().map(|lit| lit.unsigned_abs()).max().unwrap_or(0));
    let numbering = Numbering::new(&literals, highest.max(header.map_or(0, |h| h.variables)));
    if let Some(Header { variables: declared, clauses }) = header {
        let used = numbering.len() as u64;
        if declared < highest {
            warnings.push(Warning::VariableCount { declared, highest });
        } else if declared > used {
            warnings.push(Warning::UnusedVariables { declared, used });
        }
        if clauses != num_clauses as u64 {
            warnings.push(Warning::ClauseCount { declared: clauses, found: num_clauses as u64 });
        }
    } else {
        warnings.push(Warning::NoHeader);
    }
    Cnf { literals, num_clauses, numbering, warnings }
}
