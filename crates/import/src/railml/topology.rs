//! Cuts tracks at their junctions, and joins their ends.

use std::collections::HashMap;
use std::ops::Range;

use super::course::Course;
use super::ids::{Ids, name};
use super::joints::{self, Port};
use super::junctions::{self, Junction};
use super::xml::Element;
use crate::railway::{Arm, Ending, Node, Shape, Track};
use crate::{Error, Notes};

/// Where one of [`Network::tracks`] lies on a `track` of the file. A branch lies on none.
#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    pub course: Option<usize>,
    pub from: f64,
    pub to: f64,
    pub is_first: bool,
    pub is_last: bool,
}

#[derive(Default)]
pub(super) struct Network<'a> {
    pub tracks: Vec<Track>,
    pub nodes: Vec<Node>,
    pub pieces: Vec<Piece>,
    /// For each course, its tracks, and the junctions between them.
    pub pieces_of: Vec<Range<usize>>,
    pub junctions_of: Vec<Vec<Junction<'a>>>,
    /// The node of each switch, crossing and end of track, by its element's key.
    pub node_of: HashMap<usize, usize>,
    /// The course and place in it of each junction, by its node.
    junction_at: HashMap<usize, (usize, usize)>,
    ports: Vec<Port<'a>>,
    /// For each end of a track, those by which a train that leaves there may enter the next.
    onward: HashMap<Arm, Vec<Arm>>,
}

fn node(element: Element, arms: Vec<Arm>, shape: Shape) -> Node {
    // Routes name a junction, so its bare id reads best there.
    let id = element.text("id").filter(|_| matches!(shape, Shape::Junction { .. }));
    let name = name(element).or(id).unwrap_or_default().chars().take(200).collect();
    Node { source: element.source(), name, arms, shape }
}

impl<'a> Network<'a> {
    fn add_node(&mut self, elements: &[Element], arms: Vec<Arm>, shape: Shape) {
        self.node_of.extend(elements.iter().map(|element| (element.key(), self.nodes.len())));
        self.nodes.push(node(elements[0], arms, shape));
    }

    fn add_end(&mut self, end: Element<'a>, arm: Arm, ids: &Ids, notes: &mut Notes) {
        let kinds = ["connection", "bufferStop", "openEnd", "macroscopicNode"];
        let mut all = kinds.into_iter().flat_map(|kind| end.all(kind)).filter(|&each| ids.is_used(each));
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
                self.add_node(&[element, end], vec![arm], Shape::End(ending));
            }
            Some(connection) if ids.is_cut_off(connection, true) => {
                notes.remark("track that leads to track out of service ends at a buffer stop", [end.place()]);
                self.add_node(&[end], vec![arm], Shape::End(Ending::BufferStop));
            }
            connection => self.ports.push(Port { arm, owner: end, connection }),
        }
    }

    fn add_junction(&mut self, junction: &Junction<'a>, before: usize, notes: &mut Notes) -> Result<(), Error> {
        let owner = junction.element;
        let mut arms = vec![Arm { track: before, is_start: false }, Arm { track: before + 1, is_start: true }];
        // A branch is a track with no length, so it can meet another track, another branch or nothing.
        for branch in &junction.branches {
            let (track, connection) = (self.tracks.len(), branch.connection);
            self.tracks.push(Track { source: owner.source(), ..Track::default() });
            self.pieces.push(Piece::default());
            arms.push(Arm { track, is_start: true });
            let arm = Arm { track, is_start: false };
            match connection {
                Some(_) => self.ports.push(Port { arm, owner, connection }),
                None => self.nodes.push(node(owner, vec![arm], Shape::End(Ending::BufferStop))),
            }
        }
        let fouling = owner.distance("clearance")?;
        if fouling == Some(0.0) {
            notes.fault("a `clearance` of 0 cannot be true, so the fouling distance is assumed", owner.place());
        }
        let (ways, fouling) = (junction.ways.clone(), fouling.filter(|&fouling| fouling > 0.0));
        self.add_node(&[owner], arms, Shape::Junction { ways, fouling, limit: None });
        Ok(())
    }

    /// The next course.
    pub(super) fn add(
        &mut self,
        course: &Course<'a>,
        track: Track,
        ids: &Ids<'a>,
        notes: &mut Notes,
    ) -> Result<(), Error> {
        let (junctions, first, index) = (junctions::of(course, ids, notes)?, self.tracks.len(), self.pieces_of.len());
        let (cuts, last): (Vec<f64>, _) = (junctions.iter().map(|junction| junction.at).collect(), junctions.len());
        self.tracks.extend(track.cut(&cuts));
        self.pieces.extend((0..=last).map(|piece| Piece {
            course: Some(index),
            from: piece.checked_sub(1).map_or(0.0, |before| cuts[before]),
            to: cuts.get(piece).copied().unwrap_or(course.length),
            is_first: piece == 0,
            is_last: piece == last,
        }));
        self.pieces_of.push(first..self.tracks.len());
        self.add_end(course.ends[0], Arm { track: first, is_start: true }, ids, notes);
        self.add_end(course.ends[1], Arm { track: first + last, is_start: false }, ids, notes);
        for (place, junction) in junctions.iter().enumerate() {
            self.add_junction(junction, first + place, notes)?;
            self.junction_at.insert(self.nodes.len() - 1, (index, place));
        }
        self.junctions_of.push(junctions);
        Ok(())
    }

    /// Once all courses are added.
    pub(super) fn join(&mut self, notes: &mut Notes) {
        for pair in joints::pairs(&self.ports, notes) {
            let arms = pair.map(|index| self.ports[index].arm).into();
            self.nodes.push(node(self.ports[pair[0]].owner, arms, Shape::Joint));
        }
        for Node { arms, shape, .. } in &self.nodes {
            let ways: &[[usize; 2]] = match shape {
                Shape::End(_) => &[],
                Shape::Joint => &[[0, 1]],
                Shape::Junction { ways, .. } => ways,
            };
            for [from, to] in ways.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
                self.onward.entry(arms[from]).or_default().push(arms[to]);
            }
        }
    }

    /// Where a train that enters a track at one end may enter the next.
    pub(super) fn onward(&self, entry: Arm) -> &[Arm] {
        self.onward.get(&Arm { is_start: !entry.is_start, ..entry }).map_or(&[], Vec::as_slice)
    }

    /// Whether it then keeps to one `track` of the file.
    pub(super) fn is_along(&self, entry: Arm, next: Arm) -> bool {
        let piece = self.pieces[entry.track];
        let (is_at_end, following) = if entry.is_start {
            (piece.is_last, entry.track + 1)
        } else {
            (piece.is_first, entry.track.wrapping_sub(1))
        };
        piece.course.is_some() && !is_at_end && next == Arm { track: following, ..entry }
    }

    /// Each with its node, in the file's order of tracks.
    pub(super) fn junctions(&self) -> impl Iterator<Item = (usize, &Junction<'a>)> {
        self.junctions_of.iter().flatten().map(|junction| (self.node_of[&junction.element.key()], junction))
    }

    /// With its node.
    pub(super) fn junction(&self, element: Element) -> Option<(usize, &Junction<'a>)> {
        let node = *self.node_of.get(&element.key())?;
        self.junction_at.get(&node).map(|&(course, place)| (node, &self.junctions_of[course][place]))
    }

    /// A remark on the file's tracks of which some pieces are part.
    pub(super) fn remark(
        &self,
        message: &str,
        pieces: impl IntoIterator<Item = usize>,
        all: &[Course],
        notes: &mut Notes,
    ) {
        let mut courses: Vec<usize> = pieces.into_iter().filter_map(|piece| self.pieces[piece].course).collect();
        courses.sort_unstable();
        courses.dedup();
        if !courses.is_empty() {
            notes.remark(message, courses.into_iter().map(|course| all[course].track.place()));
        }
    }
}
