//! Actions that declare datatypes and use them.

use chronosmt_terms::{Declaration, Func, Op, Sort, SortConstructor, SortError, Term, Variant};
use rustc_hash::FxHashSet;

use super::Builder;
use super::declarations::Placed;
use crate::smtlib::command::{Command, Span};
use crate::smtlib::error::{Cause, Failure};
use crate::smtlib::lexer::decode;
use crate::smtlib::scope::{Function, SortName};

/// A family and one of its variants.
type Constructor = (SortConstructor, u32);

#[derive(Default)]
pub(super) struct Pending {
    /// The name of a `declare-datatype`, whose arity is not known yet.
    lone: Option<Placed>,
    families: Vec<SortConstructor>,
    declarations: Vec<Declaration>,
    /// Per unfinished `match`, its term, and the variant of each case so far unless it takes all.
    matches: Vec<(Term, Vec<Option<u32>>)>,
}

impl Builder<'_> {
    pub(crate) fn lone_datatype(&mut self, name: Placed) {
        self.lists.datatypes.lone = Some(name);
    }

    pub(crate) fn datatype_name(&mut self, name: Placed, arity: Span) -> Result<(), Failure> {
        self.new_family(name, self.count(arity)?)
    }

    fn new_family(&mut self, name: Placed, arity: usize) -> Result<(), Failure> {
        let spelling = self.store.name(name.0).to_owned();
        let family = self.store.declare_sort_constructor(&spelling, arity);
        self.lists.datatypes.families.push(family);
        self.bind_sort(name, SortName::Constructor(family)).map(drop)
    }

    /// Starts the next declaration, whose sort parameters have been read.
    pub(crate) fn open_datatype(&mut self, start: u32) -> Result<(), Failure> {
        let parameters = std::mem::take(&mut self.lists.sorts);
        self.lists
            .datatypes
            .lone
            .take()
            .map(|name| self.new_family(name, parameters.len()))
            .transpose()?;
        let pending = &mut self.lists.datatypes;
        let family = pending.families.get(pending.declarations.len());
        let family = family.filter(|&&family| self.store.sort_arity(family) == parameters.len());
        pending
            .declarations
            .push(Declaration::new(*family.ok_or_else(|| Cause::Unmatched.at(start))?, parameters));
        Ok(())
    }

    pub(crate) fn close_datatype(&mut self) {
        self.lists.sort_locals.truncate(0);
    }

    pub(crate) fn variant(&mut self, name: Span) -> Result<(), Failure> {
        let symbol = self.intern(name);
        let Some(declaration) = self.lists.datatypes.declarations.last_mut() else { return Ok(()) };
        let meaning = Function::Constructor(declaration.family, declaration.variants.len() as u32);
        declaration.variants.push((symbol, Vec::new()));
        self.bind_function((symbol, name.start), meaning).map(drop)
    }

    pub(crate) fn field(&mut self, name: Span, sort: Sort) -> Result<(), Failure> {
        let symbol = self.intern(name);
        let Some(Declaration { family, variants, .. }) =
            self.lists.datatypes.declarations.last_mut()
        else {
            return Ok(());
        };
        let variant = variants.len() - 1;
        let meaning = Function::Selector(*family, variant as u32, variants[variant].1.len() as u32);
        variants[variant].1.push((symbol, sort));
        self.bind_function((symbol, name.start), meaning).map(drop)
    }

    pub(crate) fn declare_datatypes(&mut self) -> Result<Command, Failure> {
        let Pending { families, declarations, .. } = std::mem::take(&mut self.lists.datatypes);
        if families.len() != declarations.len() {
            return Err(Cause::Unmatched.into());
        }
        self.store.declare_datatypes(declarations).map_err(Cause::Sort)?;
        Ok(Command::Done)
    }

    /// Declares the five rounding modes, which Boogie mentions whether or not it uses floats.
    pub(super) fn rounding_mode(&mut self, name: Span) -> Result<Sort, Failure> {
        let mut declaration =
            Declaration::new(self.store.declare_sort_constructor("RoundingMode", 0), Vec::new());
        let family = declaration.family;
        for (variant, mode) in (0..).zip(["RNE", "RNA", "RTP", "RTN", "RTZ"]) {
            let symbol = self.store.symbol(mode);
            declaration.variants.push((symbol, Vec::new()));
            // A name that the script has taken keeps its meaning.
            let _ = self.scope.bind_function(symbol, Function::Constructor(family, variant));
        }
        self.store.declare_datatypes(vec![declaration]).map_err(Cause::Sort)?;
        let symbol = self.intern(name);
        self.bind_sort((symbol, name.start), SortName::Constructor(family))?;
        Ok(self.store.sort_instance(family, &[]).map_err(Cause::Sort)?)
    }

    pub(super) fn constructor(&self, name: &[u8]) -> Option<Constructor> {
        match self.scope.function(self.store.find_symbol(decode(name).as_bytes())?)? {
            Function::Constructor(family, variant) => Some((family, variant)),
            _ => None,
        }
    }

    /// A constructor applied to the last `count` terms, at the sort given or the one that they imply.
    pub(super) fn construct(
        &mut self,
        name: Span,
        constructor: Constructor,
        sort: Option<Sort>,
        count: u32,
    ) -> Result<Term, Failure> {
        let args = self.lists.terms.split_off(self.lists.terms.len() - count as usize);
        let sort = match sort.filter(|&sort| self.store.sort_family(sort) == constructor.0) {
            Some(sort) => Ok(sort),
            None => {
                let inferred = self
                    .infer(constructor, &args)
                    .ok_or_else(|| self.blame(name, Cause::Ambiguous))?;
                self.store.sort_instance(constructor.0, &inferred)
            }
        };
        let variant = sort.and_then(|sort| {
            self.store.variants(sort).get(constructor.1 as usize).ok_or(SortError::TooDeep)
        });
        let func = variant.map(|variant| variant.constructor);
        func.and_then(|func| self.store.apply(Op::Apply(func), &args))
            .map_err(|error| self.misapplied(name, error))
    }

    /// The datatype's arguments, read off where its parameters stand in the fields.
    fn infer(&self, (family, variant): Constructor, args: &[Term]) -> Option<Vec<Sort>> {
        let Declaration { parameters, variants, .. } = self.store.declaration(family)?;
        let fields = variants[variant as usize].1.iter().filter(|_| !parameters.is_empty());
        let mut todo: Vec<(Sort, Sort)> =
            fields.zip(args).map(|(field, &arg)| (field.1, self.store.sort(arg))).collect();
        let (mut inferred, mut seen) = (vec![None; parameters.len()], FxHashSet::default());
        while let Some((formal, actual)) = todo.pop() {
            if let Some(at) = parameters.iter().position(|&parameter| parameter == formal) {
                inferred[at] = inferred[at].filter(|&sort| sort != Sort::INT).or(Some(actual));
            } else if seen.insert((formal, actual)) {
                todo.extend(
                    self.store
                        .sort_args(formal)
                        .iter()
                        .copied()
                        .zip(self.store.sort_args(actual).iter().copied()),
                );
            }
        }
        inferred.into_iter().collect()
    }

    /// A selector or a tester of a family, applied to the last `count` terms.
    pub(super) fn inspect(
        &mut self,
        name: Span,
        family: SortConstructor,
        count: u32,
        pick: impl Fn(&[Variant]) -> Func,
    ) -> Result<Term, Failure> {
        let is_member =
            |sort| self.store.sort_family(sort) == family && !self.store.variants(sort).is_empty();
        let arg =
            self.lists.terms.pop().filter(|&arg| count == 1 && is_member(self.store.sort(arg)));
        let arg = arg.ok_or_else(|| self.blame(name, Cause::NotOfDatatype))?;
        let func = pick(self.store.variants(self.store.sort(arg)));
        Ok(self.store.intern(Op::Apply(func), &[arg], self.store.range(func)))
    }

    pub(super) fn test(
        &mut self,
        name: Span,
        (family, variant): Constructor,
        count: u32,
    ) -> Result<Term, Failure> {
        self.inspect(name, family, count, |variants| variants[variant as usize].tester)
    }

    pub(crate) fn open_match(&mut self, word: Span, term: Term) -> Result<Span, Failure> {
        self.lists.datatypes.matches.push((term, Vec::new()));
        if self.store.variants(self.store.sort(term)).is_empty() {
            Err(Cause::Match.at(word.start))
        } else {
            Ok(word)
        }
    }

    /// Starts a case whose variables are the last `count` bindings. Gives the number now in scope.
    pub(crate) fn case(&mut self, name: Span, count: u32) -> Result<u32, Failure> {
        let term = self.lists.datatypes.matches.last().map_or(Term::TRUE, |open| open.0);
        let (sort, first) = (self.store.sort(term), self.lists.bindings.len() - count as usize);
        let own = self
            .constructor(self.spelling(name))
            .filter(|found| found.0 == self.store.sort_family(sort));
        match own {
            Some((_, variant)) => {
                let selectors = self.store.variants(sort)[variant as usize].selectors.clone();
                if selectors.len() != count as usize {
                    return Err(self.misapplied(
                        name,
                        SortError::Arity { expected: selectors.len(), found: count as usize },
                    ));
                }
                for (binding, selector) in self.lists.bindings[first..].iter_mut().zip(selectors) {
                    binding.1 =
                        self.store.intern(Op::Apply(selector), &[term], self.store.range(selector));
                }
            }
            None if count == 0 => self.lists.bindings.push((name, term)),
            None => return Err(self.blame(name, Cause::NotAConstructor)),
        }
        self.lists
            .datatypes
            .matches
            .last_mut()
            .into_iter()
            .for_each(|open| open.1.push(own.map(|own| own.1)));
        self.lists
            .bindings
            .extract_if(first.., |binding| binding.0.of(self.text) == b"_")
            .for_each(drop);
        self.bind((self.lists.bindings.len() - first) as u32)
    }

    /// The `ite` over the last `count` terms, the bodies of the cases.
    pub(crate) fn finish_match(&mut self, word: Span, count: u32) -> Result<Term, Failure> {
        let bodies = self.lists.terms.split_off(self.lists.terms.len() - count as usize);
        let (term, cases) = self.lists.datatypes.matches.pop().unwrap_or((Term::TRUE, Vec::new()));
        let testers: Vec<Func> = self
            .store
            .variants(self.store.sort(term))
            .iter()
            .map(|variant| variant.tester)
            .collect();
        let is_exhaustive =
            cases.contains(&None) || FxHashSet::from_iter(&cases).len() == testers.len();
        let mut cases = cases.into_iter().zip(bodies).rev();
        let last =
            cases.next().filter(|_| is_exhaustive).ok_or_else(|| Cause::Match.at(word.start))?.1;
        let chosen = cases.try_fold(last, |rest, (variant, body)| {
            let test = |variant: u32| {
                self.store.intern(Op::Apply(testers[variant as usize]), &[term], Sort::BOOL)
            };
            let condition = variant.map_or(Term::TRUE, test);
            self.store.apply(Op::Ite, &[condition, body, rest])
        });
        chosen.map_err(|error| self.misapplied(word, error))
    }
}
