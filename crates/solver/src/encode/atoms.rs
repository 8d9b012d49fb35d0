//! Encoding what belongs to congruence closure: applications, and equalities between nodes.

use chronosmt_euf::Node;
use chronosmt_proof::Reason;
use chronosmt_quantifiers::function_of;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{Op, Role, Sort, Term};

use super::sharing::is_mixed;
use super::{Code, Encoder, Sink};
use crate::engine::EUF;
use crate::simplify::monomials;

impl<S: Sink> Encoder<'_, S> {
    /// A term about which nothing is known yet.
    pub(super) fn unknown(&mut self, term: Term) -> Code {
        match self.store.sort(term) {
            Sort::BOOL => Code::Formula(self.sink.var().positive()),
            sort if sort.is_number() => Code::Number,
            _ if self.store.width(term) > 0 => self.free_bits(self.store.width(term)),
            _ => Code::Individual(self.egraph.constant()),
        }
    }

    /// An application of a function, or of an operator that congruence closure takes for one.
    pub(super) fn application(&mut self, term: Term) -> Code {
        let (sort, arity) = (self.store.sort(term), self.store.args(term).len());
        let role = self.store.role_of(term);
        match (self.store.op(term), role) {
            (Op::Apply(_), Role::Plain | Role::Selector(..)) => {
                self.encoding.lists.applications.push(term)
            }
            (Op::Mul, _) => self.note_product(term),
            (Op::Store | Op::Div | Op::IntDiv | Op::Mod, _) | (_, Role::Constructor(_)) => {
                self.encoding.undefined.push(term)
            }
            _ => {}
        }
        if arity == 0 {
            return if role == Role::Plain {
                self.unknown(term)
            } else {
                Code::Individual(self.egraph.value())
            };
        }
        if matches!(role, Role::Selector(..))
            && self.store.variants(self.store.sort(self.store.args(term)[0])).len() == 1
        {
            self.encoding.undefined.push(term);
        }
        if is_mixed(self.store, term) {
            self.encoding.lists.mixed.push(term);
        }
        let args: Vec<Node> =
            (0..arity).map(|index| self.node(self.store.args(term)[index])).collect();
        let node =
            self.egraph.application(function_of(self.store, term).unwrap_or_default(), &args);
        let code = match sort {
            Sort::BOOL => Code::Formula(self.predicate(node)),
            _ if sort.is_number() => Code::Number,
            _ if self.store.width(term) > 0 => self.unknown(term),
            _ => return Code::Individual(node),
        };
        self.attach(term, node);
        self.spread(term, code);
        code
    }

    fn predicate(&mut self, node: Node) -> Lit {
        let atom = self.sink.atom(EUF);
        self.egraph.predicate(atom, node);
        atom.positive()
    }

    fn attach(&mut self, term: Term, node: Node) {
        self.encoding.nodes.insert(term, node);
        self.encoding.note_node(term, node);
        if self.store.sort(term).is_number() {
            self.encoding.lists.numbers.push((term, node));
        } else if self.store.width(term) > 0 {
            self.encoding.lists.vectors.push((term, node));
        }
    }

    fn note_product(&mut self, product: Term) {
        self.encoding.lists.products.push(product);
        for term in [product, self.store.args(product)[0], self.store.args(product)[1]] {
            if self.store.op(term) != Op::Linear {
                self.variable(term);
            }
        }
    }

    /// Encodes a term that is no formula, so that it has a class.
    pub(crate) fn encode_with_node(&mut self, term: Term) -> Result<Node, Exhausted> {
        self.encode(term).map(|()| self.node(term))
    }

    /// A quantifier is a variable until it is instantiated. What its patterns have closed gets a class.
    pub(super) fn quantifier(&mut self, formula: Term, start: usize) -> Code {
        self.encoding.lists.quantifiers.push(formula);
        for at in start..self.encoding.operands.len() {
            if let (operand, false) = self.encoding.operands[at] {
                self.node(operand);
            }
        }
        self.unknown(formula)
    }

    /// The node of an encoded term. A formula, a number or a bit-vector gets one when it is first needed.
    fn node(&mut self, term: Term) -> Node {
        if let Some(node) = self.encoding.node(term) {
            return node;
        }
        let node = match self.store.op(term) {
            Op::True => Node::TRUE,
            Op::False => Node::FALSE,
            Op::Number(_) => self.egraph.value(),
            Op::Linear => {
                let parts: Vec<Term> = monomials(self.store, term).map(|part| part.0).collect();
                parts.into_iter().for_each(|part| _ = self.variable(part));
                self.egraph.constant()
            }
            _ if self.store.sort(term) == Sort::BOOL => {
                let node = self.egraph.constant();
                let (atom, formula) = (self.predicate(node), self.lit(term, true));
                self.name(atom, term);
                self.define(&[!atom, formula], Reason::Valid);
                self.define(&[atom, !formula], Reason::Valid);
                node
            }
            // A certificate knows that two constants differ only by their bits.
            Op::Bits(_) if self.encoding.recorder.is_none() => self.egraph.value(),
            _ if self.store.width(term) > 0 => {
                self.pin(term);
                self.encoding.codes.get(term).into_iter().for_each(|code| self.spread(term, code));
                self.egraph.constant()
            }
            _ => self.egraph.constant(),
        };
        self.attach(term, node);
        node
    }

    pub(super) fn node_equality(&mut self, left: Term, right: Term) -> Lit {
        let (left, right) = (self.node(left), self.node(right));
        let atom = self.sink.atom(EUF);
        self.egraph.equality(atom, left, right);
        atom.positive()
    }
}
