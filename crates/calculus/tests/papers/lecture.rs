//! The lecture notes of Fredrikson and Martins. The atoms `p`, `q`, `r` and `s` are 1 to 4.

use crate::{
    common::{clause, derive, formula, go_on, lit, trail},
    random::{CASES, STEP_LIMIT},
};
use chronosmt_calculus::{
    blanchette::{Step, cdcl_w::CdclW},
    dpll::{entails, substitute},
    lecture::{
        graph::ImplicationGraph,
        normal_form::{cnf, nnf},
        procedures::{bcp, dpll, eliminate_pure_literals, sat},
        proposition::{Error, Symbol, simplify, subst},
    },
    logic::{Clause, Lit},
    maric::levels::is_uip,
    strategy::run,
    system::Outcome,
    trail::Status,
};

fn postfix(text: &str) -> Vec<Symbol> {
    let symbol = |word: &str| match word {
        "⊤" | "⊥" => Symbol::Constant(word == "⊤"),
        "¬" => Symbol::Not,
        "∧" => Symbol::And,
        "∨" => Symbol::Or,
        "→" => Symbol::Implies,
        "↔" => Symbol::Iff,
        number => Symbol::Lit(lit(number.parse().unwrap())),
    };
    text.split_whitespace().map(symbol).collect()
}

/// The rows, of eight, in which a literal over three variables is true.
fn rows(l: Lit) -> u8 {
    let rows = [0xaa, 0xcc, 0xf0][l.var().number() as usize - 1];
    if l == l.var() { rows } else { !rows }
}

fn truth_table(proposition: &[Symbol]) -> u8 {
    let mut stack: Vec<u8> = Vec::new();
    for &symbol in proposition {
        let mut pop = || stack.pop().unwrap();
        let table = match symbol {
            Symbol::Constant(value) => 0xff * u8::from(value),
            Symbol::Lit(l) => rows(l),
            Symbol::Not => !pop(),
            Symbol::And => pop() & pop(),
            Symbol::Or => pop() | pop(),
            Symbol::Implies => pop() | !pop(),
            _ => !(pop() ^ pop()),
        };
        stack.push(table);
    }
    assert_eq!(stack.len(), 1);
    stack[0]
}

fn random_text(rng: &mut fastrand::Rng, depth: u8) -> String {
    if depth == 0 || rng.u8(..6) == 0 {
        return rng.choice(["1", "2", "3", "-1", "-2", "-3", "⊤", "⊥"]).unwrap().to_owned();
    }
    let first = random_text(rng, depth - 1);
    match rng.choice(["¬", "∧", "∨", "→", "↔"]).unwrap() {
        "¬" => format!("{first} ¬"),
        connective => format!("{first} {} {connective}", random_text(rng, depth - 1)),
    }
}

#[test]
fn conversions_and_procedures_agree_with_truth_tables() {
    for seed in 0..10_000 {
        let p = postfix(&random_text(&mut fastrand::Rng::with_seed(seed), 4));
        let table = truth_table(&p);

        let normal = nnf(&p).unwrap();
        assert_eq!(truth_table(&normal), table);
        assert!(!normal.iter().any(|s| matches!(s, Symbol::Not | Symbol::Implies | Symbol::Iff)));
        let clause_table = |c: &Clause| c.iter().fold(0, |table, &l| table | rows(l));
        assert_eq!(cnf(&p).unwrap().iter().map(clause_table).fold(0xff, |a, b| a & b), table);

        let simple = simplify(&p).unwrap();
        assert_eq!(truth_table(&simple), table);
        assert!(simple.len() == 1 || !simple.iter().any(|s| matches!(s, Symbol::Constant(_))));
        assert_eq!(sat(&p), Ok(table != 0));
        assert_eq!(truth_table(&eliminate_pure_literals(&p).unwrap()) != 0, table != 0);
    }
}

#[test]
fn dpll_agrees_with_brute_force() {
    for case in CASES.iter() {
        assert_eq!(dpll(&case.formula), case.outcome == Outcome::Sat);
    }
}

#[test]
fn malformed_deep_and_exploding_propositions_are_handled() {
    for text in ["", "∧", "1 ∨", "1 2"] {
        assert_eq!(cnf(&postfix(text)), Err(Error::Malformed));
        assert_eq!(sat(&postfix(text)), Err(Error::Malformed));
    }
    assert_eq!(cnf(&postfix(&format!("1{}", " ¬".repeat(100_001)))), Ok(formula("-1")));
    assert_eq!(nnf(&postfix(&format!("1{}", " 2 ↔".repeat(60)))), Err(Error::TooLarge));
    let pairs: String = (1..40).map(|i| format!(" {} {} ∧ ∨", 2 * i, 2 * i + 1)).collect();
    assert_eq!(cnf(&postfix(&format!("1{pairs}"))), Err(Error::TooLarge));
}

/// The lecture calls (1) false under `{p, q}`. Only its premise is: the whole is valid.
#[test]
fn formula_1() {
    let premise = "1 2 ∧ 3 → 1 2 → ∧";
    let under_p_q = [1, 2, -3].iter().try_fold(postfix(premise), |f, &l| subst(&f, lit(l)));
    assert_eq!(under_p_q, Ok(postfix("⊥")));
    assert_eq!(sat(&postfix(&format!("{premise} 1 3 → → ¬"))), Ok(false));
}

#[test]
fn identities_3_to_9() {
    for (from, to) in
        [("⊤ ¬", "⊥"), ("1 ⊥ ∧", "⊥"), ("⊥ ¬", "⊤"), ("1 ⊤ ∨", "⊤"), ("1 ⊥ ∨", "1"), ("1 ⊤ ∧", "1")]
    {
        assert_eq!(simplify(&postfix(from)), Ok(postfix(to)));
    }
    for (from, to) in [("1 2 →", "-1 2 ∨"), ("1 2 ∨ ¬", "-1 -2 ∧"), ("1 2 ∧ ¬ 3 ∧", "-1 -2 ∨ 3 ∧")]
    {
        assert_eq!(nnf(&postfix(from)), Ok(postfix(to)));
    }
}

#[test]
fn formula_10_loses_its_pure_literal() {
    let f = postfix("1 2 ∨ -3 ∨ -1 4 ∨ ∧ -3 -2 -4 ∧ ∨ ∧");
    assert_eq!(eliminate_pure_literals(&f), Ok(postfix("-1 4 ∨")));
}

#[test]
fn formula_11_is_refuted_by_bcp_after_one_choice() {
    let f = formula("1 -3 -5, -1 2, -1 -3 4, -1 -2 3, -4 -2");
    let chosen = substitute(&f, lit(1));
    assert_eq!(chosen, formula("2, -3 4, -2 3, -4 -2"));
    assert_eq!(substitute(&substitute(&chosen, lit(2)), lit(3)), formula("4, -4"));
    assert!(bcp(&chosen).contains(&Clause::new()));
    assert!(dpll(&f));
}

/// The lecture calls the third clause unit, but its `¬p2` is true. With `p2` it is unit.
#[test]
fn the_statuses_of_definition_5() {
    for (c, status) in [
        ("1 3 -4", Status::Satisfied),
        ("-1 2", Status::Conflicting),
        ("-2 -4 3", Status::Satisfied),
        ("2 -4 3", Status::Unit(lit(3))),
        ("-1 3 5", Status::Unresolved),
    ] {
        assert_eq!(trail("1 -2 4").status(&clause(c)), status, "{c}");
    }
}

#[test]
fn the_running_example_has_its_graph_and_cuts() {
    let system = CdclW::new(formula("-1 2, -3 4, -6 -5 -2, -5 6, 5 7, -1 5 -7"));
    let steps = "Decide 1; Propagate 2 -1 2; Decide 3; Propagate 4 -3 4; Decide 5; \
                 Propagate 6 -5 6; Conflict -6 -5 -2";
    let s = derive(&system, steps).unwrap();
    let graph = ImplicationGraph::new(&s).unwrap();
    let levels = [(1, 1), (2, 1), (3, 2), (4, 2), (5, 3), (6, 3)];
    assert_eq!(graph.vertices(), levels.map(|(l, level)| (lit(l), level)));
    let ends = graph.edges().into_iter().map(|e| (e.from.number(), e.to.map(Lit::number)));
    assert!(ends.eq([(1, Some(2)), (3, Some(4)), (5, Some(6)), (6, None), (5, None), (2, None)]));
    assert_eq!(graph.edges()[0].clause, &clause("-1 2"));
    assert_eq!(graph.decision_cut(), clause("-1 -5"));
    assert_eq!(graph.cut(&clause("6")), clause("-5 -2"));
    assert_eq!(graph.uips(), [(lit(5), clause("-5 -2"))]);
    assert_eq!(go_on(&system, &s, "Resolve; Backtrack").unwrap().trail, trail("1d 2 -5"));
}

#[test]
fn cdcl_w_learns_the_cut_at_the_first_uip() {
    let mut compared = 0;
    for case in CASES.iter() {
        let mut first = None;
        let system = CdclW::new(case.formula.clone());
        run(&system, case.strategy, STEP_LIMIT, |step, s| match step {
            Step::Conflict(_) => {
                let (graph, m) = (ImplicationGraph::new(s).unwrap(), &s.trail);
                for edge in graph.edges() {
                    assert!(m.holds(edge.from));
                    assert!(edge.to.is_none_or(|to| m.position(edge.from) < m.position(to)));
                }
                let uips = graph.uips();
                assert_eq!(uips.last().map(|uip| uip.0), m.decisions().last());
                assert!(uips.iter().all(|(l, c)| is_uip(!*l, c, m) && entails(&case.formula, c)));
                first = uips.into_iter().next();
            }
            Step::Backtrack => {
                let (uip, c) = first.take().unwrap();
                assert_eq!(s.reasons[&!uip], c);
                compared += 1;
            }
            _ => {}
        })
        .unwrap();
    }
    assert!(compared > 1000, "{compared}");
}
