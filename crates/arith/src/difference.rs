//! Difference logic by negative-cycle detection (Cotton and Maler 2006).
//!
//! A bound `x - y <= w` is an edge from `y` to `x`; a bound on `x` alone has the origin for `y`.
//! Invariant: the potentials satisfy every edge in the graph. Taking an edge out can't break that,
//! so edges leave in any order and at no cost.
//!
//! Weights are machine integers. Over the reals they count in units so small that a strict bound
//! can give one up: no simple cycle has enough edges to add up to a whole.

mod closure;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use chronosmt_number::Rational;
use chronosmt_sat::{Context, Lit, Transaction};

use crate::Variable;
use crate::bounds::{Atom, Bounds, Side};
use crate::propagate::Reasons;
use closure::Closure;

type Vertex = u32;

const ORIGIN: Vertex = 0;
const ABSENT: u32 = u32::MAX;

/// The most vertices, and the units in one step of the reals' common denominator.
const MOST_VERTICES: usize = 1 << 20;
/// All the weights together stay below this, and so does the weight of any path.
const TOTAL_WEIGHT: i64 = 1 << 59;
/// The most vertices for which all shortest paths are kept.
const LARGEST_CLOSURE: usize = 1000;
/// It takes this many differences per vertex.
const DENSITY: usize = 5;
/// And this many negative cycles, with one more for each so many cells of the matrix.
const CYCLES_BEFORE_CLOSURE: usize = 30;
const CELLS_PER_CYCLE: usize = 500;
/// Potentials only fall. Below this they start over, long before they could overflow.
const LOWEST_POTENTIAL: i64 = -(1 << 61);

#[derive(Clone, Copy)]
struct Edge {
    target: Vertex,
    /// Twice the bounded variable, plus the side.
    bound: u32,
    weight: i64,
}

#[derive(Clone, Copy, Default)]
struct Label {
    potential: i64,
    /// During a repair, how far the potential must fall, and the bound that says so.
    fall: i64,
    cause: u32,
    /// How many negative cycles have passed through the vertex.
    cycles: u32,
}

/// The problem is no longer one of differences in machine integers.
pub(crate) struct Misfit;

pub(crate) struct Graph {
    /// Per variable, the vertices `[x, y]` of which it is the difference.
    ends: Vec<[Vertex; 2]>,
    /// Per bound, its place among the edges of its source.
    places: Vec<u32>,
    /// Per atom, its limit in units.
    limits: Vec<i64>,
    total_weight: i64,
    /// The units in 1.
    scale: i64,
    edges: Vec<Vec<Edge>>,
    labels: Vec<Label>,
    heap: BinaryHeap<(i64, Reverse<Vertex>)>,
    touched: Vec<Vertex>,
    closure: Option<Closure>,
    /// The negative cycles since the vertices last changed.
    cycles: usize,
    pub(crate) relaxations: u64,
}

impl Default for Graph {
    fn default() -> Self {
        Self {
            ends: Vec::new(),
            places: Vec::new(),
            limits: Vec::new(),
            total_weight: 0,
            scale: 1,
            edges: vec![Vec::new()],
            labels: vec![Label::default()],
            heap: BinaryHeap::new(),
            touched: Vec::new(),
            closure: None,
            cycles: 0,
            relaxations: 0,
        }
    }
}

fn bound_id(variable: Variable, side: Side) -> u32 {
    2 * variable.0 + side as u32
}

fn parts(bound: u32) -> (Variable, Side) {
    (Variable(bound / 2), Side::Lower.flipped_if(bound % 2 == 1))
}

impl Graph {
    /// Takes in the next variable, a sum of these or else a problem variable.
    pub(crate) fn add_variable(
        &mut self,
        monomials: &[(Variable, Rational)],
        is_integer: bool,
    ) -> Result<(), Misfit> {
        if self.ends.is_empty() {
            self.scale = if is_integer { 1 } else { MOST_VERTICES as i64 };
        }
        let vertex = |variable: &Variable| self.ends[variable.index()][0];
        let ends = match monomials {
            _ if is_integer != (self.scale == 1) => return Err(Misfit),
            [] if self.labels.len() < MOST_VERTICES => {
                self.drop_closure();
                self.edges.push(Vec::new());
                self.labels.push(Label { potential: self.labels[0].potential, ..Label::default() });
                [self.labels.len() as Vertex - 1, ORIGIN]
            }
            [(x, a), (y, b)] => match (a.to_i64(), b.to_i64()) {
                (Some(1), Some(-1)) => [vertex(x), vertex(y)],
                (Some(-1), Some(1)) => [vertex(y), vertex(x)],
                _ => return Err(Misfit),
            },
            _ => return Err(Misfit),
        };
        let variable = Variable(self.ends.len() as u32);
        self.closure.iter_mut().for_each(|closure| closure.add_variable(variable, ends));
        self.ends.push(ends);
        self.places.extend([ABSENT; 2]);
        Ok(())
    }

    /// Takes in the newest atom. A new denominator changes the unit, and all starts over.
    pub(crate) fn add_atom(&mut self, bounds: &mut Bounds) -> Result<(), Misfit> {
        while let Some(atom) = bounds.atoms().get(self.limits.len()) {
            let (numerator, denominator) = atom.limit.as_words().ok_or(Misfit)?;
            let common = (self.scale / MOST_VERTICES as i64).max(1);
            if common % denominator != 0 {
                let factor = Rational::new(common, denominator).denom().to_i64();
                self.scale = factor.and_then(|f| self.scale.checked_mul(f)).ok_or(Misfit)?;
                self.limits.clear();
                self.total_weight = 0;
                self.restart(bounds);
                continue;
            }
            let limit = numerator.checked_mul(self.scale / denominator).ok_or(Misfit)?;
            self.total_weight = self.total_weight.saturating_add(limit.saturating_abs());
            if self.total_weight >= TOTAL_WEIGHT {
                return Err(Misfit);
            }
            self.limits.push(limit - i64::from(atom.strict));
        }
        Ok(())
    }

    /// Keeps the oldest variables and atoms. The others have no edge.
    pub(crate) fn truncate(&mut self, variables: usize, bounds: &Bounds) {
        self.drop_closure();
        let gone = self.ends.drain(variables..).filter(|ends| ends[1] == ORIGIN).count();
        self.labels.truncate(self.labels.len() - gone);
        self.edges.truncate(self.labels.len());
        self.places.truncate(2 * variables);
        let weight: i64 =
            self.limits.drain(bounds.atoms().len()..).map(|limit| (limit.abs() - 1).max(0)).sum();
        self.total_weight -= weight;
    }

    fn drop_closure(&mut self) {
        (self.closure, self.cycles) = (None, 0);
    }

    /// A closure pays on a small graph with many atoms, once the search has proved to be no short one.
    fn wants_closure(&self) -> bool {
        let vertices = self.labels.len();
        vertices <= LARGEST_CLOSURE
            && self.cycles > CYCLES_BEFORE_CLOSURE + vertices * vertices / CELLS_PER_CYCLE
            && self.ends.len() >= DENSITY * vertices
    }

    fn restart(&mut self, bounds: &mut Bounds) {
        self.drop_closure();
        self.edges.iter_mut().for_each(Vec::clear);
        self.labels.fill(Label::default());
        self.places.fill(ABSENT);
        bounds.mark_all_tightened();
    }

    #[inline]
    fn source_and_target(&self, variable: Variable, side: Side) -> [Vertex; 2] {
        let [x, y] = self.ends[variable.index()];
        if side == Side::Upper { [y, x] } else { [x, y] }
    }

    /// The weight of the edge for the variable's tightest bound on that side.
    #[inline]
    fn weight(&self, variable: Variable, side: Side, bounds: &Bounds) -> Option<i64> {
        let atom = bounds.tightest(variable, side);
        (atom < self.limits.len()).then(|| self.atom_weight(atom, side))
    }

    #[inline]
    fn atom_weight(&self, atom: usize, side: Side) -> i64 {
        if side == Side::Upper { self.limits[atom] } else { -self.limits[atom] - 1 }
    }

    /// Takes note of a transaction, between the bounds' retracting and asserting.
    pub(crate) fn follow(&mut self, transaction: &Transaction<'_>, bounds: &Bounds) {
        transaction.removed().iter().for_each(|&lit| self.retract(lit, bounds));
        if let Some(closure) = &mut self.closure {
            transaction.removed().iter().for_each(|&lit| closure.retract(lit));
            closure.waiting.extend(transaction.added());
        }
    }

    /// Weakens or removes the edge of a literal that has left the bounds.
    #[inline]
    fn retract(&mut self, lit: Lit, bounds: &Bounds) {
        let Some(&Atom { variable, .. }) = bounds.atom(lit.var()) else { return };
        let side = Side::of(lit);
        let bound = bound_id(variable, side) as usize;
        let (place, weight) = (self.places[bound] as usize, self.weight(variable, side, bounds));
        let source = self.source_and_target(variable, side)[0];
        let edges = &mut self.edges[source as usize];
        let Some(edge) = edges.get_mut(place) else { return };
        match weight {
            // A tighter bound still awaits its check.
            Some(weight) if weight >= edge.weight => edge.weight = weight,
            _ => {
                edges.swap_remove(place);
                edges
                    .get(place)
                    .into_iter()
                    .for_each(|e| self.places[e.bound as usize] = place as u32);
                self.places[bound] = ABSENT;
            }
        }
    }

    /// Adds the edges of the bounds that got tighter, or reports a negative cycle. It gives hints
    /// if it has a place for their reasons.
    pub(crate) fn check(
        &mut self,
        bounds: &mut Bounds,
        reasons: Option<&mut Reasons>,
        context: &mut Context<'_>,
    ) {
        while let Some(variable) = bounds.tightened.pop() {
            for side in [Side::Lower, Side::Upper] {
                let Some(weight) = self.weight(variable, side, bounds) else { continue };
                let [source, target] = self.source_and_target(variable, side);
                let edge = Edge { target, bound: bound_id(variable, side), weight };
                let before = self.relaxations;
                if !self.make_room(source, edge) {
                    bounds.tightened.insert(variable);
                    self.count_cycle(source);
                    return context.conflict(self.cycle(source, bounds));
                }
                self.insert(source, edge);
                if self.labels[target as usize].potential < LOWEST_POTENTIAL {
                    self.restart(bounds);
                    break;
                }
                if context.spend(1 + (self.relaxations - before) as usize).is_err() {
                    return bounds.tightened.insert(variable);
                }
            }
        }
        match reasons.filter(|_| self.closure.is_some() || self.wants_closure()) {
            None => self.closure = None,
            Some(reasons) => {
                let mut closure = self.closure.take().unwrap_or_else(|| Closure::new(self, bounds));
                closure.run(self, bounds, reasons, context);
                self.closure = Some(closure);
            }
        }
    }

    #[inline]
    fn insert(&mut self, source: Vertex, edge: Edge) {
        let (edges, place) =
            (&mut self.edges[source as usize], &mut self.places[edge.bound as usize]);
        if *place == ABSENT {
            *place = edges.len() as u32;
            edges.push(edge);
        } else {
            edges[*place as usize] = edge;
        }
    }

    /// Lowers potentials, the furthest first, until they satisfy a new edge. If that would lower
    /// its own source, there is a negative cycle, and nothing changes.
    #[inline]
    fn make_room(&mut self, source: Vertex, new: Edge) -> bool {
        let Self { labels, edges, heap, touched, .. } = self;
        let excess =
            labels[new.target as usize].potential - labels[source as usize].potential - new.weight;
        if excess <= 0 {
            return true;
        }
        let target = &mut labels[new.target as usize];
        (target.fall, target.cause) = (excess, new.bound);
        touched.push(new.target);
        heap.push((excess, Reverse(new.target)));
        while labels[source as usize].fall == 0
            && let Some((fall, Reverse(vertex))) = heap.pop()
        {
            let label = labels[vertex as usize];
            if fall < label.fall {
                continue;
            }
            self.relaxations += edges[vertex as usize].len() as u64;
            for edge in &edges[vertex as usize] {
                let next = &mut labels[edge.target as usize];
                let needed = next.potential - (label.potential - fall) - edge.weight;
                if needed > next.fall {
                    if next.fall == 0 {
                        touched.push(edge.target);
                    }
                    (next.fall, next.cause) = (needed, edge.bound);
                    heap.push((needed, Reverse(edge.target)));
                }
            }
        }
        heap.clear();
        let fits = labels[source as usize].fall == 0;
        for vertex in touched.drain(..) {
            let label = &mut labels[vertex as usize];
            label.potential -= std::mem::take(&mut label.fall) * i64::from(fits);
        }
        fits
    }

    /// The bounds on the cycle that the last repair found through `start`.
    fn cycle(&self, start: Vertex, bounds: &Bounds) -> impl Iterator<Item = Lit> {
        let cause = |vertex: Vertex| parts(self.labels[vertex as usize].cause);
        let back = move |&(variable, side): &(Variable, Side)| {
            let source = self.source_and_target(variable, side)[0];
            (source != start).then(|| cause(source))
        };
        std::iter::successors(Some(cause(start)), back)
            .filter_map(|(variable, side)| Some(bounds.get(variable, side)?.lit(side)))
    }

    fn count_cycle(&mut self, start: Vertex) {
        self.cycles += 1;
        let mut vertex = start;
        while self.closure.is_none() {
            let label = &mut self.labels[vertex as usize];
            label.cycles = label.cycles.saturating_add(1);
            let (variable, side) = parts(label.cause);
            vertex = self.source_and_target(variable, side)[0];
            if vertex == start {
                break;
            }
        }
    }

    /// The tightest open literal that follows from a path between a variable's ends, to this one.
    #[inline]
    fn implied(&self, variable: Variable, to: Vertex, length: i64, bounds: &Bounds) -> Option<Lit> {
        let (open, limit) = (bounds.open_atoms(variable), |id: &u32| self.limits[*id as usize]);
        let (side, id) = if self.ends[variable.index()][0] == to {
            (Side::Upper, open.get(open.partition_point(|id| limit(id) < length)))
        } else {
            (Side::Lower, open[..open.partition_point(|id| limit(id) < -length)].last())
        };
        Some(bounds.atoms()[*id? as usize].lit(side))
    }

    #[inline]
    fn units(&self, variable: Variable) -> i64 {
        let [x, y] = self.ends[variable.index()].map(|end| self.labels[end as usize].potential);
        x - y
    }

    pub(crate) fn value(&self, variable: Variable) -> Rational {
        let units = self.units(variable);
        if self.scale == 1 { Rational::from(units) } else { Rational::new(units, self.scale) }
    }

    /// The value of an atom under the potentials. With a closure either value is consistent, and
    /// the search does better by its own memory.
    #[inline]
    pub(crate) fn phase(&self, atom: usize, bounds: &Bounds) -> Option<bool> {
        self.closure
            .is_none()
            .then(|| self.units(bounds.atoms()[atom].variable) <= self.limits[atom])
    }

    /// Tries to lower a variable by `amount` units, and with it whatever must follow.
    pub(crate) fn nudge(&mut self, variable: Variable, amount: i64) -> bool {
        let [vertex, origin] = self.ends[variable.index()];
        let units = self.units(variable);
        let is_safe =
            self.labels[vertex as usize].potential.min(self.labels[0].potential) > LOWEST_POTENTIAL;
        is_safe
            && (self.make_room(origin, Edge { target: vertex, bound: 0, weight: units - amount })
                || self
                    .make_room(vertex, Edge { target: origin, bound: 0, weight: -units - amount }))
    }
}
