//! Builds the library without Rust's standard library, then compiles and runs the C programs.

use std::path::Path;
use std::process::{Command, Output};

fn succeed(command: &mut Command) -> Output {
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

#[test]
fn the_c_programs_run_and_have_no_code_to_panic_with() {
    let folder = tempfile::tempdir().unwrap();
    let build = ["build", "--offline", "--package", "trackproof-controller-c", "--profile", "embedded", "--target-dir"];
    succeed(Command::new(env!("CARGO")).args(build).arg(folder.path()));
    let compile = |source: &str| {
        let program = folder.path().join(Path::new(source).file_stem().unwrap());
        let flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "-Iinclude", source];
        succeed(
            Command::new("cc")
                .args(flags)
                .arg(folder.path().join("embedded/libtrackproof_controller_c.a"))
                .arg("-o")
                .arg(&program),
        );
        program
    };
    succeed(&mut Command::new(compile("tests/contract.c")));
    succeed(&mut Command::new(compile("tests/profile.c")));

    let hills = compile("examples/hills.c");
    let said = String::from_utf8(succeed(&mut Command::new(&hills)).stdout).unwrap();
    let numbers: Vec<i64> = said.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert!(numbers[0] > 33_000 && (0..17_000).contains(&numbers[1]), "{said}");
    assert!(Command::new(&hills).arg("90").output().unwrap().stdout.starts_with(b"weak brake"));

    let example = compile("examples/approach.c");
    let said = String::from_utf8(succeed(&mut Command::new(&example)).stdout).unwrap();
    let numbers: Vec<i64> = said.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    assert!((7_000..=8_000).contains(&numbers[0]) && (0..2_000).contains(&numbers[1]), "{said}");
    assert!(Command::new(&example).arg("900").output().unwrap().stdout.starts_with(b"weak brake"));

    for (program, entry) in [(example, "tp_shield"), (hills, "tp_profile_shield")] {
        let symbols = String::from_utf8(succeed(Command::new("nm").arg(&program)).stdout).unwrap();
        assert!(symbols.contains(entry) && !symbols.contains("panic") && !symbols.contains("alloc"), "{symbols}");
    }
}
