//! `trackproof fuzz`: it finds what is wrong with a controller, and nothing that is not.

mod bugs;
mod command;
mod profiles;
mod requests;
mod soundness;

use trackproof_fuzz::Observation;
use trackproof_layout::Layout;

fn track(name: &str) -> Layout {
    trackproof_layout::read_file(&crate::support::root().join(format!("tracks/{name}.yaml"))).unwrap().layout
}

fn parsed(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap().layout
}

/// The default guard and the speed test, with a share of the distance run before the brake acts.
fn is_safe(seen: &Observation, share: f64) -> bool {
    let (v, t) = (seen.speed, seen.reaction);
    let needs = |a: f64, b: f64, d: f64| share * (v * t + a * t * t / 2.0) + ((v + a * t).powi(2) - d * d) / (2.0 * b);
    needs(seen.accel, seen.brake, 0.0) <= seen.gap - seen.buffer
        && v + seen.accel * t <= seen.limit
        && (seen.limits_ahead.iter())
            .all(|next| v + next.accel * t <= next.limit || needs(next.accel, next.brake, next.limit) <= next.gap)
}

fn power_if(is_allowed: bool) -> f64 {
    if is_allowed { 1e9 } else { -1e9 }
}

fn sound(seen: &Observation) -> f64 {
    if is_safe(seen, 1.0) { seen.accel } else { -seen.brake }
}
