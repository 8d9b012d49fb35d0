//! The post-order walk over the term DAG that stands in for recursion.

use crate::ids::Term;
use crate::store::TermStore;

/// Yields the subterms of a root, arguments first and from left to right.
///
/// The caller keeps the cache: it must count each yielded term as done before it asks for the
/// next. Each edge is then looked at once. The walk holds no borrow between steps, so the visitor
/// may add terms to the store.
#[derive(Clone, Debug, Default)]
pub struct PostOrder {
    /// The path from the root, with the number of arguments passed at each term.
    path: Vec<(Term, u32)>,
    /// The root, until the first step has checked whether it is done.
    root: Option<Term>,
}

impl PostOrder {
    /// A walk from `root`. It allocates nothing if the root is done.
    #[inline]
    pub fn start(root: Term) -> PostOrder {
        PostOrder { path: Vec::new(), root: Some(root) }
    }

    /// Abandons the walk in progress for one from `root`, keeping the allocation.
    #[inline]
    pub fn restart(&mut self, root: Term) {
        self.path.clear();
        self.root = Some(root);
    }

    /// The next term that is not done and whose arguments all are. Nothing below a term that is
    /// done is visited.
    #[inline]
    pub fn next(&mut self, store: &TermStore, done: impl FnMut(Term) -> bool) -> Option<Term> {
        self.next_needed(store, done, |_, _| true)
    }

    /// The same, passing over each argument that its parent does not `need` at that position.
    /// This is asked when the earlier arguments have been dealt with.
    #[inline]
    pub fn next_needed(
        &mut self,
        store: &TermStore,
        mut done: impl FnMut(Term) -> bool,
        needs: impl Fn(Term, usize) -> bool,
    ) -> Option<Term> {
        if let Some(root) = self.root.take()
            && !done(root)
        {
            self.path.push((root, 0));
        }
        loop {
            let (term, passed) = self.path.last_mut()?;
            let rest = &store.args(*term)[*passed as usize..];
            match (*passed as usize..)
                .zip(rest)
                .position(|(at, &arg)| needs(*term, at) && !done(arg))
            {
                Some(offset) => {
                    *passed += offset as u32 + 1;
                    self.path.push((rest[offset], 0));
                }
                None => return self.path.pop().map(|(term, _)| term),
            }
        }
    }
}
