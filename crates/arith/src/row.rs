//! A row: a linear equation `Σ a·x = 0` with coprime integer coefficients, sorted by variable.
//!
//! Integers spare the gcd per entry that fractions would cost. A row is in machine words until
//! one coefficient outgrows them, and returns to them when it can.

use std::cmp::Ordering;

use chronosmt_number::{IBig, Rational, gcd_big, gcd_u64};

use crate::Variable;

type Entries<T> = Vec<(Variable, T)>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Row {
    /// No coefficient is `i64::MIN`, so each can be negated.
    Small(Entries<i64>),
    Big(Entries<IBig>),
}

impl Default for Row {
    fn default() -> Self {
        Self::Small(Vec::new())
    }
}

/// Buffers that eliminations reuse, and how the last one changed its row's variables.
#[derive(Default)]
pub(crate) struct Scratch {
    small: Entries<i64>,
    wide: Entries<i128>,
    pub(crate) gained: Vec<Variable>,
    pub(crate) lost: Vec<Variable>,
}

#[inline]
fn find<T>(entries: &[(Variable, T)], variable: Variable) -> Option<&T> {
    entries.binary_search_by_key(&variable, |entry| entry.0).ok().map(|index| &entries[index].1)
}

fn word(number: impl TryInto<i64>) -> Option<i64> {
    number.try_into().ok().filter(|&word| word != i64::MIN)
}

impl Row {
    /// The row of sorted entries whose coefficients are coprime integers.
    pub(crate) fn new(entries: impl Iterator<Item = (Variable, Rational)> + Clone) -> Self {
        let small = entries.clone().map(|(variable, a)| Some((variable, word(a.to_i64()?)?)));
        small.collect::<Option<_>>().map_or_else(
            || Self::Big(entries.map(|(variable, a)| (variable, a.to_big().0)).collect()),
            Self::Small,
        )
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Small(entries) => entries.len(),
            Self::Big(entries) => entries.len(),
        }
    }

    /// Each variable, and whether its coefficient is positive.
    #[inline]
    pub(crate) fn signs(&self) -> impl Iterator<Item = (Variable, bool)> {
        (0..self.len()).map(move |index| match self {
            Self::Small(entries) => (entries[index].0, entries[index].1 > 0),
            Self::Big(entries) => (entries[index].0, entries[index].1 > IBig::ZERO),
        })
    }

    /// Whether the variable's coefficient is positive, if it has one.
    #[inline]
    pub(crate) fn sign(&self, variable: Variable) -> Option<bool> {
        match self {
            Self::Small(entries) => find(entries, variable).map(|&a| a > 0),
            Self::Big(entries) => find(entries, variable).map(|a| *a > IBig::ZERO),
        }
    }

    /// How far `follower` moves when `leader` moves by one and the others stay.
    #[inline]
    pub(crate) fn slope(&self, follower: Variable, leader: Variable) -> Option<Rational> {
        Some(match self {
            Self::Small(entries) => match (*find(entries, leader)?, *find(entries, follower)?) {
                (a, b @ (1 | -1)) => Rational::from(-a * b),
                (a, b) => Rational::new(-a, b),
            },
            Self::Big(entries) => Rational::from_big(
                -find(entries, leader)?.clone(),
                find(entries, follower)?.clone(),
            ),
        })
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(Variable) -> bool) {
        match self {
            Self::Small(entries) => entries.retain(|entry| keep(entry.0)),
            Self::Big(entries) => entries.retain(|entry| keep(entry.0)),
        }
    }

    /// Cancels `variable`, if the row has it, by adding a multiple of `pivot`, which has it and
    /// lacks `basic`.
    pub(crate) fn eliminate(
        &mut self,
        basic: Variable,
        variable: Variable,
        pivot: &Self,
        scratch: &mut Scratch,
    ) {
        scratch.gained.clear();
        scratch.lost.clear();
        if let (Self::Small(own), Self::Small(other)) = (&mut *self, pivot) {
            let (Some(&a), Some(&p)) = (find(own, variable), find(other, variable)) else { return };
            let common =
                if p.abs() == 1 { 1 } else { gcd_u64(a.unsigned_abs(), p.unsigned_abs()) as i64 };
            let (m, n) = if common == 1 {
                (p.abs(), -a * p.signum())
            } else {
                (p.abs() / common, -a / common * p.signum())
            };
            let fits = if m == 1 {
                combine_words(own, 1, other, n, scratch)
            } else {
                combine_words(own, m, other, n, scratch)
            };
            if fits {
                std::mem::swap(own, &mut scratch.small);
                return reduce_words(own, basic);
            }
            *self = combine_wide(own, m, other, n, basic, scratch);
        } else if self.sign(variable).is_some() {
            self.eliminate_big(variable, pivot, scratch);
        }
    }

    fn widened(&self) -> std::borrow::Cow<'_, [(Variable, IBig)]> {
        match self {
            Self::Small(entries) => {
                entries.iter().map(|&(variable, a)| (variable, a.into())).collect()
            }
            Self::Big(entries) => entries.into(),
        }
    }

    #[inline(never)]
    fn eliminate_big(&mut self, variable: Variable, pivot: &Self, scratch: &mut Scratch) {
        let (own, other) = (self.widened(), pivot.widened());
        let (Some(a), Some(p)) = (find(&own, variable), find(&other, variable)) else { return };
        let common = gcd_big(a, p);
        let (m, n) = (p / &common, -(a / &common));
        let mut sum = Vec::with_capacity(own.len() + other.len());
        merge(&own, &other, &mut sum, &mut scratch.gained, &mut scratch.lost, |a, b| {
            match (a, b) {
                (Some(a), Some(b)) => Some(a * &m + b * &n).filter(|sum| !sum.is_zero()),
                _ => a.map(|a| a * &m).or_else(|| b.map(|b| b * &n)),
            }
        });
        *self = reduce_big(sum);
    }
}

/// Walks two sorted rows together. `entry` gives the new coefficient, or `None` for zero.
#[inline(always)]
fn merge<T, U>(
    own: &[(Variable, T)],
    other: &[(Variable, T)],
    sum: &mut Entries<U>,
    gained: &mut Vec<Variable>,
    lost: &mut Vec<Variable>,
    mut entry: impl FnMut(Option<&T>, Option<&T>) -> Option<U>,
) {
    sum.clear();
    gained.clear();
    lost.clear();
    let mut put = |variable, coefficient: Option<U>| match coefficient {
        Some(coefficient) => sum.push((variable, coefficient)),
        None => lost.push(variable),
    };
    let (mut i, mut j) = (0, 0);
    while let (Some((x, a)), Some((y, b))) = (own.get(i), other.get(j)) {
        match x.cmp(y) {
            Ordering::Less => {
                put(*x, entry(Some(a), None));
                i += 1;
            }
            Ordering::Greater => {
                put(*y, entry(None, Some(b)));
                gained.push(*y);
                j += 1;
            }
            Ordering::Equal => {
                put(*x, entry(Some(a), Some(b)));
                (i, j) = (i + 1, j + 1);
            }
        }
    }
    for (x, a) in &own[i..] {
        put(*x, entry(Some(a), None));
    }
    for (y, b) in &other[j..] {
        put(*y, entry(None, Some(b)));
        gained.push(*y);
    }
}

/// Leaves `m·own + n·other` in `scratch.small`, unless it overflows.
#[inline(always)]
fn combine_words(
    own: &[(Variable, i64)],
    m: i64,
    other: &[(Variable, i64)],
    n: i64,
    scratch: &mut Scratch,
) -> bool {
    let Scratch { small, gained, lost, .. } = scratch;
    let mut overflow = false;
    merge(own, other, small, gained, lost, |a, b| {
        let (a, first) = a.map_or((0, false), |a| a.overflowing_mul(m));
        let (b, second) = b.map_or((0, false), |b| b.overflowing_mul(n));
        let (sum, third) = a.overflowing_add(b);
        overflow |= first | second | third | (sum == i64::MIN);
        (sum != 0).then_some(sum)
    });
    !overflow
}

/// Divides by the common factor, which divides the coefficient of `basic`: often 1.
#[inline]
fn reduce_words(entries: &mut [(Variable, i64)], basic: Variable) {
    let mut common = find(entries, basic).map_or(1, |a| a.unsigned_abs());
    for &(_, a) in entries.iter() {
        if common == 1 {
            return;
        }
        let rest = a.unsigned_abs() % common;
        if rest != 0 {
            common = gcd_u64(common, rest);
        }
    }
    if common > 1 {
        entries.iter_mut().for_each(|entry| entry.1 /= common as i64);
    }
}

/// The same sum in double words. Most rows fit single words again once they are reduced.
#[inline(never)]
fn combine_wide(
    own: &[(Variable, i64)],
    m: i64,
    other: &[(Variable, i64)],
    n: i64,
    basic: Variable,
    scratch: &mut Scratch,
) -> Row {
    let Scratch { wide, gained, lost, .. } = scratch;
    merge(own, other, wide, gained, lost, |a, b| {
        let product = |x: Option<&i64>, y: i64| x.map_or(0, |&x| i128::from(x) * i128::from(y));
        Some(product(a, m) + product(b, n)).filter(|&sum| sum != 0)
    });
    let mut common = find(wide, basic).map_or(1, |a| a.unsigned_abs());
    for &(_, a) in wide.iter() {
        if common == 1 {
            break;
        }
        let mut rest = a.unsigned_abs() % common;
        while rest != 0 {
            (common, rest) = match (u64::try_from(common), u64::try_from(rest)) {
                (Ok(common), Ok(rest)) => (u128::from(gcd_u64(common, rest)), 0),
                _ => (rest, common % rest),
            };
        }
    }
    if common > 1 {
        wide.iter_mut().for_each(|entry| entry.1 /= common as i128);
    }
    let small = wide.iter().map(|&(variable, a)| Some((variable, word(a)?))).collect::<Option<_>>();
    small.map_or_else(|| Row::Big(wide.iter().map(|&(x, a)| (x, a.into())).collect()), Row::Small)
}

fn reduce_big(mut entries: Entries<IBig>) -> Row {
    let mut common = IBig::ZERO;
    for (_, a) in &entries {
        if common.is_zero() || !(a % &common).is_zero() {
            common = gcd_big(&common, a);
        }
        if common.is_one() {
            break;
        }
    }
    if !common.is_one() {
        entries.iter_mut().for_each(|entry| entry.1 /= &common);
    }
    let small =
        entries.iter().map(|(variable, a)| Some((*variable, word(a)?))).collect::<Option<_>>();
    small.map_or(Row::Big(entries), Row::Small)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Variable 0 is the row's own, 1 the pivot's, 2 the one to eliminate.
    #[test]
    fn elimination_is_exact_at_every_width() {
        let mut rng = fastrand::Rng::with_seed(7);
        let mut scratch = Scratch::default();
        for _ in 0..3000 {
            let bits = [3, 31, 62, 63, 100][rng.usize(..5)];
            let mut random = |basic: u32| {
                let mut entries = vec![(Variable(basic), Rational::ONE)];
                for index in 2..8 {
                    let a = rng.i128(1..=1 << bits) * if rng.bool() { 1 } else { -1 };
                    if index == 2 || rng.bool() {
                        entries.push((Variable(index), Rational::from(IBig::from(a))));
                    }
                }
                Row::new(entries.into_iter())
            };
            let (before, pivot) = (random(0), random(1));
            let mut after = before.clone();
            after.eliminate(Variable(0), Variable(2), &pivot, &mut scratch);

            let slope = |row: &Row, x, y| row.slope(Variable(x), Variable(y)).unwrap_or_default();
            assert_eq!(after.sign(Variable(2)), None);
            for other in [1, 3, 4, 5, 6, 7] {
                let through_pivot = &slope(&before, 0, 2) * &slope(&pivot, 2, other);
                assert_eq!(slope(&after, 0, other), &slope(&before, 0, other) + &through_pivot);
            }
            assert_eq!(reduce_big(after.widened().into_owned()), after);
        }
    }
}
