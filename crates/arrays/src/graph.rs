//! The arrays of one assignment. `T` is whatever the caller knows its terms by.

use std::collections::VecDeque;

use chronosmt_euf::Node;
use rustc_hash::FxHashMap;

pub(crate) type Vertex = usize;

pub(crate) struct Edge<T> {
    pub(crate) ends: [Vertex; 2],
    pub(crate) index: Node,
    pub(crate) term: T,
}

/// An array holds a value: at one index, or with none at all of them.
#[derive(Clone, Copy)]
pub(crate) struct Fact<T> {
    pub(crate) vertex: Vertex,
    pub(crate) index: Option<Node>,
    pub(crate) value: Node,
    pub(crate) term: T,
}

/// Classes of arrays, the stores between them, and what is read from them.
///
/// Nodes stand for values here: equal indices, elements and arrays must be given as one node.
pub struct Graph<T> {
    vertices: FxHashMap<Node, Vertex>,
    pub(crate) classes: Vec<(Node, T)>,
    pub(crate) edges: Vec<Edge<T>>,
    /// Per vertex, its edges.
    pub(crate) incident: Vec<Vec<usize>>,
    pub(crate) reads: Vec<Fact<T>>,
    pub(crate) constants: Vec<Fact<T>>,
}

impl<T> Default for Graph<T> {
    fn default() -> Self {
        Self {
            vertices: FxHashMap::default(),
            classes: Vec::new(),
            edges: Vec::new(),
            incident: Vec::new(),
            reads: Vec::new(),
            constants: Vec::new(),
        }
    }
}

impl<T: Copy> Graph<T> {
    /// Notes a term of a class. Each class must be noted before it is used.
    pub fn array(&mut self, class: Node, term: T) {
        self.vertices.entry(class).or_insert_with(|| {
            self.classes.push((class, term));
            self.incident.push(Vec::new());
            self.classes.len() - 1
        });
    }

    /// Notes that two arrays differ at most at an index. What is stored must be noted as a read.
    pub fn store(&mut self, arrays: [Node; 2], index: Node, term: T) {
        let ends = arrays.map(|class| self.vertices[&class]);
        if ends[0] != ends[1] {
            ends.iter().for_each(|&end| self.incident[end].push(self.edges.len()));
            self.edges.push(Edge { ends, index, term });
        }
    }

    /// Notes the element of an array at an index.
    pub fn read(&mut self, array: Node, index: Node, value: Node, term: T) {
        self.reads.push(Fact { vertex: self.vertices[&array], index: Some(index), value, term });
    }

    /// Notes the element of an array at every index.
    pub fn constant(&mut self, array: Node, value: Node, term: T) {
        self.constants.push(Fact { vertex: self.vertices[&array], index: None, value, term });
    }

    pub(crate) fn across(&self, edge: usize, from: Vertex) -> Vertex {
        let [a, b] = self.edges[edge].ends;
        if a == from { b } else { a }
    }

    /// The stores on a shortest path that stores nothing at `avoided`.
    pub(crate) fn path(&self, from: Vertex, to: Vertex, avoided: Option<Node>) -> Vec<T> {
        let mut reached_by: FxHashMap<Vertex, Option<usize>> = FxHashMap::from_iter([(to, None)]);
        let mut queue = VecDeque::from([to]);
        while let Some(vertex) = queue.pop_front().filter(|_| !reached_by.contains_key(&from)) {
            for &edge in
                self.incident[vertex].iter().filter(|&&e| Some(self.edges[e].index) != avoided)
            {
                let next = self.across(edge, vertex);
                reached_by.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    Some(edge)
                });
            }
        }
        let (mut path, mut vertex) = (Vec::new(), from);
        while let Some(&Some(edge)) = reached_by.get(&vertex) {
            path.push(self.edges[edge].term);
            vertex = self.across(edge, vertex);
        }
        path
    }
}
