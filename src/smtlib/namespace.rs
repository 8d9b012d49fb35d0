//! A dense table from symbols to meanings, whose bindings are undone newest first.

use chronosmt_terms::Symbol;

#[derive(Clone, Copy)]
pub(crate) struct Binding<T> {
    pub(crate) meaning: T,
    /// How many bindings were in place before this one.
    pub(crate) age: u32,
}

pub(crate) struct Namespace<T> {
    current: Vec<Option<Binding<T>>>,
    /// Each binding made, with the one that it hides.
    trail: Vec<(Symbol, Option<Binding<T>>)>,
}

impl<T> Default for Namespace<T> {
    fn default() -> Self {
        Namespace { current: Vec::new(), trail: Vec::new() }
    }
}

impl<T: Copy> Namespace<T> {
    /// The number of bindings in place, hidden ones included.
    pub(crate) fn len(&self) -> u32 {
        self.trail.len() as u32
    }

    #[inline]
    pub(crate) fn binding(&self, symbol: Symbol) -> Option<Binding<T>> {
        *self.current.get(symbol.index())?
    }

    #[inline]
    pub(crate) fn get(&self, symbol: Symbol) -> Option<T> {
        self.binding(symbol).map(|binding| binding.meaning)
    }

    /// Whether `symbol` was bound after the namespace had length `len`.
    pub(crate) fn bound_since(&self, symbol: Symbol, len: u32) -> bool {
        self.binding(symbol).is_some_and(|binding| binding.age >= len)
    }

    #[inline]
    pub(crate) fn bind(&mut self, symbol: Symbol, meaning: T) {
        if self.current.len() <= symbol.index() {
            self.current.resize(symbol.index() + 1, None);
        }
        let binding = Binding { meaning, age: self.len() };
        self.trail.push((symbol, self.current[symbol.index()].replace(binding)));
    }

    /// Undoes all but the first `len` bindings.
    #[inline]
    pub(crate) fn truncate(&mut self, len: u32) {
        for (symbol, hidden) in self.trail.drain(len as usize..).rev() {
            self.current[symbol.index()] = hidden;
        }
    }

    /// The visible bindings made after the namespace had length `len`, oldest first.
    pub(crate) fn since(&self, len: u32) -> impl Iterator<Item = (Symbol, T)> {
        self.trail[len as usize..].iter().zip(len..).filter_map(|(&(symbol, _), age)| {
            let binding = self.binding(symbol).filter(|binding| binding.age == age)?;
            Some((symbol, binding.meaning))
        })
    }
}
