//! The ground applications of one round, sorted so that every question is a range.

use std::hash::BuildHasher;
use std::ops::Range;

use chronosmt_euf::Node;
use chronosmt_terms::{Term, TermStore};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{Ground, function_of};

pub(crate) struct Entry {
    function: u32,
    class: Node,
    pub(crate) term: Term,
    pub(crate) generation: u32,
    start: u32,
    end: u32,
}

#[derive(Default)]
struct Function {
    entries: Range<usize>,
    /// Changes whenever the function's entries or their classes do.
    digest: u64,
}

/// One application for each signature: of congruent ones, that of the lowest generation.
#[derive(Default)]
pub struct Index {
    pub(crate) entries: Vec<Entry>,
    classes: Vec<Node>,
    functions: FxHashMap<u32, Function>,
    /// Per function and position asked for, the entries by the class of that argument.
    by_argument: FxHashMap<(u32, usize), Vec<(Node, u32)>>,
}

impl Index {
    /// Indexes those of the terms that are applications with a class. Each comes with its generation.
    pub fn new(
        store: &TermStore,
        ground: &impl Ground,
        terms: impl Iterator<Item = (Term, u32)>,
    ) -> Self {
        let mut index = Self::default();
        let Self { entries, classes, functions, .. } = &mut index;
        for (term, generation) in terms.filter(|term| !store.args(term.0).is_empty()) {
            let Some((function, class)) =
                function_of(store, term).and_then(|f| Some((f, ground.class(term)?)))
            else {
                continue;
            };
            let start = classes.len() as u32;
            classes.extend(
                store.args(term).iter().map(|&arg| ground.class(arg).unwrap_or(Node::FALSE)),
            );
            entries.push(Entry {
                function,
                class,
                term,
                generation,
                start,
                end: classes.len() as u32,
            });
        }
        let signature =
            |e: &Entry| (e.function, e.class, &classes[e.start as usize..e.end as usize]);
        entries.sort_unstable_by(|a, b| {
            signature(a)
                .cmp(&signature(b))
                .then((a.generation, a.term).cmp(&(b.generation, b.term)))
        });
        entries.dedup_by(|later, first| signature(later) == signature(first));
        let mut start = 0;
        for group in entries.chunk_by(|a, b| a.function == b.function) {
            let digest = group
                .iter()
                .fold(0, |digest, entry| FxBuildHasher.hash_one((digest, signature(entry))));
            functions.insert(
                group[0].function,
                Function { entries: start..start + group.len(), digest },
            );
            start += group.len();
        }
        index
    }

    /// The classes of an entry's arguments.
    #[inline]
    pub(crate) fn arguments(&self, entry: &Entry) -> &[Node] {
        &self.classes[entry.start as usize..entry.end as usize]
    }

    pub(crate) fn digest(&self, function: u32) -> Option<u64> {
        self.functions.get(&function).map(|function| function.digest)
    }

    #[inline]
    pub(crate) fn of_function(&self, function: u32) -> Range<usize> {
        self.functions.get(&function).map_or(0..0, |function| function.entries.clone())
    }

    #[inline]
    pub(crate) fn in_class(&self, all: Range<usize>, class: Node) -> Range<usize> {
        let entries = &self.entries[all.clone()];
        let start = entries.partition_point(|entry| entry.class < class);
        all.start + start
            ..all.start
                + start
                + entries[start..].iter().take_while(|entry| entry.class == class).count()
    }

    /// Makes [`Self::with_argument`] answer for this function and position.
    pub(crate) fn prepare(&mut self, function: u32, position: usize) {
        if !self.by_argument.contains_key(&(function, position)) {
            let keyed = |at: usize| (self.arguments(&self.entries[at])[position], at as u32);
            let mut list: Vec<_> = self.of_function(function).map(keyed).collect();
            list.sort_unstable();
            self.by_argument.insert((function, position), list);
        }
    }

    pub(crate) fn with_argument(
        &self,
        function: u32,
        position: usize,
        class: Node,
    ) -> impl Iterator<Item = usize> {
        let list = &self.by_argument[&(function, position)];
        let rest = &list[list.partition_point(|entry| entry.0 < class)..];
        rest.iter().take_while(move |entry| entry.0 == class).map(|entry| entry.1 as usize)
    }

    /// The terms that stand at one position of a function, each with its application's generation.
    pub fn terms_at<'a>(
        &'a self,
        store: &'a TermStore,
        function: u32,
        position: usize,
    ) -> impl Iterator<Item = (Term, u32)> {
        self.entries[self.of_function(function)]
            .iter()
            .map(move |entry| (store.args(entry.term)[position], entry.generation))
    }
}
