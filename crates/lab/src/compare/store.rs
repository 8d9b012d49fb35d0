//! The results file: a header, then plans and runs, one JSON object on each line.
//!
//! Lines are only appended, and a line counts once its line end is written. So whatever stops a
//! comparison costs at most the last line.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::outcome::Outcome;
use super::{Error, Limits, Plan, sys};

const FORMAT: &str = "chronosmt-compare";
const VERSION: u64 = 1;
/// Keeps us from reading a large file of another kind.
const MAX_HEADER_BYTES: u64 = 1 << 16;

/// `limits` stays unread until the version is known.
#[derive(Serialize, Deserialize)]
struct Header<L> {
    format: String,
    version: u64,
    limits: Option<L>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Line {
    Plan(Plan),
    Run(Run),
}

#[derive(Serialize, Deserialize)]
pub struct Run {
    pub entrant: String,
    pub file: String,
    pub seed: Option<u64>,
    #[serde(flatten)]
    pub outcome: Outcome,
}

pub struct Contents {
    pub limits: Limits,
    /// All the stored plans, merged.
    pub plan: Plan,
    /// The bytes in whole lines.
    length: u64,
}

/// Hands over the runs one by one, so that the caller need not keep them.
pub fn read(path: &Path, mut visit: impl FnMut(Run)) -> Result<Contents, Error> {
    let mut input = BufReader::new(File::open(path).map_err(Error::at(path))?);
    let mut line = Vec::new();
    input.by_ref().take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).map_err(Error::at(path))?;
    let limits = read_header(&line, path)?;
    let mut contents = Contents { limits, plan: Plan::default(), length: line.len() as u64 };
    for number in 2.. {
        line.clear();
        input.read_until(b'\n', &mut line).map_err(Error::at(path))?;
        if !line.ends_with(b"\n") {
            break;
        }
        match serde_json::from_slice(&line).map_err(|_| Error::Damaged(path.into(), number))? {
            Line::Plan(plan) => contents.plan.merge(plan),
            Line::Run(run) => visit(run),
        }
        contents.length += line.len() as u64;
    }
    Ok(contents)
}

fn read_header(line: &[u8], path: &Path) -> Result<Limits, Error> {
    let header = serde_json::from_slice::<Header<serde_json::Value>>(line)
        .ok()
        .filter(|header| header.format == FORMAT && line.ends_with(b"\n"))
        .ok_or_else(|| Error::NotResults(path.into()))?;
    if header.version > VERSION {
        return Err(Error::NewerVersion(path.into(), header.version));
    }
    let limits = header.limits.and_then(|limits| serde_json::from_value(limits).ok());
    limits.ok_or_else(|| Error::Damaged(path.into(), 1))
}

/// The only writer of a results file.
pub struct Store {
    file: File,
    path: PathBuf,
}

impl Store {
    /// Creates the file or reopens it, visits its runs, and gives its merged plan.
    pub fn open(
        path: &Path,
        limits: Limits,
        visit: impl FnMut(Run),
    ) -> Result<(Store, Plan), Error> {
        let file = File::options().append(true).create(true).open(path).map_err(Error::at(path))?;
        if !sys::try_lock(&file).map_err(Error::at(path))? {
            return Err(Error::Busy(path.into()));
        }
        let mut store = Store { file, path: path.into() };
        let metadata = store.file.metadata().map_err(Error::at(path))?;
        if !metadata.is_file() {
            return Err(Error::NotResults(path.into()));
        }
        if metadata.len() == 0 {
            store.write(&Header {
                format: FORMAT.into(),
                version: VERSION,
                limits: Some(limits),
            })?;
        }
        let contents = read(path, visit)?;
        if contents.limits != limits {
            return Err(Error::OtherLimits(path.into(), contents.limits));
        }
        store.file.set_len(contents.length).map_err(Error::at(path))?;
        Ok((store, contents.plan))
    }

    pub fn append(&mut self, line: &Line) -> Result<(), Error> {
        self.write(line)
    }

    fn write(&mut self, value: &impl Serialize) -> Result<(), Error> {
        let fail = Error::at(&self.path);
        let mut line = serde_json::to_vec(value).map_err(|error| fail(error.into()))?;
        line.push(b'\n');
        self.file.write_all(&line).map_err(fail)
    }
}
