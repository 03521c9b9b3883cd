use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use trackproof_layout::{Flow, Layout, PortId, read};

use crate::network;

const PIECES: &[&str] = &[
    "", " ", "\n", "\t", "\r", ",", ".", ":", ": ", "- ", "-", "0", "9", "e9", "[", "]", "{", "}", "(", ")", "^", "/",
    "&a ", "*a", "<<: ", "!", "#", "'", "\"", "\\", "|", ">", "? ", "%", "---\n", "é", "²", "\u{feff}", "\u{1b}",
];
const TYPES: &[&str] =
    &["OOT", "TOT", "OTWT", "TOWT", "split", "merge", "points", "crossing", "terminus", "entry", "exit", "station"];

fn sample() -> String {
    let segments = "e entry, speed: 9 km/h; p points, signal: 20 m; t terminus; r one_way, gradient: 1 in 90; x exit";
    network(segments, "[e, p], [p.left, t], [p.right, r, x]")
        .replace("8 m\n", "8 m\n  guard: v*T + v^2/(2*B) <= gap - buffer or not v > 0\n")
}

fn assert_well_formed(layout: &Layout) {
    assert!(layout.control().cycle.is_positive() && !layout.stock().is_empty());
    assert!(layout.stock().iter().all(|train| train.brake.is_positive() && train.length.is_positive()));
    for (index, segment) in layout.segments().iter().enumerate() {
        assert!(!segment.id.is_empty() && !segment.id.contains('.'));
        assert_eq!(segment.length.is_positive(), !segment.kind.movements().is_empty());
        assert!(segment.signal <= segment.length);
        assert_eq!(segment.ports.len(), segment.kind.ports().len());
        for (number, port) in segment.ports.iter().enumerate() {
            let peer = layout.segments()[port.peer.segment].ports[port.peer.port];
            assert_eq!(peer.peer, PortId { segment: index, port: number });
            assert_ne!(peer.peer, port.peer);
            assert!(matches!(
                (port.flow, peer.flow),
                (Flow::In, Flow::Out) | (Flow::Out, Flow::In) | (Flow::Both, Flow::Both)
            ));
        }
    }
}

fn assert_read_or_explained(bytes: &[u8]) {
    match read(bytes) {
        Ok(reading) => assert_well_formed(&reading.layout),
        Err(errors) => {
            assert!(!errors.diagnostics().is_empty());
            assert!(errors.diagnostics().iter().all(|error| error.line > Some(0) && !error.remedy.is_empty()));
            assert!(!errors.render("a").contains(|character: char| character.is_control() && character != '\n'));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_edited_file_is_read_or_explained(edits in prop::collection::vec((any::<Index>(), 0..3_usize, select(PIECES)), 1..4)) {
        let mut bytes = sample().into_bytes();
        for (place, removed, piece) in edits {
            let start = place.index(bytes.len() - removed);
            bytes.splice(start..start + removed, piece.bytes());
        }
        assert_read_or_explained(&bytes);
    }

    #[test]
    fn any_types_in_a_line_are_read_or_explained(types in prop::collection::vec(select(TYPES), 3)) {
        let segments = format!("a {}; b {}; c {}", types[0], types[1], types[2]);
        assert_read_or_explained(network(&segments, "[a, b, c]").as_bytes());
    }
}

#[test]
fn the_sample_is_read_and_no_part_of_it_is() {
    let sample = sample();
    assert_well_formed(&crate::accepted(&sample));
    for end in 0..sample.trim_end().len() {
        assert!(read(&sample.as_bytes()[..end]).is_err(), "{}", &sample[..end]);
    }
}
