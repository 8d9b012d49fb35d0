//! Files as they are found, and files that are no DIMACS.

use chronosmt_dimacs::{Cnf, Instance, Problem, Warning};
use chronosmt_sat::{Config, Outcome};

fn read(text: &str) -> (Vec<Vec<i32>>, Vec<Warning>) {
    let cnf = Cnf::parse(text.as_bytes()).unwrap();
    (cnf.clauses().map(Vec::from).collect(), cnf.warnings().to_vec())
}

fn model(cnf: &Cnf) -> Option<Vec<i32>> {
    let mut instance = Instance::new(cnf, Config::default(), None);
    (instance.solver().solve(&[], &mut ()).unwrap() == Outcome::Sat).then(|| instance.model())
}

#[test]
fn layout_does_not_matter() {
    for text in [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "p cnf 3 2\n1 -2 0 3 0",
        "c 9 0\n\n p\tcnf  3 2 c 9\n1\nc 9\n-2 c 9 0\n 0\n\t3\n0\nc end",
        "\u{feff}c\r\np cnf 3 2\r\n1 -2 0\r\n3 0\r\n",
        "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n\n",
    ] {
        assert_eq!(read(text), (vec![vec![1, -2], vec![3]], vec![]), "{text}");
    }
    assert_eq!(read("p cnf 0 0"), (vec![], vec![]));
    assert_eq!(read("p cnf 1 2\n0 1 1 -1 0"), (vec![vec![], vec![1, 1, -1]], vec![]));
}

#[test]
fn flaws_get_warnings() {
    for (text, warning) in [
        ("1 -2 0", Warning::NoHeader),
        ("p cnf 2 1\n1 -2", Warning::UnendedClause),
        ("p cnf 2 1\n1 -2\n%\n0", Warning::UnendedClause),
        ("p cnf 1 1\n1 -2 0", Warning::VariableCount { declared: 1, highest: 2 }),
        ("p cnf 2 0\n1 -2 0", Warning::ClauseCount { declared: 0, found: 1 }),
        (
            "p cnf 2 99999999999999999999999\n1 -2 0",
            Warning::ClauseCount { declared: u64::MAX, found: 1 },
        ),
        (
            "p cnf 5000000000 1\n1 -2 0",
            Warning::UnusedVariables { declared: 5_000_000_000, used: 2 },
        ),
    ] {
        assert_eq!(read(text), (vec![vec![1, -2]], vec![warning]), "{text}");
    }
}

#[test]
fn errors_name_their_line() {
    let word = |text: &str| Problem::NotALiteral(text.to_owned());
    for (text, line, problem) in [
        ("", 1, Problem::NoFormula),
        ("c\np wcnf 1 1\n", 2, Problem::BadHeader),
        ("p cnf 1\n1 0", 1, Problem::BadHeader),
        ("p cnf -1 1", 1, Problem::BadHeader),
        ("p cnf 1 1\np cnf 1 1", 2, Problem::MisplacedHeader),
        ("1 0\r\np cnf 1 1", 2, Problem::MisplacedHeader),
        ("p cnf 1 1\n\n1 x1 0", 3, word("x1")),
        ("p cnf 2 1\n1-2 0", 2, word("1-2")),
        ("1 -\n2 0", 1, word("-")),
        ("1 -0", 1, word("-0")),
        ("1 \0é", 1, word("\\x00\\xc3\\xa9")),
        ("1 0\n-2147483648\n0", 2, Problem::VariableTooLarge),
        ("99999999999999999999999 0", 1, Problem::VariableTooLarge),
    ] {
        let error = Cnf::parse(text.as_bytes()).unwrap_err();
        assert_eq!((error.line, error.problem), (line, problem), "{text}");
    }
}

#[test]
fn models_use_the_numbers_of_the_file() {
    let sparse = Cnf::parse(b"p cnf 2147483647 2\n-2147483647 0 2147483647 7 0").unwrap();
    assert_eq!(model(&sparse), Some(vec![7, -i32::MAX]));
    assert_eq!(sparse.first_falsified(&[7, -i32::MAX]), None);
    assert_eq!(sparse.first_falsified(&[-7, 8, -i32::MAX]), Some(1));
    assert_eq!(model(&Cnf::parse(b"p cnf 5 1\n2 0").unwrap()).unwrap().len(), 5);
}

#[test]
fn any_text_gives_an_error_or_a_sound_answer() {
    let pieces =
        ["p cnf ", "c", "%", "-", "0", "1", "2", "99999", " ", " ", " 0 ", "\n", "\r", "é"];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut models = 0;
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..12)).map(|_| rng.choice(pieces).unwrap()).collect();
        match Cnf::parse(text.as_bytes()) {
            Err(error) => assert!(error.line <= text.split(['\n', '\r']).count(), "{text}"),
            Ok(cnf) => {
                if let Some(model) = model(&cnf) {
                    assert_eq!(cnf.first_falsified(&model), None, "{text}");
                    models += 1;
                }
            }
        }
    }
    assert!(models > 100, "{models}");
}
