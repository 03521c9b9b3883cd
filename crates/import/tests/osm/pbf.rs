//! A tiny PBF, encoded here.

use super::*;

fn varint(value: u64) -> Vec<u8> {
    if value < 128 { vec![value as u8] } else { [vec![value as u8 | 128], varint(value >> 7)].concat() }
}

fn number(field: u64, value: u64) -> Vec<u8> {
    [varint(field << 3), varint(value)].concat()
}

fn bytes(field: u64, content: &[u8]) -> Vec<u8> {
    [&varint(field << 3 | 2), &varint(content.len() as u64), content].concat()
}

fn deltas(field: u64, values: &[i64]) -> Vec<u8> {
    bytes(field, &values.iter().flat_map(|value| varint((value << 1 ^ value >> 63) as u64)).collect::<Vec<_>>())
}

fn block(kind: &str, content: &[u8]) -> Vec<u8> {
    let blob = bytes(1, content);
    let header = [bytes(1, kind.as_bytes()), number(3, blob.len() as u64)].concat();
    [(header.len() as u32).to_be_bytes().to_vec(), header, blob].concat()
}

/// A way northwards through three dense nodes, the last of them a buffer stop.
fn pbf(feature: &str, latitudes: [i64; 3]) -> Vec<u8> {
    let strings = ["", "railway", "rail", "buffer_stop"].map(|text| bytes(1, text.as_bytes())).concat();
    let nodes = [deltas(1, &[1; 3]), deltas(8, &latitudes), deltas(9, &[0; 3]), bytes(10, &[0, 0, 1, 3, 0])].concat();
    let way = [number(1, 7), bytes(2, &[1]), bytes(3, &[2]), deltas(8, &[1; 3])].concat();
    let data = [bytes(1, &strings), bytes(2, &bytes(2, &nodes)), bytes(2, &bytes(3, &way))].concat();
    [block("OSMHeader", &bytes(4, feature.as_bytes())), block("OSMData", &data)].concat()
}

const LATITUDES: [i64; 3] = [0, 50_000, 50_000];

#[test]
fn dense_nodes_and_ways_are_read() {
    let summary = import("test.pbf", &pbf("DenseNodes", LATITUDES), &Settings::default()).unwrap().summary;
    assert_eq!((summary.track_km, summary.buffer_stops), (1.106, 1));
}

#[test]
fn history_and_files_cut_short_are_refused() {
    assert!(refusal(pbf("HistoricalInformation", LATITUDES)).contains("time-filter"));
    let whole = pbf("DenseNodes", LATITUDES);
    (0..whole.len()).for_each(|end| drop(refusal(&whole[..end])));
    assert!(refusal([&whole[..], &[0, 0]].concat()).contains("cut short"));
}

#[test]
fn damage_never_panics() {
    let whole = pbf("DenseNodes", LATITUDES);
    for (index, byte) in (0..whole.len()).flat_map(|index| [0, 1, 127, 255].map(|byte| (index, byte))) {
        let mut damaged = whole.clone();
        damaged[index] = byte;
        drop(import("test.pbf", &damaged, &Settings::default()));
    }
    drop(import("test.pbf", &pbf("DenseNodes", [i64::MAX; 3]), &Settings::default()));
}
