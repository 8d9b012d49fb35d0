//! Normal forms against truth tables, and implication graphs against CDCL_W.

mod common;

use chronosmt_calculus::{
    blanchette::cdcl_w::CdclW,
    dpll::entails,
    graph::ImplicationGraph,
    logic::Lit,
    normal_form::{Malformed, Symbol, cnf, nnf},
    step::Step,
    strategy::{Strategy, run},
};

/// Appends a proposition over three variables, and returns its truth table.
fn proposition(rng: &mut fastrand::Rng, depth: u8, out: &mut Vec<Symbol>) -> u8 {
    let kind = if depth == 0 { 0 } else { rng.u8(..5) };
    let var = rng.i32(1..=3);
    let mut operand = || proposition(rng, depth - 1, out);
    let (symbol, rows) = match kind {
        0 => Lit::new(var).map(|l| (Symbol::Lit(l), table(l))).unwrap(),
        1 => (Symbol::Not, !operand()),
        2 => (Symbol::And, operand() & operand()),
        3 => (Symbol::Or, operand() | operand()),
        _ => (Symbol::Implies, !operand() | operand()),
    };
    out.push(symbol);
    rows
}

fn table(l: Lit) -> u8 {
    let rows = [0xaa, 0xcc, 0xf0][l.var().number() as usize - 1];
    if l == l.var() { rows } else { !rows }
}

#[test]
fn normal_forms_keep_the_truth_table() {
    for seed in 0..10_000 {
        let mut p = Vec::new();
        let rows = proposition(&mut fastrand::Rng::with_seed(seed), 4, &mut p);
        assert!(nnf(&p).unwrap().iter().all(|s| !matches!(s, Symbol::Not | Symbol::Implies)));
        let f = cnf(&p).unwrap();
        assert_eq!(f.iter().fold(0xff, |t, c| t & c.iter().fold(0, |t, &l| t | table(l))), rows);
    }
    assert_eq!(cnf(&[]), Err(Malformed));
    assert_eq!(cnf(&[Symbol::And]), Err(Malformed));
}

#[test]
fn cdcl_w_learns_the_cut_at_the_first_uip() {
    let mut compared = 0;
    for seed in 0..10_000 {
        let (f, _) = common::random(seed);
        let mut first = None;
        run(&CdclW::new(f.clone()), Strategy::Seeded(!seed), 10_000, |step, s| match step {
            Step::Conflict(_) => {
                let graph = ImplicationGraph::new(s).unwrap();
                for (from, to) in graph.edges() {
                    assert!(s.trail.holds(from));
                    assert!(to.is_none_or(|to| s.trail.position(from) < s.trail.position(to)));
                }
                let uips = graph.uips();
                assert_eq!(uips.last().map(|u| u.0), s.trail.decisions().last());
                assert!(uips.iter().all(|(_, c)| entails(&f, c) && s.trail.falsifies(c)));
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
    assert!(compared > 100);
}
