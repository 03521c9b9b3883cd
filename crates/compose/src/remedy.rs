//! What would cure a finding.

use trackproof_check::Train;
use trackproof_exact::Rational;
use trackproof_layout::{Control, DEFAULT_GUARD, Layout, Stock};
use trackproof_model::{GRAVITY, Network};

use crate::contracts::can_arrive;
use crate::refute::Cause;
use crate::words::{about, metres, setting, speed};

/// Whether an assumed value would do on the level, but not on a slope with this pull.
pub(crate) fn overlooks_slope(layout: &Layout, stock: &Stock, pull: &Rational) -> bool {
    let assumes = &layout.control().assumes;
    assumes.brake.as_ref().is_some_and(|brake| *brake <= stock.brake && *brake > &stock.brake - pull)
        || assumes.accel.as_ref().is_some_and(|accel| *accel >= stock.accel && *accel < &stock.accel + pull)
}

/// For a unit that takes off too little.
fn position_error(control: &Control) -> String {
    let (truth, assumed) = (&control.odometry, control.assumed_odometry());
    let [fixed, percent, most] =
        [&truth.fixed, &(&truth.share * 100), &control.position_error].map(|it| setting(it, Rational::round_up));
    if !truth.grows() {
        let growth = if assumed.grows() { ", before any share is added" } else { "" };
        return format!("set assumes.position_error to at least {fixed} m, the true error{growth}");
    }
    let reach =
        (assumed.fixed > truth.fixed).then(|| (&assumed.fixed - &truth.fixed) / (&truth.share - &assumed.share));
    let by_balises = reach.map(|run| format!(", or add balises so that no run is over {}", metres(&run.round_down(2))));
    format!(
        "set assumes.position_error to {fixed} m + {percent} %, the true error, or to at least {most} m, which that \
         reaches after the longest run of {} with no balise{}",
        metres(&control.longest_run),
        by_balises.unwrap_or_default()
    )
}

/// Each assumed value that is on the wrong side of the truth, and the nearest that is not.
fn assumptions(network: &Network) -> Option<Vec<String>> {
    let (layout, control) = (network.layout(), network.layout().control());
    let steepest = (0..network.lanes().len()).max_by_key(|&lane| &network.lanes()[lane].down)?;
    let pull = &network.lanes()[steepest].down;
    let on_slope = if pull.is_zero() { String::new() } else { format!(" on {}", network.segment(steepest).id) };
    let weakest = layout.stock().iter().min_by_key(|stock| &stock.brake)?;
    let briskest = layout.stock().iter().max_by_key(|stock| &stock.accel)?;
    let slowest = layout.stock().iter().max_by_key(|stock| &stock.brake_delay)?;

    let braking = &weakest.brake - pull;
    let in_step = match weakest.steps.iter().find(|step| step.brake == weakest.brake) {
        _ if weakest.steps.iter().all(|step| step.brake == weakest.brake) => String::new(),
        Some(step) if step.from.is_positive() => format!(" above {}", speed(&step.from)),
        _ => " at low speed".to_owned(),
    };
    let brake = control.assumes.brake.as_ref().filter(|assumed| **assumed > braking).map(|_| {
        format!(
            "set assumes.brake to at most {} m/s2, all that {} has{in_step}{on_slope}",
            setting(&braking, Rational::round_down),
            weakest.id
        )
    });
    let at_least = |key: &str, assumed: &Option<Rational>, truth: Rational, unit: &str, why: String| {
        let is_short = assumed.as_ref().is_some_and(|assumed| *assumed < truth);
        is_short.then(|| format!("set assumes.{key} to at least {} {unit}, {why}", setting(&truth, Rational::round_up)))
    };
    let assumes = &control.assumes;
    let cures = [
        brake,
        at_least(
            "accel",
            &assumes.accel,
            &briskest.accel + pull,
            "m/s2",
            format!("which {} reaches{on_slope}", briskest.id),
        ),
        at_least(
            "reaction",
            &assumes.reaction,
            control.reaction(slowest),
            "s",
            format!("the cycle plus the brake delay of {}", slowest.id),
        ),
        (!control.covers_position_error()).then(|| position_error(control)),
        at_least("speed_error", &assumes.speed_error, control.speed_error.clone(), "m/s", "the true error".to_owned()),
    ];
    Some(cures.into_iter().flatten().collect())
}

/// For each value in `assumes` that is on the unsafe side of the truth, how to correct it. A layout
/// may be proved all the same, if its guard or another value makes up for it.
pub fn optimistic_assumptions(layout: &Layout) -> Vec<String> {
    assumptions(&Network::new(layout)).unwrap_or_default()
}

fn control(network: &Network, train: &Train) -> String {
    let mut cures = assumptions(network).unwrap_or_default();
    if network.layout().control().guard.line.is_some() {
        let pull = train.slopes_until(&(train.front() + 1)).first().map(|(_, pull)| pull.clone()).unwrap_or_default();
        let (stock, time) = (train.stock(), train.reaction());
        let peak = |step| train.speed() + (stock.worst_up_to(step).0 + &pull) * &time;
        let step = (0..stock.steps.len()).find(|&step| stock.step_at(&peak(step)) <= step).unwrap_or_default();
        let (braking, peak) = (stock.worst_up_to(step).1 - &pull, peak(step));
        let needed = braking.is_positive().then(|| (train.speed() + &peak) * time / 2 + peak.pow(2) / (braking * 2));
        let (lead, at) = (if cures.is_empty() { "make" } else { "or make" }, speed(train.speed()));
        let needed = needed.map(|distance| {
            format!(" ask for at least {} beyond the buffer at {at}, as", metres(&distance.round_up(2)))
        });
        cures.push(format!(
            "{lead} the guard{} the default does: {DEFAULT_GUARD}",
            needed.unwrap_or(" ask for what".to_owned())
        ));
    }
    cures.join("; ")
}

fn highest_entry_speed(network: &Network, joint: usize, too_fast: &Rational) -> Rational {
    let (mut safe, mut beyond) = (Rational::ZERO, too_fast.round_up(2));
    while &beyond - &safe > Rational::new(1, 100) {
        let middle = ((&safe + &beyond) / 2).round_down(2);
        if can_arrive(network, joint, &middle) {
            safe = middle;
        } else {
            beyond = middle;
        }
    }
    safe
}

pub(crate) fn in_every_step(stock: &Stock) -> &'static str {
    if stock.steps.iter().any(|step| step.brake != stock.brake) { " in every step" } else { "" }
}

/// `train` is the one that fails, as it was at the start.
pub(crate) fn of(network: &Network, cause: Cause, train: &Train) -> String {
    let segments = network.layout().segments();
    match cause {
        Cause::Control => control(network, train),
        Cause::Entry { joint, segment } => {
            let highest = highest_entry_speed(network, joint, &segments[segment].entry_speed);
            format!(
                "set the speed of the entry {} to at most {}, or lengthen the track after it",
                segments[segment].id,
                speed(&highest)
            )
        }
        Cause::Slope(segment) => {
            let (pull, brake) = (segments[segment].gradient.abs() * &*GRAVITY, &train.stock().brake);
            let steepest = (brake / &*GRAVITY * 1000).round_down(1);
            format!(
                "give {} a brake above {} m/s2{}, or keep the gradient below {} permille",
                train.stock().id,
                pull.round_up(4),
                in_every_step(train.stock()),
                about(&steepest)
            )
        }
        Cause::Unprotected(segment) => format!("set `protection: lock` on {}", segments[segment].id),
        Cause::Signal(segment) if segments[segment].has_long_fouling() => {
            format!("remove `signal` from {}, so that trains wait outside its fouling distance", segments[segment].id)
        }
        Cause::Signal(segment) => {
            let junction = &segments[segment];
            let fouling = setting(&junction.fouling, Rational::round_up);
            format!(
                "move the signal of {} from {} to at least {fouling} m, its fouling distance",
                junction.id,
                metres(&junction.signal)
            )
        }
    }
}
