//! The value of a term in a model, straight from the definitions of SMT-LIB.
//!
//! This is the judge of the solver's models, so it shares no reasoning with the solver.

mod bitvectors;

use chronosmt_number::{BitVector, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ids::{Func, Term};
use crate::model::Model;
use crate::op::Op;
use crate::store::TermStore;
use crate::value::Value;
use crate::walk::PostOrder;

/// Evaluates terms and remembers the value of every subterm.
///
/// The cache stays right while the model gains entries for functions not met so far. It must be
/// [cleared](Self::clear) when the model changes otherwise or the store is truncated.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    cache: FxHashMap<Term, Value>,
    walk: PostOrder,
    args: Vec<Value>,
}

impl Evaluator {
    /// The value of `term` in `model`.
    pub fn evaluate(&mut self, store: &TermStore, model: &Model, term: Term) -> Value {
        self.walk.restart(term);
        while let Some(next) = self.walk.next(store, |t| self.cache.contains_key(&t)) {
            self.args.clear();
            self.args.extend(store.args(next).iter().map(|arg| self.cache[arg].clone()));
            self.cache.insert(next, combine(store, model, next, &self.args));
        }
        self.cache[&term].clone()
    }

    /// The value of an operator on bit-vectors at these values.
    #[doc(hidden)]
    pub fn operate(op: crate::BvOp, args: &[Value]) -> Value {
        bitvectors::plain(op, args)
    }

    /// Gives a term its value. A quantified formula needs this: the evaluator can't find it.
    pub fn assume(&mut self, term: Term, value: Value) {
        self.cache.insert(term, value);
    }

    /// Whether the term has been evaluated or assumed.
    pub fn knows(&self, term: Term) -> bool {
        self.cache.contains_key(&term)
    }

    /// Forgets all values.
    pub fn clear(&mut self) {
        self.cache = FxHashMap::default();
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

/// The value of `term`, given the values of its arguments.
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
        Op::Ite => args[if truth(&args[0]) { 1 } else { 2 }].clone(),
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
            store.stored(model, index_sort, &args[0], [args[1].clone(), args[2].clone()])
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
