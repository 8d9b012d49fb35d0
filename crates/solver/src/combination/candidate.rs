//! The values of the classes of numbers under a full assignment.
//!
//! A class has the value that arithmetic gives its first member with one. A class with no such
//! member is free to differ from all others.

use chronosmt_arith::Delta;
use chronosmt_euf::Node;
use chronosmt_terms::Term;

use super::Pair;
use crate::HashMap;
use crate::engine::Engine;

pub(crate) struct Candidate {
    classes: HashMap<Node, Class>,
    /// The first class with each value.
    holders: HashMap<Delta, Node>,
    /// Members of one class to which arithmetic gives different values.
    pub(super) split: Vec<Pair>,
    /// Whether two classes have one value.
    pub(super) has_coincidence: bool,
}

struct Class {
    value: Delta,
    member: Term,
    /// The first class with this value.
    meaning: Node,
}

impl Candidate {
    pub(crate) fn new(engine: &Engine) -> Self {
        let mut candidate = Self {
            classes: HashMap::default(),
            holders: HashMap::default(),
            split: Vec::new(),
            has_coincidence: false,
        };
        for &(term, node) in &engine.encoding.lists.numbers {
            let Some(value) = engine.number(term) else { continue };
            let root = engine.egraph.root(node);
            match candidate.classes.get(&root) {
                Some(class) if class.value != value => candidate.split.push([class.member, term]),
                Some(_) => {}
                None => {
                    let meaning = *candidate.holders.entry(value.clone()).or_insert(root);
                    candidate.has_coincidence |= meaning != root;
                    candidate.classes.insert(root, Class { value, member: term, meaning });
                }
            }
        }
        candidate
    }

    /// A node that stands for the value of a term with a node.
    #[inline]
    pub(crate) fn meaning(&self, engine: &Engine, term: Term) -> Node {
        self.meaning_of(engine.class(term))
    }

    pub(crate) fn holder(&self, value: &Delta) -> Option<Node> {
        self.holders.get(value).copied()
    }

    #[inline]
    pub(crate) fn meaning_of(&self, root: Node) -> Node {
        self.classes.get(&root).filter(|_| self.has_coincidence).map_or(root, |class| class.meaning)
    }

    /// The value of a class of numbers, unless it is free.
    pub(crate) fn value(&self, root: Node) -> Option<&Delta> {
        self.classes.get(&root).map(|class| &class.value)
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &Delta> {
        self.classes.values().map(|class| &class.value)
    }
}
