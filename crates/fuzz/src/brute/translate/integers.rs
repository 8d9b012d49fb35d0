//! Reduces the operators of integers to linear constraints, by their definitions in the standard.

use super::{Function, Translator, Value};
use crate::brute::linear::{Relation, Sum, number};

impl<'a> Translator<'a> {
    pub(super) fn fresh_integer(&mut self) -> Option<Value<'a>> {
        let value = self.fresh(false)?;
        self.integers.push(self.variables);
        Some(value)
    }

    pub(super) fn floor(&mut self, sum: &Sum) -> Option<Sum> {
        if let Some(constant) = sum.as_constant() {
            return Some(Sum::constant(constant.floor()));
        }
        if let Some((_, floor)) = self.floors.iter().find(|known| known.0 == *sum) {
            return Some(floor.clone());
        }
        let (value, floor) = (Value::Sum(sum.clone()), self.fresh_integer()?);
        let next = Value::Sum(Sum::constant(number(1)).plus(&number(1), floor.sum()?));
        let bounds = [
            self.atom(&floor, Relation::AtMost, &value)?,
            self.atom(&value, Relation::Less, &next)?,
        ];
        self.side_conditions.extend(bounds);
        self.floors.push((sum.clone(), floor.sum()?.clone()));
        floor.sum().cloned()
    }

    /// `div` or `mod`. The remainder is never negative.
    pub(super) fn divide(
        &mut self,
        operator: &'a str,
        left: &Sum,
        right: &Sum,
    ) -> Option<Value<'a>> {
        let divisor = right.as_constant()?;
        if *divisor == number(0) {
            let arguments = vec![Value::Sum(left.clone())];
            return self.apply_with(Function::Named(operator), arguments, Self::fresh_integer);
        }
        let sign = number(if *divisor < number(0) { -1 } else { 1 });
        let quotient = self.floor(&left.times(&(&sign / divisor)))?.times(&sign);
        Some(Value::Sum(match operator {
            "div" => quotient,
            _ => left.clone().plus(&-divisor, &quotient),
        }))
    }

    pub(super) fn is_whole(&mut self, sum: &Sum) -> Option<Value<'a>> {
        let floor = Value::Sum(self.floor(sum)?);
        self.equal(&floor, &Value::Sum(sum.clone())).map(Value::Gate)
    }

    pub(super) fn absolute(&mut self, value: &Value<'a>) -> Option<Value<'a>> {
        let opposite = Value::Sum(value.sum()?.times(&number(-1)));
        let is_negative = self.atom(value, Relation::Less, &opposite)?;
        self.choice(is_negative, &opposite, value)
    }
}
