//! Drives the solver named on the command line with rsmt2's presets, and prints its verdicts.

use std::env;

use rsmt2::{SmtConf, SmtRes, Solver};

fn main() -> SmtRes<()> {
    let program = env::args().nth(1).ok_or("name a solver")?;
    for mut conf in [SmtConf::z3(&program), SmtConf::cvc4(&program), SmtConf::yices_2(&program)] {
        conf.models();
        conf.incremental();
        let mut solver = Solver::new(conf, ())?;
        solver.declare_const("coins", "Int")?;
        solver.assert("(= (* 5 coins) 35)")?;
        solver.push(1)?;
        solver.assert("(> coins 7)")?;
        println!("{}", solver.check_sat()?);
        solver.pop(1)?;
        println!("{}", solver.check_sat()?);
        solver.kill()?;
    }
    Ok(())
}
