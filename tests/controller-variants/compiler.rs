//! Edits of the shield that the controller would compile, but the proof does not.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::shield_edits::{COMPILING, NOT_COMPILING};

fn crates() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../crates")
}

/// Writes the shield with each edit as `variant{index}.rs`.
fn write_variants(folder: &Path, edits: &[(&str, &str, &str)]) {
    let source = fs::read_to_string(crates().join("controller/src/shield.rs")).unwrap();
    for (index, (old, new, _)) in edits.iter().enumerate() {
        assert!(source.contains(old), "shield.rs no longer has {old:?}");
        fs::write(folder.join(format!("variant{index}.rs")), source.replacen(old, new, 1)).unwrap();
    }
}

/// The compiler's errors in a crate with this root, one to a line.
fn errors(folder: &Path, root: &str) -> String {
    fs::write(folder.join("lib.rs"), root).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=short", "--cap-lints=allow"]);
    let output = rustc.arg("lib.rs").current_dir(folder).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.success(), errors.is_empty(), "{errors}");
    errors
}

#[test]
fn every_edit_compiles_in_the_controller() {
    let (folder, edits) = (tempfile::tempdir().unwrap(), [COMPILING, NOT_COMPILING].concat());
    for part in ["", "profile"] {
        let (from, to) = (crates().join("controller/src").join(part), folder.path().join(part));
        fs::create_dir_all(&to).unwrap();
        for file in fs::read_dir(from).unwrap().map(Result::unwrap).filter(|file| file.path().is_file()) {
            fs::copy(file.path(), to.join(file.file_name())).unwrap();
        }
    }
    write_variants(folder.path(), &edits);
    let root = fs::read_to_string(folder.path().join("lib.rs")).unwrap();
    let root = (0..edits.len()).fold(root, |root, index| format!("{root}mod variant{index};\n"));
    assert_eq!(errors(folder.path(), &root), "");
}

#[test]
fn an_edit_that_looks_at_the_list_a_position_or_an_input_does_not_compile_in_the_proof() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(crates().join("controller-proof/src/shield/stand_ins.rs"), folder.path().join("stand_ins.rs")).unwrap();
    let root = |count| {
        let module =
            |index| format!("mod variant{index} {{ use super::IntoIterator; include!(\"variant{index}.rs\"); }}");
        format!(
            "mod stand_ins; mod shipped {{ use super::stand_ins::*; {} }}",
            String::from_iter((0..count).map(module))
        )
    };
    write_variants(folder.path(), &[("", "", "")]);
    assert_eq!(errors(folder.path(), &root(1)), "");

    write_variants(folder.path(), NOT_COMPILING);
    let errors = errors(folder.path(), &root(NOT_COMPILING.len()));
    for (index, (_, new, code)) in NOT_COMPILING.iter().enumerate() {
        let is_its_error = |line: &str| line.starts_with(&format!("variant{index}.rs:")) && line.contains(code);
        assert!(errors.lines().any(is_its_error), "no {code} in variant {index}, {new}:\n{errors}");
    }
}
