//! Reports from a stored file. `version-1.jsonl` must stay readable, so it is never rewritten.
#![cfg(unix)]

use chronosmt_lab::compare::{Error, Report};

const STORED: &str = include_str!("version-1.jsonl");

fn load(text: impl AsRef<[u8]>, baseline: Option<&str>) -> Result<Report, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Report::load(file.path(), None, baseline)
}

/// With single spaces.
fn summary(report: &Report) -> String {
    Vec::from_iter(report.summary(true).to_string().split_whitespace()).join(" ")
}

fn csv(report: &Report) -> String {
    let mut bytes = Vec::new();
    report.write_csv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn scores_follow_the_method() {
    let report = load(STORED, None).unwrap();
    let text = summary(&report);
    // In UF, seed 1 has the ratios 1/4 and 1; seed 2 has 1 and, by a timeout, 4.
    assert!(text.contains("ours 1.5 [1-2] 1.000 [0.500-2.000] 2.0 1 0 0 0 0"), "{text}");
    assert!(text.contains("Family UF/x: 1 file") && text.contains("All folders: 3 files"));
    assert!(text.contains("ours 1 0.010 2.0") && text.contains("crash of peer"), "{text}");
    assert!(!report.has_disagreement());
    assert!(report.html().to_string().contains(">20.5</td>"));
    assert!(summary(&load(STORED, Some("@<b>ours")).unwrap()).contains("peer 0 100.000"));
}

#[test]
fn names_stay_text() {
    let report = load(STORED, None).unwrap();
    for page in [report.html().to_string(), report.cactus().to_string()] {
        assert!(page.contains("@&lt;b&gt;ours"));
        assert!(["<b>", "<i>", "<script"].iter().all(|tag| !page.contains(tag)));
    }
    assert!(csv(&report).contains(r#""'=CNF/<i>c.cnf","'=CNF","'=CNF","'@<b>ours",1,"solved""#));
}

#[test]
fn answers_are_compared_check_by_check() {
    let with =
        |ending| load(STORED.replacen(r#""solved","answers":"su""#, ending, 1), None).unwrap();
    assert!(summary(&with(r#""solved","answers":"ss""#)).contains("check 2 is sat for peer but"));
    assert!(summary(&with(r#""solved","answers":"s""#)).contains("only 1 of 2 checks"));
    assert!(with(r#""timeout","answers":"u""#).has_disagreement());
    assert!(!with(r#""timeout","answers":"s""#).has_disagreement());
    assert!(!with(r#""unknown","answers":"?u""#).has_disagreement());
}

#[test]
fn a_file_cut_anywhere_keeps_its_whole_lines() {
    for end in (STORED.find('\n').unwrap() + 1..STORED.len()).step_by(7) {
        let report = load(&STORED[..end], None).unwrap();
        let runs = STORED[..end].matches('\n').count().saturating_sub(2);
        assert_eq!(csv(&report).lines().count(), 1 + runs);
        assert!(summary(&report).starts_with(&format!("{} file", runs / 3)));
        assert!(!report.html().to_string().contains("NaN"));
    }
}

#[test]
fn other_files_are_refused() {
    let newer = "{\"format\":\"chronosmt-compare\",\"version\":2,\"limits\":[]}\n";
    assert!(matches!(load(newer, None), Err(Error::NewerVersion(_, 2))));
    assert!(matches!(load("(check-sat)\n", None), Err(Error::NotResults(_))));
    let damaged = STORED.replacen("\"run\"", "run", 1);
    assert!(matches!(load(damaged, None), Err(Error::Damaged(_, 3))));
}
