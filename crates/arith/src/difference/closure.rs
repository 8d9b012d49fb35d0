//! The lengths of all shortest paths, which tell every atom that the edges imply.
//!
//! The matrix only gives hints. The potentials have already shown that no cycle is negative. It
//! can't drop one edge, so it undoes the batches from that edge's on and takes the survivors again.
//!
//! No path in the matrix passes through the *hub*, the vertex that most cycles do, such as the start
//! of a schedule. Else each new deadline would change a whole row. The true distance is the lower of
//! the cell and the way through the hub.

use chronosmt_sat::{Context, Lit};

use super::{Graph, Vertex};
use crate::Variable;
use crate::bounds::{Bounds, Side};
use crate::propagate::Reasons;

/// Above every path's length, and small enough to add.
const FAR: i64 = 1 << 61;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Cell {
    /// The youngest edge on the path. The paths before and after it are in the matrix.
    via: u32,
    /// The variable that is the difference of the cell's ends.
    variable: u32,
}

struct Change {
    cell: u32,
    via: u32,
    length: i64,
}

pub(super) struct Closure {
    size: usize,
    hub: usize,
    /// Per vertex, the variables that have it as an end, with their other ends.
    incident: Vec<Vec<(Vertex, Variable)>>,
    lengths: Vec<i64>,
    cells: Vec<Cell>,
    edges: Vec<(Lit, [Vertex; 2])>,
    /// Per SAT variable, its place in `edges`.
    places: Vec<u32>,
    log: Vec<Change>,
    /// The number of edges and of changes before each batch.
    batches: Vec<[usize; 2]>,
    /// The oldest edge that has left.
    oldest_gone: u32,
    pub(super) waiting: Vec<Lit>,
    gained: Vec<(usize, i64)>,
    pub(super) steps: u64,
}

impl Closure {
    pub(super) fn new(graph: &Graph, bounds: &Bounds) -> Self {
        let size = graph.labels.len();
        let mut closure = Self {
            size,
            hub: (0..size).max_by_key(|&vertex| graph.labels[vertex].cycles).unwrap_or(0),
            incident: vec![Vec::new(); size],
            lengths: vec![FAR; size * size],
            cells: vec![Cell { via: NONE, variable: NONE }; size * size],
            edges: Vec::new(),
            places: Vec::new(),
            log: Vec::new(),
            batches: Vec::new(),
            oldest_gone: NONE,
            waiting: bounds.asserted().collect(),
            gained: Vec::new(),
            steps: 0,
        };
        closure.lengths.iter_mut().step_by(size + 1).for_each(|length| *length = 0);
        (0..).zip(&graph.ends).for_each(|(id, &ends)| closure.add_variable(Variable(id), ends));
        closure
    }

    pub(super) fn add_variable(&mut self, variable: Variable, ends: [Vertex; 2]) {
        let [x, y] = ends.map(|end| end as usize);
        self.incident[x].push((ends[1], variable));
        self.incident[y].push((ends[0], variable));
        [x * self.size + y, y * self.size + x]
            .into_iter()
            .for_each(|cell| self.cells[cell].variable = variable.0);
    }

    #[inline]
    pub(super) fn retract(&mut self, lit: Lit) {
        self.oldest_gone =
            self.oldest_gone.min(self.places.get(lit.var().index()).copied().unwrap_or(NONE));
    }

    fn undo(&mut self) {
        let gone = std::mem::replace(&mut self.oldest_gone, NONE) as usize;
        if gone < self.edges.len() {
            let batch = self.batches.partition_point(|batch| batch[0] <= gone) - 1;
            let [edges, changes] = self.batches[batch];
            self.batches.truncate(batch);
            for Change { cell, via, length } in self.log.drain(changes..).rev() {
                (self.cells[cell as usize].via, self.lengths[cell as usize]) = (via, length);
            }
            self.edges[edges..].iter().for_each(|edge| self.places[edge.0.var().index()] = NONE);
            self.waiting.splice(..0, self.edges.drain(edges..).map(|edge| edge.0));
        }
    }

    /// Takes in the waiting literals that still hold, and hints what they imply.
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        bounds: &Bounds,
        reasons: &mut Reasons,
        context: &mut Context<'_>,
    ) {
        self.undo();
        let batch @ [first_edge, first_change] = [self.edges.len(), self.log.len()];
        let (mut waiting, before) = (std::mem::take(&mut self.waiting), self.steps);
        for lit in waiting.drain(..).filter(|&lit| context.value(lit) == Some(true)) {
            let (Some(atom), side) = (bounds.place(lit.var()), Side::of(lit)) else { continue };
            self.places.resize(self.places.len().max(lit.var().index() + 1), NONE);
            if self.places[lit.var().index()] == NONE {
                self.places[lit.var().index()] = self.edges.len() as u32;
                let ends = graph.source_and_target(bounds.atoms()[atom].variable, side);
                self.add(ends, graph.atom_weight(atom, side), first_edge as u32);
                self.edges.push((lit, ends));
            }
        }
        self.waiting = waiting;
        self.batches.extend((self.edges.len() > first_edge).then_some(batch));
        let mut hint = |variable, [from, middle, to]: [Vertex; 3]| {
            let parts = [[from, middle], [middle, to]];
            let [a, b] =
                parts.map(|[from, to]| self.lengths[from as usize * self.size + to as usize]);
            if let Some(implied) =
                graph.implied(variable, to, a + b, bounds).filter(|_| a.max(b) < FAR)
            {
                reasons.hint(implied, parts.into_iter().flat_map(|part| self.path(part)), context);
            }
        };
        let (size, hub) = (self.size as u32, self.hub as Vertex);
        for &Change { cell, .. } in &self.log[first_change..] {
            let (from, to, variable) =
                (cell / size, cell % size, self.cells[cell as usize].variable);
            if to == hub {
                self.incident[from as usize].iter().for_each(|&(to, x)| hint(x, [from, hub, to]));
            } else if from == hub {
                self.incident[to as usize].iter().for_each(|&(from, x)| hint(x, [from, hub, to]));
            } else if variable != NONE {
                hint(Variable(variable), [from, to, to]);
            }
        }
        // An exhausted budget stays so, and the search polls it next.
        let _ = context.spend((self.steps - before) as usize);
    }

    /// A path gets shorter only from a vertex that now reaches the target sooner, to one that the
    /// source now reaches sooner.
    #[inline]
    fn add(&mut self, ends: [Vertex; 2], weight: i64, first_of_batch: u32) {
        let (size, via, [source, target]) =
            (self.size, self.edges.len() as u32, ends.map(|end| end as usize));
        let (hub, length) = (self.hub, |from, to| self.lengths[from * size + to]);
        let by_hub = [length(source, hub), length(hub, target)];
        if length(source, target) <= weight
            || (by_hub[0].max(by_hub[1]) < FAR && by_hub[0] + by_hub[1] <= weight)
        {
            return;
        }
        let row = |vertex: usize| &self.lengths[vertex * size..][..size];
        self.gained.clear();
        for (to, (&old, &rest)) in row(source).iter().zip(row(target)).enumerate() {
            if weight + rest < old && rest < FAR && (target != hub || to == hub) {
                self.gained.push((to, weight + rest));
            }
        }
        self.steps += size as u64;
        for (from, lengths) in self.lengths.chunks_exact_mut(size).enumerate() {
            let start = lengths[source];
            if start + weight >= lengths[target] || start == FAR || (source == hub && from != hub) {
                continue;
            }
            self.steps += self.gained.len() as u64;
            for &(to, rest) in &self.gained {
                if start + rest < lengths[to] {
                    let cell = from * size + to;
                    let old = std::mem::replace(&mut self.cells[cell].via, via);
                    if old < first_of_batch || old == NONE {
                        self.log.push(Change { cell: cell as u32, via: old, length: lengths[to] });
                    }
                    lengths[to] = start + rest;
                }
            }
        }
    }

    fn path(&self, ends: [Vertex; 2]) -> impl Iterator<Item = Lit> {
        // Each step takes the first edge that is left, so no stack is needed.
        let [mut from, to] = ends;
        std::iter::from_fn(move || {
            let mut end = to;
            loop {
                let &(lit, [source, target]) = self
                    .edges
                    .get(self.cells[from as usize * self.size + end as usize].via as usize)?;
                if source == from {
                    from = target;
                    return Some(lit);
                }
                end = source;
            }
        })
    }
}
