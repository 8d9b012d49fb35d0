//! The axioms of arrays, one instance at a time. Each is added once per frame.

use chronosmt_proof::Reason;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{Op, Sort, Term};

use super::{Encoder, Sink};
use crate::simplify::select;

impl<S: Sink> Encoder<'_, S> {
    /// The literal that says that two simplified terms are equal, in a form that congruence
    /// closure hears of.
    pub(crate) fn same(&mut self, left: Term, right: Term) -> Result<Lit, Exhausted> {
        if !self.store.sort(left).is_number() && self.store.width(left) == 0 {
            return self.equal(left, right);
        }
        self.encode(left)?;
        self.encode(right)?;
        Ok(if self.store.width(left) > 0 {
            self.link_vectors(left, right)
        } else {
            self.shared_equality(left, right)
        })
    }

    /// The term `select(array, index)` as it stands, encoded.
    pub(crate) fn read(&mut self, array: Term, index: Term) -> Result<Term, Exhausted> {
        let element = self.store.sort_args(self.store.sort(array))[1];
        let read = self.store.intern(Op::Select, &[array, index], element);
        self.encode(read).map(|()| read)
    }

    /// `select(store(a, i, v), i) = v`.
    pub(super) fn define_store(&mut self, store: Term) -> Result<(), Exhausted> {
        self.read_over_write(store, self.store.args(store)[1])
    }

    /// What a store or a constant array holds at an index. For a store at another index `i`,
    /// `i = index` or `select(store(a, i, v), index) = select(a, index)`.
    pub(crate) fn read_over_write(&mut self, array: Term, index: Term) -> Result<(), Exhausted> {
        let read = self.read(array, index)?;
        if self.encoding.instances.contains(read) {
            return Ok(());
        }
        let (excuse, content) = match *self.store.args(array) {
            [below, written, _] if written != index => {
                (Some(self.same(written, index)?), self.read(below, index)?)
            }
            _ => (None, select(self.store, array, index, self.store.sort(read))),
        };
        let clause: Vec<Lit> = excuse.into_iter().chain([self.same(read, content)?]).collect();
        self.define(&clause, Reason::Read(array, index));
        self.encoding.instances.insert(read, ());
        if self.store.op(array) == Op::Store {
            let (cause, effect) = if excuse.is_some() { (read, content) } else { (array, read) };
            self.encoding.consequences.insert(cause, effect);
        }
        Ok(())
    }

    /// Extensionality: if two arrays differ, they do so at a fresh index.
    pub(crate) fn witness(&mut self, left: Term, right: Term) -> Result<(), Exhausted> {
        let key = self.store.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::BOOL);
        if !self.encoding.instances.contains(key) {
            let index = self.store.fresh_const(self.store.sort_args(self.store.sort(left))[0]);
            let reads = [self.read(left, index)?, self.read(right, index)?];
            let clause = [self.same(left, right)?, !self.same(reads[0], reads[1])?];
            self.define(&clause, Reason::Witness([left, right], index));
            self.encoding.instances.insert(key, ());
            let reads = self.store.intern(Op::Distinct, &reads, Sort::BOOL);
            self.encoding.consequences.insert(key, reads);
        }
        Ok(())
    }

    /// A fresh index that differs from these, of which its sort must have more.
    pub(crate) fn index_apart(&mut self, sort: Sort, others: &[Term]) -> Result<Term, Exhausted> {
        let index = self.store.fresh_const(sort);
        for &other in others {
            let same = self.same(index, other)?;
            self.define(&[!same], Reason::Apart(index, others.to_vec()));
        }
        Ok(index)
    }
}
