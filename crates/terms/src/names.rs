//! Interned names, end to end in one string.

use std::ops::Range;

use crate::ids::{Symbol, narrow};
use crate::index::{Digest, Index};

#[derive(Clone, Debug)]
pub(crate) struct Names {
    text: String,
    /// Symbol `i` is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    index: Index,
}

impl Names {
    pub(crate) fn new() -> Names {
        Names { text: String::new(), bounds: vec![0], index: Index::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    fn range(&self, id: usize) -> Range<usize> {
        self.bounds[id] as usize..self.bounds[id + 1] as usize
    }

    #[inline]
    fn bytes(&self, id: usize) -> &[u8] {
        &self.text.as_bytes()[self.range(id)]
    }

    pub(crate) fn get(&self, symbol: Symbol) -> &str {
        &self.text[self.range(symbol.index())]
    }

    #[inline]
    pub(crate) fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.index.find(Digest::of(name), |id| self.bytes(id) == name).map(Symbol)
    }

    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        let digest = Digest::of(name.as_bytes());
        if let Some(id) = self.index.find(digest, |id| self.bytes(id) == name.as_bytes()) {
            return Symbol(id);
        }
        let symbol = Symbol::from_index(self.len());
        self.text.push_str(name);
        self.bounds.push(narrow(self.text.len()));
        self.index.insert(digest, symbol.0);
        symbol
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        for id in len..self.len() {
            self.index.remove(Digest::of(self.bytes(id)), id);
        }
        self.bounds.truncate(len + 1);
        self.text.truncate(self.bounds[self.len()] as usize);
    }
}
