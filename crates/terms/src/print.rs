//! SMT-LIB text for names, sorts and terms.

mod sharing;
mod values;

use std::fmt::{self, Display, Formatter};

use chronosmt_number::Rational;

use crate::datatypes::Role;
use crate::ids::{Func, Sort, Term};
use crate::op::Op;
use crate::store::TermStore;

/// Words that are symbols only between bars.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "!", "_", "as", "exists", "forall", "let", "match", "par",
    "BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING",
    "assert", "check-sat", "check-sat-assuming", "declare-const", "declare-datatype",
    "declare-datatypes", "declare-fun", "declare-sort", "define-fun", "define-fun-rec",
    "define-funs-rec", "define-sort", "echo", "exit", "get-assertions", "get-assignment",
    "get-info", "get-model", "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core",
    "get-value", "pop", "push", "reset", "reset-assertions", "set-info", "set-logic", "set-option",
];

/// Text that a closure writes.
struct Text<F>(F);

impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Text<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

/// What remains to be written, last first.
enum Piece<T> {
    Text(&'static str),
    Item(T),
}

fn push_arguments<T: Copy>(pending: &mut Vec<Piece<T>>, args: &[T]) {
    pending.push(Piece::Text(")"));
    for &arg in args.iter().rev() {
        pending.extend([Piece::Item(arg), Piece::Text(" ")]);
    }
}

fn write_name(f: &mut Formatter<'_>, name: &str) -> fmt::Result {
    let is_simple = name.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && name.bytes().all(|b| b.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&b))
        && !RESERVED.contains(&name);
    if is_simple { f.write_str(name) } else { write!(f, "|{name}|") }
}

/// Reals carry a decimal point, so that they are reals in every logic.
fn write_number(f: &mut Formatter<'_>, value: &Rational, sort: Sort) -> fmt::Result {
    let (open, close) = if value.is_negative() { ("(- ", ")") } else { ("", "") };
    let size = value.abs();
    if sort == Sort::INT {
        write!(f, "{open}{size}{close}")
    } else if size.is_integer() {
        write!(f, "{open}{size}.0{close}")
    } else {
        write!(f, "{open}(/ {}.0 {}.0){close}", size.numer(), size.denom())
    }
}

impl TermStore {
    /// A name as an SMT-LIB symbol, between bars if it needs them.
    pub fn display_name(name: &str) -> impl Display {
        Text(move |f: &mut Formatter<'_>| write_name(f, name))
    }

    /// A sort as SMT-LIB text.
    pub fn display_sort(&self, sort: Sort) -> impl Display {
        Text(move |f: &mut Formatter<'_>| self.write_sort(f, sort))
    }

    /// A term as SMT-LIB text.
    pub fn display(&self, term: Term) -> impl Display {
        Text(move |f: &mut Formatter<'_>| self.write_term(f, term, |_| None))
    }

    /// A term as SMT-LIB text without `let`. After `limit` applications, each further one is a
    /// symbol such as `@t17`, so the text stays short however large the term.
    pub fn display_abridged(&self, term: Term, limit: usize) -> impl Display {
        Text(move |f: &mut Formatter<'_>| {
            let mut applications = 0;
            let mut pending = vec![Piece::Item(term)];
            while let Some(piece) = pending.pop() {
                match piece {
                    Piece::Text(text) => f.write_str(text)?,
                    Piece::Item(term) => {
                        applications += usize::from(!self.args(term).is_empty());
                        if applications > limit && !self.args(term).is_empty() {
                            write!(f, "@t{}", term.index())?;
                        } else {
                            self.write_head(f, term, &mut pending)?;
                        }
                    }
                }
            }
            Ok(())
        })
    }

    fn write_sort(&self, f: &mut Formatter<'_>, sort: Sort) -> fmt::Result {
        let mut pending = vec![Piece::Item(sort)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Item(sort) => {
                    if let Some(width) = self.sort_width(sort) {
                        write!(f, "(_ BitVec {width})")?;
                        continue;
                    }
                    if let args @ [_, ..] = self.sort_args(sort) {
                        f.write_str("(")?;
                        push_arguments(&mut pending, args);
                    }
                    write_name(f, self.sort_name(sort))?;
                }
            }
        }
        Ok(())
    }

    fn write_func(&self, f: &mut Formatter<'_>, func: Func) -> fmt::Result {
        match self.func_name(func) {
            Some(name) if matches!(self.role(func), Role::Tester(_)) => {
                write!(f, "(_ is {})", Self::display_name(name))
            }
            Some(name) if self.needs_sort(func) => {
                write!(
                    f,
                    "(as {} {})",
                    Self::display_name(name),
                    self.display_sort(self.range(func))
                )
            }
            Some(name) => write_name(f, name),
            None => write!(f, "@fresh{}", func.index()),
        }
    }

    /// Whether the function is a constructor whose fields may not tell its sort.
    fn needs_sort(&self, func: Func) -> bool {
        let (Role::Constructor(variant), Some(declaration)) =
            (self.role(func), self.declaration(self.sort_family(self.range(func))))
        else {
            return false;
        };
        let fields = &declaration.variants[variant as usize].1;
        !declaration
            .parameters
            .iter()
            .all(|&parameter| fields.iter().any(|field| field.1 == parameter))
    }

    /// Names for `let`. One that the store has never seen captures nothing.
    fn unused_names(&self) -> impl Iterator<Item = String> {
        (0usize..)
            .map(|number| format!("?t{number}"))
            .filter(|name| self.find_symbol(name.as_bytes()).is_none())
    }

    /// A name for a variable that captures nothing: this one, made longer while the store knows it.
    fn unused_name(&self, mut name: String) -> String {
        while self.find_symbol(name.as_bytes()).is_some() {
            name.push('!');
        }
        name
    }

    /// Writes `term` up to its first argument, and leaves the rest `pending`.
    fn write_head(
        &self,
        f: &mut Formatter<'_>,
        term: Term,
        pending: &mut Vec<Piece<Term>>,
    ) -> fmt::Result {
        use Piece::{Item, Text};
        match (self.op(term), self.args(term)) {
            (Op::Number(id), _) => write_number(f, self.rational(id), self.sort(term)),
            (Op::ToReal, &[arg]) if matches!(self.op(arg), Op::Number(_)) => {
                self.as_number(arg).iter().try_for_each(|value| write_number(f, value, Sort::REAL))
            }
            (Op::Bits(_), _) => self.as_bitvector(term).iter().try_for_each(|bits| bits.fmt(f)),
            (Op::Extract(low), args) => {
                push_arguments(pending, args);
                write!(f, "((_ extract {} {low})", low + self.width(term) - 1)
            }
            (Op::Parameter(position), _) => write!(f, "@parameter{position}"),
            // The number keeps a variable apart from whatever has its name.
            (Op::Variable(name), _) => {
                write_name(f, &self.unused_name(format!("{}!{}", self.name(name), term.index())))
            }
            (op @ (Op::Forall(count) | Op::Exists(count)), args) => {
                write!(f, "({} (", op.name().unwrap_or_default())?;
                let (variables, rest) = args.split_at(count as usize);
                for (position, &variable) in variables.iter().enumerate() {
                    let gap = if position == 0 { "" } else { " " };
                    write!(
                        f,
                        "{gap}({} {})",
                        self.display(variable),
                        self.display_sort(self.sort(variable))
                    )?;
                }
                let shown: Vec<Term> =
                    rest.iter().copied().filter(|&part| self.op(part) != Op::Definition).collect();
                pending.extend((shown.len() > 1).then_some(Text(")")));
                push_arguments(pending, &shown);
                f.write_str(if shown.len() > 1 { ") (!" } else { ")" })
            }
            (Op::Pattern, args) => {
                push_arguments(pending, args);
                pending.pop_if(|_| !args.is_empty());
                f.write_str(":pattern (")
            }
            (Op::NoPattern, &[avoided]) => {
                pending.push(Item(avoided));
                f.write_str(":no-pattern ")
            }
            (Op::Name(name), _) => write!(f, ":qid {}", Self::display_name(self.name(name))),
            (Op::Weight(weight), _) => write!(f, ":weight {weight}"),
            (Op::Label(..), &[formula]) => {
                pending.push(Item(formula));
                Ok(())
            }
            (Op::True | Op::And, []) => f.write_str("true"),
            (Op::False | Op::Or, []) => f.write_str("false"),
            (Op::Apply(func), []) => self.write_func(f, func),
            (Op::Apply(Func::DIV_BY_ZERO), &[dividend]) => {
                pending.extend([Text(" 0.0)"), Item(dividend)]);
                f.write_str("(/ ")
            }
            (Op::Apply(func @ (Func::INT_DIV_BY_ZERO | Func::MOD_BY_ZERO)), &[dividend]) => {
                pending.extend([Text(" 0)"), Item(dividend)]);
                f.write_str(if func == Func::MOD_BY_ZERO { "(mod " } else { "(div " })
            }
            (Op::ConstArray, args) => {
                push_arguments(pending, args);
                write!(f, "((as const {})", self.display_sort(self.sort(term)))
            }
            (Op::Apply(func), args) => {
                push_arguments(pending, args);
                f.write_str("(")?;
                self.write_func(f, func)
            }
            (Op::Linear, &[k, a, x, b, y])
                if [k, a, b].map(|n| self.as_number(n)?.to_i64()) == [0, 1, -1].map(Some) =>
            {
                push_arguments(pending, &[x, y]);
                f.write_str("(-")
            }
            (Op::Linear, [constant, products @ ..]) => {
                pending.push(Text(")"));
                for pair in products.chunks(2).rev() {
                    if self.as_number(pair[0]) == Some(&Rational::ONE) {
                        pending.extend([Item(pair[1]), Text(" ")]);
                    } else {
                        push_arguments(pending, pair);
                        pending.push(Text(" (*"));
                    }
                }
                if products.len() < 4 || self.as_number(*constant) != Some(&Rational::ZERO) {
                    pending.extend([Item(*constant), Text(" ")]);
                }
                f.write_str("(+")
            }
            (op, args) => {
                push_arguments(pending, args);
                let name = op.name().unwrap_or_default();
                match op.index() {
                    Some(index) => write!(f, "((_ {name} {index})"),
                    None => write!(f, "({name}"),
                }
            }
        }
    }
}
