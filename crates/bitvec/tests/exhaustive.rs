//! Every circuit on every input of up to six bits, against machine arithmetic.

use std::convert::Infallible;

use chronosmt_bitvec::{self as circuits, Gates};

struct Truths;

impl Gates for Truths {
    type Bit = bool;
    type Stop = Infallible;

    fn truth(&self) -> bool {
        true
    }

    fn all(&mut self, bits: &[bool]) -> bool {
        bits.iter().all(|&bit| bit)
    }

    fn choose(&mut self, condition: bool, then: bool, otherwise: bool) -> bool {
        if condition { then } else { otherwise }
    }

    fn parity(&mut self, [a, b, c]: [bool; 3]) -> bool {
        a ^ b ^ c
    }

    fn majority(&mut self, [a, b, c]: [bool; 3]) -> bool {
        if a == b { a } else { c }
    }

    fn spend(&mut self, _: usize) -> Result<(), Infallible> {
        Ok(())
    }
}

fn check(width: u32, x: i64, y: i64) {
    let word = |value: i64| Vec::from_iter((0..width).map(|at| value >> at & 1 == 1));
    let signed = |value: i64| value << (64 - width) >> (64 - width);
    let (a, b, gates) = (word(x), word(y), &mut Truths);
    let after = |change: &dyn Fn(&mut [bool])| {
        let mut result = a.clone();
        change(&mut result);
        result
    };
    let shifted = |fill| after(&|a| circuits::shift_down(&mut Truths, a, &b, fill).unwrap());
    assert_eq!(circuits::equal(gates, &a, &b), x == y);
    assert_eq!(circuits::less(gates, &a, &b, false), x < y);
    assert_eq!(circuits::less(gates, &a, &b, true), signed(x) < signed(y));
    assert_eq!(after(&|a| circuits::add(&mut Truths, a, &b, false)), word(x + y));
    assert_eq!(after(&|a| circuits::subtract(&mut Truths, a, &b)), word(x - y));
    assert_eq!(
        after(&|sum| circuits::add_multiple(&mut Truths, sum, &b, &a).unwrap()),
        word(x + y * x)
    );
    assert_eq!(circuits::multiply(gates, &a, &b).unwrap(), word(x * y));
    let exact = [x.checked_div(y).unwrap_or(-1), x.checked_rem(y).unwrap_or(x)];
    assert_eq!(circuits::divide(gates, &a, &b).unwrap(), exact.map(word));
    assert_eq!(shifted(false), word(x >> y));
    assert_eq!(shifted(signed(x) < 0), word(signed(x) >> y));
}

#[test]
fn circuits_match_machine_arithmetic() {
    for width in 1..=6 {
        (0..1 << (2 * width)).for_each(|pair| check(width, pair >> width, pair % (1 << width)));
    }
}
