//! Whether swapping two constants leaves a set of formulas as it is, up to the order and nesting
//! of `and` and `or` and the order within `=` and `distinct`. The test is exact: it compares
//! hash-consed normal forms, not hashes.

use std::hash::BuildHasher;

use chronosmt_terms::{Op, Sort, Term, TermStore};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::HashMap;

/// Flattening copies shared junctions. It gives up beyond this many operands per term.
const GROWTH: usize = 8;

/// What a term is apart from its arguments. The operator alone lacks the width of an `extract`,
/// and is the same for all variables of one name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Leaf(Term),
    Operator(Op, Sort),
}

impl Head {
    fn of(store: &TermStore, term: Term) -> Self {
        if store.args(term).is_empty() {
            Self::Leaf(term)
        } else {
            Self::Operator(store.op(term), store.sort(term))
        }
    }
}

#[derive(Default)]
pub(super) struct NormalForm {
    /// Arguments come before their users, as in the store.
    nodes: Vec<(Head, std::ops::Range<usize>)>,
    args: Vec<u32>,
    table: HashTable<u32>,
    of: HashMap<Term, u32>,
    is_fact: Vec<bool>,
    /// Per node, how many nodes have it as an argument.
    uses: Vec<u32>,
}

/// The arguments, with those of the same junction opened. Each one looked at takes some `fuel`.
pub(super) fn operands(store: &TermStore, term: Term, fuel: &mut usize) -> Option<Vec<Term>> {
    let op = store.op(term);
    let (mut found, mut todo) = (Vec::new(), vec![term]);
    while let Some(parent) = todo.pop() {
        *fuel = fuel.checked_sub(store.args(parent).len())?;
        for &arg in store.args(parent) {
            let is_nested = matches!(op, Op::And | Op::Or) && store.op(arg) == op;
            if is_nested { &mut todo } else { &mut found }.push(arg);
        }
    }
    Some(found)
}

impl NormalForm {
    pub(super) fn new(store: &TermStore, facts: &[Term]) -> Option<Self> {
        let mut form = Self::default();
        let mut fuel = GROWTH * store.len() + (1 << 20);
        let mut todo: Vec<(Term, Option<Vec<Term>>)> =
            facts.iter().map(|&fact| (fact, None)).collect();
        let mut args = Vec::new();
        while let Some((term, opened)) = todo.pop() {
            if let Some(operands) = opened {
                args.clear();
                args.extend(operands.iter().map(|operand| form.of[operand]));
                let node = form.intern(Head::of(store, term), &mut args);
                form.of.insert(term, node);
            } else if !form.of.contains_key(&term) {
                let operands = operands(store, term, &mut fuel)?;
                let at = todo.len();
                todo.push((term, None));
                todo.extend(
                    operands.iter().filter(|o| !form.of.contains_key(*o)).map(|&o| (o, None)),
                );
                todo[at].1 = Some(operands);
            }
        }
        for fact in facts {
            form.is_fact[form.of[fact] as usize] = true;
        }
        Some(form)
    }

    pub(super) fn len(&self) -> usize {
        self.args.len()
    }

    /// How many distinct terms have this one as an argument.
    pub(super) fn uses(&self, term: Term) -> u32 {
        self.of.get(&term).map_or(0, |&node| self.uses[node as usize])
    }

    fn node(&self, node: u32) -> (Head, &[u32]) {
        let (head, args) = &self.nodes[node as usize];
        (*head, &self.args[args.clone()])
    }

    fn find(&self, head: Head, args: &mut Vec<u32>) -> Option<u32> {
        if matches!(head, Head::Operator(Op::And | Op::Or | Op::Eq | Op::Distinct, _)) {
            args.sort_unstable();
        }
        if matches!(head, Head::Operator(Op::And | Op::Or, _)) {
            args.dedup();
        }
        let key = (head, &args[..]);
        self.table.find(FxBuildHasher.hash_one(key), |&node| self.node(node) == key).copied()
    }

    fn intern(&mut self, head: Head, args: &mut Vec<u32>) -> u32 {
        if let Some(node) = self.find(head, args) {
            return node;
        }
        let node = self.nodes.len() as u32;
        args.iter().for_each(|&arg| self.uses[arg as usize] += 1);
        self.nodes.push((head, self.args.len()..self.args.len() + args.len()));
        self.args.extend_from_slice(args);
        self.is_fact.push(false);
        self.uses.push(0);
        let mut table = std::mem::take(&mut self.table);
        let hash = |&node: &u32| FxBuildHasher.hash_one(self.node(node));
        table.insert_unique(hash(&node), node, hash);
        self.table = table;
        node
    }

    /// Whether the facts are invariant when each of the constants is replaced by the next, and
    /// the last by the first.
    pub(super) fn is_invariant(&self, cycle: &[Term]) -> bool {
        let Some(cycle) =
            cycle.iter().map(|term| self.of.get(term).copied()).collect::<Option<Vec<u32>>>()
        else {
            return false;
        };
        if cycle.iter().any(|&node| self.uses[node as usize] != self.uses[cycle[0] as usize]) {
            return false;
        }
        let mut image: Vec<u32> = (0..self.nodes.len() as u32).collect();
        for (index, &node) in cycle.iter().enumerate() {
            image[node as usize] = cycle[(index + 1) % cycle.len()];
        }
        let mut moved = Vec::new();
        (0..self.nodes.len()).all(|node| {
            let (head, args) = self.node(node as u32);
            if args.iter().any(|&arg| image[arg as usize] != arg) {
                moved.clear();
                moved.extend(args.iter().map(|&arg| image[arg as usize]));
                let Some(found) = self.find(head, &mut moved) else { return false };
                image[node] = found;
            }
            self.is_fact[node] == self.is_fact[image[node] as usize]
        })
    }
}
