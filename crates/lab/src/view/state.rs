//! What the page needs of the events before its range: the trail, the names, the theories' stacks.
//!
//! `state.js` applies the same rules inside the range, and the browser test holds the two together.
//! Nothing is checked: any sequence of records gives some state, and no number in one sizes a table.

use std::collections::{BTreeMap, HashMap};

use chronosmt_trace::Record;
use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Origin {
    Decide,
    Propagate,
    Hint,
    Reimply,
}

#[derive(Serialize)]
struct Entry {
    lit: i32,
    level: u32,
    origin: Origin,
    reason: Option<Vec<i32>>,
    spare: Option<Vec<i32>>,
}

/// Upper bounds on the levels and variables of the trail up to some place. With them, a backtrack
/// or a pop visits only the end of the trail that it may change.
#[derive(Clone, Copy, Default)]
struct Peak {
    level: u32,
    var: u32,
}

#[derive(Default, Serialize)]
pub(super) struct State {
    /// The last `configure`.
    settings: Option<Record>,
    level: u32,
    trail: Vec<Entry>,
    names: BTreeMap<u32, String>,
    stacks: BTreeMap<u8, Vec<i32>>,
    /// The explanation of a hint that is about to be assigned.
    explained: Option<(i32, Vec<i32>)>,
    #[serde(skip)]
    peaks: Vec<Peak>,
    /// Where each literal is on the trail.
    #[serde(skip)]
    places: HashMap<i32, usize>,
}

impl State {
    pub(super) fn apply(&mut self, record: Record) {
        match record {
            Record::Reset => *self = Self { settings: self.settings.take(), ..Self::default() },
            Record::Configure { .. } => self.settings = Some(record),
            Record::Name { var, text } => drop(self.names.insert(var.unsigned_abs(), text)),
            Record::Decide { lit } => {
                self.level = self.level.saturating_add(1);
                self.assign(lit, self.level, Origin::Decide, None);
            }
            Record::Propagate { lit, level, reason } => {
                self.assign(lit, level, Origin::Propagate, Some(reason));
            }
            Record::Reimply { lit, level, reason } => {
                self.assign(lit, level, Origin::Reimply, Some(reason));
            }
            Record::Hint { lit, level, .. } => {
                let explained = self.explained.take().filter(|&(hint, _)| hint == lit);
                self.assign(lit, level, Origin::Hint, explained.map(|(_, reason)| reason));
            }
            Record::Explain { lit, reason, .. } => match self.entry(lit) {
                Some(entry) => entry.reason = Some(reason),
                None => self.explained = Some((lit, reason)),
            },
            Record::Missed { lit, reason, .. } => {
                if let Some(entry) = self.entry(lit) {
                    entry.spare = Some(reason);
                }
            }
            Record::Collapse { level } if level > 0 => {
                self.level = self.level.saturating_sub(1);
                self.rewrite(
                    |peak| peak.level < level,
                    |old| Some(Entry { level: old.level - u32::from(old.level >= level), ..old }),
                );
            }
            Record::Backtrack { level, .. } => {
                (self.level, self.explained) = (level, None);
                self.rewrite(|peak| peak.level <= level, |old| (old.level <= level).then_some(old));
            }
            Record::Pop { var } => {
                let var = var.unsigned_abs();
                self.names.split_off(&var);
                self.rewrite(
                    |peak| peak.var < var,
                    |old| (old.lit.unsigned_abs() < var).then_some(old),
                );
            }
            Record::Transaction { theory, prefix, suffix, .. } => {
                let stack = self.stacks.entry(theory).or_default();
                stack.truncate(prefix);
                stack.extend(suffix);
            }
            _ => {}
        }
    }

    fn entry(&mut self, lit: i32) -> Option<&mut Entry> {
        self.trail.get_mut(*self.places.get(&lit)?)
    }

    /// A literal that is already on the trail keeps its place.
    fn assign(&mut self, lit: i32, level: u32, origin: Origin, reason: Option<Vec<i32>>) {
        let new = Entry { lit, level, origin, reason, spare: None };
        match self.entry(lit) {
            Some(old) => *old = Entry { level: level.min(old.level), ..new },
            None => self.push(new),
        }
    }

    fn push(&mut self, entry: Entry) {
        let Peak { level, var } = self.peaks.last().copied().unwrap_or_default();
        let (level, var) = (level.max(entry.level), var.max(entry.lit.unsigned_abs()));
        self.peaks.push(Peak { level, var });
        self.places.insert(entry.lit, self.trail.len());
        self.trail.push(entry);
    }

    /// Passes the trail through `change`, but for the prefix that `stands`.
    fn rewrite(&mut self, stands: impl Fn(&Peak) -> bool, change: impl Fn(Entry) -> Option<Entry>) {
        let start = self.peaks.partition_point(stands);
        self.peaks.truncate(start);
        for old in self.trail.split_off(start) {
            self.places.remove(&old.lit);
            if let Some(new) = change(old) {
                self.push(new);
            }
        }
    }
}
