//! The checker: all that a certified `unsat` rests on, beside the parser and the terms.
//!
//! A clause enters a [`Proof`] only as the conclusion that a [`Rule`] computes from its arguments,
//! so every step is true wherever the assumptions below it are. Free variables are universal.

mod arithmetic;
mod arrays;
mod boolean;
mod datatypes;
mod definitions;
mod equality;
mod linear;
mod polynomial;
mod quantifiers;
#[cfg(test)]
mod tests;

use std::ops::Range;

use chronosmt_number::Rational;
use chronosmt_terms::{Op, Sort, Term, TermStore};

pub(crate) use arithmetic::{as_quotient, quotient_axioms};
pub(crate) use boolean::{Gate, is_connective};
pub(crate) use definitions::unfold;
pub(crate) use linear::{Constraint, Forms, Relation, is_linear};
pub use quantifiers::instance;
pub(crate) use quantifiers::{matrix, universal};

use crate::{Fault, HashSet, Lit};

/// A clause that has been derived.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Step(u32);

/// An inference. Each is described where it is checked.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule<'a> {
    Assume(Term),
    /// Any clause. [`Proof::audit`] counts these.
    Trust(&'static str, &'a [Lit]),
    Resolution(&'a [Step]),
    Gate(Gate),
    Definition(Term),
    Ite(Term),
    Reflexive(Term),
    Transitive(&'a [Term], Term),
    Congruent(&'a [Term], Term),
    Farkas(&'a [(Lit, Rational)]),
    Disequality(Term),
    Polynomial(Term, Term),
    Floor(Term, bool),
    Quotient(Term, usize),
    Product(Term, Term),
    Read(Term, Term),
    Extensionality(Term, Term, Term),
    Room(Term, &'a [Term]),
    Field(Term, usize),
    Exhaust(Term),
    Rebuild(Term, usize),
    Clash(Term),
    Cycle(&'a [[Term; 2]]),
    Instance(Term, &'a [Term]),
    Skolem(Term, &'a [Term]),
    Generalise(Step, Term),
}

/// What is kept of a step's rule.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Assume(Term),
    Trust(&'static str),
    Gate(Gate),
    /// With the place of its coefficients.
    Farkas(u32),
    /// An axiom of this term's operator, which Alethe has no rule for.
    Axiom(&'static str, Term),
    Named(&'static str),
}

impl Rule<'_> {
    /// The name in Alethe, where that has the rule.
    fn name(&self, store: &TermStore) -> &'static str {
        match *self {
            Self::Assume(_) => "assume",
            Self::Trust(..) => "hole",
            Self::Resolution(_) => "resolution",
            Self::Gate(_) => "gate",
            Self::Definition(term) => definitions::name(store, term),
            Self::Ite(_) => "ite_intro",
            Self::Reflexive(_) => "eq_reflexive",
            Self::Transitive(..) => "eq_transitive",
            Self::Congruent(..) => "eq_congruent",
            Self::Farkas(_) => "la_generic",
            Self::Disequality(_) => "la_disequality",
            Self::Polynomial(..) => "poly_simp",
            Self::Floor(_, true) => "floor-below",
            Self::Floor(_, false) => "floor-above",
            Self::Quotient(term, index) => arithmetic::quotient_name(store.op(term), index),
            Self::Product(..) => "product",
            Self::Read(..) => "read",
            Self::Extensionality(..) => "extensionality",
            Self::Room(..) => "room",
            Self::Field(..) => "field",
            Self::Exhaust(_) => "exhaust",
            Self::Rebuild(..) => "rebuild",
            Self::Clash(_) => "clash",
            Self::Cycle(_) => "cycle",
            Self::Instance(..) => "instance",
            Self::Skolem(..) => "skolem",
            Self::Generalise(..) => "generalise",
        }
    }
}

struct Record {
    origin: Origin,
    clause: Range<u32>,
    premises: Range<u32>,
}

/// The steps derived so far.
#[derive(Default)]
pub(crate) struct Proof {
    records: Vec<Record>,
    lits: Vec<Lit>,
    premises: Vec<Step>,
    coefficients: Vec<Rational>,
    forms: Forms,
    skolems: quantifiers::Skolems,
    resolver: boolean::Resolver,
    conclusion: Vec<Lit>,
}

fn append<T: Copy>(arena: &mut Vec<T>, items: &[T]) -> Range<u32> {
    arena.extend_from_slice(items);
    (arena.len() - items.len()) as u32..arena.len() as u32
}

fn slice<'a, T>(arena: &'a [T], range: &Range<u32>) -> &'a [T] {
    &arena[range.start as usize..range.end as usize]
}

/// The formula `left = right`.
pub(crate) fn equation(store: &mut TermStore, left: Term, right: Term) -> Term {
    store.intern(Op::Eq, &[left, right], Sort::BOOL)
}

/// The sides of an equation between two terms.
pub(crate) fn sides(store: &TermStore, formula: Term) -> Option<[Term; 2]> {
    store.args(formula).try_into().ok().filter(|_| store.op(formula) == Op::Eq)
}

/// A clause as formulas with their signs.
type Axiom = Vec<(Term, bool)>;

impl Proof {
    pub(crate) fn clause(&self, step: Step) -> &[Lit] {
        slice(&self.lits, &self.records[step.0 as usize].clause)
    }

    pub(crate) fn premises(&self, step: Step) -> &[Step] {
        slice(&self.premises, &self.records[step.0 as usize].premises)
    }

    pub(crate) fn origin(&self, step: Step) -> Origin {
        self.records[step.0 as usize].origin
    }

    /// The coefficients of an [`Origin::Farkas`], and some more.
    pub(crate) fn coefficients(&self, place: u32) -> &[Rational] {
        &self.coefficients[place as usize..]
    }

    pub(crate) fn forms(&mut self) -> &mut Forms {
        &mut self.forms
    }

    /// Checks an inference, and adds its conclusion.
    pub(crate) fn derive(&mut self, store: &mut TermStore, rule: Rule<'_>) -> Result<Step, Fault> {
        let mut clause = std::mem::take(&mut self.conclusion);
        clause.clear();
        let name = rule.name(store);
        self.conclude(store, rule, &mut clause).ok_or(Fault::Rejected(name))?;
        let origin = match rule {
            Rule::Assume(formula) => Origin::Assume(formula),
            Rule::Trust(what, _) => Origin::Trust(what),
            Rule::Gate(gate) => Origin::Gate(gate),
            Rule::Farkas(parts) => {
                self.coefficients.extend(parts.iter().map(|part| part.1.clone()));
                Origin::Farkas((self.coefficients.len() - parts.len()) as u32)
            }
            Rule::Floor(term, _) | Rule::Quotient(term, _) => Origin::Axiom(name, term),
            Rule::Definition(term) if !name.ends_with("_elim") => Origin::Axiom(name, term),
            _ => Origin::Named(name),
        };
        let premises = match &rule {
            Rule::Resolution(premises) => *premises,
            Rule::Generalise(premise, _) => std::slice::from_ref(premise),
            _ => &[],
        };
        let premises = append(&mut self.premises, premises);
        self.records.push(Record { origin, clause: append(&mut self.lits, &clause), premises });
        self.conclusion = clause;
        Ok(Step(self.records.len() as u32 - 1))
    }

    fn conclude(
        &mut self,
        store: &mut TermStore,
        rule: Rule<'_>,
        out: &mut Vec<Lit>,
    ) -> Option<()> {
        let axiom = match rule {
            Rule::Assume(formula) => (!store.is_open(formula)).then(|| vec![(formula, true)]),
            Rule::Trust(_, clause) => {
                out.extend(clause);
                return Some(());
            }
            Rule::Resolution(premises) => {
                let clause = |step: &Step| slice(&self.lits, &self.records[step.0 as usize].clause);
                return self.resolver.resolve(store, premises.iter().map(clause), out);
            }
            Rule::Gate(gate) => return gate.clause(store, out),
            Rule::Farkas(parts) => {
                out.extend(parts.iter().map(|part| !part.0));
                return self.forms.contradict(store, parts).then_some(());
            }
            Rule::Generalise(premise, formula) => {
                return quantifiers::generalise(store, self.clause(premise), formula, out);
            }
            Rule::Definition(term) => definitions::definition(store, term),
            Rule::Ite(term) => definitions::ite(store, term),
            Rule::Reflexive(term) => Some(vec![(equation(store, term, term), true)]),
            Rule::Transitive(chain, goal) => equality::transitive(store, chain, goal),
            Rule::Congruent(arguments, goal) => equality::congruent(store, arguments, goal),
            Rule::Disequality(equation) => arithmetic::disequality(store, equation),
            Rule::Polynomial(left, right) => polynomial::identity(store, left, right),
            Rule::Floor(floor, is_lower) => arithmetic::floor(store, floor, is_lower),
            Rule::Quotient(term, index) => arithmetic::quotient(store, term, index),
            Rule::Product(left, right) => arithmetic::product(store, left, right),
            Rule::Read(array, index) => arrays::read(store, array, index),
            Rule::Extensionality(a, b, variable) => arrays::extensionality(store, [a, b], variable),
            Rule::Room(variable, others) => arrays::room(store, variable, others),
            Rule::Field(term, index) => datatypes::field(store, term, index),
            Rule::Exhaust(term) => datatypes::exhaust(store, term),
            Rule::Rebuild(term, variant) => datatypes::rebuild(store, term, variant),
            Rule::Clash(equation) => datatypes::clash(store, equation),
            Rule::Cycle(links) => datatypes::cycle(store, links),
            Rule::Instance(formula, values) => quantifiers::instantiate(store, formula, values),
            Rule::Skolem(formula, constants) => self.skolems.define(store, formula, constants),
        }?;
        out.extend(axiom.into_iter().map(|(formula, sign)| Lit::of(store, formula).signed(sign)));
        Some(())
    }

    /// The steps that `root` rests on, and itself, in order.
    pub(crate) fn cone(&self, root: Step) -> Vec<Step> {
        let (mut steps, mut seen, mut next) = (vec![root], HashSet::default(), 0);
        while let Some(&step) = steps.get(next) {
            next += 1;
            steps.extend(self.premises(step).iter().filter(|&&premise| seen.insert(premise)));
        }
        steps.sort_unstable();
        steps
    }

    /// Checks that `root` refutes the `given` formulas. Returns its steps.
    pub(crate) fn audit(
        &self,
        store: &TermStore,
        root: Step,
        given: &HashSet<Term>,
    ) -> Result<Vec<Step>, Fault> {
        let steps = self.cone(root);
        let assumed = Vec::from_iter(steps.iter().filter_map(|&step| match self.origin(step) {
            Origin::Assume(formula) => Some(formula),
            _ => None,
        }));
        if !assumed.iter().all(|formula| given.contains(formula)) {
            Err(Fault::Rejected("assume"))
        } else if self.skolems.occur_in(store, &assumed) {
            Err(Fault::Rejected("skolem"))
        } else if self.clause(root).is_empty() {
            Ok(steps)
        } else {
            Err(Fault::NotFound)
        }
    }
}
