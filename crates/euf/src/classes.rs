//! Equivalence classes with direct root pointers and circular member lists.
//!
//! Invariant: a class has at most one value, which is then its root.

use crate::nodes::Node;

#[derive(Clone, Copy)]
struct Member {
    next: Node,
    /// For a root, about how many nodes and uses the class has: the cost of merging it away.
    weight: u32,
}

#[derive(Default)]
pub(crate) struct Classes {
    roots: Vec<Node>,
    members: Vec<Member>,
    is_value: Vec<bool>,
}

impl Classes {
    pub(crate) fn add(&mut self, node: Node, is_value: bool) {
        self.roots.push(node);
        self.members.push(Member { next: node, weight: 1 });
        self.is_value.push(is_value);
    }

    pub(crate) fn truncate(&mut self, nodes: usize) {
        self.roots.truncate(nodes);
        self.members.truncate(nodes);
        self.is_value.truncate(nodes);
    }

    #[inline]
    pub(crate) fn root(&self, node: Node) -> Node {
        self.roots[node.index()]
    }

    #[inline]
    pub(crate) fn is_value(&self, root: Node) -> bool {
        self.is_value[root.index()]
    }

    #[inline]
    pub(crate) fn weight(&self, root: Node) -> u32 {
        self.members[root.index()].weight
    }

    pub(crate) fn note_use(&mut self, node: Node) {
        let root = self.root(node);
        self.members[root.index()].weight = self.weight(root).saturating_add(1);
    }

    /// Whether, of two classes to merge, the first should keep its root.
    #[inline]
    pub(crate) fn prevails(&self, root: Node, other: Node) -> bool {
        (self.is_value(root), self.weight(root)) > (self.is_value(other), self.weight(other))
    }

    /// The members after `after` in its list, up to and including `last`.
    #[inline]
    pub(crate) fn span(&self, after: Node, last: Node) -> impl Iterator<Item = Node> {
        let next = |node: Node| self.members[node.index()].next;
        std::iter::successors(Some(next(after)), move |&node| (node != last).then(|| next(node)))
    }

    /// Merges `absorbed` into `root`. Its members are then `span(root, absorbed)`.
    #[inline]
    pub(crate) fn union(&mut self, absorbed: Node, root: Node) {
        self.relabel(absorbed, root);
        self.splice(absorbed, root);
        self.members[root.index()].weight = self.weight(root).saturating_add(self.weight(absorbed));
    }

    /// Undoes the last union, which absorbed this root.
    #[inline]
    pub(crate) fn split(&mut self, absorbed: Node) {
        let root = self.root(absorbed);
        self.splice(absorbed, root);
        self.relabel(absorbed, absorbed);
        self.members[root.index()].weight = self.weight(root).saturating_sub(self.weight(absorbed));
    }

    #[inline]
    fn splice(&mut self, a: Node, b: Node) {
        let after_a = self.members[a.index()].next;
        self.members[a.index()].next =
            std::mem::replace(&mut self.members[b.index()].next, after_a);
    }

    #[inline]
    fn relabel(&mut self, start: Node, root: Node) {
        let mut node = start;
        loop {
            self.roots[node.index()] = root;
            node = self.members[node.index()].next;
            if node == start {
                return;
            }
        }
    }
}
