//! Proofs that a term equals its simplified form.
//!
//! The simplifier gives results only. Each subterm that it changes gets a small proof of its own,
//! from the links of its arguments and the axioms of its operator.

use chronosmt_terms::{Op, Sort, Term, TermStore};

use crate::kernel::{
    Forms, Gate, Rule, Step, equation, is_connective, is_linear, matrix, unfold, universal,
};
use crate::prover::{Mode, Prover};
use crate::{Error, Fault, HashMap, Lit, axioms};

/// A rewrite looks at a term's arguments and at theirs.
const LOCAL: Mode = Mode::Theories(2);

/// The solver's simplifier. Nothing that it says is trusted.
pub trait Rewriter {
    /// The simplified form of a term, which is the same each time.
    fn simplify(&mut self, store: &mut TermStore, term: Term) -> Term;

    /// The form that a simplified number takes as an argument of a function.
    fn flatten(&mut self, store: &mut TermStore, number: Term) -> Term {
        self.simplify(store, number)
    }
}

#[derive(Clone, Copy)]
enum Link {
    Same,
    Equal(Step),
    /// The two implications.
    Equivalent([Step; 2]),
}

#[derive(Default)]
pub(crate) struct Links {
    links: HashMap<Term, Link>,
    /// The proofs that an argument equals what takes its place.
    arguments: HashMap<[Term; 2], Step>,
}

/// What a term stands for, if the simplifier gives the two one form.
fn synonym(store: &mut TermStore, term: Term) -> Option<Term> {
    let is_own = matches!(store.op(term), Op::Implies | Op::Abs | Op::Apply(_));
    if is_own { None } else { unfold(store, term) }
}

/// The terms under the sums of a number or a comparison, or else the term itself.
pub(crate) fn leaves(prover: &mut Prover<'_>, term: Term) -> Vec<Term> {
    match prover.proof.forms().difference(prover.store, term) {
        Some(form) => form.monomials.iter().map(|monomial| monomial.0).collect(),
        None if is_linear(prover.store, term) => {
            Forms::of(prover.store, term).monomials.iter().map(|m| m.0).collect()
        }
        None => vec![term],
    }
}

/// The terms whose links a term's own is made from.
fn parts(prover: &mut Prover<'_>, term: Term) -> Vec<Term> {
    if let Some(part) =
        prover.store.binder(term).map(|binder| binder.body).or_else(|| synonym(prover.store, term))
    {
        return vec![part];
    }
    if prover.proof.forms().difference(prover.store, term).is_some() {
        return leaves(prover, term);
    }
    let mut parts = Vec::new();
    for at in 0..prover.store.args(term).len() {
        match prover.store.args(term)[at] {
            sum if is_linear(prover.store, sum) => parts.extend(leaves(prover, sum)),
            arg => parts.push(arg),
        }
    }
    parts
}

/// Proves from what is loaded that two terms are equal.
fn conclude(prover: &mut Prover<'_>, term: Term, result: Term, mode: Mode) -> Result<Link, Fault> {
    if prover.store.sort(term) != Sort::BOOL {
        let same = equation(prover.store, term, result);
        return prover.prove(&[prover.lit(same)], mode).map(Link::Equal);
    }
    let (old, new) = (prover.lit(term), prover.lit(result));
    Ok(Link::Equivalent([prover.prove(&[!old, new], mode)?, prover.prove(&[old, !new], mode)?]))
}

pub(crate) const WIDE_DISTINCT: &str = "a wide distinct";

/// Whether the term is a `distinct` with too many pairs to write out.
pub fn is_wide_distinct(store: &TermStore, term: Term) -> bool {
    store.op(term) == Op::Distinct && store.args(term).len() > 500
}

/// Why the term's rewrite is taken on trust, if it is.
fn excuse(store: &TermStore, term: Term) -> Option<&'static str> {
    let is_word_level = store.involves_bits(term) && store.binder(term).is_none();
    (is_wide_distinct(store, term).then_some(WIDE_DISTINCT))
        .or(is_word_level.then_some("word-level rewriting"))
}

fn trust(
    prover: &mut Prover<'_>,
    what: &'static str,
    term: Term,
    result: Term,
) -> Result<Link, Fault> {
    if prover.store.sort(term) != Sort::BOOL {
        let same = equation(prover.store, term, result);
        return prover.derive(Rule::Trust(what, &[prover.lit(same)])).map(Link::Equal);
    }
    let (old, new) = (prover.lit(term), prover.lit(result));
    let [forth, back] =
        [[!old, new], [old, !new]].map(|clause| prover.derive(Rule::Trust(what, &clause)));
    Ok(Link::Equivalent([forth?, back?]))
}

fn load(prover: &mut Prover<'_>, link: Link) {
    match link {
        Link::Same => {}
        Link::Equal(step) => prover.fact(step),
        Link::Equivalent(steps) => steps.into_iter().for_each(|step| prover.fact(step)),
    }
}

/// Two arrays are equal if they agree at any index.
fn equal_arrays(prover: &mut Prover<'_>, arrays: [Term; 2]) -> Result<Step, Fault> {
    let [indices, _] =
        prover.store.array_parts(prover.store.sort(arrays[0])).ok_or(Fault::NotFound)?;
    let index = prover.store.variable("i", indices);
    prover.start();
    let agree = axioms::extensionality(prover, arrays, index)?;
    arrays.into_iter().try_for_each(|array| axioms::writes(prover, array, index))?;
    let same = matrix(prover.store, agree).ok_or(Fault::NotFound)?;
    prover.expand_equivalence(same.atom());
    let step = prover.prove(&[same], LOCAL)?;
    prover.axiom(Rule::Generalise(step, agree))?;
    let goal = equation(prover.store, arrays[0], arrays[1]);
    prover.prove(&[prover.lit(goal)], Mode::Propositional)
}

impl Links {
    /// Proves the links of these terms, none of which is a sum.
    pub(crate) fn prepare(
        &mut self,
        prover: &mut Prover<'_>,
        rewriter: &mut dyn Rewriter,
        roots: &[Term],
    ) -> Result<(), Error> {
        let mut todo: Vec<(Term, Option<Vec<Term>>)> =
            roots.iter().map(|&root| (root, None)).collect();
        while let Some((term, own)) = todo.pop() {
            if self.links.contains_key(&term) {
                continue;
            }
            let result = rewriter.simplify(prover.store, term);
            let is_formula = prover.store.sort(term) == Sort::BOOL;
            if result == term || (is_formula && prover.lit(result) == prover.lit(term)) {
                self.links.insert(term, Link::Same);
            } else if let Some(what) = excuse(prover.store, term) {
                let link = trust(prover, what, term, result)
                    .map_err(|fault| fault.at(|| "a rewrite".to_owned()))?;
                self.links.insert(term, link);
            } else if let Some(own) = own {
                let link = self.prove(prover, rewriter, [term, result], &own).map_err(|fault| {
                    let [from, to] =
                        [term, result].map(|term| prover.store.display_abridged(term, 20));
                    fault.at(|| format!("the rewrite of {from} to {to}"))
                })?;
                self.links.insert(term, link);
            } else {
                let own = parts(prover, term);
                let open = Vec::from_iter(
                    own.iter()
                        .filter(|&part| !self.links.contains_key(part))
                        .map(|&part| (part, None)),
                );
                todo.push((term, Some(own)));
                todo.extend(open);
            }
        }
        Ok(())
    }

    /// Loads links that have been prepared.
    pub(crate) fn load(&self, prover: &mut Prover<'_>, terms: &[Term]) {
        terms.iter().filter_map(|term| self.links.get(term)).for_each(|&link| load(prover, link));
    }

    fn prove(
        &mut self,
        prover: &mut Prover<'_>,
        rewriter: &mut dyn Rewriter,
        [term, result]: [Term; 2],
        parts: &[Term],
    ) -> Result<Link, Fault> {
        let op = prover.store.op(term);
        if prover.store.binder(term).is_some() {
            let body = rewriter.simplify(prover.store, parts[0]);
            return self.quantifier(prover, [term, result], body);
        }
        let is_negation = matches!(op, Op::Not | Op::Label(..));
        if is_negation && result > Term::FALSE {
            return Ok(self.links[&parts[0]]);
        }
        let is_synonym = synonym(prover.store, term).is_some();
        let is_comparison = prover.proof.forms().difference(prover.store, term).is_some();
        let is_boolean = is_negation || op == Op::Implies || is_connective(prover.store, term);
        if !(is_synonym || is_comparison || is_boolean) {
            return self.operation(prover, rewriter, term, result);
        }
        prover.start();
        self.load(prover, parts);
        if is_synonym {
            prover.axiom(Rule::Definition(term))?;
        } else if is_boolean && !is_negation {
            open_connective(prover, rewriter, term, result)?;
            return conclude(prover, term, result, Mode::Propositional);
        }
        conclude(prover, term, result, Mode::Theories(0))
    }

    /// Proves the equation between an argument and what takes its place.
    fn argument(&mut self, prover: &mut Prover<'_>, old: Term, new: Term) -> Result<Step, Fault> {
        if let Some(&step) = self.arguments.get(&[old, new]) {
            return Ok(step);
        }
        let step = if old == new {
            prover.derive(Rule::Reflexive(old))
        } else {
            let same = equation(prover.store, old, new);
            let parts = if is_linear(prover.store, old) { leaves(prover, old) } else { vec![old] };
            prover.start();
            self.load(prover, &parts);
            prover.expand(same);
            prover.prove(&[prover.lit(same)], Mode::Theories(0))
        }?;
        self.arguments.insert([old, new], step);
        Ok(step)
    }

    /// First congruence, to simplified arguments, and then the operator's own rewrite.
    fn operation(
        &mut self,
        prover: &mut Prover<'_>,
        rewriter: &mut dyn Rewriter,
        term: Term,
        result: Term,
    ) -> Result<Link, Fault> {
        let (op, sort, old) =
            (prover.store.op(term), prover.store.sort(term), prover.store.args(term).to_vec());
        let image = |&arg: &Term| match rewriter.simplify(prover.store, arg) {
            simplified if matches!(op, Op::Ite | Op::Abs) => simplified,
            simplified => rewriter.flatten(prover.store, simplified),
        };
        let new = Vec::from_iter(old.iter().map(image));
        let (middle, mut steps) = (prover.store.intern(op, &new, sort), Vec::new());
        if op == Op::Store && middle != result {
            steps.push(equal_arrays(prover, [middle, result])?);
        }
        if middle != term {
            let mut equations = Vec::new();
            for (&old, &new) in old.iter().zip(&new) {
                steps.push(self.argument(prover, old, new)?);
                equations.push(equation(prover.store, old, new));
            }
            let goal = equation(prover.store, term, middle);
            let congruence = prover.derive(Rule::Congruent(&equations, goal))?;
            prover.start();
            steps
                .drain(steps.len() - old.len()..)
                .chain([congruence])
                .for_each(|step| prover.fact(step));
            steps.push(prover.prove(&[prover.lit(goal)], Mode::Propositional)?);
        }
        prover.start();
        steps.into_iter().for_each(|step| prover.opened(step));
        if middle != result {
            axioms::rewrite(prover, middle, result)?;
        }
        conclude(prover, term, result, LOCAL)
    }

    /// Each side is instantiated with its own variables, and the other is generalised.
    fn quantifier(
        &self,
        prover: &mut Prover<'_>,
        [term, result]: [Term; 2],
        body: Term,
    ) -> Result<Link, Fault> {
        let old = universal(prover.store, term);
        let [new, body] =
            [result, body].map(|formula| prover.lit(formula).signed(old.is_positive()));
        let is_bound = new != body && prover.store.binder(new.atom()).is_some();
        let sides = [(old, true), (new, is_bound)];
        let mut steps = Vec::new();
        for [(from, from_binds), (to, to_binds)] in [sides, [sides[1], sides[0]]] {
            prover.start();
            self.load(prover, &Vec::from_iter(prover.store.binder(term).map(|binder| binder.body)));
            if let Some(binder) = prover.store.binder(from.atom()).filter(|_| from_binds) {
                let variables = binder.variables.to_vec();
                prover.axiom(Rule::Instance(from.atom(), &variables))?;
            }
            let inner = matrix(prover.store, to.atom()).filter(|_| to_binds);
            let step = match inner.unwrap_or(to) {
                same if same == from => excluded_middle(prover, same),
                goal => prover.prove(&[!from, goal], Mode::Propositional),
            }?;
            steps.push(if to_binds {
                prover.derive(Rule::Generalise(step, to.atom()))?
            } else {
                step
            });
        }
        Ok(Link::Equivalent([steps[0], steps[1]]))
    }
}

/// The clause of a literal and its negation.
fn excluded_middle(prover: &mut Prover<'_>, lit: Lit) -> Result<Step, Fault> {
    let copy = prover.store.intern(Op::And, &[lit.atom()], Sort::BOOL);
    let copy = prover.lit(copy);
    let [into, out] = [!copy, copy].map(|lit| prover.derive(Rule::Gate(Gate { lit, index: 0 })));
    prover.derive(Rule::Resolution(&[into?, out?]))
}

/// Loads the gates of a connective, and of what the simplifier has made of it.
fn open_connective(
    prover: &mut Prover<'_>,
    rewriter: &mut dyn Rewriter,
    term: Term,
    result: Term,
) -> Result<(), Fault> {
    let args = prover.store.args(term).to_vec();
    let mut nest = term;
    if let Some(nested) = unfold(prover.store, term) {
        prover.axiom(Rule::Definition(term))?;
        nest = nested;
        for _ in 2..args.len() {
            prover.expand(nest);
            nest = prover.store.args(nest)[1];
        }
    }
    prover.expand(nest);
    let image = |&arg: &Term| {
        let simplified = rewriter.simplify(prover.store, arg);
        prover.lit(simplified).atom()
    };
    let images = Vec::from_iter(args.iter().map(image));
    if !images.contains(&prover.lit(result).atom()) {
        prover.expand(result);
    }
    if prover.store.op(term) == Op::Ite {
        for &branch in &images[1..] {
            if prover.store.op(branch) == Op::Ite && prover.store.args(branch)[0] == images[0] {
                prover.expand(branch);
                prover.expand(result);
            }
        }
    }
    Ok(())
}
