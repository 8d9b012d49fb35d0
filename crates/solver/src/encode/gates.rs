//! Tseitin gates, shared by structure, with polarity (Plaisted and Greenbaum 1986).
//!
//! Making a gate adds no clause. When a clause uses one of its literals, that literal is
//! *required*: it is made to imply its meaning, which requires literals of the inputs in turn.
//! Those inputs are older than the gate, so a direction added in a later frame may stay.

use std::hash::BuildHasher;

use chronosmt_sat::{Exhausted, Lit, Var};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Sink;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    And,
    Ite,
    Parity,
    Majority,
}

struct Gate {
    kind: Kind,
    output: Var,
    inputs: std::ops::Range<u32>,
    hash: u64,
    /// Whether the negative and the positive literal have been required.
    required: [bool; 2],
    /// Whether either requires the other, as in a circuit, where propagation needs both.
    is_two_way: bool,
}

const NO_GATE: u32 = u32::MAX;

pub(crate) struct Gates {
    truth: Lit,
    gates: Vec<Gate>,
    inputs: Vec<Lit>,
    table: HashTable<u32>,
    /// Indexed by variable.
    gate_of: Vec<u32>,
    frames: Vec<usize>,
    /// If off, a required literal also requires its negation.
    pub(crate) polarity: bool,
    /// The same, for the gates that are being made.
    pub(super) two_way: bool,
    /// Required literals whose clauses may be missing.
    todo: Vec<Lit>,
    clause: Vec<Lit>,
}

impl Gates {
    pub(crate) fn new(sink: &mut impl Sink) -> Self {
        let truth = sink.var().positive();
        sink.name(truth.var(), true);
        sink.definition(&[truth]);
        Self {
            truth,
            gates: Vec::new(),
            inputs: Vec::new(),
            table: HashTable::new(),
            gate_of: Vec::new(),
            frames: Vec::new(),
            polarity: true,
            two_way: false,
            todo: Vec::new(),
            clause: Vec::new(),
        }
    }

    /// A literal that is always true.
    pub(crate) fn truth(&self) -> Lit {
        self.truth
    }

    pub(crate) fn and(&mut self, inputs: &mut Vec<Lit>, sink: &mut impl Sink) -> Lit {
        inputs.retain(|&input| input != self.truth);
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => self.truth,
            [only] => only,
            [first, ..] if first == !self.truth => first,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => !self.truth,
            _ => self.gate(Kind::And, inputs, sink),
        }
    }

    pub(crate) fn ite(
        &mut self,
        [condition, then, otherwise]: [Lit; 3],
        sink: &mut impl Sink,
    ) -> Lit {
        let (condition, then, otherwise) = if condition.is_positive() {
            (condition, then, otherwise)
        } else {
            (!condition, otherwise, then)
        };
        if then == otherwise || condition == self.truth {
            then
        } else if let Some((taken, constant, other)) =
            [(condition, then, otherwise), (!condition, otherwise, then)]
                .into_iter()
                .find(|case| case.1.var() == self.truth.var())
        {
            let is_or = constant == self.truth;
            let signed = |lit: Lit| if is_or { !lit } else { lit };
            signed(self.and(&mut vec![!taken, signed(other)], sink))
        } else if then.is_positive() {
            self.gate(Kind::Ite, &[condition, then, otherwise], sink)
        } else {
            !self.gate(Kind::Ite, &[condition, !then, !otherwise], sink)
        }
    }

    /// A choice between bits, which may be the condition itself.
    pub(super) fn choose(
        &mut self,
        [condition, mut then, mut otherwise]: [Lit; 3],
        sink: &mut impl Sink,
    ) -> Lit {
        for (branch, taken) in [(&mut then, condition), (&mut otherwise, !condition)] {
            if branch.var() == condition.var() {
                *branch = if *branch == taken { self.truth } else { !self.truth };
            }
        }
        if then == !otherwise {
            return self.parity([condition, otherwise, !self.truth], sink);
        }
        self.ite([condition, then, otherwise], sink)
    }

    /// Whether an odd number of the inputs are true.
    pub(super) fn parity(&mut self, inputs: [Lit; 3], sink: &mut impl Sink) -> Lit {
        let is_flipped = inputs.iter().fold(false, |odd, input| odd == input.is_positive());
        let mut inputs = inputs.map(|input| input.var().positive());
        inputs.sort_unstable();
        let output = match inputs {
            [a, b, rest] | [rest, a, b] if a == b => rest,
            [constant, a, b] if constant == self.truth => self.gate(Kind::Ite, &[a, b, !b], sink),
            _ => self.gate(Kind::Parity, &inputs, sink),
        };
        if is_flipped { !output } else { output }
    }

    /// Whether two or more of the inputs are true.
    pub(super) fn majority(&mut self, mut inputs: [Lit; 3], sink: &mut impl Sink) -> Lit {
        inputs.sort_unstable();
        match inputs {
            [a, b, rest] | [rest, a, b] if a.var() == b.var() => {
                if a == b {
                    a
                } else {
                    rest
                }
            }
            [constant, a, b] if constant == self.truth => !self.gate(Kind::And, &[!a, !b], sink),
            [constant, a, b] if constant == !self.truth => self.gate(Kind::And, &[a, b], sink),
            [first, ..] if first.is_positive() => self.gate(Kind::Majority, &inputs, sink),
            _ => !self.gate(Kind::Majority, &inputs.map(|input| !input), sink),
        }
    }

    fn gate(&mut self, kind: Kind, inputs: &[Lit], sink: &mut impl Sink) -> Lit {
        let hash = FxBuildHasher.hash_one((kind, inputs));
        let is_same = |&id: &u32| {
            let gate = &self.gates[id as usize];
            gate.hash == hash && gate.kind == kind && inputs_of(gate, &self.inputs) == inputs
        };
        if let Some(&id) = self.table.find(hash, is_same) {
            return self.gates[id as usize].output.positive();
        }
        let (id, output, start) = (self.gates.len() as u32, sink.var(), self.inputs.len() as u32);
        self.inputs.extend_from_slice(inputs);
        let inputs = start..self.inputs.len() as u32;
        self.gates.push(Gate {
            kind,
            output,
            inputs,
            hash,
            required: [false; 2],
            is_two_way: self.two_way,
        });
        self.table.insert_unique(hash, id, |&id| self.gates[id as usize].hash);
        self.gate_of.resize(output.index(), NO_GATE);
        self.gate_of.push(id);
        output.positive()
    }

    /// Makes each of these literals imply its meaning, now or by [`Self::finish`].
    pub(crate) fn require(&mut self, lits: &[Lit], sink: &mut impl Sink) {
        self.todo.extend_from_slice(lits);
        // An exhausted budget stays so, and stops the caller at its next poll.
        let _ = self.finish(sink);
    }

    /// Adds the clauses of all that has been required.
    pub(super) fn finish(&mut self, sink: &mut impl Sink) -> Result<(), Exhausted> {
        while let Some(lit) = self.todo.pop() {
            let id = self.gate_of.get(lit.var().index()).copied().unwrap_or(NO_GATE);
            let Some(gate) = self.gates.get_mut(id as usize) else { continue };
            let is_required = &mut gate.required[usize::from(lit.is_positive())];
            if *is_required {
                continue;
            }
            sink.spend(gate.inputs.len()).inspect_err(|_| self.todo.push(lit))?;
            *is_required = true;
            if !self.polarity || gate.is_two_way {
                self.todo.push(!lit);
            }
            let signed = |input: Lit| if lit.is_positive() { input } else { !input };
            let mut emit = |clause: &[Lit]| {
                self.todo.extend_from_slice(&clause[1..]);
                sink.definition(clause);
            };
            match (gate.kind, inputs_of(gate, &self.inputs)) {
                (Kind::Ite, &[condition, then, otherwise]) => {
                    emit(&[!lit, !condition, signed(then)]);
                    emit(&[!lit, condition, signed(otherwise)]);
                }
                (Kind::Majority, &[a, b, c]) => {
                    [[a, b], [a, c], [b, c]]
                        .iter()
                        .for_each(|&[x, y]| emit(&[!lit, signed(x), signed(y)]));
                }
                (Kind::Parity, &[a, b, c]) => {
                    for (x, y, z) in [(a, b, c), (a, !b, !c), (!a, b, !c), (!a, !b, c)] {
                        emit(&[!lit, x, y, signed(z)]);
                    }
                }
                (_, inputs) if lit.is_positive() => {
                    inputs.iter().for_each(|&input| emit(&[!lit, input]))
                }
                (_, inputs) => {
                    self.clause.clear();
                    self.clause.push(!lit);
                    self.clause.extend(inputs.iter().map(|&input| !input));
                    emit(&self.clause);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn push(&mut self) {
        self.frames.push(self.gates.len());
    }

    pub(crate) fn pop(&mut self) {
        let kept = self.frames.pop().unwrap_or(self.gates.len());
        for (id, gate) in (kept..self.gates.len()).zip(self.gates.drain(kept..)).rev() {
            if let Ok(entry) = self.table.find_entry(gate.hash, |&other| other as usize == id) {
                entry.remove();
            }
            self.inputs.truncate(gate.inputs.start as usize);
        }
        self.gate_of.truncate(self.gates.last().map_or(0, |gate| gate.output.index() + 1));
        self.todo.retain(|lit| lit.var().index() < self.gate_of.len());
    }
}

fn inputs_of<'a>(gate: &Gate, inputs: &'a [Lit]) -> &'a [Lit] {
    &inputs[gate.inputs.start as usize..gate.inputs.end as usize]
}
