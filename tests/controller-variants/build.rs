//! Writes a file of the controller again for each edit that is to be run, as a module of its own.

#[allow(dead_code)]
mod decision_edits;
#[allow(dead_code)]
mod shield_edits;

use std::path::Path;
use std::{env, fs, io};

/// Writes `{name}.rs`, which has `VARIANTS`: each edit, its claim, and what `entry` makes of its module and text.
fn write(name: &str, file: &str, edits: &[(&str, &str, &str)], entry: impl Fn(&str, &str) -> String) -> io::Result<()> {
    let path = format!("../../crates/controller/src/{file}");
    println!("cargo::rerun-if-changed={path}");
    let source = fs::read_to_string(path)?;
    let (mut modules, mut table) = (String::new(), String::new());
    for (index, (old, new, claim)) in edits.iter().enumerate() {
        assert!(source.contains(old), "{file} no longer has {old:?}");
        let (module, text) = (format!("variant{index}"), source.replacen(old, new, 1));
        let stand_in = if file == "shield.rs" { "use super::IntoIterator;" } else { "" };
        modules += &format!("#[allow(unused, clippy::all)]\nmod {module} {{\n{stand_in}{text}}}\n");
        table += &format!("({:?}, {claim:?}, {}),\n", format!("{old} -> {new}"), entry(&module, &text));
    }
    let out = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join(format!("{name}.rs"));
    fs::write(out, format!("{modules}const VARIANTS: &[(&str, &str, Variant)] = &[\n{table}];\n"))
}

fn main() -> io::Result<()> {
    let permits = |module: &str, _: &str| format!("{module}::permits");
    write("decision", "decision.rs", decision_edits::DECISION, permits)?;
    write("wider_buffer", "decision.rs", &[decision_edits::WIDER_BUFFER], permits)?;
    write("bound", "decision.rs", decision_edits::BOUND, |module, _| format!("{module}::is_within_bound"))?;
    write("shield", "shield.rs", shield_edits::COMPILING, |module, text| {
        format!("(|config, state, targets, proposed| {module}::shield(config, state, targets, proposed), {text:?})")
    })
}
