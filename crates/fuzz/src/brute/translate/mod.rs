//! Reduces a query to a circuit over linear constraints.
//!
//! Without quantifiers, a declared sort may as well be the reals. An application becomes a fresh
//! variable, with Ackermann's constraints: equal arguments give equal results. Division by zero is
//! one more such function, of the dividend. An `ite` becomes a fresh variable equal to one branch.

mod arrays;
mod integers;

use std::rc::Rc;

use dashu_int::IBig;

use super::Gate;
use super::linear::{Constraint, Number, Relation, Sum, number};
use crate::sorts::is_number;
use crate::{Query, Sexp};
use arrays::{Array, Arrays};

/// A larger circuit is not worth trying.
const MAX_GATES: usize = 250;

/// The gates of `query`, its output last, and the variables that are integers. `None` if there
/// are too many gates, or arrays that have no reduction.
pub(super) fn circuit(query: &Query) -> Option<(Vec<Gate>, Vec<usize>)> {
    let mut translator = Translator { signature: &query.signature, ..Translator::default() };
    let formulas = query.formulas().map(|formula| translator.term(formula, &[])?.gate());
    let mut required: Vec<_> = formulas.collect::<Option<_>>()?;
    translator.instantiate_equalities()?;
    required.append(&mut translator.side_conditions);
    translator.gates.push(Gate::And(required));
    Some((translator.gates, translator.integers))
}

#[derive(Clone, PartialEq)]
enum Value<'a> {
    Gate(usize),
    Sum(Sum),
    Array(Rc<Array<'a>>),
}

impl Value<'_> {
    fn gate(&self) -> Option<usize> {
        if let Self::Gate(gate) = self { Some(*gate) } else { None }
    }

    fn sum(&self) -> Option<&Sum> {
        if let Self::Sum(sum) = self { Some(sum) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Function<'a> {
    Named(&'a str),
    /// The cells of an unknown array.
    Array(usize),
}

#[derive(Clone)]
struct Application<'a> {
    function: Function<'a>,
    arguments: Vec<Value<'a>>,
    result: Value<'a>,
}

#[derive(Default)]
struct Translator<'a> {
    signature: &'a [&'a Sexp],
    gates: Vec<Gate>,
    applications: Vec<Application<'a>>,
    /// What gives the fresh variables their meaning.
    side_conditions: Vec<usize>,
    variables: usize,
    integers: Vec<usize>,
    /// Sums, each with its floor.
    floors: Vec<(Sum, Sum)>,
    arrays: Arrays<'a>,
}

impl<'a> Translator<'a> {
    fn term(&mut self, term: &'a Sexp, locals: &[(&'a str, Value<'a>)]) -> Option<Value<'a>> {
        let (head, arguments) = term.split();
        if let ("let", [bindings, body]) = (head, arguments) {
            let mut inner = locals.to_vec();
            for binding in bindings.items() {
                let (name, bound) = binding.binding()?;
                inner.push((name, self.term(bound, locals)?));
            }
            return self.term(body, &inner);
        }
        if let ("", [function, argument]) = (head, arguments) {
            let value = self.term(argument, locals)?;
            return match function.split() {
                ("as", [_, sort]) => self.constant_array(sort, value),
                (_, parts) => {
                    let divisor = decimal(parts.last()?.atom()?)?;
                    self.is_whole(&value.sum()?.times(&divisor.recip()))
                }
            };
        }
        if let Some((_, value)) = locals.iter().rfind(|local| local.0 == head) {
            return Some(value.clone());
        }
        let values = arguments.iter().map(|argument| self.term(argument, locals));
        let values: Vec<_> = values.collect::<Option<_>>()?;
        match head {
            "true" | "false" | "not" | "and" | "or" | "=>" | "xor" => {
                let gates = values.iter().map(Value::gate).collect::<Option<_>>()?;
                self.connective(head, gates).map(Value::Gate)
            }
            "=" | "distinct" | "<" | "<=" | ">" | ">=" => {
                self.chain(head, &values).map(Value::Gate)
            }
            "-" if values.len() == 1 => Some(Value::Sum(values[0].sum()?.times(&number(-1)))),
            "+" | "-" | "*" | "/" | "div" | "mod" => {
                values[1..].iter().try_fold(values[0].clone(), |left, right| {
                    self.arithmetic(head, left.sum()?, right.sum()?)
                })
            }
            "abs" => self.absolute(&values[0]),
            "to_real" => values.into_iter().next(),
            "to_int" => self.floor(values[0].sum()?).map(Value::Sum),
            "is_int" => self.is_whole(values[0].sum()?),
            "select" | "store" => self.access(&values),
            "ite" => self.choice(values[0].gate()?, &values[1], &values[2]),
            _ if is_number(head) => Some(Value::Sum(Sum::constant(decimal(head)?))),
            _ => self.symbol(head, values),
        }
    }

    fn connective(&mut self, operator: &str, gates: Vec<usize>) -> Option<usize> {
        match operator {
            "true" | "and" => self.add(Gate::And(gates)),
            "false" | "or" => {
                let none = gates.iter().map(|&gate| self.not(gate)).collect::<Option<_>>()?;
                let none = self.add(Gate::And(none))?;
                self.not(none)
            }
            "not" => self.not(gates[0]),
            "=>" => self.implies(&gates[..gates.len() - 1], *gates.last()?),
            _ => gates[1..].iter().try_fold(gates[0], |left, &right| {
                let same = self.equal(&Value::Gate(left), &Value::Gate(right))?;
                self.not(same)
            }),
        }
    }

    /// `distinct` relates all pairs, the others only neighbours.
    fn chain(&mut self, operator: &str, values: &[Value<'a>]) -> Option<usize> {
        let reach = if operator == "distinct" { values.len() } else { 1 };
        let mut links = Vec::new();
        for (index, left) in values.iter().enumerate() {
            for right in values[index + 1..].iter().take(reach) {
                links.push(match operator {
                    "=" => self.equal(left, right)?,
                    "distinct" => self.equal(left, right).and_then(|same| self.not(same))?,
                    "<" => self.atom(left, Relation::Less, right)?,
                    "<=" => self.atom(left, Relation::AtMost, right)?,
                    ">" => self.atom(right, Relation::Less, left)?,
                    _ => self.atom(right, Relation::AtMost, left)?,
                });
            }
        }
        self.add(Gate::And(links))
    }

    fn arithmetic(&mut self, operator: &'a str, left: &Sum, right: &Sum) -> Option<Value<'a>> {
        Some(Value::Sum(match (operator, right.as_constant()) {
            ("+", _) => left.clone().plus(&number(1), right),
            ("-", _) => left.clone().plus(&number(-1), right),
            ("*", Some(factor)) => left.times(factor),
            ("*", None) => right.times(left.as_constant()?),
            ("div" | "mod", _) => return self.divide(operator, left, right),
            (_, divisor) if divisor?.numer().is_zero() => {
                let arguments = vec![Value::Sum(left.clone())];
                return self.apply_with(Function::Named("/"), arguments, |this| this.fresh(false));
            }
            (_, divisor) => left.times(&divisor?.recip()),
        }))
    }

    fn choice(
        &mut self,
        condition: usize,
        then: &Value<'a>,
        otherwise: &Value<'a>,
    ) -> Option<Value<'a>> {
        if let (Value::Array(then), Value::Array(otherwise)) = (then, otherwise) {
            return Some(Array::choice(condition, then, otherwise));
        }
        let result = self.fresh(then.gate().is_some())?;
        for (guard, branch) in [(condition, then), (self.not(condition)?, otherwise)] {
            self.require_equal(&[guard], &result, branch)?;
        }
        Some(result)
    }

    /// Expands a defined symbol, or applies a declared one.
    fn symbol(&mut self, name: &'a str, arguments: Vec<Value<'a>>) -> Option<Value<'a>> {
        let introduces = |command: &&&Sexp| {
            let (head, parts) = command.split();
            head != "declare-sort" && parts.first().and_then(Sexp::atom) == Some(name)
        };
        match self.signature.iter().find(introduces)?.split() {
            ("define-fun", [_, parameters, _, body]) => {
                let names = parameters.items().iter().map(|parameter| parameter.split().0);
                self.term(body, &names.zip(arguments).collect::<Vec<_>>())
            }
            (_, parts) => self.apply(Function::Named(name), arguments, parts.last()?),
        }
    }

    fn apply(
        &mut self,
        function: Function<'a>,
        arguments: Vec<Value<'a>>,
        range: &'a Sexp,
    ) -> Option<Value<'a>> {
        self.apply_with(function, arguments, |this| this.unknown(range))
    }

    /// `fresh` makes the result, if the application is new.
    fn apply_with(
        &mut self,
        function: Function<'a>,
        arguments: Vec<Value<'a>>,
        fresh: impl FnOnce(&mut Self) -> Option<Value<'a>>,
    ) -> Option<Value<'a>> {
        let siblings = self.applications.iter().filter(|other| other.function == function);
        let siblings: Vec<_> = siblings.cloned().collect();
        if let Some(same) = siblings.iter().find(|other| other.arguments == arguments) {
            return Some(same.result.clone());
        }
        let result = fresh(self)?;
        for other in siblings {
            let pairs = arguments.iter().zip(&other.arguments);
            let premises: Vec<_> = pairs.map(|(a, b)| self.equal(a, b)).collect::<Option<_>>()?;
            self.require_equal(&premises, &result, &other.result)?;
        }
        self.applications.push(Application { function, arguments, result: result.clone() });
        Some(result)
    }

    fn require_equal(
        &mut self,
        premises: &[usize],
        left: &Value<'a>,
        right: &Value<'a>,
    ) -> Option<()> {
        let same = self.equal(left, right)?;
        self.require(premises, same)
    }

    fn require(&mut self, premises: &[usize], conclusion: usize) -> Option<()> {
        let condition = self.implies(premises, conclusion)?;
        self.side_conditions.push(condition);
        Some(())
    }

    fn unknown(&mut self, sort: &'a Sexp) -> Option<Value<'a>> {
        match sort.split().0 {
            "Int" => self.fresh_integer(),
            "Array" => {
                self.variables += 1;
                Array::unknown(sort, self.variables)
            }
            name => self.fresh(name == "Bool"),
        }
    }

    fn fresh(&mut self, is_bool: bool) -> Option<Value<'a>> {
        self.variables += 1;
        if is_bool {
            self.add(Gate::Variable(self.variables)).map(Value::Gate)
        } else {
            Some(Value::Sum(Sum::variable(self.variables)))
        }
    }

    fn equal(&mut self, left: &Value<'a>, right: &Value<'a>) -> Option<usize> {
        if let (Value::Array(a), Value::Array(b)) = (left, right) {
            return self.equal_arrays([a.clone(), b.clone()]);
        }
        let (Some(a), Some(b)) = (left.gate(), right.gate()) else {
            return self.atom(left, Relation::Equal, right);
        };
        let both_ways = vec![self.implies(&[a], b)?, self.implies(&[b], a)?];
        self.add(Gate::And(both_ways))
    }

    fn atom(&mut self, left: &Value<'a>, relation: Relation, right: &Value<'a>) -> Option<usize> {
        let atom = Constraint(left.sum()?.clone().plus(&number(-1), right.sum()?), relation);
        match atom.truth() {
            Some(truth) => self.connective(if truth { "true" } else { "false" }, Vec::new()),
            None => self.add(Gate::Atom(atom)),
        }
    }

    fn implies(&mut self, premises: &[usize], conclusion: usize) -> Option<usize> {
        let violation = [premises, &[self.not(conclusion)?]].concat();
        let violation = self.add(Gate::And(violation))?;
        self.not(violation)
    }

    fn not(&mut self, gate: usize) -> Option<usize> {
        if let Gate::Not(inner) = self.gates[gate] {
            Some(inner)
        } else {
            self.add(Gate::Not(gate))
        }
    }

    /// The index of `gate`, which is shared with an equal one.
    fn add(&mut self, gate: Gate) -> Option<usize> {
        self.gates.iter().position(|other| *other == gate).or_else(|| {
            self.gates.push(gate);
            (self.gates.len() <= MAX_GATES).then_some(self.gates.len() - 1)
        })
    }
}

fn decimal(token: &str) -> Option<Number> {
    let (whole, fraction) = token.split_once('.').unwrap_or((token, ""));
    Some(Number::new([whole, fraction].concat().parse().ok()?, IBig::from(10).pow(fraction.len())))
}
