//! Equality substitution: a conjunct `x = t` defines the constant `x`, and `t` takes its place.
//!
//! The pass keeps equivalence, given the definitions, which last as long as their frame and are
//! applied to every later assertion and assumption. Only a constant that nothing has used yet
//! may be defined, so neither the clauses nor the cache here ever need revising. A conjunct is
//! kept when it is taken as a definition: it simplifies to `true` unless that is withdrawn.

use chronosmt_number::Rational;
use chronosmt_sat::Exhausted;
use chronosmt_terms::{Op, Sort, Term, TermStore};

use super::TERM_STEPS;
use crate::HashMap;
use crate::Spend;
use crate::simplify::{
    Polynomial, bitvectors, has_quantifier, is_constant, not, rebuild, split_sign, term_of,
};
use crate::term_map::TermMap;

/// A longer sum would fill in the rows of all the atoms that use its constant.
const MOST_MONOMIALS: usize = 4;

#[derive(Default)]
pub(crate) struct Substitution {
    /// The result for every term seen.
    cache: TermMap<Term>,
    /// Definitions that have not been used yet, and may turn out to be cyclic.
    candidates: HashMap<Term, Term>,
    /// The constants that were replaced, each with its replacement.
    defined: Vec<(Term, Term)>,
    frames: Vec<usize>,
    /// The terms being worked on, each with the number of its arguments that are done.
    path: Vec<(Term, usize)>,
    on_path: Vec<bool>,
    args: Vec<Term>,
}

impl Substitution {
    pub(crate) fn is_empty(&self) -> bool {
        self.defined.is_empty() && self.candidates.is_empty()
    }

    pub(crate) fn defined(&self) -> &[(Term, Term)] {
        &self.defined
    }

    /// Takes a definition from each conjunct that offers one for a constant that isn't `used`.
    /// All of these conjuncts must then go through [`Self::apply`].
    pub(crate) fn collect(
        &mut self,
        store: &mut TermStore,
        conjuncts: &[Term],
        used: impl Fn(Term) -> bool,
        spend: Spend<'_>,
    ) -> Result<(), Exhausted> {
        // Truth values first: they simplify the most.
        for units in [true, false] {
            for &conjunct in conjuncts {
                spend(TERM_STEPS)?;
                let is_free = |store: &TermStore, term| {
                    is_constant(store, term)
                        && !self.cache.contains(term)
                        && !self.candidates.contains_key(&term)
                        && !used(term)
                };
                let (atom, positive) = split_sign(store, conjunct);
                let definition = if units {
                    is_free(store, atom).then_some((atom, Term::from(positive)))
                } else {
                    solve(store, atom, positive, is_free)
                };
                // A model could not give the constant the value of a quantifier.
                let is_plain = |&(_, value): &(Term, Term)| {
                    !store.has_binders() || !has_quantifier(store, value)
                };
                self.candidates.extend(definition.filter(is_plain));
            }
        }
        Ok(())
    }

    /// The simplified term with every defined constant replaced.
    pub(crate) fn apply(&mut self, store: &mut TermStore, root: Term) -> Term {
        self.apply_within(store, root, &mut |_| Ok(())).unwrap_or(root)
    }

    /// The same under a budget. If that runs out, the conjuncts must be given again.
    pub(crate) fn apply_within(
        &mut self,
        store: &mut TermStore,
        root: Term,
        spend: Spend<'_>,
    ) -> Result<Term, Exhausted> {
        if self.is_empty() {
            return Ok(root);
        }
        self.enter(store, root);
        while let Some(&(term, done)) = self.path.last() {
            spend(TERM_STEPS).inspect_err(|_| while self.leave().is_some() {})?;
            let definition = if store.args(term).is_empty() {
                self.candidates.get(&term).copied()
            } else {
                None
            };
            let args = if definition.is_some() { definition.as_slice() } else { store.args(term) };
            if let Some(offset) = args[done..].iter().position(|&arg| !self.cache.contains(arg)) {
                let next = args[done + offset];
                self.path.last_mut().into_iter().for_each(|top| top.1 = done + offset);
                self.enter(store, next);
                continue;
            }
            self.args.clear();
            self.args.extend(args.iter().filter_map(|&arg| self.cache.get(arg)));
            let result = if definition.is_some() {
                self.settle(store, term, self.args[0])
            } else if self.args == store.args(term) {
                term
            } else {
                rebuild(store, term, &mut self.args)
            };
            self.cache.insert(term, result);
            self.leave();
        }
        Ok(self.cache.get(root).unwrap_or(root))
    }

    fn enter(&mut self, store: &TermStore, term: Term) {
        if self.on_path.len() < store.len() {
            self.on_path.resize(2 * store.len(), false);
        }
        if !self.on_path[term.index()] {
            if !self.cache.contains(term) {
                self.on_path[term.index()] = true;
                self.path.push((term, 0));
            }
            return;
        }
        // A cycle, which must pass through a definition: withdraw the latest on the path.
        while let Some(top) = self.leave() {
            if self.candidates.remove(&top).is_some() {
                return self.cache.insert(top, top);
            }
        }
    }

    fn leave(&mut self) -> Option<Term> {
        self.path.pop().map(|top| top.0).inspect(|term| self.on_path[term.index()] = false)
    }

    /// What a constant becomes, now that its definition has no defined constant left in it.
    fn settle(&mut self, store: &TermStore, constant: Term, definition: Term) -> Term {
        self.candidates.remove(&constant);
        if store.op(definition) == Op::Linear && store.args(definition).len() / 2 > MOST_MONOMIALS {
            return constant;
        }
        self.defined.push((constant, definition));
        definition
    }

    pub(crate) fn push(&mut self) {
        self.cache.push();
        self.frames.push(self.defined.len());
    }

    pub(crate) fn pop(&mut self) {
        self.cache.pop();
        if !self.candidates.is_empty() {
            self.candidates = HashMap::default();
        }
        self.defined.truncate(self.frames.pop().unwrap_or(0));
    }
}

/// Solves an equality, or a Boolean disequality, for its youngest free constant.
fn solve(
    store: &mut TermStore,
    atom: Term,
    positive: bool,
    is_free: impl Fn(&TermStore, Term) -> bool,
) -> Option<(Term, Term)> {
    let (Op::Eq, &[left, right]) = (store.op(atom), store.args(atom)) else { return None };
    let sort = store.sort(left);
    if !positive && store.width(left) == 1 {
        let right = bitvectors::not(store, right);
        return is_free(store, left).then_some((left, right));
    }
    if !positive && sort != Sort::BOOL {
        return None;
    }
    if store.width(left) > 0 && ![left, right].into_iter().any(|side| is_free(store, side)) {
        return bitvectors::solve(store, left, right, is_free);
    }
    if !sort.is_number() {
        let (constant, other) =
            [(right, left), (left, right)].into_iter().find(|side| is_free(store, side.0))?;
        return Some((constant, if positive { other } else { not(store, other) }));
    }
    if store.args(left).len() / 2 > MOST_MONOMIALS + 1 {
        return None;
    }
    let mut rest = Polynomial::of(store, left);
    // What replaces an integer must be whole, whatever the values of the rest.
    let fits =
        |x, a: &Rational| store.sort(x) == Sort::REAL || (sort == Sort::INT && a.abs().is_one());
    let index = rest.monomials.iter().rposition(|(x, a)| is_free(store, *x) && fits(*x, a))?;
    let (constant, coefficient) = rest.monomials.remove(index);
    rest.add(store, &Rational::from(-1), right);
    let factor = -coefficient.recip();
    rest.constant *= &factor;
    rest.monomials.iter_mut().for_each(|monomial| monomial.1 *= &factor);
    Some((constant, term_of(store, rest)))
}
