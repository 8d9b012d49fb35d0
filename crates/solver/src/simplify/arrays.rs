//! Constructors for `select` and `store`, over simplified arguments.

use chronosmt_terms::{Op, Sort, Term, TermStore};

use super::bitvectors;

/// Each read of a table costs a choice for each entry.
const LARGEST_TABLE: usize = 256;

/// Whether two terms differ by their form alone: as values, or as one sum at two offsets.
pub(crate) fn are_apart(store: &TermStore, a: Term, b: Term) -> bool {
    let offset = |sum: Term, base: Term| match (store.op(sum), store.args(sum)) {
        (Op::Linear, &[_, one, x]) => x == base && store.as_number(one).is_some_and(|a| a.is_one()),
        _ => false,
    };
    a != b
        && match (store.op(a), store.op(b)) {
            (Op::Number(_), Op::Number(_)) | (Op::True | Op::False, Op::True | Op::False) => true,
            _ if store.width(a) > 0 => bitvectors::are_apart(store, a, b),
            (Op::Linear, Op::Linear) => store.args(a)[1..] == store.args(b)[1..],
            _ => offset(a, b) || offset(b, a) || super::datatypes::clash(store, a, b),
        }
}

pub(crate) fn select(store: &mut TermStore, mut array: Term, index: Term, sort: Sort) -> Term {
    loop {
        match (store.op(array), store.args(array)) {
            (Op::ConstArray, &[element]) => return element,
            (Op::Store, &[_, written, element]) if written == index => return element,
            (Op::Store, &[below, written, _]) if are_apart(store, written, index) => array = below,
            _ => return look_up(store, array, index, sort),
        }
    }
}

/// A read. Writes of constant bits at constant places are a table, and become a chain of choices:
/// lemmas would find the entries one at a time.
fn look_up(store: &mut TermStore, array: Term, index: Term, sort: Sort) -> Term {
    let (mut entries, mut rest) = (Vec::new(), array);
    while let (Op::Store, &[below, written, element]) = (store.op(rest), store.args(rest))
        && bitvectors::is_constant(store, written)
        && bitvectors::is_constant(store, element)
        && entries.len() <= LARGEST_TABLE
    {
        entries.push((written, element));
        rest = below;
    }
    if entries.is_empty() || entries.len() > LARGEST_TABLE || store.is_open(index) {
        return store.intern(Op::Select, &[array, index], sort);
    }
    let other = match (store.op(rest), store.args(rest)) {
        (Op::ConstArray, &[element]) => element,
        _ => store.intern(Op::Select, &[rest, index], sort),
    };
    entries.into_iter().rev().fold(other, |other, (written, element)| {
        let is_here = bitvectors::equal(store, index, written);
        bitvectors::choice(store, [is_here, element, other])
    })
}

pub(super) fn update(store: &mut TermStore, [mut array, index, element]: [Term; 3]) -> Term {
    if store.op(array) == Op::Store && store.args(array)[1] == index {
        array = store.args(array)[0];
    }
    let is_unchanged = (store.op(element), store.args(element)) == (Op::Select, &[array, index])
        || (store.op(array), store.args(array)) == (Op::ConstArray, &[element]);
    let sort = store.sort(array);
    match (store.op(array), store.args(array)) {
        _ if is_unchanged => array,
        (Op::Store, &[below, first, value])
            if index < first && commute(store, [first, value], [index, element]) =>
        {
            let inner = store.intern(Op::Store, &[below, index, element], sort);
            store.intern(Op::Store, &[inner, first, value], sort)
        }
        _ => store.intern(Op::Store, &[array, index, element], sort),
    }
}

/// Whether two writes put the same element wherever their indices meet, as those of a swap do.
/// Their order is then free, and the older index goes first.
fn commute(store: &TermStore, [i, v]: [Term; 2], [j, w]: [Term; 2]) -> bool {
    match [v, w].map(|element| (store.op(element), store.args(element))) {
        [(Op::Select, &[a, k]), (Op::Select, &[b, l])] => {
            a == b && ([k, l] == [i, j] || [k, l] == [j, i])
        }
        _ => false,
    }
}
