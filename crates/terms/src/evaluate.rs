//! The value of a term in a model, straight from the definitions of SMT-LIB.
//!
//! This is the judge of the solver's models, so it shares no reasoning with the solver.

mod bitvectors;

use std::convert::Infallible;

use chronosmt_number::{BitVector, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ids::{Func, Term, narrow};
use crate::model::{Definition, Model};
use crate::op::Op;
use crate::store::TermStore;
use crate::value::Value;
use crate::walk::PostOrder;

/// The values of the macros, where they have been called.
type Calls = FxHashMap<(Func, Vec<Value>), Value>;

/// Evaluates terms and remembers the value of every subterm that it needs.
///
/// The cache stays right while the model gains entries for functions not met so far. It must be
/// [cleared](Self::clear) when the model changes otherwise or the store is truncated.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    /// Each term's place among the values. A table of places is small, and so grows quickly.
    places: FxHashMap<Term, u32>,
    values: Vec<Value>,
    walk: PostOrder,
    args: Vec<Value>,
}

impl Evaluator {
    /// The value of `term` in `model`.
    pub fn evaluate(&mut self, store: &TermStore, model: &Model, term: Term) -> Value {
        let Ok(value) = self.evaluate_within(store, model, term, |_| Ok::<_, Infallible>(()));
        value
    }

    /// The same, telling `spend` of the steps. Its error stops the work.
    pub fn evaluate_within<E>(
        &mut self,
        store: &TermStore,
        model: &Model,
        term: Term,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Value, E> {
        self.run(store, model, term, &mut Calls::default(), &mut spend)
    }

    fn run<E>(
        &mut self,
        store: &TermStore,
        model: &Model,
        root: Term,
        calls: &mut Calls,
        spend: &mut dyn FnMut(usize) -> Result<(), E>,
    ) -> Result<Value, E> {
        self.walk.restart(root);
        loop {
            let Self { places, values, walk, args } = self;
            let value_of = |term: &Term| &values[places[term] as usize];
            // Only the branch that is taken: the other may call macros without number.
            let needs = |parent: Term, at: usize| {
                at == 0
                    || store.op(parent) != Op::Ite
                    || truth(value_of(&store.args(parent)[0])) == (at == 1)
            };
            let Some(term) = walk.next_needed(store, |term| places.contains_key(&term), needs)
            else {
                return Ok(value_of(&root).clone());
            };
            spend(4 + store.args(term).len())?;
            args.clear();
            let needed = store.args(term).iter().enumerate().filter(|&(at, _)| needs(term, at));
            args.extend(needed.map(|(_, arg)| value_of(arg).clone()));
            let value = match store.op(term) {
                Op::Apply(func) => Self::call(store, model, func, args, calls, spend)?,
                _ => combine(store, model, term, args),
            };
            self.assume(term, value);
        }
    }

    /// The value of `func(args)`. This recurses once for each macro that uses another.
    fn call<E>(
        store: &TermStore,
        model: &Model,
        func: Func,
        args: &[Value],
        calls: &mut Calls,
        spend: &mut dyn FnMut(usize) -> Result<(), E>,
    ) -> Result<Value, E> {
        let Some(Definition { variables, body, .. }) = model.definition(func) else {
            return Ok(model.apply(store, func, args));
        };
        let key = (func, args.to_vec());
        if let Some(value) = calls.get(&key) {
            return Ok(value.clone());
        }
        let mut inner = Self::default();
        variables.iter().zip(args).for_each(|(&variable, arg)| inner.assume(variable, arg.clone()));
        let value = inner.run(store, model, *body, calls, spend)?;
        calls.insert(key, value.clone());
        Ok(value)
    }

    /// The value of an operator on bit-vectors at these values.
    pub fn operate(op: crate::BvOp, args: &[Value]) -> Value {
        bitvectors::plain(op, args)
    }

    /// Gives a term its value. A quantified formula needs this: the evaluator can't find it.
    pub fn assume(&mut self, term: Term, value: Value) {
        self.places.insert(term, narrow(self.values.len()));
        self.values.push(value);
    }

    /// Whether the term has been evaluated or assumed.
    pub fn knows(&self, term: Term) -> bool {
        self.places.contains_key(&term)
    }

    /// That value.
    pub fn value(&self, term: Term) -> Option<&Value> {
        self.places.get(&term).map(|&place| &self.values[place as usize])
    }

    /// Forgets all values.
    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

fn truth(value: &Value) -> bool {
    value.as_bool().expect("terms and models are well sorted")
}

fn number(value: &Value) -> &Rational {
    value.as_number().expect("terms and models are well sorted")
}

/// The quotient that leaves a remainder from 0 up to the size of the divisor.
fn quotient(dividend: &Rational, divisor: &Rational) -> Rational {
    let exact = dividend / divisor;
    if divisor.is_positive() { exact.floor() } else { exact.ceil() }
}

/// The value of `term`, given the values of its arguments: for an `ite`, the condition and the
/// branch taken.
fn combine(store: &TermStore, model: &Model, term: Term, args: &[Value]) -> Value {
    let chain = |holds: fn(&Rational, &Rational) -> bool| {
        Value::Bool(args.windows(2).all(|pair| holds(number(&pair[0]), number(&pair[1]))))
    };
    let fold = |step: &dyn Fn(&Rational, &Rational) -> Rational| {
        let first = number(&args[0]).clone();
        Value::Number(args[1..].iter().fold(first, |left, right| step(&left, number(right))))
    };
    let divide = |by_zero: Func, divide: fn(&Rational, &Rational) -> Rational| {
        fold(&|left, right| {
            if right.is_zero() {
                number(&model.apply(store, by_zero, &[Value::Number(left.clone())])).clone()
            } else {
                divide(left, right)
            }
        })
    };
    match store.op(term) {
        Op::True => Value::Bool(true),
        Op::False => Value::Bool(false),
        Op::Not => Value::Bool(!truth(&args[0])),
        Op::And => Value::Bool(args.iter().all(truth)),
        Op::Or => Value::Bool(args.iter().any(truth)),
        Op::Xor => Value::Bool(args.iter().fold(false, |parity, arg| parity ^ truth(arg))),
        Op::Implies => {
            let (premises, conclusion) = args.split_at(args.len() - 1);
            Value::Bool(!premises.iter().all(truth) || truth(&conclusion[0]))
        }
        Op::Ite => args[1].clone(),
        Op::Eq => Value::Bool(args.windows(2).all(|pair| pair[0] == pair[1])),
        Op::Distinct => Value::Bool(args.iter().collect::<FxHashSet<_>>().len() == args.len()),
        Op::Apply(func) => model.apply(store, func, args),
        Op::Number(id) => Value::Number(store.rational(id).clone()),
        Op::Add => fold(&|left, right| left + right),
        Op::Sub => fold(&|left, right| left - right),
        Op::Neg => Value::Number(-number(&args[0])),
        Op::Mul => fold(&|left, right| left * right),
        Op::Div => divide(Func::DIV_BY_ZERO, |left, right| left / right),
        Op::IntDiv => divide(Func::INT_DIV_BY_ZERO, quotient),
        Op::Mod => {
            divide(Func::MOD_BY_ZERO, |left, right| left - &(right * &quotient(left, right)))
        }
        Op::Abs => Value::Number(number(&args[0]).abs()),
        Op::ToReal | Op::Label(..) => args[0].clone(),
        Op::ToInt => Value::Number(number(&args[0]).floor()),
        Op::IsInt => Value::Bool(number(&args[0]).is_integer()),
        Op::Select => {
            args[0].as_array().expect("terms and models are well sorted").get(&args[1]).clone()
        }
        Op::Store => {
            let index_sort = store.sort_args(store.sort(term))[0];
            store.stored(model, index_sort, args[0].clone(), [args[1].clone(), args[2].clone()])
        }
        Op::ConstArray => Value::constant_array(args[0].clone()),
        Op::Le => chain(Rational::le),
        Op::Lt => chain(Rational::lt),
        Op::Ge => chain(Rational::ge),
        Op::Gt => chain(Rational::gt),
        Op::Linear => {
            let products = args[1..].chunks(2).map(|pair| number(&pair[0]) * number(&pair[1]));
            Value::Number(products.fold(number(&args[0]).clone(), |sum, product| &sum + &product))
        }
        Op::Bits(id) => {
            Value::BitVector(BitVector::from_big(store.width(term), store.rational(id).to_big().0))
        }
        Op::Bv(op) => bitvectors::plain(op, args),
        op @ (Op::Extract(_)
        | Op::Repeat(_)
        | Op::ZeroExtend(_)
        | Op::SignExtend(_)
        | Op::RotateLeft(_)
        | Op::RotateRight(_)
        | Op::IntToBv(_)) => bitvectors::indexed(op, &args[0], store.width(term)),
        Op::Parameter(_)
        | Op::Variable(_)
        | Op::Forall(_)
        | Op::Exists(_)
        | Op::Pattern
        | Op::NoPattern
        | Op::Name(_)
        | Op::Weight(_)
        | Op::Definition => store.default_value(store.sort(term)),
    }
}
