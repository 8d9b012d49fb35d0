//! Random formulas, each with the verdict of its truth table.

use chronosmt_calculus::logic::{Formula, Lit};

pub fn random(seed: u64) -> (Formula, bool) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let clause = |rng: &mut fastrand::Rng| {
        let len = if rng.u8(..10) == 0 { rng.u8(..2) } else { rng.u8(2..4) };
        let len = len.max(u8::from(!seed.is_multiple_of(16)));
        (0..len)
            .map(|_| Lit::new(rng.i32(1..=5) * if rng.bool() { 1 } else { -1 }).unwrap())
            .collect()
    };
    let f: Formula = (0..rng.u8(..20)).map(|_| clause(&mut rng)).collect();
    let holds = |row: u32, l: &Lit| ((row >> (l.var().number() - 1)) & 1 == 1) == (l.number() > 0);
    let sat = (0..32).any(|row| f.iter().all(|c| c.iter().any(|l| holds(row, l))));
    (f, sat)
}
