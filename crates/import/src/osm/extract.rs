//! The two passes over a file: its railway ways, and then only the nodes that those need.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::elements::{MapNode, Source, Way};
use super::kinds;
use crate::{Error, Notes};

const DELETED: &str = "what the file marks as deleted is left out";
const VERSIONS: &str = "of several versions of an element, the latest is taken";
const TWO_VALUES: &str = "a key has two values, and where only one can count it is the first";

pub(super) struct Extract {
    pub ways: Vec<Way>,
    /// The ways with a `railway` tag that are not taken.
    pub others: Vec<Way>,
    pub nodes: HashMap<i64, MapNode>,
}

fn add_way(ways: &mut IndexMap<i64, Vec<Way>>, way: Way, notes: &mut Notes) {
    let is_railway = way.head.tags.text("railway").is_some();
    let Some(copies) = ways.get_mut(&way.head.id) else {
        return ways.extend(is_railway.then(|| (way.head.id, vec![way])));
    };
    let first = &copies[0];
    if way.head.replaces(&first.head) {
        notes.remark(VERSIONS, [way.place()]);
        *copies = vec![way];
    } else if first.head.replaces(&way.head) {
        notes.remark(VERSIONS, [way.place()]);
    } else if way.nodes == first.nodes && (way.head.tags == first.head.tags || way.head.tags.0.is_empty()) {
        notes.remark("a way that the file repeats is taken once", [way.place()]);
    } else {
        notes.fault("two different ways have one id, and both are read", way.place());
        copies.push(way);
    }
}

fn add_node(nodes: &mut IndexMap<i64, MapNode>, node: MapNode, notes: &mut Notes) {
    let Some(first) = nodes.get_mut(&node.head.id) else {
        return nodes.extend([(node.head.id, node)]);
    };
    if node.head.replaces(&first.head) {
        notes.remark(VERSIONS, [node.place()]);
        *first = node;
    } else if first.head.replaces(&node.head) {
        notes.remark(VERSIONS, [node.place()]);
    } else if node.point.zip(first.point).is_some_and(|(own, other)| own != other) {
        notes.fault("two nodes in different places have one id, and the first is taken", node.place());
    } else {
        // Overpass often gives a node twice, once without its tags.
        notes.remark("a node that the file repeats is taken once, with all its tags", [node.place()]);
        first.point = first.point.or(node.point);
        first.head.tags.0.extend(node.head.tags.0);
    }
}

pub(super) fn read(source: &impl Source, railways: &[String], notes: &mut Notes) -> Result<Extract, Error> {
    let (mut by_id, mut of_file) = (IndexMap::new(), Notes::default());
    source.ways(|way| add_way(&mut by_id, way, notes), &mut of_file)?;
    of_file.into_list().into_iter().for_each(|note| notes.remark(&note.message, note.places));
    let (deleted, mut ways): (Vec<Way>, Vec<Way>) = by_id.into_values().flatten().partition(|way| way.head.is_deleted);
    deleted.iter().for_each(|way| notes.remark(DELETED, [way.place()]));
    ways.retain(|way| way.head.tags.text("railway").is_some());
    let (ways, others) = kinds::choose(ways, railways, notes)?;
    ways.iter().filter(|way| way.head.tags.is_contradictory()).for_each(|way| notes.fault(TWO_VALUES, way.place()));

    let wanted: HashSet<i64> = ways.iter().flat_map(|way| &way.nodes).filter_map(|mention| mention.id).collect();
    let mut nodes = IndexMap::new();
    source.nodes(|node| {
        if wanted.contains(&node.head.id) {
            add_node(&mut nodes, node, notes);
        } else if !node.head.is_deleted && node.head.tags.has("railway", &["switch", "railway_crossing"]) {
            notes.remark(
                "a tagged switch or diamond lies on no track that is taken, and is no junction",
                [node.place()],
            );
        } else if !node.head.is_deleted && node.head.tags.has("railway", &["signal"]) {
            notes.remark("signals that stand on no track that is taken are not imported", [node.place()]);
        } else if !node.head.is_deleted && node.head.tags.has("railway", &["station", "halt", "stop", "tram_stop"]) {
            notes.remark("a station or stop that is a node beside the track makes no platform", [node.place()]);
        } else if !node.head.is_deleted && node.head.tags.has("railway", &["buffer_stop"]) {
            notes.remark("a buffer stop that stands on no track that is taken closes none", [node.place()]);
        }
    })?;
    for node in nodes.values() {
        if node.head.is_deleted {
            notes.remark(DELETED, [node.place()]);
        } else if node.point.is_none() {
            notes.fault("a node has no valid latitude and longitude, and counts as missing", node.place());
        } else if node.head.tags.is_contradictory() {
            notes.fault(TWO_VALUES, node.place());
        }
    }
    let nodes = nodes.into_iter().filter(|(_, node)| !node.head.is_deleted && node.point.is_some()).collect();
    Ok(Extract { ways, others, nodes })
}
