//! The monitors of a signalled layout. They see where trains truly are, what signals show and how points lie, and know
//! nothing of the control table or its locks. Each is told of an event at its very instant.

use std::collections::BTreeSet;

use trackproof_check::Property;

use super::ground::Ground;
use super::train::{Hold, Train};
use crate::motion::STOPPING_TIME;
use crate::{Command, Piece, TOLERANCE, Violation};

/// A train at an instant.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub train: usize,
    pub time: f64,
    pub speed: f64,
}

pub(super) struct Monitors<'a> {
    ground: &'a Ground<'a>,
    /// For each section, the trains in it: each once for every piece that it is on.
    in_section: Vec<Vec<usize>>,
    /// For each group of zones, the trains in it and their sides.
    fouling: Vec<Vec<(usize, usize)>>,
    reported: BTreeSet<(Property, usize, usize)>,
    pub violations: Vec<Violation>,
}

pub(super) fn remove_one<T: PartialEq>(list: &mut Vec<T>, item: &T) {
    if let Some(place) = list.iter().position(|each| each == item) {
        list.swap_remove(place);
    }
}

impl<'a> Monitors<'a> {
    pub(super) fn new(ground: &'a Ground<'a>) -> Self {
        let layout = ground.scheme.layout();
        Self {
            ground,
            in_section: vec![Vec::new(); ground.scheme.pieces().sections()],
            fouling: vec![Vec::new(); layout.segments().len() + layout.fouls().len()],
            reported: BTreeSet::new(),
            violations: Vec::new(),
        }
    }

    pub(super) fn trains_in(&self, section: usize) -> &[usize] {
        &self.in_section[section]
    }

    /// Keeps the first violation of each property by each train or pair. `other` is `seen.train` if it takes only one.
    #[cold]
    fn report(&mut self, property: Property, seen: Seen, other: usize, piece: usize, amount: f64, what: &str) {
        let (train, other) = (seen.train + 1, other + 1);
        if self.reported.insert((property, train.min(other), train.max(other))) {
            let (segment, time_s) = (self.ground.segment(piece).id.clone(), seen.time);
            let trains = if train == other { vec![train] } else { vec![train, other] };
            let message = format!("train {train} {what}");
            self.violations.push(Violation { property, time_s, segment, trains, amount, message });
        }
    }

    fn id(&self, piece: usize) -> &'a str {
        &self.ground.segment(piece).id
    }

    /// `block` and `junction`.
    pub(super) fn take(&mut self, seen: Seen, hold: &Hold) {
        let (train, piece) = (seen.train, hold.piece);
        let Some(zone) = hold.fouling else {
            let section = self.ground[piece].section;
            if let Some(&other) = self.in_section[section].iter().find(|&&other| other != train) {
                let what = format!("comes onto {}, in the section that train {} is in", self.id(piece), other + 1);
                self.report(Property::Block, seen, other, piece, seen.speed, &what);
            }
            return self.in_section[section].push(train);
        };
        let mut there = self.fouling[zone.group].iter();
        if let Some(&(other, _)) = there.find(|&&(other, side)| other != train && side != zone.side) {
            let junction = self.ground.scheme.layout().segments().get(zone.group);
            let place = junction.map_or("a pair of `fouls`", |junction| &junction.id);
            let what = format!("on {} and train {} both obstruct {place}", self.id(piece), other + 1);
            self.report(Property::Junction, seen, other, piece, seen.speed, &what);
        }
        self.fouling[zone.group].push((train, zone.side));
    }

    pub(super) fn leave(&mut self, train: usize, hold: &Hold) {
        match hold.fouling {
            Some(zone) => remove_one(&mut self.fouling[zone.group], &(train, zone.side)),
            None => remove_one(&mut self.in_section[self.ground[hold.piece].section], &train),
        }
    }

    /// `points`, as a front comes to a meeting point.
    pub(super) fn cross(&mut self, seen: Seen, piece: usize, lie: Option<trackproof_layout::Lie>) {
        if self.ground[piece].lie.is_some_and(|needed| Some(needed) != lie) {
            let what = format!("runs through the points of {}, which lie for another way", self.id(piece));
            self.report(Property::Points, seen, seen.train, piece, seen.speed, &what);
        }
    }

    /// `points`, as those of a segment move.
    pub(super) fn points_move(&mut self, seen: Seen, train: &Train, segment: usize) {
        let mut motion = train.motion;
        motion.command(Command::Brake);
        motion.advance(train.route.profile(), STOPPING_TIME, |_| ());
        let reached = train.route.steps().iter().take_while(|step| step.start + TOLERANCE < motion.front());
        let mut pieces = reached.filter(|step| train.motion.tail() + TOLERANCE < step.start).map(|step| step.lane);
        let ground = self.ground;
        if let Some(piece) = pieces.find(|&piece| ground[piece].segment == segment && ground[piece].lie.is_some()) {
            let what = format!("is on the points of {}, or cannot stop short of them, as they move", self.id(piece));
            self.report(Property::Points, seen, seen.train, piece, seen.speed, &what);
        }
    }

    /// `stop`, as a front passes a signal at danger.
    pub(super) fn pass_at_danger(&mut self, seen: Seen, piece: usize, signal: usize) {
        let allowed = self.ground.release_speeds[signal];
        if allowed == 0.0 || seen.speed > allowed + TOLERANCE {
            let what = format!("passes {} at danger at {:.2} m/s", self.ground.signal_id(signal), seen.speed);
            self.report(Property::Stop, seen, seen.train, piece, seen.speed, &what);
        }
    }

    /// `stop`, as a front passes a buffer stop or the mark of a call that it has not made.
    pub(super) fn pass_mark(&mut self, seen: Seen, piece: usize) {
        let what = format!("passes the place where it must stop at {} at {:.2} m/s", self.id(piece), seen.speed);
        self.report(Property::Stop, seen, seen.train, piece, seen.speed, &what);
    }

    /// `speed`, for a spell of motion in an advance that began at `seen.time`.
    #[inline]
    pub(super) fn run(&mut self, seen: Seen, holds: &[Hold], spell: &Piece, first: usize) {
        let Some(excess) = spell.overspeed() else { return };
        let mut under = holds.iter().rev().map(|hold| hold.piece);
        let piece = under.clone().find(|&piece| self.ground[piece].limit == Some(spell.limit)).or(under.next());
        let piece = piece.unwrap_or(first);
        let time = seen.time + spell.after + if spell.accel > 0.0 { spell.seconds } else { 0.0 };
        let what = format!("is {excess:.6} m/s too fast on {}", self.id(piece));
        self.report(Property::Speed, Seen { time, ..seen }, seen.train, piece, excess, &what);
    }

    /// `holding`, for a train at rest.
    pub(super) fn rest(&mut self, seen: Seen, train: &Train) {
        for hold in &train.holds {
            let lane = &self.ground.track.lanes[self.ground[hold.piece].on_lane.0];
            let excess = lane.steepness - train.motion.vehicle().brake;
            if excess >= 0.0 {
                let what = format!("stands on {}, where its brake cannot hold it", self.id(hold.piece));
                self.report(Property::Holding, seen, seen.train, hold.piece, excess, &what);
            }
        }
    }
}
