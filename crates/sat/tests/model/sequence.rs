//! A test case: the mocks, the first configuration, and the calls.

use std::fmt;

use chronosmt_sat::{Config, TheoryId};

use crate::slots::Signed;

#[derive(Clone, PartialEq, Debug)]
pub enum Call {
    /// Makes the variable of this literal's slot, unless it has one.
    Declare(Signed),
    Clause(Vec<Signed>),
    /// Gives a clause to the theories for good, and not to the solver.
    Hide(Vec<Signed>),
    /// Hides a clause, and gives it to `add_definition` too.
    Define(Vec<Signed>),
    Push,
    Pop,
    Configure(Config),
    Solve {
        assumptions: Vec<Signed>,
        steps: Option<u64>,
    },
}

impl Call {
    pub fn lits_mut(&mut self) -> Option<&mut Vec<Signed>> {
        match self {
            Self::Clause(lits) | Self::Hide(lits) | Self::Define(lits) => Some(lits),
            Self::Solve { assumptions, .. } => Some(assumptions),
            _ => None,
        }
    }
}

/// The half of a transaction that a mock goes by.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum View {
    Set,
    Stack,
}

/// How a mock behaves. The numbers are chances in percent.
#[derive(Clone, Copy, Debug)]
pub struct Temper {
    pub view: View,
    /// That a check reports a false clause. The final check always does.
    pub objects: u8,
    /// That a check hints the last literal of a unit clause.
    pub hints: u8,
    /// That a clause which is false, unit, or true by one literal alone comes as a lemma.
    pub lemmas: u8,
    /// Of each oddity: a lemma or variable that nothing calls for, a padded reason, a phase.
    pub whims: u8,
}

#[derive(Clone)]
pub struct Sequence {
    /// Seeds the mocks' choices.
    pub seed: u64,
    /// Per slot, the theory whose atom it is.
    pub owners: Vec<Option<TheoryId>>,
    pub tempers: Vec<Temper>,
    /// Whether to rebuild the trail from the events.
    pub shadowed: bool,
    pub config: Config,
    pub calls: Vec<Call>,
}

impl Sequence {
    /// Edits the first configuration and all later ones.
    pub fn with(mut self, edit: impl Fn(&mut Config)) -> Self {
        edit(&mut self.config);
        for call in &mut self.calls {
            if let Call::Configure(config) = call {
                edit(config);
            }
        }
        self
    }
}

impl fmt::Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "seed {}, {:?}", self.seed, self.config)?;
        for (id, temper) in (0..).map(TheoryId).zip(&self.tempers) {
            let slots = 1..=self.owners.len();
            let atoms: Vec<_> = slots.filter(|slot| self.owners[slot - 1] == Some(id)).collect();
            writeln!(f, "theory {} owns {atoms:?}, {temper:?}", id.0)?;
        }
        self.calls.iter().try_for_each(|call| writeln!(f, "  {call:?}"))
    }
}
