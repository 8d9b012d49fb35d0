//! The proof forest: one tree per class, one edge per merge, labelled with its cause.

use chronosmt_sat::Lit;

use crate::nodes::{Node, Nodes};

/// Why two nodes were merged: an asserted literal, or with `None` their congruence.
pub(crate) type Cause = Option<Lit>;

#[derive(Clone, Copy)]
struct Edge {
    /// A tree's root points to itself.
    target: Node,
    cause: Cause,
}

#[derive(Default)]
pub(crate) struct ProofForest {
    edges: Vec<Edge>,
    /// Per node, the last search for a common ancestor that passed it.
    visited: Vec<u64>,
    /// Per node, the last explanation that used its edge.
    explained: Vec<u64>,
    clock: u64,
    todo: Vec<(Node, Node)>,
    /// The congruences in the last explanation.
    pub(crate) congruences: Vec<[Node; 2]>,
}

impl ProofForest {
    pub(crate) fn add(&mut self, node: Node) {
        self.edges.push(Edge { target: node, cause: None });
        self.visited.push(0);
        self.explained.push(0);
    }

    pub(crate) fn truncate(&mut self, nodes: usize) {
        self.edges.truncate(nodes);
        self.visited.truncate(nodes);
        self.explained.truncate(nodes);
    }

    /// Hangs the tree of `from`, turned so that `from` is its root, under `to`.
    #[inline]
    pub(crate) fn link(&mut self, from: Node, to: Node, cause: Cause) {
        let (mut node, mut edge) = (from, Edge { target: to, cause });
        loop {
            let old = std::mem::replace(&mut self.edges[node.index()], edge);
            if old.target == node {
                return;
            }
            (node, edge) = (old.target, Edge { target: node, cause: old.cause });
        }
    }

    /// Removes the edge between two nodes, whichever way it points by now.
    #[inline]
    pub(crate) fn unlink(&mut self, a: Node, b: Node) {
        let child = if self.edges[a.index()].target == b { a } else { b };
        self.edges[child.index()].target = child;
    }

    /// Climbs from both nodes in step, so that the cost is that of the path between them.
    fn common_ancestor(&mut self, mut a: Node, mut b: Node) -> Node {
        self.clock += 1;
        self.visited[a.index()] = self.clock;
        self.visited[b.index()] = self.clock;
        loop {
            let up = self.edges[a.index()].target;
            debug_assert!(up != a || self.edges[b.index()].target != b, "different trees");
            if up != a && std::mem::replace(&mut self.visited[up.index()], self.clock) == self.clock
            {
                return up;
            }
            (a, b) = (b, up);
        }
    }

    /// Pushes the literals that make each pair of nodes equal, once each.
    pub(crate) fn explain(
        &mut self,
        pairs: &[(Node, Node)],
        nodes: &Nodes,
        premises: &mut Vec<Lit>,
    ) {
        self.clock += 1;
        let round = self.clock;
        self.congruences.clear();
        self.todo.extend_from_slice(pairs);
        while let Some((a, b)) = self.todo.pop() {
            if a == b {
                continue;
            }
            let ancestor = self.common_ancestor(a, b);
            for mut node in [a, b] {
                while node != ancestor {
                    let Edge { target, cause } = self.edges[node.index()];
                    if std::mem::replace(&mut self.explained[node.index()], round) != round {
                        if let Some(lit) = cause {
                            premises.push(lit);
                        } else if let (Some(from), Some(to)) =
                            (nodes.application(node), nodes.application(target))
                        {
                            self.congruences.push([node, target]);
                            self.todo.push((from.args[0], to.args[0]));
                            self.todo.push((from.args[1], to.args[1]));
                        }
                    }
                    node = target;
                }
            }
        }
    }
}
