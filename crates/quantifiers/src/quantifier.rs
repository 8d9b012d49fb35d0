//! A closed universal formula, prepared for matching.

use chronosmt_terms::{Op, Term, TermStore};

use crate::evaluate::Program;
use crate::{Binding, Ground, Trigger, infer};

/// The triggers of a quantifier, and its body as something to evaluate.
pub struct Quantifier {
    /// Any one of them that matches gives an instance.
    pub triggers: Vec<Trigger>,
    /// Whether they are the user's.
    pub has_patterns: bool,
    body: Program,
}

impl Quantifier {
    /// Prepares a simplified formula. Triggers are inferred if no pattern of its own can be matched.
    pub fn new(store: &TermStore, formula: Term) -> Option<Self> {
        let binder = store.binder(formula)?;
        let with = |op| {
            binder.attributes.iter().filter(move |&&a| store.op(a) == op).map(|&a| store.args(a))
        };
        let compile = |patterns: &[Term]| Trigger::new(store, binder.variables, patterns);
        let mut triggers: Vec<Trigger> = with(Op::Pattern).filter_map(compile).collect();
        let has_patterns = !triggers.is_empty();
        if !has_patterns {
            let avoided: Vec<Term> = with(Op::NoPattern).flatten().copied().collect();
            let inferred = infer::triggers(store, binder.variables, binder.body, &avoided);
            triggers.extend(inferred.iter().filter_map(|patterns| compile(patterns)));
        }
        Some(Self {
            triggers,
            has_patterns,
            body: Program::new(store, binder.variables, binder.body),
        })
    }

    /// The value of an instance under the assignment, if the terms that exist settle it.
    pub fn evaluate(
        &self,
        store: &TermStore,
        ground: &impl Ground,
        bindings: &[Binding],
    ) -> Option<bool> {
        self.body.run(store, ground, bindings)
    }

    /// What an evaluation costs.
    pub fn size(&self) -> usize {
        self.body.len()
    }

    /// The functions and positions at which a variable stands as an argument.
    pub fn positions(&self, variable: usize) -> impl Iterator<Item = (u32, usize)> {
        self.body.positions(variable)
    }
}
