//! The axioms of datatypes, one instance at a time.

use chronosmt_proof::Reason;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{Op, Role, Sort, Term};

use super::{Encoder, Sink};
use crate::simplify::is_variant;

impl<S: Sink> Encoder<'_, S> {
    /// The selectors give back a constructor's arguments, and the tag its label.
    pub(super) fn define_constructor(
        &mut self,
        term: Term,
        variant: usize,
    ) -> Result<(), Exhausted> {
        let sort = self.store.sort(term);
        let variants = self.store.variants(sort);
        let (own, args) = (variants[variant].clone(), self.store.args(term).to_vec());
        let is_tagged =
            variants.len() > 1 && variants.iter().any(|variant| !variant.selectors.is_empty());
        let tag = self.store.tag(sort).filter(|_| is_tagged).map(|tag| (tag, own.label));
        for (func, value) in own.selectors.into_iter().zip(args).chain(tag) {
            let application = self.store.intern(Op::Apply(func), &[term], self.store.range(func));
            self.encoding.fields.insert(application, ());
            let same = self.same(application, value)?;
            self.define(&[same], Reason::Datatype(term));
        }
        Ok(())
    }

    /// The term and the variant of an equality between a tag and a label, unless the term is built.
    pub(super) fn tested(&self, equality: Term) -> Option<(Term, usize)> {
        let &[label, tag] = self.store.args(equality) else { return None };
        let (Role::Label(variant), Role::Tag) =
            (self.store.role_of(label), self.store.role_of(tag))
        else {
            return None;
        };
        let term = self.store.args(tag)[0];
        (!matches!(self.store.role_of(term), Role::Constructor(_)))
            .then_some((term, variant as usize))
    }

    /// A term with a variant's label is its constructor applied to the selectors.
    pub(super) fn define_test(&mut self, equality: Term) -> Result<(), Exhausted> {
        if let Some((term, variant)) = self.tested(equality) {
            let clause = [!self.lit(equality, true), self.rebuilt(term, variant)?];
            self.define(&clause, Reason::Datatype(term));
        }
        Ok(())
    }

    fn rebuilt(&mut self, term: Term, variant: usize) -> Result<Lit, Exhausted> {
        let sort: Sort = self.store.sort(term);
        let own = self.store.variants(sort)[variant].clone();
        let select = |&func| self.store.intern(Op::Apply(func), &[term], self.store.range(func));
        let fields: Vec<Term> = own.selectors.iter().map(select).collect();
        fields
            .iter()
            .filter(|&&field| !self.encoding.codes.contains(field))
            .for_each(|&field| self.encoding.fields.insert(field, ()));
        let built = self.store.intern(Op::Apply(own.constructor), &fields, sort);
        self.same(term, built)
    }

    /// A term is of one of its datatype's variants.
    pub(crate) fn split(&mut self, term: Term) -> Result<(), Exhausted> {
        let is_built = matches!(self.store.role_of(term), Role::Constructor(_));
        if is_built || self.encoding.splits.contains(term) {
            return Ok(());
        }
        let count = self.store.variants(self.store.sort(term)).len();
        let case = |variant| match is_variant(self.store, term, variant) {
            Term::TRUE => self.rebuilt(term, variant),
            test => self.literal(test),
        };
        let clause: Vec<Lit> = (0..count).map(case).collect::<Result<_, _>>()?;
        self.define(&clause, Reason::Datatype(term));
        self.encoding.splits.insert(term, ());
        Ok(())
    }
}
