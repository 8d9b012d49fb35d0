//! The theories and the terms that they stand for: all that a search needs beside the SAT core.

use std::any::Any;

use chronosmt_arith::{Arithmetic, Delta};
use chronosmt_euf::{Egraph, Node};
use chronosmt_number::BitVector;
use chronosmt_sat::{Context, Theories, Theory, TheoryId};
use chronosmt_terms::{Op, Sort, Term, TermStore};

use crate::combination;
use crate::encode::{Encoder, Encoding, Gates, Sink};
use crate::instantiate::Instantiator;
use crate::simplify::monomials;

/// Congruence closure goes first: its check is the cheaper.
pub(crate) const EUF: TheoryId = TheoryId(0);
pub(crate) const ARITH: TheoryId = TheoryId(1);

/// The place of the first theory of the user's.
pub(crate) const BUILT_IN: usize = 2;

/// A theory of the user's, who may ask for it back by its type.
pub(crate) trait Plugin: Theory + Any + Send {}

impl<T: Theory + Any + Send> Plugin for T {}

pub(crate) struct Engine {
    pub(crate) store: TermStore,
    pub(crate) encoding: Encoding,
    pub(crate) egraph: Egraph,
    pub(crate) arithmetic: Arithmetic,
    pub(crate) plugins: Vec<Box<dyn Plugin>>,
    /// The values of the bit-vectors that have a node, in the last full assignment.
    pub(crate) vectors: Vec<BitVector>,
    /// The uninterpreted sorts that have no element but their classes, in the last full assignment.
    pub(crate) finite_sorts: Vec<Sort>,
    /// Whether that assignment may be no model.
    pub(crate) is_incomplete: bool,
    /// The rounds of lemmas about products that the check has left.
    pub(crate) product_rounds: u32,
    /// The full assignments in a row that the integers have refused.
    pub(crate) branch_streak: u32,
    pub(crate) instantiator: Instantiator,
    pub(crate) counters: combination::Counters,
}

impl Engine {
    pub(crate) fn new(store: TermStore, sink: &mut impl Sink) -> Self {
        Self {
            store,
            encoding: Encoding::new(Gates::new(sink)),
            egraph: Egraph::default(),
            arithmetic: Arithmetic::default(),
            plugins: Vec::new(),
            vectors: Vec::new(),
            finite_sorts: Vec::new(),
            is_incomplete: false,
            product_rounds: 0,
            branch_streak: 0,
            instantiator: Instantiator::default(),
            counters: combination::Counters::default(),
        }
    }

    pub(crate) fn encoder<'a, S>(&'a mut self, sink: &'a mut S) -> Encoder<'a, S> {
        let Self { store, encoding, egraph, arithmetic, .. } = self;
        Encoder { store, encoding, egraph, arithmetic, sink }
    }

    /// The class of a term that has a node.
    #[inline]
    pub(crate) fn class(&self, term: Term) -> Node {
        let Some(node) = self.encoding.node(term) else { unreachable!("an argument has a node") };
        self.egraph.root(node)
    }

    /// The value of a number, if arithmetic has a say in it.
    pub(crate) fn number(&self, term: Term) -> Option<Delta> {
        let variable = |term| match self.encoding.variables.get(term) {
            Some(variable) => Some(self.arithmetic.value(variable)),
            None => self.store.as_number(term).cloned().map(Delta::from),
        };
        if self.store.op(term) != Op::Linear {
            return variable(term);
        }
        let mut sum = variable(self.store.args(term)[0])?;
        for (x, a) in monomials(&self.store, term) {
            sum.add_mul(a, &variable(x)?);
        }
        Some(sum)
    }
}

impl Theories for Engine {
    #[inline]
    fn get(&mut self, id: TheoryId) -> Option<&mut dyn Theory> {
        match id {
            EUF => Some(&mut self.egraph),
            ARITH => Some(&mut self.arithmetic),
            _ => Some(self.plugins.get_mut(id.index() - BUILT_IN)?.as_mut()),
        }
    }

    fn combine(&mut self, context: &mut Context<'_>) {
        // An exhausted budget stays so, and the search polls it next.
        let _ = combination::combine(self, context);
    }
}
