//! `trackproof schema`, `completions` and `man`: files for editors, shells and manual readers.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Command;
use clap_complete::Shell;
use serde_json::json;
use trackproof_check::Report;

use crate::output::{Outcome, refuse, write, written};

pub fn schema_text() -> String {
    format!("{:#}\n", trackproof_schema::schema())
}

pub fn schema() -> Report {
    Report::new(0, schema_text(), trackproof_schema::schema())
}

pub fn completions(shell: Shell, mut program: Command) -> Report {
    let mut script = Vec::new();
    let name = program.get_name().to_owned();
    clap_complete::generate(shell, &mut program, name, &mut script);
    let script = String::from_utf8_lossy(&script).into_owned();
    Report::new(0, script.clone(), json!({"shell": shell.to_string(), "script": script}))
}

fn page(command: &Command, folder: &Path) -> Outcome<String> {
    let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
    let path: PathBuf = folder.join(page.get_filename());
    page.render(&mut text)
        .map_err(|error| refuse(&path, &error.to_string(), "report this as a fault of trackproof"))?;
    write(&path, &String::from_utf8_lossy(&text)).map(|()| path.display().to_string())
}

/// A page for each program and each command.
pub fn man(folder: &Path, programs: [Command; 2]) -> Outcome {
    let unwritable =
        |error: std::io::Error| refuse(folder, &format!("cannot make the folder: {}", error.kind()), "give another");
    fs::create_dir_all(folder).map_err(unwritable)?;
    let mut files = Vec::new();
    for mut program in programs.map(|program| program.disable_help_subcommand(true)) {
        program.build();
        for command in [&program].into_iter().chain(program.get_subcommands()) {
            // `trackproof check` and `trackproof-check` share a page.
            let file = page(command, folder)?;
            files.extend(Some(file).filter(|file| !files.contains(file)));
        }
    }
    Ok(Report::new(0, written(&files), json!({"written": files})))
}
