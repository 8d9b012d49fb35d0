//! For each rule, a valid step with its conclusion, and altered steps that must be refused.

use chronosmt_terms::{Declaration, Evaluator, Func, Model, Value};

use super::*;
use crate::literal::describe;

/// A store with a few symbols, and a reader for terms over them.
struct Bench {
    store: TermStore,
    proof: Proof,
    funcs: Vec<Func>,
    variables: Vec<(String, Term)>,
}

impl Bench {
    fn new() -> Self {
        let mut store = TermStore::new();
        let u = store.declare_sort("U");
        let family = store.declare_sort_constructor("List", 0);
        let list = store.sort_instance(family, &[]).unwrap();
        let mut declaration = Declaration::new(family, Vec::new());
        let [nil, cons, head, tail] =
            ["nil", "cons", "head", "tail"].map(|name| store.symbol(name));
        declaration.variants = vec![(nil, vec![]), (cons, vec![(head, u), (tail, list)])];
        store.declare_datatypes(vec![declaration]).unwrap();
        let array = store.array_sort(u, Sort::INT).unwrap();
        let mut funcs =
            Vec::from_iter(store.variants(list).iter().map(|variant| variant.constructor));
        funcs.extend([store.declare_fun("f", &[u], u), store.declare_fun("g", &[u], u)]);
        let constants = [
            ("p q r", Sort::BOOL),
            ("a b c", u),
            ("x y", Sort::REAL),
            ("i j", Sort::INT),
            ("m n", array),
            ("k l", list),
            ("young", u),
        ];
        for (names, sort) in constants {
            funcs.extend(names.split(' ').map(|name| store.declare_fun(name, &[], sort)));
        }
        let variables = [("v", u), ("w", u), ("z", Sort::INT), ("t", Sort::BOOL)];
        let variables =
            variables.map(|(name, sort)| (name.to_owned(), store.variable(name, sort))).to_vec();
        Self { store, proof: Proof::default(), funcs, variables }
    }

    fn build(&mut self, head: &str, args: &[Term]) -> Term {
        let ops = [
            Op::Not,
            Op::And,
            Op::Or,
            Op::Xor,
            Op::Implies,
            Op::Ite,
            Op::Eq,
            Op::Distinct,
            Op::Add,
            Op::Sub,
            Op::Mul,
            Op::Div,
        ];
        let more = [
            Op::IntDiv,
            Op::Mod,
            Op::Abs,
            Op::ToInt,
            Op::Select,
            Op::Store,
            Op::Le,
            Op::Lt,
            Op::Ge,
            Op::Gt,
            Op::True,
            Op::False,
        ];
        let declared = self
            .funcs
            .iter()
            .find(|&&func| self.store.func_name(func) == Some(head))
            .map(|&func| Op::Apply(func));
        match declared.or(ops.into_iter().chain(more).find(|op| op.name() == Some(head))) {
            Some(op) => self.store.apply(op, args).unwrap(),
            None if head == "forall" => self.store.intern(Op::Forall(1), args, Sort::BOOL),
            None => match Rational::from_decimal(head) {
                Some(value) => self.store.numeral(value),
                None => self.variables.iter().find(|variable| variable.0 == head).unwrap().1,
            },
        }
    }

    fn terms(&mut self, text: &str) -> Vec<Term> {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let (mut tokens, mut open) = (spaced.split_whitespace(), vec![("", Vec::new())]);
        while let Some(token) = tokens.next() {
            let (head, args) = match token {
                "(" => {
                    open.push((tokens.next().unwrap(), Vec::new()));
                    continue;
                }
                ")" => open.pop().unwrap(),
                leaf => (leaf, Vec::new()),
            };
            let term = self.build(head, &args);
            open.last_mut().unwrap().1.push(term);
        }
        open.remove(0).1
    }

    fn clause(&mut self, text: &str) -> Step {
        let lits =
            Vec::from_iter(self.terms(text).into_iter().map(|term| Lit::of(&self.store, term)));
        self.proof.derive(&mut self.store, Rule::Trust("a test", &lits)).unwrap()
    }

    /// The conclusion of a rule, without the numbers that the printer gives to variables.
    fn conclusion(&mut self, rule: Rule<'_>) -> Option<String> {
        let step = self.proof.derive(&mut self.store, rule).ok()?;
        let text = describe(&self.store, self.proof.clause(step));
        let numbered =
            |(name, term): &(String, Term)| (format!("{name}!{}", term.index()), name.clone());
        Some(
            self.variables
                .iter()
                .map(numbered)
                .fold(text, |text, (long, short)| text.replace(&long, &short)),
        )
    }
}

/// Each line has the terms for the rule, and its conclusion or `refused`.
#[track_caller]
fn table(rule: impl Fn(&mut Bench, &[Term]) -> Option<String>, cases: &[(&str, &str)]) {
    assert!(
        cases.iter().any(|case| case.1 == "refused")
            && cases.iter().any(|case| case.1 != "refused")
    );
    for &(text, expected) in cases {
        let mut bench = Bench::new();
        let terms = bench.terms(text);
        assert_eq!(rule(&mut bench, &terms).as_deref().unwrap_or("refused"), expected, "{text}");
    }
}

fn index(bench: &Bench, term: Term) -> usize {
    bench.store.as_number(term).unwrap().to_i64().unwrap() as usize
}

macro_rules! rules {
    ($($name:ident: |$bench:ident, $terms:ident| $rule:expr, $cases:expr;)*) => {$(
        #[test]
        fn $name() {
            table(|$bench, $terms| $bench.conclusion($rule), &$cases);
        }
    )*};
}

rules! {
    assume: |b, t| Rule::Assume(t[0]), [("(not p)", "(cl (not p))"), ("(= v a)", "refused")];
    definition: |b, t| Rule::Definition(t[0]), [
        ("(distinct a b c)", "(cl (= (distinct a b c) (and (not (= a b)) (not (= a c)) (not (= b c)))))"),
        ("(distinct p q r)", "(cl (= (distinct p q r) false))"),
        ("(distinct p q)", "(cl (= (distinct p q) (not (= p q))))"),
        ("(< i j 2)", "(cl (= (< i j 2) (and (< i j) (< j 2))))"),
        ("(=> p q r)", "(cl (= (=> p q r) (=> p (=> q r))))"),
        ("(div i j 2)", "(cl (= (div i j 2) (div (div i j) 2)))"),
        ("(abs i)", "(cl (= (abs i) (ite (>= i 0) i (- i))))"),
        ("(< i j)", "refused"),
        ("(f a)", "refused"),
    ];
    ite: |b, t| Rule::Ite(t[0]), [
        ("(ite p a b)", "(cl (= (= (ite p a b) (ite p a b)) (and (= (ite p a b) (ite p a b)) (ite p (= (ite p a b) a) (= @t24 b)))))"),
        ("(store m a i)", "refused"),
    ];
    transitive: |b, t| Rule::Transitive(&t[1..], t[0]), [
        ("(= a c) (= a b) (= c b)", "(cl (not (= a b)) (not (= c b)) (= a c))"),
        ("(= a c) (= a b) (= c (f b))", "refused"),
        ("(= a (f c)) (= a b) (= c b)", "refused"),
        ("(= i j) (<= i 1) (= 1 j)", "refused"),
    ];
    congruent: |b, t| Rule::Congruent(&t[1..], t[0]), [
        ("(= (f a) (f b)) (= b a)", "(cl (not (= b a)) (= (f a) (f b)))"),
        ("(= (f a) (g b)) (= a b)", "refused"),
        ("(= (f a) (f c)) (= a b)", "refused"),
        ("(= (select m a) (select n b)) (= m n)", "refused"),
        ("(= a b)", "refused"),
        ("(= (forall v p) (forall w q)) (= v w) (= p q)", "refused"),
    ];
    disequality: |b, t| Rule::Disequality(t[0]), [
        ("(= x y)", "(cl (or (= x y) (not (<= x y)) (not (<= y x))))"),
        ("(< x y)", "refused"),
        ("(= a b)", "refused"),
    ];
    polynomial: |b, t| Rule::Polynomial(t[0], t[1]), [
        ("(* (+ x y) (- x y)) (- (* x x) (* y y))", "(cl (= (* (+ x y) (- x y)) (- (* x x) (* y y))))"),
        ("(* (+ x y) (- x y)) (+ (* x x) (* y y))", "refused"),
        ("(* y (/ x y)) x", "refused"),
        ("(* 0 (/ x (- y y))) (/ x 0)", "refused"),
    ];
    floor: |b, t| Rule::Floor(t[0], t[1] == Term::TRUE), [
        ("(to_int x) true", "(cl (<= 1 0) (<= (* 1 (to_int x)) x))"),
        ("(to_int x) false", "(cl (<= 1 0) (not (<= (+ (* 1 (to_int x)) 1) x)))"),
        ("(to_int (* 1.5 i)) true", "(cl (<= 2 0) (<= (* 2 (to_int (* (/ 3.0 2.0) (to_real i)))) (+ 0 (* 3 i))))"),
        ("(abs i) true", "refused"),
    ];
    quotient: |b, t| Rule::Quotient(t[0], index(b, t[1])), [
        ("(mod i j) 0", "(cl (not (= j 0)) (= (mod i j) (mod i 0)))"),
        ("(div i j) 1", "(cl (= j 0) (= i (+ (* j (div i j)) (mod i j))))"),
        ("(div i j) 2", "(cl (= j 0) (>= (mod i j) 0))"),
        ("(div i j) 3", "(cl (<= j 0) (< (mod i j) j))"),
        ("(div i j) 4", "(cl (>= j 0) (< (mod i j) (- j)))"),
        ("(/ x y) 1", "(cl (= y 0) (= x (* y (/ x y))))"),
        ("(/ x y) 2", "refused"),
        ("(* i j) 1", "refused"),
    ];
    product: |b, t| Rule::Product(t[0], t[1]), [
        ("(< i 1) (< j 2)", "(cl (not (< i 1)) (not (< j 2)) (> (* (- i 1) (- j 2)) 0))"),
        ("(< i 1) (>= j 2)", "(cl (not (< i 1)) (not (>= j 2)) (<= (* (- i 1) (- j 2)) 0))"),
        ("(= i 1) j", "(cl (not (= i 1)) (= (* (- i 1) j) 0))"),
        ("(< i 1) j", "refused"),
        ("(= a b) j", "refused"),
    ];
    read: |b, t| Rule::Read(t[0], t[1]), [
        ("(store m a i) a", "(cl (= (select (store m a i) a) i))"),
        ("(store m a i) b", "(cl (= a b) (= (select (store m a i) b) (select m b)))"),
        ("(ite p m n) a", "refused"),
        ("(store m a i) j", "refused"),
    ];
    extensionality: |b, t| Rule::Extensionality(t[0], t[1], t[2]), [
        ("m n v", "(cl (not (forall ((v U)) (= (select m v) (select n v)))) (= m n))"),
        ("m n a", "refused"),
        ("m (store n v 1) v", "refused"),
        ("m n z", "refused"),
    ];
    room: |b, t| Rule::Room(t[0], &t[1..]), [
        ("t p", "(cl (not (forall ((t Bool)) (or (= t p)))))"),
        ("t p q", "refused"),
        ("t t", "refused"),
        ("v a", "refused"),
    ];
    field: |b, t| Rule::Field(t[0], index(b, t[1])), [
        ("(cons a l) 1", "(cl (= (tail (cons a l)) l))"),
        ("(cons a l) 3", "refused"),
        ("(f a) 0", "refused"),
    ];
    clash: |b, t| Rule::Clash(t[0]), [
        ("(= nil (cons a l))", "(cl (not (= nil (cons a l))))"),
        ("(= (cons b k) (cons a l))", "refused"),
        ("(= nil l)", "refused"),
    ];
    cycle: |b, t| Rule::Cycle(t.as_chunks().0), [
        ("l (cons a k) k (cons b l)", "(cl (not (= l (cons a k))) (not (= k (cons b l))))"),
        ("l (cons a k) k (cons b nil)", "refused"),
        ("a (f a)", "refused"),
        ("", "refused"),
    ];
    instantiate: |b, t| Rule::Instance(t[0], &t[1..]), [
        ("(forall v (= v a)) (f b)", "(cl (not (forall ((v U)) (= v a))) (= (f b) a))"),
        ("(forall z (< z 1)) x", "refused"),
        ("(forall v (not (forall w (= v w)))) (f w)", "refused"),
        ("(forall v (= v a))", "refused"),
    ];
    skolem: |b, t| Rule::Skolem(t[0], &t[1..]), [
        ("(forall v (= v a)) young", "(cl (forall ((v U)) (= v a)) (not (= young a)))"),
        ("(forall v (= v young)) young", "refused"),
        ("(forall v (= v b)) a", "refused"),
        ("(forall v (= v a)) (f young)", "refused"),
        ("(forall v (= v w)) young", "refused"),
    ];
}

#[test]
fn variants() {
    let mut bench = Bench::new();
    let [list, other] = bench.terms("l a")[..] else { unreachable!() };
    let step = bench.proof.derive(&mut bench.store, Rule::Exhaust(list)).unwrap();
    let cases = bench.proof.clause(step).to_vec();
    assert_eq!(cases.len(), 2);
    for (variant, built) in
        ["(= l nil))", "(= l (cons (head l) (tail l))))"].into_iter().enumerate()
    {
        let step = bench.proof.derive(&mut bench.store, Rule::Rebuild(list, variant)).unwrap();
        assert_eq!(bench.proof.clause(step)[0], !cases[variant]);
        assert!(describe(&bench.store, bench.proof.clause(step)).ends_with(built));
    }
    for altered in [Rule::Exhaust(other), Rule::Rebuild(other, 0), Rule::Rebuild(list, 2)] {
        assert_eq!(bench.conclusion(altered), None);
    }
}

/// Reflexivity has no argument that could be wrong, so a step that misuses it is altered.
#[test]
fn reflexive() {
    let mut bench = Bench::new();
    let a = bench.terms("a")[0];
    let same = bench.proof.derive(&mut bench.store, Rule::Reflexive(a)).unwrap();
    let [valid, altered] = ["(not (= a a))", "(not (= a b))"].map(|text| bench.clause(text));
    assert_eq!(bench.conclusion(Rule::Resolution(&[same, valid])).unwrap(), "(cl)");
    assert_eq!(bench.conclusion(Rule::Resolution(&[same, altered])), None);
}

#[test]
fn resolution() {
    let resolve = |clauses: &[&str]| {
        let mut bench = Bench::new();
        let steps = Vec::from_iter(clauses.iter().map(|text| bench.clause(text)));
        bench.conclusion(Rule::Resolution(&steps))
    };
    assert_eq!(resolve(&["p q", "(not p) r", "(not q) r"]).unwrap(), "(cl r)");
    assert_eq!(resolve(&["p q", "p r", "(not q) r"]), None);
    assert_eq!(resolve(&["p"]), None);
    // Only one pair of literals may go at a time.
    assert_eq!(resolve(&["p q", "(not p) (not q)"]).unwrap(), "(cl q (not q))");
}

/// Every clause of every gate holds in every model, and the clauses define the connective.
#[test]
fn gates() {
    let formulas =
        "true false (and p (not q) r) (or p q (not r)) (=> p q) (xor p q) (= p q) (ite p q r)";
    let mut bench = Bench::new();
    let atoms = bench.terms("p q r");
    for formula in bench.terms(formulas) {
        for (bits, sign) in (0..8).flat_map(|bits| [(bits, true), (bits, false)]) {
            let (mut evaluator, model) = (Evaluator::default(), Model::default());
            (0..3).for_each(|at| evaluator.assume(atoms[at], Value::Bool(bits >> at & 1 == 1)));
            let lit = Lit::of(&bench.store, formula).signed(sign);
            let steps = Vec::from_iter((0..).map_while(|index| {
                bench.proof.derive(&mut bench.store, Rule::Gate(Gate { lit, index })).ok()
            }));
            let mut holds = |lit: &Lit| {
                evaluator.evaluate(&bench.store, &model, lit.atom()).as_bool()
                    == Some(lit.is_positive())
            };
            let follows =
                steps.iter().all(|&step| bench.proof.clause(step)[1..].iter().any(&mut holds));
            assert_eq!(follows, holds(&lit), "{}", bench.store.display(formula));
        }
    }
    for other in bench.terms("p (= a b) (=> p q r) (xor p q r)") {
        assert_eq!(
            bench.conclusion(Rule::Gate(Gate { lit: Lit::of(&bench.store, other), index: 0 })),
            None
        );
    }
}

#[test]
fn farkas() {
    let combine = |bench: &mut Bench, terms: &[Term]| {
        let part = |pair: &[Term]| {
            (Lit::of(&bench.store, pair[1]), Forms::of(&bench.store, pair[0]).constant)
        };
        let parts = Vec::from_iter(terms.chunks(2).map(part));
        bench.conclusion(Rule::Farkas(&parts)).map(|_| "valid".to_owned())
    };
    let cases = [
        ("2 (< x y) 1 (>= (* 2 x) (* y 2))", "valid"),
        ("1 (< x y) 1 (>= (* 2 x) (* y 2))", "refused"),
        ("2 (<= x y) 1 (>= (* 2 x) (* y 2))", "refused"),
        ("(- 0 1) (< x 0) 1 (< x 1)", "refused"),
        ("0 (< x y)", "refused"),
        ("(- 0 1) (= x 1) 1 (> x 1)", "valid"),
        ("(- 0 1) (not (= x 1)) 1 (> x 1)", "refused"),
        ("1 (= x 1) (- 0 1) (= x 2)", "valid"),
        // Bounds are rounded over the integers, and only there.
        ("1 (> i 0) 1 (< i 1)", "valid"),
        ("1 (> x 0) 1 (< x 1)", "refused"),
        ("1 (> i 0) 1 (< i 2)", "refused"),
        ("1 (> (* 0.5 i) 0) 1 (< (* 0.5 i) 1)", "refused"),
        ("1 (>= i 0.5) 1 (<= i 0.75)", "valid"),
        ("1 (>= i 0.5) 1 (<= i 1.5)", "refused"),
    ];
    table(combine, &cases);
}

#[test]
fn generalise() {
    let generalise = |premise: &str| {
        let mut bench = Bench::new();
        let (step, formula) = (bench.clause(premise), bench.terms("(forall v (= v a))")[0]);
        bench.conclusion(Rule::Generalise(step, formula))
    };
    assert_eq!(generalise("(= w b) (= v a)").unwrap(), "(cl (= w b) (forall ((v U)) (= v a)))");
    assert_eq!(generalise("(= v b) (= v a)"), None);
}

#[test]
fn a_skolem_constant_has_one_definition() {
    let mut bench = Bench::new();
    let [first, second, young] = bench.terms("(forall v (= v a)) (forall w (= w b)) young")[..]
    else {
        unreachable!()
    };
    assert!(bench.conclusion(Rule::Skolem(first, &[young])).is_some());
    assert!(bench.conclusion(Rule::Skolem(first, &[young])).is_some());
    assert_eq!(bench.conclusion(Rule::Skolem(second, &[young])), None);
}

#[test]
fn an_audit_wants_the_empty_clause_from_given_formulas_without_skolem_constants() {
    let mut bench = Bench::new();
    let terms = bench.terms("(= young a) (not (= young a)) (forall v (= v a)) young");
    let Bench { store, proof, .. } = &mut bench;
    let steps = [0, 1].map(|at| proof.derive(store, Rule::Assume(terms[at])).unwrap());
    let root = proof.derive(store, Rule::Resolution(&steps)).unwrap();
    let given = |count: usize| HashSet::from_iter(terms[..count].iter().copied());
    assert_eq!(proof.audit(store, root, &given(2)), Ok(vec![steps[0], steps[1], root]));
    assert_eq!(proof.audit(store, root, &given(1)), Err(Fault::Rejected("assume")));
    assert_eq!(proof.audit(store, steps[0], &given(2)), Err(Fault::NotFound));
    proof.derive(store, Rule::Skolem(terms[2], &terms[3..])).unwrap();
    assert_eq!(proof.audit(store, root, &given(2)), Err(Fault::Rejected("skolem")));
}
