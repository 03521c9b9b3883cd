//! `trackproof import`

mod flags;
mod text;

use std::path::{Path, PathBuf};

use serde_json::json;
use trackproof_check::Report;
use trackproof_import::{Error, import, read_stock};

use crate::output::{Outcome, blame, merged, refuse, spare, with_progress, write};
use crate::source::contents;

#[derive(clap::Args)]
pub struct Arguments {
    /// railML 2 or 3, RailJSON, OpenStreetMap XML or PBF, or a TTOBench track
    file: PathBuf,
    /// The layout to write
    #[arg(long, short, value_name = "OUT", default_value = "layout.yaml")]
    out: PathBuf,
    /// Overwrite it if it exists
    #[arg(long)]
    force: bool,
    /// RailJSON rolling stock; give the flag once for each type of train
    #[arg(long, value_name = "FILE")]
    stock: Vec<PathBuf>,
    #[command(flatten)]
    flags: flags::Flags,
}

/// Hands a file's contents to a reader.
fn read<T>(path: &Path, reader: impl FnOnce(&[u8]) -> Result<T, Error>) -> Outcome<T> {
    let bytes = contents(path, "give the path of a file that you may read")?;
    reader(&bytes).map_err(blame(path))
}

pub fn run(Arguments { file, out, force, stock, flags }: &Arguments) -> Outcome {
    stock.iter().chain([file]).try_for_each(|input| spare(input, out))?;
    if !force && out.symlink_metadata().is_ok() {
        return Err(refuse(out, "the file exists already", "give another name with --out, or --force to overwrite it"));
    }
    let mut settings = flags.settings();
    settings.stock = stock.iter().map(|path| read(path, read_stock)).collect::<Outcome<_>>()?;
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let imported = with_progress("importing", |_| read(file, |bytes| import(&name, bytes, &settings)))?;
    write(out, &imported.layout)?;
    let out = out.display().to_string();
    let json = merged([json!({"verdict": "imported", "out": out, "written": [out]}), json!(imported.summary)]);
    Ok(Report::new(0, text::summary(&imported.summary, &out), json))
}
