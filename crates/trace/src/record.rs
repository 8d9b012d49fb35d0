//! The lines of a trace. Variables count from 1, and a negative literal has a minus, as in DIMACS.

use serde::{Deserialize, Serialize};

/// How a search ended.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    /// The trail is a model.
    Sat,
    /// There is none under the assumptions.
    Unsat,
    /// The search gave up.
    Unknown,
}

/// One step. `docs/traces.md` gives the meaning of each field.
#[derive(Clone, PartialEq, Eq, Debug, Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are those of the format, which the manual describes")]
pub enum Record {
    /// The solver starts over, without variables, clauses or frames.
    Reset,
    /// The settings from here on, by their names on the command line.
    Configure { backtrack: String, hints: String, sync: String },
    /// A new variable is an atom of a theory.
    Atom { var: i32, theory: u8 },
    /// What a variable stands for, as SMT-LIB text.
    Name { var: i32, text: String },
    /// A clause of the problem.
    Input { clause: Vec<i32> },
    /// A clause from a theory.
    Lemma { clause: Vec<i32> },
    /// A derived clause.
    Learn { clause: Vec<i32> },
    /// A resolvent of two clauses, less literals that are false at level 0.
    Resolve { clause: Vec<i32>, premises: [Vec<i32>; 2] },
    /// A clause is dropped.
    Forget { clause: Vec<i32> },
    /// A literal of level 0 no longer needs its reason.
    Fix { lit: i32 },
    /// A decision opens a level.
    Decide { lit: i32 },
    /// A clause implies a literal.
    Propagate { lit: i32, level: u32, reason: Vec<i32> },
    /// A theory implies a literal.
    Hint { theory: u8, lit: i32, level: u32 },
    /// A theory gives the reason of a hint, which is on the trail, is about to be, or is false.
    Explain { theory: u8, lit: i32, reason: Vec<i32> },
    /// A clause is false.
    Conflict { clause: Vec<i32> },
    /// A clause that is valid in a theory is false.
    TheoryConflict { theory: u8, clause: Vec<i32> },
    /// A clause implies a true literal below its level.
    Missed { lit: i32, level: u32, reason: Vec<i32> },
    /// A literal gets a lower level: in place, or by coming back right after a backtrack.
    Reimply { lit: i32, level: u32, reason: Vec<i32> },
    /// A level whose decision was reimplied merges into the one below.
    Collapse { level: u32 },
    /// The literals above a level go. The survivors were assigned after the first of them.
    Backtrack { level: u32, survivors: Vec<i32> },
    /// The search restarts.
    Restart,
    /// A theory is brought up to date, in the set view and in the stack view.
    Transaction { theory: u8, removed: Vec<i32>, added: Vec<i32>, prefix: usize, suffix: Vec<i32> },
    /// A frame opens, with this selector as its first variable.
    Push { var: i32 },
    /// The variables from this one on go, with their clauses and names.
    Pop { var: i32 },
    /// A search begins.
    Solve { assumptions: Vec<i32> },
    /// It ends.
    Answer { outcome: Outcome },
    /// The last line of a whole trace.
    End,
}

impl Record {
    /// The value of the field `event`.
    pub fn kind(&self) -> String {
        let fields = serde_json::to_value(self).unwrap_or_default();
        fields["event"].as_str().unwrap_or_default().to_owned()
    }
}
