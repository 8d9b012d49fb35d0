//! Encoding what belongs to arithmetic: bounds, and equalities between numbers.
//!
//! A number gets a variable only once a bound needs it. Where there are functions, an equality
//! between two terms is an atom of congruence closure, and is *linked* to a pair of bounds either
//! at once or when a model shows the need.

use chronosmt_arith::{Bound, Variable};
use chronosmt_number::Rational;
use chronosmt_proof::Reason;
use chronosmt_sat::{Exhausted, Lit};
use chronosmt_terms::{Op, Sort, Term};

use super::{Encoder, Sink};
use crate::engine::ARITH;
use crate::simplify::{
    Polynomial, are_apart, compare, divide, monomials, not, product, quotient, term_of,
};

impl<S: Sink> Encoder<'_, S> {
    /// The simplified equality `sum = limit`.
    pub(super) fn number_equality(&mut self, sum: Term, limit: Term) -> Lit {
        if let Some([x, y]) = self.equated_terms(sum, limit) {
            return self.shared_equality(x, y);
        }
        let mut bounds = [Op::Le, Op::Ge].map(|op| self.bound(op, sum, limit)).to_vec();
        self.encoding.gates.and(&mut bounds, self.sink)
    }

    pub(super) fn has_mixed_function(&self) -> bool {
        self.encoding.sharing.has_mixed_function || !self.encoding.lists.mixed.is_empty()
    }

    /// The sides of `x - y = 0` or `x = k`, if there are functions to which that could matter.
    fn equated_terms(&self, sum: Term, limit: Term) -> Option<[Term; 2]> {
        if !self.has_mixed_function() {
            return None;
        }
        if self.store.op(sum) != Op::Linear {
            return Some([sum, limit]);
        }
        let mut parts = monomials(self.store, sum);
        let ((x, a), (y, b)) = (parts.next()?, parts.next()?);
        let is_plain = parts.next().is_none() && (a + b).is_zero();
        (is_plain && self.store.as_number(limit)?.is_zero()).then_some([x, y])
    }

    /// The atom of congruence closure that says that two encoded numbers are equal.
    pub(crate) fn shared_equality(&mut self, left: Term, right: Term) -> Lit {
        let truth = self.encoding.gates.truth();
        if left == right || are_apart(self.store, left, right) {
            return if left == right { truth } else { !truth };
        }
        let key = self.store.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::BOOL);
        if let Some(lit) = self.encoding.shared_equalities.get(key) {
            return lit;
        }
        let equal = self.node_equality(left, right);
        self.name(equal, key);
        self.encoding.shared_equalities.insert(key, equal);
        self.encoding.lists.equalities.push((key, equal));
        // Only arithmetic knows that an integer is whole.
        let is_typed =
            |term| self.store.sort(term) == Sort::INT && self.store.as_number(term).is_none();
        let crosses =
            self.store.sort(left) != self.store.sort(right) && (is_typed(left) || is_typed(right));
        if crosses || (self.is_arithmetic(left) && self.is_arithmetic(right)) {
            self.link(left, right);
        }
        equal
    }

    /// Whether arithmetic has a say in the term's value, or is about to.
    fn is_arithmetic(&self, term: Term) -> bool {
        matches!(self.store.op(term), Op::Number(_) | Op::Linear)
            || self.encoding.variables.contains(term)
            || self.encoding.sharing.is_arithmetic(term)
    }

    /// Makes the equality of two encoded numbers or bit-vectors an atom that both theories know.
    pub(crate) fn link(&mut self, left: Term, right: Term) {
        if self.store.width(left) > 0 {
            self.link_vectors(left, right);
            return;
        }
        let equal = self.shared_equality(left, right);
        let key = self.store.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::BOOL);
        if self.encoding.links.contains(key) {
            return;
        }
        self.encoding.links.insert(key, ());
        if equal == !self.encoding.gates.truth() {
            // They can't be equal, which congruence closure has yet to hear.
            let atom = self.node_equality(left, right);
            self.name(atom, key);
            return self.sink.definition(&[!atom]);
        }
        for side in [left, right] {
            if !matches!(self.store.op(side), Op::Number(_) | Op::Linear) {
                self.variable(side);
            }
        }
        self.arithmetic.expect_disequalities();
        let [at_most, at_least] = [Op::Le, Op::Ge].map(|op| self.comparison(op, left, right));
        self.sink.definition(&[!equal, at_most]);
        self.sink.definition(&[!equal, at_least]);
        self.sink.definition(&[equal, !at_most, !at_least]);
    }

    /// The literal of `left <= right` or `left >= right`, over encoded variables.
    fn comparison(&mut self, op: Op, left: Term, right: Term) -> Lit {
        let atom = compare(self.store, op, left, right);
        match *self.store.args(atom) {
            [sum, limit] => self.bound(self.store.op(atom), sum, limit),
            _ if atom == Term::TRUE => self.encoding.gates.truth(),
            _ => !self.encoding.gates.truth(),
        }
    }

    /// The literal of a bound that the integers ask for.
    pub(crate) fn demanded(&mut self, Bound { sum, limit, is_upper }: Bound) -> Lit {
        let terms = &self.encoding.lists.variables;
        let monomials = sum.into_iter().map(|(x, a)| (terms[x.index()], a)).collect();
        let mut sum = Polynomial { constant: Rational::ZERO, monomials };
        sum.normalize();
        let (sum, limit) = (term_of(self.store, sum), self.store.numeral(limit));
        self.comparison(if is_upper { Op::Le } else { Op::Ge }, sum, limit)
    }

    /// `floor <= argument < floor + 1`.
    pub(super) fn define_floor(&mut self, floor: Term) -> Result<(), Exhausted> {
        let argument = self.store.args(floor)[0];
        self.encode(argument)?;
        let next = Polynomial { constant: Rational::ONE, monomials: vec![(floor, Rational::ONE)] };
        let next = term_of(self.store, next);
        let bounds =
            [self.comparison(Op::Le, floor, argument), !self.comparison(Op::Le, next, argument)];
        bounds.into_iter().for_each(|bound| self.define(&[bound], Reason::Definition(floor)));
        Ok(())
    }

    /// Division by an unknown: by zero it is a function of its own, else it undoes a product.
    pub(super) fn define_quotient(&mut self, term: Term) -> Result<(), Exhausted> {
        let (op, store) = (self.store.op(term), &mut *self.store);
        let (a, b, zero) =
            (store.args(term)[0], store.args(term)[1], store.numeral(Rational::ZERO));
        let by_zero =
            if op == Op::Div { quotient(store, a, zero) } else { divide(store, op, a, zero) };
        let exact = if op == Op::Mod { divide(store, Op::IntDiv, a, b) } else { term };
        let multiple = product(store, &[b, exact]);
        let [rest, size] = [(Some(a), multiple), (None, b)].map(|(first, second)| {
            let mut difference =
                first.map_or_else(Polynomial::default, |first| Polynomial::of(store, first));
            difference.add(store, &Rational::from(-1), second);
            difference.expand(store);
            term_of(store, difference)
        });
        let [is_zero, is_positive, is_negative] =
            [Op::Eq, Op::Gt, Op::Lt].map(|op| compare(store, op, b, zero));
        let is_other = not(store, is_zero);
        let mut facts = vec![(is_zero, compare(store, Op::Eq, term, by_zero))];
        match op {
            Op::Div => facts.push((is_other, compare(store, Op::Eq, rest, zero))),
            Op::Mod => facts.push((is_other, compare(store, Op::Eq, rest, term))),
            _ => facts.extend(
                [(is_other, Op::Ge, zero), (is_positive, Op::Lt, b), (is_negative, Op::Lt, size)]
                    .map(|(premise, op, limit)| (premise, compare(store, op, rest, limit))),
            ),
        }
        facts.into_iter().try_for_each(|(premise, conclusion)| {
            self.implication(&[premise], conclusion, Reason::Definition(term))
        })
    }

    /// The literal of `sum <= limit` or `sum >= limit`. The sum's variables are encoded.
    pub(super) fn bound(&mut self, op: Op, sum: Term, limit: Term) -> Lit {
        let value = self.store.as_number(limit).cloned().unwrap_or_default();
        if op == Op::Ge && self.store.sort(sum) == Sort::INT {
            let below = self.store.numeral(value - Rational::ONE);
            return !self.bound(Op::Le, sum, below);
        }
        let term = self.store.intern(op, &[sum, limit], Sort::BOOL);
        if let Some(lit) = self.encoding.bounds.get(term) {
            return lit;
        }
        let (variable, atom) = (self.variable(sum), self.sink.atom(ARITH));
        self.arithmetic.bound(atom, variable, value, op == Op::Ge);
        let lit = atom.lit(op == Op::Le);
        self.name(lit, term);
        self.encoding.bounds.insert(term, lit);
        lit
    }

    /// The variable of a term, or the slack variable of an atom's sum.
    pub(super) fn variable(&mut self, term: Term) -> Variable {
        if let Some(variable) = self.encoding.variables.get(term) {
            return variable;
        }
        let variable = if self.store.op(term) == Op::Linear {
            let parts: Vec<_> = monomials(self.store, term).map(|(x, a)| (x, a.clone())).collect();
            let parts = parts.into_iter().map(|(x, a)| (self.variable(x), a)).collect();
            self.arithmetic.sum(parts)
        } else {
            self.arithmetic.variable(self.store.sort(term) == Sort::INT)
        };
        self.encoding.variables.insert(term, variable);
        self.encoding.lists.variables.push(term);
        variable
    }
}
