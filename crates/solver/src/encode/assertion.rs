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
        let conjunct = (formula, guard);
        let signed = |lit: Lit| if positive { lit } else { !lit };
        match (self.store.op(atom), self.store.args(atom)) {
            _ if self.encoding.codes.contains(atom) => {
                self.clause(vec![self.lit(atom, positive)], conjunct)
            }
            (op @ (Op::And | Op::Or), _) if positive == (op == Op::Or) => {
                let mut opposites = Vec::new();
                self.encoding.sharing.conjuncts(self.store, atom, !positive, &mut opposites);
                let mut clause = Vec::with_capacity(opposites.len() + 1);
                for (operand, sign) in opposites {
                    self.encode(operand)?;
                    clause.push(self.lit(operand, !sign));
                }
                self.clause(clause, conjunct);
            }
            (Op::Ite, &[condition, then, otherwise]) => {
                let condition = self.literal(condition)?;
                let (then, otherwise) = (self.literal(then)?, self.literal(otherwise)?);
                self.clause(vec![!condition, signed(then)], conjunct);
                self.clause(vec![condition, signed(otherwise)], conjunct);
            }
            (Op::Eq, &[left, right]) if self.store.sort(left) == Sort::BOOL => {
                let (left, right) = (self.literal(left)?, signed(self.literal(right)?));
                self.clause(vec![!left, right], conjunct);
                self.clause(vec![left, !right], conjunct);
            }
            (Op::Distinct, args) if positive && self.encoding.recorder.is_none() => {
                let args = args.to_vec();
                args.iter().try_for_each(|&arg| self.encode(arg))?;
                let units = if args.len() <= WIDEST_PAIRWISE {
                    self.pairwise_equalities(&args)?.into_iter().map(|equal| !equal).collect()
                } else {
                    self.injection(&args)?
                };
                units.into_iter().for_each(|unit| self.clause(vec![unit], conjunct));
            }
            _ => {
                let unit = self.literal(formula)?;
                self.clause(vec![unit], conjunct);
            }
        }
        Ok(())
    }

    fn clause(&mut self, mut clause: Vec<Lit>, conjunct: (Term, Option<Lit>)) {
        self.encoding.gates.require(&clause, self.sink);
        clause.extend(conjunct.1.map(|guard| !guard));
        if let Some(recorder) = &mut self.encoding.recorder {
            recorder.give_asserted(self.store, &clause, conjunct);
        }
        self.sink.assertion(&clause);
    }
}
