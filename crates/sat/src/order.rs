//! The decision order: exponential VSIDS on a binary heap.
//!
//! Invariant: every unassigned variable is in the heap.

use crate::lit::Var;

const ABSENT: u32 = u32::MAX;
/// Activities are scaled down before they can overflow.
const RESCALE_AT: f32 = 1e30;

/// The activity is copied into the heap, so that sifting touches one array.
#[derive(Clone, Copy)]
struct Slot {
    activity: f32,
    var: Var,
}

impl Slot {
    /// Higher activity first, then the older variable. Non-negative floats order as their bits.
    #[inline]
    fn key(self) -> u64 {
        u64::from(self.activity.to_bits()) << 32 | u64::from(!(self.var.index() as u32))
    }
}

pub(crate) struct Order {
    activities: Vec<f32>,
    positions: Vec<u32>,
    heap: Vec<Slot>,
    increment: f32,
}

impl Default for Order {
    fn default() -> Self {
        Self { activities: Vec::new(), positions: Vec::new(), heap: Vec::new(), increment: 1.0 }
    }
}

impl Order {
    /// Adds a variable whose activity is `share` of one bump.
    pub(crate) fn add_var(&mut self, share: f32) {
        self.activities.push(share * self.increment);
        self.positions.push(ABSENT);
        self.insert(Var::new(self.positions.len() - 1));
    }

    pub(crate) fn truncate(&mut self, vars: usize) {
        for index in vars..self.positions.len() {
            if self.positions[index] != ABSENT {
                self.remove(self.positions[index] as usize);
            }
        }
        self.activities.truncate(vars);
        self.positions.truncate(vars);
    }

    pub(crate) fn activity(&self, var: Var) -> f32 {
        self.activities[var.index()]
    }

    #[inline]
    pub(crate) fn insert(&mut self, var: Var) {
        if self.positions[var.index()] == ABSENT {
            let slot = Slot { activity: self.activity(var), var };
            self.heap.push(slot);
            self.sift_up(self.heap.len() - 1, slot);
        }
    }

    /// The most active variable that is `free`. The others on the way leave the heap.
    pub(crate) fn best(&mut self, free: impl Fn(Var) -> bool) -> Option<Var> {
        loop {
            let var = self.heap.first()?.var;
            if free(var) {
                return Some(var);
            }
            self.remove(0);
        }
    }

    pub(crate) fn bump(&mut self, var: Var) {
        let activity = self.activity(var) + self.increment;
        self.activities[var.index()] = activity;
        let position = self.positions[var.index()];
        if position != ABSENT {
            self.sift_up(position as usize, Slot { activity, var });
        }
    }

    /// Makes all past bumps count `factor` times as much as before.
    pub(crate) fn decay(&mut self, factor: f32) {
        self.increment /= factor;
        if self.increment > RESCALE_AT {
            self.increment /= RESCALE_AT;
            for activity in &mut self.activities {
                *activity /= RESCALE_AT;
            }
            // Activities that underflow become equal, which changes their order.
            for slot in std::mem::take(&mut self.heap) {
                self.positions[slot.var.index()] = ABSENT;
                self.insert(slot.var);
            }
        }
    }

    #[inline]
    fn place(&mut self, position: usize, slot: Slot) {
        self.heap[position] = slot;
        self.positions[slot.var.index()] = position as u32;
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, slot: Slot) {
        while position > 0 {
            let parent = (position - 1) / 2;
            if self.heap[parent].key() > slot.key() {
                break;
            }
            self.place(position, self.heap[parent]);
            position = parent;
        }
        self.place(position, slot);
    }

    /// Sinks the hole to a leaf, which takes one comparison a level, then fills it from the end.
    fn remove(&mut self, mut hole: usize) {
        self.positions[self.heap[hole].var.index()] = ABSENT;
        let Some(last) = self.heap.pop() else { return };
        if hole == self.heap.len() {
            return;
        }
        while 2 * hole + 1 < self.heap.len() {
            let mut child = 2 * hole + 1;
            if let Some(right) = self.heap.get(child + 1) {
                child += usize::from(right.key() > self.heap[child].key());
            }
            self.place(hole, self.heap[child]);
            hole = child;
        }
        self.sift_up(hole, last);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn yields_variables_by_falling_activity() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut order = Order::default();
        (0..200).for_each(|_| order.add_var(0.0));
        for _ in 0..3000 {
            order.bump(Var::new(rng.usize(..200)));
            order.decay(0.9);
        }
        order.truncate(150);
        let mut taken: Vec<Var> = Vec::new();
        while let Some(var) = order.best(|var| !taken.contains(&var)) {
            taken.push(var);
        }
        assert_eq!(taken.len(), 150);
        assert!(taken.is_sorted_by(|&a, &b| order.activity(a) >= order.activity(b)));
    }
}
