//! Chains of macros that call the one before twice are evaluated without trying every path.

use chronosmt_terms::{Evaluator, Model, Op, Sort, Term, TermStore, Value};

/// The value at 0 of the last of 60 macros. The first is the identity, and `body` makes each other
/// from its variable `x`, and the one before at `x` and at `x + shift(level)`.
fn last(shift: fn(u32) -> i64, body: fn(&mut TermStore, [Term; 3]) -> Term) -> Value {
    let (mut store, mut model) = (TermStore::new(), Model::default());
    let name = store.symbol("x");
    let (x, mut func) =
        (store.variable_of(name, Sort::INT), store.fresh_fun(&[Sort::INT], Sort::INT));
    model.define(func, vec![x], x);
    for level in 0..59 {
        let shift = store.numeral(shift(level).into());
        let args = [x, store.intern(Op::Add, &[x, shift], Sort::INT)];
        let [here, there] = args.map(|arg| store.intern(Op::Apply(func), &[arg], Sort::INT));
        func = store.fresh_fun(&[Sort::INT], Sort::INT);
        model.define(func, vec![x], body(&mut store, [x, here, there]));
    }
    let zero = store.numeral(0.into());
    let call = store.intern(Op::Apply(func), &[zero], Sort::INT);
    Evaluator::default().evaluate(&store, &model, call)
}

#[test]
fn each_call_is_evaluated_once() {
    let sum =
        last(|_| 1, |store, [_, here, there]| store.intern(Op::Add, &[here, there], Sort::INT));
    let expected = &chronosmt_number::Rational::from(59) * &(1i64 << 58).into();
    assert_eq!(sum, Value::Number(expected));
}

#[test]
fn a_branch_that_is_not_taken_is_not_evaluated() {
    let choice = |store: &mut TermStore, [x, here, there]: [Term; 3]| {
        let always = store.intern(Op::Le, &[x, x], Sort::BOOL);
        store.intern(Op::Ite, &[always, there, here], Sort::INT)
    };
    assert_eq!(last(|level| 1 << level, choice), Value::Number(((1i64 << 59) - 1).into()));
}
