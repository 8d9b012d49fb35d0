//! The encoder: simplified terms become gates, e-graph nodes and bounds.
//!
//! Every clause made here, except an assertion's own, only defines a new variable or is valid in
//! a theory. Such clauses need no frame's guard, and can be made in mid-search.
//!
//! Every argument of an encoded term is encoded or merged into it, even one that the term's
//! definition simplifies away: relevancy walks the terms as they stand.

mod arrays;
mod assertion;
mod atoms;
mod bitvectors;
mod datatypes;
mod definitions;
mod encoding;
mod gates;
mod lists;
mod numbers;
mod sharing;
mod sink;

use chronosmt_arith::Arithmetic;
use chronosmt_euf::Egraph;
use chronosmt_proof::Reason;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{BvOp, Op, PostOrder, Role, Sort, Term, TermStore};

pub(crate) use encoding::{Code, Encoding};
pub(crate) use gates::Gates;
pub(crate) use sink::Sink;

use crate::HashSet;
use crate::simplify::bitvectors::monomial;
use crate::simplify::split_sign;
use encoding::Task;

/// An [`Encoding`] at work.
pub(crate) struct Encoder<'a, S> {
    pub(crate) store: &'a mut TermStore,
    pub(crate) encoding: &'a mut Encoding,
    pub(crate) egraph: &'a mut Egraph,
    pub(crate) arithmetic: &'a mut Arithmetic,
    pub(crate) sink: &'a mut S,
}

impl<S: Sink> Encoder<'_, S> {
    /// A literal that implies the formula, once [`Self::finish`] has run.
    pub(crate) fn assumption(&mut self, formula: Term) -> Result<Lit, Exhausted> {
        let lit = self.literal(formula)?;
        self.encoding.gates.require(&[lit], self.sink);
        Ok(lit)
    }

    /// Does some work, and finishes it, with its new terms coming from an instance.
    pub(crate) fn on_behalf_of(
        &mut self,
        origin: Option<u32>,
        work: impl FnOnce(&mut Self) -> Result<(), Exhausted>,
    ) -> Result<(), Exhausted> {
        self.encoding.origin = origin;
        let done = work(self).and_then(|()| self.finish());
        self.encoding.origin = None;
        done
    }

    fn literal(&mut self, formula: Term) -> Result<Lit, Exhausted> {
        self.encode(formula)?;
        Ok(self.lit(formula, true))
    }

    /// The literal of an encoded formula, or its negation.
    #[inline]
    fn lit(&self, formula: Term, positive: bool) -> Lit {
        let (atom, sign) = split_sign(self.store, formula);
        let Some(Code::Formula(lit)) = self.encoding.codes.get(atom) else {
            unreachable!("a formula is encoded before its literal is used")
        };
        if sign == positive { lit } else { !lit }
    }

    /// Encodes a term after its operands. What was finished stays if the budget runs out.
    fn encode(&mut self, root: Term) -> Result<(), Exhausted> {
        self.encoding.stack.clear();
        self.encoding.operands.clear();
        self.encoding.stack.push(Task::Enter(root));
        while let Some(task) = self.encoding.stack.pop() {
            match task {
                Task::Enter(term) => {
                    self.sink.spend(1)?;
                    self.enter(split_sign(self.store, term).0);
                }
                Task::Finish(term, start) => {
                    self.sink.spend(8 + self.encoding.operands.len() - start)?;
                    let is_circuit = self.store.involves_bits(term)
                        && chronosmt_quantifiers::function_of(self.store, term).is_none()
                        && self.store.binder(term).is_none();
                    let code = if is_circuit { self.blast(term)? } else { self.code(term, start) };
                    let code = if self.encoding.recorder.is_some() {
                        self.own_code(term, code)
                    } else {
                        code
                    };
                    self.record(term, code);
                    self.encoding.operands.truncate(start);
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, term: Term) {
        let Encoding { codes, sharing, stack, operands, .. } = &mut *self.encoding;
        if codes.contains(term) {
            return;
        }
        let start = operands.len();
        match self.store.op(term) {
            op @ (Op::And | Op::Or) => sharing.conjuncts(self.store, term, op == Op::And, operands),
            Op::Ite if self.store.sort(term) != Sort::BOOL && self.store.width(term) == 0 => {}
            Op::Bv(BvOp::Add) => operands.extend(
                self.store.args(term).iter().map(|&arg| (monomial(self.store, arg).0, true)),
            ),
            Op::Forall(_) => closed_parts(self.store, term, operands),
            _ => operands.extend(self.store.args(term).iter().map(|&arg| (arg, true))),
        }
        stack.push(Task::Finish(term, start));
        let waiting = operands[start..].iter().rev().filter(|operand| !codes.contains(operand.0));
        stack.extend(waiting.map(|operand| Task::Enter(operand.0)));
    }

    fn code(&mut self, term: Term, start: usize) -> Code {
        let arg = |index: usize| self.store.args(term)[index];
        let lit = match self.store.op(term) {
            Op::Forall(_) => return self.quantifier(term, start),
            _ if chronosmt_quantifiers::function_of(self.store, term).is_some() => {
                return self.application(term);
            }
            Op::Number(_) | Op::Linear => return Code::Number,
            op @ (Op::Ite | Op::Distinct | Op::ToInt)
                if op != Op::Ite || self.store.sort(term) != Sort::BOOL =>
            {
                self.encoding.undefined.push(term);
                return self.unknown(term);
            }
            Op::True => self.encoding.gates.truth(),
            Op::False => !self.encoding.gates.truth(),
            op @ (Op::And | Op::Or) => {
                let mut lits = std::mem::take(&mut self.encoding.lits);
                lits.clear();
                lits.extend(
                    self.encoding.operands[start..]
                        .iter()
                        .map(|&(operand, sign)| self.lit(operand, sign)),
                );
                let all = self.encoding.gates.and(&mut lits, self.sink);
                self.encoding.lits = lits;
                if op == Op::And { all } else { !all }
            }
            Op::Ite => {
                let inputs = [0, 1, 2].map(|index| self.lit(arg(index), true));
                self.encoding.gates.ite(inputs, self.sink)
            }
            Op::Eq if self.store.sort(arg(0)) == Sort::BOOL => {
                let (left, right) = (self.lit(arg(0), true), self.lit(arg(1), true));
                self.encoding.gates.ite([left, right, !right], self.sink)
            }
            Op::Eq if self.store.sort(arg(0)).is_number() => {
                let equal = self.number_equality(arg(0), arg(1));
                self.encoding.lists.equations.push((term, equal));
                equal
            }
            Op::Eq => {
                let sides = [arg(0), arg(1)];
                if self.tested(term).is_some() {
                    self.encoding.undefined.push(term);
                }
                self.node_equality(sides[0], sides[1])
            }
            op @ (Op::Le | Op::Ge) => {
                let named = self.encoding.recorder.as_ref().map(|recorder| recorder.named());
                let lit = self.bound(op, arg(0), arg(1));
                // A new atom may as well stand for this way of writing it.
                if let Some(recorder) = &mut self.encoding.recorder
                    && named <= Some(lit.var().index())
                {
                    recorder.rename(self.store, lit, term);
                }
                lit
            }
            op => unreachable!("{op:?} does not survive simplification"),
        };
        Code::Formula(lit)
    }

    /// For a certificate, a formula whose literal already stands for another gets a copy of it.
    #[cold]
    fn own_code(&mut self, term: Term, code: Code) -> Code {
        let (Code::Formula(lit), Some(recorder)) = (code, &mut self.encoding.recorder) else {
            return code;
        };
        if term <= Term::FALSE || recorder.name(self.store, lit, term) {
            return code;
        }
        let copy = self.sink.var().positive();
        recorder.name(self.store, copy, term);
        self.define(&[!copy, lit], Reason::Valid);
        self.define(&[copy, !lit], Reason::Valid);
        Code::Formula(copy)
    }

    #[inline]
    fn record(&mut self, term: Term, code: Code) {
        match code {
            Code::Formula(lit) => self.name(lit, term),
            Code::Individual(node) => self.encoding.note_node(term, node),
            Code::Number | Code::Bits(_) => {}
        }
        self.encoding.codes.insert(term, code);
        self.encoding
            .origin
            .into_iter()
            .for_each(|origin| self.encoding.origins.insert(term, origin));
        if self.involves_array(term) {
            self.encoding.lists.arrays.push(term);
        }
        let is_inspection = matches!(self.store.role_of(term), Role::Selector(..) | Role::Tag);
        if is_inspection || !self.store.variants(self.store.sort(term)).is_empty() {
            self.encoding.lists.datatypes.push(term);
        }
    }

    #[inline]
    fn involves_array(&self, term: Term) -> bool {
        let is_array = |&term: &Term| self.store.array_parts(self.store.sort(term)).is_some();
        is_array(&term)
            || matches!(self.store.op(term), Op::Apply(_) | Op::Select | Op::Eq)
                && self.store.args(term).iter().any(is_array)
    }

    /// Tells the observer and the recorder that `lit` stands for `formula`, if its variable is new.
    fn name(&mut self, lit: Lit, formula: Term) {
        if let Some(recorder) = &mut self.encoding.recorder {
            recorder.name(self.store, lit, formula);
        }
        if lit.var().index() >= self.encoding.named {
            self.encoding.named = lit.var().index() + 1;
            let is_gate =
                self.store.args(formula).iter().all(|&a| self.store.sort(a) == Sort::BOOL);
            let text = self.store.display_abridged(formula, if is_gate { 8 } else { 200 });
            let (open, close) = if lit.is_positive() { ("", "") } else { ("(not ", ")") };
            self.sink.name(lit.var(), format_args!("{open}{text}{close}"));
        }
    }

    /// Adds a clause that defines a new variable.
    pub(crate) fn define(&mut self, clause: &[Lit], reason: Reason) {
        if let Some(recorder) = &mut self.encoding.recorder {
            recorder.give(self.store, clause, reason);
        }
        self.encoding.gates.require(clause, self.sink);
        self.sink.definition(clause);
    }
}

/// Lists the largest closed terms inside a quantifier. The sign is false for those that are
/// arguments of a function, which a trigger may have to compare.
fn closed_parts(store: &TermStore, formula: Term, parts: &mut Vec<(Term, bool)>) {
    let (mut walk, mut seen) = (PostOrder::start(formula), HashSet::default());
    while let Some(term) =
        walk.next(store, |term| (term != formula && !store.is_open(term)) || seen.contains(&term))
    {
        seen.insert(term);
        let is_attribute = |arg| {
            matches!(
                store.op(arg),
                Op::Pattern | Op::NoPattern | Op::Name(_) | Op::Weight(_) | Op::Definition
            )
        };
        let is_argument = chronosmt_quantifiers::function_of(store, term).is_some();
        let closed =
            store.args(term).iter().filter(|&&arg| !store.is_open(arg) && !is_attribute(arg));
        parts.extend(closed.map(|&arg| (arg, !is_argument)));
    }
}
