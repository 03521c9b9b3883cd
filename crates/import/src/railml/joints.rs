//! Pairs the connections that name one another.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::xml::Element;
use crate::Notes;
use crate::railway::Arm;

/// An end that may be joined to another.
pub(super) struct Port<'a> {
    pub arm: Arm,
    /// A `trackBegin`, `trackEnd`, `switch` or `crossing`.
    pub owner: Element<'a>,
    pub connection: Option<Element<'a>>,
}

impl<'a> Port<'a> {
    fn text(&self, name: &str) -> Option<&'a str> {
        self.connection?.text(name)
    }
}

/// Two that name each other belong together even if one's id is used again elsewhere.
fn mutual(ports: &[Port]) -> Vec<[usize; 2]> {
    let mut groups = IndexMap::<_, Vec<usize>>::new();
    for (index, port) in ports.iter().enumerate() {
        if let (Some(id), Some(target)) = (port.text("id"), port.text("ref")) {
            groups.entry((id.min(target), id.max(target))).or_default().push(index);
        }
    }
    let pairs = groups.into_values().filter_map(|group| <[usize; 2]>::try_from(group).ok());
    pairs.filter(|&[a, b]| ports[a].text("id") == ports[b].text("ref")).collect()
}

/// Indices into `ports`, none of them twice.
pub(super) fn pairs(ports: &[Port], notes: &mut Notes) -> Vec<[usize; 2]> {
    let (mut pairs, mut is_joined) = (mutual(ports), vec![false; ports.len()]);
    pairs.iter().flatten().for_each(|&index| is_joined[index] = true);
    // Some writers name the track's end or the switch, and not its connection.
    let mut named = HashMap::<&str, Vec<usize>>::new();
    for (index, port) in ports.iter().enumerate() {
        let ids = [port.text("id"), port.owner.text("id").filter(|&id| Some(id) != port.text("id"))];
        ids.into_iter().flatten().for_each(|id| named.entry(id).or_default().push(index));
    }
    let candidates =
        |index: usize| ports[index].text("ref").and_then(|id| named.get(id)).map_or(&[][..], Vec::as_slice);
    let target = |index: usize| <[usize; 1]>::try_from(candidates(index)).ok().map(|[only]| only);
    let mut claims = vec![0_usize; ports.len()];
    (0..ports.len()).filter_map(target).for_each(|other| claims[other] += 1);
    for (index, port) in ports.iter().enumerate() {
        let (Some(other), Some(connection)) = (target(index), port.connection) else { continue };
        let is_free = other != index && !is_joined[index] && !is_joined[other] && claims[other] == 1;
        if is_free && target(other).is_none_or(|back| back == index) {
            let message = "two connections do not name each other, and are joined since nothing else fits";
            notes.fault(message, connection.place_of("ref"));
            (is_joined[index], is_joined[other]) = (true, true);
            pairs.push([index, other]);
        }
    }
    for (index, port) in ports.iter().enumerate().filter(|&(index, _)| !is_joined[index]) {
        match port.connection {
            None => notes.remark("the file does not say how a track ends", [port.owner.place()]),
            Some(connection) if candidates(index).is_empty() => {
                notes.fault("a connection names no other in the file, so it is a loose end", connection.place_of("ref"))
            }
            Some(connection) => notes.fault(
                "a connection names one that is ambiguous or leads elsewhere, so it is a loose end",
                connection.place_of("ref"),
            ),
        }
    }
    pairs
}
