//! Schedules three jobs on one machine through the Rust API: `cargo run --example scheduling`.

use std::error::Error;

use chronosmt::{Answer, Op, Options, Solver, Sort, Term};

const JOBS: [(&str, i64); 3] = [("cut", 2), ("weld", 4), ("paint", 3)];

fn main() -> Result<(), Box<dyn Error>> {
    let mut solver = Solver::new(Options::default());
    let zero = solver.number(0);
    let mut rules = Vec::new();
    let mut spans: Vec<(Term, Term)> = Vec::new();
    for (name, duration) in JOBS {
        let start = solver.declare_const(name, Sort::REAL)?;
        let duration = solver.number(duration);
        let end = solver.apply(Op::Add, &[start, duration])?;
        rules.push(solver.apply(Op::Ge, &[start, zero])?);
        for &(other_start, other_end) in &spans {
            let before = solver.apply(Op::Le, &[end, other_start])?;
            let after = solver.apply(Op::Le, &[other_end, start])?;
            rules.push(solver.apply(Op::Or, &[before, after])?);
        }
        spans.push((start, end));
    }
    for rule in rules {
        solver.assert(rule)?;
    }

    // Each deadline is tried in a frame of its own, so what was learned from the rules is kept.
    for deadline in [9, 8] {
        solver.push();
        let limit = solver.number(deadline);
        for &(_, end) in &spans {
            let on_time = solver.apply(Op::Le, &[end, limit])?;
            solver.assert_tracked(on_time)?;
        }
        match solver.check()? {
            Answer::Sat => {
                println!("All can be done by {deadline}:");
                for (&(name, _), &(start, _)) in JOBS.iter().zip(&spans) {
                    println!("  {name} starts at {}", solver.value(start)?);
                }
            }
            Answer::Unsat => {
                println!("Not all can be done by {deadline}; these clash:");
                for term in solver.unsat_core()? {
                    println!("  {}", solver.display(term)?);
                }
            }
            Answer::Unknown(reason) => println!("No answer for {deadline}: {reason}"),
        }
        solver.pop()?;
    }
    Ok(())
}
