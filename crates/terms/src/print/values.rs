//! SMT-LIB text for values, and for the functions of a model.

use std::fmt::{self, Display, Formatter};

use super::{Piece, Text, push_arguments, write_number};
use crate::datatypes::Role;
use crate::ids::{Func, Sort, Term};
use crate::model::Model;
use crate::op::Op;
use crate::store::TermStore;
use crate::value::Value;

impl TermStore {
    /// A value of a sort as SMT-LIB text, such as `true`, `(- (/ 1.0 3.0))` or `(as @U_0 U)`. An
    /// array is a chain of stores over a constant array.
    pub fn display_value(&self, value: &Value, sort: Sort) -> impl Display {
        Text(move |f: &mut Formatter<'_>| self.write_value(f, value, sort))
    }

    /// The meaning of a function in a model, as a `define-fun` command.
    pub fn display_definition(&self, model: &Model, func: Func) -> impl Display {
        Text(move |f: &mut Formatter<'_>| self.write_definition(f, model, func))
    }

    fn write_value(&self, f: &mut Formatter<'_>, value: &Value, sort: Sort) -> fmt::Result {
        match value {
            Value::Bool(value) => write!(f, "{value}"),
            Value::Number(value) => write_number(f, value, sort),
            Value::BitVector(value) => write!(f, "{value}"),
            Value::Abstract { sort, index } => {
                let name = format!("@{}_{index}", self.sort_name(*sort));
                write!(f, "(as {} {})", Self::display_name(&name), self.display_sort(*sort))
            }
            Value::Data(_) => {
                let mut pending = vec![Piece::Item((value, sort))];
                while let Some(piece) = pending.pop() {
                    match piece {
                        Piece::Text(text) => f.write_str(text)?,
                        Piece::Item((Value::Data(data), _)) => {
                            if !data.fields().is_empty() {
                                let sorts = self.domain(data.constructor()).iter().copied();
                                push_arguments(
                                    &mut pending,
                                    &Vec::from_iter(data.fields().iter().zip(sorts)),
                                );
                                f.write_str("(")?;
                            }
                            self.write_func(f, data.constructor())?;
                        }
                        Piece::Item((value, sort)) => self.write_value(f, value, sort)?,
                    }
                }
                Ok(())
            }
            Value::Array(array) => {
                let [index, element] = self.array_parts(sort).unwrap_or([sort; 2]);
                array.entries().try_for_each(|_| f.write_str("(store "))?;
                let default = self.display_value(array.default_element(), element);
                write!(f, "((as const {}) {default})", self.display_sort(sort))?;
                array.entries().try_for_each(|(key, value)| {
                    write!(
                        f,
                        " {} {})",
                        self.display_value(key, index),
                        self.display_value(value, element)
                    )
                })
            }
        }
    }

    fn write_definition(&self, f: &mut Formatter<'_>, model: &Model, func: Func) -> fmt::Result {
        let (domain, range) = (self.domain(func), self.range(func));
        f.write_str("(define-fun ")?;
        self.write_func(f, func)?;
        f.write_str(" (")?;
        for (position, &sort) in domain.iter().enumerate() {
            let gap = if position == 0 { "" } else { " " };
            match model.definition(func) {
                Some(own) => write!(f, "{gap}({}", self.display(own.variables[position]))?,
                None => write!(f, "{gap}(x{position}")?,
            }
            write!(f, " {})", self.display_sort(sort))?;
        }
        write!(f, ") {} ", self.display_sort(range))?;
        if let Some(own) = model.definition(func) {
            // A constant may be a witness of the solver's own, which has no name.
            let constant = |term: Term| match (self.op(term), self.args(term), self.role_of(term)) {
                (Op::Apply(func), [], Role::Plain) => Some(
                    self.display_value(&model.apply(self, func, &[]), self.sort(term)).to_string(),
                ),
                _ => None,
            };
            self.write_term(f, own.body, constant)?;
            return f.write_str(")");
        }
        if domain.is_empty() {
            return write!(f, "{})", self.display_value(&model.apply(self, func, &[]), range));
        }
        let default = self.default_value(range);
        let mut open = 1;
        for (args, result) in model.entries(func).filter(|(_, result)| **result != default) {
            let (before, after) = if args.len() == 1 { ("", "") } else { (" (and", ")") };
            write!(f, "(ite{before}")?;
            for (position, arg) in args.iter().enumerate() {
                write!(f, " (= x{position} {})", self.display_value(arg, domain[position]))?;
            }
            write!(f, "{after} {} ", self.display_value(result, range))?;
            open += 1;
        }
        write!(f, "{}", self.display_value(&default, range))?;
        (0..open).try_for_each(|_| f.write_str(")"))
    }
}
