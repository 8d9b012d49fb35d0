//! Binding the subterms that are used more than once by `let`, so that the text stays about as large
//! as the DAG. A closed one is bound around the whole term, an open one around its quantifier's body.

use std::fmt::{self, Formatter};

use rustc_hash::FxHashMap;

use super::Piece;
use crate::ids::{Sort, Term};
use crate::store::TermStore;
use crate::walk::PostOrder;

/// What remains to be done, last first.
enum Task {
    Write(Piece<Term>),
    /// Writes a term within the bindings of its open subterms.
    Body(Term),
    Bind(Term),
    Unbind(Term),
}

impl TermStore {
    /// `stand_in` may give a text to write in place of a term.
    pub(super) fn write_term(
        &self,
        f: &mut Formatter<'_>,
        root: Term,
        stand_in: impl Fn(Term) -> Option<String>,
    ) -> fmt::Result {
        let (mut names, mut bound) = (self.unused_names(), FxHashMap::<Term, String>::default());
        let (mut tasks, mut pieces) = (Vec::new(), Vec::new());
        let mut closed = self.repeated_subterms(root, |_| false, |_| false);
        closed.retain(|&term| !self.is_open(term));
        within(&closed, Task::Body(root), &mut tasks);
        while let Some(task) = tasks.pop() {
            let term = match task {
                Task::Write(Piece::Text(text)) => {
                    f.write_str(text)?;
                    continue;
                }
                Task::Unbind(term) => {
                    bound.remove(&term);
                    f.write_str(")")?;
                    continue;
                }
                Task::Body(body) => {
                    let is_settled = |term| !self.is_open(term) || bound.contains_key(&term);
                    let open = self
                        .repeated_subterms(body, is_settled, |term| self.binder(term).is_some());
                    within(&open, Task::Write(Piece::Item(body)), &mut tasks);
                    continue;
                }
                Task::Bind(term) => {
                    let name = names.next().unwrap_or_default();
                    write!(f, "(let (({name} ")?;
                    bound.insert(term, name);
                    tasks.push(Task::Write(Piece::Text(")) ")));
                    term
                }
                Task::Write(Piece::Item(term)) => {
                    if let Some(text) = bound.get(&term).cloned().or_else(|| stand_in(term)) {
                        f.write_str(&text)?;
                        continue;
                    }
                    term
                }
            };
            self.write_head(f, term, &mut pieces)?;
            let body = self.binder(term).map(|binder| binder.body);
            tasks.extend(pieces.drain(..).map(|piece| match piece {
                Piece::Item(item) if Some(item) == body => Task::Body(item),
                piece => Task::Write(piece),
            }));
        }
        Ok(())
    }

    /// The compound subterms that occur more than once, arguments first. Those that are `settled`
    /// don't count, and the insides of those that are `sealed` are not looked at.
    fn repeated_subterms(
        &self,
        root: Term,
        is_settled: impl Fn(Term) -> bool,
        is_sealed: impl Fn(Term) -> bool,
    ) -> Vec<Term> {
        let (mut uses, mut order) = (FxHashMap::<Term, usize>::default(), Vec::new());
        let mut walk = PostOrder::start(root);
        while let Some(term) = walk.next_needed(
            self,
            |term| self.args(term).is_empty() || is_settled(term) || uses.contains_key(&term),
            |parent, _| !is_sealed(parent),
        ) {
            for &arg in self.args(term).iter().filter(|_| !is_sealed(term)) {
                uses.entry(arg).and_modify(|count| *count += 1);
            }
            uses.insert(term, 0);
            order.push(term);
        }
        order.retain(|&term| uses[&term] > 1 && self.sort(term) != Sort::ATTRIBUTE);
        order
    }
}

/// Plans a task within bindings of these terms.
fn within(terms: &[Term], task: Task, tasks: &mut Vec<Task>) {
    tasks.extend(terms.iter().map(|&term| Task::Unbind(term)));
    tasks.push(task);
    tasks.extend(terms.iter().rev().map(|&term| Task::Bind(term)));
}
