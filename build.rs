//! Compiles the grammar in `grammar/` into a parser.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

/// Edits to the generated code, for speed: it is to run on the loop in `src/smtlib/driver.rs`,
/// which says why, and to pop its stack without a call.
const EDITS: [(&str, &str); 2] = [
    ("__state_machine::Parser::drive(", "crate::smtlib::driver::drive("),
    ("fn __pop_Variant", "#[inline(always)] fn __pop_Variant"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR")?);
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .set_out_dir(&out)
        .emit_rerun_directives(true)
        .process()?;

    let mut parser = fs::read_to_string(out.join("smtlib.rs"))?;
    for (old, new) in EDITS {
        if !parser.contains(old) {
            println!("cargo::warning=LALRPOP no longer generates `{old}`: parsing will be slower");
        }
        parser = parser.replace(old, new);
    }
    Ok(fs::write(out.join("parser.rs"), parser)?)
}
