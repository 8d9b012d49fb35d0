//! A theory of acyclic graphs beside arithmetic: `cargo run --example acyclic`.
//!
//! The theory takes the set view of its transactions. Dropping an edge can't close a cycle, so
//! edges may leave in any order at no cost, and one that outlives a backtrack isn't looked at again.

use std::collections::{BTreeMap, VecDeque};
use std::error::Error;

use chronosmt::sat::{Assignment, Context, Lit, Theory, TheoryId, Transaction, Var};
use chronosmt::{Answer, Op, Options, Solver, Sort, Term};

struct Edge {
    from: usize,
    to: usize,
    value: Option<bool>,
}

/// The edges whose atoms are true must not form a cycle.
#[derive(Default)]
pub struct Acyclic {
    edges: BTreeMap<Var, Edge>,
    /// Per node, the edges that leave it, whatever their values.
    leaving: Vec<Vec<Var>>,
    /// Every cycle of true edges has one of these.
    unchecked: Vec<Var>,
    /// Per frame, the last atom from before it.
    frames: Vec<Option<Var>>,
}

/// The nodes that a search reached, each but the first with the edge that led there.
type Tree = BTreeMap<usize, Option<Var>>;

impl Acyclic {
    fn insert(&mut self, atom: Var, from: usize, to: usize) {
        self.leaving.resize(self.leaving.len().max(from.max(to) + 1), Vec::new());
        self.leaving[from].push(atom);
        self.edges.insert(atom, Edge { from, to, value: None });
    }

    /// Searches breadth first, since short paths make short clauses.
    fn search(&self, start: usize, is_usable: impl Fn(Var) -> bool) -> Tree {
        let (mut tree, mut queue) = (Tree::from([(start, None)]), VecDeque::from([start]));
        while let Some(node) = queue.pop_front() {
            for &atom in self.leaving[node].iter().filter(|&&atom| is_usable(atom)) {
                let next = self.edges[&atom].to;
                tree.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some(atom)
                });
            }
        }
        tree
    }

    /// The edges that lead to a node of the tree.
    fn path(&self, tree: &Tree, end: usize) -> impl Iterator<Item = Lit> {
        std::iter::successors(tree[&end], |atom| tree[&self.edges[atom].from]).map(Var::positive)
    }

    fn set(&mut self, atom: Var, value: Option<bool>) {
        self.edges.entry(atom).and_modify(|edge| edge.value = value);
    }
}

impl Theory for Acyclic {
    fn apply(&mut self, transaction: &Transaction<'_>) {
        for lit in transaction.removed() {
            self.set(lit.var(), None);
        }
        self.unchecked.retain(|atom| self.edges[atom].value.is_some());
        for lit in transaction.added() {
            self.set(lit.var(), Some(lit.is_positive()));
            self.unchecked.extend(lit.is_positive().then_some(lit.var()));
        }
    }

    fn check(&mut self, context: &mut Context<'_>) {
        while let Some(&atom) = self.unchecked.last() {
            let Edge { from, to, .. } = self.edges[&atom];
            let tree = self.search(to, |edge| self.edges[&edge].value == Some(true));
            if tree.contains_key(&from) {
                // The edge stays unchecked: the backtrack may leave it on another cycle.
                return context.conflict(self.path(&tree, from).chain([atom.positive()]));
            }
            if context.wants_hints() {
                // An edge back to `from`, out of any node that it now reaches, would close a cycle.
                for back in tree.keys().flat_map(|&node| &self.leaving[node]) {
                    if self.edges[back].to == from && self.edges[back].value.is_none() {
                        context.hint(back.lit(false));
                    }
                }
            }
            self.unchecked.pop();
            if context.spend(tree.len()).is_err() {
                return;
            }
        }
    }

    fn explain(&mut self, hint: Lit, assignment: Assignment<'_>, premises: &mut Vec<Lit>) {
        // A shorter path may have appeared since, but a reason must be older than its hint.
        let Edge { from, to, .. } = self.edges[&hint.var()];
        let tree = self.search(to, |edge| assignment.precedes(edge.positive(), hint));
        premises.extend(self.path(&tree, from));
    }

    fn literals(&self) -> Option<Vec<Lit>> {
        Some(self.edges.iter().filter_map(|(atom, edge)| Some(atom.lit(edge.value?))).collect())
    }

    fn push(&mut self) {
        self.frames.push(self.edges.keys().next_back().copied());
    }

    fn pop(&mut self) {
        // Variables are numbered as they are made, so the frame's edges are last everywhere.
        let kept = self.frames.pop().flatten();
        while let Some(last) = self.edges.last_entry().filter(|last| Some(*last.key()) > kept) {
            self.leaving[last.remove().from].pop();
        }
    }
}

/// Adds an edge that is there exactly when `condition` holds, until the current frame is popped.
pub fn add_edge(
    solver: &mut Solver,
    graph: TheoryId,
    (from, to): (usize, usize),
    condition: Term,
) -> Result<(), chronosmt::Error> {
    let atom = solver.add_atom(graph, condition)?;
    let theory = solver.theory_mut::<Acyclic>(graph).ok_or(chronosmt::Error::UnknownTheory)?;
    theory.insert(atom, from, to);
    Ok(())
}

/// Three services wait for each other at certain loads. Which loads are free of deadlock?
fn main() -> Result<(), Box<dyn Error>> {
    let (web, cache, store) = (0, 1, 2);
    let mut solver = Solver::new(Options::default());
    let graph = solver.add_theory(Acyclic::default())?;
    let load = solver.declare_const("load", Sort::REAL)?;
    let compare = |solver: &mut Solver, op, bound: i64| {
        let bound = solver.number(bound);
        solver.apply(op, &[load, bound])
    };
    for (edge, op, bound) in
        [((web, cache), Op::Gt, 10), ((cache, store), Op::Gt, 20), ((store, web), Op::Lt, 50)]
    {
        let condition = compare(&mut solver, op, bound)?;
        add_edge(&mut solver, graph, edge, condition)?;
    }
    for (low, high) in [(15, 40), (30, 40), (30, 60)] {
        let range = [compare(&mut solver, Op::Ge, low)?, compare(&mut solver, Op::Le, high)?];
        match solver.check_assuming(&range)? {
            Answer::Sat => {
                println!("{low} to {high}: {} is safe", solver.value(load)?);
            }
            Answer::Unsat => println!("{low} to {high}: always a deadlock"),
            Answer::Unknown(why) => println!("{low} to {high}: {why}"),
        }
    }
    Ok(())
}
