//! Solving linear equations over the integers, as in Griggio (2012), with real unknowns among them.
//!
//! An equation is solved for a real unknown, or for an integer one whose coefficient is ±1. Failing
//! that, a unimodular change of unknowns reduces its coefficients, as in Euclid's algorithm. The
//! unknowns that stay free are the *parameters*: the solutions are exactly the images of their
//! values, and each integer parameter is an integer combination of the first unknowns.
//!
//! An unknown with a fixed value stays in the forms as a symbol. A fact about multiples then rests
//! only on the values that matter to it, which makes for far more general conflicts.

use chronosmt_number::Rational;

use super::form::{Form, round};

struct Unknown {
    is_integer: bool,
    fixed: Option<Rational>,
    /// In terms of the first unknowns.
    definition: Form,
    solution: Option<Solution>,
}

struct Solution {
    /// Over unknowns that were free when it was last updated.
    value: Form,
    sources: Sources,
}

/// What a derived fact rests on.
#[derive(Clone, Default)]
pub(super) struct Sources {
    equation: Option<u32>,
    /// The unknowns whose solutions were put in.
    unknowns: Vec<u32>,
    /// The unknowns whose fixed values were.
    pub(super) fixed: Vec<u32>,
}

/// The equations have no solution: they make an integer combination equal to a fraction.
pub(super) struct Unsolvable {
    pub(super) sources: Sources,
}

pub(super) struct Equations {
    unknowns: Vec<Unknown>,
    pub(super) steps: usize,
}

impl Equations {
    /// Takes for each unknown whether it is an integer, and its value if that is fixed.
    pub(super) fn new(unknowns: impl Iterator<Item = (bool, Option<Rational>)>) -> Self {
        let unknown = |(x, (is_integer, fixed))| Unknown {
            is_integer,
            fixed,
            definition: Form::unknown(x),
            solution: None,
        };
        Self { unknowns: (0..).zip(unknowns).map(unknown).collect(), steps: 0 }
    }

    pub(super) fn is_integer(&self, x: u32) -> bool {
        self.unknowns[x as usize].is_integer
    }

    pub(super) fn definition(&self, x: u32) -> &Form {
        &self.unknowns[x as usize].definition
    }

    fn solution(&self, x: u32) -> Option<&Solution> {
        self.unknowns[x as usize].solution.as_ref()
    }

    pub(super) fn parameters(&self) -> Vec<u32> {
        (0..self.unknowns.len() as u32)
            .filter(|&x| self.solution(x).is_none() && self.fixed(x).is_none())
            .collect()
    }

    fn fixed(&self, x: u32) -> Option<&Rational> {
        self.unknowns[x as usize].fixed.as_ref()
    }

    /// The form over the parameters that equals `form` in every solution. The sources are those of
    /// its value modulo the gcd of its coefficients.
    pub(super) fn rewrite(&mut self, form: &Form) -> (Form, Sources) {
        let (mut form, mut sources) = self.rewrite_with_symbols(form);
        let symbols = self.take_symbols(&mut form);
        sources.fixed = self.settle(&mut form, &symbols);
        (form, sources)
    }

    fn take_symbols(&self, form: &mut Form) -> Vec<(u32, Rational)> {
        form.terms.extract_if(.., |term| self.fixed(term.0).is_some()).collect()
    }

    /// Adds the symbols' values to the constant, and returns those that affect its remainder.
    fn settle(&self, form: &mut Form, symbols: &[(u32, Rational)]) -> Vec<u32> {
        if symbols.is_empty() {
            return Vec::new();
        }
        symbols.iter().for_each(|(x, a)| {
            self.fixed(*x).into_iter().for_each(|value| form.constant.add_mul(a, value))
        });
        let gcd = form.gcd();
        let is_multiple = |(x, a): &(u32, Rational)| {
            self.is_integer(*x) && a.checked_div(&gcd).is_some_and(|a| a.is_integer())
        };
        symbols.iter().filter(|symbol| !is_multiple(symbol)).map(|symbol| symbol.0).collect()
    }

    fn rewrite_with_symbols(&mut self, form: &Form) -> (Form, Sources) {
        let solved = |this: &Self, form: &Form| -> Vec<u32> {
            form.terms.iter().map(|term| term.0).filter(|&x| this.solution(x).is_some()).collect()
        };
        // Each solution on the way is brought up to date, so that no chain is walked twice.
        let mut stack: Vec<(u32, bool)> =
            solved(self, form).into_iter().map(|x| (x, false)).collect();
        while let Some((x, is_ready)) = stack.pop() {
            let Some(solution) = self.solution(x) else { continue };
            let stale = solved(self, &solution.value);
            if stale.is_empty() {
                continue;
            }
            if !is_ready {
                stack.push((x, true));
                stack.extend(stale.into_iter().map(|y| (y, false)));
                continue;
            }
            let value = self.put_in(&solution.value);
            self.steps += 10 + value.terms.len();
            if let Some(solution) = &mut self.unknowns[x as usize].solution {
                solution.value = value;
                solution.sources.unknowns.extend(stale);
            }
        }
        let rewritten = self.put_in(form);
        self.steps +=
            10 + form.terms.len() + rewritten.terms.len() * (1 + solved(self, form).len() / 4);
        (rewritten, Sources { unknowns: solved(self, form), ..Sources::default() })
    }

    fn put_in(&self, form: &Form) -> Form {
        let mut rest = form.clone();
        rest.terms.retain(|term| self.solution(term.0).is_none());
        if rest.terms.len() == form.terms.len() {
            return rest;
        }
        let parts = form.terms.iter().filter_map(|(x, a)| Some((a, &self.solution(*x)?.value)));
        Form::sum(parts.chain([(&Rational::ONE, &rest)]))
    }

    /// Adds the equation `form = 0` under a number of the caller's.
    pub(super) fn add(&mut self, form: &Form, number: u32) -> Result<(), Unsolvable> {
        let (mut form, mut sources) = self.rewrite_with_symbols(form);
        sources.equation = Some(number);
        let symbols = self.take_symbols(&mut form);
        let mut pivot = form.terms.iter().position(|term| !self.is_integer(term.0));
        if pivot.is_none() {
            let (gcd, mut settled) = (form.gcd(), form.clone());
            let fixed = self.settle(&mut settled, &symbols);
            match settled.constant.checked_div(&gcd) {
                None if settled.constant.is_zero() => return Ok(()),
                Some(constant) if constant.is_integer() => {}
                _ => return Err(Unsolvable { sources: Sources { fixed, ..sources } }),
            }
            while let Some(least) = (0..form.terms.len()).min_by_key(|&at| form.terms[at].1.abs()) {
                pivot = Some(least);
                if form.terms[least].1.abs() == gcd {
                    break;
                }
                self.reduce(&mut form, least);
            }
        }
        let Some(x) = pivot.map(|at| form.terms[at].0) else { return Ok(()) };
        form.terms.extend(symbols);
        form.terms.sort_by_key(|term| term.0);
        let at = form.terms.partition_point(|term| term.0 < x);
        self.solve(form, at, sources);
        Ok(())
    }

    fn solve(&mut self, mut form: Form, at: usize, sources: Sources) {
        let (x, a) = form.terms.remove(at);
        form.scale(&-a.recip());
        self.unknowns[x as usize].solution = Some(Solution { value: form, sources });
    }

    /// Replaces the unknown at `least` by `x + Σ q·y`, which leaves the other coefficients their
    /// remainders. This defines a new unknown, and rests on no equation.
    fn reduce(&mut self, form: &mut Form, least: usize) {
        let mut change = Form::default();
        let a = form.terms[least].1.clone();
        for (y, b) in &mut form.terms {
            let quotient = round(&(&*b / &a));
            b.add_mul(&-&quotient, &a);
            change.terms.extend((!quotient.is_zero()).then_some((*y, quotient)));
        }
        let (x, new) = (form.terms[least].0, self.unknowns.len() as u32);
        form.terms.retain(|term| !term.1.is_zero());
        form.terms.push((new, a));

        self.steps += 4 * form.terms.len();
        self.define(&change, true);
        change.terms.push((new, Rational::from(-1)));
        let at = change.terms.partition_point(|term| term.0 < x);
        self.solve(change, at, Sources::default());
    }

    /// Makes an unknown that equals a form without a constant.
    pub(super) fn define(&mut self, form: &Form, is_integer: bool) -> u32 {
        let definition = Form::sum(form.terms.iter().map(|(y, a)| (a, self.definition(*y))));
        self.steps += 10 + form.terms.len() * definition.terms.len();
        self.unknowns.push(Unknown { is_integer, fixed: None, definition, solution: None });
        self.unknowns.len() as u32 - 1
    }

    /// Gives up a parameter for a form that equals it by the definitions alone.
    pub(super) fn replace(&mut self, parameter: u32, value: Form) {
        self.unknowns[parameter as usize].solution =
            Some(Solution { value, sources: Sources::default() });
    }

    /// The numbers of the equations behind a fact.
    pub(super) fn explain(&self, sources: &Sources) -> Vec<u32> {
        let mut seen = vec![false; self.unknowns.len()];
        let (mut equations, mut todo) = (Vec::new(), vec![sources]);
        while let Some(sources) = todo.pop() {
            equations.extend(sources.equation);
            let new = sources
                .unknowns
                .iter()
                .filter(|&&x| !std::mem::replace(&mut seen[x as usize], true));
            todo.extend(new.filter_map(|&x| Some(&self.solution(x)?.sources)));
        }
        equations
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(coefficients: &[i64], constant: i64) -> Form {
        let terms =
            (0..).zip(coefficients).filter(|term| *term.1 != 0).map(|(x, &a)| (x, a.into()));
        Form { terms: terms.collect(), constant: constant.into() }
    }

    #[test]
    fn only_the_equations_at_fault_are_blamed() {
        let mut equations = Equations::new((0..5).map(|_| (true, None)));
        assert!(equations.add(&form(&[1, -2], 0), 0).is_ok());
        assert!(equations.add(&form(&[0, 0, 0, 3, 5], 1), 1).is_ok());
        let Err(Unsolvable { sources }) = equations.add(&form(&[1, 0, -2], -1), 2) else {
            panic!()
        };
        assert_eq!(equations.explain(&sources), [2, 0]);
    }

    #[test]
    fn a_fixed_value_is_blamed_only_if_its_remainder_matters() {
        let mut equations = Equations::new(
            [None, Some(1.into()), Some(1.into())].into_iter().map(|value| (true, value)),
        );
        let Err(Unsolvable { sources }) = equations.add(&form(&[4, 8, 2], 0), 0) else { panic!() };
        assert_eq!(sources.fixed, [2]);
    }

    #[test]
    fn a_planted_solution_is_the_image_of_whole_parameters() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let point: Vec<Rational> = (0..6).map(|_| rng.i64(-50..50).into()).collect();
            let mut equations =
                Equations::new((0..6).map(|x| (true, (x == 2).then(|| point[2].clone()))));
            let mut given = Vec::new();
            for number in 0..rng.u32(1..5) {
                let mut equation = form(&[0; 6].map(|_| rng.i64(-40..40)), 0);
                equation.constant = -equation.at(|x| &point[x as usize]);
                assert!(equations.add(&equation, number).is_ok());
                given.push(equation);
            }
            assert!(given.iter().all(|equation| equations.rewrite(equation).0 == Form::default()));
            let values: Vec<Rational> = (equations.unknowns.iter())
                .map(|unknown| unknown.definition.at(|x| &point[x as usize]))
                .collect();
            for x in 0..6 {
                let image = equations.rewrite(&Form::unknown(x)).0;
                assert!(
                    image.constant.is_integer()
                        && image.terms.iter().all(|term| term.1.is_integer())
                );
                assert_eq!(image.at(|y| &values[y as usize]), point[x as usize]);
            }
        }
    }
}
