//! `version-1.jsonl` must stay readable, so it is never rewritten.

use std::collections::BTreeSet;

use chronosmt_trace::Reader;

#[test]
fn a_trace_of_version_1_opens_whole() {
    let stored = include_str!("version-1.jsonl");
    let mut reader = Reader::new(stored.as_bytes()).unwrap();
    let records = Vec::from_iter(reader.by_ref().map(Result::unwrap));
    assert!(reader.is_complete());
    assert_eq!(records.len(), stored.lines().count() - 1);
    for (record, line) in records.iter().zip(stored.lines().skip(1)) {
        assert_eq!(serde_json::to_string(record).unwrap(), line);
    }
    // It has every kind of event.
    assert_eq!(BTreeSet::from_iter(records.iter().map(|record| record.kind())).len(), 27);
}
