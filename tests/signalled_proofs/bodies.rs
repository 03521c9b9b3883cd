//! Where trains are in a state of the search: their ways, their reversal, and whether they foul each other.

use super::world::{State, Train, World, members};
use crate::random_signalling::{Kind, Port};

/// An element, and the end by which a train comes into it.
type Lane = (u8, u8);

impl World<'_> {
    /// From a lane on, as the points lie and for as long as there is track, but not twice round a ring.
    fn lanes_from(&self, state: &State, first: Option<Lane>) -> impl Iterator<Item = Lane> {
        let is_track = |lane: &Lane| !self.plan.elements[usize::from(lane.0)].kind.is_edge();
        let next = move |&lane: &Lane| self.beyond(self.exit(state, lane)?).filter(is_track);
        std::iter::successors(first.filter(is_track), next).take(self.places.len())
    }

    fn has_signal(&self, state: &State, lane: Lane) -> bool {
        self.exit(state, lane).is_some_and(|port| self.plan.end(port).signal.is_some())
    }

    /// The signal that a train has come up to.
    pub fn faces(&self, state: &State, train: &Train) -> Option<Port> {
        let front = train.front.filter(|&front| !train.is_past_signal && self.has_signal(state, front))?;
        self.exit(state, front)
    }

    /// The lanes from a post to the next signal or buffer stop, if the points lead there.
    pub fn way(&self, state: &State, from: Port) -> Option<Vec<Lane>> {
        let mut way = Vec::new();
        for lane in self.lanes_from(state, self.beyond(from)) {
            way.push(lane);
            if self.has_signal(state, lane) || self.plan.end(self.exit(state, lane)?).peer.is_none() {
                return Some(way);
            }
        }
        None
    }

    /// Whether the track that a train takes up, as far as its front can be, has room for a type that it may be.
    pub fn has_room(&self, state: &State, train: &Train) -> bool {
        let Some(front) = train.front else { return true };
        let signal =
            self.exit(state, front).and_then(|port| self.plan.end(port).signal).filter(|_| !train.is_past_signal);
        let short =
            signal.map_or(0, |signal| signal.setback as i32).max(train.overrun.map_or(0, |room| -i32::from(room)));
        let track: u32 = members(train.on).map(|element| self.plan.elements[element].span()).sum();
        let mut types = (0..).zip(&self.plan.stock).filter(|(index, _)| train.stock.is_none_or(|own| own == *index));
        types.any(|(_, stock)| (stock.length as i32) < track as i32 - short)
    }

    /// The same train the other way round, if it is wholly in one section and then has a signal of that ahead.
    pub fn turned(&self, state: &State, train: &Train) -> Option<Train> {
        let section = self.places[usize::from(train.tail.0)].section;
        let back = |lane: Lane| self.exit(state, lane).map(|(_, end)| (lane.0, end as u8));
        let (tail, front) = (back(train.front.filter(|_| train.on & !section == 0)?)?, back(train.tail)?);
        let mut ahead = self.lanes_from(state, Some(front)).take_while(|lane| section & 1 << lane.0 != 0);
        let turned =
            Train { on: train.on, tail, front: Some(front), has_stood: true, has_turned: true, ..Train::default() };
        ahead.any(|lane| self.has_signal(state, lane)).then_some(turned)
    }

    /// The sides of a junction, as bits, on which a train is or may be within a fouling distance that is longer than the legs.
    fn sides(&self, state: &State, train: &Train, junction: usize) -> u8 {
        let it = &self.plan.elements[junction];
        let side = |port: Option<Port>| match port.filter(|port| port.0 == junction) {
            Some((_, end)) if it.kind == Kind::Crossing => 1 << (end % 2),
            Some((_, end)) if end > 0 => 1 << end,
            _ => 0,
        };
        let port = |(element, end): Lane| (usize::from(element), usize::from(end));
        let body = self.lanes_from(state, Some(train.tail)).take(train.on.count_ones() as usize);
        let on_it = body.fold(0, |sides, lane| sides | side(Some(port(lane))) | side(self.exit(state, lane)));
        let just_left = side(self.plan.end(port(train.tail)).peer.filter(|_| train.on != 0 && !train.has_turned));
        let ahead = train.front.and_then(|front| self.exit(state, front)).map(|port| self.plan.end(port));
        let near = ahead.filter(|end| match (train.overrun, end.signal.filter(|_| !train.is_past_signal)) {
            (Some(room), _) => room > 0,
            (None, signal) => signal.is_none_or(|signal| signal.setback < it.fouling - it.length),
        });
        on_it | just_left | side(near.and_then(|end| end.peer))
    }

    pub fn is_fouled(&self, state: &State) -> bool {
        let clash = |one: &Train, other: &Train| {
            let on_both = |pair: &[usize; 2]| pair.map(|element| 1_u64 << element);
            let mut pairs = self.plan.fouls.iter().map(on_both);
            pairs.any(|[a, b]| (one.on & a != 0 && other.on & b != 0) || (one.on & b != 0 && other.on & a != 0))
                || self.long_foulings.iter().any(|&junction| {
                    let [own, others] = [one, other].map(|train| self.sides(state, train, junction));
                    own != 0 && others != 0 && (own | others).count_ones() > 1
                })
        };
        let [a, b, c] = &state.trains;
        !(self.plan.fouls.is_empty() && self.long_foulings.is_empty()) && (clash(a, b) || clash(a, c) || clash(b, c))
    }
}
