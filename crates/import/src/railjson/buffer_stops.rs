//! Buffer stops. One that is not at a loose end cuts its track, since no train can pass it.

use std::collections::HashSet;

use super::{Reader, TOLERANCE};
use crate::Error;
use crate::json::Object;
use crate::railway::{Arm, Ending, Node, Shape};

fn buffer_stop(id: &str, arm: Arm) -> Node {
    Node { source: id.to_owned(), name: String::new(), arms: vec![arm], shape: Shape::End(Ending::BufferStop) }
}

impl Reader {
    pub(super) fn add_buffer_stops(&mut self, file: &Object) -> Result<(), Error> {
        let joined: HashSet<Arm> = self.railway.nodes.iter().flat_map(|node| node.arms.iter().copied()).collect();
        let (mut cuts, mut seen) = (vec![Vec::new(); self.railway.tracks.len()], HashSet::new());
        for (id, object) in self.objects(file, "buffer_stops")? {
            let Some((track, at)) = self.locate(&object, "the buffer stop there is left out")? else { continue };
            let (length, notes, place) =
                (self.railway.tracks[track].length, &mut self.railway.notes, object.json.place());
            let arm = Arm { track, is_start: at <= length / 2.0 };
            let end = if arm.is_start { 0.0 } else { length };
            let at = if (at - end).abs() < TOLERANCE { end } else { at };
            if !seen.insert((track, (at / TOLERANCE).round() as i64)) {
                notes.remark("buffer stops in the same place are one", [place]);
            } else if at != end {
                notes.remark("a buffer stop in mid-track cuts it in two, and closes both parts", [place]);
                cuts[track].push((at, id));
            } else if joined.contains(&arm) {
                notes.fault("a buffer stop stands where its track is joined to another, and closes both", place);
                cuts[track].push((at, id));
            } else {
                self.railway.nodes.push(buffer_stop(&id, arm));
            }
        }
        self.cut_tracks(cuts);
        Ok(())
    }

    /// Takes the position and id of each buffer stop that cuts each track.
    fn cut_tracks(&mut self, cuts: Vec<Vec<(f64, String)>>) {
        let railway = &mut self.railway;
        // For each old track, its last part and its first.
        let (mut parts, mut ends) = (Vec::new(), Vec::new());
        for (track, mut cuts) in std::mem::take(&mut railway.tracks).into_iter().zip(cuts) {
            let first = railway.tracks.len();
            cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
            let positions: Vec<f64> = cuts.iter().map(|(at, _)| *at).collect();
            railway.tracks.extend(if cuts.is_empty() { vec![track] } else { track.cut(&positions) });
            parts.push([first + cuts.len(), first]);
            for (before, (_, id)) in (first..).zip(&cuts) {
                let arms = [Arm { track: before, is_start: false }, Arm { track: before + 1, is_start: true }];
                ends.extend(arms.map(|arm| buffer_stop(id, arm)));
            }
        }
        for arm in railway.nodes.iter_mut().flat_map(|node| &mut node.arms) {
            arm.track = parts[arm.track][usize::from(arm.is_start)];
        }
        railway.nodes.extend(ends);
    }
}
