//! Cuts tracks at their junctions, and gathers the ends that are still to be joined.

use super::course::Course;
use super::joints::{self, Port};
use super::junctions;
use super::xml::Element;
use crate::railway::{Arm, Ending, Node, Shape, Track};
use crate::{Error, Notes};

#[derive(Default)]
pub(super) struct Network<'a> {
    tracks: Vec<Track>,
    nodes: Vec<Node>,
    ports: Vec<Port<'a>>,
}

fn node(element: Element, arms: Vec<Arm>, shape: Shape) -> Node {
    let name = element.text("name").or_else(|| element.text("code")).unwrap_or_default().to_owned();
    Node { source: element.source(), name, arms, shape }
}

impl<'a> Network<'a> {
    fn add_end(&mut self, end: Element<'a>, arm: Arm, notes: &mut Notes) {
        let kinds = ["connection", "bufferStop", "openEnd", "macroscopicNode"];
        let mut all = kinds.into_iter().flat_map(|kind| end.all(kind));
        let first = all.next();
        for other in all {
            notes.fault("a track's end is said to be two things, and this one is left out", other.place());
        }
        match first {
            Some(element) if !element.is("connection") => {
                if element.is("macroscopicNode") {
                    let message = "a `macroscopicNode` does not say how its tracks meet, so each has an open end there";
                    notes.remark(message, [element.place()]);
                }
                let ending = if element.is("bufferStop") { Ending::BufferStop } else { Ending::Open };
                self.nodes.push(node(element, vec![arm], Shape::End(ending)));
            }
            connection => self.ports.push(Port { arm, owner: end, connection }),
        }
    }

    pub(super) fn add(&mut self, course: &Course<'a>, track: Track, notes: &mut Notes) -> Result<(), Error> {
        let junctions = junctions::of(course, notes)?;

        let first = self.tracks.len();
        self.tracks.extend(track.cut(&junctions.iter().map(|junction| junction.at).collect::<Vec<_>>()));
        self.add_end(course.ends[0], Arm { track: first, is_start: true }, notes);
        self.add_end(course.ends[1], Arm { track: first + junctions.len(), is_start: false }, notes);
        for (junction, before) in junctions.into_iter().zip(first..) {
            let mut arms = vec![Arm { track: before, is_start: false }, Arm { track: before + 1, is_start: true }];
            // A branch is a track with no length, so it can meet another track, another branch or nothing.
            let limit = junction.limit(notes)?;
            for branch in junction.branches {
                let (track, owner) = (self.tracks.len(), junction.element);
                self.tracks.push(Track { source: owner.source(), ..Track::default() });
                arms.push(Arm { track, is_start: true });
                self.ports.push(Port { arm: Arm { track, is_start: false }, owner, connection: Some(branch) });
            }

            self.nodes.push(node(
                junction.element,
                arms,
                Shape::Junction { ways: junction.ways, fouling: None, limit },
            ));
        }
        Ok(())
    }

    pub(super) fn join(mut self, notes: &mut Notes) -> (Vec<Track>, Vec<Node>) {
        for pair in joints::pairs(&self.ports, notes) {
            let arms = pair.map(|index| self.ports[index].arm).into();
            self.nodes.push(node(self.ports[pair[0]].owner, arms, Shape::Joint));
        }
        (self.tracks, self.nodes)
    }
}
