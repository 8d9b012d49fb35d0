//! Bit-blasting: a bit-vector becomes a literal per bit, and an operator its circuit.
//!
//! A large multiplier or divider first gets free bits, and its circuit only once a full assignment
//! has given those the wrong value.

use chronosmt_bitvec as circuits;
use chronosmt_number::{BitVector, Rational};
use chronosmt_proof::Reason;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{BvOp, Op, Sort, Term};
use circuits::Gates as _;

use super::{Code, Encoder, Encoding, Sink};
use crate::simplify::{bitvectors, compare, divide, sum};

/// The cells from which a multiplier or a divider waits.
const COSTLY_CELLS: usize = 200;
/// The budget's steps for a gate.
const GATE_STEPS: usize = 30;

impl Encoding {
    /// The bits of an encoded bit-vector of this width, the lowest first.
    pub(crate) fn bits(&self, term: Term, width: u32) -> &[Lit] {
        let Some(Code::Bits(start)) = self.codes.get(term) else {
            unreachable!("a bit-vector is encoded before its bits are used")
        };
        &self.lists.bits[start as usize..][..width as usize]
    }

    /// Its value, where its bits mean what they should: if they are free, or pinned.
    pub(crate) fn vector(&self, term: Term, width: u32, holds: impl Fn(Lit) -> bool) -> BitVector {
        BitVector::from_bits(self.bits(term, width).iter().map(|&bit| holds(bit)))
    }
}

impl<S: Sink> circuits::Gates for Encoder<'_, S> {
    type Bit = Lit;
    type Stop = Exhausted;

    fn truth(&self) -> Lit {
        self.encoding.gates.truth()
    }

    fn all(&mut self, bits: &[Lit]) -> Lit {
        let Encoding { gates, lits, .. } = &mut *self.encoding;
        bits.clone_into(lits);
        let output = gates.and(lits, self.sink);
        self.wire(output)
    }

    fn choose(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let output = self.encoding.gates.choose([condition, then, otherwise], self.sink);
        self.wire(output)
    }

    fn parity(&mut self, bits: [Lit; 3]) -> Lit {
        let output = self.encoding.gates.parity(bits, self.sink);
        self.wire(output)
    }

    fn majority(&mut self, bits: [Lit; 3]) -> Lit {
        let output = self.encoding.gates.majority(bits, self.sink);
        self.wire(output)
    }

    fn spend(&mut self, gates: usize) -> Result<(), Exhausted> {
        self.sink.spend(GATE_STEPS * gates)
    }
}

impl<S: Sink> Encoder<'_, S> {
    /// Tells the recorder that a variable is part of a circuit.
    #[inline]
    fn wire(&mut self, bit: Lit) -> Lit {
        if let Some(recorder) = &mut self.encoding.recorder
            && bit.var() != self.encoding.gates.truth().var()
        {
            recorder.note_wire(bit.var());
        }
        bit
    }

    fn word(&self, term: Term) -> Vec<Lit> {
        self.encoding.bits(term, self.store.width(term)).to_vec()
    }

    fn keep(&mut self, word: Vec<Lit>) -> Code {
        let start = self.encoding.lists.bits.len() as u32;
        self.encoding.lists.bits.extend(word);
        Code::Bits(start)
    }

    pub(super) fn free_bits(&mut self, width: u32) -> Code {
        let free = |_| {
            let bit = self.sink.var().positive();
            self.wire(bit)
        };
        let word = (0..width).map(free).collect();
        self.keep(word)
    }

    /// Makes each bit of a term equivalent to its meaning, so that an assignment gives its value.
    pub(super) fn pin(&mut self, term: Term) {
        for bit in self.word(term) {
            self.encoding.gates.require(&[bit, !bit], self.sink);
        }
    }

    /// Has the free bits of a term that has a class start at a value of their own. If all started
    /// at zero, every two classes would be equal by accident.
    pub(super) fn spread(&mut self, term: Term, code: Code) {
        let (Code::Bits(start), Op::Apply(_) | Op::Select) = (code, self.store.op(term)) else {
            return;
        };
        let (lists, width) = (&self.encoding.lists, self.store.width(term).min(u32::BITS));
        for at in (0..width).filter(|at| lists.vectors.len() >> at & 1 == 1) {
            self.sink.prefer(lists.bits[(start + at) as usize]);
        }
    }

    fn tie(&mut self, left: Lit, right: Lit) {
        self.define(&[!left, right], Reason::Circuit);
        self.define(&[left, !right], Reason::Circuit);
    }

    /// A literal that passes between a formula and a circuit. For a certificate it is a copy, so
    /// that the two share no gate.
    fn across(&mut self, lit: Lit, name: impl FnOnce(&mut Self, Lit)) -> Lit {
        if self.encoding.recorder.is_none() {
            return lit;
        }
        let copy = self.sink.var().positive();
        name(self, copy);
        self.tie(copy, lit);
        copy
    }

    /// Builds gates that have both directions.
    fn circuit<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.encoding.gates.two_way = true;
        let result = build(self);
        self.encoding.gates.two_way = false;
        result
    }

    /// The code of an operator that takes or gives a bit-vector, over encoded operands.
    pub(super) fn blast(&mut self, term: Term) -> Result<Code, Exhausted> {
        let (op, width) = (self.store.op(term), self.store.width(term));
        if matches!(op, Op::Bv(BvOp::UbvToInt) | Op::IntToBv(_) | Op::Distinct) {
            self.encoding.undefined.push(term);
            return Ok(self.unknown(term));
        }
        if width == 0 {
            let [a, b] = [0, 1].map(|at| self.word(self.store.args(term)[at]));
            self.spend(a.len())?;
            let output = self.circuit(|gates| match op {
                Op::Eq => circuits::equal(gates, &a, &b),
                _ => circuits::less(gates, &a, &b, op == Op::Bv(BvOp::Slt)),
            });
            let atom = self.across(output, |this, copy| this.name(copy, term));
            let is_shared = |&side: &Term| self.encoding.node(side).is_some();
            if op == Op::Eq && self.store.args(term).iter().all(is_shared) {
                self.link_vectors(self.store.args(term)[0], self.store.args(term)[1]);
            }
            return Ok(Code::Formula(atom));
        }
        if self.encoding.delays_circuits && self.cells(term) >= COSTLY_CELLS {
            self.spend(width as usize)?;
            self.store.args(term).to_vec().into_iter().for_each(|operand| self.pin(operand));
            self.encoding.lists.delayed.push(term);
            return Ok(self.free_bits(width));
        }
        self.circuit(|this| this.operate(term)).map(|word| self.keep(word))
    }

    /// About the size of a multiplier or divider of two unknowns, and 0 for any other term.
    fn cells(&self, term: Term) -> usize {
        let open = |&operand: &Term| {
            let bits = self.encoding.bits(operand, self.store.width(operand));
            bits.iter().filter(|bit| bit.var() != self.truth().var()).count()
        };
        match (self.store.op(term), self.store.args(term)) {
            (Op::Bv(BvOp::Mul | BvOp::Udiv | BvOp::Urem), [a, b]) => open(a) * open(b),
            _ => 0,
        }
    }

    /// Gives a delayed term its circuit.
    pub(crate) fn blast_delayed(&mut self, term: Term) -> Result<(), Exhausted> {
        let exact = self.circuit(|this| this.operate(term))?;
        self.word(term).into_iter().zip(exact).for_each(|(free, exact)| self.tie(free, exact));
        Ok(())
    }

    fn operate(&mut self, term: Term) -> Result<Vec<Lit>, Exhausted> {
        let (args, truth) = (self.store.args(term).to_vec(), self.truth());
        let width = self.store.width(term) as usize;
        self.spend(width * args.len().max(1))?;
        if let Some(value) = self.store.as_bitvector(term) {
            return Ok((0..value.width())
                .map(|at| if value.bit(at) { truth } else { !truth })
                .collect());
        }
        Ok(match self.store.op(term) {
            Op::Extract(low) => {
                self.encoding.bits(args[0], low + width as u32)[low as usize..].to_vec()
            }
            Op::SignExtend(_) => {
                let mut word = self.word(args[0]);
                word.resize(width, word[word.len() - 1]);
                word
            }
            Op::Ite => {
                let condition = self.lit(args[0], true);
                let condition = self.across(condition, |this, copy| _ = this.wire(copy));
                let branches = self.word(args[1]).into_iter().zip(self.word(args[2]));
                branches.map(|(then, otherwise)| self.choose(condition, then, otherwise)).collect()
            }
            Op::Bv(BvOp::Concat) => args.iter().rev().flat_map(|&part| self.word(part)).collect(),
            Op::Bv(BvOp::Add) => self.sum(&args, width)?,
            Op::Bv(BvOp::Mul) if self.store.as_bitvector(args[0]).is_some() => {
                self.sum(&[term], width)?
            }
            Op::Bv(op) => self.binary(op, self.word(args[0]), self.word(args[args.len() - 1]))?,
            op => unreachable!("{op:?} does not survive simplification"),
        })
    }

    fn binary(
        &mut self,
        op: BvOp,
        mut a: Vec<Lit>,
        mut b: Vec<Lit>,
    ) -> Result<Vec<Lit>, Exhausted> {
        let zero = !self.truth();
        match op {
            BvOp::Not => a.iter_mut().for_each(|bit| *bit = !*bit),
            BvOp::And => a.iter_mut().zip(b).for_each(|(bit, b)| *bit = self.all(&[*bit, b])),
            BvOp::Xor => a.iter_mut().zip(b).for_each(|(bit, b)| *bit = self.xor(*bit, b)),
            BvOp::Mul => {
                let zeros = |word: &[Lit]| word.iter().filter(|&&bit| bit == zero).count();
                if zeros(&a) > zeros(&b) {
                    std::mem::swap(&mut a, &mut b);
                }
                return circuits::multiply(self, &a, &b);
            }
            BvOp::Udiv | BvOp::Urem => {
                let [quotient, rest] = circuits::divide(self, &a, &b)?;
                return Ok(if op == BvOp::Udiv { quotient } else { rest });
            }
            BvOp::Shl => {
                a.reverse();
                circuits::shift_down(self, &mut a, &b, zero)?;
                a.reverse();
            }
            BvOp::Lshr | BvOp::Ashr => {
                let fill = if op == BvOp::Ashr { a[a.len() - 1] } else { zero };
                circuits::shift_down(self, &mut a, &b, fill)?;
            }
            op => unreachable!("{op:?} does not survive simplification"),
        }
        Ok(a)
    }

    /// The sum of monomials, those that are subtracted last, so that no negation is built.
    fn sum(&mut self, monomials: &[Term], width: usize) -> Result<Vec<Lit>, Exhausted> {
        let mut parts =
            Vec::from_iter(monomials.iter().map(|&m| bitvectors::monomial(self.store, m)));
        parts.sort_by_key(|part| part.1.is_negative());
        let mut sum = vec![!self.truth(); width];
        for (term, factor) in parts {
            let (factor, word) =
                (Vec::from_iter((0..factor.width()).map(|at| factor.bit(at))), self.word(term));
            circuits::add_multiple(self, &mut sum, &factor, &word)?;
        }
        Ok(sum)
    }

    /// The atom of congruence closure that says that two encoded bit-vectors are equal, tied to
    /// their bits.
    pub(crate) fn link_vectors(&mut self, left: Term, right: Term) -> Lit {
        if left == right {
            return self.truth();
        }
        let key = self.store.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::BOOL);
        self.encoding.shared_equalities.get(key).unwrap_or_else(|| {
            let atom = self.node_equality(left, right);
            self.name(atom, key);
            self.encoding.shared_equalities.insert(key, atom);
            let (a, b) = (self.word(left), self.word(right));
            let same = self.circuit(|gates| circuits::equal(gates, &a, &b));
            self.tie(atom, same);
            atom
        })
    }

    /// An unsigned value is the sum of its bits' weights, and that of `int_to_bv` is a remainder.
    pub(super) fn define_conversion(&mut self, term: Term) -> Result<(), Exhausted> {
        let (arg, store) = (self.store.args(term)[0], &mut *self.store);
        let (vector, value) = match store.width(term) {
            0 => (arg, term),
            width => {
                let modulus = bitvectors::power_of_two(store, width);
                (term, divide(store, Op::Mod, arg, modulus))
            }
        };
        // The weights take space quadratic in the width.
        let width = store.width(vector);
        let weigh = |at: u32| {
            self.sink.spend(GATE_STEPS * (1 + at as usize / 32))?;
            Ok(bitvectors::weighted_bit(store, vector, at))
        };
        let weights: Vec<Term> = (0..width).map(weigh).collect::<Result<_, _>>()?;
        let sum = sum(store, Op::Add, &weights);
        let limit = bitvectors::power_of_two(store, width);
        let zero = store.numeral(Rational::ZERO);
        for (op, other) in [(Op::Eq, sum), (Op::Ge, zero), (Op::Lt, limit)] {
            let fact = compare(self.store, op, value, other);
            self.implication(&[], fact, Reason::Circuit)?;
        }
        Ok(())
    }
}
