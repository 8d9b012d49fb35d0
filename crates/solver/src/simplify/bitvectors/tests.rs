//! Rewrites and circuits against the evaluator, on all inputs at widths 1 to 4.

use chronosmt_number::BitVector;
use chronosmt_terms::{BvOp, Evaluator, Model, Op, Sort, Term, TermStore, Value};
use fastrand::Rng;

use crate::simplify::{Simplifier, Style};
use crate::{Answer, Options, Solver};

const INDEXED: [fn(u32) -> Op; 5] =
    [Op::Repeat, Op::ZeroExtend, Op::SignExtend, Op::RotateLeft, Op::RotateRight];

fn values(width: u32) -> impl Iterator<Item = BitVector> + Clone {
    (0..1 << width).map(move |value: i128| BitVector::new(width, value))
}

/// Two unknowns, and every constant.
fn leaves(store: &mut TermStore, width: u32) -> Vec<Term> {
    let sort = store.bitvector_sort(width).unwrap();
    let unknowns = ["x", "y"].map(|name| store.declare_const(name, sort));
    unknowns.into_iter().chain(values(width).map(|value| store.intern_bits(&value))).collect()
}

/// Every operator on these operands.
fn operations(store: &mut TermStore, a: Term, b: Term) -> Vec<Term> {
    let indexed = INDEXED.iter().flat_map(|op| (0..4).map(op));
    let ops = BvOp::ALL.iter().map(|&op| Op::Bv(op)).chain([Op::Eq]).chain(indexed);
    let mut terms = Vec::from_iter(
        ops.filter_map(|op| store.apply(op, &[a, b]).or_else(|_| store.apply(op, &[a])).ok()),
    );
    terms.extend((0..16).filter_map(|range| store.extract(a, range / 4, range % 4).ok()));
    terms
}

/// A term of this width that contains `term`.
fn fit(store: &mut TermStore, rng: &mut Rng, term: Term, leaves: &[Term]) -> Term {
    let (width, own) = (store.width(leaves[0]), store.width(term));
    match store.sort(term) {
        Sort::BOOL => {
            let [then, otherwise] = [(); 2].map(|()| leaves[rng.usize(..leaves.len())]);
            store.apply(Op::Ite, &[term, then, otherwise])
        }
        Sort::INT => store.apply(Op::IntToBv(width), &[term]),
        _ if own < width => store.apply(INDEXED[rng.usize(1..3)](width - own), &[term]),
        _ => {
            let low = rng.u32(..=own - width);
            store.extract(term, low + width - 1, low)
        }
    }
    .unwrap()
}

/// Every operator on the leaves, and on seeded nests of operators that share their subterms.
fn corpus(store: &mut TermStore, leaves: &[Term], nests: usize) -> Vec<Term> {
    let (mut terms, mut rng) = (Vec::new(), Rng::with_seed(leaves.len() as u64));
    for &leaf in leaves {
        terms.extend(operations(store, leaves[0], leaf));
        terms.extend(operations(store, leaf, leaves[0]));
    }
    for _ in 0..nests {
        let mut pool = vec![leaves[0], leaves[1], leaves[rng.usize(..leaves.len())]];
        // Few operators in one nest, so that they meet their own kind.
        let favourites = [(); 3].map(|()| {
            let among = if rng.bool() { 13 } else { 70 };
            rng.usize(..among)
        });
        for _ in 0..6 {
            let all = operations(store, pool[pool.len() - 1], pool[rng.usize(..pool.len())]);
            pool.push(fit(
                store,
                &mut rng.fork(),
                all[favourites[rng.usize(..3)] % all.len()],
                leaves,
            ));
        }
        terms.extend(operations(store, pool[pool.len() - 1], pool[rng.usize(..pool.len())]));
    }
    terms.sort_unstable();
    terms.dedup();
    terms
}

fn models(store: &TermStore, leaves: &[Term]) -> Vec<Model> {
    let all = values(store.width(leaves[0]));
    let pairs = all.clone().flat_map(|x| all.clone().map(move |y| [x.clone(), y]));
    let model = |pair: [BitVector; 2]| {
        let mut model = Model::default();
        for (&leaf, value) in leaves.iter().zip(pair) {
            let Op::Apply(func) = store.op(leaf) else { panic!("the unknowns come first") };
            model.set(func, Vec::new(), Value::BitVector(value));
        }
        model
    };
    pairs.map(model).collect()
}

#[test]
fn rewrites_keep_the_value() {
    for (width, nests) in [(1, 1000), (2, 1500), (3, 600), (4, 100)] {
        let (store, mut simplifier) = (&mut TermStore::new(), Simplifier::default());
        let leaves = leaves(store, width);
        let terms = corpus(store, &leaves, nests);
        let images = Vec::from_iter(
            terms.iter().map(|&term| simplifier.simplify(store, term, Style::Plain)),
        );
        for model in models(store, &leaves) {
            let mut evaluator = Evaluator::default();
            for (&term, &image) in terms.iter().zip(&images) {
                let [old, new] = [term, image].map(|term| evaluator.evaluate(store, &model, term));
                assert_eq!(old, new, "{} became {}", store.display(term), store.display(image));
            }
        }
    }
}

#[test]
fn circuits_compute_the_value() {
    for width in 1..=4 {
        let mut solver = Solver::new(Options { substitute: false, ..Options::default() });
        let store = solver.terms_mut();
        let leaves = leaves(store, width);
        let mut terms = corpus(store, &leaves, 3);
        terms.retain(|&term| store.sort(term) != Sort::INT);
        let outputs = Vec::from_iter(terms.iter().map(|&term| store.fresh_const(store.sort(term))));
        for (&term, &output) in terms.iter().zip(&outputs) {
            let definition = solver.terms_mut().apply(Op::Eq, &[output, term]).unwrap();
            solver.assert(definition).unwrap();
        }
        for model in models(solver.terms(), &leaves) {
            let (store, mut evaluator) = (solver.terms_mut(), Evaluator::default());
            let mut holds = |&(name, term): &(Term, Term)| {
                let value = evaluator.evaluate(store, &model, term);
                let value =
                    store.term_of_value(&value, store.sort(term), &Default::default()).unwrap();
                store.apply(Op::Eq, &[name, value]).unwrap()
            };
            let inputs = [leaves[0], leaves[1]].map(|leaf| holds(&(leaf, leaf)));
            let right = Vec::from_iter(outputs.iter().zip(&terms).map(|(&a, &b)| holds(&(a, b))));
            let all = store.apply(Op::And, &right).unwrap();
            let wrong = store.apply(Op::Not, &[all]).unwrap();
            assert_eq!(solver.check_assuming(&inputs), Ok(Answer::Sat));
            assert_eq!(solver.check_assuming(&[inputs[0], inputs[1], wrong]), Ok(Answer::Unsat));
        }
    }
}
