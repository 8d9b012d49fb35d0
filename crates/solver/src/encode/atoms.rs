//! Encoding what belongs to congruence closure: applications, and equalities between nodes.

use chronosmt_euf::Node;
use chronosmt_sat::Lit;
use chronosmt_terms::{Op, Sort, Term};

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
            _ => Code::Individual(self.egraph.constant()),
        }
    }

    /// An application of a function, or of an operator on arrays.
    pub(super) fn application(&mut self, term: Term) -> Code {
        let (sort, arity) = (self.store.sort(term), self.store.args(term).len());
        // Odd numbers are the array operators', which have one for each sort.
        let of_arrays = |sort: Sort, kind: usize| 2 * (3 * sort.index() + kind) + 1;
        let function = match self.store.op(term) {
            Op::Apply(func) => {
                self.encoding.lists.applications.push(term);
                2 * func.index()
            }
            Op::Select => of_arrays(sort, 0),
            Op::Store => of_arrays(sort, 1),
            _ => of_arrays(sort, 2),
        };
        if arity == 0 {
            return self.unknown(term);
        }
        if is_mixed(self.store, term) {
            self.encoding.lists.mixed.push(term);
        }
        if self.store.op(term) == Op::Store {
            self.encoding.undefined.push(term);
        }
        let args: Vec<Node> =
            (0..arity).map(|index| self.node(self.store.args(term)[index])).collect();
        let node = self.egraph.application(function as u32, &args);
        let code = match sort {
            Sort::BOOL => Code::Formula(self.predicate(node)),
            _ if sort.is_number() => Code::Number,
            _ => return Code::Individual(node),
        };
        self.attach(term, node);
        code
    }

    fn predicate(&mut self, node: Node) -> Lit {
        let atom = self.sink.atom(EUF);
        self.egraph.predicate(atom, node);
        atom.positive()
    }

    fn attach(&mut self, term: Term, node: Node) {
        self.encoding.nodes.insert(term, node);
        if self.store.sort(term).is_number() {
            self.encoding.lists.numbers.push((term, node));
        }
    }

    /// The node of an encoded term. A formula or a number gets one when it is first needed.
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
                self.define(&[!atom, formula]);
                self.define(&[atom, !formula]);
                node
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
