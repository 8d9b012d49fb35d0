//! A dense map on terms whose entries go with the frame in which they were made.

use chronosmt_terms::Term;

pub(crate) struct TermMap<T> {
    entries: Vec<Option<T>>,
    /// The keys inserted since the first push.
    inserted: Vec<Term>,
    frames: Vec<usize>,
}

impl<T> Default for TermMap<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), inserted: Vec::new(), frames: Vec::new() }
    }
}

impl<T: Copy> TermMap<T> {
    #[inline]
    pub(crate) fn get(&self, term: Term) -> Option<T> {
        *self.entries.get(term.index())?
    }

    #[inline]
    pub(crate) fn contains(&self, term: Term) -> bool {
        self.get(term).is_some()
    }

    /// The key must be new, or from the current frame.
    #[inline]
    pub(crate) fn insert(&mut self, term: Term, value: T) {
        if self.entries.len() <= term.index() {
            self.entries.resize((term.index() + 1).next_multiple_of(256), None);
        }
        self.entries[term.index()] = Some(value);
        if !self.frames.is_empty() {
            self.inserted.push(term);
        }
    }

    pub(crate) fn push(&mut self) {
        self.frames.push(self.inserted.len());
    }

    pub(crate) fn pop(&mut self) {
        for term in self.inserted.drain(self.frames.pop().unwrap_or(0)..) {
            self.entries[term.index()] = None;
        }
    }
}
