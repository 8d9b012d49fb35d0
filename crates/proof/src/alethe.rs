//! A proof as Alethe text. A term that occurs twice gets a name where it first does.

use std::fmt::{self, Display, Formatter};

use chronosmt_number::Rational;
use chronosmt_terms::{Func, Op, Sort, SortKind, Term, TermStore};

use crate::kernel::{Origin, Proof, Step, as_quotient};
use crate::{HashMap, HashSet};

/// The axioms that `docs/integers.rare` states. Alethe has no rule for them, nor for the others.
const RARE: [&str; 7] =
    ["abs", "floor-below", "floor-above", "div-mod", "mod-sign", "mod-positive", "mod-negative"];

pub(crate) struct Alethe<'a> {
    store: &'a TermStore,
    proof: &'a Proof,
    steps: &'a [Step],
    shared: HashSet<Term>,
    /// The start of names, which no symbol of the problem has.
    prefix: String,
    /// Whether the problem has no integers. The simplifier writes every whole number as one.
    is_real: bool,
    /// Whether those axioms are RARE rewrites, and not holes.
    uses_rare: bool,
}

enum Piece {
    Text(&'static str),
    /// A term, and whether it stands where a real is wanted.
    Term(Term, bool),
    Name(Term),
    Integer(Rational),
}

/// Counts the uses of the terms below some roots, up to two.
fn count(store: &TermStore, mut todo: Vec<Term>, uses: &mut HashMap<Term, bool>) {
    while let Some(term) = todo.pop() {
        if uses.entry(term).and_modify(|is_shared| *is_shared = true).or_insert(false) == &false {
            todo.extend(store.args(term));
        }
    }
}

impl<'a> Alethe<'a> {
    pub(crate) fn new(
        store: &'a TermStore,
        proof: &'a Proof,
        steps: &'a [Step],
        uses_rare: bool,
    ) -> Option<Self> {
        let mut alethe = Self {
            store,
            proof,
            steps,
            shared: HashSet::default(),
            prefix: "@p".to_owned(),
            is_real: false,
            uses_rare,
        };
        let (assumed, derived): (Vec<Step>, Vec<Step>) =
            steps.iter().partition(|&&step| matches!(proof.origin(step), Origin::Assume(_)));
        let formulas = |steps: Vec<Step>| {
            steps.into_iter().flat_map(|step| alethe.clause(step).1).map(|lit| lit.0).collect()
        };
        let mut uses = HashMap::default();
        count(store, formulas(assumed), &mut uses);
        let is_real = uses.keys().all(|&term| store.sort(term) != Sort::INT);
        count(store, formulas(derived), &mut uses);
        let is_covered = |&term: &Term| {
            let sort = store.sort(term);
            let is_plain = sort == Sort::BOOL
                || sort.is_number()
                || store.sort_kind(sort) == SortKind::Uninterpreted;
            is_plain && store.binder(term).is_none()
        };
        let is_product = |&step: &Step| matches!(proof.origin(step), Origin::Named("product"));
        if !uses.keys().all(is_covered) || steps.iter().any(is_product) {
            return None;
        }
        let names =
            || (0..store.func_count()).filter_map(|func| store.func_name(Func::from_index(func)));
        while names().any(|name| name.starts_with(&alethe.prefix)) {
            alethe.prefix.push('p');
        }
        alethe.is_real = is_real;
        alethe.shared = uses
            .into_iter()
            .filter(|&(term, is_shared)| is_shared && !store.args(term).is_empty())
            .map(|entry| entry.0)
            .collect();
        Some(alethe)
    }

    /// A step's rule, and its clause as that rule has it.
    fn clause(&self, step: Step) -> (&'static str, Vec<(Term, bool)>) {
        let plain =
            || self.proof.clause(step).iter().map(|lit| (lit.atom(), lit.is_positive())).collect();
        match self.proof.origin(step) {
            Origin::Assume(formula) => ("assume", vec![(formula, true)]),
            Origin::Gate(gate) => {
                let mut clause = Vec::new();
                (
                    gate.visit(self.store, |formula, sign| clause.push((formula, sign)))
                        .unwrap_or("hole"),
                    clause,
                )
            }
            Origin::Farkas(_) => ("la_generic", plain()),
            Origin::Named(name) => (name, plain()),
            Origin::Axiom(..) | Origin::Trust(_) => ("hole", plain()),
        }
    }

    fn has_real_sort(&self, term: Term) -> bool {
        self.store.sort(term) == Sort::REAL || (self.is_real && self.store.sort(term) == Sort::INT)
    }

    fn write_term(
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

    fn write_literals(
        &self,
        f: &mut Formatter<'_>,
        literals: &[(Term, bool)],
        named: &mut HashSet<Term>,
    ) -> fmt::Result {
        literals.iter().try_for_each(|&(formula, sign)| {
            f.write_str(if sign { " " } else { " (not " })?;
            self.write_term(f, formula, named)?;
            f.write_str(if sign { "" } else { ")" })
        })
    }

    /// The arguments of an axiom's RARE rule, if it is to be one.
    fn rare_arguments(
        &self,
        name: &str,
        term: Term,
        clause: &[(Term, bool)],
    ) -> Option<Vec<(Term, bool)>> {
        let mut args = self.store.args(term).to_vec();
        if let Some((_, &[bound, dividend])) =
            as_quotient(self.store, term).zip(Some(self.store.args(clause[clause.len() - 1].0)))
        {
            args = vec![
                dividend,
                self.store.args(bound)[usize::from(self.store.op(bound) == Op::Add)],
            ];
        }
        let is_whole = args.iter().all(|&arg| self.store.sort(arg) == Sort::INT);
        (self.uses_rare && is_whole && RARE.contains(&name))
            .then(|| args.into_iter().map(|arg| (arg, true)).collect())
    }

    /// A rewrite of the axiom to `true`, and the steps from there to its clause.
    fn write_rare(
        &self,
        f: &mut Formatter<'_>,
        id: usize,
        name: &str,
        [clause, args]: [&[(Term, bool)]; 2],
        named: &mut HashSet<Term>,
    ) -> fmt::Result {
        let (open, close, whole) = if clause.len() > 1 { (" (or", ")", "d") } else { ("", "", "") };
        let mut write = |f: &mut Formatter<'_>, before: fmt::Arguments<'_>, terms| {
            f.write_fmt(before).and_then(|()| self.write_literals(f, terms, named))
        };
        write(f, format_args!("(step t{id}a (cl (={open}"), clause)?;
        write(f, format_args!("{close} true)) :rule rare_rewrite :args (\"{name}\""), args)?;
        write(f, format_args!("))\n(step t{id}b (cl{open}"), clause)?;
        writeln!(f, "{close} (not true)) :rule equiv2 :premises (t{id}a))")?;
        write(
            f,
            format_args!("(step t{id}c (cl true) :rule true)\n(step t{id}{whole} (cl{open}"),
            clause,
        )?;
        writeln!(f, "{close}) :rule resolution :premises (t{id}b t{id}c))")?;
        if clause.len() > 1 {
            write(f, format_args!("(step t{id} (cl"), clause)?;
            writeln!(f, ") :rule or :premises (t{id}d))")?;
        }
        Ok(())
    }

    fn write_step(
        &self,
        f: &mut Formatter<'_>,
        step: Step,
        named: &mut HashSet<Term>,
    ) -> fmt::Result {
        let number = |step: Step| self.steps.partition_point(|&other| other < step);
        let (rule, clause) = self.clause(step);
        if rule == "assume" {
            write!(f, "(assume t{} ", number(step))?;
            self.write_term(f, clause[0].0, named)?;
            return f.write_str(")\n");
        }
        if let Origin::Axiom(name, term) = self.proof.origin(step)
            && let Some(args) = self.rare_arguments(name, term, &clause)
        {
            return self.write_rare(f, number(step), name, [&clause, &args], named);
        }
        write!(f, "(step t{} (cl", number(step))?;
        self.write_literals(f, &clause, named)?;
        write!(f, ") :rule {rule}")?;
        let mut list = |keyword: &str, items: Vec<String>| {
            if items.is_empty() { Ok(()) } else { write!(f, " :{keyword} ({})", items.join(" ")) }
        };
        list(
            "premises",
            self.proof
                .premises(step)
                .iter()
                .map(|&premise| format!("t{}", number(premise)))
                .collect(),
        )?;
        match self.proof.origin(step) {
            Origin::Gate(gate) if matches!(rule, "and_pos" | "or_neg") => {
                list("args", vec![gate.index.to_string()])
            }
            Origin::Farkas(place) => {
                let coefficients = &self.proof.coefficients(place)[..clause.len()];
                let unit = coefficients.iter().fold(Rational::ZERO, |gcd, a| gcd.gcd(a)).abs();
                let whole = |a: &Rational| a.checked_div(&unit).unwrap_or_default();
                let text = |a: Rational| {
                    if a.is_negative() { format!("(- {})", a.abs()) } else { a.to_string() }
                };
                list("args", coefficients.iter().map(whole).map(text).collect())
            }
            _ => Ok(()),
        }?;
        f.write_str(")\n")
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

impl Display for Alethe<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (assumed, derived): (Vec<Step>, Vec<Step>) = self
            .steps
            .iter()
            .partition(|&&step| matches!(self.proof.origin(step), Origin::Assume(_)));
        let mut named = HashSet::default();
        assumed.into_iter().chain(derived).try_for_each(|step| self.write_step(f, step, &mut named))
    }
}
