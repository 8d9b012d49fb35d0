//! Input that is very deep, very long or damaged.

use chronosmt::{Options, Session, run_script};

const DEPTH: usize = 1_000_000;

fn run(script: &str) -> String {
    run_script(script, Options::default())
}

fn run_bytes(script: &[u8]) -> String {
    let mut session = Session::new(Options::default(), Vec::new());
    session.run(script).unwrap();
    String::from_utf8(session.into_output()).unwrap()
}

fn nest(open: &str, core: &str, close: &str) -> String {
    [&open.repeat(DEPTH), core, &close.repeat(DEPTH)].concat()
}

#[test]
fn deep_term() {
    let term = nest("(not ", "p", ")");
    let script = format!("(declare-const p Bool)(assert {term})(check-sat)(get-value (p))");
    assert_eq!(run(&script), "sat\n((p true))\n");
}

#[test]
fn deep_let() {
    let term = nest("(let ((p (not p))) ", "p", ")");
    let script = format!("(declare-const p Bool)(assert (distinct p {term}))(check-sat)");
    assert_eq!(run(&script), "unsat\n");
}

#[test]
fn deep_sort() {
    let sort = nest("(L ", "X", ")");
    let script = format!(
        "(declare-sort L 1)(define-sort D (X) {sort})(declare-const d (D Bool))\n(assert d)"
    );
    let reply = run(&script);
    assert!(reply.starts_with("(error \"line 2 column 1: the assertion has sort (L (L "));
    assert!(reply.len() < 400, "the message is cut short");
}

#[test]
fn deep_attribute() {
    let value = nest("(", "x", ")");
    assert_eq!(run(&format!("(assert (! false :note {value}))(check-sat)")), "unsat\n");
}

#[test]
fn deep_and_cut_off() {
    let reply = run(&format!("(assert {}", "(not ".repeat(DEPTH)));
    assert_eq!(
        reply,
        "(error \"line 1 column 1: this command is never closed: the input is cut off, or lacks a ')'\")\n"
    );
}

#[test]
fn long_tokens_and_comments() {
    let (name, comments) = ("x".repeat(DEPTH), "; note\n".repeat(DEPTH));
    let quotes = "\"\"".repeat(DEPTH);
    let script = format!(
        "(set-info :notes \"{quotes}\")(declare-const {name} Bool){comments}\
         (assert {comments}(and |{name}| q))"
    );
    let place = format!("line {} column {}", 2 * DEPTH + 1, DEPTH + 9);
    assert_eq!(run(&script), format!("(error \"{place}: unknown symbol 'q'\")\n"));
}

#[test]
fn a_chain_of_definitions_stays_linear() {
    const LENGTH: usize = 50_000;
    let mut script = "(define-fun f0 ((p Bool)) Bool p)".to_owned();
    for i in 0..LENGTH {
        script += &format!("(define-fun f{} ((p Bool)) Bool (and (f{i} p) (f{i} p)))", i + 1);
    }
    script += &format!("(assert (f{LENGTH} false))(check-sat)");
    assert_eq!(run(&script), "unsat\n");
}

#[test]
fn popped_terms_are_freed() {
    let mut session = Session::new(Options::default(), Vec::new());
    let mut size_after = |rounds: std::ops::Range<u32>| {
        for i in rounds {
            let round =
                format!("(push)(declare-const x{i} Real)(assert (< x{i} {i}))(check-sat)(pop)");
            session.run(round.as_bytes()).unwrap();
        }
        session.term_count()
    };
    assert_eq!(size_after(0..10), size_after(10..1000));
    assert_eq!(session.into_output(), "sat\n".repeat(1000).as_bytes());
}

#[test]
fn latin_1_names_stay_apart() {
    let script = b"; caf\xE9\n(declare-const |\xE9| Bool)(declare-const |\xE8| Bool)\
                   (assert (xor |\xE9| |\xE8|))(check-sat)";
    assert_eq!(run_bytes(script), "sat\n");
}

#[test]
fn damaged_scripts_get_well_formed_replies() {
    let script = br#"(set-option :produce-unsat-cores true) (declare-sort U 0) (declare-sort P 2)
        (define-sort Q (X) (P X U)) (declare-fun f ((Q Real) Real) U) (declare-const q (Q Real))
        (declare-const |x y| Real) (define-fun g ((a Real) (b Bool)) Real (ite b (- a) 1.5))
        (push 2) (assert (! (let ((z (g |x y| true))) (= (f q z) ((as f U) q 2))) :named n))
        (check-sat-assuming ((not n))) (get-unsat-core) (pop 1) ; note
        (set-info :note "a ""b""") (check-sat) (get-value ((g 1 false))) (get-model)"#;
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut damaged = script.to_vec();
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..damaged.len() - 20), rng.usize(..script.len() - 20));
            match rng.u8(..3) {
                0 => damaged[at] = rng.u8(..),
                1 => drop(damaged.drain(at..at + rng.usize(1..20))),
                _ => drop(damaged.splice(at..at, script[from..from + rng.usize(1..20)].to_vec())),
            }
        }
        for line in run_bytes(&damaged).lines().filter(|line| line.starts_with("(error")) {
            let well_formed = line.starts_with("(error \"line ") && line.ends_with("\")");
            assert!(well_formed && line.matches('"').count() == 2, "{line}");
        }
    }
}
