//! The theories and the terms that they stand for: all that a search needs beside the SAT core.

use std::any::Any;

use chronosmt_arith::{Delta, Simplex};
use chronosmt_euf::Egraph;
use chronosmt_sat::{Context, Theories, Theory, TheoryId};
use chronosmt_terms::{Op, Term, TermStore};

use crate::combination;
use crate::encode::{Code, Encoder, Encoding, Gates, Sink};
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
    pub(crate) simplex: Simplex,
    pub(crate) plugins: Vec<Box<dyn Plugin>>,
    pub(crate) counters: combination::Counters,
}

impl Engine {
    pub(crate) fn new(store: TermStore, sink: &mut impl Sink) -> Self {
        Self {
            store,
            encoding: Encoding::new(Gates::new(sink)),
            egraph: Egraph::default(),
            simplex: Simplex::default(),
            plugins: Vec::new(),
            counters: combination::Counters::default(),
        }
    }

    pub(crate) fn encoder<'a, S>(&'a mut self, sink: &'a mut S) -> Encoder<'a, S> {
        let Self { store, encoding, egraph, simplex, .. } = self;
        Encoder { store, encoding, egraph, simplex, sink }
    }

    /// The value that simplex gives an encoded number.
    pub(crate) fn number(&self, term: Term) -> Delta {
        let variable = |term| match self.encoding.codes.get(term) {
            Some(Code::Variable(variable)) => self.simplex.value(variable),
            _ => Delta::from(self.store.as_number(term).cloned().unwrap_or_default()),
        };
        if self.store.op(term) != Op::Linear {
            return variable(term);
        }
        let mut sum = variable(self.store.args(term)[0]);
        monomials(&self.store, term).for_each(|(x, a)| sum.add_mul(a, &variable(x)));
        sum
    }
}

impl Theories for Engine {
    #[inline]
    fn get(&mut self, id: TheoryId) -> Option<&mut dyn Theory> {
        match id {
            EUF => Some(&mut self.egraph),
            ARITH => Some(&mut self.simplex),
            _ => Some(self.plugins.get_mut(id.index() - BUILT_IN)?.as_mut()),
        }
    }

    fn combine(&mut self, context: &mut Context<'_>) {
        combination::combine(self, context);
    }
}
