//! Drives the solver named on the command line with easy-smt's presets, and prints its verdicts.

use std::{env, io};

use easy_smt::ContextBuilder;

fn main() -> io::Result<()> {
    let program = env::args().nth(1).ok_or_else(|| io::Error::other("name a solver"))?;
    for preset in [ContextBuilder::with_z3_defaults, ContextBuilder::with_cvc5_defaults] {
        let mut context = preset(&mut ContextBuilder::new()).solver(&program).build()?;
        let coins = context.declare_const("coins", context.int_sort())?;
        context
            .assert(context.eq(context.times(context.numeral(5), coins), context.numeral(35)))?;
        println!("{:?}", context.check()?);
        for (_, value) in context.get_value(vec![coins])? {
            println!("{}", context.display(value));
        }
        context.assert(context.gt(coins, context.numeral(7)))?;
        println!("{:?}", context.check()?);
        context.exit()?;
    }
    Ok(())
}
