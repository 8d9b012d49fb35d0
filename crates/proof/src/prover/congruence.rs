//! Congruence closure from scratch, whose explanations are axioms of equality.

use std::hash::{BuildHasher, Hash, Hasher};

use chronosmt_number::Rational;
use chronosmt_terms::{Op, Role, Sort, Term, TermStore};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::clauses::Clauses;
use crate::kernel::{Gate, Proof, Rule, Step, equation, sides};
use crate::{Fault, HashMap, Lit};

/// Why two nodes are equal.
#[derive(Clone, Copy)]
enum Edge {
    Equation(Term),
    /// One is a formula, and the other its value.
    Truth,
    Congruence,
}

struct Node {
    term: Term,
    /// How many applications below it have been looked into.
    depth: u32,
    root: usize,
    /// The next in the class, around a ring.
    next: usize,
    /// For a root, the class's size and a member that is a value.
    size: usize,
    value: Option<usize>,
    /// The parent in the proof forest.
    edge: Option<(usize, Edge)>,
    is_explained: bool,
}

#[derive(Default)]
pub(super) struct Closure {
    places: HashMap<Term, usize>,
    nodes: Vec<Node>,
    table: HashTable<(u64, usize)>,
    /// Two values that have come to be equal.
    clash: Option<[usize; 2]>,
}

fn is_application(store: &TermStore, term: Term) -> bool {
    let is_free = matches!(
        store.op(term),
        Op::Apply(_)
            | Op::Select
            | Op::Store
            | Op::ConstArray
            | Op::Mul
            | Op::Div
            | Op::IntDiv
            | Op::Mod
    );
    is_free && !store.args(term).is_empty()
}

/// The same for two terms that may be equal, among those whose form shows that some can't be.
fn value_of(store: &TermStore, term: Term) -> Option<Result<&Rational, usize>> {
    match (store.op(term), store.role_of(term)) {
        (Op::True | Op::False, _) => Some(Err(term.index())),
        (_, Role::Constructor(variant) | Role::Label(variant)) => Some(Err(variant as usize)),
        _ => store.as_number(term).map(Ok),
    }
}

impl Closure {
    fn add(&mut self, store: &TermStore, root: Term, depth: u32) -> usize {
        let mut todo = vec![(root, depth)];
        while let Some((term, depth)) = todo.pop() {
            let place = *self.places.entry(term).or_insert(self.nodes.len());
            if place == self.nodes.len() {
                let value = value_of(store, term).map(|_| place);
                let (root, next, size, edge) = (place, place, 1, None);
                self.nodes.push(Node {
                    term,
                    depth: 0,
                    root,
                    next,
                    size,
                    value,
                    edge,
                    is_explained: false,
                });
            }
            if self.nodes[place].depth < depth && is_application(store, term) {
                self.nodes[place].depth = depth;
                let below = if depth == u32::MAX { depth } else { depth - 1 };
                todo.extend(store.args(term).iter().map(|&arg| (arg, below)));
            }
        }
        self.places[&root]
    }

    fn merge(&mut self, store: &TermStore, mut pair: [usize; 2], edge: Edge) -> bool {
        pair.sort_by_key(|&node| self.nodes[self.nodes[node].root].size);
        let [small, large] = pair.map(|node| self.nodes[node].root);
        if small == large {
            return false;
        }
        let (mut here, mut new) = (pair[0], (pair[1], edge));
        while let Some((parent, edge)) = self.nodes[here].edge.replace(new) {
            (here, new) = (parent, (here, edge));
        }
        for _ in 0..self.nodes[small].size {
            self.nodes[here].root = large;
            here = self.nodes[here].next;
        }
        (self.nodes[small].next, self.nodes[large].next) =
            (self.nodes[large].next, self.nodes[small].next);
        self.nodes[large].size += self.nodes[small].size;
        match [small, large].map(|root| self.nodes[root].value) {
            [Some(a), Some(b)]
                if value_of(store, self.nodes[a].term) != value_of(store, self.nodes[b].term) =>
            {
                self.clash = self.clash.or(Some([a, b]));
            }
            [a, b] => self.nodes[large].value = b.or(a),
        }
        true
    }

    fn signature<'a>(
        &'a self,
        store: &'a TermStore,
        node: usize,
    ) -> impl Iterator<Item = usize> + 'a {
        store.args(self.nodes[node].term).iter().map(|arg| self.nodes[self.places[arg]].root)
    }

    /// Merges congruent applications, the older first, until none are left.
    fn close(&mut self, store: &TermStore) {
        let mut applications =
            Vec::from_iter((0..self.nodes.len()).filter(|&node| self.nodes[node].depth > 0));
        applications.sort_unstable_by_key(|&node| self.nodes[node].term);
        let head = |term: Term| {
            (store.op(term), (!store.sort(term).is_number()).then(|| store.sort(term)))
        };
        let mut has_merged = true;
        while std::mem::take(&mut has_merged) && self.clash.is_none() {
            self.table.clear();
            for &node in &applications {
                let (own, mut hasher) = (head(self.nodes[node].term), FxBuildHasher.build_hasher());
                own.hash(&mut hasher);
                self.signature(store, node).for_each(|root| hasher.write_usize(root));
                let is_congruent = |&(_, other): &(u64, usize)| {
                    head(self.nodes[other].term) == own
                        && self.signature(store, other).eq(self.signature(store, node))
                };
                match self.table.find(hasher.finish(), is_congruent) {
                    Some(&(_, other)) => {
                        has_merged |= self.merge(store, [node, other], Edge::Congruence)
                    }
                    None => {
                        _ = self.table.insert_unique(
                            hasher.finish(),
                            (hasher.finish(), node),
                            |entry| entry.0,
                        )
                    }
                }
            }
        }
    }

    /// Axioms that clash with the assignment by unit propagation, or none if it is consistent.
    pub(super) fn refute(
        &mut self,
        store: &mut TermStore,
        proof: &mut Proof,
        clauses: &Clauses,
        depth: u32,
    ) -> Result<Vec<Step>, Fault> {
        // Clearing takes time in proportion to the capacity.
        self.places.clear();
        self.places.shrink_to(256);
        self.table.clear();
        self.table.shrink_to(256, |entry| entry.0);
        self.nodes.clear();
        self.clash = None;
        let mut unequal = Vec::new();
        for lit in clauses.trail() {
            match sides(store, lit.atom()).filter(|sides| store.sort(sides[0]) != Sort::BOOL) {
                Some(sides) => {
                    let pair = sides.map(|side| self.add(store, side, depth));
                    if lit.is_positive() {
                        self.merge(store, pair, Edge::Equation(lit.atom()));
                    } else {
                        unequal.push((pair, lit.atom()));
                    }
                }
                None if is_application(store, lit.atom()) => _ = self.add(store, lit.atom(), depth),
                None => {}
            }
        }
        for node in 0..self.nodes.len() {
            let term = self.nodes[node].term;
            if store.sort(term) == Sort::BOOL
                && let Some(value) = clauses.value(Lit::of(store, term))
            {
                let value = self.add(store, Term::from(value), 0);
                self.merge(store, [node, value], Edge::Truth);
            }
        }
        self.close(store);
        let mut explainer = Explainer { store, proof, axioms: Vec::new(), todo: Vec::new() };
        let is_broken =
            |&([a, b], _): &([usize; 2], Term)| self.nodes[a].root == self.nodes[b].root;
        if let Some((pair, goal)) = unequal.into_iter().find(is_broken) {
            explainer.equate(self, pair, Some(goal))?;
        } else if let Some(pair) = self.clash {
            explainer.equate(self, pair, None).and_then(|same| explainer.deny(same))?;
        }
        explainer.finish(self)
    }

    /// The nodes whose edges lead from one node of a class to another.
    fn path(&mut self, [from, to]: [usize; 2]) -> Vec<usize> {
        let ancestors = |nodes: &[Node], start| {
            Vec::from_iter(std::iter::successors(Some(start), |&node: &usize| {
                nodes[node].edge.map(|edge| edge.0)
            }))
        };
        let (mut up, mut down) = (ancestors(&self.nodes, from), ancestors(&self.nodes, to));
        while up.last().is_some() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        up.extend(down.into_iter().rev());
        up
    }
}

struct Explainer<'a> {
    store: &'a mut TermStore,
    proof: &'a mut Proof,
    axioms: Vec<Step>,
    /// The congruences that are used and have no axiom yet, with their equations.
    todo: Vec<([usize; 2], Term)>,
}

impl Explainer<'_> {
    fn axiom(&mut self, rule: Rule<'_>) -> Result<Term, Fault> {
        let step = self.proof.derive(self.store, rule)?;
        self.axioms.push(step);
        Ok(self.proof.clause(step)[0].atom())
    }

    /// An equation between two nodes of a class that the axioms imply: `goal`, if there is one.
    fn equate(
        &mut self,
        closure: &mut Closure,
        pair: [usize; 2],
        goal: Option<Term>,
    ) -> Result<Term, Fault> {
        let (mut chain, path) = (Vec::new(), closure.path(pair));
        if let (&[node], Some(goal)) = (&path[..], goal)
            && let Some((_, Edge::Congruence)) = closure.nodes[node].edge
        {
            self.todo.push((pair, goal));
            return Ok(goal);
        }
        for node in path {
            let Some((parent, edge)) = closure.nodes[node].edge else { continue };
            let [a, b] = [node, parent].map(|node| closure.nodes[node].term);
            let link =
                if let Edge::Equation(given) = edge { given } else { equation(self.store, a, b) };
            chain.push(link);
            match edge {
                _ if std::mem::replace(&mut closure.nodes[node].is_explained, true) => {}
                Edge::Equation(_) => {}
                Edge::Truth => {
                    _ =
                        self.axiom(Rule::Gate(Gate { lit: !Lit::of(self.store, link), index: 0 }))?
                }
                Edge::Congruence => self.todo.push(([node, parent], link)),
            }
        }
        let [a, b] = pair.map(|node| closure.nodes[node].term);
        match chain[..] {
            [] => return self.axiom(Rule::Reflexive(a)),
            [only] if goal.is_none_or(|goal| goal == only) => return Ok(only),
            [_] => chain.push(self.axiom(Rule::Reflexive(b))?),
            _ => {}
        }
        let goal = equation(self.store, a, b);
        self.axiom(Rule::Transitive(&chain, goal)).map(|_| goal)
    }

    /// Refutes an equation between two values.
    fn deny(&mut self, equation: Term) -> Result<Term, Fault> {
        let lit = Lit::of(self.store, equation);
        match self.store.sort(self.store.args(equation)[0]) {
            Sort::BOOL => self.axiom(Rule::Gate(Gate { lit, index: 0 })),
            sort if sort.is_number() => {
                let gap =
                    self.proof.forms().difference(self.store, equation).map(|form| -&form.constant);
                self.axiom(Rule::Farkas(&[(lit, gap.unwrap_or_default())]))
            }
            _ => self.axiom(Rule::Clash(equation)),
        }
    }

    fn finish(mut self, closure: &mut Closure) -> Result<Vec<Step>, Fault> {
        while let Some((pair, goal)) = self.todo.pop() {
            let [left, right] = pair.map(|node| closure.nodes[node].term);
            let mut arguments = Vec::new();
            for at in 0..self.store.args(left).len() {
                let pair = [left, right].map(|term| closure.places[&self.store.args(term)[at]]);
                arguments.push(self.equate(closure, pair, None)?);
            }
            self.axiom(Rule::Congruent(&arguments, goal))?;
        }
        Ok(self.axioms)
    }
}
