//! The store, the walk, the evaluator and the printer, through the public interface.

use chronosmt_number::Rational;
use chronosmt_terms::{
    Evaluator, Func, Model, Op, PostOrder, Sort, SortError, Term, TermStore, Value,
};

fn real(value: i64) -> Value {
    Value::Number(Rational::from(value))
}

fn numbers(store: &mut TermStore, values: &[i64]) -> Vec<Term> {
    values.iter().map(|&value| store.number(Rational::from(value))).collect()
}

fn evaluate(store: &TermStore, model: &Model, term: Term) -> Value {
    Evaluator::default().evaluate(store, model, term)
}

#[test]
fn terms_are_shared_but_not_simplified() {
    let mut store = TermStore::new();
    let [p, q] = ["p", "p"].map(|name| store.declare_const(name, Sort::BOOL));
    assert_ne!(p, q);
    let both = store.apply(Op::And, &[p, q]);
    assert_eq!(store.apply(Op::And, &[p, q]), both);
    assert_ne!(store.apply(Op::And, &[q, p]), both);
    assert_eq!(store.apply(store.op(p), &[]), Ok(p));
    assert_eq!(store.apply(Op::False, &[]), Ok(Term::FALSE));
    assert_eq!(store.number(Rational::ONE), store.number(Rational::from(1)));
}

#[test]
fn ill_sorted_applications_are_refused() {
    let mut store = TermStore::new();
    let (p, x) = (Term::TRUE, store.declare_const("x", Sort::REAL));
    let wrong = |position, expected, found| SortError::Argument { position, expected, found };
    let cases = [
        (Op::Not, vec![p, p], SortError::Arity { expected: 1, found: 2 }),
        (Op::Eq, vec![x], SortError::TooFew { least: 2, found: 1 }),
        (Op::Eq, vec![x, x, p], wrong(2, Sort::REAL, Sort::BOOL)),
        (Op::Ite, vec![x, x, x], wrong(0, Sort::BOOL, Sort::REAL)),
        (Op::Ite, vec![p, p, x], wrong(2, Sort::BOOL, Sort::REAL)),
        (Op::Apply(Func::DIV_BY_ZERO), vec![p], wrong(0, Sort::REAL, Sort::BOOL)),
        (Op::Not, vec![Term::from_index(99)], SortError::Foreign),
        (Op::Linear, vec![x], SortError::Internal),
    ];
    for (op, args, error) in cases {
        assert_eq!(store.apply(op, &args), Err(error), "{op:?}");
    }
}

#[test]
fn truncation_frees_everything_and_reuses_ids() {
    let mut store = TermStore::new();
    let x = store.declare_const("x", Sort::REAL);
    let kept = store.apply(Op::Neg, &[x]);
    let mark = store.mark();
    let mut rounds = Vec::new();
    for round in 0..100 {
        let name = format!("name{round}");
        let sort = store.declare_sort(&name);
        let f = store.declare_fun(&name, &[Sort::REAL], sort);
        let number = store.number(Rational::from(round % 3));
        let term = store.apply(Op::Apply(f), &[number]).unwrap();
        assert_eq!(store.display(term).to_string(), format!("({name} {}.0)", round % 3));
        rounds.push((sort, f, term, store.symbol(&name)));
        store.truncate(mark);
        assert_eq!(store.find_symbol(name.as_bytes()), None);
        assert_eq!(store.apply(Op::Neg, &[x]), kept);
        assert_eq!(store.len(), mark.terms());
    }
    assert!(rounds.iter().all(|ids| *ids == rounds[0]));
}

#[test]
fn the_walk_looks_at_each_edge_once() {
    let mut store = TermStore::new();
    let leaves = numbers(&mut store, &Vec::from_iter(0..1000));
    let sum = store.apply(Op::Add, &leaves).unwrap();
    let root = store.apply(Op::Mul, &[sum, sum]).unwrap();
    let (mut done, mut order, mut looks) = (vec![false; store.len()], Vec::new(), 0);
    let mut walk = PostOrder::start(root);
    while let Some(term) = walk.next(&store, |t| {
        looks += 1;
        done[t.index()]
    }) {
        done[term.index()] = true;
        order.push(term);
    }
    assert_eq!(order, [leaves, vec![sum, root]].concat());
    assert_eq!(looks, 1003);
}

#[test]
fn operators_follow_the_standard() {
    let mut store = TermStore::new();
    let mut model = Model::default();
    model.set(Func::DIV_BY_ZERO, vec![real(6)], real(14));
    let cases = [
        (Op::Sub, vec![10, 3, 2], real(5)),
        (Op::Div, vec![12, 3, 2], real(2)),
        (Op::Div, vec![12, 2, 0, 7], real(2)),
        (Op::Div, vec![5, 0], real(0)),
        (Op::Lt, vec![1, 2, 2], Value::Bool(false)),
        (Op::Le, vec![1, 2, 2], Value::Bool(true)),
        (Op::Distinct, vec![1, 2, 1], Value::Bool(false)),
    ];
    for (op, args, expected) in cases {
        let args = numbers(&mut store, &args);
        let term = store.apply(op, &args).unwrap();
        assert_eq!(evaluate(&store, &model, term), expected, "{}", store.display(term));
    }
    let implication = store.apply(Op::Implies, &[Term::FALSE; 3]).unwrap();
    assert_eq!(evaluate(&store, &model, implication), Value::Bool(true));
    let args = numbers(&mut store, &[1, -2, 3, 4, 5]);
    let linear = store.intern(Op::Linear, &args, Sort::REAL);
    assert_eq!(evaluate(&store, &model, linear), real(15));
    assert_eq!(store.display(linear).to_string(), "(+ 1.0 (* (- 2.0) 3.0) (* 4.0 5.0))");
}

#[test]
fn substitution_is_simultaneous() {
    let mut store = TermStore::new();
    let [a, b] = [0, 1].map(|position| store.parameter(position, Sort::REAL));
    let body = store.apply(Op::Sub, &[a, b]).unwrap();
    let swapped = store.substitute(body, &[b, a]);
    let args = numbers(&mut store, &[1, 2]);
    let closed = store.substitute(swapped, &args);
    assert_eq!(store.display(closed).to_string(), "(- 2.0 1.0)");
    assert!(store.is_open(swapped) && !store.is_open(closed));

    let pair = store.declare_sort_constructor("Pair", 2);
    let sort = store.sort_instance(pair, &[Sort::BOOL, Sort::REAL]).unwrap();
    let image = store.substitute_sorts(sort, [(Sort::BOOL, sort), (Sort::REAL, Sort::BOOL)]);
    assert_eq!(store.display_sort(image.unwrap()).to_string(), "(Pair (Pair Bool Real) Bool)");
}

#[test]
fn shared_subterms_are_printed_once_without_capture() {
    let mut store = TermStore::new();
    let mut term = store.declare_const("?t0", Sort::REAL);
    for _ in 0..3 {
        term = store.apply(Op::Add, &[term, term]).unwrap();
    }
    assert_eq!(
        store.display(term).to_string(),
        "(let ((?t1 (+ ?t0 ?t0))) (let ((?t2 (+ ?t1 ?t1))) (+ ?t2 ?t2)))"
    );
}

#[test]
fn a_function_is_printed_in_the_order_of_its_entries() {
    let mut store = TermStore::new();
    let sort = store.declare_sort("U");
    let f = store.declare_fun("a b", &[sort, Sort::BOOL], Sort::REAL);
    let point = |index| vec![Value::Abstract { sort, index }, Value::Bool(true)];
    let mut model = Model::default();
    for (index, result) in [(1, 5), (0, 6), (1, 7)] {
        model.set(f, point(index), real(result));
    }
    assert_eq!(
        store.display_definition(&model, f).to_string(),
        "(define-fun |a b| ((x0 U) (x1 Bool)) Real \
         (ite (and (= x0 (as @U_1 U)) (= x1 true)) 7.0 \
         (ite (and (= x0 (as @U_0 U)) (= x1 true)) 6.0 0.0)))"
    );
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 200_001;
    let mut store = TermStore::new();
    let mut body = store.parameter(0, Sort::BOOL);
    for _ in 0..DEPTH {
        body = store.apply(Op::Not, &[body]).unwrap();
    }
    let term = store.substitute(body, &[Term::FALSE]);
    assert_eq!(evaluate(&store, &Model::default(), term), Value::Bool(true));
    assert_eq!(store.display(term).to_string().len(), "(not )".len() * DEPTH + "false".len());
}
