//! The encoder: simplified terms become gates, e-graph nodes and bounds.
//!
//! Every clause made here, except an assertion's own, only defines a new variable or is valid in
//! a theory. Such clauses need no frame's guard, and can be made in mid-search.

mod arrays;
mod assertion;
mod atoms;
mod bitvectors;
mod datatypes;
mod definitions;
mod gates;
mod lists;
mod numbers;
mod sharing;
mod sink;

use chronosmt_arith::{Arithmetic, Variable};
use chronosmt_euf::{Egraph, Node};
use chronosmt_proof::Reason;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{BvOp, Op, PostOrder, Role, Sort, Term, TermStore};

pub(crate) use gates::Gates;
pub(crate) use sink::Sink;

use crate::HashSet;
use crate::certify::Recorder;
use crate::simplify::bitvectors::monomial;
use crate::simplify::split_sign;
use crate::term_map::TermMap;
use lists::Lists;
use sharing::Sharing;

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
    nodes: TermMap<Node>,
    /// The variables of numbers, and the slack variables of the sums in atoms.
    pub(crate) variables: TermMap<Variable>,
    /// The atoms of arithmetic. A comparison's code may be a gate instead.
    bounds: TermMap<Lit>,
    /// The atoms of the equalities between the nodes of numbers, by the unsimplified equality.
    shared_equalities: TermMap<Lit>,
    /// Those that are linked to bounds.
    links: TermMap<()>,
    /// The reads and the array equalities whose axiom has been added.
    pub(crate) instances: TermMap<()>,
    /// The terms that have been split by constructor, and those that only such a split has made.
    splits: TermMap<()>,
    pub(crate) fields: TermMap<()>,
    /// For a term that an axiom of arrays speaks of, the term that it brings.
    pub(crate) consequences: TermMap<Term>,
    /// The counterexample of each quantifier that has one.
    pub(crate) skolems: TermMap<Term>,
    /// The instance that first had each term, and the one being encoded.
    pub(crate) origins: TermMap<u32>,
    origin: Option<u32>,
    pub(crate) lists: Lists,
    /// Whether large multipliers and dividers wait until they are violated.
    pub(crate) delays_circuits: bool,
    /// There is one while certificates are wanted.
    pub(crate) recorder: Option<Box<Recorder>>,
    /// The variables before this one have been named, or have no name.
    named: usize,
    frames: Vec<usize>,
    /// Encoded terms whose defining clauses are still to be made.
    undefined: Vec<Term>,
    sharing: Sharing,
    stack: Vec<Task>,
    /// The operands of the terms on the stack, with their signs.
    operands: Vec<(Term, bool)>,
    lits: Vec<Lit>,
}

#[derive(Clone, Copy)]
enum Task {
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
    pub(crate) fn survey(&mut self, store: &TermStore, formulas: impl Iterator<Item = Term>) {
        if self.recorder.is_some() {
            self.sharing.merged.get_or_insert_default();
        }
        self.sharing.survey(store, formulas, |term| self.codes.contains(term));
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

    fn note_node(&mut self, term: Term, node: Node) {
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

/// An [`Encoding`] at work.
pub(crate) struct Encoder<'a, S> {
    pub(crate) store: &'a mut TermStore,
    pub(crate) encoding: &'a mut Encoding,
    pub(crate) egraph: &'a mut Egraph,
    pub(crate) arithmetic: &'a mut Arithmetic,
    pub(crate) sink: &'a mut S,
}

impl<S: Sink> Encoder<'_, S> {
    /// A literal that implies the formula, once [`Self::finish`] has run.
    pub(crate) fn assumption(&mut self, formula: Term) -> Result<Lit, Exhausted> {
        let lit = self.literal(formula)?;
        self.encoding.gates.require(&[lit], self.sink);
        Ok(lit)
    }

    /// Does some work, and finishes it, with its new terms coming from an instance.
    pub(crate) fn on_behalf_of(
        &mut self,
        origin: Option<u32>,
        work: impl FnOnce(&mut Self) -> Result<(), Exhausted>,
    ) -> Result<(), Exhausted> {
        self.encoding.origin = origin;
        let done = work(self).and_then(|()| self.finish());
        self.encoding.origin = None;
        done
    }

    fn literal(&mut self, formula: Term) -> Result<Lit, Exhausted> {
        self.encode(formula)?;
        Ok(self.lit(formula, true))
    }

    /// The literal of an encoded formula, or its negation.
    #[inline]
    fn lit(&self, formula: Term, positive: bool) -> Lit {
        let (atom, sign) = split_sign(self.store, formula);
        let Some(Code::Formula(lit)) = self.encoding.codes.get(atom) else {
            unreachable!("a formula is encoded before its literal is used")
        };
        if sign == positive { lit } else { !lit }
    }

    /// Encodes a term after its operands. What was finished stays if the budget runs out.
    fn encode(&mut self, root: Term) -> Result<(), Exhausted> {
        self.encoding.stack.clear();
        self.encoding.operands.clear();
        self.encoding.stack.push(Task::Enter(root));
        while let Some(task) = self.encoding.stack.pop() {
            match task {
                Task::Enter(term) => self.enter(split_sign(self.store, term).0),
                Task::Finish(term, start) => {
                    self.sink.spend(8 + self.encoding.operands.len() - start)?;
                    let is_circuit = self.store.involves_bits(term)
                        && chronosmt_quantifiers::function_of(self.store, term).is_none()
                        && self.store.binder(term).is_none();
                    let code = if is_circuit { self.blast(term)? } else { self.code(term, start) };
                    let code = if self.encoding.recorder.is_some() {
                        self.own_code(term, code)
                    } else {
                        code
                    };
                    self.record(term, code);
                    self.encoding.operands.truncate(start);
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, term: Term) {
        let Encoding { codes, sharing, stack, operands, .. } = &mut *self.encoding;
        if codes.contains(term) {
            return;
        }
        let start = operands.len();
        match self.store.op(term) {
            op @ (Op::And | Op::Or) => sharing.conjuncts(self.store, term, op == Op::And, operands),
            Op::Ite if self.store.sort(term) != Sort::BOOL && self.store.width(term) == 0 => {}
            Op::Distinct | Op::ToInt | Op::IntToBv(_) => {}
            Op::Bv(BvOp::Add) => operands.extend(
                self.store.args(term).iter().map(|&arg| (monomial(self.store, arg).0, true)),
            ),
            Op::Forall(_) => closed_parts(self.store, term, operands),
            _ => operands.extend(self.store.args(term).iter().map(|&arg| (arg, true))),
        }
        stack.push(Task::Finish(term, start));
        let waiting = operands[start..].iter().rev().filter(|operand| !codes.contains(operand.0));
        stack.extend(waiting.map(|operand| Task::Enter(operand.0)));
    }

    fn code(&mut self, term: Term, start: usize) -> Code {
        let arg = |index: usize| self.store.args(term)[index];
        let lit = match self.store.op(term) {
            Op::Forall(_) => return self.quantifier(term, start),
            _ if chronosmt_quantifiers::function_of(self.store, term).is_some() => {
                return self.application(term);
            }
            Op::Number(_) | Op::Linear => return Code::Number,
            op @ (Op::Ite | Op::Distinct | Op::ToInt)
                if op != Op::Ite || self.store.sort(term) != Sort::BOOL =>
            {
                self.encoding.undefined.push(term);
                return self.unknown(term);
            }
            Op::True => self.encoding.gates.truth(),
            Op::False => !self.encoding.gates.truth(),
            op @ (Op::And | Op::Or) => {
                let mut lits = std::mem::take(&mut self.encoding.lits);
                lits.clear();
                lits.extend(
                    self.encoding.operands[start..]
                        .iter()
                        .map(|&(operand, sign)| self.lit(operand, sign)),
                );
                let all = self.encoding.gates.and(&mut lits, self.sink);
                self.encoding.lits = lits;
                if op == Op::And { all } else { !all }
            }
            Op::Ite => {
                let inputs = [0, 1, 2].map(|index| self.lit(arg(index), true));
                self.encoding.gates.ite(inputs, self.sink)
            }
            Op::Eq if self.store.sort(arg(0)) == Sort::BOOL => {
                let (left, right) = (self.lit(arg(0), true), self.lit(arg(1), true));
                self.encoding.gates.ite([left, right, !right], self.sink)
            }
            Op::Eq if self.store.sort(arg(0)).is_number() => {
                let equal = self.number_equality(arg(0), arg(1));
                self.encoding.lists.equations.push((term, equal));
                equal
            }
            Op::Eq => {
                let sides = [arg(0), arg(1)];
                if self.tested(term).is_some() {
                    self.encoding.undefined.push(term);
                }
                self.node_equality(sides[0], sides[1])
            }
            op @ (Op::Le | Op::Ge) => {
                let named = self.encoding.recorder.as_ref().map(|recorder| recorder.named());
                let lit = self.bound(op, arg(0), arg(1));
                // A new atom may as well stand for this way of writing it.
                if let Some(recorder) = &mut self.encoding.recorder
                    && named <= Some(lit.var().index())
                {
                    recorder.rename(self.store, lit, term);
                }
                lit
            }
            op => unreachable!("{op:?} does not survive simplification"),
        };
        Code::Formula(lit)
    }

    /// For a certificate, a formula whose literal already stands for another gets a copy of it.
    #[cold]
    fn own_code(&mut self, term: Term, code: Code) -> Code {
        let (Code::Formula(lit), Some(recorder)) = (code, &mut self.encoding.recorder) else {
            return code;
        };
        if term <= Term::FALSE || recorder.name(self.store, lit, term) {
            return code;
        }
        let copy = self.sink.var().positive();
        recorder.name(self.store, copy, term);
        self.define(&[!copy, lit], Reason::Valid);
        self.define(&[copy, !lit], Reason::Valid);
        Code::Formula(copy)
    }

    #[inline]
    fn record(&mut self, term: Term, code: Code) {
        match code {
            Code::Formula(lit) => self.name(lit, term),
            Code::Individual(node) => self.encoding.note_node(term, node),
            Code::Number | Code::Bits(_) => {}
        }
        self.encoding.codes.insert(term, code);
        self.encoding
            .origin
            .into_iter()
            .for_each(|origin| self.encoding.origins.insert(term, origin));
        if self.involves_array(term) {
            self.encoding.lists.arrays.push(term);
        }
        let is_inspection = matches!(self.store.role_of(term), Role::Selector(..) | Role::Tag);
        if is_inspection || !self.store.variants(self.store.sort(term)).is_empty() {
            self.encoding.lists.datatypes.push(term);
        }
    }

    #[inline]
    fn involves_array(&self, term: Term) -> bool {
        let is_array = |&term: &Term| self.store.array_parts(self.store.sort(term)).is_some();
        is_array(&term)
            || matches!(self.store.op(term), Op::Apply(_) | Op::Select | Op::Eq)
                && self.store.args(term).iter().any(is_array)
    }

    /// Tells the observer and the recorder that `lit` stands for `formula`, if its variable is new.
    fn name(&mut self, lit: Lit, formula: Term) {
        if let Some(recorder) = &mut self.encoding.recorder {
            recorder.name(self.store, lit, formula);
        }
        if lit.var().index() >= self.encoding.named {
            self.encoding.named = lit.var().index() + 1;
            let is_gate =
                self.store.args(formula).iter().all(|&a| self.store.sort(a) == Sort::BOOL);
            let text = self.store.display_abridged(formula, if is_gate { 8 } else { 200 });
            let (open, close) = if lit.is_positive() { ("", "") } else { ("(not ", ")") };
            self.sink.name(lit.var(), format_args!("{open}{text}{close}"));
        }
    }

    /// Adds a clause that defines a new variable.
    pub(crate) fn define(&mut self, clause: &[Lit], reason: Reason) {
        if let Some(recorder) = &mut self.encoding.recorder {
            recorder.give(self.store, clause, reason);
        }
        self.encoding.gates.require(clause, self.sink);
        self.sink.definition(clause);
    }
}

/// Lists the largest closed terms inside a quantifier. The sign is false for those that are
/// arguments of a function, which a trigger may have to compare.
fn closed_parts(store: &TermStore, formula: Term, parts: &mut Vec<(Term, bool)>) {
    let (mut walk, mut seen) = (PostOrder::start(formula), HashSet::default());
    while let Some(term) =
        walk.next(store, |term| (term != formula && !store.is_open(term)) || seen.contains(&term))
    {
        seen.insert(term);
        let is_attribute = |arg| {
            matches!(
                store.op(arg),
                Op::Pattern | Op::NoPattern | Op::Name(_) | Op::Weight(_) | Op::Definition
            )
        };
        let is_argument = chronosmt_quantifiers::function_of(store, term).is_some();
        let closed =
            store.args(term).iter().filter(|&&arg| !store.is_open(arg) && !is_attribute(arg));
        parts.extend(closed.map(|&arg| (arg, !is_argument)));
    }
}
