//! `chronosmt view` from the outside. What the page then does is tested in `tests/view`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const HEADER: &str = "{\"format\":\"chronosmt-trace\",\"version\":1}\n";
const END: &str = "{\"event\":\"end\"}\n";

/// A folder to work in, with a whole trace of three events in `a`.
struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Folder {
        let folder = Folder(Path::new(env!("CARGO_TARGET_TMPDIR")).join("view").join(name));
        if folder.0.exists() {
            fs::remove_dir_all(&folder.0).unwrap();
        }
        fs::create_dir_all(&folder.0).unwrap();
        folder.trace("a", &[r#""decide","lit":1"#, r#""decide","lit":2"#]);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    fn trace(&self, name: &str, events: &[&str]) {
        let lines =
            String::from_iter(events.iter().map(|event| format!("{{\"event\":{event}}}\n")));
        self.write(name, &[HEADER, &lines, END].concat());
    }

    /// The exit status, and all that was printed.
    fn run(&self, line: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_chronosmt"));
        let output = command.args(line.split(' ')).current_dir(&self.0).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code().unwrap(), text)
    }

    /// The JSON that the page holds, and what was printed.
    fn view(&self, args: &str) -> (String, String) {
        let (status, printed) = self.run(&format!("view {args} -o page.html"));
        assert_eq!(status, 0, "{printed}");
        let page = self.read("page.html");
        let (_, rest) = page.split_once("id=\"traces\">").unwrap();
        (rest.split_once("</script>").unwrap().0.to_owned(), printed)
    }

    fn files(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    fn refuses(&self, args: &str, reason: &str) {
        let before = self.files();
        let (status, printed) = self.run(&format!("view {args}"));
        assert_eq!((status, self.files()), (2, before), "{args}: {printed}");
        assert!(printed.contains(reason), "{args}: {printed}");
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part} in {text:.2000}");
}

#[test]
fn two_recorded_searches_make_one_self_contained_page() {
    let folder = Folder::new("recorded");
    folder.write("f.cnf", include_str!("../examples/reimplication.cnf"));
    for mode in ["ncb", "strong"] {
        folder.run(&format!("--backtrack {mode} --chrono-threshold 0 --trace {mode} f.cnf"));
    }
    let (data, printed) = folder.view("ncb strong");
    let (ncb, strong) = data.split_once(r#"{"label":"strong""#).unwrap();
    assert!(!ncb.contains("reimply") && strong.contains("reimply"));
    assert_eq!(printed, "");
    let page = folder.read("page.html");
    assert_has(&page, "default-src 'none'");
    for reference in ["src=", "href=", "url(", "\nimport "] {
        assert!(!page.contains(reference), "{reference}");
    }
}

#[test]
fn a_symbol_cannot_become_markup() {
    let folder = Folder::new("symbols");
    let name = r#""name","var":1,"text":"</script><!--<img src=x onerror=alert(1)>""#;
    folder.trace("t", &[name, name]);
    let (data, _) = folder.view("t --range 2..");
    assert_eq!(data.matches(r"\u003c/script>\u003c!--\u003cimg").count(), 2);
    assert!(!data.contains('<'));
}

#[test]
fn a_range_starts_with_the_state_before_it() {
    let folder = Folder::new("range");
    let events = [
        r#""name","var":1,"text":"kept""#,
        r#""name","var":9,"text":"popped""#,
        r#""propagate","lit":9,"level":0,"reason":[9]"#,
        r#""pop","var":9"#,
        r#""decide","lit":1"#,
        r#""decide","lit":2"#,
        r#""decide","lit":3"#,
        r#""decide","lit":4"#,
        r#""explain","theory":1,"lit":5,"reason":[5,-1]"#,
        r#""hint","theory":1,"lit":5,"level":1"#,
        r#""transaction","theory":1,"removed":[],"added":[4,5],"prefix":0,"suffix":[4,5]"#,
        r#""backtrack","level":3,"survivors":[5]"#,
        r#""reimply","lit":2,"level":1,"reason":[2,-5]"#,
        r#""collapse","level":2"#,
        r#""restart""#,
    ];
    folder.trace("t", &events);
    let (data, _) = folder.view("t --range 15..15");
    let expected = [
        r#""level":2,"trail":["#,
        r#"{"lit":1,"level":1,"origin":"decide","reason":null,"spare":null},"#,
        r#"{"lit":2,"level":1,"origin":"reimply","reason":[2,-5],"spare":null},"#,
        r#"{"lit":3,"level":2,"origin":"decide","reason":null,"spare":null},"#,
        r#"{"lit":5,"level":1,"origin":"hint","reason":[5,-1],"spare":null}],"#,
        r#""names":{"1":"kept"},"stacks":{"1":[4,5]},"explained":null},"#,
        r#""skipped":14,"events":[{"event":"restart"}],"total":16,"#,
    ];
    assert_has(&data, &expected.concat());

    let (data, _) = folder.view("a t --range ..1 --range 16..");
    assert_has(&data, r#""skipped":0,"events":[{"event":"decide","lit":1}]"#);
    assert_has(&data, r#""skipped":15,"events":[{"event":"end"}]"#);
    assert_has(&folder.view("a t --range 16..").0, r#""skipped":3,"events":[]"#);
}

#[test]
fn a_long_trace_is_cut_with_advice() {
    let folder = Folder::new("long");
    folder.trace("t", &vec![r#""restart""#; 250_001]);
    let (data, printed) = folder.view("t");
    assert_eq!(data.matches("restart").count(), 250_000);
    assert_has(&printed, "has 250002 events");
    assert_has(&printed, "--range 250001..");
    let (data, printed) = folder.view("t --range 250001..");
    assert_eq!((data.matches("restart").count(), &*printed), (1, ""));
}

#[test]
fn a_trace_cut_short_is_shown_and_marked() {
    let folder = Folder::new("short");
    let whole = folder.read("a");
    for lost in [END.len(), END.len() + 5, whole.len() - HEADER.len()] {
        let text = &whole[..whole.len() - lost];
        folder.write("t", text);
        let (data, printed) = folder.view("t");
        let events = text.lines().skip(1).filter(|line| line.ends_with('}')).count();
        assert_has(&data, &format!(r#""total":{events},"complete":false"#));
        assert_has(&printed, "t is incomplete");
    }
}

#[test]
fn nonsense_gives_a_page() {
    let folder = Folder::new("nonsense");
    let events = [
        r#""collapse","level":1"#,
        r#""backtrack","level":4294967295,"survivors":[0]"#,
        r#""decide","lit":-2147483648"#,
        r#""decide","lit":-2147483648"#,
        r#""propagate","lit":0,"level":0,"reason":[]"#,
        r#""collapse","level":0"#,
        r#""reimply","lit":0,"level":7,"reason":[0]"#,
        r#""missed","lit":3,"level":7,"reason":[]"#,
        r#""transaction","theory":255,"removed":[],"added":[],"prefix":4294967295,"suffix":[1]"#,
        r#""pop","var":-2147483648"#,
        r#""pop","var":0"#,
    ];
    folder.trace("t", &events);
    assert_has(&folder.view("t --range 12..").0, r#""trail":[],"names":{},"stacks":{"255":[1]}"#);
}

#[test]
fn a_mistake_is_named_and_leaves_the_old_page() {
    let folder = Folder::new("mistakes");
    folder.write("p", "old");
    folder.write("text", "p cnf 0 0\n");
    folder.trace("bad", &[r#""restart""#, r#""decide","lit":"one""#]);
    for (args, reason) in [
        ("a", "--output"),
        ("a a a -o p", "unexpected argument"),
        ("absent -o p", "absent: cannot read"),
        ("text -o p", "text: this is not a trace"),
        ("a bad -o p", "bad: line 3"),
        ("a -o p --range 5", "expected FROM..TO"),
        ("a -o p --range 1..x", "expected FROM..TO"),
        ("a -o p --range 0..2", "count from 1"),
        ("a -o p --range 3..2", "must not end before"),
        ("a -o p --range 4..", "which is number 3"),
        ("a -o p --range 1.. --range 2..", "once for each trace"),
        ("a -o absent/p", "cannot write absent/p"),
        ("a -o .", "cannot write ."),
    ] {
        folder.refuses(args, reason);
    }
    assert_eq!(folder.read("p"), "old");
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new("overwrite");
    let trace = folder.read("a");
    folder.write("b", &trace);
    folder.refuses("a -o a", "would overwrite a");
    folder.refuses("b a -o ../overwrite/a", "would overwrite a");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a", folder.0.join("link")).unwrap();
        folder.refuses("a -o link", "would overwrite a");
    }
    fs::hard_link(folder.0.join("a"), folder.0.join("page.html")).unwrap();
    assert_has(&folder.view("a").0, r#""total":3"#);
    assert_eq!(folder.read("a"), trace);
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_page_and_nothing_else() {
    let folder = Folder::new("full");
    folder.write("p", "old");
    let output = Command::new("sh")
        .args(["-c", "trap '' XFSZ; ulimit -f 4; exec \"$0\" view a -o p"])
        .arg(env!("CARGO_BIN_EXE_chronosmt"))
        .current_dir(&folder.0)
        .output()
        .unwrap();
    assert_has(&String::from_utf8_lossy(&output.stderr), "cannot write p");
    assert_eq!((output.status.code(), &*folder.read("p"), folder.files()), (Some(2), "old", 2));
}
