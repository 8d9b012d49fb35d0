//! Encoding what belongs to the theories: applications, equalities and bounds.

use chronosmt_arith::Variable;
use chronosmt_euf::Node;
use chronosmt_sat::Lit;
use chronosmt_terms::{Func, Op, Sort, Term};

use super::sharing::is_mixed;
use super::{Code, Encoder, Sink};
use crate::engine::{ARITH, EUF};
use crate::simplify::{compare, monomials};

impl<S: Sink> Encoder<'_, S> {
    /// A term of this sort about which nothing is known yet.
    pub(super) fn unknown(&mut self, sort: Sort) -> Code {
        match sort {
            Sort::BOOL => Code::Formula(self.sink.var().positive()),
            Sort::REAL => Code::Variable(self.simplex.variable()),
            _ => Code::Individual(self.egraph.constant()),
        }
    }

    pub(super) fn application(&mut self, term: Term, func: Func) -> Code {
        self.encoding.applications.push(term);
        let (sort, arity) = (self.store.sort(term), self.store.args(term).len());
        if arity == 0 {
            return self.unknown(sort);
        }
        if is_mixed(self.store, term) {
            self.encoding.mixed.push(term);
        }
        let args: Vec<Node> =
            (0..arity).map(|index| self.node(self.store.args(term)[index])).collect();
        let node = self.egraph.application(func.index() as u32, &args);
        let code = match sort {
            Sort::BOOL => Code::Formula(self.predicate(node)),
            Sort::REAL => self.unknown(sort),
            _ => return Code::Individual(node),
        };
        self.encoding.nodes.insert(term, node);
        code
    }

    fn predicate(&mut self, node: Node) -> Lit {
        let atom = self.sink.atom(EUF);
        self.egraph.predicate(atom, node);
        atom.positive()
    }

    /// The node of an encoded term. A formula or a number gets one when it is first needed.
    fn node(&mut self, term: Term) -> Node {
        if let Some(node) = self.encoding.node(term) {
            return node;
        }
        let node = match self.store.op(term) {
            Op::True => Node::TRUE,
            Op::False => Node::FALSE,
            Op::Number(_) => self.egraph.value(),
            _ if self.store.sort(term) == Sort::BOOL => {
                let node = self.egraph.constant();
                let (atom, formula) = (self.predicate(node), self.lit(term, true));
                self.name(atom, term);
                self.define(&[!atom, formula]);
                self.define(&[atom, !formula]);
                node
            }
            _ => self.egraph.constant(),
        };
        self.encoding.nodes.insert(term, node);
        node
    }

    fn node_equality(&mut self, left: Term, right: Term) -> Lit {
        let (left, right) = (self.node(left), self.node(right));
        let atom = self.sink.atom(EUF);
        self.egraph.equality(atom, left, right);
        atom.positive()
    }

    /// A simplified equality that isn't Boolean.
    pub(super) fn equality(&mut self, left: Term, right: Term) -> Lit {
        if self.store.sort(left) != Sort::REAL {
            return self.node_equality(left, right);
        }
        if let Some([x, y]) = self.equated_variables(left, right) {
            return self.shared_equality(x, y);
        }
        let mut bounds = [Op::Le, Op::Ge].map(|op| self.bound(op, left, right)).to_vec();
        self.encoding.gates.and(&mut bounds, self.sink)
    }

    /// The `x` and `y` of `x - y = 0`, if there are functions to which that could matter.
    fn equated_variables(&self, sum: Term, limit: Term) -> Option<[Term; 2]> {
        let matters = self.encoding.sharing.has_mixed_function || !self.encoding.mixed.is_empty();
        if !matters || self.store.op(sum) != Op::Linear || !self.store.as_number(limit)?.is_zero() {
            return None;
        }
        let mut parts = monomials(self.store, sum);
        let ((x, a), (y, b)) = (parts.next()?, parts.next()?);
        (parts.next().is_none() && (a + b).is_zero()).then_some([x, y])
    }

    /// An atom that tells both theories that two encoded numbers are equal.
    pub(crate) fn shared_equality(&mut self, left: Term, right: Term) -> Lit {
        let key = self.store.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::BOOL);
        if let Some(lit) = self.encoding.shared_equalities.get(key) {
            return lit;
        }
        let [at_most, at_least] = [Op::Le, Op::Ge].map(|op| {
            let atom = compare(self.store, op, left, right);
            match *self.store.args(atom) {
                [sum, limit] => self.bound(self.store.op(atom), sum, limit),
                _ if atom == Term::TRUE => self.encoding.gates.truth(),
                _ => !self.encoding.gates.truth(),
            }
        });
        let equal = self.node_equality(left, right);
        self.name(equal, key);
        self.sink.definition(&[!equal, at_most]);
        self.sink.definition(&[!equal, at_least]);
        self.sink.definition(&[equal, !at_most, !at_least]);
        self.encoding.shared_equalities.insert(key, equal);
        equal
    }

    /// The literal of `sum <= limit` or `sum >= limit`. The sum's variables are encoded.
    pub(super) fn bound(&mut self, op: Op, sum: Term, limit: Term) -> Lit {
        let term = self.store.intern(op, &[sum, limit], Sort::BOOL);
        if let Some(lit) = self.encoding.bounds.get(term) {
            return lit;
        }
        let (variable, atom) = (self.variable(sum), self.sink.atom(ARITH));
        let limit = self.store.as_number(limit).cloned().unwrap_or_default();
        self.simplex.bound(atom, variable, limit, op == Op::Ge);
        let lit = atom.lit(op == Op::Le);
        self.name(lit, term);
        self.encoding.bounds.insert(term, lit);
        lit
    }

    fn variable(&mut self, sum: Term) -> Variable {
        let encoding = &mut *self.encoding;
        let variable_of = |term| match encoding.codes.get(term) {
            Some(Code::Variable(variable)) => Some(variable),
            _ => None,
        };
        if let Some(variable) = variable_of(sum).or_else(|| encoding.slacks.get(sum)) {
            return variable;
        }
        let parts =
            monomials(self.store, sum).filter_map(|(x, a)| Some((variable_of(x)?, a.clone())));
        let slack = self.simplex.sum(parts.collect());
        encoding.slacks.insert(sum, slack);
        slack
    }
}
