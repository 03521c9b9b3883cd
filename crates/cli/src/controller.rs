//! `trackproof check-controller` and `trackproof configure`

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Map, Value, json};
use trackproof_check::{Report, Scope};
use trackproof_compose::{Verdict, compose, optimistic_assumptions};
use trackproof_controller::Config;
use trackproof_controller_proof::{
    ProfileConstants, Proved, STORED_PROOF, Subject, check_proof, constants, profile_constants, prove_controller,
};
use trackproof_layout::Layout;
use trackproof_prover::{Deadline, Failure, prove};

use crate::output::{Outcome, blame, paragraph, refuse, row, with_progress, write};
use crate::profile_constants;
use crate::source::{Source, duration, with_layout};

#[derive(clap::Args)]
pub struct CheckArguments {
    /// Search for the proof again, and write it here; the next build takes it in
    #[arg(long, value_name = "OUT")]
    regenerate: Option<PathBuf>,
    /// Hard limit on the check, or on that search
    #[arg(long, value_name = "TIME", default_value = "2min", value_parser = duration)]
    timeout: Duration,
}

fn exit_code(verdict: &str) -> u8 {
    if verdict == "unknown" { 3 } else { 1 }
}

/// The proof, or a verdict and the reason why there is none.
type Attempt = Result<Proved, (&'static str, String)>;

/// An earlier version's proof still checks, but not of the code that ships.
fn current_proof(text: &str) -> Attempt {
    let why = match check_proof(text) {
        Ok(proved) if proved.subject() == Subject::CurrentShield => return Ok(proved),
        Ok(_) => "it was made for an earlier release".to_owned(),
        Err(why) => why.to_string(),
    };
    Err(("rejected", format!("the stored proof does not prove the controller: {why}")))
}

fn stored_proof() -> Attempt {
    current_proof(STORED_PROOF)
}

fn fresh_proof(deadline: Deadline) -> Attempt {
    let mut failure = Failure::NoCertificate;
    prove_controller(|step| prove(step, deadline).map_err(|latest| failure = latest).ok()).map_err(|unproved| {
        (if failure == Failure::Falsified { "rejected" } else { "unknown" }, format!("{unproved}: {failure}"))
    })
}

pub fn check(CheckArguments { regenerate, timeout }: &CheckArguments) -> Outcome {
    let (deadline, searches) = (Deadline::after(*timeout), regenerate.is_some());
    let work = move || (!deadline.has_passed()).then(|| if searches { fresh_proof(deadline) } else { stored_proof() });
    let attempt = with_progress("proving the controller", |_| deadline.enforce(work)).flatten();
    let attempt = attempt.unwrap_or_else(|| Err(("unknown", Failure::OutOfTime.to_string())));
    let proved = attempt.map_err(|(verdict, message)| {
        let json = json!({"verdict": verdict, "message": message});
        Report::new(exit_code(verdict), paragraph(&format!("{verdict}: "), &message), json)
    })?;
    let (steps, intermediates) = (proved.steps().len(), proved.intermediates());
    let message = format!(
        "for any number of targets, each shield allows only the proposal, and only if that is within the greatest \
         acceleration and the real-valued test holds for the greatest speed and for every target that it is given. For \
         `shield` that is the guard or the speed test. For `profile::shield` it is a braking curve that allows for each \
         of any number of speed steps and gradients. `profile::error_after` is no less than the error of a position. \
         None of their {intermediates} intermediate values overflows in the stated ranges. The kernel checked {steps} \
         steps. Tested, not proved: the i64 operations, the conversion of units, the reason for a brake, the monitors \
         and the C interface. The caller must give every target that matters"
    );
    let json = json!({"verdict": "proved", "message": message, "obligations": steps, "intermediates": intermediates, "written": Vec::from_iter(regenerate.iter().map(|out| out.display().to_string()))});
    let mut text = paragraph("proved: ", &message);
    if let Some(out) = regenerate {
        write(out, &proved.to_json())?;
        text += &format!("wrote the proof to {}\n", out.display());
    }
    Ok(Report::new(0, text, json))
}

/// Each field's name, type in Rust, unit and value.
fn fields(config: &Config) -> [(&'static str, &'static str, &'static str, Value); 11] {
    [
        ("length", "Length", "mm", config.length.0.into()),
        ("max_speed", "SpeedLimit", "mm/s", config.max_speed.0.into()),
        ("accel", "Acceleration", "µm/s²", config.accel.0.into()),
        ("brake", "Braking", "µm/s²", config.brake.0.into()),
        ("accel_follows_slope", "", "", config.accel_follows_slope.into()),
        ("brake_follows_slope", "", "", config.brake_follows_slope.into()),
        ("cycle", "Time", "ms", config.cycle.0.into()),
        ("reaction", "Time", "ms", config.reaction.0.into()),
        ("buffer", "Length", "mm", config.buffer.0.into()),
        ("position_error", "Length", "mm", config.position_error.0.into()),
        ("speed_error", "Speed", "mm/s", config.speed_error.0.into()),
    ]
}

fn as_rust(id: &str, config: &Config) -> String {
    let line = |(name, unit_type, unit, value): (&str, &str, &str, Value)| match unit {
        "" => format!("    {name}: {value},\n"),
        _ => format!("    {name}: {unit_type}({value}), // {unit}\n"),
    };
    format!("\n// {id}\nConfig {{\n{}}}\n", fields(config).map(line).concat())
}

fn no_constants(verdict: &str, message: &str) -> Report {
    let json = json!({"verdict": verdict, "message": message, "findings": [], "stock": []});
    Report::new(exit_code(verdict), paragraph(&format!("{verdict}: "), message), json)
}

fn unproved_layout(source: &Source, layout: &Layout, verdict: &Verdict) -> Report {
    let doubts = if let Verdict::Unknown(doubts) = verdict { &doubts[..] } else { &[] };
    let own_guard = if layout.control().guard.line.is_some() { " It does not use the layout's own guard." } else { "" };
    let message = format!(
        "no constants, as the controller's test is not proved safe with them on {}.{own_guard}",
        source.title(layout)
    );
    let findings = verdict.findings().iter().map(|finding| format!("{}; {}", finding.message, finding.remedy));
    let details: String = findings
        .chain(doubts.iter().map(|doubt| doubt.reason.clone()))
        .map(|detail| paragraph("  - ", &detail))
        .collect();
    let mut report = no_constants(verdict.name(), &message);
    report.text += &details;
    report.json["findings"] = json!(verdict.findings());
    report
}

pub fn configure(source: &Source) -> Outcome {
    with_layout(&source.file, |layout, _| {
        let scope = Scope::of(&layout.clone().with_default_guard());
        let mut report = constants_for(source, layout, &scope)?;
        report.json["scope"] = json!(scope);
        Ok(report)
    })
}

fn constants_for(source: &Source, layout: &Layout, scope: &Scope) -> Outcome {
    let (mut configs, with_default) = (Vec::new(), Arc::new(layout.clone().with_default_guard()));
    for stock in layout.stock() {
        let (constants, profile) = (constants(layout, stock), profile_constants(&with_default, stock));
        if !constants.is_in_range || profile.as_ref().is_some_and(|profile| !profile.is_in_range) {
            let message =
                format!("a constant of {}, on line {}, is outside the controller's ranges", stock.id, stock.line);
            return Err(refuse(
                &source.file,
                &message,
                "keep speeds within 200 m/s, accelerations within 10 m/s², times within 60 s and lengths within 10 km",
            ));
        }
        configs.push((&stock.id, constants.config, profile));
    }
    let outcome = with_progress("proving", |_| compose(&with_default, source.timeout));
    let verdict = outcome.refusal.map_or(Ok(outcome.verdict), Err).map_err(blame(&source.file))?;
    if !matches!(verdict, Verdict::Proved(..)) {
        return Ok(unproved_layout(source, layout, &verdict));
    }
    let cures = optimistic_assumptions(layout);
    if !cures.is_empty() {
        let why =
            "no constants, as one assumed value makes up for another, and the controller needs each to hold by itself";
        return Ok(no_constants("unknown", &format!("{why}: {}", cures.join("; "))));
    }
    if let Err((verdict, message)) = with_progress("checking the controller", |_| stored_proof()) {
        return Ok(no_constants(verdict, &message));
    }
    let (title, proviso) = (source.title(layout), scope.proviso());
    let heading = format!("proved: with these constants, the controller's test keeps {title} safe {proviso}\n");
    let heading = scope.rows().iter().fold(heading, |text, (label, words)| text + &row(label, words));
    let text = configs.iter().fold(heading, |text, (id, config, profile)| {
        text + &as_rust(id, config) + &profile_constants::as_rust(id, profile.as_ref())
    });
    let as_json = |(id, config, profile): &(&String, Config, Option<ProfileConstants>)| {
        let values: Map<String, Value> =
            fields(config).into_iter().map(|(name, .., value)| (name.to_owned(), value)).collect();
        json!({"id": id, "config": values, "profile": profile.as_ref().map(profile_constants::as_json)})
    };
    let units: Map<String, Value> = fields(&configs[0].1)
        .into_iter()
        .filter(|field| !field.2.is_empty())
        .map(|(name, _, unit, _)| (name.to_owned(), unit.into()))
        .collect();
    let json = json!({"verdict": "proved", "findings": [], "stock": configs.iter().map(as_json).collect::<Vec<_>>(), "units": units, "profile_units": profile_constants::units()});
    Ok(Report::new(0, text, json))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_proof_of_version_1_does_not_prove_the_controller_that_ships() {
        let sample = include_str!("../../check/tests/samples/v1/bundle/proofs/controller.json");
        let (verdict, message) = super::current_proof(sample).map(drop).unwrap_err();
        assert!(verdict == "rejected" && message.contains("earlier release"), "{message}");
    }

    #[test]
    fn nor_does_a_proof_that_leaves_out_the_profile() {
        let sample = include_str!("../../check/tests/samples/v2/bundle/proofs/controller.json");
        let (verdict, message) = super::current_proof(sample).map(drop).unwrap_err();
        assert!(verdict == "rejected" && message.contains("earlier release"), "{message}");
    }
}
