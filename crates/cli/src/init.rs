//! `trackproof init`

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::Report;

use crate::output::{Outcome, refuse, write};
use crate::support_files::schema_text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The file to write
    #[arg(default_value = "layout.yaml")]
    file: PathBuf,
    /// Overwrite it if it exists
    #[arg(long)]
    force: bool,
}

pub fn run(Arguments { file, force }: &Arguments) -> Outcome {
    if !force && file.symlink_metadata().is_ok() {
        return Err(refuse(file, "the file exists already", "give another name, or add --force to overwrite it"));
    }
    write(file, include_str!("starter.yaml"))?;
    // The layout's first line names it.
    let schema = Some(file.with_file_name("trackproof.schema.json")).filter(|_| file.is_file());
    schema.iter().filter(|it| it.symlink_metadata().is_err()).try_for_each(|path| write(path, &schema_text()))?;
    let name = file.display().to_string();
    Ok(Report::new(
        0,
        format!("wrote {name}; prove it with `trackproof compose {name}`\n"),
        json!({"file": name, "schema": schema.map(|path| path.display().to_string())}),
    ))
}
