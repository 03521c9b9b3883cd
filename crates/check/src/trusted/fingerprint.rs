//! Ties evidence to one layout, so that it cannot be filed under another by mistake.
//! No proof rests on this: the obligations are derived from the layout in any case.

use std::fmt::Write;

use sha2::{Digest, Sha256};
use trackproof_exact::Rational;
use trackproof_layout::{Flow, Kind, Layout, Protection};
use trackproof_model::Network;

use crate::Rejection;

/// A SHA-256 of what the layout says, whatever its encoding, units, spacing and comments.
/// It is part of the evidence formats, so its fields and their order must not change.
pub fn fingerprint(layout: &Layout) -> String {
    let mut hash = Sha256::new();
    let mut text = String::new();
    let mut line = |words: &[&str], numbers: &[Option<&Rational>]| {
        text.clear();
        // Writing to a string cannot fail.
        let _ = words.iter().try_for_each(|word| write!(text, "{}:{word}", word.len()));
        let _ = numbers.iter().try_for_each(|number| match number {
            Some(number) => write!(text, "{number},"),
            None => write!(text, ","),
        });
        text.push('\n');
        hash.update(&text);
    };
    let (control, assumes) = (layout.control(), &layout.control().assumes);
    let guard: String = control.guard.text.split_whitespace().collect();
    line(
        &[layout.name(), &guard],
        &[&control.cycle, &control.buffer, &control.position_error, &control.speed_error].map(Some),
    );
    line(
        &[],
        &[&assumes.accel, &assumes.brake, &assumes.reaction, &assumes.position_error, &assumes.speed_error]
            .map(Option::as_ref),
    );
    for stock in layout.stock() {
        line(
            &[&stock.id],
            &[&stock.length, &stock.max_speed, &stock.accel, &stock.brake, &stock.brake_delay].map(Some),
        );
    }
    for segment in layout.segments() {
        let protection = if segment.protection == Protection::Lock { "lock" } else { "none" };
        line(&[&segment.id, segment.kind.name(), protection], &[segment.speed_limit.as_ref()]);
        line(
            &[],
            &[
                &segment.length,
                &segment.gradient,
                &segment.dwell,
                &segment.fouling,
                &segment.signal,
                &segment.entry_speed,
            ]
            .map(Some),
        );
        for way in segment.movements().iter().filter(|_| segment.kind == Kind::Junction) {
            line(&[way.from, way.to].map(|port| port.map_or("", |port| segment.shapes()[port].name)), &[]);
        }
        for port in &segment.ports {
            let peer = &layout.segments()[port.peer.segment];
            let is_two_way = if port.flow == Flow::Both { "both" } else { "one" };
            line(&[&peer.id, peer.kind.ports()[port.peer.port].name, is_two_way], &[]);
        }
    }
    format!("{:x}", hash.finalize())
}

pub(crate) fn same_layout(claimed: &str, network: &Network) -> Result<(), Rejection> {
    if claimed == fingerprint(network.layout()) {
        return Ok(());
    }
    Err(Rejection(
        "it was made for another layout, or for this one before a change; run `trackproof compose` again".to_owned(),
    ))
}
