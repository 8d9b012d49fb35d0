//! The circuits of the operators on bit-vectors, over any kind of gates.
//!
//! A word is a slice of bits, the lowest first. Both operands of a circuit have one width. The
//! gates are expected to fold constants and to share equal ones, so no circuit looks for either.

use std::ops::Not;

/// A maker of gates.
pub trait Gates {
    /// A wire or its negation.
    type Bit: Copy + Eq + Not<Output = Self::Bit>;
    /// Why a circuit is left unfinished.
    type Stop;

    /// The bit that is always true.
    fn truth(&self) -> Self::Bit;
    /// Whether all of the bits are true.
    fn all(&mut self, bits: &[Self::Bit]) -> Self::Bit;
    /// `then` if `condition`, else `otherwise`.
    fn choose(&mut self, condition: Self::Bit, then: Self::Bit, otherwise: Self::Bit) -> Self::Bit;
    /// Whether an odd number of the bits are true.
    fn parity(&mut self, bits: [Self::Bit; 3]) -> Self::Bit;
    /// Whether two or more of the bits are true.
    fn majority(&mut self, bits: [Self::Bit; 3]) -> Self::Bit;
    /// Called before each row of a circuit that has many, with its number of gates.
    ///
    /// # Errors
    /// The circuit is to be given up.
    fn spend(&mut self, gates: usize) -> Result<(), Self::Stop>;

    /// Whether two bits differ.
    fn xor(&mut self, a: Self::Bit, b: Self::Bit) -> Self::Bit {
        self.parity([a, b, !self.truth()])
    }
}

/// The bits of a word, the lowest first.
pub type Word<G> = Vec<<G as Gates>::Bit>;

/// Whether two words are equal.
pub fn equal<G: Gates>(gates: &mut G, a: &[G::Bit], b: &[G::Bit]) -> G::Bit {
    if a.iter().zip(b).any(|(&a, &b)| a == !b) {
        return !gates.truth();
    }
    let same = Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| !gates.xor(a, b)));
    gates.all(&same)
}

/// Whether `a < b`, which is the borrow of `a - b`. A sign bit counts the other way round.
pub fn less<G: Gates>(gates: &mut G, a: &[G::Bit], b: &[G::Bit], is_signed: bool) -> G::Bit {
    let pairs = Vec::from_iter(
        a.iter()
            .zip(b)
            .enumerate()
            .map(|(at, (&x, &y))| if is_signed && at + 1 == a.len() { (x, !y) } else { (!x, y) }),
    );
    // The bits below a place where the words surely differ don't matter.
    let start = pairs.iter().rposition(|pair| pair.0 == pair.1).unwrap_or(0);
    pairs[start..].iter().fold(!gates.truth(), |below, &(x, y)| gates.majority([x, y, below]))
}

/// Adds `b` and a carry to `sum`, by ripple carry.
pub fn add<G: Gates>(gates: &mut G, sum: &mut [G::Bit], b: &[G::Bit], mut carry: G::Bit) {
    let width = sum.len();
    for (at, (bit, &b)) in sum.iter_mut().zip(b).enumerate() {
        let inputs = [*bit, b, carry];
        *bit = gates.parity(inputs);
        if at + 1 < width {
            carry = gates.majority(inputs);
        }
    }
}

/// Subtracts `b` from `sum`.
pub fn subtract<G: Gates>(gates: &mut G, sum: &mut [G::Bit], b: &[G::Bit]) {
    add(gates, sum, &Vec::from_iter(b.iter().map(|&bit| !bit)), gates.truth());
}

/// Adds `factor * b` to `sum`, for a constant factor. A run of ones in it costs one addition and
/// one subtraction (the non-adjacent form).
///
/// # Errors
/// The gates said to stop.
pub fn add_multiple<G: Gates>(
    gates: &mut G,
    sum: &mut [G::Bit],
    factor: &[bool],
    b: &[G::Bit],
) -> Result<(), G::Stop> {
    let mut carry = false;
    for at in 0..sum.len() {
        if factor[at] != carry {
            gates.spend(sum.len() - at)?;
            let is_set = |offset| factor.get(at + offset).copied().unwrap_or(carry);
            // A run of two is as cheap written out.
            carry = is_set(1) && (carry || is_set(2) || at + 2 == sum.len());
            if carry {
                subtract(gates, &mut sum[at..], b);
            } else {
                add(gates, &mut sum[at..], b, !gates.truth());
            }
        }
    }
    Ok(())
}

/// The product, by shifts and additions: a row for each bit of `b` that may be set.
///
/// # Errors
/// The gates said to stop.
pub fn multiply<G: Gates>(gates: &mut G, a: &[G::Bit], b: &[G::Bit]) -> Result<Word<G>, G::Stop> {
    let zero = !gates.truth();
    let mut product = vec![zero; a.len()];
    for (at, &bit) in b.iter().enumerate().filter(|row| *row.1 != zero) {
        gates.spend(a.len() - at)?;
        let row = Vec::from_iter(a[..a.len() - at].iter().map(|&a| gates.all(&[a, bit])));
        add(gates, &mut product[at..], &row, zero);
    }
    Ok(product)
}

/// The quotient and the remainder, by restoring division. By zero they are all ones and `a`.
///
/// # Errors
/// The gates said to stop.
pub fn divide<G: Gates>(
    gates: &mut G,
    a: &[G::Bit],
    b: &[G::Bit],
) -> Result<[Word<G>; 2], G::Stop> {
    let width = a.len();
    // Per place, whether the divisor has no bit from there up.
    let mut is_short = vec![gates.truth(); width + 1];
    for at in (1..width).rev() {
        is_short[at] = gates.all(&[is_short[at + 1], !b[at]]);
    }
    let (mut quotient, mut rest) = (a.to_vec(), a.to_vec());
    for at in (0..width).rev() {
        gates.spend(2 * (width - at))?;
        let (window, mut carry) = (&mut rest[at..], gates.truth());
        let mut carries = Vec::with_capacity(window.len());
        for (&bit, &b) in window.iter().zip(b) {
            carries.push(carry);
            carry = gates.majority([bit, !b, carry]);
        }
        quotient[at] = gates.all(&[carry, is_short[width - at]]);
        if quotient[at] != !gates.truth() {
            for ((bit, &b), carry) in window.iter_mut().zip(b).zip(carries) {
                let difference = gates.parity([*bit, !b, carry]);
                *bit = gates.choose(quotient[at], difference, *bit);
            }
        }
    }
    Ok([quotient, rest])
}

/// Shifts towards the lowest bit by `distance`, bringing in `fill`: a stage per bit of the distance.
///
/// # Errors
/// The gates said to stop.
pub fn shift_down<G: Gates>(
    gates: &mut G,
    word: &mut [G::Bit],
    distance: &[G::Bit],
    fill: G::Bit,
) -> Result<(), G::Stop> {
    let stages = word.len().next_power_of_two().ilog2() as usize;
    for (stage, &bit) in distance[..stages].iter().enumerate() {
        gates.spend(word.len())?;
        for at in 0..word.len() {
            word[at] = gates.choose(bit, *word.get(at + (1 << stage)).unwrap_or(&fill), word[at]);
        }
    }
    let is_near = gates.all(&Vec::from_iter(distance[stages..].iter().map(|&bit| !bit)));
    word.iter_mut().for_each(|bit| *bit = gates.choose(is_near, *bit, fill));
    Ok(())
}
