//! A decision procedure for tiny queries that is simple enough to trust.
//!
//! It shares no code with the solver, not even the rationals. [`translate`] reduces a query to a
//! circuit over linear constraints, this file enumerates the truth values of the circuit's inputs,
//! and [`linear`] decides each conjunction. There is no learning and no propagation. [`integers`]
//! tries the points of a box, so a query that is unbounded and has no solution there gets no answer.

mod integers;
mod linear;
mod translate;

use crate::{Answer, Query, Sexp};
use integers::Verdict;
use linear::{Constraint, Fuel};

/// The work, in gates evaluated and coefficients computed, after which a query is given up.
const FUEL: usize = 100_000;

/// A node of a circuit. It refers only to earlier nodes, by index; the last is the output.
#[derive(Clone, Debug, PartialEq)]
enum Gate {
    Variable(usize),
    Atom(Constraint),
    Not(usize),
    And(Vec<usize>),
}

/// The answer to `query`, or `None` if it is out of reach, as bit-vectors are.
pub fn brute_force(query: &Query) -> Option<Answer> {
    let has_bits = |node: &Sexp| {
        let text = node.to_string();
        ["#b", "(_ bv", "BitVec"].iter().any(|mark| text.contains(mark))
    };
    if query.signature.iter().copied().chain(query.formulas()).any(has_bits) {
        return None;
    }
    let (gates, integers) = translate::circuit(query)?;
    let mut search = Search {
        inputs: vec![None; gates.len()],
        gates,
        constraints: Vec::new(),
        integers,
        is_open: false,
        fuel: Fuel(FUEL),
    };
    if search.is_satisfiable()? {
        Some(Answer::Sat)
    } else {
        (!search.is_open).then_some(Answer::Unsat)
    }
}

struct Search {
    gates: Vec<Gate>,
    /// The values chosen for variables and atoms.
    inputs: Vec<Option<bool>>,
    /// The chosen atoms, negated where they are false.
    constraints: Vec<Constraint>,
    /// The variables that must be whole.
    integers: Vec<usize>,
    /// Whether a conjunction that was passed over may have a solution outside the box.
    is_open: bool,
    fuel: Fuel,
}

impl Search {
    fn is_satisfiable(&mut self) -> Option<bool> {
        self.fuel.burn(self.gates.len())?;
        let values = self.evaluate();
        let output = self.gates.len() - 1;
        if values[output] == Some(false) || !linear::is_feasible(&self.constraints, &mut self.fuel)?
        {
            return Some(false);
        }
        if values[output] == Some(true) {
            let verdict = integers::solve(&self.constraints, &self.integers, &mut self.fuel)?;
            self.is_open |= verdict == Verdict::Open;
            return Some(verdict == Verdict::Solvable);
        }
        let input = self.open_input(output, &values);
        let outer = self.constraints.len();
        for value in [true, false] {
            self.inputs[input] = Some(value);
            if let Gate::Atom(atom) = &self.gates[input] {
                self.constraints.push(if value { atom.clone() } else { atom.negated() });
            }
            if self.is_satisfiable()? {
                return Some(true);
            }
            self.constraints.truncate(outer);
        }
        self.inputs[input] = None;
        Some(false)
    }

    /// The value of each gate in three-valued logic.
    fn evaluate(&self) -> Vec<Option<bool>> {
        let mut values = self.inputs.clone();
        for (index, gate) in self.gates.iter().enumerate() {
            values[index] = match gate {
                Gate::Variable(_) | Gate::Atom(_) => values[index],
                Gate::Not(inner) => values[*inner].map(|value| !value),
                Gate::And(parts) if parts.iter().any(|&it| values[it] == Some(false)) => {
                    Some(false)
                }
                Gate::And(parts) => parts.iter().all(|&it| values[it].is_some()).then_some(true),
            };
        }
        values
    }

    /// An input without a value on which `gate`, which has none either, depends.
    fn open_input(&self, gate: usize, values: &[Option<bool>]) -> usize {
        let open = match &self.gates[gate] {
            Gate::Variable(_) | Gate::Atom(_) => None,
            Gate::Not(inner) => Some(inner),
            Gate::And(parts) => parts.iter().find(|&&part| values[part].is_none()),
        };
        open.map_or(gate, |&inner| self.open_input(inner, values))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Answer::{Sat, Unsat};
    use crate::Script;

    #[test]
    fn known_answers() {
        let signature = "(set-logic QF_UFLRA)(declare-sort U 0)(declare-const a U)(declare-const b U)
            (declare-const x Real)(declare-const y Real)(declare-const p Bool)(declare-const q Bool)
            (declare-fun f (Real) U)(declare-fun g (Bool) U)(define-fun over ((y Real)) Bool (> y x))";
        for (formula, answer) in [
            ("(< 0 x y 0.001)", Sat),
            ("(and (< x y) (<= (* 2 y) (+ x x)))", Unsat),
            ("(and (<= x y x) (distinct (f x) (f y)))", Unsat),
            ("(and (<= x y) (distinct (f x) (f y) a b))", Sat),
            ("(distinct (g p) (g q) (g (< x y)))", Unsat),
            ("(and (= (ite p a b) a) (not p) (distinct a b))", Unsat),
            ("(let ((x y)) (over x))", Sat),
            ("(not (=> p q p))", Unsat),
            ("(and (xor p q true) (distinct p q))", Unsat),
            ("(distinct (/ x 0) (/ y 0) (- 1 2 3))", Sat),
            ("(and (= x y) (distinct (/ x 0) (/ y 0)))", Unsat),
        ] {
            let script: Script =
                format!("{signature}(assert {formula})(check-sat)").parse().unwrap();
            assert_eq!(brute_force(&script.queries()[0]), Some(answer), "{formula}");
        }
    }

    #[test]
    fn known_answers_over_integers_and_arrays() {
        let signature = "(set-logic ALL)(declare-const m Int)(declare-const n Int)(declare-const x Real)
            (declare-fun f (Int) Int)(declare-const a (Array Int Int))(declare-const b (Array Int Int))
            (declare-const s (Array Bool Bool))(define-fun all ((e Int)) (Array Int Int)
            ((as const (Array Int Int)) e))(declare-fun g ((Array Int Int)) Bool)";
        for (formula, answer) in [
            ("(< 0 n 1)", Some(Unsat)),
            ("(and (< 0 x 1) (= (* 2 x) n))", Some(Sat)),
            ("(and (< 0 x 1) (is_int x))", Some(Unsat)),
            ("(and (<= 0 m 5) (= (* 2 m) (+ (* 2 n) 1)))", Some(Unsat)),
            ("(= (* 2 m) (+ (* 2 n) 1))", None),
            ("(> n 100)", None),
            ("(and (= n (- 7)) (= (div n (- 2)) 4) (= (mod n (- 2)) 1) (= (abs n) 7))", Some(Sat)),
            ("(and (= x (- 0.5)) (distinct (to_int x) (- 1)))", Some(Unsat)),
            ("(and (< 3 n 6) ((_ divisible 3) n))", Some(Unsat)),
            ("(distinct (div n 0) (mod n 0) n)", Some(Sat)),
            ("(and (<= 0 n 1) (distinct (f n) (f 0) (f 1)))", Some(Unsat)),
            ("(distinct a (store a n (select a n)))", Some(Unsat)),
            ("(and (= (store a n 0) (store b n 0)) (distinct a b))", Some(Sat)),
            ("(and (= a b) (g a) (not (g b)))", Some(Unsat)),
            ("(= (store (all 0) n 1) (all 1))", Some(Unsat)),
            (
                "(and (select s true) (select s false) (distinct s ((as const (Array Bool Bool)) true)))",
                Some(Unsat),
            ),
        ] {
            let script: Script =
                format!("{signature}(assert {formula})(check-sat)").parse().unwrap();
            assert_eq!(brute_force(&script.queries()[0]), answer, "{formula}");
        }
    }
}
