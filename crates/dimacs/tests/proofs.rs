//! Proofs in both formats and every mode, against checkers that share no code with the writers.

mod checker;

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use checker::Summary;
use chronosmt_dimacs::{Cnf, Drat, Instance, Lrat, ProofError};
use chronosmt_sat::{Backtrack, Config, Event, Observer, Outcome, Solver};

/// A file in memory, which takes only so many bytes.
#[derive(Clone)]
struct Disk(Arc<Mutex<Vec<u8>>>, usize);

impl Disk {
    fn new(capacity: usize) -> Self {
        Self(Arc::default(), capacity)
    }

    fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut contents = self.0.lock().unwrap();
        if contents.len() + bytes.len() > self.1 {
            return Err(io::ErrorKind::StorageFull.into());
        }
        contents.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Format {
    writer: fn(Disk, &Cnf) -> Box<dyn Observer>,
    check: fn(&Cnf, &str) -> Result<Summary, String>,
}

const FORMATS: [Format; 2] = [
    Format { writer: |disk, cnf| Box::new(Drat::new(disk, cnf)), check: checker::drat },
    Format { writer: |disk, cnf| Box::new(Lrat::new(disk, cnf)), check: checker::lrat },
];

fn finish(instance: &mut Instance<'_>) -> io::Result<()> {
    instance.solver().set_observer(None).unwrap().finish()
}

/// Checks the answer in every mode and format. Returns it, and the deletions per format.
fn certify(cnf: &Cnf) -> (Outcome, [usize; 2]) {
    let (mut outcome, mut deletions) = (Outcome::Sat, [0; 2]);
    for &mode in Backtrack::ALL {
        for (format, deletions) in FORMATS.iter().zip(&mut deletions) {
            let mut config = Config::default();
            (config.backtrack, config.chrono_threshold, config.vivify_interval) = (mode, 0, 10);
            config.simplify_interval = 3;
            let disk = Disk::new(usize::MAX);
            let mut instance = Instance::new(cnf, config, Some((format.writer)(disk.clone(), cnf)));
            outcome = instance.solver().solve(&[], &mut ()).unwrap();
            finish(&mut instance).unwrap_or_else(|why| panic!("{mode:?}: {why}"));
            let summary =
                (format.check)(cnf, &disk.text()).unwrap_or_else(|why| panic!("{mode:?}: {why}"));
            assert_eq!(summary.refutes, outcome == Outcome::Unsat, "{mode:?}");
            assert!(summary.refutes || cnf.first_falsified(&instance.model()).is_none());
            *deletions += summary.deletions;
        }
    }
    (outcome, deletions)
}

fn formula(clauses: impl IntoIterator<Item = Vec<i32>>) -> Cnf {
    let words = clauses.into_iter().flat_map(|clause| clause.into_iter().chain([0]));
    Cnf::parse(words.map(|lit| format!("{lit} ")).collect::<String>().as_bytes()).unwrap()
}

fn pigeons(holes: i32) -> Cnf {
    let sits = |pigeon, hole| pigeon * holes + hole + 1;
    let mut clauses: Vec<Vec<i32>> =
        (0..=holes).map(|pigeon| (0..holes).map(|hole| sits(pigeon, hole)).collect()).collect();
    for (first, second) in (0..=holes).flat_map(|a| (0..a).map(move |b| (a, b))) {
        clauses.extend((0..holes).map(|hole| vec![-sits(first, hole), -sits(second, hole)]));
    }
    formula(clauses)
}

#[test]
fn random_formulas_with_repeats_tautologies_and_units() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut refuted = 0;
    for round in 0..120 {
        // Every fourth formula has numbers far apart.
        let (vars, stride) = (rng.i32(3..70), if round % 4 == 0 { 1_000_000 } else { 1 });
        let cnf = formula((0..vars * 9 / 2).map(|_| {
            let length = if rng.u8(..100) == 0 { rng.usize(1..3) } else { 3 };
            let mut clause: Vec<i32> = (0..length)
                .map(|_| rng.i32(1..=vars) * if rng.bool() { stride } else { -stride })
                .collect();
            clause.extend((rng.u8(..10) == 0).then_some(clause[0]));
            clause
        }));
        refuted += usize::from(certify(&cnf).0 == Outcome::Unsat);
    }
    assert!((20..100).contains(&refuted), "{refuted}");
}

#[test]
fn a_long_search_deletes_clauses() {
    let (outcome, deletions) = certify(&pigeons(6));
    assert_eq!(outcome, Outcome::Unsat);
    assert!(deletions.iter().all(|&count| count > 0), "{deletions:?}");
}

#[test]
fn formulas_that_are_refuted_as_they_are_read() {
    for text in [
        "0",
        "1 0 0 2 0",
        "1 0 -1 0",
        "1 1 0 -1 -1 0 2 3 0",
        "1 -1 0 1 0 -1 2 2 0 -2 -1 0",
        "-1 2 0 -2 3 3 0 -3 -1 0 1 0",
    ] {
        assert_eq!(certify(&Cnf::parse(text.as_bytes()).unwrap()).0, Outcome::Unsat, "{text}");
    }
}

#[test]
fn the_checkers_reject_bad_proofs() {
    let cnf = Cnf::parse(b"1 2 0 1 -2 0 -1 2 0 -1 -2 0").unwrap();
    assert!(checker::drat(&cnf, "1 0\n0").unwrap().refutes);
    for proof in ["0", "d 1 2 0\n1 0", "d 1 0"] {
        assert!(checker::drat(&cnf, proof).is_err(), "{proof}");
    }
    assert!(checker::lrat(&cnf, "5 1 0 1 2 0\n6 0 5 3 4 0").unwrap().refutes);
    for proof in ["5 1 0 1 0", "5 1 0 1 2 3 0", "5 0 1 2 0", "4 1 0 1 2 0", "4 d 2 0\n5 1 0 1 2 0"]
    {
        assert!(checker::lrat(&cnf, proof).is_err(), "{proof}");
    }
}

#[test]
fn a_failed_write_is_reported() {
    // The short proof fails at the end, and the long one in mid-search.
    for cnf in [pigeons(2), pigeons(7)] {
        for format in &FORMATS {
            let writer = (format.writer)(Disk::new(1), &cnf);
            let mut instance = Instance::new(&cnf, Config::default(), Some(writer));
            assert_eq!(instance.solver().solve(&[], &mut ()), Ok(Outcome::Unsat));
            assert_eq!(finish(&mut instance).unwrap_err().kind(), io::ErrorKind::StorageFull);
        }
    }
}

fn cause(error: io::Error) -> ProofError {
    error.downcast().unwrap()
}

#[test]
fn a_clause_from_elsewhere_leaves_no_proof() {
    let cnf = Cnf::parse(b"1 2 0").unwrap();
    for format in &FORMATS {
        let writer = (format.writer)(Disk::new(usize::MAX), &cnf);
        let mut instance = Instance::new(&cnf, Config::default(), Some(writer));
        instance.solver().add_clause(&[]);
        assert_eq!(cause(finish(&mut instance).unwrap_err()), ProofError::BeyondTheFile);
    }
}

#[test]
fn lrat_refuses_a_clause_that_does_not_follow() {
    let mut solver = Solver::default();
    let clause = [solver.new_var().positive(), solver.new_var().positive()];
    let mut lrat = Lrat::new(io::sink(), &Cnf::parse(b"1 2 0").unwrap());
    lrat.event(Event::Input(&clause));
    lrat.event(Event::Learn(&clause[..1]));
    assert_eq!(cause(lrat.finish().unwrap_err()), ProofError::NotImplied);
}
