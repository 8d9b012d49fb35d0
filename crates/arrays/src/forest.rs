//! A spanning forest of the graph, each tree rooted at a constant array if it has one.

use chronosmt_euf::Node;

use crate::graph::{Graph, Vertex};

#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) root: Vertex,
    /// The parent and the edge to it.
    pub(crate) up: Option<(Vertex, usize)>,
    pub(crate) depth: usize,
}

pub(crate) struct Forest {
    pub(crate) places: Vec<Place>,
    /// The vertices, each before its descendants, which follow it without a gap.
    pub(crate) preorder: Vec<Vertex>,
}

impl Forest {
    pub(crate) fn new<T: Copy>(graph: &Graph<T>) -> Self {
        let mut places: Vec<Option<Place>> = vec![None; graph.classes.len()];
        let (mut preorder, mut stack) = (Vec::with_capacity(places.len()), Vec::new());
        for root in graph.constants.iter().map(|fact| fact.vertex).chain(0..places.len()) {
            if places[root].is_none() {
                places[root] = Some(Place { root, up: None, depth: 0 });
                stack.push((root, 0));
            }
            while let Some((vertex, depth)) = stack.pop() {
                preorder.push(vertex);
                for &edge in &graph.incident[vertex] {
                    let next = graph.across(edge, vertex);
                    places[next].get_or_insert_with(|| {
                        stack.push((next, depth + 1));
                        Place { root, up: Some((vertex, edge)), depth: depth + 1 }
                    });
                }
            }
        }
        Self { places: places.into_iter().flatten().collect(), preorder }
    }

    /// The indices stored on the tree's path between the ends of an edge, other than its own.
    pub(crate) fn indices_around<T>(&self, graph: &Graph<T>, edge: usize) -> Vec<Node> {
        let ([mut a, mut b], mut indices) = (graph.edges[edge].ends, Vec::new());
        while a != b {
            let deeper = if self.places[a].depth >= self.places[b].depth { &mut a } else { &mut b };
            let Some((parent, up)) = self.places[*deeper].up else { break };
            *deeper = parent;
            indices.extend(
                Some(graph.edges[up].index).filter(|&index| index != graph.edges[edge].index),
            );
        }
        indices.sort_unstable();
        indices.dedup();
        indices
    }
}
