//! The shape of a polyhedron, in floating point, after Lenstra (1983).
//!
//! The ellipsoid at the analytic centre stands for the polyhedron. A lattice basis that is reduced
//! in its norm (Lenstra, Lenstra and Lovász 1982) makes rounding likely to stay inside, and its
//! dual has the directions in which the polyhedron is thinnest, the best to branch on.
//!
//! Everything here is only advice: the caller checks a point exactly, and may branch on anything.

/// How far the centre strays in a direction that has no bound.
pub(super) const RADIUS: f64 = 1e3;
/// Integers up to here are exact, with room for one more operation.
const EXACT: f64 = (1u64 << 50) as f64;
/// No coordinate strays further than this many times its room, or rounding errors would drown all.
const CONDITION: f64 = 1e10;
const LOVASZ: f64 = 0.9;
const NEWTON_STEPS: usize = 40;

/// `{ y : low <= A·y <= high }` around the origin, which is strictly inside.
pub(super) struct Ellipsoid {
    /// Per coordinate, its column of `A` and then its vector in the first basis.
    columns: Vec<Vec<f64>>,
    /// Per coordinate, the form that gives it from the first coordinates.
    duals: Vec<Vec<f64>>,
    /// Per row, the distance from the centre to its lower and its upper bound, perhaps infinite.
    room: Vec<[f64; 2]>,
    /// The centre in the first coordinates.
    centre: Vec<f64>,
    /// Per first coordinate, how strongly it is held near the origin: one over its radius.
    pulls: Vec<f64>,
    least_pulls: Vec<f64>,
    /// The first coordinates are real. They stay first, and follow the others by any amount.
    reals: usize,
    /// The columns of the triangular `R`, where the norm of `y` is `|R·y|`.
    factor: Vec<Vec<f64>>,
    /// Per coordinate, bounds on the integer entries of its vector and of its dual.
    sizes: Vec<[f64; 2]>,
    pub(super) steps: usize,
}

/// Four sums side by side, which the compiler turns into vector instructions.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (mut sums, (a4, a1), (b4, b1)) = ([0.0; 4], a.as_chunks::<4>(), b.as_chunks::<4>());
    for (a, b) in a4.iter().zip(b4) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a1.iter().zip(b1).map(|(a, b)| a * b).sum::<f64>()
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}

/// Adds a multiple of one vector of a list to another.
fn shear(vectors: &mut [Vec<f64>], target: usize, factor: f64, source: usize) {
    if let Ok([target, source]) = vectors.get_disjoint_mut([target, source]) {
        add_multiple(target, factor, source);
    }
}

/// `f64::round` would call the C math library.
fn nearest(x: f64) -> f64 {
    (x + 0.5f64.copysign(x)) as i64 as f64
}

impl Ellipsoid {
    pub(super) fn new(mut columns: Vec<Vec<f64>>, room: Vec<[f64; 2]>, reals: usize) -> Self {
        let n = columns.len();
        // The centre will move away from a bound that has another opposite it.
        let nearness = |&[below, above]: &[f64; 2]| {
            if (below + above).is_finite() { 2.0 / (below + above) } else { 1.0 / below.min(above) }
        };
        let nearness: Vec<f64> = room.iter().map(nearness).collect();
        let pull = |column: &Vec<f64>| {
            column.iter().zip(&nearness).map(|(a, w)| a.abs() * w / CONDITION).fold(0.0, f64::max)
        };
        let least_pulls: Vec<f64> = columns.iter().map(pull).collect();
        let pulls = least_pulls.iter().map(|pull| pull.max(1.0 / RADIUS)).collect();
        let unit = |j: usize| (0..n).map(move |k| f64::from(u8::from(j == k)));
        columns.iter_mut().enumerate().for_each(|(j, column)| column.extend(unit(j)));
        let duals = (0..n).map(|j| unit(j).collect()).collect();
        Self {
            columns,
            duals,
            room,
            centre: vec![0.0; n],
            pulls,
            least_pulls,
            reals,
            factor: Vec::new(),
            sizes: vec![[1.0; 2]; n],
            steps: 0,
        }
    }

    pub(super) fn vector(&self, coordinate: usize) -> &[f64] {
        &self.columns[coordinate][self.room.len()..]
    }

    pub(super) fn dual(&self, coordinate: usize) -> &[f64] {
        &self.duals[coordinate]
    }

    /// Lets the centre stray further, to where a narrow cone has room.
    pub(super) fn loosen(&mut self) {
        self.pulls = self.least_pulls.iter().map(|pull| pull.max(0.01 / RADIUS)).collect();
    }

    /// Newton's method on the logarithmic barrier, plus a weak pull towards the origin.
    pub(super) fn find_centre(&mut self, is_late: &dyn Fn() -> bool) {
        for _ in (0..NEWTON_STEPS).take_while(|_| !is_late()) {
            let pushes = self.room.iter().map(|[below, above]| 1.0 / below - 1.0 / above);
            let force: Vec<f64> = pushes
                .chain(self.centre.iter().zip(&self.pulls).map(|(c, pull)| -c * pull * pull))
                .collect();
            self.factorize();
            let mut step: Vec<f64> =
                self.columns.iter().map(|column| dot(column, &force)).collect();
            self.solve_transposed(&mut step);
            let decrement = dot(&step, &step);
            if decrement < 0.05 || !decrement.is_finite() {
                return;
            }
            let mut change = vec![0.0; force.len()];
            for j in (0..step.len()).rev() {
                let amount = step[j] / self.factor[j][j];
                add_multiple(&mut step[..j], -amount, &self.factor[j]);
                add_multiple(&mut change, amount, &self.columns[j]);
            }
            let (rows, centre) = change.split_at(self.room.len());
            let length = self.step_length(rows, centre);
            for (room, change) in self.room.iter_mut().zip(rows) {
                *room = [room[0] + length * change, room[1] - length * change];
            }
            add_multiple(&mut self.centre, length, centre);
        }
        self.factorize();
    }

    /// Bisects for the lowest point of the barrier along a direction.
    fn step_length(&self, rows: &[f64], centre: &[f64]) -> f64 {
        let moves = || self.room.iter().zip(rows);
        let wall =
            moves().map(|(room, &d)| room[usize::from(d > 0.0)] / d.abs()).fold(64.0, f64::min);
        let held: Vec<f64> =
            centre.iter().zip(&self.pulls).map(|(d, pull)| d * pull * pull).collect();
        let (pull, stiffness) = (dot(&self.centre, &held), dot(centre, &held));
        let (mut low, mut high) = (0.0, wall);
        for _ in 0..10 {
            let t = (low + high) / 2.0;
            let push: f64 =
                moves().map(|(room, d)| d / (room[0] + t * d) - d / (room[1] - t * d)).sum();
            *(if push > pull + t * stiffness { &mut low } else { &mut high }) = t;
        }
        low
    }

    /// Modified Gram-Schmidt on the columns, each row weighted by the nearness of its bounds.
    fn factorize(&mut self) {
        let weights = self.room.iter().map(|[a, b]| (1.0 / (a * a) + 1.0 / (b * b)).sqrt());
        let weights: Vec<f64> = weights.chain(self.pulls.iter().copied()).collect();
        let mut done: Vec<Vec<f64>> = Vec::with_capacity(self.columns.len());
        self.factor.clear();
        for column in &self.columns {
            let mut rest: Vec<f64> = column.iter().zip(&weights).map(|(a, w)| a * w).collect();
            let mut parts = vec![0.0; self.columns.len()];
            for (part, unit) in parts.iter_mut().zip(&done) {
                *part = dot(&rest, unit);
                if *part != 0.0 {
                    add_multiple(&mut rest, -*part, unit);
                }
            }
            let norm = dot(&rest, &rest).sqrt();
            rest.iter_mut().for_each(|entry| *entry /= norm);
            parts[done.len()] = norm;
            self.factor.push(parts);
            done.push(rest);
        }
        self.steps += weights.len() * done.len() * done.len() / 16;
    }

    fn solve_transposed(&self, vector: &mut [f64]) {
        for (j, column) in self.factor.iter().enumerate() {
            vector[j] = (vector[j] - dot(&column[..j], &vector[..j])) / column[j];
        }
    }

    /// Reduces the basis, for at most this many steps.
    pub(super) fn reduce(&mut self, effort: usize) {
        let (mut k, limit) = (self.reals + 1, self.steps + effort);
        while k < self.columns.len() && self.steps < limit {
            self.shorten(k, k - 1);
            let (previous, current) = (&self.factor[k - 1], &self.factor[k]);
            let tail = current[k - 1] * current[k - 1] + current[k] * current[k];
            if tail < LOVASZ * previous[k - 1] * previous[k - 1] {
                self.swap(k, tail.sqrt());
                k = (k - 1).max(self.reals + 1);
            } else {
                (self.reals..k - 1).rev().for_each(|j| self.shorten(k, j));
                k += 1;
            }
            self.steps += k;
        }
        for k in self.reals..self.columns.len() {
            (0..self.reals).rev().for_each(|j| self.shorten(k, j));
        }
    }

    /// Takes from vector `k` its part along vector `j`, or as much as keeps the integers exact.
    fn shorten(&mut self, k: usize, j: usize) {
        let ratio = self.factor[k][j] / self.factor[j][j];
        let mut quotient = if j < self.reals { ratio } else { nearest(ratio) };
        if j >= self.reals && quotient != 0.0 {
            if quotient.abs() > self.most_multiples(k, j) {
                [k, j].into_iter().for_each(|at| self.measure(at));
                quotient = (quotient.abs().min(self.most_multiples(k, j)) as i64 as f64)
                    .copysign(quotient);
            }
            self.sizes[k][0] += quotient.abs() * self.sizes[j][0];
            self.sizes[j][1] += quotient.abs() * self.sizes[k][1];
        }
        if quotient != 0.0 {
            shear(&mut self.factor, k, -quotient, j);
            shear(&mut self.columns, k, -quotient, j);
            shear(&mut self.duals, j, quotient, k);
            self.steps += self.columns[k].len() / 4;
        }
    }

    fn most_multiples(&self, k: usize, j: usize) -> f64 {
        let ([vector_k, dual_k], [vector_j, dual_j]) = (self.sizes[k], self.sizes[j]);
        ((EXACT - vector_k) / vector_j).min((EXACT - dual_j) / dual_k).max(0.0)
    }

    fn measure(&mut self, at: usize) {
        let size = |entries: &[f64]| {
            entries[self.reals..].iter().fold(1.0, |size: f64, a| size.max(a.abs()))
        };
        self.sizes[at] = [size(self.vector(at)), size(self.dual(at))];
    }

    /// Swaps two neighbours, and rotates the factor back to a triangle.
    fn swap(&mut self, k: usize, norm: f64) {
        for vectors in [&mut self.factor, &mut self.columns, &mut self.duals] {
            vectors.swap(k - 1, k);
        }
        self.sizes.swap(k - 1, k);
        let (cosine, sine) = (self.factor[k - 1][k - 1] / norm, self.factor[k - 1][k] / norm);
        for column in &mut self.factor[k - 1..] {
            let (a, b) = (column[k - 1], column[k]);
            (column[k - 1], column[k]) = (cosine * a + sine * b, cosine * b - sine * a);
        }
        self.factor[k - 1][k] = 0.0;
    }

    /// How far a coordinate varies within the ellipsoid, from the centre.
    pub(super) fn width(&self, coordinate: usize) -> f64 {
        let mut row = vec![0.0; self.columns.len()];
        row[coordinate] = 1.0;
        self.solve_transposed(&mut row);
        dot(&row, &row).sqrt()
    }

    /// A point inside that is `offset` away from a lattice point, as the first coordinates of that
    /// lattice point. It tries the nearest planes (Babai 1986), then random ones nearby.
    pub(super) fn find_point(
        &mut self,
        offset: &[f64],
        tries: usize,
        rng: &mut fastrand::Rng,
    ) -> Option<Vec<f64>> {
        let rows = self.room.len();
        let target: Vec<f64> =
            self.centre.iter().zip(offset).map(|(c, offset)| c + offset).collect();
        let coordinates: Vec<f64> = self.duals.iter().map(|dual| dot(dual, &target)).collect();
        (0..tries).find_map(|attempt| {
            self.steps += coordinates.len() * self.columns[0].len() / 4;
            let (mut error, mut change) = (vec![0.0; coordinates.len()], vec![0.0; rows]);
            let mut point = vec![0.0; coordinates.len()];
            for j in (0..coordinates.len()).rev() {
                let ideal = coordinates[j] - error[j] / self.factor[j][j];
                let noise = if attempt == 0 { 0.0 } else { (rng.f64() - 0.5) * 0.5 };
                let chosen = if j < self.reals { ideal } else { nearest(ideal + noise) };
                add_multiple(&mut error, chosen - coordinates[j], &self.factor[j]);
                add_multiple(&mut change, chosen - coordinates[j], &self.columns[j]);
                add_multiple(&mut point, chosen, self.vector(j));
            }
            let is_inside =
                self.room.iter().zip(change).all(|(room, d)| -room[0] < d && d < room[1]);
            is_inside.then_some(point)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The strip `|100x - 37y| <= 2.5, |y| <= 5000` is 5 wide in one form, and wider in all others.
    #[test]
    fn reduction_finds_the_thin_direction_and_a_point() {
        let columns = vec![vec![100.0, 0.0], vec![-37.0, 1.0]];
        let mut ellipsoid = Ellipsoid::new(columns, vec![[0.5, 4.5], [5000.0, 5000.0]], 0);
        ellipsoid.find_centre(&|| false);
        ellipsoid.reduce(10_000);
        assert_eq!(ellipsoid.dual(1).iter().map(|a| a.abs()).collect::<Vec<_>>(), [100.0, 37.0]);
        assert!(ellipsoid.width(1) < 3.0 && ellipsoid.width(0) > 3.0);
        let point = ellipsoid.find_point(&[0.0; 2], 1, &mut fastrand::Rng::with_seed(0)).unwrap();
        assert!((0.0..=4.0).contains(&(100.0 * point[0] - 37.0 * point[1])));
    }
}
