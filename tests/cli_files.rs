//! Files as people save them.

#[allow(dead_code, reason = "other tests use the rest")]
mod program;

use std::fs;
use std::io::Write;
use std::path::Path;

/// Its error shows that lines and columns are counted alike.
const SCRIPT: &str = "; café\n(declare-const x Int)\n(assert (< 2 x 4))\n  (assert y)\n(check-sat)\n(get-value (x))\n";
const REPLIES: &str = "(error \"line 4 column 11: unknown symbol 'y'\")\nsat\n((x 3))\n";
const CNF: &str = "c café\np cnf 2 2\n1 0\n-1 -2 0\n";
const MODEL: &str = "s SATISFIABLE\nv 1 -2 0\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn compressed(format: &str, bytes: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    match format {
        "gz" => flate2::write::GzEncoder::new(&mut out, Default::default()).write_all(bytes),
        "bz2" => bzip2::write::BzEncoder::new(&mut out, Default::default()).write_all(bytes),
        "xz" => lzma_rust2::XzWriter::new(&mut out, Default::default())
            .and_then(|mut xz| xz.write_all(bytes).and_then(|()| xz.finish().map(drop))),
        _ => {
            return ruzstd::encoding::compress_to_vec(
                bytes,
                ruzstd::encoding::CompressionLevel::Fastest,
            );
        }
    }
    .unwrap();
    out
}

const FORMATS: [&str; 4] = ["gz", "bz2", "xz", "zst"];

fn variants(text: &str, extension: &str) -> Vec<(String, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let windows = utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes);
    let plain = [
        ("clean", text.into()),
        ("mark", marked.clone().into()),
        ("windows", windows.clone()),
        ("big-endian", utf16(&marked, u16::to_be_bytes)),
        ("unmarked-little", utf16(text, u16::to_le_bytes)),
        ("unmarked-big", utf16(text, u16::to_be_bytes)),
        ("crlf", text.replace('\n', "\r\n").into()),
        ("cr", text.replace('\n', "\r").into()),
        ("latin", text.chars().map(|c| c as u8).collect()),
        ("unended", text.trim_end().into()),
    ];
    let mut all = Vec::from_iter(plain.map(|(name, bytes)| (format!("{name}.{extension}"), bytes)));
    all.push((format!("UPPER.{}", extension.to_uppercase()), text.into()));
    all.push((format!("bare-{extension}"), text.into()));
    for format in FORMATS {
        let (first, second) = text.as_bytes().split_at(20);
        let joined = [first, second].map(|part| compressed(format, part)).concat();
        all.push((format!("joined.{extension}.{format}"), joined));
        all.push((format!("windows.{extension}.{format}"), compressed(format, &windows)));
    }
    all
}

/// The exit status, standard output and standard error, which are the same from a file and a pipe.
fn solve(name: &str, bytes: &[u8]) -> (i32, String, String) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("saved-{name}"));
    fs::write(&path, bytes).unwrap();
    let result = program::run(&[path.to_str().unwrap()], "");
    let mut child = program::spawn(&[]);
    child.stdin.take().unwrap().write_all(bytes).unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, result.1.as_bytes(), "{name}");
    result
}

#[test]
fn each_form_gives_the_clean_result() {
    for (text, extension, status, output) in [(SCRIPT, "smt2", 1, REPLIES), (CNF, "cnf", 10, MODEL)]
    {
        for (name, bytes) in variants(text, extension) {
            assert_eq!(solve(&name, &bytes), (status, output.to_owned(), String::new()), "{name}");
        }
    }
}

#[test]
fn each_flaw_is_named() {
    let cases = [
        ("(echo \u{201C}hi\u{201D})", "a typographic quote"),
        ("(assert\u{A0}true)", "a no-break space"),
        ("(check-sat)\u{A0}\n", "a no-break space"),
        ("(benchmark b\n:source { it's old }\n:logic QF_UF\n:formula true)", "this is SMT-LIB 1"),
        ("(declare-const long Bool)\n(assert (not lo", "the input is cut off"),
        ("(set-info :source |half", "the input is cut off"),
        ("p cnf 2 3\n1 0\n-1 2", "cut off, in clause 2 of 3"),
        ("p cnf 2 3\n1 0\n", "is the file cut off?"),
        ("p cnf 2 1\r1\u{A0}2 0\r", "line 2: found a no-break space"),
    ];
    for (at, (text, cause)) in cases.into_iter().enumerate() {
        let (_, output, errors) = solve(&format!("flaw-{at}"), text.as_bytes());
        assert!(output.contains(cause) || errors.contains(cause), "{text}: {output}{errors}");
    }
}

#[test]
fn a_compressed_file_that_is_cut_off_gets_no_answer() {
    for format in FORMATS {
        let whole = compressed(format, CNF.as_bytes());
        for end in 2..whole.len() {
            let (status, output, errors) = solve(&format!("cut.{format}"), &whole[..end]);
            assert_eq!((status, &*output), (1, ""), "{format} {end}");
            assert!(errors.contains("is cut off or damaged"), "{format} {end}: {errors}");
        }
    }
}

#[test]
fn completions_and_the_manual_have_every_option() {
    for args in
        [&["man"][..], &["completions", "bash"], &["completions", "zsh"], &["completions", "fish"]]
    {
        let (status, text, _) = program::run(args, "");
        let text = text.replace("\\-", "-");
        assert_eq!(status, 0);
        for name in chronosmt::Options::TABLE.iter().map(|info| info.name).chain(["replay"]) {
            assert!(text.contains(name), "{args:?} lacks {name}");
        }
    }
}

#[test]
fn the_reference_has_every_option() {
    let reference = include_str!("../docs/options.md");
    for info in chronosmt::Options::TABLE {
        let default = chronosmt::Options::default().get(info.name).unwrap();
        let row = reference.lines().find(|row| {
            row.starts_with(&format!("| `--{} ", info.name))
                || row.starts_with(&format!("| `--{}`", info.name))
        });
        assert!(row.is_some_and(|row| row.contains(&format!("| `{default}` |"))), "{}", info.name);
    }
}
