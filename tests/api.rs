//! The Rust API, given what it should refuse, and stopped in mid-work.

use std::time::Duration;

use chronosmt::{
    Answer, BitVector, BvOp, Datatype, Error, Exhausted, Field, Op, Solver, Sort, Term, Unknown,
    Value, sat,
};

#[test]
fn what_another_solver_made_is_refused() {
    // The two are built alike, so their inner ids are the same.
    let [(mut own, ..), (_, sort, x, p, f)] = [(); 2].map(|()| {
        let mut solver = Solver::default();
        let sort = solver.declare_sort("U");
        let [x, p] = [sort, Sort::BOOL].map(|sort| solver.declare_const("x", sort).unwrap());
        let f = solver.declare_fun("f", &[], sort).unwrap();
        (solver, sort, x, p, f)
    });
    assert_eq!(own.check(), Ok(Answer::Sat));
    let errors = [
        own.value(x).err(),
        own.sort(x).err(),
        own.display(x).err(),
        own.assert(p).err(),
        own.assert_tracked(p).err(),
        own.check_assuming(&[p]).err(),
        own.apply(Op::Not, &[p]).err(),
        own.call(f, &[]).err(),
        own.forall(&[], p, &[]).err(),
        own.declare_const("y", sort).err(),
        own.declare_fun("g", &[sort], Sort::INT).err(),
        own.array_sort(sort, Sort::INT).err(),
        own.variants(sort).err(),
        own.declare_datatypes(&[Datatype::new("D").variant("d", &[("u", Field::Of(sort))])]).err(),
    ];
    assert!(errors.iter().all(|error| *error == Some(Error::Foreign)), "{errors:?}");
    assert_eq!(own.apply(Op::Not, &[Term::TRUE]).and_then(|term| own.sort(term)), Ok(Sort::BOOL));
}

#[test]
fn what_does_not_fit_is_refused() {
    let mut solver = Solver::default();
    let (one, bit) = (solver.number(1), solver.bitvector(&BitVector::new(1, 1)).unwrap());
    let wrong = Error::IllSorted("argument 2 has sort Int, expected Bool".to_owned());
    assert_eq!(solver.apply(Op::And, &[Term::TRUE, one]), Err(wrong));
    let errors = [
        solver.apply(Op::Ite, &[]).err(),
        solver.apply(Op::Select, &[one, one]).err(),
        solver.apply(Op::Bv(BvOp::Add), &[bit, one]).err(),
        solver.apply(Op::Extract(1, 0), &[bit]).err(),
        solver.apply(Op::Repeat(u32::MAX), &[bit]).err(),
        solver.bitvector(&BitVector::new(0, 0)).err(),
        solver.const_array(Sort::INT, one).err(),
        solver.exists(&[one], Term::TRUE, &[]).err(),
        solver.declare_datatypes(&[Datatype::new("Empty")]).err(),
        solver
            .declare_datatypes(&[Datatype::new("D").variant("d", &[("e", Field::Member(1))])])
            .err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(Error::IllSorted(_)))), "{errors:?}");
    let free = solver.variable("p", Sort::BOOL).unwrap();
    assert_eq!(
        [solver.assert(one), solver.assert(free)],
        [Err(Error::NotBoolean), Err(Error::FreeVariable)]
    );
}

#[test]
fn an_interrupt_waits_for_a_check() {
    let mut solver = Solver::default();
    let p = solver.declare_const("p", Sort::BOOL).unwrap();
    solver.assert(p).unwrap();
    let handle = solver.interrupt_handle();
    std::thread::spawn(move || handle.raise()).join().unwrap();
    solver.push();
    assert_eq!(solver.check(), Ok(Answer::Unknown(Unknown::Exhausted(Exhausted::Interrupted))));
    assert_eq!((solver.check(), solver.value(p)), (Ok(Answer::Sat), Ok(Value::Bool(true))));
}

#[test]
fn pushes_that_run_out_of_time_lose_nothing() {
    let mut solver = Solver::default();
    solver.options_mut().timeout = Some(Duration::from_nanos(1));
    let x = solver.declare_const("x", Sort::INT).unwrap();
    for (op, limit) in [(Op::Ge, 0), (Op::Le, 5), (Op::Ge, 5), (Op::Gt, 5)] {
        let limit = solver.number(limit);
        let bound = solver.apply(op, &[x, limit]).unwrap();
        solver.assert(bound).unwrap();
        solver.push();
    }
    assert_eq!(solver.check(), Ok(Answer::Unknown(Unknown::Exhausted(Exhausted::Time))));
    solver.pop().unwrap();
    solver.options_mut().timeout = None;
    assert_eq!(solver.check(), Ok(Answer::Unsat));
    solver.pop().unwrap();
    assert_eq!((solver.check(), solver.value(x)), (Ok(Answer::Sat), Ok(Value::Number(5.into()))));
}

#[test]
fn a_timeout_of_zero_is_none() {
    let mut solver = Solver::default();
    solver.options_mut().timeout = Some(Duration::ZERO);
    assert_eq!(solver.check(), Ok(Answer::Sat));
    solver.options_mut().set("timeout", "1e-12").unwrap();
    assert_eq!(solver.check(), Ok(Answer::Unknown(Unknown::Exhausted(Exhausted::Time))));
}

#[test]
fn an_interrupt_stops_one_search_of_the_core() {
    let mut core = sat::Solver::default();
    core.interrupt_handle().raise();
    assert_eq!(core.solve(&[], &mut ()), Ok(sat::Outcome::Unknown(Exhausted::Interrupted)));
    assert_eq!(core.solve(&[], &mut ()), Ok(sat::Outcome::Sat));
}

#[test]
fn values_that_are_named_alike_differ() {
    let mut solver = Solver::default();
    let twins = Datatype::new("Twins").variant("a", &[]).variant("a", &[]);
    let sort = solver.declare_datatypes(&[twins]).unwrap()[0];
    let [x, y] = ["x", "y"].map(|name| solver.declare_const(name, sort).unwrap());
    let apart = solver.apply(Op::Distinct, &[x, y]).unwrap();
    assert_eq!(solver.check_assuming(&[apart]), Ok(Answer::Sat));
    assert_ne!(solver.value(x).unwrap(), solver.value(y).unwrap());
}

#[test]
fn a_bit_vector_gives_its_value_if_that_fits() {
    assert_eq!(
        [128, 129].map(|width| BitVector::new(width, -1).to_u128()),
        [Some(u128::MAX), None]
    );
}
