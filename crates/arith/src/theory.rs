//! The theory: one store of bounds, checked as a graph while all are differences, else by simplex.

use chronosmt_number::Rational;
use chronosmt_sat::{Assignment, Context, Lit, Theory, Transaction, Var};

use crate::difference::{Graph, Misfit};
use crate::integer::{Demand, Integers};
use crate::simplex::Simplex;
use crate::{Counters, Delta, Variable};

struct Frame {
    variables: usize,
    atoms: usize,
}

/// A solver for bounds on linear sums over the reals and the integers.
///
/// As a [`Theory`] it decides the bounds as if all variables were real. Its owner then calls
/// [`check_integers`](Self::check_integers), and makes the atoms that this asks for.
pub struct Arithmetic {
    simplex: Simplex,
    /// Gone for good once something doesn't fit.
    graph: Option<Graph>,
    integers: Integers,
    frames: Vec<Frame>,
    has_disequalities: bool,
}

impl Default for Arithmetic {
    fn default() -> Self {
        Self {
            simplex: Simplex::default(),
            graph: Some(Graph::default()),
            integers: Integers::default(),
            frames: Vec::new(),
            has_disequalities: false,
        }
    }
}

impl Arithmetic {
    /// A new variable of the problem.
    pub fn variable(&mut self, is_integer: bool) -> Variable {
        self.add(Vec::new(), is_integer)
    }

    /// A slack variable for a sum of distinct problem variables with non-zero integer coefficients.
    pub fn sum(&mut self, monomials: Vec<(Variable, Rational)>) -> Variable {
        let is_integer = monomials.iter().all(|&(x, _)| self.simplex.sums.is_integer(x));
        self.add(monomials, is_integer)
    }

    fn add(&mut self, monomials: Vec<(Variable, Rational)>, is_integer: bool) -> Variable {
        if let Some(Err(Misfit)) =
            self.graph.as_mut().map(|g| g.add_variable(&monomials, is_integer))
        {
            self.use_simplex();
        }
        self.simplex.add(monomials, is_integer)
    }

    /// Makes `atom` mean `variable <= limit`, or `variable < limit` if strict. No other atom may
    /// mean the same. An integer variable takes only weak bounds with integer limits.
    pub fn bound(&mut self, atom: Var, variable: Variable, limit: Rational, strict: bool) {
        let Simplex { bounds, sums, .. } = &mut self.simplex;
        bounds.add_atom(atom, variable, limit, strict, sums.is_integer(variable));
        if let Some(Err(Misfit)) = self.graph.as_mut().map(|graph| graph.add_atom(bounds)) {
            self.use_simplex();
        }
    }

    /// Leaves all to simplex from now on, differences too.
    pub fn use_simplex(&mut self) {
        if let Some(graph) = self.graph.take() {
            self.simplex.counters.relaxations += graph.relaxations;
            self.simplex.bounds.mark_all_tightened();
        }
    }

    /// Sets whether to hint the bounds that follow from those on the rest of a sum.
    pub fn set_propagation(&mut self, on: bool) {
        self.simplex.propagates = on;
    }

    /// Says that pairs of bounds stand for equalities of another theory. If two integers that must
    /// differ are equal now, their values are no guide to their order, and no phase is suggested.
    pub fn expect_disequalities(&mut self) {
        self.has_disequalities = true;
    }

    /// Makes every conflict name all the bounds that it rests on, even those that hold outright.
    pub fn explain_in_full(&mut self) {
        self.simplex.explains_in_full = true;
    }

    /// The implications between bounds that the next check would otherwise give as lemmas.
    pub fn take_axioms(&mut self) -> impl Iterator<Item = [Lit; 2]> {
        self.simplex.bounds.rank_new_atoms();
        self.simplex.bounds.take_axioms()
    }

    /// What the solver has done so far.
    pub fn counters(&self) -> Counters {
        let mut counters = self.simplex.counters.clone();
        counters.relaxations += self.graph.as_ref().map_or(0, |graph| graph.relaxations);
        counters
    }

    /// After a check without conflict, makes the integer variables whole, or says what must be
    /// added before they can be.
    pub fn check_integers(&mut self, context: &mut Context<'_>) -> Vec<Demand> {
        match self.graph {
            Some(_) => Vec::new(),
            None => self.integers.check(&mut self.simplex, context),
        }
    }

    /// The variable's value, which is within all bounds after a check without conflict.
    pub fn value(&self, variable: Variable) -> Delta {
        match &self.graph {
            Some(graph) => graph.value(variable).into(),
            None => self.simplex.value(variable),
        }
    }

    /// A positive δ at which the values are within all bounds, and at which those in `apart`
    /// that differ still do.
    pub fn safe_delta(&self, apart: Vec<Delta>) -> Rational {
        match self.graph {
            Some(_) => Rational::ONE,
            None => self.simplex.safe_delta(apart),
        }
    }

    /// In a feasible state, tries to move a problem variable by about `amount` of its smallest
    /// steps, so that it no longer equals others by accident. Returns whether it moved.
    pub fn nudge(&mut self, variable: Variable, amount: i64) -> bool {
        match &mut self.graph {
            Some(graph) => graph.nudge(variable, amount),
            None => self.simplex.nudge(variable, amount),
        }
    }
}

impl Theory for Arithmetic {
    fn apply(&mut self, transaction: &Transaction<'_>) {
        let bounds = &mut self.simplex.bounds;
        bounds.rank_new_atoms();
        bounds.retract(transaction.removed());
        if let Some(graph) = &mut self.graph {
            graph.follow(transaction, bounds);
        }
        transaction.added().iter().for_each(|&lit| bounds.assert(lit));
    }

    fn check(&mut self, context: &mut Context<'_>) {
        let Simplex { bounds, propagator, propagates, .. } = &mut self.simplex;
        bounds.rank_new_atoms();
        bounds.take_axioms().for_each(|axiom| context.lemma(axiom));
        match &mut self.graph {
            Some(graph) => {
                let wants_hints = *propagates && context.wants_hints();
                graph.check(bounds, wants_hints.then_some(&mut propagator.reasons), context)
            }
            None => self.simplex.check(context),
        }
    }

    fn explain(&mut self, lit: Lit, _: Assignment<'_>, premises: &mut Vec<Lit>) {
        premises.extend_from_slice(self.simplex.propagator.reasons.premises(lit));
    }

    /// The value that the atom has now, so that deciding it costs no repair.
    fn phase(&mut self, atom: Var) -> Option<bool> {
        let bounds = &self.simplex.bounds;
        match &self.graph {
            Some(graph) => graph.phase(bounds.place(atom)?, bounds),
            None => {
                let atom = bounds.atom(atom)?;
                let is_tie = self.has_disequalities
                    && atom.is_integer
                    && matches!(atom.limit.to_i64(), Some(-1 | 0))
                    && self.simplex.sums.is_slack(atom.variable)
                    && self.simplex.value(atom.variable).real.is_zero();
                (!is_tie).then(|| self.simplex.suits(atom))
            }
        }
    }

    fn literals(&self) -> Option<Vec<Lit>> {
        Some(self.simplex.bounds.asserted().collect())
    }

    fn push(&mut self) {
        let Simplex { bounds, sums, in_frame, .. } = &mut self.simplex;
        // Older atoms must be tied to each other, not through atoms that a pop takes away.
        bounds.rank_new_atoms();
        self.frames.push(Frame { variables: sums.len(), atoms: bounds.atoms().len() });
        *in_frame = true;
    }

    fn pop(&mut self) {
        let Some(Frame { variables, atoms }) = self.frames.pop() else { return };
        self.simplex.in_frame = !self.frames.is_empty();
        self.simplex.bounds.truncate_atoms(atoms);
        self.simplex.truncate(variables);
        self.integers = Integers::default();
        self.graph.iter_mut().for_each(|graph| graph.truncate(variables, &self.simplex.bounds));
    }
}
