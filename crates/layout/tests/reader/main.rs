//! The reader, through its public interface. Most tests make one change to a small valid file.

mod balises;
mod braking;
mod connect;
mod decoding;
mod diagnostics;
mod etcs;
mod guards;
mod keys;
mod limits;
mod mutation;
mod quantities;
mod sheet;
mod signalling;
mod spellings;
mod trust;

use trackproof_exact::Rational;
use trackproof_layout::{Diagnostic, Layout, read};

const RING: &str = "\
trackproof: 1
name: Harbour
stock:
  - {id: tram, length: 32 m, max_speed: 54 km/h, accel: 1.2 m/s2, brake: 1.1 m/s2, brake_delay: 0.4 s}
control:
  cycle: 0.5 s
  buffer: 8 m
segments:
  - {id: shore, type: one_way, length: 900 m, gradient: -5 permille}
  - {id: quay, type: station, length: 45 m, dwell: 20 s}
connect:
  - [shore, quay, shore]
";

fn changed(old: &str, new: &str) -> String {
    assert!(RING.contains(old), "{old}");
    RING.replacen(old, new, 1)
}

/// The ring's trains and control on other track. A segment is written `id type`; it gets a length if it needs one.
fn network(segments: &str, chains: &str) -> String {
    let mut file = RING.split_inclusive("segments:\n").next().unwrap().to_owned();
    for (id, kind) in segments.split("; ").map(|segment| segment.split_once(' ').unwrap()) {
        let length = if ["entry", "exit"].iter().any(|end| kind.starts_with(end)) { "" } else { ", length: 50 m" };
        file += &format!("  - {{id: {id}, type: {kind}{length}}}\n");
    }
    file + &format!("connect: [{chains}]\n")
}

#[track_caller]
fn accepted(file: impl AsRef<[u8]>) -> Layout {
    match read(file.as_ref()) {
        Ok(reading) => reading.layout,
        Err(errors) => panic!("{}", errors.render("test.yaml")),
    }
}

#[track_caller]
fn refused(file: impl AsRef<[u8]>) -> Vec<Diagnostic> {
    match read(file.as_ref()) {
        Ok(_) => panic!("accepted:\n{}", String::from_utf8_lossy(file.as_ref())),
        Err(errors) => errors.diagnostics().to_vec(),
    }
}

/// Exactly one error, with `words` in its cause or remedy.
#[track_caller]
fn assert_one_error(file: impl AsRef<[u8]>, words: &str) {
    let errors = refused(file);
    assert!(errors.len() == 1 && errors[0].to_string().contains(words), "expected `{words}` in {errors:#?}");
}

fn exact(text: &str) -> Rational {
    text.parse().unwrap()
}
