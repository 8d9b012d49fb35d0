//! Large inputs get their answers, and ten times the input takes about ten times the steps.

use chronosmt::{Options, run_script};

const SIGNATURE: &str =
    "(declare-sort U 0)(declare-fun f (U U) U)(declare-const a U)(declare-const x Int)";
const SORTS: [&str; 4] = ["U", "Int", "Real", "(_ BitVec 32)"];

fn number(reply: &str) -> u64 {
    reply.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap()
}

/// The last answer, and the steps of all checks.
fn solve(script: &str, options: &Options) -> (String, u64) {
    let replies =
        run_script(&format!("{SIGNATURE}{script}(check-sat)(get-info :rlimit)"), options.clone());
    let mut lines = replies.lines().rev();
    let steps = number(lines.next().unwrap());
    assert!(!replies.contains("error") && !replies.contains("unknown"), "{replies:.300}");
    (lines.next().unwrap().to_owned(), steps)
}

fn scales_under(options: &Options, size: usize, answer: &str, script: impl Fn(usize) -> String) {
    let [small, large] = [size / 10, size].map(|size| solve(&script(size), options));
    assert_eq!([&*small.0, &*large.0], [answer; 2]);
    assert!(large.1 <= 20 * small.1, "{} steps became {}", small.1, large.1);
}

fn scales(size: usize, answer: &str, script: impl Fn(usize) -> String) {
    let mut options = Options::default();
    options.check_models = true;
    scales_under(&options, size, answer, script);
}

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn constants(count: usize, sort: &str) -> String {
    each(count, |at| format!("(declare-const x{at} {sort})"))
}

fn distinct(count: usize, sort: &str) -> String {
    format!("{}(assert (distinct {}))", constants(count, sort), each(count, |at| format!("x{at} ")))
}

#[test]
fn nested_applications() {
    scales(1_000_000, "sat", |n| {
        format!("(assert (distinct a {}a{}))", "(f a ".repeat(n), ")".repeat(n))
    });
}

#[test]
fn sharing_that_would_be_exponential() {
    for (leaf, step) in
        [("a", "(f t t)"), ("x", "(+ t t)"), ("(< x 0)", "(xor (and t (< x 1)) (or t (< x 2)))")]
    {
        let lets = |n| format!("(let ((t {leaf})) {}", format!("(let ((t {step})) ").repeat(n));
        scales(10_000, "sat", |n| {
            format!("(assert {}(distinct t {leaf}){})", lets(n), ")".repeat(n + 1))
        });
    }
}

#[test]
fn wide_distinct() {
    SORTS.iter().for_each(|sort| scales(50_000, "sat", |n| distinct(n, sort)));
}

#[test]
fn wide_distinct_with_a_certificate() {
    let mut options = Options::default();
    options.check = true;
    scales_under(&options, 10_000, "sat", |n| distinct(n, "U"));
    let clash = "(assert (or (= x0 x1) (= x2 x3)))";
    scales_under(&options, 10_000, "unsat", |n| distinct(n, "U") + clash);
}

#[test]
fn chains_of_equalities() {
    for sort in SORTS {
        let links = |n| each(n, |at| format!("(assert (= x{at} x{}))", at + 1));
        scales(200_000, "unsat", |n| {
            format!("{}{}(assert (distinct x0 x{n}))", constants(n + 1, sort), links(n))
        });
    }
}

#[test]
fn each_link_of_a_chain_of_stores_as_an_argument() {
    let link =
        |at| format!("(define-fun m{} () (Array Int Int) (store m{at} {at} {}))", at + 1, at + 1);
    let orders: [fn(usize, usize) -> usize; 2] = [|_, at| at, |n, at| n - at];
    for order in orders {
        scales(5_000, "sat", |n| {
            format!(
                "(declare-const m0 (Array Int Int))(declare-fun h ((Array Int Int)) Bool){}{}",
                each(n, link),
                each(n, |at| format!("(assert (h m{}))", order(n, at)))
            )
        });
    }
}

#[test]
fn long_numerals() {
    let script = format!(
        "{SIGNATURE}(assert (= (* 3 x) {}))(check-sat)(get-value (x))",
        "9".repeat(100_000)
    );
    assert!(
        run_script(&script, Options::default()) == format!("sat\n((x {}))\n", "3".repeat(100_000))
    );
}

#[test]
fn rounds_of_push_and_pop() {
    let round = |at| {
        format!(
            "(push)(declare-const y Int)(assert (and (< x y {at}) (= (f a a) a)))(check-sat)(pop)"
        )
    };
    scales(50_000, "sat", |n| each(n, round));
}

/// A check of a satisfiable script stops near the limit on its steps, and the next one finishes.
fn stops_soon(script: &str, options: &Options, limit: u64) {
    let stopped = format!(
        "{SIGNATURE}{script}(set-option :rlimit {limit})(check-sat)(get-info :rlimit)\
        (set-option :rlimit 0)(check-sat)"
    );
    let replies = run_script(&stopped, options.clone());
    let ["unknown", steps, "sat"] = Vec::from_iter(replies.lines())[..] else {
        panic!("{replies}")
    };
    assert!(number(steps) < limit + 40_000, "{steps} for a limit of {limit}");
}

#[test]
fn a_step_limit_is_soon_noticed_in_every_phase() {
    let tower = |leaf| format!("{}{leaf}{}", "(f a ".repeat(20_000), ")".repeat(20_000));
    let congruences = format!(
        "(declare-const b U)(assert (or (< x 0) (= a b)))(assert (> x 0))(assert (= (f a {}) {}))",
        tower("a"),
        tower("b")
    );
    let gates = format!(
        "{}(assert {}(< x 0){})",
        constants(40_000, "Bool"),
        each(40_000, |at| format!("({} x{at} ", ["and", "or"][at % 2])),
        ")".repeat(40_000)
    );
    let mut options = Options::default();
    options.check_models = true;
    for script in [congruences, gates] {
        let whole = solve(&script, &options).1;
        (1..12).for_each(|part| stops_soon(&script, &options, whole * part / 12));
    }
}

#[test]
fn a_step_limit_is_soon_noticed_in_the_final_check_and_the_model_of_datatypes() {
    let script = format!(
        "(declare-datatype L ((nil) (cons (head U) (tail L))))(declare-fun g (L) Bool)\
        (assert (g {}nil{}))",
        "(cons a ".repeat(40_000),
        ")".repeat(40_000)
    );
    let mut options = Options::default();
    let search = solve(&script, &options).1;
    (1..8).for_each(|part| stops_soon(&script, &options, search - 60_000 * part));
    options.check_models = true;
    let model = solve(&script, &options).1 - search;
    (1..12).for_each(|part| stops_soon(&script, &options, search + model * part / 12));
}

#[test]
fn fresh_values_beside_a_deep_one() {
    let script = format!(
        "(declare-datatype N ((z) (s (p N))))(declare-fun g (N) Int){}(assert (< {} (g {}z{})))",
        constants(300, "N"),
        each(300, |at| format!("(g x{at}) ")),
        "(s ".repeat(1000),
        ")".repeat(1000)
    );
    let mut options = Options::default();
    options.check_models = true;
    assert_eq!(solve(&script, &options).0, "sat");
}

#[test]
fn a_value_that_would_be_exponential() {
    let prelude = format!(
        "(declare-datatype T ((leaf) (fork (l T) (r T))))(define-fun tree () T (let ((t leaf)) {}t{}))",
        "(let ((t (fork t t))) ".repeat(100),
        ")".repeat(100)
    );
    let replies =
        run_script(&format!("{prelude}(check-sat)(get-value (tree))"), Options::default());
    let value =
        replies.strip_prefix("sat\n((tree ").and_then(|rest| rest.strip_suffix("))\n")).unwrap();
    let again = format!("{prelude}(assert (distinct tree {value}))(check-sat)");
    assert_eq!(run_script(&again, Options::default()), "unsat\n");
}

#[test]
fn sharing_under_quantifiers_is_printed_and_read_back() {
    let doubling = "(let ((t (f t t))) ".repeat(60);
    let close = ")".repeat(61);
    let formula = format!(
        "(forall ((u U)) (let ((t u)) {doubling}(and (= t a) \
        (exists ((v U)) (let ((t (f t v))) {doubling}(= t u){close})){close})"
    );
    let print = |formula: &str| {
        let replies = run_script(
            &format!("{SIGNATURE}(assert {formula})(get-assertions)"),
            Options::default(),
        );
        replies.lines().nth(1).unwrap().trim().to_owned()
    };
    let once = print(&formula);
    // One of the 121 is used once in each body, and so is not bound.
    assert_eq!([&once, &print(&once)].map(|text| text.matches("(f ").count()), [122; 2]);
}
