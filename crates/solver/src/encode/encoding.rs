//! What has been encoded, frame by frame.

use chronosmt_arith::Variable;
use chronosmt_euf::Node;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{Term, TermStore};

use super::Gates;
use super::lists::Lists;
use super::sharing::Sharing;
use crate::Spend;
use crate::certify::Recorder;
use crate::term_map::TermMap;

/// What a term has become.
#[derive(Clone, Copy)]
pub(crate) enum Code {
    Formula(Lit),
    /// An array, or a term of an uninterpreted sort.
    Individual(Node),
    /// A number. It gets a node or a variable when something needs one.
    Number,
    /// A bit-vector, by the place of its first bit in the list of bits.
    Bits(u32),
}

/// All that has been encoded.
pub(crate) struct Encoding {
    pub(crate) gates: Gates,
    pub(crate) codes: TermMap<Code>,
    /// The nodes of the formulas and numbers that are in the e-graph.
    pub(super) nodes: TermMap<Node>,
    /// The variables of numbers, and the slack variables of the sums in atoms.
    pub(crate) variables: TermMap<Variable>,
    /// The atoms of arithmetic. A comparison's code may be a gate instead.
    pub(super) bounds: TermMap<Lit>,
    /// The atoms of the equalities between the nodes of numbers, by the unsimplified equality.
    pub(super) shared_equalities: TermMap<Lit>,
    /// Those that are linked to bounds.
    pub(super) links: TermMap<()>,
    /// The reads and the array equalities whose axiom has been added.
    pub(crate) instances: TermMap<()>,
    /// The terms that have been split by constructor, and those that only such a split has made.
    pub(super) splits: TermMap<()>,
    pub(crate) fields: TermMap<()>,
    /// For a term that an axiom of arrays speaks of, the term that it brings.
    pub(crate) consequences: TermMap<Term>,
    /// The counterexample of each quantifier that has one.
    pub(crate) skolems: TermMap<Term>,
    /// The instance that first had each term, and the one being encoded.
    pub(crate) origins: TermMap<u32>,
    pub(super) origin: Option<u32>,
    pub(crate) lists: Lists,
    /// Whether large multipliers and dividers wait until they are violated.
    pub(crate) delays_circuits: bool,
    /// There is one while certificates are wanted.
    pub(crate) recorder: Option<Box<Recorder>>,
    /// The variables before this one have been named, or have no name.
    pub(super) named: usize,
    frames: Vec<usize>,
    /// Encoded terms whose defining clauses are still to be made.
    pub(super) undefined: Vec<Term>,
    pub(super) sharing: Sharing,
    pub(super) stack: Vec<Task>,
    /// The operands of the terms on the stack, with their signs.
    pub(super) operands: Vec<(Term, bool)>,
    pub(super) lits: Vec<Lit>,
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    Enter(Term),
    /// The term's operands are encoded, and are listed from this index on.
    Finish(Term, usize),
}

impl Encoding {
    pub(crate) fn new(gates: Gates) -> Self {
        Self {
            gates,
            codes: TermMap::default(),
            nodes: TermMap::default(),
            variables: TermMap::default(),
            bounds: TermMap::default(),
            shared_equalities: TermMap::default(),
            links: TermMap::default(),
            instances: TermMap::default(),
            splits: TermMap::default(),
            fields: TermMap::default(),
            consequences: TermMap::default(),
            skolems: TermMap::default(),
            origins: TermMap::default(),
            origin: None,
            lists: Lists::default(),
            delays_circuits: false,
            recorder: None,
            named: 1,
            frames: Vec::new(),
            undefined: Vec::new(),
            sharing: Sharing::default(),
            stack: Vec::new(),
            operands: Vec::new(),
            lits: Vec::new(),
        }
    }

    /// Counts the uses of the subterms of formulas that are about to be encoded.
    pub(crate) fn survey(
        &mut self,
        store: &TermStore,
        formulas: impl Iterator<Item = Term>,
        spend: Spend<'_>,
    ) -> Result<(), Exhausted> {
        if self.recorder.is_some() {
            self.sharing.merged.get_or_insert_default();
        }
        self.sharing.survey(store, formulas, |term| self.codes.contains(term), spend)
    }

    /// The recorder, told of all that has been encoded.
    pub(crate) fn informed_recorder(&mut self) -> Option<&mut Recorder> {
        let recorder = self.recorder.as_deref_mut()?;
        recorder.merge(self.sharing.merged.iter_mut().flat_map(|merged| merged.drain(..)));
        Some(recorder)
    }

    /// Whether every encoded term has its definition.
    pub(crate) fn is_finished(&self) -> bool {
        self.undefined.is_empty()
    }

    /// The e-graph node of an encoded term, if it has one.
    pub(crate) fn node(&self, term: Term) -> Option<Node> {
        match self.codes.get(term) {
            Some(Code::Individual(node)) => Some(node),
            _ => self.nodes.get(term),
        }
    }

    /// The term that a node stands for.
    pub(crate) fn term_of(&self, node: Node) -> Option<Term> {
        *self.lists.nodes.get(node.index())?
    }

    pub(super) fn note_node(&mut self, term: Term, node: Node) {
        self.lists.nodes.resize(self.lists.nodes.len().max(node.index() + 1), None);
        self.lists.nodes[node.index()] = Some(term);
    }

    /// The literal of an encoded formula that is no negation.
    pub(crate) fn lit(&self, term: Term) -> Option<Lit> {
        if let Code::Formula(lit) = self.codes.get(term)? { Some(lit) } else { None }
    }

    pub(crate) fn push(&mut self) {
        self.gates.push();
        self.codes.push();
        self.nodes.push();
        self.variables.push();
        self.bounds.push();
        self.shared_equalities.push();
        self.links.push();
        self.instances.push();
        self.splits.push();
        self.fields.push();
        self.consequences.push();
        self.skolems.push();
        self.origins.push();
        self.lists.push();
        self.frames.push(self.named);
    }

    pub(crate) fn pop(&mut self) {
        let Some(named) = self.frames.pop() else { return };
        self.named = named;
        self.gates.pop();
        self.codes.pop();
        self.nodes.pop();
        self.variables.pop();
        self.bounds.pop();
        self.shared_equalities.pop();
        self.links.pop();
        self.instances.pop();
        self.splits.pop();
        self.fields.pop();
        self.consequences.pop();
        self.skolems.pop();
        self.origins.pop();
        self.lists.pop();
        self.undefined.clear();
    }
}
