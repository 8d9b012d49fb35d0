//! The values of the classes of numbers and bit-vectors under a full assignment.
//!
//! A class has the value that arithmetic gives its first member with one. A class with no such
//! member is free to differ from all others.

use std::hash::Hash;

use chronosmt_arith::Delta;
use chronosmt_euf::Node;
use chronosmt_number::BitVector;
use chronosmt_terms::Term;

use super::Pair;
use crate::engine::Engine;
use crate::{HashMap, Spend};
use chronosmt_sat::Exhausted;

pub(crate) struct Candidate {
    numbers: Classes<Delta>,
    vectors: Classes<BitVector>,
    /// Members of one class that have different values.
    pub(super) split: Vec<Pair>,
    /// Whether two classes have one value.
    pub(super) has_coincidence: bool,
}

struct Classes<V> {
    by_root: HashMap<Node, Class<V>>,
    /// The first class with each value.
    holders: HashMap<V, Node>,
}

struct Class<V> {
    value: V,
    member: Term,
    /// The first class with this value.
    meaning: Node,
}

impl<V: Clone + Eq + Hash> Classes<V> {
    fn new(
        engine: &Engine,
        members: impl Iterator<Item = ((Term, Node), V)>,
        split: &mut Vec<Pair>,
        spend: Spend<'_>,
    ) -> Result<Self, Exhausted> {
        let mut classes = Self { by_root: HashMap::default(), holders: HashMap::default() };
        for ((term, node), value) in members {
            spend(1)?;
            let root = engine.egraph.root(node);
            match classes.by_root.get(&root) {
                Some(class) if class.value != value => split.push([class.member, term]),
                Some(_) => {}
                None => {
                    let meaning = *classes.holders.entry(value.clone()).or_insert(root);
                    classes.by_root.insert(root, Class { value, member: term, meaning });
                }
            }
        }
        Ok(classes)
    }

    fn has_coincidence(&self) -> bool {
        self.holders.len() < self.by_root.len()
    }
}

impl Candidate {
    pub(crate) fn new(engine: &Engine, spend: Spend<'_>) -> Result<Self, Exhausted> {
        let (lists, mut split) = (&engine.encoding.lists, Vec::new());
        let numbers =
            lists.numbers.iter().filter_map(|&entry| Some((entry, engine.number(entry.0)?)));
        let numbers = Classes::new(engine, numbers, &mut split, spend)?;
        let vectors = lists.vectors.iter().copied().zip(engine.vectors.iter().cloned());
        let vectors = Classes::new(engine, vectors, &mut split, spend)?;
        let has_coincidence = numbers.has_coincidence() || vectors.has_coincidence();
        Ok(Self { numbers, vectors, split, has_coincidence })
    }

    /// A node that stands for the value of a term with a node.
    #[inline]
    pub(crate) fn meaning(&self, engine: &Engine, term: Term) -> Node {
        self.meaning_of(engine.class(term))
    }

    pub(crate) fn holder(&self, value: &Delta) -> Option<Node> {
        self.numbers.holders.get(value).copied()
    }

    #[inline]
    pub(crate) fn meaning_of(&self, root: Node) -> Node {
        if !self.has_coincidence {
            return root;
        }
        let vector = || self.vectors.by_root.get(&root).map(|class| class.meaning);
        self.numbers.by_root.get(&root).map(|class| class.meaning).or_else(vector).unwrap_or(root)
    }

    /// The value of a class of bit-vectors.
    pub(crate) fn vector(&self, root: Node) -> Option<&BitVector> {
        self.vectors.by_root.get(&root).map(|class| &class.value)
    }

    /// The value of a class of numbers, unless it is free.
    pub(crate) fn value(&self, root: Node) -> Option<&Delta> {
        self.numbers.by_root.get(&root).map(|class| &class.value)
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &Delta> {
        self.numbers.by_root.values().map(|class| &class.value)
    }
}
