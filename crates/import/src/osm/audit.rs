//! Notes on the tags that bear on how trains run, and that a layout has no place for.

use std::collections::HashMap;

use super::elements::{Tags, Way};
use super::room;
use super::vertices::Vertex;
use crate::{Notes, Place};

/// Keys, each with those that go on after a colon, and what is said of an element that has one.
type Keys = (&'static [&'static str], &'static str);

const SIGNALS: &str = "signals and speed boards are not imported";
const BOARDS: &str = "`railway:signal` keys on a node that is no signal, such as a buffer stop, are not read";
const DERAILERS: &str = "derailers are not imported";
const DETECTION: &str = "train detection is not imported";
const PROTECTION: &str = "train protection, such as railway:pzb or railway:etcs, is not imported";

const SYSTEMS: [&str; 32] = [
    "acses",
    "als",
    "asfa",
    "atb",
    "atb-eg",
    "atb-ng",
    "atb-vv",
    "atc",
    "atms",
    "atp",
    "ats",
    "aws",
    "cbtc",
    "ctcs",
    "ebicab",
    "etcs",
    "evm",
    "jkv",
    "kvb",
    "ls",
    "lzb",
    "ptc",
    "pzb",
    "scmt",
    "shp",
    "tbl",
    "tpws",
    "train_protection",
    "tvm",
    "zbs",
    "zsi127",
    "zub",
];

const OF_ANY: [Keys; 1] = [(
    &[
        "access",
        "axle_load",
        "maxaxleload",
        "metre_load",
        "meter_load",
        "maxweight",
        "maxlength",
        "loading_gauge",
        "structure_gauge",
        "railway:track_class",
        "railway:traffic_mode",
    ],
    "which trains may use a track, by size, weight or traffic, is not read, so every train may",
)];

const OF_WAYS: [Keys; 5] = [
    (&["maxheight", "maxwidth"], OF_ANY[0].1),
    (&["rack", "railway:rack"], "a rack is not read, so trains brake and climb as they do elsewhere"),
    (&["bridge:movable", "railway:ferry"], "that a bridge or a ferry moves is not read, so its track is always there"),
    (&["highway", "embedded", "embedded_rails"], "road traffic on the track is left out"),
    (&["incline:", "ele"], "a height, or an incline under another key than a way's `incline`, is not read"),
];

const OF_NODES: [Keys; 3] = [
    (&["barrier"], "gates and other barriers across the track are not imported"),
    (&["incline", "ele"], OF_WAYS[4].1),
    (&["railway:switch:resetting"], "that points spring back is not read, so they are set and locked as others are"),
];

/// Values of a node's `railway` that are read, or that mean nothing to a train.
const ACCOUNTED_FOR: [&str; 16] = [
    "switch",
    "railway_crossing",
    "buffer_stop",
    "turntable",
    "traverser",
    "stop",
    "halt",
    "station",
    "tram_stop",
    "milestone",
    "owner_change",
    "site",
    "junction",
    "service_station",
    "yard",
    "phone",
];

fn has_any(tags: &Tags, keys: &[&str]) -> bool {
    let is_under = |own: &str, key: &str| {
        own.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with(':') || key.ends_with(':'))
    };
    // Only of `access` does a `no` restrict anything.
    let is_set = |own: &str, value: &str| !value.is_empty() && value != if own == "access" { "yes" } else { "no" };
    tags.0.iter().any(|(own, value)| keys.iter().any(|key| is_under(own, key)) && is_set(own, value))
}

fn messages(tags: &Tags, own: &[Keys]) -> Vec<&'static str> {
    let is_system = |(key, value): &(String, String)| {
        let system = key.strip_prefix("railway:").and_then(|rest| rest.split(':').next());
        value != "no" && system.is_some_and(|system| SYSTEMS.contains(&system))
    };
    let keyed = OF_ANY.iter().chain(own).filter(|(keys, _)| has_any(tags, keys)).map(|(_, message)| *message);
    keyed.chain(tags.0.iter().any(is_system).then_some(PROTECTION)).collect()
}

fn tell(mut messages: Vec<&str>, place: &Place, notes: &mut Notes) {
    messages.sort_unstable();
    messages.dedup();
    messages.into_iter().for_each(|message| notes.remark(message, [place.clone()]));
}

pub(super) fn node(Vertex { tags, place, .. }: &Vertex, notes: &mut Notes) {
    let mut messages = messages(tags, &OF_NODES);
    let boards = if tags.has("railway", &["signal"]) { SIGNALS } else { BOARDS };
    let keyed = [("railway:signal", boards), ("railway:derail", DERAILERS), ("railway:vacancy_detection", DETECTION)];
    let kinds = tags.get("railway").unwrap_or_default();
    // Such keys outlive a signal that has been taken down.
    let is_gone = tags.0.iter().any(|(key, _)| key.ends_with(":railway"));
    messages.extend(keyed.iter().filter(|(key, _)| !is_gone && has_any(tags, &[key])).map(|(_, message)| message));
    for kind in kinds.split(';').map(str::trim).filter(|kind| !kind.is_empty() && !ACCOUNTED_FOR.contains(kind)) {
        messages.push(match kind {
            "signal" => SIGNALS,
            "derail" => DERAILERS,
            "train_detection" | "vacancy_detection" | "axle_counter" => DETECTION,
            "level_crossing" | "crossing" | "tram_level_crossing" | "tram_crossing" => {
                "level crossings are not imported"
            }
            _ => {
                notes.remark(&format!("nodes with railway={kind:.40} are not imported"), [place.clone()]);
                continue;
            }
        });
    }
    tell(messages, place, notes);
}

/// Each way comes with its path through the vertices.
pub(super) fn ways(ways: &[Way], paths: &[Vec<Option<usize>>], vertices: &[Vertex], notes: &mut Notes) {
    let mut gauges_at = HashMap::<usize, Vec<f64>>::new();
    for (way, path) in ways.iter().zip(paths) {
        let (tags, gauges) = (&way.head.tags, room::gauges(&way.head.tags));
        let mut messages = messages(tags, &OF_WAYS);
        messages.extend(tags.has("bridge", &["movable"]).then_some(OF_WAYS[2].1));
        tell(messages, &way.place(), notes);
        for &vertex in path.iter().flatten().filter(|_| !gauges.is_empty()) {
            let met = gauges_at.entry(vertex).or_insert_with(|| gauges.clone());
            if !met.iter().any(|gauge| gauges.contains(gauge)) {
                let message = "tracks of different gauges meet, and trains are taken to run on both";
                notes.remark(message, [vertices[vertex].place.clone()]);
            }
        }
    }
}
