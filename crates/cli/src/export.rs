//! `trackproof export`

mod contents;
mod folder;

use std::path::PathBuf;

use serde_json::json;
use trackproof_check::Report;
use trackproof_check::bundle::{Manifest, paths};

use crate::output::{Outcome, with_progress};
use crate::source::{Source, exit_code, read};
use contents::Extras;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The folder to write: a new or empty one, or an unchanged bundle, which is replaced
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// Replace a bundle even if it has been changed or added to
    #[arg(long)]
    force: bool,
    /// Decides the simulator's runs, if the layout has a service
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

pub fn run(Arguments { source, out, force, seed }: &Arguments) -> Outcome {
    folder::may_replace(out, &source.file, *force)?;
    let (bytes, mut reading) = read(&source.file)?;
    let routes_file = reading.routes_file.take();
    let mut judged = source.judge_reading(reading, &bytes, None)?;
    let extras = Extras::new(source, &mut judged, *seed)?;
    let files = match with_progress("writing the evidence", |_| extras.files(&judged)) {
        Ok(files) => files,
        Err(reason) => {
            let json = json!({"verdict": "unknown", "reason": reason, "out": null, "written": []});
            let text = format!("unknown: no bundle was written: {reason}\n{}", judged.scope_rows());
            return Ok(source.completed(Report::new(3, text, json), &judged));
        }
    };
    let inputs =
        || routes_file.iter().map(|(name, bytes)| (name.as_str(), &bytes[..])).chain([(paths::LAYOUT, &bytes[..])]);
    let files = || files.iter().map(|file| (file.path.as_str(), file.text.as_bytes())).chain(inputs());
    let verdict = judged.verdict.name();
    let (manifest, digest) = Manifest::new(verdict, files()).seal();
    // The search may have taken long.
    folder::may_replace(out, &source.file, *force)?;
    folder::write(out, files().chain([(paths::MANIFEST, manifest.as_bytes())]))?;

    // The proof stands, but an assumption of it is false of the simulator.
    let (exit_code, verdict) = match exit_code(&judged.verdict) {
        0 | 3 if extras.is_contradicted() => (1, "breached"),
        code => (code, verdict),
    };
    let (count, title, out) = (files().count() + 1, source.title(&judged.layout), out.display().to_string());
    let text = format!(
        "{verdict}: the evidence on {title} is in {out}\n{}  read        {out}/report.html\n  \
         check       trackproof check {out}\n  digest      {digest}\n",
        judged.scope_rows()
    );
    let findings = judged.verdict.findings();
    let json = json!({"verdict": verdict, "out": out, "files": count, "digest": digest, "findings": findings, "written": [out]});
    Ok(source.completed(Report::new(exit_code, text, json), &judged))
}
