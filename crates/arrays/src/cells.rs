//! A cell is one index of all the arrays that must agree there.
//!
//! Down a spanning tree each edge opens a new cell for its index, and an array inherits the others.
//! So one walk finds the cell of every read. An edge outside the tree then joins the cells in
//! which its ends differ.

use chronosmt_euf::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::forest::Forest;
use crate::graph::{Fact, Graph, Vertex};

/// Two facts that can't both hold.
pub struct Conflict<T> {
    /// Each is a read or a constant array. Between two constant arrays the conflict is at every
    /// index that the path leaves alone, and there may be none.
    pub terms: [T; 2],
    /// The stores from the first array to the second.
    pub path: Vec<T>,
}

/// What a cell holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Cell {
    /// This value.
    Known(Node),
    /// Anything, but the same wherever this number appears.
    Free(usize),
}

/// How to make the value of an array.
pub enum Origin {
    /// From a constant array, and these entries.
    Root(Cell, Vec<(Node, Cell)>),
    /// From an array listed earlier, and this entry.
    Child(Node, (Node, Cell)),
}

/// The cells of a graph. Those below the number of vertices are opened by the edge to a vertex.
pub struct Cells<'a, T> {
    graph: &'a Graph<T>,
    forest: Forest,
    /// A union-find on the cells.
    leaders: Vec<usize>,
    /// Per root, the cells that no edge opened.
    root_cells: FxHashMap<Vertex, Vec<(Node, usize)>>,
    contents: FxHashMap<usize, Fact<T>>,
    defaults: FxHashMap<Vertex, Fact<T>>,
    clashes: Vec<([Fact<T>; 2], Option<Node>)>,
}

impl<'a, T: Copy> Cells<'a, T> {
    /// Takes time about linear in the graph and the lengths of its cycles. `spend` is told of the
    /// steps, and its error stops the work.
    pub fn new<E>(
        graph: &'a Graph<T>,
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut cells = Self {
            graph,
            forest: Forest::new(graph),
            leaders: (0..graph.classes.len()).collect(),
            root_cells: FxHashMap::default(),
            contents: FxHashMap::default(),
            defaults: FxHashMap::default(),
            clashes: Vec::new(),
        };
        let facts = cells.facts();
        let mut queries: Vec<(Vertex, Node)> =
            facts.iter().map(|(fact, index)| (fact.vertex, *index)).collect();
        for (id, edge) in graph.edges.iter().enumerate() {
            let indices = cells.forest.indices_around(graph, id);
            spend(indices.len())?;
            queries.extend(indices.into_iter().flat_map(|index| edge.ends.map(|end| (end, index))));
        }
        let found = cells.locate(&queries, &mut spend)?;
        for pair in found[facts.len()..].chunks_exact(2) {
            let [a, b] = [pair[0], pair[1]].map(|cell| cells.leader(cell));
            cells.leaders[a] = b;
        }
        (0..cells.leaders.len()).for_each(|cell| cells.leaders[cell] = cells.leader(cell));
        // Two constant arrays clash in the same way at every index, so one such clash is kept.
        let mut rivals = FxHashSet::default();
        for ((fact, index), cell) in facts.into_iter().zip(found) {
            spend(1)?;
            let first = *cells.contents.entry(cells.leaders[cell]).or_insert(fact);
            let has_read = first.index.is_some() || fact.index.is_some();
            if first.value != fact.value && (has_read || rivals.insert([first.value, fact.value])) {
                cells.clashes.push(([first, fact], Some(index)));
            }
        }
        for &fact in &graph.constants {
            let first =
                *cells.defaults.entry(cells.forest.places[fact.vertex].root).or_insert(fact);
            if first.value != fact.value && !rivals.contains(&[first.value, fact.value]) {
                cells.clashes.push(([first, fact], None));
            }
        }
        Ok(cells)
    }

    /// The reads, then each constant array at every index that its tree mentions.
    fn facts(&self) -> Vec<(Fact<T>, Node)> {
        let Graph { reads, edges, constants, .. } = self.graph;
        let mut facts: Vec<_> =
            reads.iter().filter_map(|read| Some((*read, read.index?))).collect();
        if !constants.is_empty() {
            let root = |vertex: Vertex| self.forest.places[vertex].root;
            let mut mentions: Vec<(Vertex, Node)> =
                facts.iter().map(|(read, index)| (root(read.vertex), *index)).collect();
            mentions.extend(edges.iter().map(|edge| (root(edge.ends[0]), edge.index)));
            mentions.sort_unstable();
            mentions.dedup();
            for constant in constants {
                let own =
                    &mentions[mentions.partition_point(|entry| entry.0 < root(constant.vertex))..];
                let own = own.iter().take_while(|entry| entry.0 == root(constant.vertex));
                facts.extend(own.map(|entry| (*constant, entry.1)));
            }
        }
        facts
    }

    /// The cell of each array at each index asked for.
    fn locate<E>(
        &mut self,
        queries: &[(Vertex, Node)],
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Vec<usize>, E> {
        let mut asked = vec![Vec::new(); self.graph.classes.len()];
        queries.iter().enumerate().for_each(|(id, query)| asked[query.0].push(id));
        let mut found = vec![0; queries.len()];
        let mut opened: FxHashMap<Node, Option<usize>> = FxHashMap::default();
        let mut inherited: FxHashMap<(Vertex, Node), usize> = FxHashMap::default();
        let mut hidden = Vec::new();
        for &vertex in &self.forest.preorder {
            spend(1 + asked[vertex].len())?;
            let place = self.forest.places[vertex];
            opened.extend(hidden.drain(place.depth.saturating_sub(1)..).rev());
            if let Some((_, edge)) = place.up {
                let index = self.graph.edges[edge].index;
                hidden.push((index, opened.insert(index, Some(vertex)).flatten()));
            }
            for &id in &asked[vertex] {
                let index = queries[id].1;
                let new_cell = || {
                    self.root_cells
                        .entry(place.root)
                        .or_default()
                        .push((index, self.leaders.len()));
                    self.leaders.push(self.leaders.len());
                    self.leaders.len() - 1
                };
                let cell = opened.get(&index).copied().flatten();
                found[id] = cell.unwrap_or_else(|| {
                    *inherited.entry((place.root, index)).or_insert_with(new_cell)
                });
            }
        }
        Ok(found)
    }

    fn leader(&mut self, mut cell: usize) -> usize {
        while self.leaders[cell] != cell {
            self.leaders[cell] = self.leaders[self.leaders[cell]];
            cell = self.leaders[cell];
        }
        cell
    }

    /// The contradictions. Each costs a search of the graph when it is taken.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict<T>> {
        self.clashes.iter().map(|&([a, b], index)| Conflict {
            terms: [a.term, b.term],
            path: self.graph.path(a.vertex, b.vertex, index),
        })
    }

    /// Each class with one of its terms and the way to its value, tree by tree.
    pub fn arrays(&self) -> impl Iterator<Item = (Node, T, Origin)> {
        let cell = |id: usize| {
            let leader = self.leaders[id];
            self.contents.get(&leader).map_or(Cell::Free(leader), |fact| Cell::Known(fact.value))
        };
        self.forest.preorder.iter().map(move |&vertex| {
            let origin = match self.forest.places[vertex].up {
                Some((parent, edge)) => Origin::Child(
                    self.graph.classes[parent].0,
                    (self.graph.edges[edge].index, cell(vertex)),
                ),
                // No edge leads to a root, so its own cell is spare.
                None => Origin::Root(
                    self.defaults
                        .get(&vertex)
                        .map_or(Cell::Free(vertex), |fact| Cell::Known(fact.value)),
                    self.root_cells
                        .get(&vertex)
                        .into_iter()
                        .flatten()
                        .map(|&(index, id)| (index, cell(id)))
                        .collect(),
                ),
            };
            let (class, term) = self.graph.classes[vertex];
            (class, term, origin)
        })
    }
}

#[cfg(test)]
mod tests {
    use chronosmt_euf::Egraph;

    use super::*;

    #[test]
    fn conflicts_and_contents_match_a_search_per_index() {
        let mut egraph = Egraph::default();
        let nodes: Vec<Node> = (0..8).map(|_| egraph.constant()).collect();
        let mut consistent = 0;
        for seed in 0..3000 {
            let (mut rng, mut graph) = (fastrand::Rng::with_seed(seed), Graph::default());
            nodes.iter().for_each(|&node| graph.array(node, ()));
            let mut pick = |count: usize| nodes[rng.usize(..count)];
            (0..8).for_each(|_| graph.store([pick(8), pick(8)], pick(3), ()));
            (0..5).for_each(|_| graph.read(pick(8), pick(4), pick(2), ()));
            let clash = |a: &Fact<()>, b: &Fact<()>| {
                let joined =
                    a.vertex == b.vertex || !graph.path(a.vertex, b.vertex, a.index).is_empty();
                a.index == b.index && a.value != b.value && joined
            };
            let expected = graph.reads.iter().any(|a| graph.reads.iter().any(|b| clash(a, b)));
            let cells = Cells::new(&graph, |_| Ok::<_, ()>(())).unwrap();
            assert_eq!(cells.conflicts().next().is_some(), expected, "seed {seed}");
            if expected {
                continue;
            }
            consistent += 1;
            let mut values: FxHashMap<Node, FxHashMap<Node, Cell>> = FxHashMap::default();
            for (class, (), origin) in cells.arrays() {
                let entries = match origin {
                    Origin::Root(_, entries) => entries.into_iter().collect(),
                    Origin::Child(parent, entry) => {
                        values[&parent].clone().into_iter().chain([entry]).collect()
                    }
                };
                values.insert(class, entries);
            }
            let at =
                |vertex: Vertex, index: Node| values[&graph.classes[vertex].0].get(&index).copied();
            assert!(
                graph
                    .reads
                    .iter()
                    .all(|r| at(r.vertex, r.index.unwrap()) == Some(Cell::Known(r.value)))
            );
            for edge in &graph.edges {
                let mut others = nodes.iter().filter(|&&index| index != edge.index);
                assert!(
                    others.all(|&index| at(edge.ends[0], index) == at(edge.ends[1], index)),
                    "seed {seed}"
                );
            }
        }
        assert!((500..2500).contains(&consistent), "{consistent}");
    }
}
