//! What these tests share.

use trackproof_check::liveness::RuleCertificate;
use trackproof_deadlock::{Liveness, Outlook, liveness};
use trackproof_layout::Layout;
use trackproof_model::Network;

pub const PASSING_LOOPS: &str = include_str!("../../../../tracks/passing-loops.yaml");

pub fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

/// Trains `t0`, `t1` and so on, of these lengths, which can start from 1 m before a mark. The buffer is 10 m.
/// `segments` has `id, type, keys` on each line.
pub fn layout(lengths: &[i32], segments: &str, connect: &str) -> String {
    let rates = "max_speed: 20 m/s, accel: 1 m/s2, brake: 1 m/s2, brake_delay: 0 s";
    let train = |(index, length)| format!("  - {{id: t{index}, length: {length} m, {rates}}}\n");
    let segment = |line: &str| format!("  - {{id: {}}}\n", line.trim().replacen(", ", ", type: ", 1));
    let (stock, segments): (String, String) =
        (lengths.iter().enumerate().map(train).collect(), segments.lines().map(segment).collect());
    format!(
        "trackproof: 1\nstock:\n{stock}control: {{cycle: 1 s, buffer: 10 m}}\nsegments:\n{segments}connect: [{connect}]\n"
    )
}

pub fn judge(text: &str) -> (Option<RuleCertificate>, Outlook) {
    let layout = read(text);
    let network = Network::new(&layout);
    let (verdict, outlook) = liveness(&network).unwrap();
    (if let Liveness::Free(_, certificate) = verdict { Some(certificate) } else { None }, outlook)
}
