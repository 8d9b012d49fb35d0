//! A proof as Alethe text.

mod terms;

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
