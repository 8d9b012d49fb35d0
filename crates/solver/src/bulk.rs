//! Freeing the values of a large problem without holding up its answer.

use std::ops::{Deref, DerefMut};
use std::thread;

use chronosmt_terms::TermStore;

/// The values of fewer terms are freed well within the time by which a timeout may be late.
const MANY_TERMS: usize = 50_000;

/// A table of values, which is dropped on another thread if its problem is large.
///
/// A destructor can't poll the budget, and the values of a long chain of stores are millions of
/// small blocks.
#[derive(Debug)]
pub(crate) struct Bulk<T: Default + Send + 'static> {
    table: T,
    is_large: bool,
}

impl<T: Default + Send + 'static> Bulk<T> {
    pub(crate) fn new(table: T, store: &TermStore) -> Self {
        Self { table, is_large: store.len() >= MANY_TERMS }
    }

    pub(crate) fn into_inner(mut self) -> T {
        self.is_large = false;
        std::mem::take(&mut self.table)
    }
}

impl<T: Default + Send + 'static> Deref for Bulk<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.table
    }
}

impl<T: Default + Send + 'static> DerefMut for Bulk<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.table
    }
}

impl<T: Default + Send + 'static> Drop for Bulk<T> {
    fn drop(&mut self) {
        if self.is_large {
            let table = std::mem::take(&mut self.table);
            // If no thread can be had, the closure is dropped here, and the table with it.
            let _ = thread::Builder::new().spawn(move || drop(table));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{Sender, channel};
    use std::thread::ThreadId;

    use super::*;

    struct Witness(Sender<ThreadId>);

    impl Drop for Witness {
        fn drop(&mut self) {
            self.0.send(thread::current().id()).unwrap();
        }
    }

    #[test]
    fn only_a_large_problem_is_freed_elsewhere() {
        let is_freed_here = |store: &TermStore| {
            let (sender, receiver) = channel();
            drop(Bulk::new(Some(Witness(sender)), store));
            receiver.recv().unwrap() == thread::current().id()
        };
        let mut store = TermStore::default();
        assert!(is_freed_here(&store));
        (0..MANY_TERMS as i64).for_each(|number| _ = store.numeral(number.into()));
        assert!(!is_freed_here(&store));
    }
}
