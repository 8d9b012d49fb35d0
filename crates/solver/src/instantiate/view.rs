//! The theories' state as matching sees it.

use chronosmt_euf::Node;
use chronosmt_number::Rational;
use chronosmt_quantifiers::Ground;
use chronosmt_sat::Assignment;
use chronosmt_terms::Term;

use crate::combination::Candidate;
use crate::engine::Engine;
use crate::simplify::split_sign;

pub(super) struct View<'a> {
    pub(super) engine: &'a Engine,
    pub(super) candidate: &'a Candidate,
    pub(super) assignment: Assignment<'a>,
    /// Whether classes of numbers count as one if their values happen to be equal.
    pub(super) by_value: bool,
}

impl View<'_> {
    #[inline]
    fn root(&self, node: Node) -> Node {
        let root = self.engine.egraph.root(node);
        if self.by_value { self.candidate.meaning_of(root) } else { root }
    }
}

impl Ground for View<'_> {
    #[inline]
    fn class(&self, term: Term) -> Option<Node> {
        let Engine { store, encoding, .. } = self.engine;
        if let Some(node) = encoding.node(term) {
            return Some(self.root(node));
        }
        let (atom, sign) = split_sign(store, term);
        let value = if atom <= Term::FALSE {
            atom == Term::TRUE
        } else {
            self.assignment.value(encoding.lit(atom)?)?
        };
        Some(if value == sign { Node::TRUE } else { Node::FALSE })
    }

    #[inline]
    fn application(&self, function: u32, args: &[Node]) -> Option<Node> {
        self.engine.egraph.find(function, args).map(|node| self.root(node))
    }

    fn number(&self, term: Term) -> Option<Rational> {
        self.engine.number(term)?.as_rational().cloned()
    }

    fn class_number(&self, class: Node) -> Option<Rational> {
        self.candidate.value(class)?.as_rational().cloned()
    }

    fn number_class(&self, number: &Rational) -> Option<Node> {
        self.candidate.holder(&number.clone().into())
    }
}
