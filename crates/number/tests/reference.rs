//! Compares every operation with plain `Ratio<IBig>`, on numbers around the word boundaries.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use chronosmt_number::{IBig, Rational, gcd_big, gcd_u64};
use fastrand::Rng;
use num_rational::Ratio;

type Reference = Ratio<IBig>;

const ROUNDS: usize = 20_000;

fn integer(rng: &mut Rng) -> IBig {
    let size = match rng.u8(..8) {
        0 | 1 => IBig::from(rng.u8(..13)),
        2 => IBig::from(rng.u64(..) >> rng.u8(..64)),
        // Smooth numbers share factors, so that results cancel and return to words.
        3 => (0..rng.u8(..40)).map(|_| IBig::from(rng.u8(2..8))).product(),
        4 | 5 => (IBig::ONE << 63) + rng.i8(-2..=1),
        _ => (IBig::ONE << rng.choice([31, 32, 62, 64, 127, 200]).unwrap()) + rng.i8(-2..=2),
    };
    if rng.bool() { -size } else { size }
}

fn number(rng: &mut Rng) -> (Rational, Reference) {
    let (numer, mut denom) = (integer(rng), integer(rng));
    if denom.is_zero() || rng.u8(..3) == 0 {
        denom = IBig::ONE;
    }
    (Rational::from_big(numer.clone(), denom.clone()), Ratio::new(numer, denom))
}

/// Checks the value, and that it is held in words exactly when it fits.
#[track_caller]
fn assert_same(actual: Rational, expected: Reference) {
    let (numer, denom) = expected.into_raw();
    assert_eq!(actual.as_words(), i64::try_from(&numer).ok().zip(i64::try_from(&denom).ok()));
    assert_eq!(actual.to_big(), (numer, denom));
}

#[test]
fn operators_match() {
    let mut rng = Rng::with_seed(1);
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    for _ in 0..ROUNDS {
        let ((x, p), (y, q), (mut z, r)) = (number(&mut rng), number(&mut rng), number(&mut rng));
        assert_same(&x + &y, &p + &q);
        assert_same(&x - &y, &p - &q);
        assert_same(&x * &y, &p * &q);
        match x.checked_div(&y) {
            Some(quotient) => {
                assert_same(&quotient * &y, p.clone());
                assert_same(quotient, &p / &q);
            }
            None => assert!(q.numer().is_zero()),
        }
        z.add_mul(&x, &y);
        assert_same(z, r + &p * &q);
        assert_eq!(x.cmp(&y), p.cmp(&q));
        assert_eq!(x == y, p == q);

        let mut back = x.clone();
        back += &y;
        back -= &y;
        assert_eq!(back, x);
        assert_eq!(hasher.hash_one(&back), hasher.hash_one(&x));
        assert_eq!(back - x, Rational::ZERO);
    }
}

#[test]
fn functions_of_one_number_match() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..ROUNDS {
        let (x, p) = number(&mut rng);
        let sign = p.numer().cmp(&IBig::ZERO);
        assert_eq!(x.signum(), sign as i32);
        assert_eq!(x.is_zero(), sign.is_eq());
        assert_eq!(x.is_one(), p.numer() == p.denom());
        assert_eq!(x.is_integer(), p.is_integer());
        assert_eq!(x.to_i64(), i64::try_from(p.numer()).ok().filter(|_| p.is_integer()));
        assert_eq!(x.to_string(), p.to_string());
        assert_same(-&x, -&p);
        assert_same(x.abs(), p.clone().max(-&p));
        assert_same(x.floor(), p.floor());
        assert_same(x.ceil(), p.ceil());
        assert_same(x.numer(), p.numer().clone().into());
        assert_same(x.denom(), p.denom().clone().into());
        if sign.is_ne() {
            assert_same(x.recip(), p.recip());
        }
    }
}

#[test]
fn new_reduces_extreme_words() {
    let edges = [i64::MIN, i64::MIN + 1, -6, -1, 0, 1, 2, 1 << 31, i64::MAX];
    for numer in edges {
        for denom in edges.into_iter().filter(|&denom| denom != 0) {
            assert_same(Rational::new(numer, denom), Ratio::new(numer.into(), denom.into()));
        }
    }
}

#[test]
fn gcds_leave_coprime_integers() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..ROUNDS {
        let (a, b) = (rng.u64(..) >> rng.u8(..64), rng.u64(..) >> rng.u8(..64));
        assert_eq!(IBig::from(gcd_u64(a, b)), gcd_big(&a.into(), &b.into()));

        let (x, y) = (number(&mut rng).0, number(&mut rng).0);
        let gcd = x.gcd(&y);
        if x.is_zero() && y.is_zero() {
            assert_eq!(gcd, Rational::ZERO);
            continue;
        }
        let (m, n) = (x / &gcd, y / &gcd);
        assert!(gcd.is_positive() && m.is_integer() && n.is_integer());
        assert_eq!(gcd_big(&m.to_big().0, &n.to_big().0), IBig::ONE);
    }
}

#[test]
fn decimals_are_read_exactly() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..ROUNDS / 4 {
        let base = IBig::from(rng.choice([1, 2, 5, 10]).unwrap());
        let numer = IBig::from(rng.u64(..) >> rng.u8(..64)) * base.pow(rng.usize(..40));
        let places = rng.usize(..45);
        let mut text = format!("{numer:0width$}", width = places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        let expected = Ratio::new(numer, IBig::from(10).pow(places));
        assert_same(Rational::from_decimal(&text).unwrap(), expected);
    }
    for text in ["", ".", "1.", ".5", "-1", "+1", "1e3", "1_000", "1.2.3", "0x1", " 1"] {
        assert_eq!(Rational::from_decimal(text), None, "{text:?}");
    }
}

#[test]
fn floats_are_close() {
    let mut rng = Rng::with_seed(5);
    let two_to = |exponent: i32| Reference::from(IBig::from(2)).pow(exponent);
    for _ in 0..ROUNDS / 10 {
        // Nearly 1, with parts that are beyond the range of floats.
        let blur = Ratio::new((IBig::ONE << 1100) + 1, (IBig::ONE << 1100) - 1);
        let mut exact = number(&mut rng).1;
        if rng.bool() {
            exact *= blur * two_to(rng.i32(-800..800));
        }
        let float = Rational::from_big(exact.numer().clone(), exact.denom().clone()).to_f64();
        assert_eq!(float < 0.0, *exact.numer() < IBig::ZERO);
        if exact.numer().is_zero() {
            assert_eq!(float, 0.0);
            continue;
        }
        let bits = float.abs().to_bits();
        let mantissa = IBig::from(bits & ((1 << 52) - 1) | (1 << 52));
        let ratio = two_to((bits >> 52) as i32 - 1075) * mantissa / exact.clone().max(-exact);
        assert!(two_to(0) - two_to(-50) <= ratio && ratio <= two_to(0) + two_to(-50));
    }
    let huge = Rational::from(IBig::ONE << 5000);
    assert_eq!((huge.to_f64(), huge.recip().to_f64()), (f64::INFINITY, 0.0));
}

#[test]
#[should_panic(expected = "division by zero")]
fn dividing_by_zero_panics() {
    let _ = Rational::ONE / Rational::ZERO;
}
