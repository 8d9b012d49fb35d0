//! Asserting a conjunct: its top connective becomes clauses, with no gate.

use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{Op, Sort, Term};

use super::definitions::WIDEST_PAIRWISE;
use super::{Encoder, Sink};
use crate::simplify::split_sign;

impl<S: Sink> Encoder<'_, S> {
    /// Asserts a simplified formula in the current frame, whenever `guard` is true.
    pub(crate) fn assert(&mut self, formula: Term, guard: Option<Lit>) -> Result<(), Exhausted> {
        let (atom, positive) = split_sign(self.store, formula);
        let signed = |lit: Lit| if positive { lit } else { !lit };
        match (self.store.op(atom), self.store.args(atom)) {
            _ if self.encoding.codes.contains(atom) => {
                self.clause(vec![self.lit(atom, positive)], guard)
            }
            (op @ (Op::And | Op::Or), _) if positive == (op == Op::Or) => {
                let mut opposites = Vec::new();
                self.encoding.sharing.conjuncts(self.store, atom, !positive, &mut opposites);
                let mut clause = Vec::with_capacity(opposites.len() + 1);
                for (operand, sign) in opposites {
                    self.encode(operand)?;
                    clause.push(self.lit(operand, !sign));
                }
                self.clause(clause, guard);
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let condition = self.literal(condition)?;
                let (then, otherwise) = (self.literal(then)?, self.literal(otherwise)?);
                self.clause(vec![!condition, signed(then)], guard);
                self.clause(vec![condition, signed(otherwise)], guard);
            }
            (Op::Eq, &[left, right]) if self.store.sort(left) == Sort::BOOL => {
                let (left, right) = (self.literal(left)?, signed(self.literal(right)?));
                self.clause(vec![!left, right], guard);
                self.clause(vec![left, !right], guard);
            }
            (Op::Distinct, args) if positive => {
                let args = args.to_vec();
                let units = if args.len() <= WIDEST_PAIRWISE {
                    self.pairwise_equalities(&args)?.into_iter().map(|equal| !equal).collect()
                } else {
                    self.injection(&args)?
                };
                units.into_iter().for_each(|unit| self.clause(vec![unit], guard));
            }
            _ => {
                let unit = self.literal(formula)?;
                self.clause(vec![unit], guard);
            }
        }
        Ok(())
    }

    fn clause(&mut self, mut clause: Vec<Lit>, guard: Option<Lit>) {
        self.encoding.gates.require(&clause, self.sink);
        clause.extend(guard.map(|guard| !guard));
        self.sink.assertion(&clause);
    }
}
