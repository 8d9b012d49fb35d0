//! `chronosmt compare` from the outside. Shell scripts stand in for other solvers.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

/// A folder to work in, with three benchmarks under `set`.
struct Bench(PathBuf);

impl Bench {
    fn new(name: &str) -> Bench {
        let bench = Bench(Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare").join(name));
        if bench.0.exists() {
            fs::remove_dir_all(&bench.0).unwrap();
        }
        bench.write("set/one/a.smt2", "(check-sat)(assert false)(check-sat)");
        bench.write("set/one/b.smt2", "(assert false)(check-sat)");
        bench.write("set/two/c.cnf", "p cnf 1 1\n1 0\n");
        bench.write("set/two/notes.txt", "");
        bench
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap_or_default()
    }

    /// The flag that enters this script as a solver.
    fn solver(&self, label: &str, script: &str) -> String {
        self.write(label, script);
        // A tab, because `command` splits at spaces.
        format!("--solver={label}:sh\t{label}")
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_chronosmt"));
        command.args(line.split(' ')).current_dir(&self.0);
        command
    }

    /// The exit status, and all that was printed.
    fn run(&self, line: &str) -> (i32, String) {
        let output = self.command(line).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code().unwrap(), text)
    }

    fn stored_runs(&self) -> usize {
        self.read("compare.jsonl").matches("{\"run\"").count()
    }

    fn refuses(&self, line: &str, reason: &str) {
        let (status, text) = self.run(line);
        assert!(status == 2 && text.contains(reason), "{line}: {status}: {text}");
    }
}

fn eventually(condition: impl Fn() -> bool) -> bool {
    (0..6000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        condition()
    })
}

#[test]
fn runs_configurations_and_reports_again_from_the_file() {
    let bench = Bench::new("reports");
    let (status, summary) = bench.run(
        "compare set --config default --config mine:backtrack=lazy,chrono-threshold=0 \
         --seeds 1,2 --jobs 2 --families",
    );
    assert_eq!((status, bench.stored_runs()), (0, 12), "{summary}");
    assert!(summary.contains("Family set/one: 2 files") && summary.contains("set: 3 files"));
    assert!(bench.read("compare.jsonl").contains(r#"["--time-theories=false","--backtrack=lazy""#));

    fs::remove_dir_all(bench.0.join("set")).unwrap();
    let again = bench.run("compare --families --csv r.csv --html r.html --cactus r.svg");
    assert_eq!(again, (0, summary));
    let csv = bench.read("r.csv");
    assert!(csv.contains(r#""set/one/a.smt2","set/one","set","mine",2,"solved","su""#), "{csv}");
    assert!(csv.contains("\"conflicts\"") && csv.matches("\"solved\"").count() == 12);
    assert!(bench.read("r.html").contains("propagations"));
    assert!(bench.read("r.svg").starts_with("<svg xmlns"));
}

#[test]
fn a_disagreement_gives_status_1() {
    let bench = Bench::new("disagreement");
    let liar = bench.solver("liar", "echo sat; echo sat");
    let (status, text) = bench.run(&format!("compare set/one/a.smt2 {liar} --config default"));
    assert_eq!(status, 1);
    assert!(text.contains("relative to liar"));
    assert!(text.contains("one/a.smt2: check 2 is sat for liar but unsat for default"), "{text}");
}

#[test]
fn failures_are_told_apart() {
    for (label, script, limit, status) in [
        ("spins", "while :; do :; done", "--timeout=0.05", "timeout"),
        ("sleeps", "sleep 600", "--timeout=0.05", "timeout"),
        ("grows", "x=x; for _ in $(seq 26); do x=$x$x; done", "--memory=32", "memout"),
        ("shrugs", "echo unknown", "--timeout=600", "unknown"),
        ("objects", "echo '(error \"no\")'; echo sat", "--timeout=600", "error"),
        ("dies", "kill -SEGV $$", "--timeout=600", "crash"),
    ] {
        let bench = Bench::new(label);
        let solver = bench.solver(label, script);
        assert_eq!(bench.run(&format!("compare set/two {solver} {limit}")).0, 0);
        let stored = bench.read("compare.jsonl");
        assert!(stored.contains(&format!(r#""status":"{status}""#)), "{stored}");
    }
}

#[test]
fn an_interrupt_kills_the_group_and_resuming_repeats_nothing() {
    let bench = Bench::new("interrupt");
    let script = "basename \"$1\" >> log
        case $1 in *b.smt2) [ -e pid ] || { sleep 600 & echo $! > pid; wait; }; esac
        echo unknown";
    let line = format!("compare set --timeout 600 {}", bench.solver("slow", script));
    let mut child = bench.command(&line).stderr(Stdio::null()).spawn().unwrap();
    let started = eventually(|| bench.read("pid").ends_with('\n') && bench.stored_runs() == 1);
    let second = bench.run(&line);
    Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap();
    assert_eq!((started, child.wait().unwrap().code()), (true, Some(130)));
    assert!(second.1.contains("another comparison is writing"), "{second:?}");
    if cfg!(target_os = "linux") {
        let stat = format!("/proc/{}/stat", bench.read("pid").trim());
        assert!(eventually(|| fs::read_to_string(&stat).ok().is_none_or(|s| s.contains(") Z"))));
    }

    bench.write("compare.jsonl", &(bench.read("compare.jsonl") + "{\"run\":{\"entr"));
    assert_eq!((bench.run(&line).0, bench.stored_runs()), (0, 3));
    assert_eq!(bench.run(&line).0, 0);
    assert_eq!(bench.read("log"), "a.smt2\nb.smt2\nb.smt2\nc.cnf\n");
}

#[test]
fn mistakes_are_refused_before_anything_runs() {
    let bench = Bench::new("mistakes");
    for (arguments, reason) in [
        ("set --config backtrack=never", "backtrack takes"),
        ("set --config colour=red", "no option colour"),
        ("set --config seed=1", "--seeds"),
        ("set --config a: --config a:check", "two entrants"),
        ("set --solver ./missing", "cannot find the program"),
        ("set --solver 'sh", "open quote"),
        ("set --baseline nobody", "no entrant"),
        ("set --timeout nan", "expected"),
        ("set --csv compare.jsonl", "would overwrite"),
        ("set --html set/two/c.cnf", "would overwrite"),
        ("set --html missing/r.html", "cannot write"),
        ("set --results set/two/c.cnf", "not a results file"),
        ("set/two/notes.txt", "no .smt2 or .cnf"),
        ("--config default", "PATH"),
    ] {
        bench.refuses(&format!("compare {arguments}"), reason);
        assert_eq!(bench.read("compare.jsonl"), "");
    }
    assert_eq!(bench.read("set/two/c.cnf"), "p cnf 1 1\n1 0\n");
}

#[test]
fn resuming_another_experiment_is_refused() {
    let bench = Bench::new("other");
    assert_eq!(bench.run("compare set/two").0, 0);
    bench.refuses("compare set --timeout 5", "other limits (10 s, 4096 MiB)");
    bench.refuses("compare set --config default:check", "another command");
    bench.write("compare.jsonl", &bench.read("compare.jsonl").replace("build\":\"", "build\":\"9"));
    bench.refuses("compare set", "has changed");
    assert_eq!((bench.run("compare set --allow-rebuilt").0, bench.stored_runs()), (0, 3));
}

#[test]
fn a_file_may_be_named_compare() {
    let bench = Bench::new("name");
    bench.write("compare", "(check-sat)");
    for line in ["./compare", "-- compare"] {
        assert_eq!(bench.run(line), (0, "sat\n".to_owned()));
    }
    assert!(bench.run("--help").1.contains("\n  compare  "));
}
