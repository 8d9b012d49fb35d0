//! Reads the formula and the steps, and refuses what is too large to derive.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use chronosmt::dimacs::{Cnf, ParseError};
use chronosmt_calculus::logic::{Formula, Lit};

use crate::decode::decode;

const MAX_MEBIBYTES: u64 = 16;

/// Every step scans the formula once for each literal of the trail, so beyond this a single step
/// can take seconds.
const MAX_LITERALS: usize = 10_000;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {path}: {1}", path = .0.display())]
    Read(PathBuf, io::Error),
    #[error("{path} is larger than {MAX_MEBIBYTES} MiB", path = .0.display())]
    FileTooLarge(PathBuf),
    #[error("the formula has {0} literals, and derive takes at most {MAX_LITERALS}")]
    FormulaTooLarge(usize),
    #[error("{path}: {1}", path = .0.display())]
    Dimacs(PathBuf, ParseError),
    #[error("{0} is not a literal")]
    NotALiteral(i32),
    #[error("the formula and the steps cannot both come from standard input")]
    BothFromStdin,
}

/// The formula, and the text of the steps if there is a file of them.
pub fn read(formula: &Path, steps: Option<&Path>) -> Result<(Formula, Option<String>), Error> {
    if is_stdin(formula) && steps.is_some_and(is_stdin) {
        return Err(Error::BothFromStdin);
    }
    let formula = read_formula(formula)?;
    // A byte that is not UTF-8 then shows up as a line that is not a step.
    let steps = steps.map(bytes).transpose()?;
    Ok((formula, steps.map(|text| String::from_utf8_lossy(&text).into_owned())))
}

fn read_formula(path: &Path) -> Result<Formula, Error> {
    let cnf = Cnf::parse(&bytes(path)?).map_err(|error| Error::Dimacs(path.to_owned(), error))?;
    for warning in cnf.warnings() {
        crate::complain(format_args!("warning: {warning}"));
    }
    let literals = cnf.clauses().map(<[i32]>::len).sum();
    if literals > MAX_LITERALS {
        return Err(Error::FormulaTooLarge(literals));
    }
    let lit = |&number: &i32| Lit::new(number).ok_or(Error::NotALiteral(number));
    cnf.clauses().map(|clause| clause.iter().map(lit).collect()).collect()
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error| Error::Read(path.to_owned(), error);
    let source =
        if is_stdin(path) { decode(io::stdin().lock()) } else { File::open(path).and_then(decode) };
    let source = source.map_err(unreadable)?;
    let most = MAX_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    source.take(most + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > most {
        return Err(Error::FileTooLarge(path.to_owned()));
    }
    Ok(bytes)
}
