//! One track for each step of a way from node to node, so that a vertex's arms are its degree.

use std::collections::{BTreeMap, HashMap};

use super::extract::Extract;
use super::room::Room;
use super::vertices::{self, Vertex};
use super::way_tags::Conditions;
use super::{audit, earth, names};
use crate::railway::{Arm, Track};
use crate::{Error, Notes, Place};

/// In metres: a bearing over less than this would follow the mapper's hand, and over more, the curves.
const SIGHT: f64 = 10.0;
/// In metres: over less than this, a bearing means nothing.
const LEAST_SIGHT: f64 = 0.2;
/// In metres: stands for an arm of a junction that leaves the file at once.
const STUB: f64 = 2.0;

pub(super) struct Network {
    pub vertices: Vec<Vertex>,
    pub tracks: Vec<Track>,
    /// For each track, the vertices at its start and its end.
    pub ends: Vec<[usize; 2]>,
    /// For each track.
    pub rooms: Vec<Room>,
}

/// A step from a vertex to a node that the file lacks.
struct Loss {
    way: String,
    conditions: Conditions,
}

impl Network {
    fn add(&mut self, ends: [usize; 2], mut track: Track, room: Room) {
        track.shape = vec![(0.0, self.vertices[ends[0]].point), (track.length, self.vertices[ends[1]].point)];
        for (vertex, is_start) in ends.into_iter().zip([true, false]) {
            self.vertices[vertex].arms.push(Arm { track: self.tracks.len(), is_start });
        }
        self.tracks.push(track);
        self.ends.push(ends);
        self.rooms.push(room);
    }

    /// Whether a track only stands for one that the file lacks, and so lies nowhere.
    pub(super) fn is_stub(&self, track: usize) -> bool {
        let [start, end] = self.ends[track].map(|vertex| self.vertices[vertex].point);
        start == end
    }

    /// Whether the track may go on from this end, outside the file.
    pub(super) fn is_open(&self, arm: Arm) -> bool {
        let vertex = &self.vertices[self.ends[arm.track][usize::from(!arm.is_start)]];
        vertex.arms.len() == 1 && !vertex.is_closed()
    }

    /// Trains can still come in by a lost arm, so a junction keeps a stub of it.
    fn add_stubs(&mut self, losses: BTreeMap<(usize, Option<i64>), Loss>, notes: &mut Notes) {
        let degrees: Vec<usize> = self.vertices.iter().map(|vertex| vertex.arms.len()).collect();
        for ((from, id), loss) in losses {
            if degrees[from] < 2 {
                self.vertices[from].is_clipped = true;
                continue;
            }
            let Vertex { place, point, .. } = &self.vertices[from];
            notes.remark(
                "an arm of a junction leaves the file at once, and is a stub with an open end",
                [place.clone()],
            );
            let place = Place::new(None, id.map_or_else(|| format!("{} end", loss.way), |id| format!("node {id}")));
            self.vertices.push(Vertex { place, point: *point, is_clipped: true, ..Vertex::default() });
            self.add([from, self.vertices.len() - 1], loss.conditions.track(loss.way, STUB), Room::default());
        }
    }

    /// The way that an arm leaves its vertex, judged some metres along it.
    pub(super) fn bearing(&self, mut arm: Arm) -> Option<f64> {
        let from = self.vertices[self.ends[arm.track][usize::from(!arm.is_start)]].point;
        let mut left = SIGHT;
        let to = loop {
            let (track, far) =
                (&self.tracks[arm.track], &self.vertices[self.ends[arm.track][usize::from(arm.is_start)]]);
            match far.arms[..] {
                [a, b] if track.length < left => {
                    (left, arm) = (left - track.length, if a.track == arm.track { b } else { a });
                }
                // Nothing lies between the nodes of a first step, and so it needs no care at the date line.
                _ if track.length <= left || left == SIGHT => break far.point,
                _ => break track.point(if arm.is_start { left } else { track.length - left })?,
            }
        };
        (earth::distance(from, to) >= LEAST_SIGHT).then(|| earth::bearing(from, to))
    }
}

pub(super) fn of(extract: &Extract, notes: &mut Notes) -> Result<Network, Error> {
    let (vertices, paths) = vertices::of(extract, notes);
    audit::ways(&extract.ways, &paths, &vertices, notes);
    let mut network = Network { vertices, tracks: Vec::new(), ends: Vec::new(), rooms: Vec::new() };
    let (mut steps, mut losses) = (HashMap::new(), BTreeMap::new());
    for (way, path) in extract.ways.iter().zip(&paths) {
        let (conditions, place) = (Conditions::of(way, notes), way.place());
        let (room, name) = (Room::of(way, notes), names::of_way(&way.head.tags));
        let (mut has_track, mut overlaps) = (false, false);
        for (pair, mentions) in path.windows(2).zip(way.nodes.windows(2)) {
            let loss = |conditions| Loss { way: place.what.clone(), conditions };
            match *pair {
                [Some(a), Some(b)] if a != b => {
                    has_track = true;
                    let index = *steps.entry([a.min(b), a.max(b)]).or_insert(network.tracks.len());
                    if let Some(track) = network.tracks.get_mut(index) {
                        overlaps = true;
                        network.rooms[index] = network.rooms[index].with(room);
                        if network.ends[index][0] == a { conditions } else { conditions.reversed() }.add_to(track);
                    } else {
                        let length = earth::distance(network.vertices[a].point, network.vertices[b].point);
                        let track = Track { name: name.clone(), ..conditions.track(place.what.clone(), length) };
                        network.add([a, b], track, room);
                    }
                }
                [Some(a), None] => losses.extend([((a, mentions[1].id), loss(conditions))]),
                [None, Some(b)] => losses.extend([((b, mentions[0].id), loss(conditions.reversed()))]),
                _ => {}
            }
        }
        if let Some(missing) = path.iter().position(Option::is_none) {
            let node = way.nodes[missing].id.map_or(String::new(), |id| format!(" at node {id}"));
            let message = "a way has nodes that the file lacks, so it is cut there and its ends are open";
            notes.fault(message, Place::new(place.line, format!("{}{node}", place.what)));
        }
        if overlaps {
            let message = "a way runs over track that is already drawn, which is taken once, with the lowest limit";
            notes.fault(message, place.clone());
        }
        if !has_track {
            notes.fault("a way has no length within the file, and is left out", place);
        }
    }
    if network.tracks.is_empty() {
        let remedy = "export the nodes too; in Overpass, end with `(._;>;); out;` or `out geom;`";
        return Err(Error::new(None, "no railway in the file has two nodes in a row with valid coordinates", remedy));
    }
    network.add_stubs(losses, notes);
    Ok(network)
}
