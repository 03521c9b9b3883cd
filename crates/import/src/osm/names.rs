//! What mappers call a network and its parts.

use std::collections::BTreeMap;

use super::elements::{Tags, Way};

fn joined(parts: [Option<String>; 2]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn text(tags: &Tags, keys: &[&str]) -> Option<String> {
    keys.iter().find_map(|key| tags.text(key)).map(str::to_owned)
}

/// As in `Valley line track 2`.
pub(super) fn of_way(tags: &Tags) -> String {
    let line = text(tags, &["name"]).or_else(|| tags.text("ref").map(|number| format!("line {number}")));
    joined([line, tags.text("railway:track_ref").map(|number| format!("track {number}"))])
}

/// With the number of its platform.
pub(super) fn of_stop(tags: &Tags) -> String {
    let name = text(tags, &["name", "uic_name", "official_name", "railway:ref"]);
    name.map_or_else(String::new, |name| joined([Some(name), text(tags, &["local_ref"])]))
}

/// Of a junction or an end, as in `switch 12`.
pub(super) fn of_node(tags: &Tags) -> String {
    let numbered = || Some(format!("{} {}", tags.text("railway")?, tags.text("ref")?));
    text(tags, &["name"]).or_else(numbered).unwrap_or_default()
}

/// The name, line or network that most of the ways share, if there is one.
pub(super) fn of_network(ways: &[Way]) -> String {
    let shared = |key: &str| {
        let mut counts = BTreeMap::<&str, usize>::new();
        ways.iter().filter_map(|way| way.head.tags.text(key)).for_each(|name| *counts.entry(name).or_default() += 1);
        counts.into_iter().find(|(_, count)| 2 * count > ways.len()).map(|(name, _)| name.to_owned())
    };
    ["name", "line", "network"].into_iter().find_map(shared).unwrap_or_default()
}
