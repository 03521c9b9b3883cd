//! Writes a file of the controller again for each edit that is to be run, as a module of its own.

#[allow(dead_code)]
mod decision_edits;
mod profile_edits;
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

/// The files of the module `profile` that decide. Each uses only those before it.
const PROFILE: [&str; 7] = ["ranges", "odometry", "ground", "surge", "targets", "walk", "decision"];

fn read_profile(file: &str) -> io::Result<String> {
    let path = format!("../../crates/controller/src/profile/{file}.rs");
    println!("cargo::rerun-if-changed={path}");
    Ok(fs::read_to_string(path)?.replace("#[inline(always)]", "").replace("pub(super)", "pub(crate)"))
}

/// Writes `profile.rs`. To save the compiler's time, an edit takes the files before its own from a copy that all share.
fn write_profile() -> io::Result<()> {
    let machine = read_profile("machine")?;
    let mut modules = machine[machine.find("macro_rules! values").expect("machine.rs has the macro")..].to_owned();
    let sources = PROFILE.map(read_profile).into_iter().collect::<io::Result<Vec<_>>>()?;
    let mut add = |name: &str, first: usize, edit: &dyn Fn(&str) -> String| {
        modules += &format!("#[allow(unused, clippy::all)]\nmod {name} {{\nuse super::names::*;\n");
        for (place, (file, source)) in PROFILE.iter().zip(&sources).enumerate() {
            let text = if place == first { edit(source) } else { source.clone() };
            modules += &match place < first {
                true => format!("pub(crate) use super::shared::{file};\n"),
                false => format!("pub(crate) mod {file} {{\n{text}}}\n"),
            };
        }
        modules += "}\n";
    };
    add("shared", 0, &str::to_owned);
    let mut table = String::new();
    for (index, (file, old, new, claim)) in profile_edits::PROFILE.iter().enumerate() {
        let first = PROFILE.iter().position(|known| known == file).expect("it is a file that decides");
        assert!(sources[first].contains(old), "{file}.rs no longer has {old:?}");
        add(&format!("variant{index}"), first, &|source| source.replacen(old, new, 1));
        let part = match *file {
            "odometry" => format!("error_after: variant{index}::odometry::error_after"),
            _ => format!("shield: variant{index}::decision::shield"),
        };
        table += &format!(
            "({:?}, {claim:?}, ProfileCode {{ {part}, ..ProfileCode::SHIPPED }}),\n",
            format!("{old} -> {new}")
        );
    }
    let out = Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("profile.rs");
    fs::write(out, format!("{modules}const VARIANTS: &[(&str, &str, ProfileCode)] = &[\n{table}];\n"))
}

fn main() -> io::Result<()> {
    write_profile()?;
    let permits = |module: &str, _: &str| format!("{module}::permits");
    write("decision", "decision.rs", decision_edits::DECISION, permits)?;
    write("wider_buffer", "decision.rs", &[decision_edits::WIDER_BUFFER], permits)?;
    write("bound", "decision.rs", decision_edits::BOUND, |module, _| format!("{module}::is_within_bound"))?;
    write("shield", "shield.rs", shield_edits::COMPILING, |module, text| {
        format!("(|config, state, targets, proposed| {module}::shield(config, state, targets, proposed), {text:?})")
    })
}
