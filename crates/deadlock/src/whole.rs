//! The verdict on a whole layout, and what there is to say of it.

use std::time::{Duration, Instant};

use serde::Serialize;
use trackproof_check::Evidence;
use trackproof_check::liveness::{Free, RuleCertificate, Standstill, stuck_places_of};
use trackproof_layout::{Protection, Refusal};
use trackproof_model::Network;
use trackproof_model::traffic::{Doubt, GateKind, Traffic};

use crate::rule::{Found, runs, search};

/// Whether trains keep moving on a layout.
#[derive(Debug)]
#[non_exhaustive]
pub enum Liveness<'a> {
    /// The checker accepted this rule.
    Free(Box<Free<'a>>, RuleCertificate),
    /// The checker found that even a lone train must get stuck.
    Deadlock(Standstill),
    /// Neither.
    Unknown,
}

impl Liveness<'_> {
    /// What `trackproof-check` confirms.
    pub fn evidence(&self) -> Option<Evidence> {
        match self {
            Self::Free(_, certificate) => Some(Evidence::Rule(certificate.clone())),
            Self::Deadlock(standstill) => Some(Evidence::Standstill(standstill.clone())),
            Self::Unknown => None,
        }
    }
}

/// A place where trains may wait.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Waiting {
    /// The gate at its head.
    pub gate: String,
    /// How many trains it takes.
    pub trains: usize,
}

/// A verdict in words and figures.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Outlook {
    /// `free`, `deadlock` or `unknown`.
    pub verdict: &'static str,
    /// What that means here.
    pub message: String,
    /// The greatest fleet that is proved to keep moving; `None` for any number.
    pub most_trains: Option<usize>,
    /// What limits that.
    pub limit: Option<String>,
    /// Where the rule has trains wait.
    pub berths: Vec<Waiting>,
    /// How many ways it has between those.
    pub hops: usize,
    /// The segments that it sends no train to.
    pub unserved_track: Vec<String>,
    /// Those of them that a lone train might run over and keep going, so that another rule might serve them.
    pub missed_track: Vec<String>,
    /// The types of train that it cannot run.
    pub unserved_stock: Vec<String>,
    /// Where a lone train would get stuck.
    pub stuck: Vec<String>,
    /// What the verdict takes for granted.
    pub assumptions: Vec<&'static str>,
}

impl Outlook {
    /// That of `unknown`, for this reason.
    pub fn unknown(message: String) -> Self {
        Self { verdict: "unknown", message, most_trains: Some(0), ..Self::default() }
    }
}

fn assumptions(free: &Free) -> Vec<&'static str> {
    let (layout, rule) = (free.traffic().layout, free.rule());
    let all = [
        (true, "Trains start in the rule's berths or outside, and the dispatcher keeps to the rule."),
        (true, "Grants are fair: a train that could book a hop again and again does so in the end."),
        (
            true,
            "A train moves on whenever its tests let it, every dwell ends, and its traction starts it on every slope.",
        ),
        (
            rule.fleets.contains(&None),
            "Exits accept every train. A train that takes only so many hops to a higher rank then leaves.",
        ),
        (
            layout.signalling().is_some(),
            "No train passes a signal at danger, and the control table is safe, which `compose` decides.",
        ),
        (
            layout.control().guard.line.is_some(),
            "The guard passes at any longer gap and lower speed than one at which it passes.",
        ),
        (
            layout.signalling().is_none()
                && layout.segments().iter().any(|segment| segment.protection != Protection::Lock),
            "Track with `protection: none` is given a lock like any other.",
        ),
    ];
    all.into_iter().filter(|(applies, _)| *applies).map(|(_, assumption)| assumption).collect()
}

fn limit(free: &Free) -> Option<String> {
    let (rule, gates) = (free.rule(), &free.traffic().gates);
    let closed: usize = rule.fleets.iter().flatten().sum();
    let core = || rule.berths.iter().filter(|berth| berth.depth.is_some());
    let (slots, parts) = (core().map(|it| rule.trains_in(it)).sum::<usize>(), rule.fleets.iter().flatten().count());
    let cause = if (slots == closed && slots > parts) || core().all(|it| gates[it.gate].kind == GateKind::Ring) {
        "no more fit on its circuit, clear of any junction and with room to move up".to_owned()
    } else if slots == parts {
        "a second train has no place to wait that is out of the way of the first; a loop that is long enough would give one".to_owned()
    } else {
        let each =
            if parts > 1 { format!(" in {} of its {parts} separate parts", slots - closed) } else { String::new() };
        format!("there is room for {slots} to wait out of one another's way, and one place must stay free{each}")
    };
    match rule.most_trains() {
        Some(_) => Some(format!("no train can leave, and {cause}")),
        None => (parts > 0)
            .then(|| format!("track that trains cannot both enter and leave takes {closed} of them: {cause}")),
    }
}

fn of_rule(free: &Free, is_missed: &[bool]) -> Outlook {
    let (traffic, rule) = (free.traffic(), free.rule());
    let goal = match (rule.fleets.contains(&None), rule.fleets.iter().any(Option::is_some)) {
        _ if !free.always_calls() => "each keeps running, though some circuits pass no platform",
        (true, false) => "each reaches an exit",
        (true, true) => "each reaches an exit, or goes on reaching platforms",
        (false, _) => "each goes on reaching platforms",
    };
    let waiting =
        rule.berths.iter().map(|it| Waiting { gate: traffic.gates[it.gate].name.clone(), trains: rule.trains_in(it) });
    let missed = traffic.layout.segments().iter().zip(is_missed).filter(|(_, is_missed)| **is_missed);
    Outlook {
        verdict: "free",
        message: format!("under the rule that was found, {}: {goal}", free.claim()),
        most_trains: rule.most_trains(),
        limit: limit(free),
        berths: waiting.collect(),
        hops: rule.hops.len(),
        unserved_track: free.unserved_segments().iter().map(|&it| traffic.layout.segments()[it].id.clone()).collect(),
        missed_track: missed.map(|(segment, _)| segment.id.clone()).collect(),
        unserved_stock: free.unserved_stock().iter().map(|&it| traffic.layout.stock()[it].id.clone()).collect(),
        stuck: Vec::new(),
        assumptions: assumptions(free),
    }
}

fn judge<'a>(network: &'a Network<'a>, traffic: &Traffic, found: &Found) -> (Liveness<'a>, Outlook) {
    let certificate = RuleCertificate::of(&found.rule, traffic);
    match certificate.check(network) {
        Ok(free) => {
            let outlook = of_rule(&free, &found.is_missed);
            (Liveness::Free(Box::new(free), certificate), outlook)
        }
        Err(rejection) => (Liveness::Unknown, Outlook::unknown(format!("the checker rejected the rule: {rejection}"))),
    }
}

fn with_no_rule<'a>(network: &Network) -> (Liveness<'a>, Outlook) {
    let standstill = Standstill::of(network);
    match standstill.check(network) {
        Ok(_) => {
            let message = "even a lone train must get stuck, whichever way it is sent, if its sensors' errors are at their bounds";
            (Liveness::Deadlock(standstill), Outlook { verdict: "deadlock", ..Outlook::unknown(message.to_owned()) })
        }
        Err(rejection) => {
            let message = format!("no rule was found that is sure to keep a train moving, but {rejection}");
            (Liveness::Unknown, Outlook::unknown(message))
        }
    }
}

/// Finds a rule under which trains never get stuck, or shows that even one must. The checker has the last word.
pub fn liveness<'a>(network: &'a Network<'a>) -> Result<(Liveness<'a>, Outlook), Refusal> {
    liveness_within(network, Duration::MAX)
}

/// The same, but once `timeout` has passed the search ends with the best rule that it has. Checking is not counted.
pub fn liveness_within<'a>(network: &'a Network<'a>, timeout: Duration) -> Result<(Liveness<'a>, Outlook), Refusal> {
    let end = Instant::now().checked_add(timeout);
    let is_late = || end.is_some_and(|end| Instant::now() >= end);
    let late = || (Liveness::Unknown, Outlook::unknown("the time limit passed; raise it with --timeout".to_owned()));
    let traffic = Traffic::new(network, Doubt::Against)?;
    if is_late() {
        return Ok(late());
    }
    let runs = runs(&traffic);
    let stuck = stuck_places_of(&traffic, &runs).into_iter().map(|it| format!("{}; {}", it.message, it.remedy));
    let (verdict, outlook) = match search(&traffic, &runs, end) {
        Some(found) => judge(network, &traffic, &found),
        None if is_late() => late(),
        None => with_no_rule(network),
    };
    Ok((verdict, Outlook { stuck: stuck.collect(), ..outlook }))
}
