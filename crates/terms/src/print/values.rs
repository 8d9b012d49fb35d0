//! SMT-LIB text for values, and for the functions of a model.

use std::fmt::{self, Display, Formatter};
use std::ptr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Piece, Text, push_arguments, write_number};
use crate::data::Data;
use crate::datatypes::Role;
use crate::ids::{Func, Sort, Term};
use crate::model::Model;
use crate::op::Op;
use crate::store::TermStore;
use crate::value::Value;

/// A value with more constructors than this, written out, has its repeated parts bound by `let`.
/// Many clients can't read that in a value, but a tree may be exponentially larger.
const LARGEST_TREE: u64 = 100_000;

/// The parts of a value that are to be bound, fields first. Addresses tell only which are the same.
fn repeated_parts(root: &Data) -> Vec<&Data> {
    let fields = |data| Data::fields(data).iter().filter_map(Value::as_data);
    // For each part, its size as a tree and its uses.
    let mut counts: FxHashMap<*const Data, (u64, u32)> = FxHashMap::default();
    let (mut order, mut path) = (Vec::new(), vec![(root, fields(root))]);
    while let Some((data, rest)) = path.last_mut() {
        if let Some(field) = rest.find(|&field| !counts.contains_key(&ptr::from_ref(field))) {
            path.push((field, fields(field)));
            continue;
        }
        let mut size = 1u64;
        for field in fields(data) {
            let count = counts.entry(field).or_default();
            (size, count.1) = (size.saturating_add(count.0), count.1.saturating_add(1));
        }
        counts.insert(*data, (size, 0));
        order.extend(path.pop().map(|step| step.0));
    }
    let is_large = counts[&ptr::from_ref(root)].0 > LARGEST_TREE;
    order.retain(|&data| is_large && matches!(counts[&ptr::from_ref(data)], (2.., 2..)));
    order
}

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
            Value::Data(root) => {
                let mut bound = FxHashMap::default();
                for (data, name) in repeated_parts(root).into_iter().zip(self.unused_names()) {
                    write!(f, "(let (({name} ")?;
                    self.write_data(f, data, &bound)?;
                    f.write_str(")) ")?;
                    bound.insert(ptr::from_ref(data), name);
                }
                self.write_data(f, root, &bound)?;
                (0..bound.len()).try_for_each(|_| f.write_str(")"))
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

    /// Writes a constructor in full, down to the fields that have a name.
    fn write_data(
        &self,
        f: &mut Formatter<'_>,
        root: &Data,
        bound: &FxHashMap<*const Data, String>,
    ) -> fmt::Result {
        let (mut pending, mut next) = (Vec::new(), Some(root));
        loop {
            if let Some(data) = next.take() {
                if !data.fields().is_empty() {
                    let sorts = self.domain(data.constructor()).iter().copied();
                    push_arguments(&mut pending, &Vec::from_iter(data.fields().iter().zip(sorts)));
                    f.write_str("(")?;
                }
                self.write_func(f, data.constructor())?;
            }
            match pending.pop() {
                None => return Ok(()),
                Some(Piece::Text(text)) => f.write_str(text)?,
                Some(Piece::Item((Value::Data(data), _))) => match bound.get(&Arc::as_ptr(data)) {
                    Some(name) => f.write_str(name)?,
                    None => next = Some(data),
                },
                Some(Piece::Item((value, sort))) => self.write_value(f, value, sort)?,
            }
        }
    }

    fn write_definition(&self, f: &mut Formatter<'_>, model: &Model, func: Func) -> fmt::Result {
        let (domain, range) = (self.domain(func), self.range(func));
        let parameters =
            Vec::from_iter((0..domain.len()).map(|at| self.unused_name(format!("x{at}"))));
        f.write_str("(define-fun ")?;
        self.write_func(f, func)?;
        f.write_str(" (")?;
        for (position, &sort) in domain.iter().enumerate() {
            let gap = if position == 0 { "" } else { " " };
            match model.definition(func) {
                Some(own) => write!(f, "{gap}({}", self.display(own.variables[position]))?,
                None => write!(f, "{gap}({}", parameters[position])?,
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
                write!(
                    f,
                    " (= {} {})",
                    parameters[position],
                    self.display_value(arg, domain[position])
                )?;
            }
            write!(f, "{after} {} ", self.display_value(result, range))?;
            open += 1;
        }
        write!(f, "{}", self.display_value(&default, range))?;
        (0..open).try_for_each(|_| f.write_str(")"))
    }
}
