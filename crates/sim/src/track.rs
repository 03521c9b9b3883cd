//! The layout's geometry, in floats.

use trackproof_layout::{Kind, Layout, Protection};
use trackproof_model::{GRAVITY, Heading, Network, Piece};

use crate::Balises;

/// What a front may not pass without leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Signal,
    Station,
    BufferStop,
}

/// The physical track of a plain segment or of one junction leg, as a lane passes over it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rail {
    /// The port that ends the leg.
    pub leg: Option<usize>,
    /// Where it begins on the lane.
    pub offset: f64,
    pub length: f64,
    /// Whether the lane runs away from the segment's first port, or from the meeting point.
    pub is_rising: bool,
    pub heading: Option<Heading>,
    pub limit: Option<f64>,
}

/// A [`trackproof_model::Foul`]: a part of a lane on which a train obstructs other track.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foul {
    pub group: usize,
    pub side: usize,
    pub begins: f64,
    pub ends: f64,
    pub is_locked: bool,
    pub has_signal: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Lane {
    pub segment: usize,
    pub length: f64,
    pub meet: f64,
    /// Below 0 on a climb.
    pub pull: f64,
    /// g times its gradient, up or down.
    pub steepness: f64,
    /// The one that trains keep all along it: the lowest of its rails'.
    pub limit: Option<f64>,
    pub mark: Option<(Mark, f64)>,
    pub rails: Vec<Rail>,
    /// The first of the lanes that follow.
    pub next: Option<usize>,
    pub is_junction: bool,
    /// The leg for which a junction's points must lie.
    pub points: Option<usize>,
    pub is_crossing: bool,
    pub fouling: f64,
    /// In the order of where they begin.
    pub fouls: Vec<Foul>,
    pub dwell: f64,
}

pub(crate) struct Track<'a> {
    pub network: Network<'a>,
    pub lanes: Vec<Lane>,
    pub balises: Balises,
    pub buffer: f64,
    pub has_fouls: bool,
    feels_climbs: bool,
}

impl<'a> Track<'a> {
    pub(crate) fn new(layout: &'a Layout) -> Self {
        let network = Network::new(layout);
        let lanes = (0..network.lanes().len()).map(|lane| Lane::new(&network, lane)).collect();
        let has_fouls = !network.fouls().is_empty();
        Self {
            balises: Balises::new(&network),
            network,
            lanes,
            buffer: layout.control().buffer.to_f64(),
            has_fouls,
            feels_climbs: true,
        }
    }

    /// Takes each climb as level, as the earlier models do.
    pub(crate) fn level_climbs(&mut self) {
        self.feels_climbs = false;
        self.lanes.iter_mut().for_each(|lane| lane.pull = lane.pull.max(0.0));
    }

    pub(crate) fn pull_of(&self, piece: &Piece) -> f64 {
        if self.feels_climbs { &piece.pull } else { &piece.down }.to_f64()
    }

    pub(crate) fn layout(&self) -> &'a Layout {
        self.network.layout()
    }

    pub(crate) fn id(&self, segment: usize) -> &'a str {
        &self.layout().segments()[segment].id
    }

    /// The other way through a plain two-way segment.
    pub(crate) fn opposite(&self, lane: usize) -> Option<usize> {
        self.network.lanes_of(self.lanes[lane].segment).find(|&other| other != lane)
    }
}

impl Foul {
    fn new(exact: &trackproof_model::Foul) -> Self {
        let &trackproof_model::Foul { group, side, is_locked, has_signal, .. } = exact;
        Self { group, side, begins: exact.begins.to_f64(), ends: exact.ends.to_f64(), is_locked, has_signal }
    }
}

impl Lane {
    fn new(network: &Network, index: usize) -> Self {
        let (lane, segment) = (&network.lanes()[index], network.segment(index));
        let (length, meet, is_junction) = (lane.length.to_f64(), lane.meet.to_f64(), lane.signal.is_some());
        let rail = |leg, offset, length, is_rising, joint: usize| Rail {
            leg,
            offset,
            length,
            is_rising,
            heading: network.joints()[joint].heading,
            limit: segment.limit_on(leg).map(|limit| limit.to_f64()),
        };
        let mut rails = if is_junction {
            let near = rail(lane.movement.from, 0.0, meet, false, lane.from);
            vec![near, rail(lane.movement.to, meet, length - meet, true, lane.to)]
        } else {
            vec![rail(None, 0.0, length, lane.movement.forward, lane.from)]
        };
        rails.retain(|rail| rail.length > 0.0);
        let mark = match &lane.signal {
            Some(signal) if segment.protection == Protection::Lock || !lane.open => {
                Some((Mark::Signal, signal.to_f64()))
            }
            _ if network.has_buffer_stop(index) => Some((Mark::BufferStop, length)),
            _ => segment.kind.is_station().then_some((Mark::Station, length)),
        };
        Self {
            segment: lane.segment,
            length,
            meet,
            pull: lane.pull.to_f64(),
            steepness: (segment.gradient.abs() * &*GRAVITY).to_f64(),
            limit: network.limit(index).map(|limit| limit.to_f64()),
            mark,
            next: network.onward(lane.to).next(),
            is_junction,
            points: rails.first().and_then(|rail| rail.leg).filter(|_| segment.kind.has_points()),
            rails,
            is_crossing: segment.kind == Kind::Crossing,
            fouling: segment.fouling.to_f64(),
            fouls: network.fouls_on(index).iter().map(Foul::new).collect(),
            dwell: segment.dwell.to_f64(),
        }
    }
}
