//! `trackproof proofs`

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};
use trackproof_check::{Rejection, Report, delay_schema, freeze, schema};
use trackproof_kernel::{Schema, System, SystemProof};
use trackproof_model::{fouls, service, signalled, system};
use trackproof_prover::{Deadline, Outline, prove_system};

use crate::output::{Outcome, with_progress, write};
use crate::source::duration;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Model {
    /// Of trains on a layout: proofs/model.json
    Safety,
    /// Of trains on a layout with `fouls`, or `fouling` beyond a leg: proofs/fouls.json
    Fouls,
    /// Of trains under a layout's own signalling: proofs/signalled.json
    Signalled,
    /// Of a timetabled service: proofs/delay.json
    Delay,
}

impl Model {
    fn system(self) -> System {
        match self {
            Self::Safety => system(),
            Self::Fouls => fouls::system(),
            Self::Signalled => signalled::system(),
            Self::Delay => service::system(),
        }
    }

    fn stored(self) -> Result<&'static Schema, Rejection> {
        match self {
            Self::Safety => schema(),
            Self::Fouls => trackproof_check::Model::MovingBlockFouls2.schema(),
            Self::Signalled => trackproof_check::Model::Signalled2.schema(),
            Self::Delay => delay_schema(),
        }
    }

    fn outline(self) -> Outline {
        let own =
            if matches!(self, Self::Signalled) { include_str!("../../../proofs/signalled.outline.txt") } else { "" };
        Outline::parse(&[include_str!("../../../proofs/outline.txt"), own].concat())
    }
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Which model
    #[arg(long, value_enum, default_value = "safety")]
    model: Model,
    /// Search for every proof again, and write them here; the next build takes them in
    #[arg(long, value_name = "OUT")]
    regenerate: Option<PathBuf>,
    /// Write the model itself here, as later releases will read it
    #[arg(long, value_name = "OUT", conflicts_with = "regenerate")]
    freeze: Option<PathBuf>,
    /// Hard limit on the search
    #[arg(long, value_name = "TIME", default_value = "10min", value_parser = duration)]
    timeout: Duration,
}

/// One line for each proof, so that a change to the model makes a readable diff.
fn to_text(proof: &SystemProof) -> String {
    let lines = |part: Value| {
        let entries = part.as_object().into_iter().flatten().map(|(name, value)| format!("{}: {value}", json!(name)));
        entries.collect::<Vec<_>>().join(",\n")
    };
    format!(
        "{{\"proofs\": {{\n{}\n}},\n\"witnesses\": {{\n{}\n}}}}\n",
        lines(json!(proof.proofs)),
        lines(json!(proof.witnesses))
    )
}

fn report(exit_code: u8, verdict: &str, message: &str) -> Report {
    Report::new(exit_code, format!("{verdict}: {message}\n"), json!({"verdict": verdict, "message": message}))
}

fn regenerate(model: Model, out: &Path, timeout: Duration) -> Outcome {
    let deadline = Deadline::after(timeout);
    let (found, last) = with_progress("searching", |progress| {
        let (shared, outline) = (progress.clone(), model.outline());
        let show = move |name: &str| shared.set_message(name.to_owned());
        (deadline.enforce(move || prove_system(&model.system(), &outline, deadline, show)), progress.message())
    });
    let proof = match found {
        Some(Ok(proof)) => proof,
        Some(Err((obligation, failure))) => return Ok(report(3, "unknown", &format!("{obligation}: {failure}"))),
        None => return Ok(report(3, "unknown", &format!("{last}: the time limit passed"))),
    };
    match model.system().prove(&proof) {
        Ok(schema) => {
            write(out, &to_text(&proof))?;
            let mut report = report(
                0,
                "proved",
                &format!("wrote the proofs of {} obligations to {}", schema.obligations(), out.display()),
            );
            report.json["written"] = json!([out.display().to_string()]);
            Ok(report)
        }
        Err(error) => Ok(report(3, "unknown", &format!("the kernel rejected what the search found: {error}"))),
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    if let Some(out) = &arguments.regenerate {
        return regenerate(arguments.model, out, arguments.timeout);
    }
    let schema = match arguments.model.stored() {
        Ok(schema) => schema,
        Err(rejection) => return Ok(report(1, "rejected", &rejection.to_string())),
    };
    let message = format!("the stored proofs cover all {} obligations of the model", schema.obligations());
    let mut report = report(0, "proved", &message);
    if let Some(out) = &arguments.freeze {
        write(out, &freeze(schema.system()))?;
        report.text += &format!("  wrote       {}\n", out.display());
        report.json["written"] = json!([out.display().to_string()]);
    }
    Ok(report)
}
