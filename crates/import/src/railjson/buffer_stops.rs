//! Buffer stops. One that is not at a loose end cuts its track, since no train can pass it.

use std::collections::HashMap;

use super::waypoints::Waypoint;
use super::{Reader, TOLERANCE, note_one_way, note_unknown};
use crate::Error;
use crate::equipment::Point;
use crate::json::Object;
use crate::railway::{Arm, Ending, Node, Shape};

const KNOWN: [&str; 7] = ["id", "track", "position", "applicable_directions", "extensions", "geo", "sch"];

/// For each track, where it is to be cut, with the nodes that end the part before and the part after.
pub(super) type Cuts = Vec<Vec<(f64, [usize; 2])>>;

impl Reader {
    fn buffer_stop(&mut self, id: &str, arms: Vec<Arm>) -> usize {
        let shape = Shape::End(Ending::BufferStop);
        self.railway.nodes.push(Node { source: id.to_owned(), name: String::new(), arms, shape });
        self.railway.nodes.len() - 1
    }

    /// Those that cut a track have no arm until [`Self::cut_tracks`].
    pub(super) fn add_buffer_stops(&mut self, file: &Object) -> Result<Cuts, Error> {
        let (mut cuts, mut seen) = (vec![Vec::new(); self.railway.tracks.len()], HashMap::new());
        for (id, object) in self.objects(file, "buffer_stops")? {
            note_unknown(&object, &KNOWN, &mut self.railway.notes);
            note_one_way(&object, "a buffer stop for one direction is taken for both", &mut self.railway.notes)?;
            let Some((track, at)) = self.locate(&object, "the buffer stop there is left out")? else { continue };
            let (length, notes, place) =
                (self.railway.tracks[track].length, &mut self.railway.notes, object.json.place());
            let arm = Arm { track, is_start: at <= length / 2.0 };
            let end = if arm.is_start { 0.0 } else { length };
            let at = if (at - end).abs() < TOLERANCE { end } else { at };
            let spot = (track, (at / TOLERANCE).round() as i64);
            let sides = if let Some(&sides) = seen.get(&spot) {
                notes.remark("buffer stops in the same place are one", [place]);
                sides
            } else if at == end && !self.ports.contains_key(&arm) {
                let node = Some(Point::Node(self.buffer_stop(&id, vec![arm])));
                if arm.is_start { [None, node] } else { [node, None] }
            } else {
                if at == end {
                    notes.fault("a buffer stop stands where its track is joined to another, and closes both", place);
                } else {
                    notes.remark("a buffer stop in mid-track cuts it in two, and closes both parts", [place]);
                }
                let nodes = [(); 2].map(|()| self.buffer_stop(&id, Vec::new()));
                cuts[track].push((at, nodes));
                nodes.map(|node| Some(Point::Node(node)))
            };
            seen.insert(spot, sides);
            self.buffer_stops.entry(id).or_insert(Waypoint { track, at, sides });
        }
        Ok(cuts)
    }

    pub(super) fn cut_tracks(&mut self, cuts: Cuts) {
        let railway = &mut self.railway;
        // For each old track, its last part and its first.
        let (mut parts, mut ends) = (Vec::new(), Vec::new());
        for (track, mut cuts) in std::mem::take(&mut railway.tracks).into_iter().zip(cuts) {
            let first = railway.tracks.len();
            cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
            let positions: Vec<f64> = cuts.iter().map(|(at, _)| *at).collect();
            railway.tracks.extend(if cuts.is_empty() { vec![track] } else { track.cut(&positions) });
            parts.push([first + cuts.len(), first]);
            for (before, (_, nodes)) in (first..).zip(cuts) {
                let arms = [Arm { track: before, is_start: false }, Arm { track: before + 1, is_start: true }];
                ends.extend(nodes.into_iter().zip(arms));
            }
        }
        for arm in railway.nodes.iter_mut().flat_map(|node| &mut node.arms) {
            arm.track = parts[arm.track][usize::from(arm.is_start)];
        }
        ends.into_iter().for_each(|(node, arm)| railway.nodes[node].arms.push(arm));
    }
}
