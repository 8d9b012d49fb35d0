//! Removes arrays that are not nested, by instantiating their equalities.
//!
//! A read goes through the stores down to an unknown array, which is a function. An equality is a
//! Boolean variable: if true, its sides agree at every index in the query, and if false they differ
//! at a new one. One more index, apart from all others, stands for the rest of an infinite sort.

use std::rc::Rc;

use super::{Function, Translator, Value};
use crate::Sexp;

#[derive(PartialEq)]
pub(super) struct Array<'a> {
    index: &'a Sexp,
    element: &'a Sexp,
    form: Form<'a>,
}

#[derive(PartialEq)]
enum Form<'a> {
    Unknown(usize),
    Constant(Value<'a>),
    Store(Rc<Array<'a>>, Value<'a>, Value<'a>),
    Choice(usize, [Rc<Array<'a>>; 2]),
}

#[derive(Default)]
pub(super) struct Arrays<'a> {
    /// Each index term, after its sort.
    indices: Vec<(&'a Sexp, Value<'a>)>,
    /// The gate of each equality, and its sides.
    equalities: Vec<(usize, [Rc<Array<'a>>; 2])>,
    /// The index sorts of constant arrays.
    constant_over: Vec<&'a Sexp>,
}

impl<'a> Array<'a> {
    fn of_sort(sort: &'a Sexp, form: Form<'a>) -> Option<Value<'a>> {
        let (_, [index @ Sexp::Atom(_), element @ Sexp::Atom(_)]) = sort.split() else {
            return None;
        };
        Some(Value::Array(Rc::new(Self { index, element, form })))
    }

    pub fn unknown(sort: &'a Sexp, id: usize) -> Option<Value<'a>> {
        Self::of_sort(sort, Form::Unknown(id))
    }

    pub fn choice(condition: usize, then: &Rc<Self>, otherwise: &Rc<Self>) -> Value<'a> {
        then.alike(Form::Choice(condition, [then.clone(), otherwise.clone()]))
    }

    fn alike(&self, form: Form<'a>) -> Value<'a> {
        Value::Array(Rc::new(Self { form, ..*self }))
    }
}

impl<'a> Translator<'a> {
    pub(super) fn constant_array(&mut self, sort: &'a Sexp, value: Value<'a>) -> Option<Value<'a>> {
        self.arrays.constant_over.push(sort.split().1.first()?);
        Array::of_sort(sort, Form::Constant(value))
    }

    /// A `select` or a `store`.
    pub(super) fn access(&mut self, arguments: &[Value<'a>]) -> Option<Value<'a>> {
        let [Value::Array(array), index, written @ ..] = arguments else { return None };
        let entry = (array.index, index.clone());
        if !self.arrays.indices.contains(&entry) {
            self.arrays.indices.push(entry);
        }
        match written.first() {
            Some(value) => {
                Some(array.alike(Form::Store(array.clone(), index.clone(), value.clone())))
            }
            None => self.read(array, index),
        }
    }

    fn read(&mut self, array: &Array<'a>, index: &Value<'a>) -> Option<Value<'a>> {
        match &array.form {
            Form::Unknown(id) => {
                self.apply(Function::Array(*id), vec![index.clone()], array.element)
            }
            Form::Constant(value) => Some(value.clone()),
            Form::Store(_, at, value) if at == index => Some(value.clone()),
            Form::Store(inner, at, value) => {
                let (is_here, below) = (self.equal(at, index)?, self.read(inner, index)?);
                self.choice(is_here, value, &below)
            }
            Form::Choice(condition, [then, otherwise]) => {
                let (then, otherwise) = (self.read(then, index)?, self.read(otherwise, index)?);
                self.choice(*condition, &then, &otherwise)
            }
        }
    }

    pub(super) fn equal_arrays(&mut self, sides: [Rc<Array<'a>>; 2]) -> Option<usize> {
        if let Some((gate, _)) = self.arrays.equalities.iter().find(|it| it.1 == sides) {
            return Some(*gate);
        }
        let (gate, witness) = (self.fresh(true)?.gate()?, self.unknown(sides[0].index)?);
        let agree = self.agree(&sides, &witness)?;
        self.require(&[agree], gate)?;
        self.arrays.indices.push((sides[0].index, witness));
        self.arrays.equalities.push((gate, sides));
        Some(gate)
    }

    fn agree(&mut self, [a, b]: &[Rc<Array<'a>>; 2], index: &Value<'a>) -> Option<usize> {
        let (a, b) = (self.read(a, index)?, self.read(b, index)?);
        self.equal(&a, &b)
    }

    /// Gives true equalities their meaning, once all indices are known.
    pub(super) fn instantiate_equalities(&mut self) -> Option<()> {
        let Arrays { mut indices, equalities, mut constant_over } =
            std::mem::take(&mut self.arrays);
        while let Some(sort) = constant_over.pop() {
            constant_over.retain(|other| *other != sort);
            let others: Vec<_> = indices.iter().filter(|it| it.0 == sort).cloned().collect();
            match sort.atom()? {
                "Bool" => {
                    for truth in ["true", "false"] {
                        indices.push((sort, Value::Gate(self.connective(truth, Vec::new())?)));
                    }
                }
                "Int" | "Real" => {
                    let rest = self.fresh(false)?;
                    for (_, other) in &others {
                        let apart = self.equal(&rest, other).and_then(|same| self.not(same))?;
                        self.require(&[], apart)?;
                    }
                    indices.push((sort, rest));
                }
                // A declared sort may or may not have an element to spare.
                _ => return None,
            }
        }
        for (gate, sides) in &equalities {
            for (_, index) in indices.iter().filter(|it| it.0 == sides[0].index) {
                let agree = self.agree(sides, index)?;
                self.require(&[*gate], agree)?;
            }
        }
        Some(())
    }
}
