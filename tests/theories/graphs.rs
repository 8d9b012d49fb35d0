//! The acyclicity example beside the built-in theories, and against a transitive closure in CNF.

use chronosmt::sat::{self, Lit, Outcome};
use chronosmt::{Answer, Error, Op, Solver, Sort, Term, Value};

use crate::acyclic::{Acyclic, add_edge};
use crate::{combinations, describe};

const NODES: usize = 7;
const SWITCHES: usize = 30;

/// One problem, stated both on terms with the theory and in plain clauses.
struct Twins {
    solver: Solver,
    graph: sat::TheoryId,
    plain: sat::Solver,
    /// In the clauses, whether one node reaches another.
    reaches: Vec<Vec<Lit>>,
    /// Each literal of each switch, in both forms.
    literals: Vec<(Term, Lit)>,
    rng: fastrand::Rng,
}

impl Twins {
    fn new(mut solver: Solver, seed: u64) -> Self {
        let graph = solver.add_theory(Acyclic::default()).unwrap();
        let mut plain = sat::Solver::default();
        let mut row = || Vec::from_iter((0..NODES).map(|_| plain.new_var().positive()));
        let reaches = Vec::from_iter((0..NODES).map(|_| row()));
        (0..NODES).for_each(|node| plain.add_clause(&[!reaches[node][node]]));
        let mut literals = Vec::new();
        for index in 0..SWITCHES {
            let lit = plain.new_var().positive();
            let switch = solver.declare_const(&format!("s{index}"), Sort::BOOL).unwrap();
            literals.extend([(switch, lit), (solver.apply(Op::Not, &[switch]).unwrap(), !lit)]);
        }
        Self { solver, graph, plain, reaches, literals, rng: fastrand::Rng::with_seed(seed) }
    }

    fn pick(&mut self, count: usize) -> (Vec<Term>, Vec<Lit>) {
        (0..count).map(|_| self.literals[self.rng.usize(..2 * SWITCHES)]).unzip()
    }

    fn grow(&mut self, edges: usize, clauses: usize) {
        for _ in 0..edges {
            let (from, to) = (self.rng.usize(..NODES), self.rng.usize(..NODES));
            let (term, lit) = self.literals[self.rng.usize(..2 * SWITCHES)];
            add_edge(&mut self.solver, self.graph, (from, to), term).unwrap();
            self.plain.add_clause(&[!lit, self.reaches[from][to]]);
            for row in &self.reaches {
                self.plain.add_clause(&[!lit, !row[from], row[to]]);
            }
        }
        for _ in 0..clauses {
            let (terms, lits) = self.pick(3);
            let clause = self.solver.apply(Op::Or, &terms).unwrap();
            self.solver.assert(clause).unwrap();
            self.plain.add_clause(&lits);
        }
    }

    /// Checks both under random assumptions, and returns whether there is a model.
    fn compare(&mut self, assumptions: usize, name: &str) -> bool {
        let (terms, mut lits) = self.pick(assumptions);
        let answer = self.solver.check_assuming(&terms).unwrap_or_else(|e| panic!("{name}: {e}"));
        // The clauses must accept the very model, or refute the very core.
        let (expected, kept) = if answer == Answer::Sat {
            let holds = |&(term, _): &(Term, Lit)| self.solver.value(term) == Ok(Value::Bool(true));
            (Outcome::Sat, Vec::from_iter(self.literals.iter().copied().filter(holds)))
        } else {
            let core = self.solver.unsat_assumptions().unwrap();
            let given = terms.into_iter().zip(lits.drain(..));
            (Outcome::Unsat, given.filter(|(term, _)| core.contains(term)).collect())
        };
        lits.extend(kept.iter().map(|&(_, lit)| lit));
        assert_eq!(self.plain.solve(&lits, &mut ()), Ok(expected), "{name}");
        answer == Answer::Sat
    }
}

#[test]
fn random_graphs_agree_with_plain_cnf_through_frames_and_assumptions() {
    for options in combinations() {
        let mut answers = [0, 0];
        for seed in 0..12 {
            let name = format!("{}, seed {seed}", describe(&options));
            let mut twins = Twins::new(Solver::new(options.clone()), seed);
            twins.grow(18, 50);
            for step in "?(?(?)?(?))?(?)?".chars() {
                match step {
                    '(' => {
                        twins.solver.push();
                        twins.plain.push(&mut ());
                        twins.grow(6, 10);
                    }
                    ')' => assert!(twins.solver.pop().is_ok() && twins.plain.pop(&mut ())),
                    _ => {
                        for assumptions in [0, 3] {
                            answers[usize::from(twins.compare(assumptions, &name))] += 1;
                        }
                    }
                }
            }
        }
        assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
    }
}

#[test]
fn atoms_follow_substituted_constants() {
    for options in combinations() {
        // The definition of `x` comes before the atoms, after them, or after a check as well.
        for place in 0..3 {
            let name = format!("{}, place {place}", describe(&options));
            let mut solver = Solver::new(options.clone());
            let [x, y] = ["x", "y"].map(|name| solver.declare_const(name, Sort::REAL).unwrap());
            let [one, five] = [1, 5].map(|number| solver.number(number));
            let next = solver.apply(Op::Add, &[y, one]).unwrap();
            let mut atom = |op, args: [Term; 2]| solver.apply(op, &args).unwrap();
            let definition = atom(Op::Eq, [x, next]);
            let (forth, back) = (atom(Op::Gt, [x, y]), atom(Op::Lt, [x, five]));
            let small = atom(Op::Lt, [y, one]);
            if place == 0 {
                solver.assert(definition).unwrap();
                assert_eq!(solver.check(), Ok(Answer::Sat), "{name}");
            }
            let graph = solver.add_theory(Acyclic::default()).unwrap();
            add_edge(&mut solver, graph, (0, 1), forth).unwrap();
            add_edge(&mut solver, graph, (1, 0), back).unwrap();
            if place == 2 {
                assert_eq!(solver.check_assuming(&[small]), Ok(Answer::Sat), "{name}");
            }
            if place > 0 {
                solver.assert(definition).unwrap();
            }
            assert_eq!(solver.check(), Ok(Answer::Sat), "{name}");
            assert_eq!(solver.value(back), Ok(Value::Bool(false)), "{name}");
            assert_eq!(solver.check_assuming(&[small]), Ok(Answer::Unsat), "{name}");
        }
    }
}

#[test]
fn a_theory_added_in_a_frame_outlives_it_but_its_atoms_do_not() {
    let mut solver = Solver::default();
    let p = solver.declare_const("p", Sort::BOOL).unwrap();
    solver.assert(p).unwrap();
    solver.push();
    let graph = solver.add_theory(Acyclic::default()).unwrap();
    add_edge(&mut solver, graph, (0, 0), p).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Unsat));
    solver.pop().unwrap();
    add_edge(&mut solver, graph, (0, 1), p).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    add_edge(&mut solver, graph, (1, 0), p).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Unsat));
    solver.reset_assertions();
    assert_eq!(add_edge(&mut solver, graph, (0, 1), p), Err(Error::UnknownTheory));
}
