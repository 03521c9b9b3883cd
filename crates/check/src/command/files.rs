//! A layout and its evidence in, one verdict out.

use std::path::Path;

use trackproof_layout::{Layout, read_at, read_bytes};
use trackproof_model::Network;

use crate::dispatch::MEMORY;
use crate::situation::{Answer, Instance, Situation, Unfit};
use crate::{Evidence, Rejection, Report, Scope, read_evidence};

fn judge_answer(answer: &Answer, situation: &Situation) -> Result<(u8, &'static str, String), Rejection> {
    let (exit_code, verdict) = answer.verdict();
    answer.check(situation).map(|message| (exit_code, verdict, message))
}

fn judge_on_instance(evidence: &Evidence, instance: &Instance) -> Report {
    let judged = match evidence {
        Evidence::Situation(answer) => instance.situation().and_then(|situation| judge_answer(answer, &situation)),
        _ => Err(Rejection("the evidence is about a layout, and the file is an instance of the benchmark".to_owned())),
    };
    judged.map_or_else(|it| Report::rejected(&it), |(code, verdict, message)| Report::accepted(code, verdict, &message))
}

fn unreadable(certificate: &Path, cause: &str) -> Report {
    let remedy = "give a file that --certificate or --export-strategy wrote, with this release or an earlier one";
    Report::bad_file(certificate, &format!("cannot read the evidence: {cause}"), remedy)
}

/// The exit code, the verdict and its sentence.
fn judge(evidence: &Evidence, layout: &Layout) -> Result<(u8, &'static str, String), Rejection> {
    let network = Network::new(layout);
    match evidence {
        Evidence::Certificate(certificate) => certificate.check(&network).map(|proved| {
            let checked = proved.checked(certificate);
            let claim = format!("the layout safe for any number of trains {}", Scope::of(layout).proviso());
            (0, "proved", format!("the certificate proves {claim}; checked {checked}"))
        }),
        Evidence::Delay(certificate) => certificate.check(&network).map(|bounded| {
            let (total, running) = (certificate.bound_total_s.to_f64(), bounded.running_time().to_f64());
            let given = format!("if unhindered trains keep to its run, of {running:.1} s between the stops");
            let claim = format!("the service's total lateness is at most {total} s, {given}");
            (0, "bounded", format!("the certificate proves that {claim}; it says nothing of safety"))
        }),
        Evidence::Loss(loss) => loss.check(layout, MEMORY).map(|message| (1, loss.verdict.name(), message)),
        Evidence::Situation(answer) => match Situation::for_answer(layout, answer) {
            Ok(situation) => judge_answer(answer, &situation),
            Err(Unfit::Refused(refusal)) => Err(refusal.into()),
            Err(Unfit::Unknown(cause)) => Err(Rejection(cause)),
        },
        Evidence::Rule(certificate) => certificate.check(&network).map(|free| {
            let checked = format!("its berths ({}) and hops ({})", certificate.berths.len(), certificate.hops.len());
            (0, "free", format!("under this rule, {}; checked {checked}. It says nothing of safety", free.claim()))
        }),
        Evidence::Standstill(standstill) => standstill.check(&network).map(|stuck| {
            (1, "deadlock", format!("even a lone train must get stuck; checked all {} of its states", stuck.states()))
        }),
        Evidence::Strategy(strategy) => strategy.check(layout).map(|winning| {
            let claim = "at any speeds no two trains share a section, and all can always reach their targets";
            (0, "winning", format!("under this strategy, {claim}; checked {}", winning.checked()))
        }),
        Evidence::Counterexample(counterexample) => counterexample.check(&network).map(|refuted| {
            let (property, place) =
                (counterexample.property.name(), &layout.segments()[refuted.violation().segment].id);
            let message =
                format!("the file is a counterexample, and it replays to a violation of {property} at {place}");
            (1, "refuted", message)
        }),
    }
}

/// Checks that a certificate proves a layout.
pub(super) fn check(layout: &Path, certificate: &Path) -> Report {
    let evidence = read_evidence(certificate);
    if let Ok(Evidence::Certificate(certificate)) = &evidence {
        certificate.model.prepare();
    }
    let bytes = read_bytes(layout);
    match (bytes.as_deref().ok().and_then(Instance::read), &evidence) {
        (Some(Ok(instance)), Ok(evidence)) => return judge_on_instance(evidence, &instance),
        (Some(Ok(_)), Err(cause)) => return unreadable(certificate, cause),
        (Some(Err(fault)), _) => return Report::bad_line(layout, fault.line, &fault.message, &fault.remedy),
        (None, _) => {}
    }
    let layout = match bytes.and_then(|bytes| read_at(&bytes, layout)) {
        Ok(reading) => reading.layout,
        Err(errors) => return Report::bad_layout(layout, &errors),
    };
    let evidence = match evidence {
        Ok(evidence) => evidence,
        Err(cause) => return unreadable(certificate, &cause),
    };
    let mut report = match judge(&evidence, &layout) {
        Ok((exit_code, verdict, message)) => Report::accepted(exit_code, verdict, &message),
        Err(rejection) => return Report::rejected(&rejection),
    };
    if let Evidence::Rule(rule) = &evidence {
        report.json["most_trains"] = rule.fleets.iter().copied().sum::<Option<usize>>().into();
    }
    let is_of_safety = matches!(evidence, Evidence::Certificate(_) | Evidence::Counterexample(_));
    if is_of_safety { report.about(&Scope::of(&layout)) } else { report }.resting_on(&evidence)
}
