//! Actions that make the indexed sorts, constants and operators of bit-vectors.

use chronosmt_number::{BitVector, Rational};
use chronosmt_terms::{Op, Sort, SortError, Term};

use super::Builder;
use crate::smtlib::command::{Indexed, Span};
use crate::smtlib::error::{Cause, Excerpt, Failure};
use crate::smtlib::lexer::decode;
use crate::smtlib::reader::is_line_end;

impl Builder<'_> {
    /// The indices, which must be `N` numerals.
    fn indices<const N: usize>(
        &self,
        Indexed { name, indices }: Indexed,
    ) -> Result<[u32; N], Failure> {
        let lines = indices.of(self.text).split(|&byte| is_line_end(byte));
        let code = lines.filter_map(|line| line.split(|&byte| byte == b';').next());
        let mut words = code
            .flat_map(|code| code.split(u8::is_ascii_whitespace))
            .filter(|word| !word.is_empty());
        let wrong = || {
            Cause::Indices { name: Excerpt::of_bytes(self.spelling(name)), count: N }.at(name.start)
        };
        let mut values = [0; N];
        for value in &mut values {
            let digits = words.next().filter(|word| word.iter().all(u8::is_ascii_digit));
            *value = decode(digits.ok_or_else(wrong)?)
                .parse()
                .map_err(|_| Cause::TooLarge.at(name.start))?;
        }
        words.next().map_or(Ok(values), |_| Err(wrong()))
    }

    /// `(_ BitVec width)`.
    pub(crate) fn indexed_sort(&mut self, sort: Indexed) -> Result<Sort, Failure> {
        if self.spelling(sort.name) != b"BitVec" {
            return Err(self.unknown_sort(sort.name));
        }
        let [width] = self.indices(sort)?;
        self.store.bitvector_sort(width).map_err(|error| self.misapplied(sort.name, error))
    }

    /// `#b...` or `#x...`.
    pub(crate) fn bitvector(&mut self, literal: Span) -> Result<Term, Failure> {
        let text = literal.of(self.text);
        let value = BitVector::from_digits(&decode(&text[2..]), text[1] == b'x');
        (value.ok_or(SortError::Width).and_then(|value| self.store.bitvector(&value)))
            .map_err(|error| Cause::Sort(error).at(literal.start))
    }

    /// `(_ bvN width)`.
    pub(crate) fn indexed_constant(&mut self, constant: Indexed) -> Result<Term, Failure> {
        let name = constant.name;
        let digits = self.spelling(name).strip_prefix(b"bv").filter(|rest| !rest.contains(&b'.'));
        let value = digits.and_then(|digits| Rational::from_decimal(&decode(digits)));
        let value = value.ok_or_else(|| self.unknown_function(name))?.to_big().0;
        let [width] = self.indices(constant)?;
        self.store
            .bitvector(&BitVector::from_big(width, value))
            .map_err(|error| self.misapplied(name, error))
    }

    /// An indexed operator, over the last `count` terms.
    pub(super) fn apply_to_bits(&mut self, head: Indexed, count: u32) -> Result<Term, Failure> {
        let first = self.lists.terms.len() - count as usize;
        let op: fn(u32) -> Op = match self.spelling(head.name) {
            b"extract" => Op::Extract,
            b"repeat" => Op::Repeat,
            b"zero_extend" => Op::ZeroExtend,
            b"sign_extend" => Op::SignExtend,
            b"rotate_left" => Op::RotateLeft,
            b"rotate_right" => Op::RotateRight,
            b"int_to_bv" | b"int2bv" | b"nat2bv" => Op::IntToBv,
            _ => return Err(self.unknown_function(head.name)),
        };
        let term = match (op(0), &self.lists.terms[first..]) {
            (Op::Extract(_), &[term]) => {
                let [high, low] = self.indices(head)?;
                self.store.extract(term, high, low)
            }
            (_, &[term]) => {
                let [index] = self.indices(head)?;
                self.store.apply(op(index), &[term])
            }
            (_, args) => Err(SortError::Arity { expected: 1, found: args.len() }),
        };
        self.lists.terms.truncate(first);
        term.map_err(|error| self.misapplied(head.name, error))
    }
}
