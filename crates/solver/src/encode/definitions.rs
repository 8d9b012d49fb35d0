//! The clauses that give `ite` terms, `distinct` and their like a meaning.
//!
//! All are first encoded as unknowns, and defined afterwards from a work list, because their
//! definitions have atoms of their own to encode.

use chronosmt_proof::Reason;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{Op, Role, Sort, Term};

use super::{Code, Encoder, Sink};
use crate::simplify::equal;

/// A wider `distinct` is encoded in linear size, at the price of weaker propagation.
pub(super) const WIDEST_PAIRWISE: usize = 24;

impl<S: Sink> Encoder<'_, S> {
    /// Defines whatever the encoded terms left undefined. A search must not start before this.
    pub(crate) fn finish(&mut self) -> Result<(), Exhausted> {
        while let Some(term) = self.encoding.undefined.pop() {
            let defined = match self.store.op(term) {
                Op::Ite => self.define_ite(term),
                Op::ToInt => self.define_floor(term),
                Op::Store => self.define_store(term),
                Op::Distinct => self.define_distinct(term),
                Op::Div | Op::IntDiv | Op::Mod => self.define_quotient(term),
                Op::Bv(_) | Op::IntToBv(_) => self.define_conversion(term),
                Op::Eq => self.define_test(term),
                _ => match self.store.role_of(term) {
                    Role::Constructor(variant) => self.define_constructor(term, variant as usize),
                    _ => self.split(self.store.args(term)[0]),
                },
            };
            defined.inspect_err(|_| self.encoding.undefined.push(term))?;
        }
        self.encoding.gates.finish(self.sink)
    }

    pub(super) fn equal(&mut self, left: Term, right: Term) -> Result<Lit, Exhausted> {
        let formula = equal(self.store, left, right);
        self.literal(formula)
    }

    /// Adds a valid implication between simplified formulas.
    pub(crate) fn implication(
        &mut self,
        premises: &[Term],
        conclusion: Term,
        reason: Reason,
    ) -> Result<(), Exhausted> {
        let mut clause: Vec<Lit> = premises
            .iter()
            .map(|&premise| self.literal(premise).map(|lit| !lit))
            .collect::<Result<_, _>>()?;
        clause.push(self.literal(conclusion)?);
        self.define(&clause, reason);
        Ok(())
    }

    fn and(&mut self, lits: &[Lit]) -> Lit {
        self.encoding.gates.and(&mut lits.to_vec(), self.sink)
    }

    /// A literal that the way from `root` through `ite` to `branch` implies. For a certificate it
    /// stands for `root = branch`.
    fn path(&mut self, [root, ite, branch]: [Term; 3], way: [Lit; 2]) -> Lit {
        if self.encoding.recorder.is_none() {
            return self.and(&way);
        }
        let (reached, same) =
            (self.sink.var().positive(), self.store.intern(Op::Eq, &[root, branch], Sort::BOOL));
        self.name(reached, same);
        self.define(&[!way[0], !way[1], reached], Reason::Definition(ite));
        reached
    }

    /// Equates the term with each leaf of its tree of unshared `ite`s, under that leaf's path.
    fn define_ite(&mut self, root: Term) -> Result<(), Exhausted> {
        let mut todo = vec![(root, self.encoding.gates.truth())];
        while let Some((ite, path)) = todo.pop() {
            let [condition, then, otherwise] = [0, 1, 2].map(|index| self.store.args(ite)[index]);
            self.sink.spend(8)?;
            let condition = self.literal(condition)?;
            for (branch, taken) in [(then, condition), (otherwise, !condition)] {
                if self.store.op(branch) == Op::Ite && self.encoding.sharing.claim(branch) {
                    todo.push((branch, self.path([root, ite, branch], [path, taken])));
                } else {
                    self.encode(branch)?;
                    let equal = self.equal(root, branch)?;
                    self.define(&[!path, !taken, equal], Reason::Definition(ite));
                }
            }
        }
        Ok(())
    }

    fn define_distinct(&mut self, term: Term) -> Result<(), Exhausted> {
        let (args, distinct) = (self.store.args(term).to_vec(), self.lit(term, true));
        let (mut some_equal, mut reason) = (vec![distinct], Reason::Definition(term));
        if args.len() <= WIDEST_PAIRWISE {
            for equal in self.pairwise_equalities(&args)? {
                self.define(&[!distinct, !equal], reason.clone());
                some_equal.push(equal);
            }
        } else {
            reason = Reason::WideDistinct;
            for tagged in self.injection(&args)? {
                self.define(&[!distinct, tagged], reason.clone());
            }
            // Otherwise some witness equals an argument and also an earlier one.
            let witness = self.store.fresh_const(self.common_sort(&args));
            let mut earlier = !self.encoding.gates.truth();
            for &arg in &args {
                let here = self.equal(witness, arg)?;
                let [twice, so_far] = [(); 2].map(|()| self.sink.var().positive());
                for clause in [&[!twice, earlier][..], &[!twice, here], &[!so_far, earlier, here]] {
                    self.define(clause, reason.clone());
                }
                some_equal.push(twice);
                earlier = so_far;
            }
        }
        self.define(&some_equal, reason);
        Ok(())
    }

    fn common_sort(&self, args: &[Term]) -> Sort {
        let is_real = args.iter().any(|&arg| self.store.sort(arg) == Sort::REAL);
        if is_real { Sort::REAL } else { self.store.sort(args[0]) }
    }

    pub(super) fn pairwise_equalities(&mut self, args: &[Term]) -> Result<Vec<Lit>, Exhausted> {
        let pairs = args
            .iter()
            .enumerate()
            .flat_map(|(i, &right)| args[..i].iter().map(move |&left| (left, right)));
        pairs.map(|(left, right)| self.equal(left, right)).collect()
    }

    /// Literals that say that a fresh function maps each argument to a value of its own.
    pub(super) fn injection(&mut self, args: &[Term]) -> Result<Vec<Lit>, Exhausted> {
        // The checker of certificates knows only numerals to differ.
        let is_certified = self.encoding.recorder.is_some();
        let tags = if is_certified { Sort::INT } else { self.store.declare_sort("tag") };
        let function = self.store.fresh_fun(&[self.common_sort(args)], tags);
        let tagged = |(&arg, number): (&Term, i64)| {
            let image = self.store.intern(Op::Apply(function), &[arg], tags);
            if is_certified {
                let tag = self.store.numeral(number.into());
                return self.same(image, tag);
            }
            let tag = self.store.fresh_const(tags);
            self.encoding.codes.insert(tag, Code::Individual(self.egraph.value()));
            self.equal(image, tag)
        };
        args.iter().zip(0..).map(tagged).collect()
    }
}
