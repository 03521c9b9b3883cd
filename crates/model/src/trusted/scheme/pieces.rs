//! The track as trains run over it: a directed graph of pieces, each in one section.

use std::collections::HashMap;
use std::ops::Deref;

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Lie, Post, Refusal, Signalling, Spot, Supervision};

use super::rails::{Cut, Rail, Rails};
use crate::Network;

/// Track in one direction, with no detector, signal or meeting point inside it. It may have no length.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// An index into the layout's segments.
    pub segment: usize,
    /// In a junction, the port that ends its leg; `None` at the meeting point.
    pub leg: Option<usize>,
    /// Its lower end, measured as a [`Spot`] is.
    pub low: Rational,
    /// Its upper end.
    pub high: Rational,
    /// Whether trains run from `low` to `high`.
    pub rising: bool,
    /// Its section, of those that [`Pieces::sections`] counts.
    pub section: usize,
    /// g times its gradient, if that is downhill; else 0.
    pub down: Rational,
    /// The same, but below 0 on a climb.
    pub pull: Rational,
    /// If it is a way over the meeting point of points, how they must lie.
    pub lie: Option<Lie>,
    /// What stands at its far end: a signal, a buffer stop or the edge of the layout.
    pub post: Option<Post>,
    /// The pieces that follow it. If there are several, they are ways over one meeting point.
    pub onward: Vec<usize>,
    /// The pieces that lead to it.
    pub before: Vec<usize>,
}

impl Piece {
    /// Its length.
    pub fn length(&self) -> Rational {
        &self.high - &self.low
    }
}

/// Every piece of a layout.
#[derive(Clone, Debug)]
pub struct Pieces<'a> {
    layout: &'a Layout,
    signalling: &'a Signalling,
    rails: Rails,
    pieces: Vec<Piece>,
    /// For each signal, the piece at whose end it stands.
    signals: Vec<usize>,
    /// For each entry, the pieces that begin there.
    entries: HashMap<usize, Vec<usize>>,
    /// The least and the greatest of 0 and their pulls.
    pulls: [Rational; 2],
}

impl Deref for Pieces<'_> {
    type Target = [Piece];
    fn deref(&self) -> &[Piece] {
        &self.pieces
    }
}

impl<'a> Pieces<'a> {
    pub(super) fn new(network: &Network<'a>) -> Result<Self, Refusal> {
        let layout = network.layout();
        let signalling = layout.signalling().ok_or_else(|| {
            Refusal::new(None, "the layout has no `signalling` section", "add its signals and detectors")
        })?;
        let rails = Rails::new(layout, signalling);
        let all = || network.lanes().iter().map(|lane| &lane.pull);
        let pulls = [all().fold(&Rational::ZERO, Ord::min).clone(), all().fold(&Rational::ZERO, Ord::max).clone()];
        let mut pieces =
            Self { layout, signalling, rails, pieces: vec![], signals: vec![], entries: HashMap::new(), pulls };
        pieces.lay(network);
        pieces.place_signals()?;
        Ok(pieces)
    }

    fn link(&mut self, from: usize, to: usize) {
        self.pieces[from].onward.push(to);
        self.pieces[to].before.push(from);
    }

    /// Adds the pieces of a rail in one direction, and gives the first and the last.
    fn add(&mut self, (segment, leg): Rail, rising: bool, pull: &Rational) -> [usize; 2] {
        let (first, mut order) = (self.pieces.len(), Vec::from_iter(self.rails.on((segment, leg))));
        if !rising {
            order.reverse();
        }
        for (place, &index) in order.iter().enumerate() {
            let far_cut = if rising { Some(index) } else { order.get(place + 1).copied() };
            let post = match far_cut.and_then(|fragment| self.rails.fragments[fragment].cut) {
                Some(Cut::RisingSignal(signal)) if rising => Some(Post::Signal(signal)),
                Some(Cut::FallingSignal(signal)) if !rising => Some(Post::Signal(signal)),
                _ => None,
            };
            let it = &self.rails.fragments[index];
            let (low, high, section) = (it.low.clone(), it.high.clone(), it.section);
            let (down, pull) = (pull.max(&Rational::ZERO).clone(), pull.clone());
            let (lie, onward, before) = Default::default();
            self.pieces.push(Piece { segment, leg, low, high, rising, section, down, pull, lie, post, onward, before });
            if place > 0 {
                self.link(first + place - 1, first + place);
            }
        }
        [first, self.pieces.len() - 1]
    }

    /// Lanes through one leg of a junction share its pieces.
    fn lay(&mut self, network: &Network) {
        let (mut legs, mut begin, mut end) = (HashMap::new(), Vec::new(), Vec::new());
        for (index, lane) in network.lanes().iter().enumerate() {
            let (source, movement, mut chain) = (network.segment(index), lane.movement, Vec::new());
            if source.kind.is_junction() {
                let mut leg = |pieces: &mut Self, port: Option<usize>, rising| {
                    let rail = (lane.segment, Some(port.filter(|&port| source.shapes()[port].leg)?));
                    Some(*legs.entry((rail, rising)).or_insert_with(|| pieces.add(rail, rising, &lane.pull)))
                };
                chain.extend(leg(self, movement.from.filter(|_| lane.fed), false));
                if lane.fed && lane.open {
                    let meeting = self.add((lane.segment, None), true, &lane.pull);
                    self.pieces[meeting[0]].lie = source.kind.has_points().then(|| Lie::of(&movement));
                    chain.push(meeting);
                }
                chain.extend(leg(self, movement.to.filter(|_| lane.open), true));
            } else {
                chain.push(self.add((lane.segment, None), movement.from == Some(0), &lane.pull));
            }
            chain.windows(2).for_each(|pair| self.link(pair[0][1], pair[1][0]));
            begin.extend(chain.first().filter(|_| lane.fed).map(|[first, _]| (lane.from, *first)));
            let Some(&[_, last]) = chain.last().filter(|_| lane.open) else { continue };
            end.push((lane.to, last));
            let beyond = network.joints()[network.joints()[lane.to].reverse].port.filter(|_| network.leads_out(index));
            let post = beyond.map(|port| port.segment).or(network.has_buffer_stop(index).then_some(lane.segment));
            self.pieces[last].post = post.map(Post::Segment);
        }
        for ends in [&mut begin, &mut end] {
            ends.sort_unstable();
            ends.dedup();
        }
        let beginning_at = |joint: usize| {
            let from = begin.partition_point(|&(at, _)| at < joint);
            begin[from..].iter().take_while(move |&&(at, _)| at == joint).map(|&(_, piece)| piece)
        };
        end.iter().for_each(|&(joint, last)| beginning_at(joint).for_each(|first| self.link(last, first)));
        self.entries = network.entries().map(|(segment, joint)| (segment, beginning_at(joint).collect())).collect();
    }

    /// Whether a detector stands where a piece ends, with nothing but pieces of no length between.
    fn is_after_detector(&self, piece: usize) -> bool {
        let own = &self[piece];
        let is_beyond = |&other: &usize| self[other].section != own.section || self.is_after_detector(other);
        own.low == own.high && own.before.iter().any(is_beyond)
    }

    /// A signal at the very beginning of a segment belongs in rear of a detector at the end of the one before.
    fn place_signals(&mut self) -> Result<(), Refusal> {
        let mut places = vec![None; self.signalling.signals.len()];
        for (index, piece) in self.pieces.iter().enumerate() {
            if let Some(Post::Signal(signal)) = piece.post {
                places[signal] = Some(index);
            }
        }
        for (signal, place) in self.signalling.signals.iter().zip(places) {
            let refuse = |cause, remedy| Refusal::new(Some(signal.line), format!("`{}` {cause}", signal.id), remedy);
            let mut place = place.ok_or_else(|| refuse("faces a way that no train can run", "change its `towards`"))?;
            while self.is_after_detector(place) {
                let rear = match self[place].before[..] {
                    [rear] if self[rear].onward.len() == 1 && self[rear].post.is_none() => rear,
                    _ => {
                        return Err(refuse(
                            "is at a detector and a meeting point or signal at once",
                            "move it a little",
                        ));
                    }
                };
                self.pieces[rear].post = self.pieces[place].post.take();
                place = rear;
            }
            self.signals.push(place);
        }
        Ok(())
    }

    /// The layout.
    pub fn layout(&self) -> &'a Layout {
        self.layout
    }

    /// Its `signalling` section.
    pub fn signalling(&self) -> &'a Signalling {
        self.signalling
    }

    /// The pull of the steepest climb, which is below 0 if there is one.
    pub(super) fn steepest_climb(&self) -> &Rational {
        &self.pulls[0]
    }

    pub(super) fn is_level(&self) -> bool {
        self.pulls.iter().all(Rational::is_zero)
    }

    /// How many sections the detectors cut the track into.
    pub fn sections(&self) -> usize {
        self.rails.sections
    }

    /// The section that holds a place.
    pub fn section_at(&self, spot: &Spot) -> usize {
        self.rails.section_at(spot)
    }

    /// The section of a junction's meeting point.
    pub fn section_of_points(&self, segment: usize) -> usize {
        self.rails.on((segment, None)).next().map_or(0, |fragment| self.rails.fragments[fragment].section)
    }

    /// The piece at whose far end a signal stands.
    pub fn of_signal(&self, signal: usize) -> usize {
        self.signals[signal]
    }

    /// The pieces that begin at a signal or an entry.
    pub fn beyond(&self, post: Post) -> &[usize] {
        match post {
            Post::Signal(signal) => &self[self.signals[signal]].onward,
            Post::Segment(segment) => self.entries.get(&segment).map_or(&[], Vec::as_slice),
        }
    }

    /// The speed limit on a piece.
    pub fn limit(&self, piece: usize) -> Option<&'a Rational> {
        self.layout.segments()[self[piece].segment].limit_on(self[piece].leg)
    }

    /// How many aspects a signal has; `None` under continuous supervision.
    pub fn aspects(&self, signal: usize) -> Option<usize> {
        let Supervision::Aspects(aspects) = self.signalling.supervision else { return None };
        Some(self.signalling.signals[signal].aspects.unwrap_or(aspects))
    }

    /// The speed up to which a train may pass a signal at danger; 0 if none may.
    pub fn release_speed(&self, signal: usize) -> &'a Rational {
        static NONE: Rational = Rational::ZERO;
        if self.signalling.signals[signal].overrun { &self.signalling.release_speed } else { &NONE }
    }

    /// The name of a signal, entry, exit or terminus.
    pub fn post_id(&self, post: Post) -> &'a str {
        match post {
            Post::Signal(signal) => &self.signalling.signals[signal].id,
            Post::Segment(segment) => &self.layout.segments()[segment].id,
        }
    }
}
