//! The values of arrays: one representation, and one hash, for each function.

use std::collections::{BTreeMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use chronosmt_terms::{Model, Sort, TermStore, Value};

fn hash(value: &Value) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Tries every sequence of five stores of three elements at the first `count` indices.
fn check_all_stores(store: &TermStore, index_sort: Sort, count: usize) {
    let element = |n: usize| store.nth_value(Sort::INT, n as u64);
    let mut arrays: BTreeMap<Vec<usize>, Value> = BTreeMap::new();
    for mut sequence in 0..(3 * count).pow(5) {
        let (mut array, mut table) = (Value::constant_array(element(0)), vec![0; count]);
        for _ in 0..5 {
            let (at, content) = (sequence % count, sequence / count % 3);
            sequence /= 3 * count;
            let entry = [store.nth_value(index_sort, at as u64), element(content)];
            array = store.stored(&Model::default(), index_sort, array, entry);
            table[at] = content;
        }
        let first = arrays.entry(table).or_insert_with(|| array.clone());
        assert_eq!((&array, hash(&array)), (&*first, hash(first)));
        assert!(array.cmp(first).is_eq());
    }
    assert_eq!(arrays.len(), 3usize.pow(count as u32));
    assert_eq!(arrays.values().map(hash).collect::<HashSet<_>>().len(), arrays.len());
    for array in arrays.values() {
        assert_eq!(arrays.values().filter(|&other| other == array).count(), 1);
    }
}

#[test]
fn equality_and_hash_depend_on_the_contents_alone() {
    let store = TermStore::new();
    check_all_stores(&store, Sort::INT, 3);
    check_all_stores(&store, Sort::BOOL, 2);
}

#[test]
fn hashing_a_large_array_reads_no_more_than_hashing_a_small_one() {
    struct Counter(u64);
    impl Hasher for Counter {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.len() as u64;
        }
        fn finish(&self) -> u64 {
            self.0
        }
    }
    let store = TermStore::new();
    let bytes = |size: u64| {
        let number = |n| store.nth_value(Sort::INT, n);
        let array = (1..=size).fold(Value::constant_array(number(0)), |array, n| {
            store.stored(&Model::default(), Sort::INT, array, [number(n), number(n)])
        });
        let mut counter = Counter(0);
        array.hash(&mut counter);
        counter.finish()
    };
    assert_eq!(bytes(1000), bytes(1));
}
