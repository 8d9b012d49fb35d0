//! The readers of SMT-LIB, DIMACS and traces, on mutations of our own inputs. None may panic, and
//! what the solver makes of a text that it accepts must pass its own checks.

use std::io;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs};

use chronosmt::dimacs::{Cnf, Instance, Lrat};
use chronosmt::sat::{Config, Outcome};
use chronosmt::{Options, Session};
use chronosmt_fuzz::{Logic, Size, generate};
use chronosmt_lab::view::{Excerpt, Range, write_page};
use fastrand::Rng;

/// Numbers at the edges of what is stored, and tokens that change the meaning of what follows.
const ODD: &str = "0 1 -1 2 63 64 65 255 256 65536 1048577 2147483647 -2147483648 4294967295 \
    4294967296 18446744073709551616 0.0 1e9 ( ) () _ ! | \" ; #b #x0 par as let [] [0] {} null true";

struct Reader {
    name: &'static str,
    corpus: Vec<Vec<u8>>,
    read: fn(&[u8], u64),
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths
}

fn readers() -> [Reader; 3] {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let read = |path: PathBuf| fs::read_to_string(path).unwrap();
    let code = |text: String| {
        Vec::from_iter(text.lines().filter(|line| !line.starts_with(';'))).join("\n")
    };
    let written = files(&root.join("smtlib-tests"))
        .into_iter()
        .flat_map(|topic| files(&topic))
        .map(read)
        .map(code);
    let random =
        (0..64).map(|seed| generate(Logic::ALL[seed % 16], Size::Tiny, seed as u64).to_string());
    let cnf = |seed| {
        let mut rng = Rng::with_seed(seed);
        let clause = |_| format!("{} -{} {} 0\n", rng.u8(1..9), rng.u8(1..9), rng.i8(-9..0));
        format!("c made up\np cnf 9 30\n{}%\n0\n", String::from_iter((0..30).map(clause)))
            .into_bytes()
    };
    let trace = read(root.join("crates/trace/tests/version-1.jsonl")).into_bytes();
    [
        Reader {
            name: "smtlib",
            corpus: written.chain(random).map(String::into_bytes).collect(),
            read: smtlib,
        },
        Reader { name: "dimacs", corpus: (0..20).map(cnf).collect(), read: dimacs },
        Reader { name: "trace", corpus: vec![trace], read: replay_and_view },
    ]
}

fn smtlib(text: &[u8], seed: u64) {
    // Such a script could write anywhere, or lift the limits.
    let lower = String::from_utf8_lossy(text).to_lowercase();
    if ["channel", "timeout", "limit", "memory"].iter().any(|word| lower.contains(word)) {
        return;
    }
    let mut options = Options::default();
    (options.rlimit, options.check_models, options.check) = (300_000, true, seed.is_multiple_of(3));
    let mut session = Session::new(options, Vec::new());
    session.explain_errors(true);
    session.run(&b"(set-option :diagnostic-output-channel \"stdout\")"[..]).unwrap();
    session.run(text).unwrap();
    let replies = String::from_utf8(session.into_output()).unwrap();
    assert!(!replies.contains("INTERNAL ERROR"), "{replies}");
}

fn dimacs(text: &[u8], _: u64) {
    let Ok(cnf) = Cnf::parse(text) else { return };
    let mut instance =
        Instance::new(&cnf, Config::default(), Some(Box::new(Lrat::new(io::sink(), &cnf))));
    if instance.solver().solve(&[], &mut ()).unwrap() == Outcome::Sat {
        assert_eq!(cnf.first_falsified(&instance.model()), None);
    }
    instance.solver().set_observer(None).unwrap().finish().unwrap();
}

fn replay_and_view(text: &[u8], _: u64) {
    let is_valid = chronosmt_calculus::replay::replay(text).is_ok();
    match Excerpt::read(String::new(), text, Range::ALL) {
        Ok(excerpt) => write_page(&[excerpt], io::sink()).unwrap(),
        Err(error) => assert!(!is_valid, "the viewer refuses a valid trace: {error}"),
    }
}

/// A word, or a list or line, that has this byte.
fn piece(text: &[u8], rng: &mut Rng) -> std::ops::Range<usize> {
    let at = rng.usize(..text.len());
    let within = |is_border: &dyn Fn(&u8) -> bool| {
        let start = text[..at].iter().rposition(is_border).map_or(0, |border| border + 1);
        start..at + text[at..].iter().position(is_border).unwrap_or(text.len() - at)
    };
    match (rng.u8(..4), text[at..].iter().position(|&byte| byte == b'(')) {
        (0, _) => within(&|&byte| byte == b'\n'),
        (1, Some(offset)) => {
            let mut depth = 0;
            let closes = |&byte: &u8| {
                depth += i32::from(byte == b'(') - i32::from(byte == b')');
                depth == 0
            };
            at + offset
                ..text[at + offset..]
                    .iter()
                    .position(closes)
                    .map_or(text.len(), |end| at + offset + end + 1)
        }
        _ => within(&|byte| b" \n(),:[]{}".contains(byte)),
    }
}

fn mutate(corpus: &[Vec<u8>], seed: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed).fork();
    let original = &corpus[rng.usize(..corpus.len())];
    let mut text = original.clone();
    for _ in 0..rng.usize(1..5) {
        if text.is_empty() {
            break;
        }
        let place = piece(&text, &mut rng);
        let donor = if rng.bool() { original } else { &corpus[rng.usize(..corpus.len())] };
        let new = match rng.u8(..16) {
            0 => vec![rng.u8(..)],
            1 => Vec::new(),
            2 => [&text[place.clone()], b" ", &text[place.clone()]].concat(),
            3..7 => rng.choice(Vec::from_iter(ODD.split(' '))).unwrap().into(),
            7 if rng.bool() => return text[..place.start].to_vec(),
            _ => donor[piece(donor, &mut rng)].to_vec(),
        };
        text.splice(place, new);
    }
    text
}

/// Returns whether the input passed. One that fails, or takes longer than `patience`, is saved.
fn passes(reader: &Reader, seed: u64, patience: Duration) -> bool {
    let (text, started) = (mutate(&reader.corpus, seed), Instant::now());
    let passed =
        catch_unwind(|| (reader.read)(&text, seed)).is_ok() && started.elapsed() < patience;
    if !passed {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}-{seed}", reader.name));
        fs::write(&path, text).unwrap();
        eprintln!("{} failed after {:.1?}", path.display(), started.elapsed());
    }
    passed
}

#[test]
fn quick_share() {
    for reader in readers() {
        assert!((0..1500).all(|seed| passes(&reader, seed, Duration::MAX)));
    }
}

#[test]
#[ignore = "takes long; DURATION and FIRST_SEED choose the seconds and the seeds"]
fn long_run() {
    let number = |name, default: u64| env::var(name).map_or(default, |text| text.parse().unwrap());
    let (seconds, first, mut failures) = (number("DURATION", 3600), number("FIRST_SEED", 0), 0);
    for (reader, tenths) in readers().iter().zip([7, 1, 2]) {
        let (started, mut count) = (Instant::now(), 0);
        while started.elapsed() < Duration::from_secs(seconds) * tenths / 10 && failures < 30 {
            failures += u32::from(!passes(reader, first + count, Duration::from_secs(10)));
            count += 1;
        }
        println!("{}: {count} inputs in {:.0?}", reader.name, started.elapsed());
    }
    assert_eq!(failures, 0);
}
