//! The terms of a proof in Alethe. One that occurs twice gets a name where it first does.

use std::fmt::{self, Formatter};

use chronosmt_number::Rational;
use chronosmt_terms::{Func, Op, Sort, Term, TermStore};

use super::Alethe;
use crate::HashSet;
use crate::kernel::as_quotient;

enum Piece {
    Text(&'static str),
    /// A term, and whether it stands where a real is wanted.
    Term(Term, bool),
    Name(Term),
    Integer(Rational),
}

impl Alethe<'_> {
    fn has_real_sort(&self, term: Term) -> bool {
        self.store.sort(term) == Sort::REAL || (self.is_real && self.store.sort(term) == Sort::INT)
    }

    pub(super) fn write_term(
        &self,
        f: &mut Formatter<'_>,
        root: Term,
        named: &mut HashSet<Term>,
    ) -> fmt::Result {
        let (store, mut pending) = (self.store, vec![Piece::Term(root, false)]);
        while let Some(piece) = pending.pop() {
            let (term, wants_real) = match piece {
                Piece::Term(term, wants_real) => (term, wants_real),
                Piece::Text(text) => {
                    f.write_str(text)?;
                    continue;
                }
                Piece::Integer(value) => {
                    write_number(f, &value, false)?;
                    continue;
                }
                Piece::Name(term) => {
                    write!(f, " :named {}{})", self.prefix, term.index())?;
                    continue;
                }
            };
            if let Some(value) = store.as_number(term) {
                write_number(f, value, wants_real || self.has_real_sort(term))?;
            } else if wants_real && !self.has_real_sort(term) {
                pending.extend([
                    Piece::Text(")"),
                    Piece::Term(term, false),
                    Piece::Text("(to_real "),
                ]);
            } else if store.args(term).is_empty() {
                write!(f, "{}", store.display(term))?;
            } else if self.shared.contains(&term) && !named.insert(term) {
                write!(f, "{}{}", self.prefix, term.index())?;
            } else {
                if self.shared.contains(&term) {
                    f.write_str("(! ")?;
                    pending.push(Piece::Name(term));
                }
                self.write_head(f, term, &mut pending)?;
            }
        }
        Ok(())
    }

    /// Writes an application up to its first argument, and leaves the rest `pending`.
    fn write_head(
        &self,
        f: &mut Formatter<'_>,
        term: Term,
        pending: &mut Vec<Piece>,
    ) -> fmt::Result {
        let (store, op, args) = (self.store, self.store.op(term), self.store.args(term));
        let is_real = op != Op::ToReal
            && (matches!(op, Op::Div | Op::ToInt | Op::IsInt)
                || args.iter().chain([&term]).any(|&part| self.has_real_sort(part)));
        let arg = |at: usize| match op {
            Op::Apply(func) => Piece::Term(args[at], store.domain(func)[at] == Sort::REAL),
            _ => Piece::Term(args[at], is_real && store.sort(args[at]).is_number()),
        };
        if let Some((dividend, divisor)) = as_quotient(store, term) {
            // As the floor's axioms write the dividend.
            pending.extend([
                Piece::Text(")"),
                Piece::Integer(divisor),
                Piece::Text(") "),
                Piece::Integer(dividend.constant),
                Piece::Text(" "),
            ]);
            for (x, a) in dividend.monomials.into_iter().rev() {
                pending.extend([
                    Piece::Text(")"),
                    Piece::Term(x, false),
                    Piece::Text(" "),
                    Piece::Integer(a),
                    Piece::Text(" (* "),
                ]);
            }
            return f.write_str("(div (+");
        }
        let (head, close) = match op {
            Op::Label(..) => {
                pending.push(arg(0));
                return Ok(());
            }
            Op::Apply(Func::DIV_BY_ZERO) => ("/", " 0.0)"),
            Op::Apply(Func::INT_DIV_BY_ZERO) => ("div", " 0)"),
            Op::Apply(Func::MOD_BY_ZERO) => ("mod", " 0)"),
            _ => (op.name().unwrap_or_default(), ")"),
        };
        pending.push(Piece::Text(close));
        if op == Op::Linear {
            pending.extend([arg(0), Piece::Text(" ")]);
            for at in (1..args.len()).step_by(2).rev() {
                pending.extend([
                    Piece::Text(")"),
                    arg(at + 1),
                    Piece::Text(" "),
                    arg(at),
                    Piece::Text(" (* "),
                ]);
            }
        } else {
            (0..args.len()).rev().for_each(|at| pending.extend([arg(at), Piece::Text(" ")]));
        }
        match op {
            Op::Apply(func) if head.is_empty() => {
                write!(f, "({}", TermStore::display_name(store.func_name(func).unwrap_or_default()))
            }
            _ => write!(f, "({head}"),
        }
    }
}

fn write_number(f: &mut Formatter<'_>, value: &Rational, is_real: bool) -> fmt::Result {
    let (open, close) = if value.is_negative() { ("(- ", ")") } else { ("", "") };
    let size = value.abs();
    match (size.is_integer(), is_real) {
        (true, false) => write!(f, "{open}{size}{close}"),
        (true, true) => write!(f, "{open}{size}.0{close}"),
        (false, _) => write!(f, "{open}{}/{}{close}", size.numer(), size.denom()),
    }
}
