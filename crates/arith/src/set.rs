//! A set of variables that lists its members in order of arrival.

use crate::Variable;

#[derive(Default)]
pub(crate) struct VariableSet {
    members: Vec<Variable>,
    contains: Vec<bool>,
}

impl VariableSet {
    /// Makes room for this many variables, dropping any beyond.
    pub(crate) fn resize(&mut self, variables: usize) {
        if variables < self.contains.len() {
            self.members.retain(|variable| variable.index() < variables);
        }
        self.contains.resize(variables, false);
    }

    #[inline]
    pub(crate) fn insert(&mut self, variable: Variable) {
        if !std::mem::replace(&mut self.contains[variable.index()], true) {
            self.members.push(variable);
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Variable> {
        self.members.pop().inspect(|variable| self.contains[variable.index()] = false)
    }

    pub(crate) fn members(&self) -> &[Variable] {
        &self.members
    }

    #[inline]
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(Variable) -> bool) {
        self.members.retain(|&variable| {
            let kept = keep(variable);
            self.contains[variable.index()] = kept;
            kept
        });
    }
}
