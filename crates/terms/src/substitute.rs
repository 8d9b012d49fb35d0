//! Parameters and their replacement, which give definitions their meaning.
//!
//! A parameter is known by position and sort alone. A definition that passes its own parameters on
//! to another therefore shares that one's body, and a long chain of them stays linear in size.

use rustc_hash::FxHashMap;

use crate::ids::{Sort, Term, narrow};
use crate::op::Op;
use crate::store::TermStore;
use crate::walk::PostOrder;

/// Which terms contain a parameter. Filled on demand, so it is free without definitions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Substitution {
    open: Vec<bool>,
}

impl Substitution {
    pub(crate) fn truncate(&mut self, terms: usize) {
        self.open.truncate(terms);
    }
}

impl TermStore {
    /// The placeholder for argument `position` in the body of a definition.
    pub fn parameter(&mut self, position: usize, sort: Sort) -> Term {
        self.intern(Op::Parameter(narrow(position)), &[], sort)
    }

    /// Whether a parameter occurs in `term`. Takes constant amortised time.
    pub fn has_parameter(&mut self, term: Term) -> bool {
        for next in (self.substitution.open.len()..=term.index()).map(Term::from_index) {
            let open = matches!(self.op(next), Op::Parameter(_))
                || self.args(next).iter().any(|arg| self.substitution.open[arg.index()]);
            self.substitution.open.push(open);
        }
        self.substitution.open[term.index()]
    }

    /// Replaces parameter `i` by `args[i]` throughout `body`, all at once. A parameter stays if
    /// it has no argument of its sort; [`Self::arguments_for`] rules that out.
    pub fn substitute(&mut self, body: Term, args: &[Term]) -> Term {
        let is_identity = (0..).zip(args).all(|(i, &arg)| self.op(arg) == Op::Parameter(i));
        if is_identity || !self.has_parameter(body) {
            return body;
        }
        let mut images = FxHashMap::<Term, Term>::default();
        let mut new_args = Vec::new();
        let mut walk = PostOrder::start(body);
        while let Some(term) =
            walk.next(self, |t| !self.substitution.open[t.index()] || images.contains_key(&t))
        {
            let (op, sort) = (self.op(term), self.sort(term));
            let image = if let Op::Parameter(position) = op {
                let arg = args.get(position as usize).copied();
                arg.filter(|&arg| self.sort(arg) == sort).unwrap_or(term)
            } else {
                new_args.clear();
                new_args.extend(self.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)));
                self.intern(op, &new_args, sort)
            };
            images.insert(term, image);
        }
        images[&body]
    }
}
