//! Plain checkers of DRAT (without RAT steps) and LRAT, stricter than the public ones: a deletion
//! must name a live clause and takes effect even on a reason, and every hint must be needed.

use std::collections::{BTreeMap, BTreeSet};

use chronosmt_dimacs::Cnf;

/// What a proof with no bad step did.
#[derive(Default, PartialEq, Eq, Debug)]
pub struct Summary {
    pub refutes: bool,
    pub deletions: usize,
}

/// The numbers of a line up to each 0.
fn lists(line: &str) -> Vec<Vec<i32>> {
    let numbers: Vec<i32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
    assert_eq!(numbers.last(), Some(&0), "{line}");
    numbers[..numbers.len() - 1].split(|&number| number == 0).map(Vec::from).collect()
}

fn set(clause: &[i32]) -> Vec<i32> {
    BTreeSet::from_iter(clause).into_iter().copied().collect()
}

pub fn drat(cnf: &Cnf, proof: &str) -> Result<Summary, String> {
    // Variables are renumbered so that values fit in a table.
    let vars = set(&cnf.clauses().flatten().map(|lit| lit.abs()).collect::<Vec<_>>());
    let code = |lit: &i32| 2 * vars.binary_search(&lit.abs()).unwrap() + usize::from(*lit < 0);
    let encode = |clause: &[i32]| set(clause).iter().map(code).collect::<Vec<_>>();
    let mut clauses: Vec<Vec<usize>> = cnf.clauses().map(encode).collect();
    let mut summary = Summary::default();
    for line in proof.lines() {
        let clause = encode(&lists(line.trim_start_matches("d "))[0]);
        if line.starts_with("d ") {
            let place = clauses.iter().position(|live| *live == clause);
            clauses.swap_remove(place.ok_or(format!("not live: {line}"))?);
            summary.deletions += 1;
        } else if follows(&clause, &clauses, vars.len()) {
            summary.refutes = clause.is_empty();
            clauses.push(clause);
        } else {
            return Err(format!("not implied: {line}"));
        }
    }
    Ok(summary)
}

fn follows(clause: &[usize], clauses: &[Vec<usize>], vars: usize) -> bool {
    let mut is_false = vec![false; 2 * vars];
    clause.iter().for_each(|&lit| is_false[lit] = true);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for clause in clauses {
            let mut open = clause.iter().filter(|&&lit| !is_false[lit]);
            match (open.next(), open.next()) {
                (None, _) => return true,
                (Some(&unit), None) => changed |= !std::mem::replace(&mut is_false[unit ^ 1], true),
                _ => {}
            }
        }
    }
    false
}

pub fn lrat(cnf: &Cnf, proof: &str) -> Result<Summary, String> {
    let mut clauses: BTreeMap<i32, Vec<i32>> = (1..).zip(cnf.clauses().map(Vec::from)).collect();
    let mut last = clauses.len() as i32;
    let mut summary = Summary::default();
    for line in proof.lines() {
        let (id, rest) = line.split_once(' ').unwrap();
        if let Some(ids) = rest.strip_prefix("d ") {
            for id in &lists(ids)[0] {
                clauses.remove(id).ok_or(format!("not live: {line}"))?;
                summary.deletions += 1;
            }
            continue;
        }
        let (id, [clause, hints]) = (id.parse().unwrap(), lists(rest).try_into().unwrap());
        if id <= last || chain(&clause, &hints, &clauses).is_none() {
            return Err(format!("bad step: {line}"));
        }
        (last, summary.refutes) = (id, clause.is_empty());
        clauses.insert(id, clause);
    }
    Ok(summary)
}

fn chain(clause: &[i32], hints: &[i32], clauses: &BTreeMap<i32, Vec<i32>>) -> Option<()> {
    let mut falsified: BTreeSet<i32> = clause.iter().copied().collect();
    let mut unused = BTreeSet::new();
    for (position, hint) in hints.iter().enumerate() {
        let hint = clauses.get(hint)?;
        unused.retain(|lit| !hint.contains(lit));
        match Vec::from_iter(hint.iter().filter(|lit| !falsified.contains(lit)))[..] {
            [] => return (position + 1 == hints.len() && unused.is_empty()).then_some(()),
            [&unit] if falsified.insert(-unit) => _ = unused.insert(-unit),
            _ => return None,
        }
    }
    None
}
