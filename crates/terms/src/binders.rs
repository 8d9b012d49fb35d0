//! Parameters, bound variables and quantifiers.
//!
//! A parameter is known by position and sort alone. A definition that passes its own parameters on
//! to another therefore shares that one's body, and a long chain of them stays linear in size.
//!
//! A variable belongs to one binder, and each use of a definition gets new ones. So no quantifier
//! with a free variable lies within another that binds the same, and replacing a variable in the
//! open terms neither captures nor reaches too far.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::SortError;
use crate::ids::{Sort, Symbol, Term, narrow};
use crate::op::Op;
use crate::store::TermStore;
use crate::walk::PostOrder;

#[derive(Clone, Debug, Default)]
pub(crate) struct Binders {
    /// Which terms have a free parameter or variable. Empty until there is one.
    open: Vec<bool>,
    /// Those of each open quantifier.
    free: FxHashMap<Term, Vec<Term>>,
    /// The uses of definitions that needed new variables.
    expansions: FxHashMap<(Term, Vec<Term>), Term>,
}

impl Binders {
    #[inline]
    pub(crate) fn are_used(&self) -> bool {
        !self.open.is_empty()
    }

    pub(crate) fn truncate(&mut self, terms: usize) {
        if self.open.len() > terms {
            self.open.truncate(terms);
            self.free.retain(|term, _| term.index() < terms);
            self.expansions = FxHashMap::default();
        }
    }
}

/// The parts of a quantified formula.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Binder<'a> {
    /// The bound variables.
    pub variables: &'a [Term],
    /// The formula over them.
    pub body: Term,
    /// Terms made by [`TermStore::attribute`].
    pub attributes: &'a [Term],
}

/// Advice on how to instantiate a quantifier. None changes its meaning.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Attribute<'a> {
    /// Instantiate when there are terms that match all of these.
    Pattern(&'a [Term]),
    /// Never take this term as a trigger.
    NoPattern(Term),
    /// The name in profiles.
    Name(&'a str),
    /// An instance counts as this many generations.
    Weight(u32),
    /// The formula defines a recursive function, which may unfold deeply.
    Definition,
}

impl TermStore {
    /// The placeholder for argument `position` in the body of a definition.
    pub fn parameter(&mut self, position: usize, sort: Sort) -> Term {
        self.intern(Op::Parameter(narrow(position)), &[], sort)
    }

    /// A new variable, for one quantifier to bind.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        let name = self.symbol(name);
        self.variable_of(name, sort)
    }

    /// [`Self::variable`] for a name that is already interned.
    pub fn variable_of(&mut self, name: Symbol, sort: Sort) -> Term {
        self.push_node(Op::Variable(name), &[], sort)
    }

    /// An attribute, for [`Self::forall`] or [`Self::exists`].
    pub fn attribute(&mut self, attribute: Attribute<'_>) -> Result<Term, SortError> {
        let (op, args) = match &attribute {
            Attribute::Pattern(terms) => (Op::Pattern, *terms),
            Attribute::NoPattern(term) => (Op::NoPattern, std::slice::from_ref(term)),
            Attribute::Name(name) => (Op::Name(self.symbol(name)), &[][..]),
            Attribute::Weight(weight) => (Op::Weight(*weight), &[][..]),
            Attribute::Definition => (Op::Definition, &[][..]),
        };
        self.owns(args).map(|()| self.intern(op, args, Sort::ATTRIBUTE))
    }

    /// The formula that says that `body` holds for all values of the variables.
    pub fn forall(
        &mut self,
        variables: &[Term],
        body: Term,
        attributes: &[Term],
    ) -> Result<Term, SortError> {
        self.quantify(Op::Forall(narrow(variables.len())), variables, body, attributes)
    }

    /// The formula that says that `body` holds for some values of the variables.
    pub fn exists(
        &mut self,
        variables: &[Term],
        body: Term,
        attributes: &[Term],
    ) -> Result<Term, SortError> {
        self.quantify(Op::Exists(narrow(variables.len())), variables, body, attributes)
    }

    fn quantify(
        &mut self,
        op: Op,
        variables: &[Term],
        body: Term,
        attributes: &[Term],
    ) -> Result<Term, SortError> {
        let args = [variables, &[body], attributes].concat();
        self.owns(&args)?;
        if self.sort(body) != Sort::BOOL {
            let position = variables.len();
            return Err(SortError::Argument {
                position,
                expected: Sort::BOOL,
                found: self.sort(body),
            });
        }
        let is_new = |variable: &Term| {
            matches!(self.op(*variable), Op::Variable(_)) && !self.bound.contains(variable)
        };
        let distinct: FxHashSet<&Term> =
            variables.iter().filter(|variable| is_new(variable)).collect();
        if distinct.len() < variables.len()
            || attributes.iter().any(|&a| self.sort(a) != Sort::ATTRIBUTE)
        {
            return Err(SortError::Binder);
        }
        self.bound.extend(variables);
        Ok(if variables.is_empty() { body } else { self.intern(op, &args, Sort::BOOL) })
    }

    /// The parts of a term, if it is a quantified formula.
    #[inline]
    pub fn binder(&self, term: Term) -> Option<Binder<'_>> {
        let (Op::Forall(count) | Op::Exists(count)) = self.op(term) else { return None };
        let (variables, rest) = self.args(term).split_at(count as usize);
        Some(Binder { variables, body: rest[0], attributes: &rest[1..] })
    }

    /// Whether the store may have a quantifier.
    pub fn has_binders(&self) -> bool {
        self.binders.are_used()
    }

    /// Whether a parameter or a variable is free in `term`.
    #[inline]
    pub fn is_open(&self, term: Term) -> bool {
        self.binders.open.get(term.index()) == Some(&true)
    }

    /// The parameters and variables that are free in some terms, oldest first.
    pub fn free_variables(&self, roots: &[Term]) -> Vec<Term> {
        let (mut seen, mut todo, mut free) = (FxHashSet::default(), roots.to_vec(), Vec::new());
        while let Some(term) = todo.pop() {
            if self.is_open(term) && seen.insert(term) {
                let below = self.binders.free.get(&term).map_or(self.args(term), Vec::as_slice);
                free.extend(below.is_empty().then_some(term));
                todo.extend(below);
            }
        }
        free.sort_unstable();
        free
    }

    /// Works out whether the newest term is open.
    pub(crate) fn note_openness(&mut self, term: Term) {
        let is_open = if let Some(Binder { variables, .. }) = self.binder(term) {
            let mut free = self.free_variables(&self.args(term)[variables.len()..]);
            let bound: FxHashSet<&Term> = variables.iter().collect();
            free.retain(|variable| !bound.contains(variable));
            !free.is_empty() && self.binders.free.insert(term, free).is_none()
        } else {
            matches!(self.op(term), Op::Parameter(_) | Op::Variable(_))
                || self.args(term).iter().any(|&arg| self.is_open(arg))
        };
        if is_open {
            self.binders.open.resize(term.index(), false);
            self.binders.open.push(true);
        }
    }

    /// Replaces parameter `i` by `args[i]` throughout `body`, all at once. A parameter stays if
    /// it has no argument of its sort; [`Self::arguments_for`] rules that out.
    pub fn substitute(&mut self, body: Term, args: &[Term]) -> Term {
        let is_identity = (0..).zip(args).all(|(i, &arg)| self.op(arg) == Op::Parameter(i));
        if is_identity || !self.is_open(body) {
            return body;
        }
        if !self.binders.expansions.is_empty()
            && let Some(&known) = self.binders.expansions.get(&(body, args.to_vec()))
        {
            return known;
        }
        let mut images = FxHashMap::<Term, Term>::default();
        let (mut new_args, mut has_variables) = (Vec::new(), false);
        let mut walk = PostOrder::start(body);
        while let Some(term) = walk.next(self, |t| !self.is_open(t) || images.contains_key(&t)) {
            let sort = self.sort(term);
            let image = match self.op(term) {
                Op::Parameter(position) => {
                    let arg = args.get(position as usize).copied();
                    arg.filter(|&arg| self.sort(arg) == sort).unwrap_or(term)
                }
                Op::Variable(name) => {
                    has_variables = true;
                    self.variable_of(name, sort)
                }
                op => {
                    new_args.clear();
                    new_args
                        .extend(self.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)));
                    self.intern(op, &new_args, sort)
                }
            };
            images.insert(term, image);
        }
        if has_variables {
            self.binders.expansions.insert((body, args.to_vec()), images[&body]);
        }
        images[&body]
    }
}
